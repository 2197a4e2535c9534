//! Standard input, which can be read only once but is given to every run.

use std::sync::{Arc, Mutex};

use gfxc_driver::Console;
use gfxc_ir::runtime::{Control, Stop};
use gfxc_ir::work::lock;

/// The lines that any run has read so far, each with its line end.
#[derive(Clone, Default)]
pub struct InputLog(Arc<Mutex<String>>);

impl InputLog {
    pub(crate) fn text(&self) -> String {
        lock(&self.0).clone()
    }

    /// The line at `offset`, which moves past it. One that is new is asked of `console`.
    pub(crate) fn line(
        &self,
        offset: &mut usize,
        console: &mut dyn Console,
        control: &Control,
    ) -> Result<Option<String>, Stop> {
        if *offset == lock(&self.0).len()
            && let Some(line) = console.read_line(control)?
        {
            control.charge().set(*offset + line.len())?;
            lock(&self.0).extend([&line, "\n"]);
        }
        let line = lock(&self.0)[*offset..].split_once('\n').map(|(line, _)| line.to_owned());
        *offset += line.as_ref().map_or(0, |line| line.len() + 1);
        Ok(line)
    }
}
