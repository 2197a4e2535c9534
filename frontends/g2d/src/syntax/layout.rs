//! Lines and indentation. They mean nothing to g2D, but they show what a writer meant.

use gfxc_frontend::syntax::{Damage, Tokens};
use gfxc_ir::budget;
use gfxc_ir::diagnostic::{Diagnostic, Fix};
use gfxc_ir::program::BinaryOp;
use rustc_hash::FxHashSet;

use super::token::Token::{self, *};
use crate::codes;

/// How many tokens a search along a line looks at, so that a huge line can't make it quadratic.
pub const LOOKAROUND: usize = 100;

/// The position of the first token on the line of the one at `at`, if it is within [`LOOKAROUND`].
pub fn line_start(tokens: &Tokens<Token>, at: usize) -> Option<usize> {
    (0..=at).rev().take(LOOKAROUND).find(|&at| at == 0 || tokens.starts_line(at))
}

/// How far the line of the token at `at` is indented.
pub fn indentation(tokens: &Tokens<Token>, at: usize, text: &str) -> usize {
    let Some(first) = line_start(tokens, at) else { return 0 };
    let before = &text[..tokens.span(first).start as usize];
    before.bytes().rev().take(LOOKAROUND).take_while(|byte| matches!(byte, b' ' | b'\t')).count()
}

/// Whether the token at `at` starts a line, and follows what can end a statement.
pub fn could_start_statement(tokens: &Tokens<Token>, at: usize) -> bool {
    let previous = at.checked_sub(1).and_then(|at| tokens.kind(at));
    let ends_value = matches!(previous, Some(Name | Int | Float | String | True | False | Null))
        || matches!(previous, Some(CloseParen | CloseBracket | CloseBrace));
    ends_value && tokens.starts_line(at)
}

/// Warns of each line that is laid out as a new statement, but continues the one above.
pub fn check_continuations(tokens: &Tokens<Token>, text: &str, warnings: &mut Vec<Diagnostic>) {
    for (at, kind) in tokens.kinds().iter().enumerate() {
        let effect = match kind {
            OpenParen | OpenBracket | Operator(_) if budget::is_exhausted(tokens.span(at)) => break,
            OpenParen => "calls",
            OpenBracket => "indexes",
            // With a space after it, a minus is meant to subtract.
            Operator(BinaryOp::Sub) if tokens.span(at).end == tokens.span(at + 1).start => {
                "subtracts from"
            }
            _ => continue,
        };
        if could_start_statement(tokens, at)
            && indentation(tokens, at, text) <= indentation(tokens, at - 1, text)
        {
            let message = "this line continues the one above";
            let warning = Diagnostic::new(codes::CONTINUED_LINE, tokens.span(at), message)
                .with_label(format!("this {effect} the value before it"));
            warnings.push(with_semicolon(warning, tokens, at));
        }
    }
}

/// Adds the advice to end the statement before the token at `at`.
pub fn with_semicolon(diagnostic: Diagnostic, tokens: &Tokens<Token>, at: usize) -> Diagnostic {
    diagnostic
        .with_help("a line break doesn't end a statement: put `;` at the end of the line above")
        .with_fix(tokens.gap_before(at), ";")
}

/// A missing `}` only shows at the end of the file. Indentation tells which block lacks it: the
/// innermost one whose `}` stands left of the line that opens it.
pub fn blame_unclosed_block(tokens: &Tokens<Token>, text: &str, errors: &mut [Diagnostic]) {
    let end = tokens.gap_before(tokens.kinds().len());
    let lacks_brace = |fix: &Fix| fix.span == end && fix.replacement == "}";
    let Some(error) = errors.iter_mut().find(|error| error.fix.as_ref().is_some_and(lacks_brace))
    else {
        return;
    };
    let openers = (0..tokens.kinds().len()).filter(|&at| tokens.kind(at) == Some(OpenBrace));
    let pairs = openers.filter_map(|opener| Some((tokens.partner(opener)?, opener)));
    let misaligned = pairs.filter(|&(closer, opener)| {
        tokens.starts_line(closer)
            && indentation(tokens, closer, text) < indentation(tokens, opener, text)
    });
    if let Some((closer, opener)) = misaligned.min() {
        *error = Diagnostic { related: Vec::new(), fix: None, ..error.clone() }
            .with_related(tokens.span(opener), "this block seems to be the one that lacks it")
            .with_related(tokens.span(closer), "since this is indented to close an outer one");
    }
}

/// The names that a line with an error may have been meant to bind: those before a `:=`, a `=>`
/// or a function's body.
pub fn doubtful_names<'s>(tokens: &Tokens<'s, Token>, damage: &Damage) -> FxHashSet<&'s str> {
    let mut names = FxHashSet::default();
    let count = if damage.is_empty() { 0 } else { tokens.kinds().len() };
    let mut start = 0;
    for end in (1..=count).filter(|&at| tokens.starts_line(at)) {
        let line = std::mem::replace(&mut start, end)..end;
        if !damage.touches(tokens.span_of(line.clone())) {
            continue;
        }
        let may_define = matches!(tokens.kind(line.start), Some(Name | Fn));
        let binds = |&at: &usize| match tokens.text(at) {
            "{" => may_define,
            text => matches!(text, ":=" | "=>"),
        };
        let before_binder = line.rev().skip_while(|at| !binds(at));
        let found = before_binder.filter(|&at| tokens.kind(at) == Some(Name));
        names.extend(found.map(|at| tokens.text(at)));
    }
    names
}
