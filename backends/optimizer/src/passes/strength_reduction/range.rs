//! Bounds on ints. A colour channel is known to lie in 0..=255, so most clamps and most of the
//! corrections that signed division needs can go.

use gfxc_ir::program::{BinaryOp, Type};

/// The least and the greatest value that an int may have. Wide enough that no product overflows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range(pub i128, pub i128);

/// A cheaper way to get the result of a binary operation.
#[derive(Debug, PartialEq, Eq)]
pub enum Shortcut {
    /// It is the left operand.
    Left,
    /// It is this operation on the left operand and a constant.
    With(BinaryOp, i64),
}

impl Range {
    /// Any value of the type; for one that is no int or bool, any `I64`.
    pub fn of_type(ty: Type) -> Self {
        match ty {
            Type::Bool => Self(0, 1),
            Type::I32 => Self(i32::MIN.into(), i32::MAX.into()),
            _ => Self(i64::MIN.into(), i64::MAX.into()),
        }
    }

    /// This range if the type holds it. Otherwise the value may have wrapped to anything.
    pub fn wrapped_to(self, ty: Type) -> Self {
        let whole = Self::of_type(ty);
        if self.union(whole) == whole { self } else { whole }
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0.min(other.0), self.1.max(other.1))
    }

    /// What is left of this range once a comparison with a value in `other` has come out so.
    pub fn given(self, comparison: BinaryOp, other: Self, holds: bool) -> Self {
        use BinaryOp::{Ge, Gt, Le, Lt};
        let left = match (comparison, holds) {
            (Lt, true) | (Ge, false) => Self(self.0, self.1.min(other.1 - 1)),
            (Le, true) | (Gt, false) => Self(self.0, self.1.min(other.1)),
            (Gt, true) | (Le, false) => Self(self.0.max(other.0 + 1), self.1),
            (Ge, true) | (Lt, false) => Self(self.0.max(other.0), self.1),
            _ => self,
        };
        if left.0 <= left.1 { left } else { self }
    }

    /// The range of `op` on two ints of type `ty`.
    pub fn binary(op: BinaryOp, ty: Type, left: Self, right: Self) -> Self {
        let (Self(a, b), Self(c, d)) = (left, right);
        let corners = |apply: fn(i128, i128) -> i128| {
            let ends = [apply(a, d), apply(b, c), apply(b, d)].map(|end| Self(end, end));
            ends.into_iter().fold(Self(apply(a, c), apply(a, c)), Self::union)
        };
        let is_plain_shift = a >= 0 && c >= 0 && d < 32;
        match op {
            BinaryOp::Add => Self(a + c, b + d),
            BinaryOp::Sub => Self(a - d, b - c),
            BinaryOp::Mul => corners(|x, y| x * y),
            BinaryOp::Div if c > 0 => corners(|x, y| x / y),
            BinaryOp::Rem if c > 0 => Self(a.clamp(1 - d, 0), b.clamp(0, d - 1)),
            BinaryOp::Min => Self(a.min(c), b.min(d)),
            BinaryOp::Max => Self(a.max(c), b.max(d)),
            BinaryOp::And if c >= 0 => Self(0, d),
            BinaryOp::ShiftLeft if is_plain_shift => Self(a << c, b << d),
            BinaryOp::ShiftRight if is_plain_shift => Self(a >> d, b >> c),
            _ => Self::of_type(ty),
        }
        .wrapped_to(ty)
    }

    /// For `op` on two ints in these ranges.
    pub fn shortcut(op: BinaryOp, Self(a, b): Self, right: Self) -> Option<Shortcut> {
        let Self(c, d) = right;
        match (op, right.power_of_two()) {
            (BinaryOp::Min, _) if b <= c => Some(Shortcut::Left),
            (BinaryOp::Max, _) if a >= d => Some(Shortcut::Left),
            (BinaryOp::Rem, _) if -c < a && b < c => Some(Shortcut::Left),
            (BinaryOp::Div, Some(power)) if a >= 0 => {
                Some(Shortcut::With(BinaryOp::ShiftRight, power.ilog2().into()))
            }
            (BinaryOp::Rem, Some(power)) if a >= 0 => {
                Some(Shortcut::With(BinaryOp::And, power - 1))
            }
            _ => None,
        }
    }

    /// Whether an `f64` holds each of its values.
    pub fn is_exact_as_f64(self) -> bool {
        self.0.abs().max(self.1.abs()) <= 1 << f64::MANTISSA_DIGITS
    }

    /// The value, if it is certain and a power of two.
    pub fn power_of_two(self) -> Option<i64> {
        (self.0 == self.1 && self.0 > 0 && self.0.count_ones() == 1).then_some(self.0 as i64)
    }
}

#[cfg(test)]
mod tests {
    use gfxc_ir::program::Constant;
    use gfxc_ir::runtime::scalar;

    use super::*;

    fn evaluate(op: BinaryOp, x: i128, y: i128) -> i128 {
        let [x, y] = [x, y].map(|value| scalar::from_constant(Constant::I32(value as i32)));
        (scalar::binary(op, Type::I32, x, y) as i32).into()
    }

    #[test]
    fn ranges_hold_the_result_and_shortcuts_give_it() {
        use BinaryOp::*;
        let values =
            [i32::MIN, -300, -4, -1, 0, 1, 3, 4, 31, 32, 255, 256, i32::MAX].map(i128::from);
        let spans = (0..values.len()).flat_map(|end| (0..=end).map(move |start| start..=end));
        let spans: Vec<_> = spans.map(|span| &values[span]).collect();
        let range = |span: &[i128]| Range(span[0], span[span.len() - 1]);
        for op in [Add, Sub, Mul, Div, Rem, Min, Max, And, Or, ShiftLeft, ShiftRight] {
            for (xs, ys) in spans.iter().flat_map(|xs| spans.iter().map(move |ys| (xs, ys))) {
                let Range(least, most) = Range::binary(op, Type::I32, range(xs), range(ys));
                let shortcut = Range::shortcut(op, range(xs), range(ys));
                for (&x, &y) in xs.iter().flat_map(|x| ys.iter().map(move |y| (x, y))) {
                    let result = evaluate(op, x, y);
                    assert!((least..=most).contains(&result), "{op:?} {xs:?} {ys:?}");
                    let quickly = match shortcut {
                        Some(Shortcut::Left) => x,
                        Some(Shortcut::With(op, constant)) => evaluate(op, x, constant.into()),
                        None => continue,
                    };
                    assert_eq!(quickly, result, "{op:?} {xs:?} {ys:?}");
                }
            }
        }
    }
}
