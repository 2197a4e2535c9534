//! Divisions of ints whose fraction was surely wanted.

use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use super::Checker;
use crate::codes;
use crate::syntax::ast::{Literal, Operator, Step};
use crate::typed::{Expression, ExpressionKind, Type, VariableId};

/// An int variable that a loop keeps below a limit.
#[derive(Clone, Copy)]
pub(super) struct Counter {
    variable: VariableId,
    limit: Span,
}

impl Counter {
    /// That of `for (variable in range(arguments))`, if it counts up from 0 or more.
    pub fn of_range(variable: VariableId, arguments: &[Expression]) -> Option<Self> {
        let is_natural = |it: &Expression| matches!(it.literal(), Some(Literal::Int(0..)));
        let limit = match arguments {
            [limit] => limit,
            [start, limit, step @ ..] if is_natural(start) && step.iter().all(is_natural) => limit,
            _ => return None,
        };
        Some(Self { variable, limit: limit.span })
    }

    /// That of `while (variable < limit)`.
    pub fn of_condition(condition: &Expression) -> Option<Self> {
        let ExpressionKind::Chain(first, steps) = &condition.kind else { return None };
        match (&first.kind, &steps[..]) {
            (
                &ExpressionKind::Variable(variable),
                [Step { operator: Operator::Less, operand, .. }],
            ) => Some(Self { variable, limit: operand.span }),
            _ => None,
        }
    }
}

impl Checker<'_, '_> {
    /// The warning for a chain such as `1 / 2 * x`, `4 / 3 * 2.0` or `x / width() * 255`. It starts
    /// with a quotient of which nothing else is left, or which a float takes.
    pub(super) fn lost_fraction(
        &self,
        first: &Expression,
        steps: &[Step<Expression>],
    ) -> Option<Diagnostic> {
        let [Step { operator: Operator::Divide, operand, span }, rest @ ..] = steps else {
            return None;
        };
        // The dividend of `/=` is also what is assigned to.
        if first.ty != Type::Int || operand.ty != Type::Int || self.text(*span) != "/" {
            return None;
        }
        let (quotient, float) = match (first.literal(), operand.literal()) {
            (Some(Literal::Int(x)), Some(Literal::Int(y))) => {
                (x.checked_div(y).filter(|_| x % y != 0)?, format!("{x}.0"))
            }
            _ if self.is_below(first, operand) => (0, format!("float({})", self.text(first.span))),
            _ => return None,
        };
        let meets_float = rest.first().is_some_and(|step| step.operand.ty == Type::Float);
        // `1 / 2 == 0` is about the truncation itself.
        let is_compared = rest
            .first()
            .is_some_and(|step| matches!(step.operator, Operator::Equal | Operator::NotEqual));
        if !meets_float && (quotient != 0 || is_compared) {
            return None;
        }
        let (span, divisor) = (first.span.to(operand.span), self.text(operand.span));
        let message = format!("`{}` is {quotient}", self.text(span));
        let warning = Diagnostic::new(codes::INT_DIVISION, span, message)
            .with_label("`/` on two ints drops the fraction")
            .with_help(format!(
                "write `{float} / {divisor}` for a float, or multiply before dividing"
            ));
        Some(if meets_float { warning.with_fix(first.span, float) } else { warning })
    }

    fn is_below(&self, dividend: &Expression, divisor: &Expression) -> bool {
        let ExpressionKind::Variable(variable) = dividend.kind else { return false };
        let is_limit = |limit| self.text(limit) == self.text(divisor.span);
        self.counters.iter().any(|counter| counter.variable == variable && is_limit(counter.limit))
    }
}
