//! Operators, calls and indexing that can't work on the values that they are given.

use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::program::{BinaryOp, Kinds};
use gfxc_ir::source::Span;

use super::kinds::{self, Evident, FUNCTION};
use crate::builtins::{self, describe};
use crate::codes;
use crate::syntax::ast::{Expr, ExprKind, Link, Suffix, SuffixKind};

/// The warning for `expr`, if it fails whenever it is reached. `text` is the source.
pub fn check(expr: &Expr, evident: &Evident, text: &str) -> Option<Diagnostic> {
    match &expr.kind {
        ExprKind::Chain(first, links) => chain(first, links, evident, text),
        ExprKind::Postfix(first, suffixes) => {
            // A bracket that starts a line has a warning of its own.
            let after = text[first.span.end as usize..].trim_start_matches([' ', '\t']);
            after.starts_with(['(', '[', '.']).then_some(())?;
            match suffixes.first()? {
                Suffix { kind: SuffixKind::Call(_), .. } => call(first, evident),
                Suffix { kind: SuffixKind::Index(key), span } => index(first, key, *span, evident),
            }
        }
        _ => None,
    }
}

fn failure(span: Span, message: String, expected: &str) -> Diagnostic {
    Diagnostic::new(codes::CERTAIN_FAILURE, span, message)
        .with_label(format!("expected {expected}, so this fails"))
}

fn chain(first: &Expr, links: &[Link], evident: &Evident, text: &str) -> Option<Diagnostic> {
    let mut left = evident.kinds(first);
    for (position, link) in links.iter().enumerate() {
        let right = evident.kinds(&link.operand);
        if let Some(result) = kinds::operation(link.op, left, right) {
            left = result;
            continue;
        }
        let takes_strings = kinds::operands(link.op)?.contains(&Kinds::STR);
        let expected = if takes_strings { "two numbers or two strings" } else { "two numbers" };
        let known = [left, right].into_iter().filter(|&kinds| kinds != Kinds::ANY);
        let found = known.map(describe).collect::<Vec<_>>().join(" and ");
        let message = format!("`{}` cannot take {found}", &text[link.op_span.range()]);
        let warning = failure(link.op_span, message, expected);
        let uncalled = [first, &link.operand].into_iter().find_map(|operand| match operand.kind {
            ExprKind::Name(name) if FUNCTION.contains(evident.kinds(operand)) => Some(name.text),
            _ => None,
        });
        return Some(match uncalled {
            Some(name) => warning.with_help(format!("to get its result, call it: `{name}(...)`")),
            None if position > 0 && left == Kinds::BOOL => {
                warning.with_help("comparisons don't chain: write `a < b && b < c`")
            }
            None if link.op == BinaryOp::Add && [left, right].contains(&Kinds::STR) => {
                warning.with_help("`str(x)` turns any value into a string")
            }
            None => warning,
        });
    }
    None
}

fn call(callee: &Expr, evident: &Evident) -> Option<Diagnostic> {
    let found = Some(evident.kinds(callee)).filter(|kinds| !kinds.intersects(FUNCTION))?;
    let warning = failure(callee.span, format!("cannot call {}", describe(found)), "a function");
    let variable = evident.names.fixed_variable(callee).map(|id| evident.names.variables[id].name);
    Some(match variable {
        Some(name) if builtins::lookup(name.text).is_some() => warning
            .with_related(name.span, "this hides the built-in")
            .with_help("give the variable another name"),
        _ if Kinds::NUMBER.contains(found) => {
            warning.with_help("a number is used without `()`, and a product needs its `*`")
        }
        _ => warning,
    })
}

fn index(target: &Expr, key: &Expr, span: Span, evident: &Evident) -> Option<Diagnostic> {
    let (container, key) = (evident.kinds(target), evident.kinds(key));
    let is_sequence = container.intersects(Kinds::ARRAY | Kinds::STR);
    if container.contains(Kinds::HASH) || (is_sequence && key.contains(Kinds::INT)) {
        return None;
    }
    let message = format!("cannot index {}", describe(container));
    if !is_sequence {
        return Some(failure(span, message, "an array, a hash or a string"));
    }
    let warning = failure(span, format!("{message} with {}", describe(key)), "an int");
    Some(match key {
        Kinds::STR => warning.with_help("there are no methods: write `len(a)`, `append(a, x)`"),
        Kinds::FLOAT => warning.with_help("`int(x)` rounds a float to an int"),
        _ => warning,
    })
}
