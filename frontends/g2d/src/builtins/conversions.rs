//! Conversions between kinds of value.

use gfxc_ir::runtime::Value;

use super::call::{Call, Outcome};

pub(super) fn type_name(call: &mut Call) -> Outcome {
    let name = match call.value(0) {
        Value::Unset | Value::Null | Value::Cell(_) => "null",
        Value::Bool(_) => "bool",
        Value::Int(_) => "int",
        Value::Float(_) => "float",
        Value::Builtin(_) => "builtin",
        Value::Str(_) => "str",
        Value::Array(_) => "array",
        Value::Hash(_) => "hash",
        Value::Closure(_) => "fn",
        Value::Image(_) => "image",
    };
    Ok(call.heap().new_str(name.into())?)
}

pub(super) fn to_bool(call: &mut Call) -> Outcome {
    Ok(Value::Bool(match call.value(0) {
        Value::Bool(value) => value,
        Value::Int(value) => value != 0,
        Value::Float(value) => value != 0.0,
        Value::Str(handle) | Value::Array(handle) | Value::Hash(handle) => {
            call.heap().len(handle) > 0
        }
        Value::Image(_) => true,
        Value::Unset | Value::Null | Value::Builtin(_) | Value::Closure(_) | Value::Cell(_) => {
            false
        }
    }))
}

pub(super) fn to_int(call: &mut Call) -> Outcome {
    let int = match call.value(0) {
        Value::Bool(value) => Some(value.into()),
        Value::Str(string) => call.heap().str(string).parse().ok(),
        _ => call.int(0),
    };
    Ok(int.map_or(Value::Null, Value::Int))
}

pub(super) fn to_float(call: &mut Call) -> Outcome {
    let float = match call.value(0) {
        Value::Bool(value) => Some(value.into()),
        Value::Str(string) => call.heap().str(string).parse().ok(),
        value => value.as_number(),
    };
    Ok(float.map_or(Value::Null, Value::Float))
}
