//! Better reports for habits from other languages.

use gfxc_frontend::report::foreign_habit;
use gfxc_frontend::syntax::{Scanner, Tokens};
use gfxc_ir::diagnostic::{Diagnostic, Fix};
use gfxc_ir::source::Span;

use crate::codes;
use crate::lexer::Token;
use crate::operation::{Form, Operation};

/// Words of other languages, and how GBC spells them. No program can hold these runs of letters.
const SPELLINGS: [(&str, Operation); 6] = [
    ("if", Operation::If),
    ("sin", Operation::Sine),
    ("cos", Operation::Cosine),
    ("sqrt", Operation::Root),
    ("floor", Operation::Floor),
    ("break", Operation::Break),
];

/// Words that start a line in other languages, and what to write instead.
const HEADINGS: [(&[&str], &str); 3] = [
    (&["for", "while", "repeat"], "`L10d)` runs `d` 10 times, and `;` leaves the loop early"),
    (&["let", "var", "const"], "variables have numbers for names: `a0,5` stores 5 in variable 0"),
    (&["def", "function"], "`{1d)` makes `d` function 1, and `q1` calls it"),
];

/// The length of the comment that `rest` starts with, if that is what was meant.
pub fn comment_length(rest: &str) -> Option<usize> {
    /// How far to look for words after `#`, which is also an operation.
    const LOOKAHEAD: usize = 80;
    let is_no_operation =
        |c: &char| c.is_alphabetic() && Operation::from_symbol(&c.to_string()).is_none();
    let line = rest.chars().take(LOOKAHEAD).take_while(|c| !matches!(c, '\n' | '/'));
    let mut unknown_letters = line.filter(is_no_operation);
    let line_length = || rest.find('\n').unwrap_or(rest.len());
    match rest.get(..2)? {
        "/*" => Some(rest.find("*/").map_or(rest.len(), |end| end + "*/".len())),
        "//" => Some(line_length()),
        // One letter that is no operation is more likely a typo.
        "# " => unknown_letters.nth(1).map(|_| line_length()),
        _ => None,
    }
}

/// Reads and reports a word of another language, if one is next, and gives the token for it.
pub fn foreign_word(scanner: &mut Scanner) -> Option<Token> {
    const LONGEST: usize = "function".len();
    let rest = scanner.rest();
    let word = &rest[..rest.bytes().take(LONGEST + 1).take_while(u8::is_ascii_lowercase).count()];
    if word.len() < 2 {
        return None;
    }
    if let Some(&(_, operation)) = SPELLINGS.iter().find(|(foreign, _)| *foreign == word) {
        scanner.advance(word.len());
        scanner.report(respelled(scanner.span(), word, operation.symbol()));
        return Some(Token::Symbol(operation));
    }
    if word == "pi" {
        scanner.advance(word.len());
        scanner.report(respelled(scanner.span(), word, "(!on1)"));
        return Some(Token::Number);
    }
    let (_, help) = HEADINGS.iter().find(|(words, _)| words.contains(&word))?;
    scanner.advance(word.len());
    scanner.report(foreign_habit(scanner.span(), format!("GBC has no `{word}`"), *help));
    scanner.eat_while(|c| c != '\n');
    Some(Token::Unknown)
}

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
    let Some(guess) = in_any_case(letter) else { return error };
    let (span, symbol, name) = (error.span, guess.symbol(), guess.definition().name);
    error.with_help(format!("did you mean `{symbol}` ({name})?")).with_fix(span, symbol)
}

fn in_any_case(letter: char) -> Option<Operation> {
    let cases = [letter.to_ascii_lowercase(), letter.to_ascii_uppercase()];
    cases.iter().find_map(|case| Operation::from_symbol(&case.to_string()))
}

/// The first unknown letter that was meant to open a block, as in `l3d)`.
pub fn misspelt_opener(tokens: &Tokens<Token>) -> Option<usize> {
    let is_opener = |letter| in_any_case(letter).is_some_and(|guess| guess.form() == Form::Block);
    let mut unknown = (0..tokens.kinds().len()).filter(|&at| tokens.kinds()[at] == Token::Unknown);
    unknown.find(|&at| tokens.text(at).starts_with(is_opener))
}

/// The error for the comma at the token `at`, which no prefix is left to take.
pub fn stray_comma(tokens: &Tokens<Token>, at: usize) -> Diagnostic {
    let error = Diagnostic::new(codes::STRAY_COMMA, tokens.span(at), "no prefix takes this comma")
        .with_label("a comma separates the operands of a prefix such as `p`");
    match at.checked_sub(1).filter(|&before| tokens.kind(before) == Some(Token::Space)) {
        Some(space) => error
            .with_help("each white-space character before it closes one prefix")
            .with_fix(tokens.span(space), ""),
        None => error.with_help("blocks and brackets hold no commas: write `L3d)` and `p1,2`"),
    }
}

/// Improves the `error` that a value was expected at the token `at`.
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
        (_, found) => {
            let error = match found.filter(|found| found.definition().is_statement) {
                Some(_) => error.with_label("this starts a statement, which gives no value"),
                None => error,
            };
            match before.filter(|&before| awaits_value(tokens, before)) {
                Some(at) => error.with_related(tokens.span(at), "this needs a value after it"),
                None => error,
            }
        }
    }
}

fn awaits_value(tokens: &Tokens<Token>, at: usize) -> bool {
    match tokens.kind(at) {
        Some(Token::Symbol(operation)) => operation.form() != Form::Bare,
        kind => kind == Some(Token::Comma),
    }
}
