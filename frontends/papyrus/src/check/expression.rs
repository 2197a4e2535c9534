//! Checks variables, literals and operators.

use gfxc_ir::budget;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use super::Checker;
use super::errors::{self, Found};
use crate::codes;
use crate::syntax::ast::{self, Literal, Operator, Prefix, Step};
use crate::typed::{Expression, ExpressionKind, Type};

/// The place that calls for a type, and what to say of it.
pub type Reason<'r> = Option<(Span, &'r str)>;

impl<'a> Checker<'_, 'a> {
    /// Checks an expression that must be of type `ty`.
    pub(super) fn expect(
        &mut self,
        expression: &ast::Expression,
        ty: Type,
        reason: Reason,
    ) -> Expression {
        let checked = self.expression(expression);
        self.require(&checked, ty, reason);
        checked
    }

    pub(super) fn require(&mut self, expression: &Expression, ty: Type, reason: Reason) {
        if !expression.ty.fits(ty) {
            let error = errors::mismatch(ty, self.found(expression.span, expression.ty));
            self.diagnostics.push(match reason {
                Some((span, remark)) => error.with_related(span, remark),
                None => error,
            });
        }
    }

    /// Checks an expression that must have a value.
    pub(super) fn value(&mut self, expression: &ast::Expression) -> Expression {
        let checked = self.expression(expression);
        if checked.ty != Type::Void {
            return checked;
        }
        self.diagnostics
            .push(errors::mismatch(Type::Unknown, self.found(checked.span, Type::Void)));
        Expression::error(checked.span)
    }

    pub(super) fn expression(&mut self, expression: &ast::Expression) -> Expression {
        let span = expression.span;
        if budget::is_exhausted(span) {
            return Expression::error(span);
        }
        match &expression.kind {
            ast::ExpressionKind::Literal(literal) => self.literal(*literal, span),
            ast::ExpressionKind::Name => self.read(span),
            ast::ExpressionKind::Member(module, name) => self.member(*module, *name),
            ast::ExpressionKind::Text(text) => {
                Expression { kind: ExpressionKind::Text(*text), ty: Type::Text, span }
            }
            ast::ExpressionKind::Call(call) => self.call(call),
            ast::ExpressionKind::Parenthesized(inner) => Expression { span, ..self.value(inner) },
            ast::ExpressionKind::Prefix(prefix, operand) => self.prefix(*prefix, operand, span),
            ast::ExpressionKind::Chain(first, steps) => self.chain(first, steps, span),
            ast::ExpressionKind::Error => Expression::error(span),
        }
    }

    pub(super) fn found(&self, span: Span, ty: Type) -> Found<'a> {
        Found { text: self.text(span), span, ty }
    }

    fn literal(&mut self, literal: Literal, span: Span) -> Expression {
        let ty = match literal {
            Literal::Int(_) => Type::Int,
            Literal::Float(_) => Type::Float,
            Literal::Bool(_) => Type::Bool,
            Literal::Color(color) => {
                self.body.colors.push((span, color));
                Type::Color
            }
        };
        Expression { kind: ExpressionKind::Literal(literal), ty, span }
    }

    fn prefix(&mut self, prefix: Prefix, operand: &ast::Expression, span: Span) -> Expression {
        let operand = self.value(operand);
        let (fits, message) = match prefix {
            Prefix::Negate => (operand.ty.is_number(), "`-` takes a number"),
            Prefix::Not => (operand.ty == Type::Bool, "`!` takes a `bool`"),
        };
        if !fits && operand.ty != Type::Unknown {
            let error = Diagnostic::new(codes::OPERAND_TYPES, operand.span, message);
            self.diagnostics.push(error.with_label(format!("this is {}", operand.ty)));
        }
        let ty = if fits { operand.ty } else { Type::Unknown };
        Expression { kind: ExpressionKind::Prefix(prefix, Box::new(operand)), ty, span }
    }

    fn chain(
        &mut self,
        first: &ast::Expression,
        steps: &[Step<ast::Expression>],
        span: Span,
    ) -> Expression {
        let first = self.value(first);
        self.operations(first, steps, span)
    }

    /// Applies `steps` to a value that has been checked.
    pub(super) fn operations(
        &mut self,
        first: Expression,
        steps: &[Step<ast::Expression>],
        span: Span,
    ) -> Expression {
        let (mut ty, mut so_far) = (first.ty, first.span);
        let mut checked = Vec::with_capacity(steps.len());
        for &Step { operator, span, ref operand } in steps {
            let operand = self.value(operand);
            ty = result_type(operator, ty, operand.ty).unwrap_or_else(|| {
                let (left, right) = (self.found(so_far, ty), self.found(operand.span, operand.ty));
                self.diagnostics.push(wrong_operands(operator, self.text(span), span, left, right));
                Type::Unknown
            });
            so_far = so_far.to(operand.span);
            let step = Step { operator, span, operand };
            self.body.additions.extend(self.addition_in(&step, ty).map(|what| (span, what)));
            checked.push(step);
        }
        self.diagnostics.extend(self.lost_fraction(&first, &checked));
        Expression { kind: ExpressionKind::Chain(Box::new(first), checked), ty, span }
    }

    /// What the original interpreter would refuse in a step whose result is a `ty`.
    fn addition_in(&self, step: &Step<Expression>, ty: Type) -> Option<&'static str> {
        let operand = self.text(step.operand.span);
        let touches_digit = step.span.end == step.operand.span.start
            && operand.starts_with(|first: char| first.is_ascii_digit());
        match (step.operator, &step.operand.kind) {
            (Operator::Remainder, _) if ty == Type::Float => Some("`%` on floats"),
            (Operator::Subtract, _) if touches_digit && self.text(step.span) == "-" => {
                Some("subtraction without a space before the digit")
            }
            (Operator::Multiply, ExpressionKind::Prefix(..)) if operand.starts_with('-') => {
                Some("`-` straight after `*`")
            }
            _ => None,
        }
    }
}

fn result_type(operator: Operator, left: Type, right: Type) -> Option<Type> {
    use Operator::*;
    if left == Type::Unknown || right == Type::Unknown {
        return Some(Type::Unknown);
    }
    let (same, numbers) = (left == right, left.is_number() && right.is_number());
    match operator {
        Or | And => (same && left == Type::Bool).then_some(Type::Bool),
        Equal | NotEqual => same.then_some(Type::Bool),
        Less | LessOrEqual | Greater | GreaterOrEqual => (same && numbers).then_some(Type::Bool),
        Remainder => (same && numbers).then_some(left),
        Add | Subtract | Multiply | Divide | Power => {
            numbers.then_some(if same { left } else { Type::Float })
        }
    }
}

fn wrong_operands(
    operator: Operator,
    symbol: &str,
    span: Span,
    left: Found,
    right: Found,
) -> Diagnostic {
    use Operator::*;
    let numbers = left.ty.is_number() && right.ty.is_number();
    let (takes, wanted) = match operator {
        Or | And => ("two `bool`s", Type::Bool),
        Equal | NotEqual => ("two values of one type", if numbers { Type::Float } else { left.ty }),
        Less | LessOrEqual | Greater | GreaterOrEqual | Remainder => {
            ("two `int`s or two `float`s", Type::Float)
        }
        Add | Subtract | Multiply | Divide | Power => ("two numbers", Type::Float),
    };
    let message = format!("`{symbol}` can't take {} and {}", left.ty, right.ty);
    let error = Diagnostic::new(codes::OPERAND_TYPES, span, message)
        .with_label(format!("expected {takes}"))
        .with_related(left.span, format!("this is {}", left.ty))
        .with_related(right.span, format!("this is {}", right.ty));
    let is_order = matches!(operator, Less | LessOrEqual | Greater | GreaterOrEqual);
    if is_order && left.ty == Type::Bool && right.ty.is_number() {
        return error.with_help("comparisons don't chain: write `a < b && b < c`");
    }
    if matches!(operator, Or | And) && left.ty == Type::Bool && right.text.parse::<f32>().is_ok() {
        return error.with_help("each side is a whole comparison, as in `x == 1 || x == 2`");
    }
    let is_fine = |ty: Type| ty == wanted || (wanted == Type::Float && ty.is_number() && !numbers);
    errors::with_conversion(error, if is_fine(left.ty) { right } else { left }, wanted)
}
