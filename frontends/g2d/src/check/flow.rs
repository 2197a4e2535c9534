//! Code that never runs, and jumps that have nowhere to go.

use gfxc_frontend::report;
use gfxc_ir::budget;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use crate::codes;
use crate::names::Names;
use crate::syntax::ast::{Expr, ExprKind, Part};

pub fn check<'s>(program: &[Expr<'s>], names: &Names<'s>, diagnostics: &mut Vec<Diagnostic>) {
    program.iter().for_each(|statement| stray_jumps(statement, false, diagnostics));
    Flow { names, diagnostics, has_break: false }.block(program);
}

struct Flow<'a, 's> {
    names: &'a Names<'s>,
    diagnostics: &'a mut Vec<Diagnostic>,
    /// Whether the innermost loop has a `break` so far.
    has_break: bool,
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
        if budget::is_exhausted(expr.span) {
            return true;
        }
        if let ExprKind::For(each) = &expr.kind
            && let Some([start, stop]) = self.names.range_arguments(&each.items)
            && start.number().zip(stop.number()).is_some_and(|(start, stop)| start > stop)
        {
            self.diagnostics.push(report::falling_range(start.span, stop.span));
        }
        let is_loop = matches!(expr.kind, ExprKind::While(_) | ExprKind::For(_));
        let (mut some_block_ends, mut is_left_by_break) = (false, false);
        expr.for_each_part(&mut |part| match part {
            Part::Operand(operand) => drop(self.expression(operand)),
            Part::Block(body) if is_loop => {
                let outer = std::mem::take(&mut self.has_break);
                self.block(body);
                is_left_by_break = std::mem::replace(&mut self.has_break, outer);
            }
            Part::Block(block) => some_block_ends |= self.block(block),
        });
        self.has_break |= matches!(expr.kind, ExprKind::Break);
        match &expr.kind {
            ExprKind::Return(_) | ExprKind::Break | ExprKind::Continue => false,
            ExprKind::If(_, otherwise) => some_block_ends || otherwise.is_none(),
            ExprKind::Switch(switch) => some_block_ends || switch.default.is_none(),
            ExprKind::While(arm) => {
                is_left_by_break || !matches!(arm.condition.kind, ExprKind::Bool(true))
            }
            _ => !matches!(self.names.builtin_call(expr), Some(("exit", _))),
        }
    }
}

/// Reports each `break` and `continue` in `expr` that no loop of its own function surrounds.
fn stray_jumps(expr: &Expr, is_in_loop: bool, diagnostics: &mut Vec<Diagnostic>) {
    if budget::is_exhausted(expr.span) {
        return;
    }
    let is_body_in_loop = match expr.kind {
        ExprKind::Break | ExprKind::Continue if !is_in_loop => {
            return diagnostics.push(stray_jump(expr));
        }
        ExprKind::While(_) | ExprKind::For(_) => true,
        ExprKind::Function(_) => false,
        _ => is_in_loop,
    };
    expr.for_each_part(&mut |part| match part {
        Part::Operand(operand) => stray_jumps(operand, is_in_loop, diagnostics),
        Part::Block(block) => {
            block.iter().for_each(|each| stray_jumps(each, is_body_in_loop, diagnostics))
        }
    });
}

fn stray_jump(jump: &Expr) -> Diagnostic {
    let word = if matches!(jump.kind, ExprKind::Break) { "break" } else { "continue" };
    Diagnostic::new(codes::JUMP_OUTSIDE_LOOP, jump.span, format!("`{word}` outside a loop"))
        .with_label("no `for` or `while` of this function is around it")
        .with_help("`return` leaves a function, and a `case` ends by itself")
}
