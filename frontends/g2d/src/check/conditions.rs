//! Conditions that always go the same way.

use gfxc_ir::budget;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::program::{Kinds, UnaryOp};
use gfxc_ir::source::Span;

use super::kinds::{self, Inference};
use crate::codes;
use crate::syntax::ast::{Expr, ExprKind, Link};

/// Checks the conditions directly inside `expr`.
pub fn check(expr: &Expr, inference: &Inference, diagnostics: &mut Vec<Diagnostic>) {
    let mut check = |condition: &Expr| {
        if !budget::is_exhausted(condition.span) {
            diagnostics
                .extend(assignment(condition, inference).or_else(|| number(condition, inference)));
        }
    };
    match &expr.kind {
        ExprKind::If(arms, _) => arms.iter().for_each(|arm| check(&arm.condition)),
        ExprKind::While(arm) => check(&arm.condition),
        ExprKind::Chain(first, links) if expr.is_conditional() => {
            let (operations, logic) =
                links.split_at(links.partition_point(|link| !link.is_logical()));
            if operations.is_empty() {
                check(first);
            }
            logic.iter().for_each(|link| check(&link.operand));
            diagnostics.extend(leading_arithmetic(first, operations, inference));
        }
        ExprKind::Prefix(UnaryOp::Not, operand) if is_number(operand, inference) => {
            let test = format!("({} == 0)", inference.module.source(operand.span));
            let warning =
                Diagnostic::new(codes::NUMBER_AS_CONDITION, expr.span, "this is always false")
                    .with_label(ALWAYS_TRUE)
                    .with_help(format!("compare it: `{test}`"));
            diagnostics.push(warning.with_fix(expr.span, test));
        }
        _ => {}
    }
}

const ALWAYS_TRUE: &str = "every number counts as true, even 0";

fn assignment(condition: &Expr, inference: &Inference) -> Option<Diagnostic> {
    let ExprKind::Assign(_, equals, _) = condition.kind else { return None };
    let warning =
        Diagnostic::new(codes::ASSIGNMENT_AS_CONDITION, equals, "this condition is never true")
            .with_label("an assignment gives null");
    Some(match inference.module.source(equals) {
        "=" => warning.with_help("to compare, write `==`").with_fix(equals, "=="),
        _ => warning,
    })
}

/// Whether `expr` is a number that isn't plainly meant to be true, as in `while (1)`.
fn is_number(expr: &Expr, inference: &Inference) -> bool {
    Kinds::NUMBER.contains(inference.kinds(expr))
        && expr.number().is_none_or(|number| number == 0.0)
}

fn number(condition: &Expr, inference: &Inference) -> Option<Diagnostic> {
    is_number(condition, inference).then(|| always_true(condition.inner_span(), inference))
}

/// The warning for `i % 2` in `i % 2 && ...`, which has no node of its own.
fn leading_arithmetic(first: &Expr, links: &[Link], inference: &Inference) -> Option<Diagnostic> {
    let span = first.span.to(links.last()?.operand.span);
    let kinds = links.iter().try_fold(inference.kinds(first), |left, link| {
        kinds::operation(link.op, left, inference.kinds(&link.operand))
    })?;
    Kinds::NUMBER.contains(kinds).then(|| always_true(span, inference))
}

fn always_true(span: Span, inference: &Inference) -> Diagnostic {
    let test = format!("{} != 0", inference.module.source(span));
    Diagnostic::new(codes::NUMBER_AS_CONDITION, span, "this condition is always true")
        .with_label(ALWAYS_TRUE)
        .with_help(format!("compare it: `{test}`"))
        .with_fix(span, test)
}
