//! The contextual keywords. They are additions, so a program that binds one keeps it as a name.

use gfxc_frontend::syntax::{Role, Token as _, Tokens};
use gfxc_ir::budget;

use super::token::CONTEXTUAL;
use super::token::Token::{self, *};

/// Turns the names that are keywords in this program into those keywords.
pub fn recognise(tokens: &mut Tokens<Token>, is_inherited: impl std::ops::Fn(&str) -> bool) {
    let [binds_for, binds_in, binds_break, binds_continue, binds_import] =
        may_be_bound(tokens, CONTEXTUAL, is_inherited);
    for at in 0..tokens.kinds().len() {
        if !is_variable(tokens, at) || matches!(tokens.kind(at + 1), Some(Assign | Colon)) {
            continue;
        }
        tokens.kinds_mut()[at] = match tokens.text(at) {
            // With both words bound, `for x in a {}` is five statements, the last an empty hash.
            "for" if budget::is_exhausted(tokens.span(at)) => return,
            "for" if is_loop_header(tokens, at) => {
                if binds_for && binds_in && !leads_to_block(tokens, at + 3) {
                    continue;
                }
                tokens.kinds_mut()[at + 2] = In;
                For
            }
            "break" if !binds_break => Break,
            "continue" if !binds_continue => Continue,
            "import" if !binds_import && tokens.kind(at + 1) == Some(OpenParen) => Import,
            _ => continue,
        };
    }
}

/// For each of `words`, whether the program may bind it: with `:=`, as a parameter or in a `for`.
pub fn may_be_bound<const N: usize>(
    tokens: &Tokens<Token>,
    words: [&str; N],
    is_inherited: impl std::ops::Fn(&str) -> bool,
) -> [bool; N] {
    let mut is_bound = words.map(is_inherited);
    for at in 0..tokens.kinds().len() {
        let may_bind = match tokens.kind(at + 1) {
            Some(Bind | Comma | CloseParen) => true,
            Some(Name | In) => at > 0 && is_loop_header(tokens, at - 1),
            _ => false,
        };
        if may_bind
            && is_variable(tokens, at)
            && let Some(word) = words.iter().position(|&word| word == tokens.text(at))
        {
            is_bound[word] = true;
        }
    }
    is_bound
}

/// Whether the token at `at` is a name, and not a key after a `.`.
pub fn is_variable(tokens: &Tokens<Token>, at: usize) -> bool {
    tokens.kind(at) == Some(Name) && previous(tokens, at) != Some(Dot)
}

pub fn previous(tokens: &Tokens<Token>, at: usize) -> Option<Token> {
    tokens.kind(at.checked_sub(1)?)
}

fn is_loop_header(tokens: &Tokens<Token>, at: usize) -> bool {
    tokens.text(at) == "for" && tokens.kind(at + 1) == Some(Name) && tokens.text(at + 2) == "in"
}

/// Whether the expression at `from` is followed by braces that can't be a hash.
fn leads_to_block(tokens: &Tokens<Token>, from: usize) -> bool {
    for at in siblings(tokens, from) {
        match tokens.kind(at) {
            Some(OpenBrace) if !is_hash(tokens, at) => return true,
            // A block after one of these is that construct's own.
            Some(If | Else | While | Switch | Case | Default | Fn | Semicolon) => break,
            _ if tokens.text(at) == "for" => break,
            _ => {}
        }
    }
    false
}

fn is_hash(tokens: &Tokens<Token>, opener: usize) -> bool {
    tokens.kind(opener + 1) == Some(CloseBrace)
        || siblings(tokens, opener + 1).any(|at| tokens.kind(at) == Some(Colon))
}

/// The tokens from `from` to the end of the brackets around it, without what inner brackets hold.
pub fn siblings(tokens: &Tokens<Token>, from: usize) -> impl Iterator<Item = usize> {
    let next = |&at: &usize| match tokens.kind(at)?.role() {
        Role::Opener(_) => Some(tokens.partner(at)? + 1),
        _ => Some(at + 1),
    };
    std::iter::successors(Some(from), next)
        .take_while(|&at| tokens.kind(at).is_some_and(|kind| kind.role() != Role::Closer))
}
