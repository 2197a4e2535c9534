//! Divisions of ints whose fraction was evidently wanted.

use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::program::{BinaryOp, Kinds};
use gfxc_ir::source::Span;
use rustc_hash::FxHashMap;

use super::kinds::Inference;
use crate::codes;
use crate::names::VariableId;
use crate::syntax::ast::{Expr, ExprKind, Link};

/// Checks the divisions of a module, which it must be shown in source order.
pub struct Divisions<'a, 's> {
    inference: &'a Inference<'a, 's>,
    /// The variables that are only ever one int literal.
    constants: FxHashMap<VariableId, i64>,
    /// For each counter, its last loop so far and the limit that it stays below in there.
    counters: FxHashMap<VariableId, (Span, &'a Expr<'s>)>,
}

impl<'a, 's> Divisions<'a, 's> {
    pub fn new(inference: &'a Inference<'a, 's>) -> Self {
        Self { inference, constants: FxHashMap::default(), counters: FxHashMap::default() }
    }

    pub fn check(&mut self, expr: &'a Expr<'s>) -> Option<Diagnostic> {
        self.learn(expr);
        let ExprKind::Chain(dividend, links) = &expr.kind else { return None };
        let divisor = &links.first().filter(|link| link.op == BinaryOp::Div)?.operand;
        let is_scaled = links.get(1).is_some_and(|link| link.op == BinaryOp::Mul);
        let result = match (&dividend.kind, self.constant(divisor)) {
            (&ExprKind::Int(x), Some(y)) if x.checked_rem(y)? != 0 => {
                // `7 / 2` may be meant, and `7 / 2 * 2` rounds down to a multiple.
                let scales_back = is_scaled && self.constant(&links[1].operand) == Some(y);
                let is_literal = matches!(divisor.kind, ExprKind::Int(_));
                let is_small = x.unsigned_abs() < 10;
                (x / y == 0 || (is_scaled && is_literal && is_small && !scales_back))
                    .then_some(x / y)?
            }
            _ => return self.check_counter(dividend, &links[0]),
        };
        self.warning(dividend, &links[0], &result.to_string())
    }

    /// Checks the division of an int that a loop around it keeps from passing the int divisor.
    fn check_counter(&self, counter: &Expr, division: &Link) -> Option<Diagnostic> {
        /// With fewer rounds, as in `i / 2` for `i` below 3, the whole part may well be wanted.
        const FEWEST_ROUNDS: i64 = 5;

        let (module, divisor) = (self.inference.module, &division.operand);
        let &(region, limit) = self.counters.get(&module.names.variable(counter)?)?;
        let are_ints =
            [counter, divisor].iter().all(|each| self.inference.kinds(each) == Kinds::INT);
        (are_ints && counter.span.end <= region.end).then_some(())?;
        let is_limit =
            |expr: &Expr| module.source(expr.inner_span()) == module.source(limit.inner_span());
        let result = match (&divisor.kind, self.constant(limit)) {
            // Another variable, such as a number of columns, may be as large only by chance.
            (&ExprKind::Int(int), Some(limit)) if int >= limit => "0",
            (&ExprKind::Int(int), Some(limit @ FEWEST_ROUNDS..)) if int == limit - 1 => {
                "only 0 or 1"
            }
            _ if is_limit(divisor) => "0",
            (ExprKind::Chain(first, links), _)
                if is_limit(first)
                    && let [Link { op: BinaryOp::Sub, operand, .. }] = &links[..]
                    && operand.number() == Some(1.0) =>
            {
                "only 0 or 1"
            }
            _ => return None,
        };
        self.warning(counter, division, result)
    }

    fn warning(&self, dividend: &Expr, division: &Link, result: &str) -> Option<Diagnostic> {
        let divisor = &division.operand;
        let source = self.inference.module.source(dividend.span);
        let float = match dividend.kind {
            ExprKind::Int(int) => format!("{int}.0"),
            _ => format!("float({source})"),
        };
        let span = dividend.span.to(divisor.span);
        let divided = format!("{float} / {}", self.inference.module.source(divisor.span));
        let warning = Diagnostic::new(
            codes::TRUNCATING_DIVISION,
            span,
            format!("this division gives {result}"),
        )
        .with_label("two ints give an int, so the fraction is dropped")
        .with_help(format!("make one a float: `{divided}`"));
        // The dividend of `/=` is also what is assigned to.
        let is_plain = self.inference.module.source(division.op_span) == "/";
        is_plain.then(|| warning.with_fix(dividend.span, float))
    }

    fn learn(&mut self, expr: &'a Expr<'s>) {
        let names = &self.inference.module.names;
        let own = |name| names.use_of(name).variables().next();
        match &expr.kind {
            ExprKind::Bind(name, value) => {
                let fixed = own(*name).filter(|&id| !names.variables[id].changes);
                if let (Some(id), &ExprKind::Int(int)) = (fixed, &value.kind) {
                    self.constants.insert(id, int);
                }
            }
            ExprKind::For(each) => {
                let is_positive = |step| self.constant(step).is_some_and(|step| step > 0);
                let limit = match names.range_arguments(&each.items) {
                    Some([limit]) => Some(limit),
                    Some([start, limit, step @ ..]) if step.iter().all(is_positive) => {
                        Some(limit).filter(|_| self.constant(start).is_some_and(|start| start >= 0))
                    }
                    _ => None,
                };
                if let (Some(id), Some(limit)) = (own(each.variable), limit) {
                    self.counters.insert(id, (expr.span, limit));
                }
            }
            ExprKind::While(arm) => {
                if let ExprKind::Chain(counter, links) = &arm.condition.kind
                    && let ([link], Some(id)) = (&links[..], names.variable(counter))
                    && link.op == BinaryOp::Lt
                {
                    self.counters.insert(id, (expr.span, &link.operand));
                }
            }
            _ => {}
        }
    }

    fn constant(&self, expr: &Expr) -> Option<i64> {
        match expr.kind {
            ExprKind::Int(int) => Some(int),
            _ => self.constants.get(&self.inference.module.names.variable(expr)?).copied(),
        }
    }
}
