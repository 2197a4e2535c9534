//! Stable sorting by numbers or by strings.

use gfxc_ir::runtime::{Fault, Machine, Stop, Value};

use super::call::{Call, Outcome};
use crate::codes;

pub(super) fn sort(call: &mut Call) -> Outcome {
    sort_by(call, 0, "element")
}

/// A host function can't call the program's, so lowering turns `sort(array, key)` into a loop
/// between [`begin`] and [`finish`]. Only a call that it didn't see reaches this.
pub(super) fn sort_with_key(_: &mut Call) -> Outcome {
    Err(Fault::new(codes::ARGUMENT_TYPE, "`sort` can't take a key when it is called from here")
        .with_help("pass `fn(array, key) { sort(array, key) }` in place of `sort`")
        .into())
}

/// Checks the arguments of `sort(array, key)`, and gives a copy of the array that `key` can't change.
pub(super) fn begin(call: &mut Call) -> Outcome {
    let kinds = call.arguments.iter().map(|argument| argument.kind());
    super::function(super::host("sort")).fit(kinds).map_err(|misfit| misfit.fault)?;
    let (elements, _charge) = call.copy_elements(0)?;
    Ok(call.heap().new_array(&elements)?)
}

/// Sorts one array by the keys in another.
pub(super) fn finish(call: &mut Call) -> Outcome {
    sort_by(call, 1, "the key of element")
}

fn sort_by(call: &mut Call, keys_position: usize, noun: &str) -> Outcome {
    let (elements, _elements_charge) = call.copy_elements(0)?;
    let (keys, _keys_charge) = call.copy_elements(keys_position)?;
    check_comparable(&keys, noun)?;
    // Either sort needs a second buffer as large as its first.
    let _charge = call.reserve::<[(NumericKey, Value); 2]>(keys.len())?;
    let sorted: Vec<_> = if let Some(Value::Str(_)) = keys.first() {
        let texts = keys.iter().filter_map(|key| Some(call.machine.heap.str(key.handle()?)));
        let entries = merge_sort(texts.zip(elements).collect(), call.machine)?;
        entries.into_iter().map(|(_, element)| element).collect()
    } else {
        let mut entries: Vec<_> = keys.into_iter().map(NumericKey::of).zip(elements).collect();
        entries.sort_by_key(|&(key, _)| key);
        entries.into_iter().map(|(_, element)| element).collect()
    };
    Ok(call.heap().new_array(&sorted)?)
}

fn check_comparable(keys: &[Value], noun: &str) -> Result<(), Fault> {
    let are_strings = matches!(keys.first(), Some(Value::Str(_)));
    let fits = |key: &Value| match key {
        Value::Str(_) => are_strings,
        _ => !are_strings && key.as_number().is_some(),
    };
    let Some(index) = keys.iter().position(|key| !fits(key)) else { return Ok(()) };
    let message = format!("{noun} {index} is {}", keys[index].describe());
    Err(Fault::new(codes::ARGUMENT_TYPE, message)
        .with_label("expected only numbers or only strings")
        .with_help("`sort(array, fn(element) { ... })` sorts by what the function gives"))
}

/// A total order on ints and floats by their exact values, with NaN last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct NumericKey {
    nearest_float: i64,
    /// How far a large int is above that float.
    excess: i64,
}

impl NumericKey {
    fn of(value: Value) -> Self {
        // Adding zero turns -0 into 0.
        let float = value.as_number().unwrap_or_default() + 0.0;
        let magnitude = if float.is_nan() { i64::MAX } else { float.abs().to_bits() as i64 };
        let excess = match value {
            Value::Int(int) => (i128::from(int) - float as i128) as i64,
            _ => 0,
        };
        Self { nearest_float: if float < 0.0 { -magnitude } else { magnitude }, excess }
    }
}

/// One comparison of long strings can be slow, and the library's sort can't be stopped at the time
/// limit.
fn merge_sort<'t>(
    mut entries: Vec<(&'t str, Value)>,
    machine: &Machine,
) -> Result<Vec<(&'t str, Value)>, Stop> {
    let mut merged = Vec::with_capacity(entries.len());
    let mut width = 1;
    while width < entries.len() {
        for pair in entries.chunks(2 * width) {
            let (mut left, mut right) = pair.split_at(width.min(pair.len()));
            while let ([first, ..], [second, ..]) = (left, right) {
                machine.control.check()?;
                let side = if second.0 < first.0 { &mut right } else { &mut left };
                merged.extend(side.split_off_first());
            }
            merged.extend(left.iter().chain(right));
        }
        std::mem::swap(&mut entries, &mut merged);
        merged.clear();
        width *= 2;
    }
    Ok(entries)
}
