//! Operations on typed values. [`gfxc_ir::runtime::scalar`] defines what they must give.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{InstBuilder, Value, types};
use gfxc_ir::program::{BinaryOp, Constant, Op, Type, UnaryOp};

use super::emitter::Emitter;
use super::values::{Operand, parts};
use crate::context;

impl Emitter<'_> {
    /// `source` is the operation in the program, which outlives the code.
    pub fn unary(&mut self, op: UnaryOp, operand: Operand, source: &Op) -> Operand {
        let (x, is_float) = (operand.bits, operand.ty.is_float());
        let bits = match op {
            UnaryOp::Not => self.code.ins().icmp_imm_u(IntCC::Equal, x, 0),
            UnaryOp::Neg if is_float => self.code.ins().fneg(x),
            UnaryOp::Neg => self.code.ins().ineg(x),
            UnaryOp::Abs if is_float => self.code.ins().fabs(x),
            UnaryOp::Abs => self.code.ins().iabs(x),
            UnaryOp::Sqrt => self.code.ins().sqrt(x),
            UnaryOp::Floor => self.code.ins().floor(x),
            UnaryOp::Ceil => self.code.ins().ceil(x),
            UnaryOp::Round if operand.ty == Type::F64 => {
                // With a whole half, the float just below one half would round up.
                let almost_half = self.code.ins().f64const(0.5_f64.next_down());
                let away_from_zero = self.code.ins().fcopysign(almost_half, x);
                let sum = self.code.ins().fadd(x, away_from_zero);
                self.code.ins().trunc(sum)
            }
            _ => return self.float_operation(source, operand, operand),
        };
        Operand::typed(operand.ty, bits)
    }

    /// `source` is the operation in the program, which outlives the code.
    pub fn binary(&mut self, op: BinaryOp, left: Operand, right: Operand, source: &Op) -> Operand {
        let (x, y, is_float) = (left.bits, right.bits, left.ty.is_float());
        let bits = match op {
            _ if op.is_comparison() => return Operand::bool(self.compare(op, x, y, is_float)),
            BinaryOp::Add if is_float => self.code.ins().fadd(x, y),
            BinaryOp::Sub if is_float => self.code.ins().fsub(x, y),
            BinaryOp::Mul if is_float => self.code.ins().fmul(x, y),
            BinaryOp::Div if is_float => self.code.ins().fdiv(x, y),
            _ if is_float => return self.float_operation(source, left, right),
            BinaryOp::Add => self.code.ins().iadd(x, y),
            BinaryOp::Sub => self.code.ins().isub(x, y),
            BinaryOp::Mul => self.code.ins().imul(x, y),
            BinaryOp::Min => self.code.ins().smin(x, y),
            BinaryOp::Max => self.code.ins().smax(x, y),
            BinaryOp::And => self.code.ins().band(x, y),
            BinaryOp::Or => self.code.ins().bor(x, y),
            BinaryOp::Xor => self.code.ins().bxor(x, y),
            BinaryOp::ShiftLeft => self.code.ins().ishl(x, y),
            BinaryOp::ShiftRight => self.code.ins().ushr(x, y),
            _ => return self.total_division(op, left, right),
        };
        Operand::typed(left.ty, bits)
    }

    /// Whether a divisor is 0 or -1, by which the processor's division can fault.
    pub fn is_awkward_divisor(&mut self, divisor: Operand) -> Option<Value> {
        let constant = match divisor.constant {
            Some(Constant::I32(value)) => value.into(),
            Some(Constant::I64(value)) => value,
            _ => 0,
        };
        matches!(constant, 0 | -1).then(|| {
            let next = self.code.ins().iadd_imm_s(divisor.bits, 1);
            self.code.ins().icmp_imm_u(IntCC::UnsignedLessThanOrEqual, next, 1)
        })
    }

    /// `Div` or `Rem` of ints, by a divisor that isn't awkward.
    pub fn division(&mut self, op: BinaryOp, left: Operand, right: Operand) -> Operand {
        let bits = match op {
            BinaryOp::Div => self.code.ins().sdiv(left.bits, right.bits),
            _ => self.code.ins().srem(left.bits, right.bits),
        };
        Operand::typed(left.ty, bits)
    }

    fn total_division(&mut self, op: BinaryOp, left: Operand, right: Operand) -> Operand {
        let Some(is_awkward) = self.is_awkward_divisor(right) else {
            return self.division(op, left, right);
        };
        let (join, awkward) = (self.join(left.ty), self.cold_block());
        self.reject(is_awkward, awkward);
        let result = self.division(op, left, right);
        self.arrive(join, result);
        self.enter(awkward);
        // By 0 and by -1 alike, the quotient is the product and the remainder is 0.
        let bits = match op {
            BinaryOp::Div => self.code.ins().imul(left.bits, right.bits),
            _ => self.number(parts(left.ty)[0], 0),
        };
        self.arrive(join, Operand::typed(left.ty, bits));
        self.meet(join)
    }

    fn compare(&mut self, op: BinaryOp, x: Value, y: Value, is_float: bool) -> Value {
        let (int, float) = match op {
            BinaryOp::Lt => (IntCC::SignedLessThan, FloatCC::LessThan),
            BinaryOp::Le => (IntCC::SignedLessThanOrEqual, FloatCC::LessThanOrEqual),
            BinaryOp::Gt => (IntCC::SignedGreaterThan, FloatCC::GreaterThan),
            BinaryOp::Ge => (IntCC::SignedGreaterThanOrEqual, FloatCC::GreaterThanOrEqual),
            BinaryOp::Ne => (IntCC::NotEqual, FloatCC::NotEqual),
            _ => (IntCC::Equal, FloatCC::Equal),
        };
        if is_float { self.code.ins().fcmp(float, x, y) } else { self.code.ins().icmp(int, x, y) }
    }

    fn float_operation(&mut self, source: &Op, left: Operand, right: Operand) -> Operand {
        let [x, y] = [left, right].map(|operand| self.convert(operand, Type::F64).bits);
        let function = self.address((context::float_operation as *const ()).expose_provenance());
        let source = self.address_of(source);
        let result = self.call_rust(function, &[source, x, y], Some(types::F64))[0];
        self.convert(Operand::typed(Type::F64, result), left.ty)
    }
}
