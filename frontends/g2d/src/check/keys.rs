//! Keys that lack their quotes, as in JavaScript's `{x: 1}`, where the key is the value of `x`.

use gfxc_ir::budget;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::program::Kinds;
use rustc_hash::FxHashSet;

use super::kinds::Inference;
use crate::codes;
use crate::modules::Module;
use crate::syntax::ast::{Expr, ExprKind, Name, Suffix};

/// Warns of each name that stands as a key, if it can't be one or its spelling is a missing key.
pub fn check<'s>(
    keys: &[&Expr<'s>],
    inference: &Inference<'_, 's>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    if keys.is_empty() {
        return;
    }
    let missing = missing_keys(inference.module);
    for key in keys.iter().take_while(|key| !budget::is_exhausted(key.span)) {
        let (ExprKind::Name(name), kinds) = (&key.kind, inference.kinds(key)) else { continue };
        let may_be_key = kinds.intersects(Kinds::BOOL | Kinds::INT | Kinds::STR);
        // A name that nothing binds has an error of its own.
        let found = inference.module.names.use_of(*name);
        let is_known = found.fallback.is_some() || !found.candidates.is_empty();
        if is_known && (!may_be_key || missing.contains(name.text)) {
            diagnostics.push(warning(*name));
        }
    }
}

/// The strings that are looked up, and that no hash is written with.
fn missing_keys<'a>(module: &'a Module) -> FxHashSet<&'a str> {
    let text =
        |key: &'a Expr| if let ExprKind::Str(text) = &key.kind { Some(&text[..]) } else { None };
    let (mut read, mut written) = (FxHashSet::default(), FxHashSet::default());
    module.walk(&mut |expr| match &expr.kind {
        ExprKind::Hash(entries) => written.extend(entries.iter().step_by(2).filter_map(text)),
        ExprKind::Postfix(_, suffixes) => {
            let lookups = suffixes.iter().filter(|suffix| !suffix.is_call());
            read.extend(lookups.flat_map(Suffix::operands).filter_map(text));
        }
        _ => {}
    });
    &read - &written
}

/// The keys of `expr` that are bare names, if it is a hash.
pub fn bare<'a, 's>(expr: &'a Expr<'s>) -> impl Iterator<Item = &'a Expr<'s>> {
    let entries = if let ExprKind::Hash(entries) = &expr.kind { &entries[..] } else { &[] };
    let is_bare = |key: &&Expr| matches!(key.kind, ExprKind::Name(name) if name.span == key.span);
    entries.iter().step_by(2).filter(is_bare)
}

fn warning(Name { text, span }: Name) -> Diagnostic {
    let key = format!("\"{text}\"");
    Diagnostic::new(codes::UNQUOTED_KEY, span, format!("this key is the value of `{text}`"))
        .with_label("a key without quotes is evaluated")
        .with_help(format!("write `{key}`, or `({text})` if its value is meant"))
        .with_fix(span, key)
}
