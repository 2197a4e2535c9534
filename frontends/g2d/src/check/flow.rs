//! Code that never runs.

use gfxc_frontend::report;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use crate::codes;
use crate::names::Names;
use crate::syntax::ast::{Expr, ExprKind, Part};

pub fn check<'s>(program: &[Expr<'s>], names: &Names<'s>, diagnostics: &mut Vec<Diagnostic>) {
    Flow { names, diagnostics }.block(program);
}

struct Flow<'a, 's> {
    names: &'a Names<'s>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl<'s> Flow<'_, 's> {
    /// Checks a block, and tells whether control can reach its end.
    fn block(&mut self, block: &[Expr<'s>]) -> bool {
        let Some(position) = block.iter().position(|statement| !self.expression(statement)) else {
            return true;
        };
        let rest = block[position + 1..].iter().map(|statement| statement.span);
        let dead = rest.reduce(Span::to);
        self.diagnostics.extend(dead.map(|dead| report::unreachable(dead, block[position].span)));
        false
    }

    /// Checks an expression, and tells whether control can get past it.
    fn expression(&mut self, expr: &Expr<'s>) -> bool {
        let mut some_block_ends = false;
        expr.for_each_part(&mut |part| match part {
            Part::Operand(operand) => drop(self.expression(operand)),
            Part::Block(block) => some_block_ends |= self.block(block),
        });
        match &expr.kind {
            ExprKind::Return(_) => false,
            ExprKind::If(arms, otherwise) => {
                arms.iter().for_each(|arm| self.condition(&arm.condition));
                some_block_ends || otherwise.is_none()
            }
            ExprKind::Switch(switch) => some_block_ends || switch.default.is_none(),
            ExprKind::While(arm) => {
                self.condition(&arm.condition);
                !matches!(arm.condition.kind, ExprKind::Bool(true))
            }
            _ => !matches!(self.names.builtin_call(expr), Some(("exit", _))),
        }
    }

    fn condition(&mut self, condition: &Expr) {
        if let ExprKind::Assign(_, equals, _) = condition.kind {
            self.diagnostics.push(
                Diagnostic::new(
                    codes::ASSIGNMENT_AS_CONDITION,
                    equals,
                    "this condition is never true",
                )
                .with_label("`=` assigns, and gives null")
                .with_help("to compare, write `==`")
                .with_fix(equals, "=="),
            );
        }
    }
}
