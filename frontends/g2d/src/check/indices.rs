//! Indices that are past the end or aren't whole, always or by chance.

use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::program::Kinds;

use super::kinds::Inference;
use crate::codes;
use crate::names::Origin;
use crate::syntax::ast::{Expr, ExprKind, SuffixKind};

/// The warning for `expr`, if it starts by reading or writing an element at such an index.
pub fn check<'s>(expr: &Expr<'s>, inference: &Inference<'_, 's>) -> Option<Diagnostic> {
    let (target, index, is_read) = match &expr.kind {
        ExprKind::Postfix(target, suffixes) => match &suffixes.first()?.kind {
            SuffixKind::Index(index) => (&**target, index, true),
            SuffixKind::Call(_) => return None,
        },
        ExprKind::Store(store) => (&store.target, &store.index, false),
        _ => return None,
    };
    let module = inference.module;
    let call = module.names.whole_builtin_call(index);
    let has_fraction =
        matches!(call, Some(("randf", _))) || index.number().is_some_and(|x| x.fract() != 0.0);
    let (kinds, written) = (inference.kinds(target), module.source(index.span));
    if has_fraction && kinds.intersects(Kinds::ARRAY | Kinds::STR) {
        let floor = format!("floor({written})");
        let warning =
            Diagnostic::new(codes::CERTAIN_FAILURE, index.span, "this index has a fraction")
                .with_label("expected a whole number, so this fails")
                .with_help(format!("round it down: `{floor}`"));
        return Some(warning.with_fix(index.span, floor));
    }
    // `h[len(h)] = x` adds to a hash.
    if kinds.contains(Kinds::HASH) && !is_read || kinds == Kinds::HASH {
        return None;
    }
    let is_length = |expr: &Expr<'s>| match module.names.whole_builtin_call(expr) {
        Some(("len", [measured])) => module.source(measured.span) == module.source(target.span),
        _ => expr.number().is_some_and(|number| Some(number) == literal_length(target, inference)),
    };
    let past_end = |message| Diagnostic::new(codes::INDEX_PAST_END, index.span, message);
    let rewrite = |warning: Diagnostic, span, new: String| {
        warning.with_help(format!("write `{new}`")).with_fix(span, new)
    };
    match call? {
        ("len", _) if is_length(index) => {
            let warning = past_end("this index is out of range")
                .with_label("the last index is one less than the length");
            Some(if is_read {
                rewrite(warning, index.span, format!("{written} - 1"))
            } else {
                warning.with_help("assignment doesn't lengthen an array; `append` does")
            })
        }
        ("randi", [.., highest]) if is_length(highest) => {
            let warning = past_end("this index is sometimes out of range")
                .with_label("`randi` includes both of its ends");
            Some(rewrite(warning, highest.span, format!("{} - 1", module.source(highest.span))))
        }
        (name @ ("int" | "round"), [random]) => match module.names.whole_builtin_call(random)? {
            ("randf", [.., highest]) if is_length(highest) => {
                let warning = past_end("this index is sometimes out of range")
                    .with_label(format!("`{name}` rounds up as well as down"));
                Some(rewrite(warning, index.span, format!("floor({})", module.source(random.span))))
            }
            _ => None,
        },
        _ => None,
    }
}

/// The length of the array literal that `target` always is.
fn literal_length(target: &Expr, inference: &Inference) -> Option<f64> {
    let names = &inference.module.names;
    let length = match &target.kind {
        ExprKind::Array(elements) => elements.len(),
        _ => match names.variables[names.fixed_variable(target)?].origin {
            Origin::Array(length) => length,
            _ => return None,
        },
    };
    Some(length as f64)
}
