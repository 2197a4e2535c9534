//! New arrays and strings made from the parts of others.

use gfxc_ir::runtime::{Fault, Stop, Value};

use super::call::{Call, DONE, Outcome};
use super::printing::Text;
use crate::codes;

pub(super) fn reverse(call: &mut Call) -> Outcome {
    if let Some(text) = call.string(0) {
        let _charge = call.reserve::<u8>(text.len())?;
        let mut reversed = String::with_capacity(text.len());
        reversed.extend(text.chars().rev());
        return Ok(call.heap().new_str(reversed)?);
    }
    let (mut elements, _charge) = call.copy_elements(0)?;
    elements.reverse();
    Ok(call.heap().new_array(&elements)?)
}

pub(super) fn slice(call: &mut Call) -> Outcome {
    let length = call.value(0).handle().map_or(0, |sequence| call.heap().len(sequence));
    let place = |index: i64| {
        let distance = index.unsigned_abs().min(length as u64) as usize;
        if index < 0 { length - distance } else { distance }
    };
    let from = call.int(1).map_or(0, place);
    let to = call.int(2).map_or(length, place).max(from);
    if let Value::Str(string) = call.value(0) {
        return Ok(call.heap().substring(string, from..to)?);
    }
    let Value::Array(array) = call.value(0) else { return DONE };
    Ok(call.heap().subarray(array, from..to)?)
}

pub(super) fn split(call: &mut Call) -> Outcome {
    let [text, separator] = [0, 1].map(|position| call.string(position).unwrap_or_default());
    let _charge = call.reserve::<u8>(text.len() + separator.len())?;
    let (text, separator) = (text.to_owned(), separator.to_owned());
    if separator.is_empty() {
        string_array(call, text.split_inclusive(|_| true))
    } else {
        string_array(call, text.split(&separator))
    }
}

pub(super) fn string_array<'t>(
    call: &mut Call,
    pieces: impl Iterator<Item = &'t str> + Clone,
) -> Outcome {
    let count = pieces.clone().count();
    let _charge = call.reserve::<Value>(count)?;
    let mut strings = Vec::with_capacity(count);
    for piece in pieces {
        call.machine.control.check()?;
        strings.push(call.heap().new_str(piece.into())?);
    }
    Ok(call.heap().new_array(&strings)?)
}

pub(super) fn join(call: &mut Call) -> Outcome {
    let &[Value::Array(array), separator] = call.arguments else { return DONE };
    let mut text = Text::new(&call.machine.control);
    for position in 0..call.heap().len(array) {
        if position > 0 {
            text.push_value(separator, call.heap())?;
        }
        text.push_value(call.element(array, position)?, call.heap())?;
    }
    text.into_value(call.heap())
}

/// The error for asking an empty array for one of its elements.
pub(super) fn empty_array(message: &str) -> Stop {
    Fault::new(codes::ARGUMENT_RANGE, message).with_label("expected at least one element").into()
}
