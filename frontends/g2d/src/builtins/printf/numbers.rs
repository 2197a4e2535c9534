//! The verbs for numbers.

use super::Directive;
use crate::builtins::digits;

/// Past this many decimals every float has only zeros. Rust's formatter refuses far more.
const EXACT_DECIMALS: usize = 1100;
const DEFAULT_PRECISION: usize = 6;

pub(super) fn int(directive: Directive, value: i64) -> String {
    let magnitude = value.unsigned_abs();
    let (digits, prefix) = match directive.verb {
        _ if value == 0 && directive.precision == Some(0) => return String::new(),
        'x' => (format!("{magnitude:x}"), "0x"),
        'X' => (format!("{magnitude:X}"), "0X"),
        'o' => (format!("{magnitude:o}"), "0"),
        'b' => (format!("{magnitude:b}"), "0b"),
        _ => (magnitude.to_string(), ""),
    };
    let sign = sign(directive, value < 0);
    let least_digits = directive.precision.unwrap_or_else(|| filled_width(directive, sign));
    let zeros = zeros(least_digits, digits.len());
    let has_octal_prefix = prefix == "0" && (value == 0 || !zeros.is_empty());
    let prefix = if directive.sharp && !has_octal_prefix { prefix } else { "" };
    [sign, prefix, &zeros, &digits].concat()
}

pub(super) fn float(directive: Directive, value: f64) -> String {
    if value.is_nan() {
        return [sign(directive, false), "NaN"].concat();
    }
    let sign = sign(directive, value.is_sign_negative());
    if value.is_infinite() {
        return [if sign.is_empty() { "+" } else { sign }, "Inf"].concat();
    }
    let decimals = directive.precision.unwrap_or(DEFAULT_PRECISION);
    let (mut digits, exponent) = match directive.verb {
        'f' | 'F' => (fixed(value.abs(), decimals), None),
        'e' | 'E' => {
            let (mantissa, exponent) = scientific(value.abs(), Some(decimals));
            (mantissa, Some(exponent))
        }
        _ => compact(value.abs(), directive),
    };
    if directive.sharp && !digits.contains('.') {
        digits.push('.');
    }
    if let Some(exponent) = exponent {
        let letter = if directive.verb.is_uppercase() { 'E' } else { 'e' };
        digits += &format!("{letter}{exponent:+03}");
    }
    [sign, &zeros(filled_width(directive, sign), digits.len()), &digits].concat()
}

fn fixed(value: f64, decimals: usize) -> String {
    let exact = decimals.min(EXACT_DECIMALS);
    format!("{value:.exact$}") + &zeros(decimals, exact)
}

/// The mantissa and the exponent. With no count of decimals, as few as identify the value.
fn scientific(value: f64, decimals: Option<usize>) -> (String, i32) {
    let text = match decimals.map(|decimals| decimals.min(EXACT_DECIMALS)) {
        Some(exact) => format!("{value:.exact$e}"),
        None => digits::scientific(value),
    };
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let padding = zeros(decimals.unwrap_or(0), EXACT_DECIMALS);
    ([mantissa, &padding].concat(), exponent.parse().unwrap_or(0))
}

/// `%g`: the precision counts significant digits, and only a far exponent is shown.
fn compact(value: f64, directive: Directive) -> (String, Option<i32>) {
    let precision = directive.precision.map(|precision| precision.max(1));
    let significant = precision.unwrap_or(DEFAULT_PRECISION);
    let (mantissa, exponent) = scientific(value, precision.map(|precision| precision - 1));
    let mut digits = mantissa.replace('.', "");
    digits.truncate(digits.trim_end_matches('0').len());
    if directive.sharp {
        digits += &zeros(significant, digits.len());
    }
    let is_far = exponent < -4 || exponent >= significant as i32;
    let whole_digits = if is_far { 1 } else { exponent + 1 };
    let text = match usize::try_from(whole_digits) {
        Ok(whole @ 1..) if whole < digits.len() => [&digits[..whole], &digits[whole..]].join("."),
        Ok(whole @ 1..) => [digits.as_str(), &zeros(whole, digits.len())].concat(),
        _ => ["0.", &zeros(whole_digits.unsigned_abs() as usize, 0), &digits].concat(),
    };
    (text, is_far.then_some(exponent))
}

fn sign(directive: Directive, is_negative: bool) -> &'static str {
    match directive {
        _ if is_negative => "-",
        Directive { plus: true, .. } => "+",
        Directive { space: true, .. } => " ",
        _ => "",
    }
}

/// How wide the `0` flag makes what follows the sign.
fn filled_width(directive: Directive, sign: &str) -> usize {
    if directive.zero { directive.width.saturating_sub(sign.len()) } else { 0 }
}

/// The zeros that bring `present` characters up to `wanted`.
fn zeros(wanted: usize, present: usize) -> String {
    "0".repeat(wanted.saturating_sub(present))
}
