//! Division of ints, for which processors have no vector instruction.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F32X4, I32X4};
use cranelift_codegen::ir::{BlockArg, InstBuilder};
use gfxc_ir::program::{Constant, Type};

use super::Emitter;
use super::vectors::Vectors;

/// If a dividend's magnitude has no more bits, a quotient in `f32` is never rounded up to an int.
const SHORT_BITS: i64 = 23;
/// The excess keeps an exact quotient from falling short, and lifts no other to the next int.
const OVER_ONE: f64 = 1.0 + 1.0 / (1_u64 << 40) as f64;

/// In each method, `known` is the divisor if that is a constant.
impl Emitter<'_, '_> {
    pub(super) fn quotient(&mut self, x: &Vectors, y: &Vectors, known: Option<i32>) -> Vectors {
        if let Some(divisor) = known.filter(|&divisor| divisor > 1 && divisor.count_ones() == 1) {
            let bits = i64::from(divisor.ilog2());
            return self.map(x, |code, x| {
                let sign = code.ins().sshr_imm_u(x, 31);
                let bias = code.ins().ushr_imm_u(sign, 32 - bits);
                let biased = code.ins().iadd(x, bias);
                code.ins().sshr_imm_u(biased, bits)
            });
        }
        let half_range = self.constant(Constant::I32(1 << SHORT_BITS));
        let excess = self.zip(x, &half_range, |code, x, half_range| {
            let unsigned = code.ins().iadd(x, half_range);
            code.ins().ushr_imm_u(unsigned, SHORT_BITS + 1)
        });
        let [long, short, join] = [(); 3].map(|()| self.code.create_block());
        let is_long = self.any(&excess);
        self.code.ins().brif(is_long, long, &[], short, &[]);
        let count = x.count().max(y.count());
        for block in [short, long] {
            self.enter(block);
            let quotient = if block == long {
                self.long_quotient(x, y, known)
            } else {
                self.short_quotient(x, y)
            };
            let arguments: Vec<_> = quotient.spread(count).map(BlockArg::Value).collect();
            self.code.ins().jump(join, &arguments);
        }
        let quotient = (0..count).map(|_| self.code.append_block_param(join, I32X4)).collect();
        self.enter(join);
        self.zero_if_by_zero(quotient, y, known)
    }

    pub(super) fn remainder(&mut self, x: &Vectors, y: &Vectors, known: Option<i32>) -> Vectors {
        let quotient = self.quotient(x, y, known);
        let whole = match known.filter(|divisor| divisor.count_ones() == 1) {
            Some(divisor) => self.map(&quotient, |code, q| {
                code.ins().ishl_imm_u(q, i64::from(divisor.trailing_zeros()))
            }),
            None => self.zip(&quotient, y, |code, quotient, y| code.ins().imul(quotient, y)),
        };
        let rest = self.zip(x, &whole, |code, x, whole| code.ins().isub(x, whole));
        self.zero_if_by_zero(rest, y, known)
    }

    fn short_quotient(&mut self, x: &Vectors, y: &Vectors) -> Vectors {
        let [x, y] =
            [x, y].map(|int| self.map(int, |code, int| code.ins().fcvt_from_sint(F32X4, int)));
        self.zip(&x, &y, |code, x, y| {
            let quotient = code.ins().fdiv(x, y);
            match cfg!(target_arch = "x86_64") {
                true => code.ins().x86_cvtt2dq(I32X4, quotient),
                false => code.ins().fcvt_to_sint_sat(I32X4, quotient),
            }
        })
    }

    /// Multiplies by a reciprocal in `f64`.
    fn long_quotient(&mut self, x: &Vectors, y: &Vectors, known: Option<i32>) -> Vectors {
        let reciprocal = match known {
            Some(divisor) => self.constant(Constant::F64(OVER_ONE / f64::from(divisor))),
            None => {
                let one = self.constant(Constant::F64(OVER_ONE));
                let divisor = self.convert(y, Type::I32, Type::F64);
                self.zip(&one, &divisor, |code, one, divisor| code.ins().fdiv(one, divisor))
            }
        };
        let dividend = self.convert(x, Type::I32, Type::F64);
        let product = self.zip(&dividend, &reciprocal, |code, x, y| code.ins().fmul(x, y));
        let quotient = self.convert(&product, Type::F64, Type::I32);
        if known.is_some_and(|divisor| divisor != -1) {
            return quotient;
        }
        // The smallest int over -1 wraps, where the conversion saturates.
        let minus_one = self.constant(Constant::I32(-1));
        let negates = self
            .zip(y, &minus_one, |code, y, minus_one| code.ins().icmp(IntCC::Equal, y, minus_one));
        let negated = self.map(x, |code, x| code.ins().ineg(x));
        self.blend(&negates, &negated, &quotient)
    }

    fn zero_if_by_zero(&mut self, result: Vectors, y: &Vectors, known: Option<i32>) -> Vectors {
        if known.is_some_and(|divisor| divisor != 0) {
            return result;
        }
        let zero = self.constant(Constant::I32(0));
        let is_zero = self.zip(y, &zero, |code, y, zero| code.ins().icmp(IntCC::Equal, y, zero));
        self.zip(&result, &is_zero, |code, result, is_zero| code.ins().band_not(result, is_zero))
    }
}
