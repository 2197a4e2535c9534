//! Operators on dynamic values: numbers and most equalities inline, behind whatever tests their kinds need.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder};
use gfxc_ir::program::{BinaryOp, Constant, Kinds, Type, UnaryOp};
use gfxc_ir::runtime::Handle;

use super::Site;
use super::emitter::Emitter;
use super::values::{Join, Operand};
use crate::context;

impl Emitter<'_> {
    pub(super) fn truthy(&mut self, value: Operand) -> Operand {
        let mut bits = self.has_kind(value, !Kinds::MAY_BE_FALSE);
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
        let is_equality = matches!(op, BinaryOp::Eq | BinaryOp::Ne | BinaryOp::Same);
        if is_equality && let Some(verdict) = self.equal_to_constant(op, left, right) {
            return verdict;
        }
        if !site.repeats || !(is_equality || both_may_be(Kinds::NUMBER)) {
            return self.hand_over(context::perform, site);
        }
        let (join, slow) = (self.join(site.result.unwrap_or(Type::DYN)), self.cold_block());
        let not_numbers = if is_equality { self.code.create_block() } else { slow };
        let is_division = matches!(op, BinaryOp::Div | BinaryOp::Rem);
        let may_be_float = match op {
            BinaryOp::Same => both_may_be(Kinds::FLOAT),
            _ => {
                both_may_be(Kinds::NUMBER)
                    && (left.may_be(Kinds::FLOAT) || right.may_be(Kinds::FLOAT))
            }
        };
        let mut may_succeed_slowly = is_equality || both_may_be(Kinds::STR);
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
        if may_be_float {
            let [x, y] = [left, right].map(|operand| match op {
                BinaryOp::Same => self.require_kind(operand, Kinds::FLOAT, not_numbers),
                _ => self.require_number(operand, not_numbers),
            });
            let result = self.binary(op, x, y, &site.instruction.op);
            self.arrive(join, result);
        } else {
            self.jump(not_numbers, &[]);
        }
        if is_equality {
            self.enter(not_numbers);
            self.equal_by_identity(op, [left, right], join, slow);
        }
        self.finish_slowly(slow, may_succeed_slowly, join, site)
    }

    /// An equality with a constant that is an interned string, which equals only its own handle.
    fn equal_to_constant(
        &mut self,
        op: BinaryOp,
        left: Operand,
        right: Operand,
    ) -> Option<Operand> {
        let sides = [[left, right], [right, left]];
        let [name, other] =
            sides.into_iter().find(|side| self.interned_constant(side[0]).is_some())?;
        let (is_string, payload) = (self.has_kind(other, Kinds::STR), self.payload(other));
        let is_same = self.code.ins().icmp(IntCC::Equal, payload, name.bits);
        let mut verdict = is_same;
        if other.ty.kinds() != Kinds::STR {
            verdict = self.code.ins().band(is_string, is_same);
        }
        if op == BinaryOp::Ne {
            verdict = self.code.ins().icmp_imm_u(IntCC::Equal, verdict, 0);
        }
        Some(Operand::bool(verdict))
    }

    /// Ends the path for values of different kinds, for nulls, and for interned strings.
    fn equal_by_identity(&mut self, op: BinaryOp, sides: [Operand; 2], join: Join, slow: Block) {
        let [equal, unequal] = [(); 2].map(|()| self.code.create_block());
        let both_may_be = |kinds| sides.iter().all(|side| side.may_be(kinds));
        let [left_tag, right_tag] = sides.map(|side| self.tag(side));
        let differ = self.code.ins().icmp(IntCC::NotEqual, left_tag, right_tag);
        self.reject(differ, unequal);
        let is_null = self.has_kind(sides[0], Kinds::NULL);
        self.reject(is_null, equal);
        if both_may_be(Kinds::STR) {
            let [left, right] = sides.map(|side| self.require_kind(side, Kinds::STR, slow).bits);
            let is_same = self.code.ins().icmp(IntCC::Equal, left, right);
            self.reject(is_same, equal);
            let shared = self.code.ins().band(left, right);
            let are_long = self.code.ins().band_imm_u(shared, Handle::LONG as i64);
            self.require(are_long, unequal);
        }
        self.jump(slow, &[]);
        for (block, is_equal) in [(equal, true), (unequal, false)] {
            self.enter(block);
            let verdict = self.constant(Constant::Bool(is_equal != (op == BinaryOp::Ne)));
            self.arrive(join, verdict);
        }
    }

    /// Leaves to Rust what the inline paths haven't done. If that can only be an error, the path
    /// doesn't come back, and so costs the others nothing.
    pub(super) fn finish_slowly(
        &mut self,
        slow: Block,
        may_succeed: bool,
        join: Join,
        site: Site,
    ) -> Operand {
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
