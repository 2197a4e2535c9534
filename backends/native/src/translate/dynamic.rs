//! Operators on dynamic values: ints and floats inline, behind whatever tests their kinds need.

use cranelift_codegen::ir::{Block, InstBuilder};
use gfxc_ir::program::{BinaryOp, Kinds, Type, UnaryOp};

use super::Site;
use super::emitter::Emitter;
use super::values::{Join, Operand};
use crate::context;

impl Emitter<'_> {
    pub(super) fn truthy(&mut self, value: Operand) -> Operand {
        let mut bits = self.has_kind(value, !(Kinds::UNSET | Kinds::NULL | Kinds::BOOL));
        if value.may_be(Kinds::BOOL) {
            let (is_bool, flag) =
                (self.has_kind(value, Kinds::BOOL), self.assume(value, Kinds::BOOL));
            let is_true = self.code.ins().band(is_bool, flag.bits);
            bits = self.code.ins().bor(bits, is_true);
        }
        Operand::bool(bits)
    }

    pub(super) fn dynamic_negate(&mut self, site: Site) -> Operand {
        let (join, value) = (self.join(site.result.unwrap_or(Type::DYN)), site.operands[0]);
        for kind in [Kinds::FLOAT, Kinds::INT].into_iter().filter(|&kind| value.may_be(kind)) {
            let other = self.code.create_block();
            let number = self.require_kind(value, kind, other);
            let result = self.unary(UnaryOp::Neg, number, &site.instruction.op);
            self.arrive(join, result);
            self.enter(other);
        }
        let slow = self.cold_block();
        self.jump(slow, &[]);
        self.finish_slowly(slow, !value.may_be(Kinds::NUMBER), join, site)
    }

    pub(super) fn dynamic_binary(&mut self, op: BinaryOp, site: Site) -> Operand {
        let (left, right) = (site.operands[0], site.operands[1]);
        let both_may_be = |kinds| left.may_be(kinds) && right.may_be(kinds);
        if !both_may_be(Kinds::NUMBER) {
            return self.hand_over(context::perform, site);
        }
        let (join, slow) = (self.join(site.result.unwrap_or(Type::DYN)), self.cold_block());
        let is_division = matches!(op, BinaryOp::Div | BinaryOp::Rem);
        let may_be_float = left.may_be(Kinds::FLOAT) || right.may_be(Kinds::FLOAT);
        let mut may_succeed_slowly =
            matches!(op, BinaryOp::Eq | BinaryOp::Ne | BinaryOp::Same) || both_may_be(Kinds::STR);
        if both_may_be(Kinds::INT) {
            let not_ints = if may_be_float { self.code.create_block() } else { self.cold_block() };
            let [x, y] =
                [left, right].map(|operand| self.require_kind(operand, Kinds::INT, not_ints));
            if is_division && let Some(is_awkward) = self.is_awkward_divisor(y) {
                self.reject(is_awkward, slow);
                may_succeed_slowly = true;
            }
            let source = &site.instruction.op;
            let result =
                if is_division { self.division(op, x, y) } else { self.binary(op, x, y, source) };
            self.arrive(join, result);
            self.enter(not_ints);
        }
        if may_be_float && op != BinaryOp::Same {
            let [x, y] = [left, right].map(|operand| self.require_number(operand, slow));
            let result = self.binary(op, x, y, &site.instruction.op);
            self.arrive(join, result);
        } else {
            self.jump(slow, &[]);
        }
        self.finish_slowly(slow, may_succeed_slowly, join, site)
    }

    /// Leaves to Rust what the inline paths haven't done. If that can only be an error, the path
    /// doesn't come back, and so costs the others nothing.
    fn finish_slowly(&mut self, slow: Block, may_succeed: bool, join: Join, site: Site) -> Operand {
        self.enter(slow);
        let result = self.hand_over(context::perform, site);
        if may_succeed {
            self.arrive(join, result);
        } else {
            let failure = self.failure();
            self.jump(failure, &[]);
        }
        self.meet(join)
    }

    /// Goes on only if the value is a number, and gives it as a float.
    fn require_number(&mut self, value: Operand, otherwise: Block) -> Operand {
        if !value.ty.is_dyn() {
            return self.convert(value, Type::F64);
        }
        if !value.may_be(Kinds::FLOAT) {
            let int = self.require_kind(value, Kinds::INT, otherwise);
            return self.convert(int, Type::F64);
        }
        if !value.may_be(Kinds::INT) {
            return self.require_kind(value, Kinds::FLOAT, otherwise);
        }
        let (join, not_float) = (self.join(Type::F64), self.cold_block());
        let float = self.require_kind(value, Kinds::FLOAT, not_float);
        self.arrive(join, float);
        self.enter(not_float);
        if !Kinds::NUMBER.contains(value.ty.kinds()) {
            self.require_kind(value, Kinds::INT, otherwise);
        }
        let int = self.assume(value, Kinds::INT);
        self.arrive(join, int);
        self.meet(join)
    }
}
