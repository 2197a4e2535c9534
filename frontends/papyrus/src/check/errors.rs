//! The wording of errors that arise in several places, or that take some care.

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
    let is_short = found.text.len() <= LONGEST_QUOTE && !found.text.contains('\n');
    let text = if is_short { found.text } else { "..." };
    let fixed = match (found.ty, wanted) {
        (Type::Int, Type::Float) if text.parse::<i32>().is_ok() => format!("{text}.0"),
        // Converting the quotient would compile, and still be wrong.
        (Type::Int, Type::Float) if found.text.contains('/') => {
            return error.with_help("`/` on two ints drops the fraction; `float(a) / b` keeps it");
        }
        (Type::Int, Type::Float) => format!("float({text})"),
        (Type::Float, Type::Int) => format!("int({text})"),
        (Type::Int, Type::Bool) => format!("({text} != 0)"),
        (Type::Int, Type::Color) => return error.with_help("`rgb(r, g, b)` makes a colour"),
        (Type::Color, Type::Int | Type::Float) => {
            return error.with_help("`red`, `green`, `blue` and `alpha` give a colour's channels");
        }
        _ => return error,
    };
    let error = error.with_help(format!("write `{fixed}`"));
    if is_short { error.with_fix(found.span, fixed) } else { error }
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
