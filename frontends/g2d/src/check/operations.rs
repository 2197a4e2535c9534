//! Operators, calls, indexing and loops that can't work on the values that they are given.

use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::program::{BinaryOp, Kinds};
use gfxc_ir::source::Span;

use super::foreign;
use super::kinds::{self, FUNCTION, Inference};
use crate::advice::with_hidden_builtin;
use crate::builtins::{self, describe};
use crate::codes;
use crate::names::Origin;
use crate::syntax::ast::{Expr, ExprKind, Link, Name, Suffix, SuffixKind};

/// The warning for `expr`, if it fails whenever it is reached.
pub fn check(expr: &Expr, inference: &Inference) -> Option<Diagnostic> {
    match &expr.kind {
        ExprKind::Chain(first, links) => chain(first, links, inference),
        ExprKind::Postfix(first, suffixes) => {
            // A bracket that starts a line has a warning of its own.
            let after =
                inference.module.text[first.span.end as usize..].trim_start_matches([' ', '\t']);
            after.starts_with(['(', '[', '.']).then_some(())?;
            match suffixes.first()? {
                Suffix { kind: SuffixKind::Call(_), .. } => call(first, inference),
                Suffix { kind: SuffixKind::Index(key), span } => {
                    let warning = index(first, key, *span, inference)?;
                    Some(foreign::with_method_hint(warning, first, suffixes, inference))
                }
            }
        }
        ExprKind::For(each) => iteration(&each.items, inference),
        _ => None,
    }
}

fn failure(span: Span, message: String, expected: &str) -> Diagnostic {
    Diagnostic::new(codes::CERTAIN_FAILURE, span, message)
        .with_label(format!("expected {expected}, so this fails"))
}

/// The name that `expr` is, if it is a function that can be called with no arguments.
pub fn uncalled<'s>(expr: &Expr<'s>, inference: &Inference) -> Option<Name<'s>> {
    let (ExprKind::Name(name), names) = (&expr.kind, &inference.module.names) else { return None };
    let takes_none = match names.builtin(expr) {
        Some(host) => builtins::function(host).fit([].into_iter()).is_ok(),
        None => matches!(names.variables[names.fixed_variable(expr)?].origin,
            Origin::Function(scope) if names.scopes[scope].parameters.is_empty()),
    };
    takes_none.then_some(*name)
}

/// Adds the fix for a function that stands where its result was meant.
pub fn with_call(report: Diagnostic, function: Name) -> Diagnostic {
    let call = format!("{}()", function.text);
    report.with_help(format!("to get its result, call it: `{call}`")).with_fix(function.span, call)
}

fn chain(first: &Expr, links: &[Link], inference: &Inference) -> Option<Diagnostic> {
    let module = inference.module;
    let (mut left, mut left_span) = (inference.unguarded_kinds(first), first.span);
    for (position, link) in links.iter().enumerate() {
        let right = inference.unguarded_kinds(&link.operand);
        if let Some(result) = kinds::operation(link.op, left, right) {
            (left, left_span) = (result, left_span.to(link.operand.span));
            continue;
        }
        let takes_strings = kinds::operation(link.op, Kinds::STR, Kinds::STR).is_some();
        let expected = if takes_strings { "two numbers or two strings" } else { "two numbers" };
        let known = [left, right].into_iter().filter(|&kinds| kinds != Kinds::ANY);
        let found = known.map(describe).collect::<Vec<_>>().join(" and ");
        let operator = module.source(link.op_span);
        let warning = failure(link.op_span, format!("`{operator}` cannot take {found}"), expected);
        let operands = [first, &link.operand];
        let is_function = |operand: &&Expr| FUNCTION.contains(inference.kinds(operand));
        return Some(if let Some(function) = operands.into_iter().find(is_function) {
            match uncalled(function, inference) {
                Some(name) => with_call(warning, name),
                None => warning.with_help("to get a function's result, call it: `f(...)`"),
            }
        } else if position > 0 && left == Kinds::BOOL {
            warning.with_help("comparisons don't chain: write `a < b && b < c`")
        } else if link.op == BinaryOp::Add && [left, right].contains(&Kinds::STR) {
            let other = if left == Kinds::STR { link.operand.span } else { left_span };
            let warning = warning.with_help("`str(x)` turns any value into a string");
            // What `+=` assigns to can't be wrapped in a call.
            let is_target = operator == "+=" && left != Kinds::STR;
            if is_target {
                warning
            } else {
                warning.with_fix(other, format!("str({})", module.source(other)))
            }
        } else if matches!(link.op, BinaryOp::Add | BinaryOp::Mul) && left == Kinds::ARRAY {
            warning.with_help("an array is built in a loop: `for x in more { a = append(a, x) }`")
        } else if link.op == BinaryOp::Mul && left == Kinds::STR {
            warning.with_help(
                "`float(s)` reads a number from a string, and `s += more` in a loop repeats one",
            )
        } else {
            warning
        });
    }
    None
}

fn call(callee: &Expr, inference: &Inference) -> Option<Diagnostic> {
    let found =
        Some(inference.unguarded_kinds(callee)).filter(|kinds| !kinds.intersects(FUNCTION))?;
    let warning = failure(callee.span, format!("cannot call {}", describe(found)), "a function");
    let names = &inference.module.names;
    Some(match names.variable(callee).map(|id| names.variables[id].name) {
        Some(name) if builtins::lookup(name.text).is_some() => {
            with_hidden_builtin(warning, name.span)
        }
        _ if Kinds::NUMBER.contains(found) => {
            warning.with_help("a number is used without `()`, and a product needs its `*`")
        }
        _ => warning,
    })
}

fn index(target: &Expr, key: &Expr, span: Span, inference: &Inference) -> Option<Diagnostic> {
    let (container, key) = (inference.unguarded_kinds(target), inference.unguarded_kinds(key));
    let is_sequence = container.intersects(Kinds::ARRAY | Kinds::STR);
    if container.contains(Kinds::HASH) || (is_sequence && key.intersects(Kinds::NUMBER)) {
        return None;
    }
    let message = format!("cannot index {}", describe(container));
    Some(if is_sequence {
        failure(span, format!("{message} with {}", describe(key)), "a whole number")
    } else {
        failure(span, message, "an array, a hash or a string")
    })
}

fn iteration(items: &Expr, inference: &Inference) -> Option<Diagnostic> {
    let found = inference.unguarded_kinds(items);
    if found.intersects(Kinds::ARRAY | Kinds::STR | Kinds::HASH) {
        return None;
    }
    let message = format!("cannot loop over {}", describe(found));
    let warning = failure(items.span, message, "an array, a string or a hash");
    let range = format!("range({})", inference.module.source(items.span));
    Some(if Kinds::NUMBER.contains(found) {
        warning.with_help(format!("to count from 0, write `{range}`")).with_fix(items.span, range)
    } else {
        warning
    })
}
