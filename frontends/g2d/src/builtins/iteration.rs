//! `range`, and what a `for` loop calls.

use std::sync::LazyLock;

use gfxc_ir::diagnostic::Cause;
use gfxc_ir::program::HostId;
use gfxc_ir::runtime::{Fault, Stop, Value};

use super::call::{Call, DONE, Outcome};
use super::{collections, host};
use crate::codes;

// Every `for` needs these, so each is looked up once.
pub static CHECK_RANGE: LazyLock<HostId> = LazyLock::new(|| host("checkRange"));
pub static INDEXABLE: LazyLock<HostId> = LazyLock::new(|| host("indexable"));
pub static LEN: LazyLock<HostId> = LazyLock::new(|| host("len"));
pub static RANGE: LazyLock<HostId> = LazyLock::new(|| host("range"));

enum Range {
    Ints([i64; 3]),
    Floats([f64; 3]),
}

impl Range {
    /// From one to three numbers.
    fn new(arguments: &[Value]) -> Result<Self, Fault> {
        let bounds = match *arguments {
            [start, stop, step] => [start, stop, step],
            [start, stop] => [start, stop, Value::Int(1)],
            _ => [Value::Int(0), arguments[0], Value::Int(1)],
        };
        let floats @ [start, _, step] = bounds.map(|bound| bound.as_number().unwrap_or_default());
        if step == 0.0 {
            return Err(Fault::new(codes::ARGUMENT_RANGE, "`range` cannot take a step of 0")
                .with_label("this would never get to its end"));
        } else if !start.is_finite() || !step.is_finite() {
            return Err(Fault::new(codes::ARGUMENT_RANGE, "`range` needs a finite start and step")
                .with_label(format!("the start is {start} and the step is {step}")));
        }
        Ok(match bounds {
            [Value::Int(start), Value::Int(stop), Value::Int(step)] => {
                Self::Ints([start, stop, step])
            }
            _ => Self::Floats(floats),
        })
    }

    /// The element at `position`, unless the range ends before it.
    fn get(&self, position: usize) -> Option<Value> {
        match *self {
            Self::Ints([start, stop, step]) => {
                let value =
                    i64::try_from(i128::from(start) + position as i128 * i128::from(step)).ok()?;
                (if step > 0 { value < stop } else { value > stop }).then_some(Value::Int(value))
            }
            Self::Floats([start, stop, step]) => {
                let value = if position == 0 { start } else { start + position as f64 * step };
                (if step > 0.0 { value < stop } else { value > stop })
                    .then_some(Value::Float(value))
            }
        }
    }

    /// How many elements there are, up to more than any array holds. Division would round.
    fn len(&self) -> usize {
        let (mut low, mut high) = (0, usize::MAX / size_of::<Value>() / 2);
        while low < high {
            let middle = low + (high - low) / 2;
            if self.get(middle).is_some() { low = middle + 1 } else { high = middle }
        }
        low
    }
}

pub(super) fn range(call: &mut Call) -> Outcome {
    let range = Range::new(call.arguments)?;
    let length = range.len();
    let mut charge = call.machine.control.charge();
    charge.set(length * size_of::<Value>())?;
    let mut elements = Vec::with_capacity(length);
    elements.extend((0..length).map_while(|position| range.get(position)));
    Ok(call.heap().new_array(&elements)?)
}

pub(super) fn check_range(call: &mut Call) -> Outcome {
    let kinds = call.arguments.iter().map(|argument| argument.kind());
    super::function(*RANGE).fit(kinds).map_err(|misfit| misfit.fault)?;
    Range::new(call.arguments)?;
    DONE
}

pub(super) fn indexable(call: &mut Call) -> Outcome {
    match call.value(0) {
        Value::Hash(_) => collections::keys(call),
        items @ (Value::Str(_) | Value::Array(_)) => Ok(items),
        other => {
            let fault =
                Fault::new(codes::NOT_ITERABLE, format!("cannot loop over {}", other.describe()))
                    .with_label("expected an array, a string or a hash");
            Err(Stop::from(match other {
                Value::Null => fault.with_cause(Cause::NullOperand(0)),
                Value::Int(_) | Value::Float(_) => {
                    fault.with_help("`range(n)` counts from 0 to below `n`")
                }
                _ => fault,
            }))
        }
    }
}
