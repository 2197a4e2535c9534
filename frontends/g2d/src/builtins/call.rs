//! What the implementation of a built-in is given.

use gfxc_ir::drawing::kurbo::{Point, Vec2};
use gfxc_ir::runtime::{Charge, Elements, Fault, Handle, Heap, Machine, Stop, Value};

use super::G2dRuntime;
use super::misfit::alternatives;
use crate::codes;

pub(super) type Outcome = Result<Value, Stop>;

/// The outcome of a built-in that has no result.
pub(super) const DONE: Outcome = Ok(Value::Null);

/// A call whose arguments fit the form that is being run.
pub(super) struct Call<'a, 'host> {
    pub arguments: &'a [Value],
    pub machine: &'a mut Machine<'host>,
    pub state: &'a mut G2dRuntime,
}

impl Call<'_, '_> {
    /// An argument, or null if it was left out.
    #[inline]
    pub fn value(&self, position: usize) -> Value {
        self.arguments.get(position).copied().unwrap_or(Value::Null)
    }

    /// A numeric argument, if it was given.
    #[inline]
    pub fn number(&self, position: usize) -> Option<f64> {
        self.value(position).as_number()
    }

    /// The first arguments, as floats. One that was left out is 0.
    #[inline]
    pub fn numbers<const N: usize>(&self) -> [f64; N] {
        std::array::from_fn(|position| self.number(position).unwrap_or(0.0))
    }

    /// A numeric argument rounded half away from zero, if it was given.
    #[inline]
    pub fn int(&self, position: usize) -> Option<i64> {
        to_int(self.value(position))
    }

    /// Two arguments in a row, as a point in the program's units. Left out, it is the origin.
    #[inline]
    pub fn point(&self, position: usize) -> Point {
        Point::new(self.number(position).unwrap_or(0.0), self.number(position + 1).unwrap_or(0.0))
    }

    /// [`Self::point`], in pixels.
    #[inline]
    pub fn pixel(&self, position: usize) -> Point {
        self.state.pen.matrix * self.point(position)
    }

    /// The anchors `ax, ay` at a position. One that was left out is the middle.
    pub fn anchor(&self, position: usize) -> Vec2 {
        let [x, y] = [position, position + 1].map(|position| self.number(position).unwrap_or(0.5));
        Vec2::new(x, y)
    }

    /// What the first argument names among the `choices`. `noun` is such as "a line cap".
    pub fn choice<T: Copy>(&self, noun: &str, choices: &[(&str, T)]) -> Result<T, Fault> {
        let word = self.string(0).unwrap_or_default();
        let chosen = choices.iter().find(|&&(name, _)| name == word);
        chosen.map(|&(_, meaning)| meaning).ok_or_else(|| {
            let names = alternatives(choices.iter().map(|(name, _)| format!("{name:?}")));
            Fault::new(codes::ARGUMENT_RANGE, format!("{} is not {noun}", excerpt(word)))
                .with_label(format!("expected {names}"))
        })
    }

    /// A string argument, if it was given.
    #[inline]
    pub fn string(&self, position: usize) -> Option<&str> {
        match self.value(position) {
            Value::Str(string) => Some(self.machine.heap.str(string)),
            _ => None,
        }
    }

    /// The numbers of a call that takes either several or one array of them.
    #[inline]
    pub fn number_list(&mut self) -> Result<impl Iterator<Item = f64>, Fault> {
        let (listed, array) = match self.arguments {
            [Value::Array(array)] => (&[][..], Some(self.machine.heap.array(*array)?)),
            arguments => (arguments, None),
        };
        let values = listed.iter().copied().chain(array.into_iter().flat_map(Elements::iter));
        only_numbers(values.clone())?;
        Ok(values.filter_map(Value::as_number))
    }

    /// An element of an array, or null past its end.
    #[inline]
    pub fn element(&mut self, array: Handle, position: usize) -> Result<Value, Fault> {
        Ok(self.heap().array(array)?.get(position).unwrap_or(Value::Null))
    }

    /// The elements of an array argument, and the charge for them while they are held.
    pub fn copy_elements(&mut self, position: usize) -> Result<(Vec<Value>, Charge), Fault> {
        let Value::Array(array) = self.value(position) else {
            return Ok((Vec::new(), self.machine.control.charge()));
        };
        let charge = self.reserve::<Value>(self.machine.heap.len(array))?;
        Ok((self.heap().array(array)?.to_vec(), charge))
    }

    /// Counts working space for `count` items against the memory limit, until the charge is dropped.
    pub fn reserve<T>(&self, count: usize) -> Result<Charge, Fault> {
        let mut charge = self.machine.control.charge();
        charge.set(count.saturating_mul(size_of::<T>()))?;
        Ok(charge)
    }

    pub fn heap(&mut self) -> &mut Heap {
        &mut self.machine.heap
    }
}

/// A number, rounded half away from zero.
#[inline]
pub(super) fn to_int(value: Value) -> Option<i64> {
    match value {
        Value::Int(value) => Some(value),
        Value::Float(value) => Some(value.round() as i64),
        _ => None,
    }
}

/// The start of a string, in quotes, for a message.
pub(super) fn excerpt(text: &str) -> String {
    let mut shown: String = text.chars().take(32).collect();
    if shown.len() < text.len() {
        shown.push('…');
    }
    format!("{shown:?}")
}

fn only_numbers(elements: impl Iterator<Item = Value>) -> Result<(), Fault> {
    match elements.enumerate().find(|(_, element)| element.as_number().is_none()) {
        Some((index, element)) => {
            let message = format!("element {index} of the array is {}", element.describe());
            Err(Fault::new(codes::ARGUMENT_TYPE, message).with_label("expected only numbers"))
        }
        None => Ok(()),
    }
}
