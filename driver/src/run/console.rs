//! A program's printing and input.

use gfxc_ir::parameter::Parameter;
use gfxc_ir::runtime::{Charge, Control, Stop};

/// Where a program's text goes and comes from.
pub trait Console {
    /// Takes printed text.
    fn print(&mut self, text: &str, control: &Control) -> Result<(), Stop>;

    /// The next line without its line end, or `None` at the end. It gives up when `control` says.
    fn read_line(&mut self, control: &Control) -> Result<Option<String>, Stop>;

    /// Hears of a parameter as it is declared, so that a control needn't wait for the run's end.
    fn note_parameter(&mut self, _parameter: &Parameter) {}

    /// In WebAssembly, where no other thread can watch the clock, a running program calls this often.
    fn tick(&mut self, _control: &Control) {}
}

/// Gives a program fixed input and keeps its output, which counts against its memory limit.
pub struct MemoryConsole<'a> {
    input: std::str::Lines<'a>,
    /// What has been printed.
    pub printed: String,
    charge: Charge,
}

impl<'a> MemoryConsole<'a> {
    /// A console that gives the lines of `input`.
    pub fn new(input: &'a str, control: &Control) -> Self {
        Self { input: input.lines(), printed: String::new(), charge: control.charge() }
    }
}

impl Console for MemoryConsole<'_> {
    fn print(&mut self, text: &str, _control: &Control) -> Result<(), Stop> {
        self.charge.set(self.printed.len() + text.len())?;
        self.printed += text;
        Ok(())
    }

    fn read_line(&mut self, _control: &Control) -> Result<Option<String>, Stop> {
        Ok(self.input.next().map(String::from))
    }
}
