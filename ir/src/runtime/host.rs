//! The two interfaces that a running program is given.

use std::sync::Arc;

use super::{Fault, Machine, Stop, Value};
use crate::diagnostic::Diagnostic;
use crate::drawing::{Command, Image};
use crate::parameter::Parameter;
use crate::program::HostId;
use crate::source::Span;

/// A language's own operations and their state: a pen, a turtle, a stack of canvases.
pub trait Runtime {
    /// Runs one of the program's host functions. The result must be of the declared type; if none
    /// is declared it is null. No garbage is collected during the call.
    fn call(
        &mut self,
        function: HostId,
        arguments: &[Value],
        machine: &mut Machine,
    ) -> Result<Value, Stop>;

    /// Runs after the program has returned or exited, to output what is still due.
    fn finish(&mut self, machine: &mut Machine) -> Result<(), Stop>;

    /// Names the heap values that the runtime keeps between calls.
    fn for_each_root(&self, _visit: &mut dyn FnMut(Value)) {}
}

/// The only door from a running program to the world.
pub trait Host {
    /// Takes the next drawing command.
    fn draw(&mut self, command: Command, span: Span) -> Result<(), Stop>;

    /// Takes printed text.
    fn print(&mut self, text: &str) -> Result<(), Stop>;

    /// The next line of input without its line end, or `None` at the end.
    fn read_line(&mut self) -> Result<Option<String>, Stop>;

    /// Reads and decodes a picture file.
    fn load_image(&mut self, path: &str) -> Result<Arc<Image>, Stop>;

    /// Reads a file's bytes.
    fn read_file(&mut self, path: &str) -> Result<Vec<u8>, Stop> {
        Err(Fault::new(crate::codes::UNREADABLE_FILE, format!("there is no file {path:?}")).into())
    }

    /// Reads a text file, decoded as sources are.
    fn read_text(&mut self, path: &str) -> Result<String, Stop> {
        Ok(String::from_utf8_lossy(&self.read_file(path)?).into_owned())
    }

    /// Takes a warning.
    fn warn(&mut self, warning: Diagnostic);

    /// The random seed. It is asked for only when the program needs it, and never changes.
    fn seed(&mut self) -> u64;

    /// What the user set a parameter to, as they wrote it.
    fn setting(&mut self, _name: &str) -> Option<String> {
        None
    }

    /// Takes a parameter, the first time that the program declares it.
    fn declare_parameter(&mut self, _parameter: Parameter) {}

    /// Called at each poll that the engine takes, before it looks for a signal to stop.
    fn tick(&mut self) {}
}

/// A host that keeps everything in memory, and has no input, no files and the seed 0.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Recorder {
    /// What was drawn.
    pub commands: Vec<(Command, Span)>,
    /// What was printed.
    pub printed: String,
    /// What was warned of.
    pub warnings: Vec<Diagnostic>,
}

impl Host for Recorder {
    fn draw(&mut self, command: Command, span: Span) -> Result<(), Stop> {
        self.commands.push((command, span));
        Ok(())
    }

    fn print(&mut self, text: &str) -> Result<(), Stop> {
        self.printed.push_str(text);
        Ok(())
    }

    fn read_line(&mut self) -> Result<Option<String>, Stop> {
        Ok(None)
    }

    fn load_image(&mut self, path: &str) -> Result<Arc<Image>, Stop> {
        Err(Fault::new(crate::codes::UNREADABLE_IMAGE, format!("there is no image {path:?}"))
            .into())
    }

    fn warn(&mut self, warning: Diagnostic) {
        self.warnings.push(warning);
    }

    fn seed(&mut self) -> u64 {
        0
    }
}
