//! Source text to diagnostics and a verified program.

use std::time::{Duration, Instant};

use gfxc_frontend::{Executable, Frontend, Options};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Sources;

use crate::failure::Failure;
use crate::files::Files;
use crate::stack::with_large_stack;

/// A program's text, and what it takes to compile it.
#[derive(Clone, Copy)]
pub(crate) struct Unit<'a> {
    pub name: &'a str,
    pub text: &'a str,
    pub language: &'static dyn Frontend,
    pub files: &'a Files,
}

/// What a frontend made of a [`Unit`].
pub(crate) struct Compiled {
    pub sources: Sources,
    pub diagnostics: Vec<Diagnostic>,
    pub executable: Option<Executable>,
    pub time: Duration,
}

impl Unit<'_> {
    /// Finds the errors and warnings, and makes no program.
    pub fn check(self) -> Compiled {
        let start = Instant::now();
        let mut sources = Sources::default();
        let file = sources.add(self.name, self.text);
        let diagnostics = with_large_stack(|| self.language.check(file, &mut sources, self.files));
        Compiled { sources, diagnostics, executable: None, time: start.elapsed() }
    }

    /// Makes a program unless there is an error. Fails only if the frontend made a bad one.
    pub fn compile(self, options: &Options) -> Result<Compiled, Failure> {
        let start = Instant::now();
        let mut sources = Sources::default();
        let file = sources.add(self.name, self.text);
        let compilation =
            with_large_stack(|| self.language.compile(file, &mut sources, self.files, options));
        let (diagnostics, executable) = (compilation.diagnostics, compilation.executable);
        if let Some(executable) = &executable {
            gfxc_ir::program::verify(&executable.program).map_err(|error| {
                Failure::internal(format!("{} was compiled to invalid IR: {error}", self.name))
            })?;
        }
        Ok(Compiled { sources, diagnostics, executable, time: start.elapsed() })
    }
}
