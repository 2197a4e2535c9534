//! Better reports for habits from other languages.

use gfxc_frontend::codes::SYNTAX;
use gfxc_frontend::report::foreign_habit;
use gfxc_frontend::syntax::{Expected, Tokens};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use crate::command::Definition;
use crate::lexer::Token;
use crate::parser::ROUTINE;

const NO_VARIABLES: &str = "pass the value to a function as a parameter";
const NO_CONDITIONS: &str = "`RETURN_IF_ZERO(n).` leaves the function when `n` is 0";

/// Words that start statements elsewhere, and what to write instead.
const WORDS: [(&[&str], &str); 14] = [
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
    (&["turn", "rotate"], "`TURN_LEFT.` and `TURN_RIGHT.` make quarter turns"),
    (&["move_to", "line_to", "line", "setpos", "setxy"], "`GO_TO(x, y).` goes to a point"),
    (&["times"], "the block follows the count: `REPEAT 4 { ... }`"),
    (&["begin", "end"], "a block stands between `{` and `}`"),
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

pub fn square_bracket(span: Span, brace: &str) -> Diagnostic {
    foreign_habit(span, "a block stands in braces", format!("write `{brace}`"))
        .with_fix(span, brace)
}

/// If a function is evidently defined at `at` without `FUNCTION`: the error, and where its name is.
pub fn mistaken_heading(tokens: &Tokens<Token>, at: usize) -> Option<(Diagnostic, usize)> {
    let is = |at, kind| tokens.kind(at) == Some(kind);
    let name = at + usize::from(is(at + 1, Token::Name));
    let has_name = is(at, Token::Name) && is(name + 1, Token::OpenParen);
    if !has_name || !is(tokens.partner(name + 1)? + 1, Token::OpenBrace) {
        return None;
    }
    let span = tokens.span(at);
    let error = Diagnostic::new(SYNTAX, span, "a function's definition starts with `FUNCTION`")
        .with_label("expected `FUNCTION`")
        .with_help(format!("write `FUNCTION {}`", tokens.text(name)))
        .with_fix(Span { end: tokens.span(name).start, ..span }, "FUNCTION ");
    Some((error, name))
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
    if let Some(command) = Definition::find(&format!("{name}_{}", tokens.text(at + 1))) {
        let (span, name) = (tokens.span_of(at..at + 2), command.name);
        let error = Diagnostic::new(SYNTAX, span, "a command's name has no spaces")
            .with_label(format!("expected `{name}`"));
        return Some(error.with_help("join the words with `_`").with_fix(span, name));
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

/// Improves the `error` that something else was expected at the token `at`.
pub fn unexpected(
    tokens: &Tokens<Token>,
    at: usize,
    expected: Expected<Token>,
    error: Diagnostic,
) -> Diagnostic {
    let (text, span) = (tokens.text(at), tokens.span(at));
    let missing = |help: &str| foreign_habit(span, format!("SVG-GER has no `{text}`"), help);
    let follows_function_name = at >= 2 && tokens.kind(at - 2) == Some(Token::Function);
    match (at.checked_sub(1).and_then(|before| tokens.kind(before)), tokens.kind(at)) {
        _ if error.fix.is_some() => error,
        (_, Some(Token::Foreign)) if text.starts_with(['"', '\'', '#']) => foreign_habit(
            span,
            "SVG-GER has only whole numbers",
            "a colour is three of them: `SET_COLOR(255, 0, 0).` is red",
        ),
        (_, Some(Token::Foreign)) => missing(match text {
            "==" => "`RETURN_IF_ZERO(a - b).` leaves the function when the two are equal",
            "%" => "the remainder of `a / b` is `a - a / b * b`",
            "^" => "multiply instead: `n * n`",
            "=" => NO_VARIABLES,
            _ => NO_CONDITIONS,
        }),
        (Some(Token::CloseBrace), Some(Token::Dot | Token::Semicolon)) => {
            error.with_help("nothing follows a block's `}`").with_fix(span, "")
        }
        (before, Some(Token::Dot | Token::Semicolon))
            if before == Some(Token::Dot) || tokens.kind(at + 1) == Some(Token::OpenBrace) =>
        {
            error.with_help("only a call ends with `.`, and with just one").with_fix(span, "")
        }
        (Some(Token::Name), Some(Token::OpenBrace)) if follows_function_name => error
            .with_help("a definition has its brackets even if they are empty")
            .with_fix(tokens.gap_before(at), "()"),
        (Some(Token::Name), Some(Token::Name)) if tokens.text(at - 1) == "int" => error
            .with_help("a parameter has no type; each is a whole number")
            .with_fix(Span { end: span.start, ..tokens.span(at - 1) }, ""),
        (Some(Token::Number), Some(Token::Name | Token::OpenParen)) => {
            error.with_help("a number has no unit, and nothing is multiplied without `*`")
        }
        (Some(Token::Name), Some(Token::OpenParen)) => {
            error.with_help("a function gives no value, so a call can't stand in an expression")
        }
        (Some(Token::Program | Token::Function), Some(Token::Repeat)) => {
            error.with_help("`REPEAT` is a keyword in any letter case")
        }
        (_, Some(Token::Name | Token::Repeat)) if expected == Expected::Rule(ROUTINE) => {
            let help =
                "statements stand between the braces of `PROGRAM Name { ... }` or a function";
            foreign_word(text, span).unwrap_or_else(|| error.with_help(help))
        }
        _ => error,
    }
}
