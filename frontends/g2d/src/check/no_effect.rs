//! Statements whose only work is a value that nothing uses.

use gfxc_ir::budget;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::program::BinaryOp;
use gfxc_ir::source::Span;

use super::kinds::{FUNCTION, Inference};
use super::operations::uncalled;
use crate::codes;
use crate::syntax::ast::{Expr, ExprKind, Part};

/// `is_echoed` tells whether the program's own value is used.
pub fn check(
    program: &[Expr],
    is_echoed: bool,
    inference: &Inference,
    diagnostics: &mut Vec<Diagnostic>,
) {
    NoEffect { inference, diagnostics }.block(program, is_echoed);
}

struct NoEffect<'a, 's> {
    inference: &'a Inference<'a, 's>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl NoEffect<'_, '_> {
    fn block(&mut self, block: &[Expr], is_used: bool) {
        for (position, statement) in block.iter().enumerate() {
            self.expression(statement, is_used && position + 1 == block.len());
        }
    }

    fn expression(&mut self, expr: &Expr, is_used: bool) {
        if budget::is_exhausted(expr.span) {
            return;
        }
        if !is_used {
            self.diagnostics.extend(self.warning(expr));
        }
        let are_blocks_used = match expr.kind {
            ExprKind::Function(_) => true,
            ExprKind::For(_) => false,
            _ => is_used,
        };
        expr.for_each_part(&mut |part| match part {
            Part::Operand(operand) => self.expression(operand, true),
            Part::Block(block) => self.block(block, are_blocks_used),
        });
    }

    fn warning(&self, expr: &Expr) -> Option<Diagnostic> {
        let span = expr.span;
        let no_effect = |label: &str| {
            Diagnostic::new(codes::NO_EFFECT, span, "this statement does nothing").with_label(label)
        };
        let dropped = || no_effect("its value is dropped");
        Some(match &expr.kind {
            ExprKind::Name(name) if FUNCTION.contains(self.inference.kinds(expr)) => {
                let warning = no_effect("the function is named, but not called")
                    .with_help(format!("a call has parentheses: `{}(...)`", name.text));
                match uncalled(expr, self.inference) {
                    Some(_) => warning.with_fix(Span { start: span.end, ..span }, "()"),
                    None => warning,
                }
            }
            ExprKind::Chain(first, links) if matches!(first.kind, ExprKind::Name(_)) => {
                let last = links.last()?;
                match last.op {
                    BinaryOp::And | BinaryOp::Or => return None,
                    BinaryOp::Eq if links.len() == 1 => dropped()
                        .with_help("`==` compares; to assign, write `=`")
                        .with_fix(last.op_span, "="),
                    _ => dropped().with_help("to keep it, assign it with `=`"),
                }
            }
            ExprKind::Postfix(_, suffixes) if suffixes.len() == 1 => {
                match self.inference.module.names.builtin_call(expr)? {
                    (name @ ("append" | "push" | "delete"), [collection, _])
                    | (name @ ("sort" | "reverse" | "shuffle"), [collection, ..]) => {
                        let warning = no_effect("this gives a new value, and changes nothing");
                        let ExprKind::Name(target) = collection.kind else { return Some(warning) };
                        let assignment = format!("{} = ", target.text);
                        warning
                            .with_help(format!("write `{assignment}{name}(...)`"))
                            .with_fix(Span { end: span.start, ..span }, assignment)
                    }
                    ("sprintf", _) => dropped().with_help("`printf` prints the string"),
                    ("transform", _) => dropped().with_help("`translate` moves the origin"),
                    _ => return None,
                }
            }
            _ => return None,
        })
    }
}
