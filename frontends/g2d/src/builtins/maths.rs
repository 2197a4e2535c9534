//! Calculations.

use std::f64::consts::PI;

use gfxc_ir::program::{BinaryOp, UnaryOp};
use gfxc_ir::runtime::{Fault, Value, dynamic, scalar};

use super::call::{Call, Outcome};
use crate::codes;

/// The IR's own operation, so that the optimiser can put that in place of the call.
#[inline]
pub(super) fn unary(call: &mut Call, op: UnaryOp) -> Outcome {
    let [x] = call.numbers();
    Ok(Value::Float(scalar::float_unary(op, x)))
}

/// As [`unary`].
#[inline]
pub(super) fn binary(call: &mut Call, op: BinaryOp) -> Outcome {
    let [x, y] = call.numbers();
    Ok(Value::Float(scalar::float_binary(op, x, y)))
}

pub(super) fn abs(call: &mut Call) -> Outcome {
    match call.value(0) {
        Value::Int(value) => Ok(Value::Int(value.wrapping_abs())),
        _ => unary(call, UnaryOp::Abs),
    }
}

pub(super) fn rounded(call: &mut Call, op: UnaryOp) -> Outcome {
    match call.value(0) {
        Value::Float(x) if x.is_finite() => Ok(Value::Int(scalar::float_unary(op, x) as i64)),
        Value::Float(_) => Err(dynamic::not_finite().into()),
        int => Ok(int),
    }
}

pub(super) fn clamp(call: &mut Call) -> Outcome {
    // The library's `clamp` panics at bounds that are crossed or NaN.
    fn within<T: PartialOrd>([x, low, high]: [T; 3]) -> T {
        let x = if x < low { low } else { x };
        if x > high { high } else { x }
    }
    Ok(match *call.arguments {
        [Value::Int(x), Value::Int(low), Value::Int(high)] => Value::Int(within([x, low, high])),
        _ => Value::Float(within(call.numbers())),
    })
}

pub(super) fn dist(call: &mut Call) -> Outcome {
    let step = call.point(2) - call.point(0);
    Ok(Value::Float((step.x * step.x + step.y * step.y).sqrt()))
}

pub(super) fn radians(call: &mut Call) -> Outcome {
    let [degrees] = call.numbers();
    Ok(Value::Float(degrees * PI / 180.0))
}

pub(super) fn degrees(call: &mut Call) -> Outcome {
    let [radians] = call.numbers();
    Ok(Value::Float(radians * 180.0 / PI))
}

pub(super) fn min(call: &mut Call) -> Outcome {
    extreme(call, |number, best| number < best)
}

pub(super) fn max(call: &mut Call) -> Outcome {
    extreme(call, |number, best| number > best)
}

/// `f64::min` and `max` may give either zero for 0 and -0, so this compares for itself.
#[inline]
fn extreme(call: &mut Call, beats: impl Fn(f64, f64) -> bool) -> Outcome {
    let choose = |best, number| if beats(number, best) { number } else { best };
    let best = call.number_list()?.reduce(choose).ok_or_else(|| {
        Fault::new(codes::ARGUMENT_RANGE, "an empty array has no least or greatest number")
            .with_label("expected at least one number")
    })?;
    Ok(Value::Float(best))
}

pub(super) fn lerp(call: &mut Call) -> Outcome {
    let [start, stop, amount] = call.numbers();
    Ok(between(start, stop, amount))
}

pub(super) fn map(call: &mut Call) -> Outcome {
    let [value, from_start, from_stop, start, stop] = call.numbers();
    Ok(between(start, stop, (value - from_start) / (from_stop - from_start)))
}

pub(super) fn between(start: f64, stop: f64, amount: f64) -> Value {
    Value::Float(start + (stop - start) * amount)
}
