//! The console that keeps printed text in memory.

use gfxc_ir::runtime::{Charge, Control, Stop};

use super::Console;

/// Gives a program fixed input and keeps its output, which counts against its memory limit.
pub(crate) struct Transcript<'a> {
    input: std::str::Lines<'a>,
    pub printed: String,
    charge: Charge,
}

impl<'a> Transcript<'a> {
    pub fn new(input: &'a str, control: &Control) -> Self {
        Self { input: input.lines(), printed: String::new(), charge: control.charge() }
    }
}

impl Console for Transcript<'_> {
    fn print(&mut self, text: &str, _control: &Control) -> Result<(), Stop> {
        self.charge.set(self.printed.len() + text.len())?;
        self.printed += text;
        Ok(())
    }

    fn read_line(&mut self, _control: &Control) -> Result<Option<String>, Stop> {
        Ok(self.input.next().map(String::from))
    }
}
