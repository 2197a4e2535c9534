//! Better reports for habits from other languages.

use gfxc_frontend::report::foreign_habit;
use gfxc_frontend::syntax::Tokens;
use gfxc_ir::diagnostic::{Diagnostic, Fix};
use gfxc_ir::source::Span;

use crate::lexer::Token;
use crate::operation::{Form, Operation};

pub fn comment(span: Span) -> Diagnostic {
    foreign_habit(span, "GBC has no comments", "delete it").with_fix(span, "")
}

pub fn closing_brace(span: Span) -> Diagnostic {
    foreign_habit(span, "`}` closes nothing in GBC", "every block ends with `)`, a function too")
        .with_fix(span, ")")
}

/// The error for `foreign`, which GBC spells `native`.
pub fn respelled(span: Span, foreign: &str, native: &str) -> Diagnostic {
    foreign_habit(span, format!("GBC has no `{foreign}`"), format!("write `{native}`"))
        .with_fix(span, native)
}

/// Suggests the operation that differs from an unknown letter only in case.
pub fn other_case(error: Diagnostic, letter: char) -> Diagnostic {
    let cases = [letter.to_ascii_lowercase(), letter.to_ascii_uppercase()];
    let Some(guess) = cases.iter().find_map(|case| Operation::from_symbol(&case.to_string()))
    else {
        return error;
    };
    let (span, symbol, name) = (error.span, guess.symbol(), guess.definition().name);
    error.with_help(format!("did you mean `{symbol}` ({name})?")).with_fix(span, symbol)
}

/// Improves the `error` that a value was due at the token `at`.
pub fn missing_value(tokens: &Tokens<Token>, at: usize, error: Diagnostic) -> Diagnostic {
    use Operation::*;
    let operation = |at| match tokens.kind(at) {
        Some(Token::Symbol(operation)) => Some(operation),
        _ => None,
    };
    let before = at.checked_sub(1);
    let (here, both) = (tokens.span(at), tokens.span_of(at.saturating_sub(1)..at + 1));
    match (before.and_then(operation), operation(at)) {
        (Some(Equal), Some(Equal)) => respelled(both, "==", "="),
        (Some(Greater), Some(Equal)) => respelled(both, ">=", "g"),
        (Some(Times), Some(Times)) => respelled(both, "**", "^"),
        (Some(Pop), Some(Equal)) => {
            foreign_habit(both, "GBC has no `<=`", "swap the two sides and write `g`")
        }
        (Some(Plus | Minus | Times | Divide), Some(Equal)) | (Some(Plus), Some(Plus)) => {
            let help = "assign with `a`: `a0,a0 +1` adds 1 to variable 0";
            foreign_habit(both, "GBC has no operator that updates a variable", help)
        }
        (_, Some(found))
            if found.form() == Form::Infix && at > 0 && !awaits_value(tokens, at - 1) =>
        {
            error
                .with_help("a statement gives no value, and white space after its operands ends it")
        }
        (_, Some(Minus)) => {
            let help = "negate with `n`, which takes all that follows it: `(n4)+1` is -3";
            let error = foreign_habit(here, "`-` needs a value before it", help);
            let fix = (tokens.kind(at + 1) == Some(Token::Number)).then(|| Fix {
                span: here.to(tokens.span(at + 1)),
                replacement: format!("(n{})", tokens.text(at + 1)),
            });
            Diagnostic { fix, ..error.with_label("`-` only subtracts") }
        }
        _ => match before.filter(|&before| awaits_value(tokens, before)) {
            Some(before) => error.with_related(tokens.span(before), "this needs a value after it"),
            None => error,
        },
    }
}

fn awaits_value(tokens: &Tokens<Token>, at: usize) -> bool {
    match tokens.kind(at) {
        Some(Token::Symbol(operation)) => operation.form() != Form::Bare,
        kind => kind == Some(Token::Comma),
    }
}
