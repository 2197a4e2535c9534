//! Better reports for habits from other languages.

use gfxc_frontend::report::foreign_habit;
use gfxc_frontend::syntax::Tokens;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use crate::command::Definition;
use crate::lexer::Token;

const NO_VARIABLES: &str = "pass the value to a function as a parameter";
const NO_CONDITIONS: &str = "`RETURN_IF_ZERO(n).` leaves the function when `n` is 0";

/// Words that start statements elsewhere, and what to write instead.
const WORDS: [(&[&str], &str); 10] = [
    (&["for", "while", "loop", "do"], "`REPEAT n { ... }` runs a block `n` times"),
    (&["if", "else", "switch"], NO_CONDITIONS),
    (&["let", "var", "const", "int"], NO_VARIABLES),
    (&["return", "break", "stop"], "`RETURN_IF_ZERO(0).` leaves the function"),
    (
        &["def", "fn", "func", "void", "to"],
        "write `FUNCTION Name(a, b) { ... }` after the `PROGRAM`",
    ),
    (&["forward", "fd"], "`MOVE(n).` goes forwards"),
    (&["back", "backward", "bk"], "`MOVE(-n).` goes backwards"),
    (&["left", "lt"], "`TURN_LEFT.` makes a quarter turn, and there is no other angle"),
    (&["right", "rt"], "`TURN_RIGHT.` makes a quarter turn, and there is no other angle"),
    (&["color", "pencolor"], "`SET_COLOR(red, green, blue).` sets the colour"),
];

/// The error for `word`, if it starts a statement in another language.
pub fn foreign_word(word: &str, span: Span) -> Option<Diagnostic> {
    let is_word = |known: &&str| known.eq_ignore_ascii_case(word);
    let (_, help) = WORDS.iter().find(|(words, _)| words.iter().any(is_word))?;
    Some(foreign_habit(span, format!("SVG-GER has no `{word}`"), *help))
}

pub fn semicolon(span: Span) -> Diagnostic {
    foreign_habit(span, "a call ends with `.`, not `;`", "replace `;` with `.`")
        .with_label("expected `.`")
        .with_fix(span, ".")
}

pub fn hash_comment(span: Span) -> Diagnostic {
    foreign_habit(span, "`#` doesn't start a comment", "write `//`").with_fix(span, "//")
}

/// The error for the statement that starts with the name at `at`, if it is evidently no call.
pub fn foreign_statement(tokens: &Tokens<Token>, at: usize) -> Option<Diagnostic> {
    let (name, span) = (tokens.text(at), tokens.span(at));
    let ends_call = |at| matches!(tokens.kind(at), Some(Token::Dot | Token::Semicolon));
    let next = tokens.kind(at + 1).filter(|_| !ends_call(at + 1))?;
    if next == Token::OpenParen {
        let opens_block = |close| tokens.kind(close + 1) == Some(Token::OpenBrace);
        return foreign_word(name, span)
            .filter(|_| tokens.partner(at + 1).is_some_and(opens_block));
    }
    if tokens.starts_line(at + 1) {
        return None;
    }
    let operator = (tokens.text(at + 1), tokens.text(at + 2));
    if matches!(operator, ("=", _) | ("+", "+") | ("-", "-") | ("+" | "-" | "*" | "/", "=")) {
        return Some(foreign_habit(span, "SVG-GER has no variables to assign to", NO_VARIABLES));
    }
    let takes_values = Definition::find(name).is_some_and(|found| !found.parameters.is_empty());
    let has_value =
        next == Token::Number || takes_values && matches!(next, Token::Name | Token::Minus);
    foreign_word(name, span).or_else(|| {
        let help = format!("write `{name}(...).`");
        has_value.then(|| foreign_habit(span, "a call's arguments need parentheses", help))
    })
}

/// Improves the `error` that something else was due at the token `at`.
pub fn unexpected(tokens: &Tokens<Token>, at: usize, error: Diagnostic) -> Diagnostic {
    let (text, span) = (tokens.text(at), tokens.span(at));
    let missing = |help: &str| foreign_habit(span, format!("SVG-GER has no `{text}`"), help);
    match (at.checked_sub(1).and_then(|before| tokens.kind(before)), tokens.kind(at)) {
        _ if error.fix.is_some() => error,
        (_, Some(Token::Foreign)) => missing(match text {
            "%" => "the remainder of `a / b` is `a - a / b * b`",
            "^" => "multiply instead: `n * n`",
            "=" => NO_VARIABLES,
            _ => NO_CONDITIONS,
        }),
        (Some(Token::CloseBrace), Some(Token::Dot | Token::Semicolon)) => {
            error.with_help("nothing follows a block's `}`").with_fix(span, "")
        }
        (Some(Token::Name), Some(Token::OpenParen)) => {
            error.with_help("a function gives no value, so a call can't stand in an expression")
        }
        (Some(Token::Program | Token::Function), Some(Token::Repeat)) => {
            error.with_help("`REPEAT` is a keyword in any letter case")
        }
        (Some(Token::CloseBrace), Some(Token::Name)) => foreign_word(text, span).unwrap_or(error),
        _ => error,
    }
}
