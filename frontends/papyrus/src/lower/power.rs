//! Lowers `^`. Squares and square roots are the usual cases, and call no library function.

use gfxc_ir::program::Constant::{F32, I32};
use gfxc_ir::program::{BinaryOp, Op, Reg, Type, UnaryOp};

use super::Lowering;
use crate::syntax::ast::Step;
use crate::typed::Expression;

impl Lowering<'_, '_> {
    pub(super) fn power(&mut self, left: Reg, step: &Step<Expression>) -> Reg {
        let (base, exponent) = self.operands(left, step);
        let known = match self.known(&step.operand) {
            Some(I32(value)) => Some(f64::from(value)),
            Some(F32(value)) => Some(f64::from(value)),
            _ => None,
        };
        match (self.code.type_of(base), known) {
            (Type::I32, Some(count @ 1.0..)) => self.product(base, count as u32),
            (Type::I32, _) => self.int_power(base, exponent),
            (_, Some(0.5)) => self.square_root(base),
            (_, Some(count @ (1.0 | 2.0))) => self.product(base, count as u32),
            (_, Some(count @ (3.0 | 4.0))) => {
                // A square is exact in `F64`, so this rounds once there, as `Pow` does.
                let wide = self.code.convert(Type::F64, base);
                let product = self.product(wide, count as u32);
                self.code.convert(Type::F32, product)
            }
            _ => self.code.binary(BinaryOp::Pow, base, exponent),
        }
    }

    /// The product of `count` copies of `base`, by squaring. `count` isn't 0.
    fn product(&mut self, base: Reg, count: u32) -> Reg {
        (0..count.ilog2()).rev().fold(base, |product, bit| {
            let square = self.code.binary(BinaryOp::Mul, product, product);
            match count >> bit & 1 {
                0 => square,
                _ => self.code.binary(BinaryOp::Mul, square, base),
            }
        })
    }

    /// A power of one half differs from a square root at -0 and at minus infinity.
    fn square_root(&mut self, base: Reg) -> Reg {
        let root = self.code.unary(UnaryOp::Sqrt, base);
        let root = self.code.unary(UnaryOp::Abs, root);
        let is_infinite = self.code.binary_with(BinaryOp::Eq, base, F32(f32::NEG_INFINITY));
        let infinity = self.code.constant(F32(f32::INFINITY));
        self.code.select(is_infinite, infinity, root)
    }

    /// Squares and multiplies. A negative exponent is read as a huge one of the same parity,
    /// which is right for the bases 1 and -1; for any other the product starts at 0.
    fn int_power(&mut self, base: Reg, exponent: Reg) -> Reg {
        let code = &mut self.code;
        let (zero, one) = (code.constant(I32(0)), code.constant(I32(1)));
        let is_negative = code.binary(BinaryOp::Lt, exponent, zero);
        let is_zero = code.binary(BinaryOp::Eq, base, zero);
        let is_undefined = code.binary(BinaryOp::And, is_negative, is_zero);
        code.effect(Op::TrapIf(is_undefined, self.shared.traps.power));
        let magnitude = code.unary(UnaryOp::Abs, base);
        let shrinks = code.binary(BinaryOp::Ne, magnitude, one);
        let vanishes = code.binary(BinaryOp::And, is_negative, shrinks);

        let product = code.select(vanishes, zero, one);
        let (factor, bits) = (code.convert(Type::I32, base), code.convert(Type::I32, exponent));
        let (header, end) = (code.new_block(), code.new_block());
        code.continue_in(header);
        let has_bits = code.binary(BinaryOp::Ne, bits, zero);
        code.continue_if(has_bits, end);
        let lowest = code.binary(BinaryOp::And, bits, one);
        let is_set = code.binary(BinaryOp::Ne, lowest, zero);
        let multiplier = code.select(is_set, factor, one);
        code.push(Some(product), Op::Binary(BinaryOp::Mul, product, multiplier));
        code.push(Some(factor), Op::Binary(BinaryOp::Mul, factor, factor));
        code.push(Some(bits), Op::Binary(BinaryOp::ShiftRight, bits, one));
        code.loop_back(header);
        code.switch_to(end);
        product
    }
}
