//! The wording of errors that arise in several places, or that take some care.

use gfxc_frontend::color;
use gfxc_frontend::suggest::{unknown_name, while_worthwhile};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use crate::codes;
use crate::typed::Type;

/// The longest expression that a help repeats.
const LONGEST_QUOTE: usize = 60;

/// The error for an unknown name, given the diagnostics so far. A `hint` replaces any guess.
pub fn unknown<'a>(
    noun: &str,
    name: &str,
    span: Span,
    candidates: impl IntoIterator<Item = &'a str>,
    hint: Option<&str>,
    earlier: &[Diagnostic],
) -> Diagnostic {
    match hint {
        Some(hint) => unknown_name(noun, name, span, []).with_help(hint),
        None => unknown_name(noun, name, span, while_worthwhile(earlier.len(), candidates)),
    }
}

/// A piece of source and its type.
#[derive(Clone, Copy)]
pub struct Found<'a> {
    pub text: &'a str,
    pub span: Span,
    pub ty: Type,
}

pub fn mismatch(expected: Type, found: Found) -> Diagnostic {
    let message = format!("expected {expected}, found {}", found.ty);
    let label = match found.ty {
        Type::Void => "this function returns nothing".into(),
        ty => format!("this is {ty}"),
    };
    let error = Diagnostic::new(codes::TYPE_MISMATCH, found.span, message).with_label(label);
    with_conversion(error, found, expected)
}

/// Adds the way to turn `found` into the type `wanted`, if there is one.
pub fn with_conversion(error: Diagnostic, found: Found, wanted: Type) -> Diagnostic {
    match conversion(found, wanted) {
        Ok(new) if new.len() > LONGEST_QUOTE || new.contains('\n') => {
            let short = conversion(Found { text: "...", ..found }, wanted).unwrap_or_default();
            error.with_help(format!("write `{short}`")).with_fix(found.span, new)
        }
        Ok(new) => error.with_help(format!("write `{new}`")).with_fix(found.span, new),
        Err(Some(advice)) => error.with_help(advice),
        Err(None) => error,
    }
}

/// What to write in place of `found` to get the type `wanted`, or else any advice.
pub fn conversion(
    Found { text, ty, .. }: Found,
    wanted: Type,
) -> Result<String, Option<&'static str>> {
    let is_literal = text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'-'));
    let advice = match (ty, wanted, text.parse::<f64>().ok().filter(|_| is_literal)) {
        (Type::Int, Type::Float, Some(_)) => return Ok(format!("{text}.0")),
        // Converting the quotient would compile, and still be wrong.
        (Type::Int, Type::Float, _) if text.contains('/') => {
            "`/` on two ints drops the fraction; `float(a) / b` keeps it"
        }
        (Type::Int, Type::Float, _) => return Ok(format!("float({text})")),
        (Type::Float, Type::Int, Some(x)) if f64::from(x as i32) == x => {
            return Ok((x as i32).to_string());
        }
        (Type::Float, Type::Int, Some(_)) => "only a `float` can hold this number",
        (Type::Float, Type::Int, _) => return Ok(format!("int({text})")),
        (Type::Int, Type::Bool, _) => return Ok(format!("({text} != 0)")),
        (Type::Text, Type::Color, _) if let Some(color) = color::parse(text.trim_matches('"')) => {
            return Ok(color.to_string());
        }
        (Type::Int | Type::Text, Type::Color, _) => "`rgb(r, g, b)` makes a colour",
        (Type::Color, Type::Int | Type::Float, _) => {
            "`red`, `green`, `blue` and `alpha` give the channels, and `mix` blends two colours"
        }
        _ => return Err(None),
    };
    Err(Some(advice))
}

/// `typo` is the name of a function that is nearly `main`.
pub fn no_main(start: Span, typo: Option<Span>, is_module: bool) -> Diagnostic {
    let error =
        Diagnostic::new(codes::NO_MAIN, typo.unwrap_or(start), "there is no `main` function")
            .with_label("a program starts at `def main()`");
    match (typo, is_module) {
        (Some(name), _) => error.with_help("did you mean `main`?").with_fix(name, "main"),
        (None, true) => error.with_help("this file is a module: run a program that imports it"),
        (None, false) => error
            .with_help("add `def main() { }`, or mark functions `pub` if this file is a module"),
    }
}
