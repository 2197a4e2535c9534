//! Values as text.

use std::fmt::{self, Write};

use gfxc_ir::runtime::{Charge, Control, Fault, Handle, Heap, Machine, Stop, Value};
use rustc_hash::FxHashSet;

use super::call::{Call, DONE, Outcome};
use super::digits;
use super::printf::write_quoted;

pub(super) fn print(call: &mut Call) -> Outcome {
    let mut text = Text::new(&call.machine.control);
    for &value in call.arguments {
        text.push_value(value, call.heap())?;
    }
    text.print(call.machine)
}

pub(super) fn to_str(call: &mut Call) -> Outcome {
    match call.value(0) {
        string @ Value::Str(_) => return Ok(string),
        // Keys such as "3,4" are made in inner loops.
        Value::Int(int) => return Ok(call.heap().new_str(int.to_string())?),
        _ => {}
    }
    let mut text = Text::new(&call.machine.control);
    text.push_value(call.value(0), call.heap())?;
    text.into_value(call.heap())
}

pub(super) fn echo(call: &mut Call) -> Outcome {
    let mut text = Text::new(&call.machine.control);
    match call.value(0) {
        Value::Null => return DONE,
        Value::Str(string) => write_quoted(&mut text, call.heap().str(string), '"', false)?,
        Value::Builtin(id) => text.push(&super::function(id).usage())?,
        value => text.push_value(value, call.heap())?,
    }
    text.push("\n")?;
    text.print(call.machine)
}

/// A string that grows within the run's limits: a small value can have an enormous text.
pub(super) struct Text {
    string: String,
    charge: Charge,
    control: Control,
}

impl Text {
    /// Most texts stay below this size, and never touch the shared budget.
    const UNCHARGED: usize = 4 << 10;

    pub fn new(control: &Control) -> Self {
        Self { string: String::new(), charge: control.charge(), control: control.clone() }
    }

    pub fn as_str(&self) -> &str {
        &self.string
    }

    pub fn push(&mut self, piece: &str) -> Result<(), Stop> {
        self.reserve(piece.len())?;
        self.string.push_str(piece);
        Ok(())
    }

    /// Adds something whose text is known to be short.
    pub fn push_short(&mut self, piece: impl fmt::Display) -> Result<(), Stop> {
        // Writing to a string can't fail.
        _ = write!(self.string, "{piece}");
        self.reserve(0)
    }

    pub fn push_repeated(&mut self, character: char, count: usize) -> Result<(), Stop> {
        self.reserve(count)?;
        self.string.extend(std::iter::repeat_n(character, count));
        Ok(())
    }

    fn reserve(&mut self, bytes: usize) -> Result<(), Stop> {
        let needed = self.string.len().saturating_add(bytes);
        if needed > self.charge.bytes() + Self::UNCHARGED {
            self.control.check()?;
            self.charge.set(needed)?;
        }
        Ok(())
    }

    pub fn print(self, machine: &mut Machine) -> Outcome {
        machine.host.print(&self.string)?;
        DONE
    }

    pub fn into_value(self, heap: &mut Heap) -> Outcome {
        let Self { mut string, charge, .. } = self;
        if charge.bytes() > 0 {
            string.shrink_to_fit();
        }
        drop(charge);
        Ok(heap.new_str(string)?)
    }

    /// Adds a value as `print` shows it. It keeps its own stack, so any depth will do.
    pub fn push_value(&mut self, value: Value, heap: &mut Heap) -> Result<(), Stop> {
        // The containers that are being written, each with the position of its next item.
        let mut open: Vec<(Container, usize)> = Vec::new();
        let mut is_open = FxHashSet::default();
        let mut next = Some(value);
        loop {
            if let Some(value) = next {
                match Container::of(value) {
                    Some(container) => {
                        self.push(container.brackets()[0])?;
                        if is_open.insert(container) {
                            open.push((container, 0));
                        } else {
                            self.push("...")?;
                            self.push(container.brackets()[1])?;
                        }
                    }
                    None => self.push_leaf(value, heap)?,
                }
            }
            let Some((container, position)) = open.last_mut() else { return Ok(()) };
            next = self.start_item(*container, *position, heap)?;
            *position += 1;
            if next.is_none() {
                self.push(container.brackets()[1])?;
                is_open.remove(container);
                open.pop();
            }
        }
    }

    /// Adds what comes before an item of a container, and gives the item, if there is one.
    fn start_item(
        &mut self,
        container: Container,
        position: usize,
        heap: &mut Heap,
    ) -> Result<Option<Value>, Stop> {
        let Some((key, value)) = container.item(position, heap)? else { return Ok(None) };
        if position > 0 {
            self.push(", ")?;
        }
        if let Some(key) = key {
            self.push_leaf(key, heap)?;
            self.push(": ")?;
        }
        Ok(Some(value))
    }

    fn push_leaf(&mut self, value: Value, heap: &Heap) -> Result<(), Stop> {
        match (value, heap.image(value)) {
            (Value::Bool(value), _) => self.push_short(value),
            (Value::Int(value), _) => self.push_short(value),
            (Value::Float(f64::INFINITY), _) => self.push("+Inf"),
            (Value::Float(f64::NEG_INFINITY), _) => self.push("-Inf"),
            (Value::Float(value), _) => self.push(&digits::positional(value)),
            (Value::Str(string), _) => self.push(heap.str(string)),
            (Value::Closure(_), _) => self.push("<fn>"),
            (Value::Builtin(id), _) => {
                self.push_short(format_args!("<builtin {}>", super::function(id).name))
            }
            (_, Some(image)) => {
                self.push_short(format_args!("<image {}x{}>", image.width, image.height))
            }
            _ => self.push("null"),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Container {
    Array(Handle),
    Hash(Handle),
}

impl Container {
    fn of(value: Value) -> Option<Self> {
        match value {
            Value::Array(array) => Some(Self::Array(array)),
            Value::Hash(hash) => Some(Self::Hash(hash)),
            _ => None,
        }
    }

    fn brackets(self) -> [&'static str; 2] {
        match self {
            Self::Array(_) => ["[", "]"],
            Self::Hash(_) => ["{", "}"],
        }
    }

    /// The key, if this is a hash, and the value at a position.
    fn item(
        self,
        position: usize,
        heap: &mut Heap,
    ) -> Result<Option<(Option<Value>, Value)>, Fault> {
        Ok(match self {
            Self::Array(array) => heap.array(array)?.get(position).map(|value| (None, value)),
            Self::Hash(hash) => {
                heap.hash_entries(hash)?.get(position).map(|[key, value]| (Some(key), value))
            }
        })
    }
}
