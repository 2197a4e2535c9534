//! Vector forms of the functions that processors have no instruction for.
//!
//! The scalar result is `libm`'s in `f64`, rounded to `f32`. Here a short polynomial gives an `f64`
//! that is within [`ERROR`] of `libm`'s. If both ends of that interval round to one `f32`, it is the
//! result; the rare lanes where they don't call `libm`. An approximation that doesn't apply gives
//! NaN, which has the same effect. Fused multiply-adds change only the approximation, never the result.

use std::f64::consts::{FRAC_1_PI, FRAC_1_SQRT_2, FRAC_PI_2, FRAC_PI_4, LN_2, LOG2_E, PI, SQRT_2};

use gfxc_ir::program::{self, BinaryOp, Instruction, Op, Type, UnaryOp};
use gfxc_ir::runtime::scalar;

use super::{Lanes, MOST_LANES};

/// A bound on the relative error of each approximation, with room to spare: 2^-39.
const ERROR: f64 = 1.0 / (1_u64 << 39) as f64;
/// Adding this to a small float rounds it to an int, which is then in the low bits of the sum.
const ROUNDER: f64 = (3_u64 << 51) as f64;
/// π in three parts. The first two are short, so their products with a count of turns are exact.
const PI_PARTS: [f64; 3] = [3.141592651605606, 1.9841871479187034e-09, 1.1442377452219664e-17];

// Chebyshev fits, from the constant term up.
/// sin(x) / x, in x², up to π/2.
const SINE: [f64; 7] = [
    0.9999999999999492,
    -0.16666666666465146,
    0.00833333332027603,
    -0.00019841266667132827,
    2.755695152480397e-06,
    -2.5030213231916464e-08,
    1.5410410495396207e-10,
];
/// 2^x from -1/2 to 1/2.
#[allow(clippy::approx_constant)]
const EXP2: [f64; 10] = [
    1.0000000000000135,
    0.6931471805599462,
    0.2402265069564034,
    0.05550410866465167,
    0.009618129193934313,
    0.0013333558200794592,
    0.0001540343375125101,
    1.5252672924850737e-05,
    1.325964524488711e-06,
    1.0205905413765595e-07,
];
/// log2((1 + x) / (1 - x)) / x, in x², up to 3 - 2√2.
const LOG2: [f64; 8] = [
    2.8853900817779268,
    0.9617966939259898,
    0.5770780163455145,
    0.41219858584220176,
    0.32059853477492645,
    0.26233436006605354,
    0.22091288172814738,
    0.21366107459216888,
];
/// atan(x) / x, in x², up to √2 - 1.
const ARCTANGENT: [f64; 9] = [
    0.9999999999999732,
    -0.3333333333080049,
    0.19999999604493085,
    -0.14285690403489937,
    0.11110384540111885,
    -0.09078385282293623,
    0.07563653341872165,
    -0.058743132097436965,
    0.030659457175384073,
];

/// What generated code passes. The result replaces `x`.
#[derive(Default)]
#[repr(C, align(32))]
pub struct Arguments {
    pub x: [f32; MOST_LANES],
    pub y: [f32; MOST_LANES],
    /// The lanes whose results matter. It is overwritten.
    pub mask: Lanes,
}

/// Defines [`Function`] from rows of a variant, the operation and its approximation.
macro_rules! functions {
    ($($variant:ident: $pattern:pat => $exact:expr, $approximate:ident;)*) => {
        #[derive(Clone, Copy, Debug)]
        pub enum Function {
            $($variant,)*
        }

        impl Function {
            /// The vector form of an instruction of `function`, if it has one here.
            pub fn called_by(instruction: &Instruction, function: &program::Function) -> Option<Self> {
                instruction.result.filter(|&reg| function.type_of(reg) == Type::F32)?;
                match instruction.op {
                    $($pattern => Some(Self::$variant),)*
                    _ => None,
                }
            }

            fn portable(self) -> Code {
                match self {
                    $(Self::$variant => {
                        extern "C" fn code(arguments: &mut Arguments) {
                            apply(arguments, $approximate::<{ cfg!(target_arch = "aarch64") }>, $exact)
                        }
                        code
                    })*
                }
            }

            /// The function's code, for the widest vectors that this processor has.
            pub fn code(self) -> Code {
                #[cfg(target_arch = "x86_64")]
                if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
                    return match self {
                        $(Self::$variant => {
                            #[target_feature(enable = "avx2,fma")]
                            extern "C" fn code(arguments: &mut Arguments) {
                                apply(arguments, $approximate::<true>, $exact)
                            }
                            code
                        })*
                    };
                }
                self.portable()
            }

            #[cfg(test)]
            fn exact(self, x: f32, y: f32) -> f32 {
                match self {
                    $(Self::$variant => ($exact)(x.into(), y.into()) as f32,)*
                }
            }
        }
    };
}

/// It is unsafe only in that it may need the features of the processor that chose it.
pub type Code = unsafe extern "C" fn(&mut Arguments);

functions! {
    Sin: Op::Unary(UnaryOp::Sin, _) => unary(UnaryOp::Sin), sin;
    Cos: Op::Unary(UnaryOp::Cos, _) => unary(UnaryOp::Cos), cos;
    Tan: Op::Unary(UnaryOp::Tan, _) => unary(UnaryOp::Tan), tan;
    Asin: Op::Unary(UnaryOp::Asin, _) => unary(UnaryOp::Asin), asin;
    Acos: Op::Unary(UnaryOp::Acos, _) => unary(UnaryOp::Acos), acos;
    Exp: Op::Unary(UnaryOp::Exp, _) => unary(UnaryOp::Exp), exp;
    Log: Op::Unary(UnaryOp::Log, _) => unary(UnaryOp::Log), log;
    Pow: Op::Binary(BinaryOp::Pow, ..) => binary(BinaryOp::Pow), pow;
    Atan2: Op::Binary(BinaryOp::Atan2, ..) => binary(BinaryOp::Atan2), atan2;
    Rem: Op::Binary(BinaryOp::Rem, ..) => binary(BinaryOp::Rem), remainder;
}

fn unary(op: UnaryOp) -> impl Fn(f64, f64) -> f64 {
    move |x, _| scalar::float_unary(op, x)
}

fn binary(op: BinaryOp) -> impl Fn(f64, f64) -> f64 {
    move |x, y| scalar::float_binary(op, x, y)
}

/// The first two loops have no branch, so the compiler vectorises them.
#[inline(always)]
fn apply(
    arguments: &mut Arguments,
    approximate: impl Fn(f64, f64) -> f64,
    exact: impl Fn(f64, f64) -> f64,
) {
    let Arguments { x, y, mask } = arguments;
    let (mut low, mut high) = ([0.0; MOST_LANES], [0.0; MOST_LANES]);
    for lane in 0..MOST_LANES {
        let value = approximate(x[lane].into(), y[lane].into());
        low[lane] = (value * (1.0 - ERROR)) as f32;
        high[lane] = (value * (1.0 + ERROR)) as f32;
    }
    let mut doubts = 0;
    for lane in 0..MOST_LANES {
        mask[lane] &= if low[lane] == high[lane] { 0 } else { u32::MAX };
        doubts |= mask[lane];
    }
    if doubts == 0 {
        *x = low;
        return;
    }
    for lane in 0..MOST_LANES {
        x[lane] =
            if mask[lane] == 0 { low[lane] } else { exact(x[lane].into(), y[lane].into()) as f32 };
    }
}

#[inline(always)]
fn multiply_add<const FUSED: bool>(x: f64, y: f64, z: f64) -> f64 {
    if FUSED { x.mul_add(y, z) } else { x * y + z }
}

/// Horner's rule on pairs of terms, which halves the chain of dependent operations.
#[inline(always)]
fn polynomial<const FUSED: bool, const N: usize>(x: f64, terms: &[f64; N]) -> f64 {
    let (square, mut at) = (x * x, (N - 1) / 2 * 2);
    let mut sum =
        if N % 2 == 1 { terms[at] } else { multiply_add::<FUSED>(terms[at + 1], x, terms[at]) };
    while at > 0 {
        at -= 2;
        let pair = multiply_add::<FUSED>(terms[at + 1], x, terms[at]);
        sum = multiply_add::<FUSED>(sum, square, pair);
    }
    sum
}

#[inline(always)]
fn select(condition: bool, then: f64, otherwise: f64) -> f64 {
    if condition { then } else { otherwise }
}

/// The sine of `x - half_turns * π`, negated if the lowest bit of `parity` is set.
#[inline(always)]
fn reduced_sine<const FUSED: bool>(x: f64, half_turns: f64, parity: f64) -> f64 {
    let mut rest = x;
    for part in PI_PARTS {
        rest = multiply_add::<FUSED>(half_turns, -part, rest);
    }
    let sine = rest * polynomial::<FUSED, _>(rest * rest, &SINE);
    select(
        x.abs() < f64::from(1 << 25),
        f64::from_bits(sine.to_bits() ^ parity.to_bits() << 63),
        f64::NAN,
    )
}

#[inline(always)]
fn sin<const FUSED: bool>(x: f64, _: f64) -> f64 {
    let rounded = multiply_add::<FUSED>(x, FRAC_1_PI, ROUNDER);
    reduced_sine::<FUSED>(x, rounded - ROUNDER, rounded)
}

#[inline(always)]
fn cos<const FUSED: bool>(x: f64, _: f64) -> f64 {
    let rounded = multiply_add::<FUSED>(x, FRAC_1_PI, 0.5) + ROUNDER;
    reduced_sine::<FUSED>(x, (rounded - ROUNDER) - 0.5, rounded)
}

#[inline(always)]
fn tan<const FUSED: bool>(x: f64, y: f64) -> f64 {
    sin::<FUSED>(x, y) / cos::<FUSED>(x, y)
}

#[inline(always)]
fn asin<const FUSED: bool>(x: f64, _: f64) -> f64 {
    atan2::<FUSED>(x, (1.0 - x * x).sqrt())
}

#[inline(always)]
fn acos<const FUSED: bool>(x: f64, _: f64) -> f64 {
    atan2::<FUSED>((1.0 - x * x).sqrt(), x)
}

#[inline(always)]
fn atan2<const FUSED: bool>(y: f64, x: f64) -> f64 {
    let is_steep = y.abs() > x.abs();
    let (short, long) = (select(is_steep, x, y).abs(), select(is_steep, y, x).abs());
    let is_diagonal = short > long * (SQRT_2 - 1.0);
    let slope = select(is_diagonal, short - long, short) / select(is_diagonal, short + long, long);
    let angle = slope * polynomial::<FUSED, _>(slope * slope, &ARCTANGENT)
        + select(is_diagonal, FRAC_PI_4, 0.0);
    let angle = select(is_steep, FRAC_PI_2 - angle, angle);
    select(x < 0.0, PI - angle, angle).copysign(y)
}

#[inline(always)]
fn exp2<const FUSED: bool>(x: f64) -> f64 {
    // Beyond these an `f32` is 0 or infinite. NaN passes through.
    let x = select(x < -200.0, -200.0, select(x > 200.0, 200.0, x));
    let rounded = x + ROUNDER;
    let scale = f64::from_bits((rounded.to_bits() << 52).wrapping_add(1.0_f64.to_bits()));
    polynomial::<FUSED, _>(x - (rounded - ROUNDER), &EXP2) * scale
}

#[inline(always)]
fn exp<const FUSED: bool>(x: f64, _: f64) -> f64 {
    exp2::<FUSED>(x * LOG2_E)
}

#[inline(always)]
fn log2<const FUSED: bool>(x: f64) -> f64 {
    // Splits `x` into a power of two and a factor from √½ to √2.
    let bits = x.to_bits().wrapping_add(1.0_f64.to_bits() - FRAC_1_SQRT_2.to_bits());
    let power = f64::from_bits(ROUNDER.to_bits() | bits >> 52) - (ROUNDER + 1023.0);
    let factor = f64::from_bits((bits & ((1 << 52) - 1)) + FRAC_1_SQRT_2.to_bits());
    let ratio = (factor - 1.0) / (factor + 1.0);
    let logarithm = power + ratio * polynomial::<FUSED, _>(ratio * ratio, &LOG2);
    select(
        (x > 0.0) & (x < f64::INFINITY),
        logarithm,
        select(x == 0.0, f64::NEG_INFINITY, f64::NAN),
    )
}

#[inline(always)]
fn log<const FUSED: bool>(x: f64, _: f64) -> f64 {
    log2::<FUSED>(x) * LN_2
}

#[inline(always)]
fn pow<const FUSED: bool>(x: f64, y: f64) -> f64 {
    let (magnitude, rounded) = (exp2::<FUSED>(y * log2::<FUSED>(x.abs())), y + ROUNDER);
    let is_whole = (rounded - ROUNDER == y) & (y.abs() < f64::from(1 << 30));
    let signed = f64::from_bits(magnitude.to_bits() ^ (x.to_bits() & rounded.to_bits() << 63));
    select(is_whole | x.is_sign_positive(), signed, f64::NAN)
}

/// This one is exact: so small a quotient of two `f32`s is never rounded up to an int.
#[inline(always)]
fn remainder<const FUSED: bool>(x: f64, y: f64) -> f64 {
    let quotient = (x / y).abs();
    let nearest = (quotient + ROUNDER) - ROUNDER;
    let whole = nearest - select(nearest > quotient, 1.0, 0.0);
    select(
        quotient < f64::from(1 << 24),
        multiply_add::<FUSED>(-whole, y.abs(), x.abs()).copysign(x),
        f64::NAN,
    )
}

#[cfg(test)]
mod tests {
    use gfxc_ir::runtime::Random;

    use super::Function::*;
    use super::*;

    const OF_ONE: [Function; 7] = [Sin, Cos, Tan, Asin, Acos, Exp, Log];

    type Floats = [f32; MOST_LANES];

    #[allow(unsafe_code)]
    fn call(code: Code, x: Floats, y: Floats, mask: u32) -> Floats {
        let mut arguments = Arguments { x, y, mask: [mask; MOST_LANES] };
        // SAFETY: this processor chose the code.
        unsafe { code(&mut arguments) };
        arguments.x
    }

    fn check(function: Function, x: Floats, y: Floats) {
        for code in [function.code(), function.portable()] {
            for ((x, y), found) in x.into_iter().zip(y).zip(call(code, x, y, u32::MAX)) {
                let expected = function.exact(x, y);
                let is_same =
                    found.to_bits() == expected.to_bits() || (found.is_nan() && expected.is_nan());
                assert!(is_same, "{function:?}({x:e}, {y:e}) is {found:e}, not {expected:e}");
            }
        }
    }

    fn group(first: u32, stride: u32) -> Floats {
        std::array::from_fn(|lane| f32::from_bits(first.wrapping_add(lane as u32 * stride)))
    }

    #[test]
    fn functions_of_one_argument_give_the_scalar_results() {
        for x in (0..=u32::MAX).step_by(400_009).map(|first| group(first, 25_013)) {
            OF_ONE.into_iter().for_each(|function| check(function, x, x));
        }
    }

    #[test]
    #[ignore = "takes minutes, even in a release build"]
    fn functions_of_one_argument_give_the_scalar_results_for_every_float() {
        for function in OF_ONE {
            let codes = [function.code(), function.portable()];
            for x in (0..=u32::MAX).step_by(MOST_LANES).map(|first| group(first, 1)) {
                // With no lane active this is the approximation alone. A lane in which that is NaN
                // gets `libm`'s result, so the slow calls for huge arguments can be spared.
                let [wide, portable] = codes.map(|code| call(code, x, x, 0));
                let is_settled = |lane: usize| {
                    let exact = || function.exact(x[lane], 0.0).to_bits();
                    (wide[lane].is_nan() && portable[lane].is_nan())
                        || (wide[lane].to_bits() == portable[lane].to_bits()
                            && wide[lane].to_bits() == exact())
                };
                if !(0..MOST_LANES).all(is_settled) {
                    check(function, x, x);
                }
            }
        }
    }

    #[test]
    fn functions_of_two_arguments_give_the_scalar_results() {
        let special =
            [0.0, 1.0, 0.5, 2.0, 3.0, 0.1, 1e-45, 16777215.0, 3e38, f32::INFINITY, f32::NAN];
        let mut random = Random::new(1);
        let mut float = |_| {
            let magnitude = match random.between(0, 4) {
                0 => special[random.between(0, special.len() as i64 - 1) as usize],
                1 => f32::from_bits(random.between(0, i32::MAX.into()) as u32),
                2 => random.between(0, 40) as f32,
                3 => random.unit() as f32 * 2.0,
                _ => random.unit() as f32 * 300.0,
            };
            if random.between(0, 3) == 0 { -magnitude } else { magnitude }
        };
        for _ in 0..20_000 {
            let (x, y) = (std::array::from_fn(&mut float), std::array::from_fn(&mut float));
            [Pow, Atan2, Rem].into_iter().chain(OF_ONE).for_each(|function| check(function, x, y));
        }
    }
}
