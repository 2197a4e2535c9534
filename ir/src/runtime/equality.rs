//! Equality by content, for values of any depth and with cycles.

use rustc_hash::FxHashSet;

use super::{Heap, Stop, Value};

/// Small comparisons end before this many containers, and never pay for the set of visited pairs.
const UNTRACKED_CONTAINERS: usize = 16;

pub(super) fn equal(left: Value, right: Value, heap: &mut Heap) -> Result<bool, Stop> {
    if let Some(verdict) = shallow(left, right, heap) {
        return Ok(verdict);
    }
    let mut pending = vec![(left, right)];
    let mut visited = FxHashSet::default();
    let mut charge = heap.control().charge();
    let mut containers = 0;
    while let Some((left, right)) = pending.pop() {
        let Some((x, y)) = left.handle().zip(right.handle()) else { continue };
        containers += 1;
        if containers > UNTRACKED_CONTAINERS {
            charge.set(32 * (visited.capacity() + pending.capacity()))?;
            // A pair that is met again is being compared already, so it can't add a difference.
            if !visited.insert((x, y)) {
                continue;
            }
        }
        for position in 0..heap.len(x) {
            heap.control().check()?;
            let (mine, theirs) = if matches!(left, Value::Array(_)) {
                let (mine, theirs) = (heap.storage(x)?, heap.storage(y)?);
                (heap.element(mine, position), heap.element(theirs, position))
            } else {
                let Some([key, mine]) = heap.hash_entries(x)?.get(position) else { break };
                let Some(theirs) = heap.hash_get(y, key)? else { return Ok(false) };
                (mine, theirs)
            };
            match shallow(mine, theirs, heap) {
                Some(true) => {}
                Some(false) => return Ok(false),
                None => pending.push((mine, theirs)),
            }
        }
    }
    Ok(true)
}

/// The verdict, unless it depends on the contents of two containers of one kind and length.
fn shallow(left: Value, right: Value, heap: &Heap) -> Option<bool> {
    match (left, right) {
        (Value::Array(x), Value::Array(y)) | (Value::Hash(x), Value::Hash(y)) => {
            (heap.len(x) != heap.len(y)).then_some(false)
        }
        (Value::Str(x), Value::Str(y)) => Some(heap.same_text(x, y)),
        (Value::Int(x), Value::Float(y)) | (Value::Float(y), Value::Int(x)) => Some(x as f64 == y),
        _ => Some(left == right),
    }
}
