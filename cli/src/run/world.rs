//! The host of a running program.

use std::sync::Arc;

use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::drawing::{Command, Image};
use gfxc_ir::runtime::{Control, Halt, Host, Stop};
use gfxc_ir::source::Span;

use super::Easel;
use crate::files::Files;
use crate::pipeline::Summary;

const MOST_WARNINGS: usize = 100;

/// Where a program's text goes and comes from.
pub(crate) trait Console {
    fn print(&mut self, text: &str, control: &Control) -> Result<(), Stop>;

    /// The next line without its line end, or `None` at the end. It gives up when `control` says.
    fn read_line(&mut self, control: &Control) -> Result<Option<String>, Stop>;
}

/// All that a program can reach.
pub(crate) struct World<'a> {
    console: &'a mut dyn Console,
    pub easel: &'a mut dyn Easel,
    files: &'a Files,
    pub(super) control: Control,
    seed: Option<u64>,
    is_seed_used: bool,
    pub(super) warnings: Warnings,
}

impl<'a> World<'a> {
    /// Without a `seed`, a fresh one is made if the program needs it.
    pub fn new(
        console: &'a mut dyn Console,
        easel: &'a mut dyn Easel,
        files: &'a Files,
        control: Control,
        seed: Option<u64>,
    ) -> Self {
        let warnings = Warnings::default();
        Self { console, easel, files, control, seed, is_seed_used: false, warnings }
    }

    /// Delivers the pictures that are due, and takes the warnings so far. A failure to deliver
    /// becomes the run's `result`, unless that is an error already.
    pub fn settle(&mut self, result: &mut Result<(), Halt>) -> Summary {
        let mut summary = self.easel.finish();
        if let Some(failure) = summary.failure.take()
            && !matches!(result, Err(Halt::Error(_)))
        {
            *result = Err(failure);
        }
        summary.warnings.drain(..).for_each(|warning| self.warnings.add(warning));
        Summary { warnings: std::mem::take(&mut self.warnings).into_vec(), ..summary }
    }

    pub fn seed_used(&self) -> Option<u64> {
        self.seed.filter(|_| self.is_seed_used)
    }
}

impl Host for World<'_> {
    fn draw(&mut self, command: Command, span: Span) -> Result<(), Stop> {
        self.easel.draw(command, span)
    }

    fn print(&mut self, text: &str) -> Result<(), Stop> {
        self.console.print(text, &self.control)
    }

    fn read_line(&mut self) -> Result<Option<String>, Stop> {
        self.console.read_line(&self.control)
    }

    fn load_image(&mut self, path: &str) -> Result<Arc<Image>, Stop> {
        // It may be a picture that the program has just output.
        self.easel.wait()?;
        let image = self.files.image(path, &self.control)?;
        self.control.check()?;
        Ok(Arc::new(image))
    }

    fn warn(&mut self, warning: Diagnostic) {
        self.warnings.add(warning);
    }

    fn seed(&mut self) -> u64 {
        self.is_seed_used = true;
        *self.seed.get_or_insert_with(fresh_seed)
    }
}

/// A seed that is short enough to type again.
pub(crate) fn fresh_seed() -> u64 {
    getrandom::u32().unwrap_or_else(|_| std::process::id()).into()
}

/// Warnings, without the repeats that a loop would make.
#[derive(Default)]
pub(super) struct Warnings(Vec<Diagnostic>);

impl Warnings {
    pub fn add(&mut self, warning: Diagnostic) {
        if self.0.len() < MOST_WARNINGS && !self.0.contains(&warning) {
            self.0.push(warning);
        }
    }

    pub fn into_vec(self) -> Vec<Diagnostic> {
        self.0
    }
}
