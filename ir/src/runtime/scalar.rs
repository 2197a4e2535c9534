//! Operations on typed values, each held in 64 bits: an int sign-extended, a float of either width
//! as the `f64` of the same value, a bool as 0 or 1.
//!
//! An `F32` operation is done in `f64` and rounded. For `+ - * /` and the square root that is
//! exactly the `f32` operation, since `f64` has more than twice the digits.

use super::Value;
use crate::program::{BinaryOp, Constant, Function, Op, Reg, Type, UnaryOp};

/// The bits of a constant; 0 for a dynamic one.
pub fn from_constant(constant: Constant) -> u64 {
    match constant {
        Constant::I32(value) => i64::from(value) as u64,
        Constant::I64(value) => value as u64,
        Constant::F32(value) => f64::from(value).to_bits(),
        Constant::F64(value) => value.to_bits(),
        Constant::Bool(value) => value.into(),
        Constant::Unset | Constant::Null | Constant::Str(_) | Constant::Builtin(_) => 0,
    }
}

/// The constant of type `ty` with these bits.
pub fn to_constant(ty: Type, bits: u64) -> Constant {
    match ty {
        Type::I32 => Constant::I32(bits as i32),
        Type::I64 => Constant::I64(bits as i64),
        Type::F32 => Constant::F32(f64::from_bits(bits) as f32),
        Type::F64 => Constant::F64(f64::from_bits(bits)),
        Type::Bool => Constant::Bool(bits != 0),
        Type::Dyn(_) => Constant::Unset,
    }
}

/// The dynamic form of a typed value.
#[inline(always)]
pub fn to_value(ty: Type, bits: u64) -> Value {
    match ty {
        Type::I32 | Type::I64 => Value::Int(bits as i64),
        Type::F32 | Type::F64 => Value::Float(f64::from_bits(bits)),
        Type::Bool => Value::Bool(bits != 0),
        Type::Dyn(_) => Value::Unset,
    }
}

/// A dynamic number or bool, converted to `ty`.
#[inline(always)]
pub fn from_value(ty: Type, value: Value) -> u64 {
    match value {
        Value::Int(value) => convert(Type::I64, ty, value as u64),
        Value::Float(value) => convert(Type::F64, ty, value.to_bits()),
        Value::Bool(value) => value.into(),
        _ => 0,
    }
}

/// What `op` writes to `result`, if it is arithmetic. Its registers in `function` must be typed.
#[inline]
pub fn evaluate(
    op: &Op,
    result: Reg,
    function: &Function,
    read: impl Fn(Reg) -> u64,
) -> Option<u64> {
    Some(match *op {
        Op::Const(constant) => from_constant(constant),
        Op::Convert(x) => convert(function.type_of(x), function.type_of(result), read(x)),
        Op::Unary(op, x) => unary(op, function.type_of(x), read(x)),
        Op::Binary(op, x, y) => binary(op, function.type_of(x), read(x), read(y)),
        Op::Select { condition, then, otherwise } => {
            read(if read(condition) != 0 { then } else { otherwise })
        }
        _ => return None,
    })
}

/// See [`Op::Convert`].
#[inline(always)]
pub fn convert(from: Type, to: Type, bits: u64) -> u64 {
    let float = f64::from_bits(bits);
    match (from.is_float(), to) {
        (true, Type::I32) => i64::from(float as i32) as u64,
        (true, Type::I64) => float as i64 as u64,
        (true, _) => float_bits(to, float),
        (false, Type::F32) => f64::from(bits as i64 as f32).to_bits(),
        (false, Type::F64) => (bits as i64 as f64).to_bits(),
        (false, _) => int_bits(to, bits as i64),
    }
}

/// `op` on a value of type `ty`.
#[inline(always)]
pub fn unary(op: UnaryOp, ty: Type, bits: u64) -> u64 {
    match op {
        _ if ty.is_float() => float_bits(ty, float_unary(op, f64::from_bits(bits))),
        UnaryOp::Neg => int_bits(ty, (bits as i64).wrapping_neg()),
        UnaryOp::Abs => int_bits(ty, (bits as i64).wrapping_abs()),
        _ => bits ^ 1,
    }
}

/// `op` on two values of type `ty`.
#[inline(always)]
pub fn binary(op: BinaryOp, ty: Type, left: u64, right: u64) -> u64 {
    let (left_float, right_float) = (f64::from_bits(left), f64::from_bits(right));
    match (op.is_comparison(), ty.is_float()) {
        (true, true) => compare(op, left_float, right_float).into(),
        (true, false) => compare(op, left as i64, right as i64).into(),
        (false, true) => float_bits(ty, float_binary(op, left_float, right_float)),
        (false, false) => int_bits(ty, int_binary(op, ty, left as i64, right as i64)),
    }
}

/// An operation on one float.
#[inline(always)]
pub fn float_unary(op: UnaryOp, x: f64) -> f64 {
    match op {
        UnaryOp::Neg => -x,
        UnaryOp::Abs => x.abs(),
        UnaryOp::Sqrt => x.sqrt(),
        UnaryOp::Floor => x.floor(),
        UnaryOp::Ceil => x.ceil(),
        UnaryOp::Round => x.round(),
        UnaryOp::Sin => libm::sin(x),
        UnaryOp::Cos => libm::cos(x),
        UnaryOp::Tan => libm::tan(x),
        UnaryOp::Asin => libm::asin(x),
        UnaryOp::Acos => libm::acos(x),
        UnaryOp::Atan => libm::atan(x),
        UnaryOp::Exp => libm::exp(x),
        UnaryOp::Log => libm::log(x),
        UnaryOp::Not | UnaryOp::Truthy | UnaryOp::IsSet => f64::NAN,
    }
}

/// An operation on two floats that isn't a comparison.
#[inline(always)]
pub fn float_binary(op: BinaryOp, x: f64, y: f64) -> f64 {
    match op {
        BinaryOp::Add => x + y,
        BinaryOp::Sub => x - y,
        BinaryOp::Mul => x * y,
        BinaryOp::Div => x / y,
        BinaryOp::Rem => float_remainder(x, y),
        BinaryOp::Pow => libm::pow(x, y),
        BinaryOp::Atan2 => libm::atan2(x, y),
        BinaryOp::Hypot => libm::hypot(x, y),
        _ => f64::NAN,
    }
}

/// The common cases are a coordinate that needn't wrap, and whole numbers, which divide several
/// times faster as ints.
fn float_remainder(x: f64, y: f64) -> f64 {
    if x.abs() < y.abs() {
        return x;
    }
    let (whole_x, whole_y) = (x as i64, y as i64);
    // Beyond this the conversion may have saturated.
    let fits = x.abs() < 9e18 && y < 9e18;
    if fits && whole_x as f64 == x && whole_y as f64 == y && whole_y > 0 {
        ((whole_x % whole_y) as f64).copysign(x)
    } else {
        libm::fmod(x, y)
    }
}

#[inline(always)]
pub(super) fn int_binary(op: BinaryOp, ty: Type, x: i64, y: i64) -> i64 {
    let narrow = matches!(ty, Type::I32);
    match op {
        BinaryOp::Add => x.wrapping_add(y),
        BinaryOp::Sub => x.wrapping_sub(y),
        BinaryOp::Mul => x.wrapping_mul(y),
        BinaryOp::Div if y != 0 => x.wrapping_div(y),
        BinaryOp::Rem if y != 0 => x.wrapping_rem(y),
        BinaryOp::Min => x.min(y),
        BinaryOp::Max => x.max(y),
        BinaryOp::And => x & y,
        BinaryOp::Or => x | y,
        BinaryOp::Xor => x ^ y,
        BinaryOp::ShiftLeft if narrow => (x as i32).wrapping_shl(y as u32).into(),
        BinaryOp::ShiftLeft => x.wrapping_shl(y as u32),
        BinaryOp::ShiftRight if narrow => (x as u32).wrapping_shr(y as u32).into(),
        BinaryOp::ShiftRight => (x as u64).wrapping_shr(y as u32) as i64,
        _ => 0,
    }
}

#[inline(always)]
pub(super) fn compare<T: PartialOrd>(op: BinaryOp, x: T, y: T) -> bool {
    match op {
        BinaryOp::Lt => x < y,
        BinaryOp::Le => x <= y,
        BinaryOp::Gt => x > y,
        BinaryOp::Ge => x >= y,
        BinaryOp::Ne => x != y,
        _ => x == y,
    }
}

#[inline(always)]
fn int_bits(ty: Type, value: i64) -> u64 {
    if matches!(ty, Type::I32) { i64::from(value as i32) as u64 } else { value as u64 }
}

#[inline(always)]
fn float_bits(ty: Type, value: f64) -> u64 {
    if matches!(ty, Type::F32) { f64::from(value as f32).to_bits() } else { value.to_bits() }
}
