//! Random numbers and noise. What a seed gives must never change.

use std::f64::consts::TAU;

use gfxc_ir::runtime::Value;

use super::call::{Call, DONE, Outcome};
use super::maths::between;
use super::sequences::empty_array;

pub(super) fn randf(call: &mut Call) -> Outcome {
    let (min, max) = range(call.number(0), call.number(1), 1.0);
    Ok(between(min, max, call.machine.random().unit()))
}

pub(super) fn randi(call: &mut Call) -> Outcome {
    let (min, max) = range(call.int(0), call.int(1), i64::MAX);
    Ok(Value::Int(call.machine.random().between(min, max)))
}

/// The ends of a range that starts at zero unless both are given.
fn range<T: Default + Copy>(first: Option<T>, second: Option<T>, default_max: T) -> (T, T) {
    first.zip(second).unwrap_or((T::default(), first.unwrap_or(default_max)))
}

/// The Box-Muller transform, which always takes two numbers from the stream.
pub(super) fn randn(call: &mut Call) -> Outcome {
    let (mean, deviation) = (call.number(0).unwrap_or(0.0), call.number(1).unwrap_or(1.0));
    let random = call.machine.random();
    let radius = (-2.0 * libm::log(1.0 - random.unit())).sqrt();
    Ok(Value::Float(mean + deviation * radius * libm::cos(TAU * random.unit())))
}

pub(super) fn choose(call: &mut Call) -> Outcome {
    let &[Value::Array(array)] = call.arguments else { return DONE };
    let Some(last) = call.heap().len(array).checked_sub(1) else {
        return Err(empty_array("an empty array has nothing to choose"));
    };
    let position = call.machine.random().between(0, last as i64);
    Ok(call.element(array, position as usize)?)
}

/// The Fisher-Yates shuffle.
pub(super) fn shuffle(call: &mut Call) -> Outcome {
    let (mut elements, _charge) = call.copy_elements(0)?;
    for last in (1..elements.len()).rev() {
        elements.swap(last, call.machine.random().between(0, last as i64) as usize);
    }
    Ok(call.heap().new_array(&elements)?)
}

pub(super) fn noise(call: &mut Call) -> Outcome {
    Ok(Value::Float(call.machine.noise().at_f64(call.numbers()).into()))
}

pub(super) fn set_seed(call: &mut Call) -> Outcome {
    call.machine.set_seed(call.int(0).unwrap_or(0) as u64);
    DONE
}
