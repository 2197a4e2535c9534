//! Lowers expressions. None can assign, so a variable's register serves as its value.

use gfxc_ir::budget;
use gfxc_ir::program::{self as ir, BinaryOp, BlockId, Constant, Op, Reg, TrapId, UnaryOp};

use super::{Lowering, ir_type};
use crate::syntax::ast::{Literal, Operator, Prefix, Step};
use crate::typed::{Callee, Expression, ExpressionKind, Type};

impl Lowering<'_, '_> {
    /// Lowers an expression for what it does.
    pub(super) fn evaluate(&mut self, expression: &Expression) {
        self.expression(expression);
    }

    /// Lowers an expression that the checker has found to have a value.
    pub(super) fn value(&mut self, expression: &Expression) -> Reg {
        self.expression(expression).unwrap_or_default()
    }

    fn expression(&mut self, expression: &Expression) -> Option<Reg> {
        let &Expression { ref kind, ty, span } = expression;
        if budget::is_exhausted(span) {
            return Some(self.code.register(ir_type(ty)));
        }
        Some(match kind {
            ExpressionKind::Literal(_) | ExpressionKind::Constant(_) | ExpressionKind::Text(_) => {
                let value = self.known(expression)?;
                self.code.at(span).constant(value)
            }
            ExpressionKind::Zero => self.code.at(span).constant(Constant::zero(ir_type(ty))),
            ExpressionKind::Variable(variable) => Reg::new(*variable),
            ExpressionKind::Prefix(prefix, operand) => {
                let operand = self.value(operand);
                let op = if *prefix == Prefix::Not { UnaryOp::Not } else { UnaryOp::Neg };
                self.code.at(span).unary(op, operand)
            }
            ExpressionKind::Chain(first, steps) => self.chain(first, steps),
            ExpressionKind::Call(Callee::Builtin(builtin), arguments) => {
                return self.builtin(*builtin, arguments, span);
            }
            ExpressionKind::Call(Callee::Function(id), arguments) => {
                let arguments = arguments.iter().map(|each| self.value(each)).collect();
                let result = (ty != Type::Void).then(|| self.code.register(ir_type(ty)));
                self.code.at(span).push(result, Op::Call(self.shared.ids[*id], arguments));
                return result;
            }
        })
    }

    /// The value of a literal or a constant.
    pub(super) fn known(&mut self, expression: &Expression) -> Option<Constant> {
        match expression.kind {
            ExpressionKind::Literal(literal) => Some(constant(literal)),
            ExpressionKind::Constant(id) => self.shared.constants[id],
            ExpressionKind::Text(span) => {
                let text = self.shared.program.text(self.module, span);
                Some(Constant::Str(self.shared.output.add_string(text)))
            }
            _ => None,
        }
    }

    /// Goes on if `condition` holds, and jumps to `otherwise` if it doesn't.
    pub(super) fn continue_if(&mut self, condition: &Expression, otherwise: BlockId) {
        match &condition.kind {
            ExpressionKind::Chain(first, steps) => self.continue_if_chain(first, steps, otherwise),
            _ => {
                let holds = self.value(condition);
                self.code.continue_if(holds, otherwise);
            }
        }
    }

    /// The `&&` and `||` of a condition become jumps, with no bool in between.
    fn continue_if_chain(
        &mut self,
        first: &Expression,
        steps: &[Step<Expression>],
        otherwise: BlockId,
    ) {
        // Along a chain the operators only get looser.
        let before = |operator| steps.iter().rposition(|step| step.operator != operator);
        let (steps, alternatives) = steps.split_at(before(Operator::Or).map_or(0, |last| last + 1));
        let first_and = steps.iter().position(|step| step.operator == Operator::And);
        let (steps, conjuncts) = steps.split_at(first_and.unwrap_or(steps.len()));

        let mut failure = if alternatives.is_empty() { otherwise } else { self.code.new_block() };
        if steps.is_empty() {
            self.continue_if(first, failure);
        } else {
            let holds = self.chain(first, steps);
            self.code.continue_if(holds, failure);
        }
        conjuncts.iter().for_each(|conjunct| self.continue_if(&conjunct.operand, failure));
        if alternatives.is_empty() {
            return;
        }
        let success = self.code.new_block();
        for (position, alternative) in alternatives.iter().enumerate() {
            self.code.jump(success);
            self.code.switch_to(failure);
            let is_last = position + 1 == alternatives.len();
            failure = if is_last { otherwise } else { self.code.new_block() };
            self.continue_if(&alternative.operand, failure);
        }
        self.code.continue_in(success);
    }

    fn chain(&mut self, first: &Expression, steps: &[Step<Expression>]) -> Reg {
        let first = self.value(first);
        steps.iter().fold(first, |left, step| self.step(left, step))
    }

    fn step(&mut self, left: Reg, step: &Step<Expression>) -> Reg {
        let traps = &self.shared.traps;
        let (op, by_zero) = match step.operator {
            Operator::Or | Operator::And => return self.short_circuit(left, step),
            Operator::Power => return self.power(left, step),
            Operator::Equal => (BinaryOp::Eq, None),
            Operator::NotEqual => (BinaryOp::Ne, None),
            Operator::Less => (BinaryOp::Lt, None),
            Operator::LessOrEqual => (BinaryOp::Le, None),
            Operator::Greater => (BinaryOp::Gt, None),
            Operator::GreaterOrEqual => (BinaryOp::Ge, None),
            Operator::Add => (BinaryOp::Add, None),
            Operator::Subtract => (BinaryOp::Sub, None),
            Operator::Multiply => (BinaryOp::Mul, None),
            Operator::Divide => (BinaryOp::Div, Some(traps.quotient)),
            Operator::Remainder => (BinaryOp::Rem, Some(traps.remainder)),
        };
        let (left, right) = self.operands(left, step);
        if let Some(trap) = by_zero {
            self.guard_divisor(right, &step.operand, trap);
        }
        self.code.binary(op, left, right)
    }

    /// Lowers a step's operand, and makes both sides floats if one is.
    pub(super) fn operands(&mut self, left: Reg, step: &Step<Expression>) -> (Reg, Reg) {
        let right = self.value(&step.operand);
        self.code.at(step.span);
        match (self.code.type_of(left), self.code.type_of(right)) {
            (ir::Type::I32, ir::Type::F32) => (self.code.convert(ir::Type::F32, left), right),
            (ir::Type::F32, ir::Type::I32) => (left, self.code.convert(ir::Type::F32, right)),
            _ => (left, right),
        }
    }

    fn guard_divisor(&mut self, divisor: Reg, source: &Expression, trap: TrapId) {
        let is_safe = matches!(self.known(source), Some(Constant::I32(n)) if n != 0);
        if self.code.type_of(divisor).is_int() && !is_safe {
            let is_zero = self.code.binary_with(BinaryOp::Eq, divisor, Constant::I32(0));
            self.code.effect(Op::TrapIf(is_zero, trap));
        }
    }

    fn short_circuit(&mut self, left: Reg, step: &Step<Expression>) -> Reg {
        let result = self.code.at(step.span).convert(ir::Type::Bool, left);
        let (undecided, end) = (self.code.new_block(), self.code.new_block());
        match step.operator {
            Operator::And => self.code.branch(left, undecided, end),
            _ => self.code.branch(left, end, undecided),
        }
        self.code.switch_to(undecided);
        let right = self.value(&step.operand);
        self.code.assign(result, right);
        self.code.continue_in(end);
        result
    }
}

fn constant(literal: Literal) -> Constant {
    match literal {
        Literal::Int(value) => Constant::I32(value),
        Literal::Float(value) => Constant::F32(value),
        Literal::Bool(value) => Constant::Bool(value),
        Literal::Color(color) => Constant::I32(color.to_pixel().cast_signed()),
    }
}
