//! Operations on typed values. [`gfxc_ir::runtime::scalar`] defines what they must give.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value, types};
use gfxc_ir::program::{BinaryOp, Constant, Op, Type, UnaryOp};

use super::emitter::Emitter;
use super::values::{Operand, parts};
use crate::context;
use crate::operators::{native_binary, native_unary};

impl Emitter<'_> {
    /// `source` is the operation in the program, which outlives the code.
    pub fn unary(&mut self, op: UnaryOp, operand: Operand, source: &Op) -> Operand {
        let (x, is_float) = (operand.bits, operand.ty.is_float());
        let bits = match op {
            UnaryOp::Not => self.code.ins().icmp_imm_u(IntCC::Equal, x, 0),
            UnaryOp::Neg | UnaryOp::Abs | UnaryOp::Sqrt | UnaryOp::Floor | UnaryOp::Ceil => {
                native_unary(&mut self.code, op, x, is_float)
            }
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
            BinaryOp::Div | BinaryOp::Rem if !is_float => {
                return self.total_division(op, left, right);
            }
            BinaryOp::Rem | BinaryOp::Pow | BinaryOp::Atan2 | BinaryOp::Hypot => {
                return self.float_operation(source, left, right);
            }
            BinaryOp::ShiftLeft => self.code.ins().ishl(x, y),
            BinaryOp::ShiftRight => self.code.ins().ushr(x, y),
            _ => native_binary(&mut self.code, op, x, y, is_float),
        };
        Operand::typed(if op.is_comparison() { Type::Bool } else { left.ty }, bits)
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

    fn float_operation(&mut self, source: &Op, left: Operand, right: Operand) -> Operand {
        let [x, y] = [left, right].map(|operand| self.convert(operand, Type::F64).bits);
        let function = self.address((context::float_operation as *const ()).expose_provenance());
        let source = self.address_of(source);
        let result = self.call_rust(function, &[source, x, y], Some(types::F64))[0];
        self.convert(Operand::typed(Type::F64, result), left.ty)
    }
}
