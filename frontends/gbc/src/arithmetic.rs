//! What the pure operations compute, written once for both constant folding and lowering.

use gfxc_ir::program::{BinaryOp, Type, UnaryOp};
use gfxc_ir::runtime::scalar;

use crate::operation::Operation;

/// A way to compute with numbers: at once, or by emitting code. A comparison gives 0 or 1.
pub trait Arithmetic {
    type Value: Copy;

    fn literal(&mut self, number: f64) -> Self::Value;
    fn unary(&mut self, op: UnaryOp, x: Self::Value) -> Self::Value;
    fn binary(&mut self, op: BinaryOp, x: Self::Value, y: Self::Value) -> Self::Value;
    /// `then`, unless `condition` is 0.
    fn select(
        &mut self,
        condition: Self::Value,
        then: Self::Value,
        otherwise: Self::Value,
    ) -> Self::Value;

    /// The result of an operation that needs all its operands and has no effect, or `None` for any
    /// other, and for a wrong number of operands.
    fn apply(&mut self, operation: Operation, operands: &[Self::Value]) -> Option<Self::Value> {
        use Operation::*;
        Some(match (operation, operands) {
            (Group, &[x]) => x,
            (Plus, &[x, y]) => self.binary(BinaryOp::Add, x, y),
            (Minus, &[x, y]) => self.binary(BinaryOp::Sub, x, y),
            (Times, &[x, y]) => self.binary(BinaryOp::Mul, x, y),
            (Divide, &[x, y]) => self.binary(BinaryOp::Div, x, y),
            (Power, &[x, y]) => self.binary(BinaryOp::Pow, x, y),
            (Modulo, &[x, y]) => self.modulo(x, y),
            (FloorDivide, &[x, y]) => {
                let quotient = self.binary(BinaryOp::Div, x, y);
                self.unary(UnaryOp::Floor, quotient)
            }
            (Negate, &[x]) => self.unary(UnaryOp::Neg, x),
            (Square, &[x]) => self.binary(BinaryOp::Mul, x, x),
            (Root, &[x]) => self.unary(UnaryOp::Sqrt, x),
            (Root, &[x, degree]) => {
                let exponent = self.reciprocal(degree);
                self.binary(BinaryOp::Pow, x, exponent)
            }
            (Floor, &[x]) => self.unary(UnaryOp::Floor, x),
            (Ceiling, &[x]) => self.unary(UnaryOp::Ceil, x),
            (Sum, values) => {
                let zero = self.literal(0.0);
                values.iter().fold(zero, |sum, &value| self.binary(BinaryOp::Add, sum, value))
            }
            (Greater, &[x, y]) => self.binary(BinaryOp::Gt, x, y),
            (AtLeast, &[x, y]) => self.binary(BinaryOp::Ge, x, y),
            (Equal, &[x, y]) => self.binary(BinaryOp::Eq, x, y),
            (Unequal, &[x, y]) => self.binary(BinaryOp::Ne, x, y),
            (Not, &[x]) => self.against_zero(BinaryOp::Eq, x),
            (Xor, &[x, y]) => {
                let [x, y] = [x, y].map(|value| self.against_zero(BinaryOp::Eq, value));
                self.binary(BinaryOp::Ne, x, y)
            }
            (_, &[x]) => self.trigonometry(operation, x)?,
            _ => return None,
        })
    }

    fn trigonometry(&mut self, operation: Operation, x: Self::Value) -> Option<Self::Value> {
        use Operation::*;
        let function = match operation {
            Sine | Cosecant => UnaryOp::Sin,
            Cosine | Secant => UnaryOp::Cos,
            Tangent | Cotangent => UnaryOp::Tan,
            Arcsine | Arccosecant => UnaryOp::Asin,
            Arccosine | Arcsecant => UnaryOp::Acos,
            Arctangent | Arccotangent => UnaryOp::Atan,
            _ => return None,
        };
        let inverts_operand = matches!(operation, Arccosecant | Arcsecant | Arccotangent);
        let inverts_result = matches!(operation, Cosecant | Secant | Cotangent);
        let x = if inverts_operand { self.reciprocal(x) } else { x };
        let result = self.unary(function, x);
        Some(if inverts_result { self.reciprocal(result) } else { result })
    }

    /// The IR's remainder has the dividend's sign. This one has the divisor's, even if it is 0.
    fn modulo(&mut self, x: Self::Value, y: Self::Value) -> Self::Value {
        let (minus, plus) = (self.literal(-1.0), self.literal(1.0));
        let is_negative = self.against_zero(BinaryOp::Lt, y);
        let sign = self.select(is_negative, minus, plus);
        let remainder = self.binary(BinaryOp::Rem, x, y);
        let along_sign = self.binary(BinaryOp::Mul, remainder, sign);
        let has_other_sign = self.against_zero(BinaryOp::Lt, along_sign);
        let wrapped = self.binary(BinaryOp::Add, remainder, y);
        let result = self.select(has_other_sign, wrapped, remainder);
        let size = self.unary(UnaryOp::Abs, result);
        self.binary(BinaryOp::Mul, size, sign)
    }

    fn reciprocal(&mut self, x: Self::Value) -> Self::Value {
        let one = self.literal(1.0);
        self.binary(BinaryOp::Div, one, x)
    }

    fn against_zero(&mut self, comparison: BinaryOp, x: Self::Value) -> Self::Value {
        let zero = self.literal(0.0);
        self.binary(comparison, x, zero)
    }
}

/// Computes at once, with exactly the results that the engines give.
pub struct Folding;

impl Arithmetic for Folding {
    type Value = f64;

    fn literal(&mut self, number: f64) -> f64 {
        number
    }

    fn unary(&mut self, op: UnaryOp, x: f64) -> f64 {
        scalar::float_unary(op, x)
    }

    fn binary(&mut self, op: BinaryOp, x: f64, y: f64) -> f64 {
        let bits = scalar::binary(op, Type::F64, x.to_bits(), y.to_bits());
        if op.is_comparison() { bits as f64 } else { f64::from_bits(bits) }
    }

    fn select(&mut self, condition: f64, then: f64, otherwise: f64) -> f64 {
        if condition != 0.0 { then } else { otherwise }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn modulo(x: f64, y: f64) -> String {
        format!("{:?}", Folding.modulo(x, y))
    }

    #[test]
    fn a_remainder_has_the_divisors_sign() {
        assert_eq!([modulo(7.0, 5.0), modulo(-7.0, 5.0)], ["2.0", "3.0"]);
        assert_eq!([modulo(7.0, -5.0), modulo(-7.0, -5.0)], ["-3.0", "-2.0"]);
        assert_eq!([modulo(-10.0, 5.0), modulo(10.0, -5.0)], ["0.0", "-0.0"]);
    }

    #[test]
    fn a_remainder_never_fails() {
        assert_eq!([modulo(5.0, 0.0), modulo(f64::INFINITY, 5.0)], ["NaN", "NaN"]);
        assert_eq!([modulo(5.0, f64::INFINITY), modulo(-5.0, f64::INFINITY)], ["5.0", "inf"]);
    }

    #[test]
    fn operations_with_effects_or_skipped_operands_are_not_applied() {
        assert_eq!(Folding.apply(Operation::Variable, &[1.0]), None);
        assert_eq!(Folding.apply(Operation::And, &[1.0, 2.0]), None);
        assert_eq!(Folding.apply(Operation::Sine, &[1.0, 2.0]), None);
    }
}
