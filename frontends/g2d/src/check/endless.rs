//! A counting loop whose counter is never updated.

use gfxc_frontend::report;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::program::BinaryOp;
use gfxc_ir::source::Span;

use crate::names::{Access, Names};
use crate::syntax::ast::{Expr, ExprKind};

/// Finds such loops.
pub struct Loops<'a, 's> {
    names: &'a Names<'s>,
    writes: Vec<Writes>,
}

/// Where a variable is given values.
#[derive(Clone, Default)]
struct Writes {
    /// In order.
    offsets: Vec<u32>,
    from_inner_function: bool,
}

impl<'a, 's> Loops<'a, 's> {
    pub fn new(names: &'a Names<'s>) -> Self {
        let mut writes = vec![Writes::default(); names.variables.len()];
        for found in names.uses.iter().filter(|found| found.access != Access::Read) {
            for id in found.variables() {
                writes[id].offsets.push(found.name.span.start);
                writes[id].from_inner_function |= found.scope != names.variables[id].scope;
            }
        }
        writes.iter_mut().for_each(|each| each.offsets.sort_unstable());
        Self { names, writes }
    }

    /// The warning for `expr`, if it is such a loop.
    pub fn check(&self, expr: &Expr<'s>) -> Option<Diagnostic> {
        let ExprKind::While(arm) = &expr.kind else { return None };
        let condition = &arm.condition;
        let ExprKind::Chain(counter, links) = &condition.kind else { return None };
        let (ExprKind::Name(name), [link]) = (&counter.kind, &links[..]) else { return None };
        let limit = match (link.op, self.names.builtin_call(&link.operand)) {
            // A collection can grow in place but not shrink, and growing won't end this loop.
            (BinaryOp::Lt | BinaryOp::Le, Some(("len", [collection]))) => collection,
            (BinaryOp::Lt | BinaryOp::Le | BinaryOp::Gt | BinaryOp::Ge, _) => &link.operand,
            _ => return None,
        };
        let is_endless = self.is_invariant(counter, expr.span)
            && self.is_invariant(limit, expr.span)
            && !self.may_leave(expr);
        is_endless.then(|| report::endless_loop(condition.span, name.text))
    }

    /// Whether `expr` keeps its value for as long as the code at `region` runs.
    fn is_invariant(&self, expr: &Expr, region: Span) -> bool {
        match &expr.kind {
            ExprKind::Name(name) => self.names.use_of(*name).variables().all(|id| {
                let Writes { offsets, from_inner_function } = &self.writes[id];
                let next = offsets.get(offsets.partition_point(|&offset| offset < region.start));
                !from_inner_function
                    && !self.names.variables[id].is_external
                    && next.is_none_or(|&offset| offset >= region.end)
            }),
            ExprKind::Chain(first, links) => {
                self.is_invariant(first, region)
                    && links.iter().all(|link| self.is_invariant(&link.operand, region))
            }
            _ => expr.number().is_some(),
        }
    }

    fn may_leave(&self, expr: &Expr<'s>) -> bool {
        let mut may_leave = false;
        expr.walk(&mut |inner| {
            may_leave |= matches!(inner.kind, ExprKind::Return(_) | ExprKind::Break)
                || matches!(self.names.builtin_call(inner), Some(("exit", _)));
        });
        may_leave
    }
}
