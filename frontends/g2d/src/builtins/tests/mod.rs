//! The built-ins, called as an engine calls them. Whole programs are in the end-to-end tests.

mod drawing;
mod table;
mod values;

use gfxc_frontend::Options;
use gfxc_ir::drawing::Command;
use gfxc_ir::runtime::{Control, Fault, Machine, Recorder, Runtime, Stop, Value};

use super::{G2dRuntime, Predefined, lookup};

pub(super) struct Bench<'a> {
    machine: Machine<'a>,
    runtime: G2dRuntime,
}

/// Runs `test` with a few megabytes of memory, and gives what it printed and drew.
pub(super) fn record(test: impl FnOnce(&mut Bench)) -> Recorder {
    record_within(4 << 20, test)
}

fn record_within(memory: usize, test: impl FnOnce(&mut Bench)) -> Recorder {
    let mut recorder = Recorder::default();
    let machine = Machine::new(&mut recorder, Control::new(memory));
    let mut bench = Bench { machine, runtime: G2dRuntime::new(&Options::default()) };
    test(&mut bench);
    bench.runtime.finish(&mut bench.machine).unwrap();
    recorder
}

fn commands(test: impl FnOnce(&mut Bench)) -> Vec<Command> {
    record(test).commands.into_iter().map(|(command, _)| command).collect()
}

impl Bench<'_> {
    pub fn try_call(&mut self, name: &str, arguments: &[Value]) -> Result<Value, Fault> {
        let Some(Predefined::Function(id)) = lookup(name) else { panic!("no function {name}") };
        self.runtime.call(id, arguments, &mut self.machine).map_err(|stop| match stop {
            Stop::Fault(fault) => fault,
            stop => panic!("{name} stopped with {stop:?}"),
        })
    }

    fn try_with(&mut self, name: &str, numbers: &[f64]) -> Result<Value, Fault> {
        self.try_call(name, &numbers.iter().copied().map(Value::Float).collect::<Vec<_>>())
    }

    /// A call with floats that must succeed.
    fn with(&mut self, name: &str, numbers: &[f64]) -> Value {
        self.try_with(name, numbers).unwrap()
    }

    pub fn string(&mut self, text: &str) -> Value {
        self.machine.heap.new_str(text.into()).unwrap()
    }

    pub fn array(&mut self, elements: &[Value]) -> Value {
        self.machine.heap.new_array(elements).unwrap()
    }

    pub fn text_of(&mut self, value: Value) -> String {
        let string = self.try_call("str", &[value]).unwrap();
        self.machine.heap.str(string.handle().unwrap()).into()
    }
}
