//! Statements and words that are habits from other languages.

mod arrows;
mod declarations;
mod loops;

use gfxc_frontend::report::foreign_habit;
use gfxc_frontend::syntax::Tokens;
use gfxc_ir::budget;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::program::BinaryOp;
use gfxc_ir::source::Span;

use super::keywords::{is_variable, may_be_bound, previous};
use super::token::Token::{self, *};

/// Other languages' keywords, and the token that each is read as. In g2D they are plain names.
const WORDS: [(&str, Token); 28] = [
    ("let", Semicolon),
    ("var", Semicolon),
    ("const", Semicolon),
    ("int", Semicolon),
    ("float", Semicolon),
    ("double", Semicolon),
    ("bool", Semicolon),
    ("boolean", Semicolon),
    ("String", Semicolon),
    ("function", Fn),
    ("func", Fn),
    ("def", Fn),
    ("void", Fn),
    ("for", Foreign),
    ("foreach", Foreign),
    ("do", Foreign),
    ("loop", Foreign),
    ("repeat", Foreign),
    ("try", Foreign),
    ("catch", Foreign),
    ("class", Foreign),
    ("import", Foreign),
    ("elif", Elif),
    ("elsif", Elif),
    ("elseif", Elif),
    ("and", Operator(BinaryOp::And)),
    ("or", Operator(BinaryOp::Or)),
    ("not", Not),
];

/// Reports each habit, and changes the kinds of its tokens to what was meant.
pub fn recognise(
    tokens: &mut Tokens<Token>,
    is_inherited: impl std::ops::Fn(&str) -> bool,
    errors: &mut Vec<Diagnostic>,
) {
    read_conditionals_as_logic(tokens.kinds_mut());
    let count = tokens.kinds().len();
    // A word that the program may bind is left alone everywhere.
    let is_name = may_be_bound(tokens, WORDS.map(|(word, _)| word), is_inherited);
    let mut at = 0;
    while at < count && !budget::is_exhausted(tokens.span(at)) {
        let word = foreign_word(tokens, at).filter(|&word| !is_name[word]);
        if let Some(kind) = word.map(|word| WORDS[word].1).filter(|&kind| fits(tokens, at, kind)) {
            tokens.kinds_mut()[at] = kind;
            if kind == Semicolon {
                errors.push(declarations::recover(tokens, at));
            } else if let Some(closing_while) = end_of_do(tokens, at) {
                tokens.kinds_mut()[closing_while] = Semicolon;
            }
        }
        if tokens.kind(at) == Some(Arrow) {
            errors.push(arrows::recover(tokens, at));
        }
        errors.extend(habit_at(tokens, at));
        at = if tokens.kind(at) == Some(Foreign) { end_of_header(tokens, at + 1) } else { at + 1 };
    }
}

/// `c ? a : b`, which has been reported, has the shape of `c && a || b`.
fn read_conditionals_as_logic(kinds: &mut [Token]) {
    let mut open = 0_usize;
    for kind in kinds {
        match kind {
            Question => (*kind, open) = (Operator(BinaryOp::And), open + 1),
            Colon if open > 0 => (*kind, open) = (Operator(BinaryOp::Or), open - 1),
            _ => {}
        }
    }
}

/// The `while` of a `do { } while (c)` that starts at `at`.
fn end_of_do(tokens: &Tokens<Token>, at: usize) -> Option<usize> {
    let after = (tokens.text(at) == "do").then(|| tokens.partner(at + 1))?? + 1;
    (tokens.kind(after) == Some(While) && !tokens.starts_line(after)).then_some(after)
}

/// The end of the header of a foreign statement, which starts at `from`.
pub fn end_of_header(tokens: &Tokens<Token>, from: usize) -> usize {
    let is_end = |&at: &usize| tokens.kind(at) == Some(OpenBrace) || tokens.starts_line(at);
    let end = (from..).find(is_end).unwrap_or(from);
    // What a class holds isn't statements, and would give an error for each method.
    let body_end = (tokens.text(from - 1) == "class").then(|| tokens.partner(end)).flatten();
    body_end.map_or(end, |closer| closer + 1)
}

fn foreign_word(tokens: &Tokens<Token>, at: usize) -> Option<usize> {
    let text = is_variable(tokens, at).then(|| tokens.text(at))?;
    WORDS.iter().position(|&(word, _)| word == text)
}

fn is_followed_by(tokens: &Tokens<Token>, at: usize, kinds: &[Token]) -> bool {
    tokens.kind(at + 1).is_some_and(|next| kinds.contains(&next))
}

/// Whether the word at `at` stands where the keyword that it looks like would.
fn fits(tokens: &Tokens<Token>, at: usize, kind: Token) -> bool {
    match kind {
        Semicolon => declarations::starts(tokens, at),
        Fn => is_followed_by(tokens, at, &[Name, OpenParen]),
        Foreign if tokens.text(at) == "import" => {
            is_followed_by(tokens, at, &[Name, String, OpenBrace])
        }
        Foreign if tokens.text(at) == "for" => !is_followed_by(tokens, at, &[Assign, Colon]),
        Foreign => is_followed_by(tokens, at, &[Name, Int, OpenParen, OpenBrace]),
        Elif => previous(tokens, at) == Some(CloseBrace),
        _ => !is_followed_by(tokens, at, &[Assign, Colon]),
    }
}

fn habit_at(tokens: &Tokens<Token>, at: usize) -> Option<Diagnostic> {
    let kind = tokens.kind(at)?;
    let (text, span) = (tokens.text(at), tokens.span(at));
    let lacks = |help: &str| foreign_habit(span, format!("g2D has no `{text}`"), help);
    let rewrite = |old: Span, new: &str| lacks(&format!("write `{new}`")).with_fix(old, new);
    Some(match kind {
        Fn if is_followed_by(tokens, at, &[Name]) => {
            let (head, new) =
                (span.to(tokens.span(at + 1)), format!("{} := fn", tokens.text(at + 1)));
            let help =
                format!("a function is a value, to bind like any other: `{new}(...) {{ ... }}`");
            foreign_habit(head, "g2D has no function declarations", help).with_fix(head, new)
        }
        Fn if text != "fn" => rewrite(span, "fn"),
        Foreign if text == "class" => lacks("a hash can hold the fields, and functions too"),
        Foreign if matches!(text, "try" | "catch") => lacks("an error always ends the program"),
        Foreign if text == "import" => {
            declarations::import_error(tokens, at, end_of_header(tokens, at + 1))
        }
        Foreign if text == "for" => loops::error(tokens, at),
        Foreign if matches!(text, "do" | "loop") => {
            lacks("write `while (true) { ... }`, and leave it with `break`")
        }
        Foreign => lacks(loops::HOW_TO_LOOP),
        Elif => rewrite(span, "else if"),
        Operator(BinaryOp::And) if text == "and" => rewrite(span, "&&"),
        Operator(BinaryOp::Or) if text == "or" => rewrite(span, "||"),
        Not if text == "not" => lacks("write `!`, with parentheses round a comparison after it"),
        Step => {
            let update = format!("{}= 1", text.get(..1)?);
            let follows_operand = matches!(previous(tokens, at), Some(Name | CloseBracket));
            let name = at.checked_sub(1).filter(|&before| is_variable(tokens, before));
            let name = name.map_or("x", |name| tokens.text(name));
            let error = lacks(&format!("write `{name} {update}`, as a statement of its own"));
            match (follows_operand && !tokens.starts_line(at), ends_statement(tokens, at)) {
                (true, true) => {
                    error.with_fix(tokens.gap_before(at).to(span), format!(" {update}"))
                }
                (false, _) if is_variable(tokens, at + 1) && ends_statement(tokens, at + 1) => {
                    let new = format!("{} {update}", tokens.text(at + 1));
                    error.with_fix(tokens.span_of(at..at + 2), new)
                }
                _ => error,
            }
        }
        _ => return None,
    })
}

/// Whether a statement is likely to end with the token at `at`.
fn ends_statement(tokens: &Tokens<Token>, at: usize) -> bool {
    tokens.starts_line(at + 1) || is_followed_by(tokens, at, &[Semicolon, CloseBrace, Name])
}
