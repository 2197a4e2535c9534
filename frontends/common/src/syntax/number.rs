//! Numbers that are plain digits, with a point between two of them in a float.

use gfxc_ir::diagnostic::Diagnostic;

use super::Scanner;
use crate::codes::BAD_LITERAL;

/// What [`number`] has read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Number {
    /// `12`.
    Int,
    /// `1.5`.
    Float,
    /// Another language's way to write one, such as `.5` or `1e3`, which was reported.
    Malformed,
}

/// Reads the number that starts with the next digit or point. `language` is for messages.
pub fn number(scanner: &mut Scanner, language: &str) -> Number {
    let is_digit = |c: char| c.is_ascii_digit();
    let whole = scanner.eat_while(is_digit);
    let fraction = scanner.eat(".").then(|| scanner.eat_while(is_digit));
    let letters = scanner.eat_while(|c| c.is_ascii_alphanumeric() || c == '_');
    if matches!(letters, "e" | "E") && (scanner.eat("-") || scanner.eat("+")) {
        scanner.eat_while(is_digit);
    }
    let label = if !letters.is_empty() {
        format!("{language} writes numbers in plain decimal digits")
    } else if whole.is_empty() || fraction == Some("") {
        "a float has digits on both sides of its point".into()
    } else {
        return if fraction.is_some() { Number::Float } else { Number::Int };
    };
    let span = scanner.span();
    let error = Diagnostic::new(BAD_LITERAL, span, "malformed number").with_label(label);
    scanner.report(match plain_spelling(scanner.text()) {
        Some(plain) => error.with_help(format!("write `{plain}`")).with_fix(span, plain),
        None => error.with_help("a product needs its `*`, and a name can't start with a digit"),
    });
    Number::Malformed
}

/// Reads the `0` of `0..9`, if that is next. The mistake there is the operator.
pub fn int_before_dots(scanner: &mut Scanner) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    scanner.rest().trim_start_matches(is_digit).starts_with("..")
        && !scanner.eat_while(is_digit).is_empty()
}

fn plain_spelling(text: &str) -> Option<String> {
    let digits = text.replace('_', "");
    match digits.strip_prefix("0x") {
        Some(hex) => i64::from_str_radix(hex, 16).ok().map(|int| int.to_string()),
        None if digits.bytes().all(|byte| byte.is_ascii_digit()) => Some(digits),
        None => (digits.trim_end_matches('f').parse::<f64>().ok())
            .filter(|float| float.is_finite())
            .map(|float| format!("{float}{}", if float.fract() == 0.0 { ".0" } else { "" })),
    }
}
