//! Arrays and hashes.

use gfxc_ir::runtime::Value;

use super::call::{Call, DONE, Outcome};

pub(super) fn len(call: &mut Call) -> Outcome {
    let length = call.value(0).handle().map_or(0, |handle| call.heap().len(handle));
    Ok(Value::Int(length as i64))
}

pub(super) fn append(call: &mut Call) -> Outcome {
    let &[Value::Array(array), element] = call.arguments else { return DONE };
    Ok(call.heap().append(array, element)?)
}

pub(super) fn keys(call: &mut Call) -> Outcome {
    let &[Value::Hash(hash)] = call.arguments else { return DONE };
    let keys: Vec<_> = call.heap().hash_entries(hash)?.iter().map(|[key, _]| key).collect();
    Ok(call.heap().new_array(&keys)?)
}

pub(super) fn delete(call: &mut Call) -> Outcome {
    let &[Value::Hash(hash), key] = call.arguments else { return DONE };
    Ok(call.heap().delete(hash, key)?)
}
