//! A compiled program, and what comes of running it.

use std::fmt;
use std::sync::Arc;

use gfxc_frontend::Executable;
use gfxc_ir::runtime::{Control, Halt};
use gfxc_ir::source::Sources;

use super::{Diagnostic, Error, RunOptions};
use crate::failure::Failure;
use crate::files::Files;
use crate::output::{Album, Formats, Picture};
use crate::run::{self, Painter, Transcript, Watchdog, World};

/// A program that is ready for one run. For another, compile its [`Source`](crate::Source) again.
pub struct Program {
    pub(super) executable: Executable,
    pub(super) files: Files,
    pub(super) sources: Arc<Sources>,
    pub(super) warnings: Vec<Diagnostic>,
}

/// All that a run gave. What was printed and output before an error is kept.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
#[must_use = "the run may have ended with an error"]
pub struct Output {
    /// The pictures, in the order in which they were finished.
    pub pictures: Vec<Picture>,
    /// What the program printed.
    pub printed: String,
    /// The warnings that arose while it ran.
    pub warnings: Vec<Diagnostic>,
    /// The error or the limit that ended it.
    pub error: Option<Error>,
    /// What it passed to g2D's `exit`, if it called that.
    pub exit_code: Option<i32>,
    /// The seed that repeats the run, if it drew a random number.
    pub seed: Option<u64>,
}

impl Program {
    /// The compiler's warnings.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Runs the program on this thread. It writes no file and doesn't touch the terminal.
    pub fn run(self, options: &RunOptions) -> Output {
        self.try_run(options).unwrap_or_else(|failure| Output {
            error: Some(Error::other(failure)),
            ..Output::default()
        })
    }

    fn try_run(self, options: &RunOptions) -> Result<Output, Failure> {
        let control = Control::new(options.max_memory);
        let _watchdog = options.timeout.map(|t| Watchdog::time_out(t, &control)).transpose()?;
        let mut console = Transcript::new(&options.input, &control);
        let formats = Formats::new(options.format, &self.executable.picture_names);
        let mut album = Album::new(formats, &control);
        let mut painter = Painter::new(options.settings()?, &mut album, control.clone());
        let world = World::new(&mut console, &mut painter, &self.files, control, options.seed);
        let mut outcome = run::run(self.executable, world, options.engine);
        outcome.drop_warnings_among(self.warnings.iter().map(|warning| &warning.inner));
        drop(painter);

        let mut output = Output {
            pictures: album.take(),
            printed: console.printed,
            warnings: Diagnostic::all(outcome.warnings, &self.sources),
            seed: outcome.seed,
            ..Output::default()
        };
        match outcome.execution.result {
            Ok(()) | Err(Halt::Cancelled) => {}
            Err(Halt::Exit(code)) => output.exit_code = Some(code),
            Err(Halt::Error(error)) => {
                output.error =
                    Some(Error::in_program(Diagnostic::all(vec![*error], &self.sources)));
            }
        }
        Ok(output)
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Program").field("warnings", &self.warnings).finish_non_exhaustive()
    }
}

impl Output {
    /// The output, unless the run ended with an error.
    ///
    /// # Errors
    /// [`Self::error`], if there is one.
    pub fn into_result(mut self) -> Result<Self, Error> {
        self.error.take().map_or(Ok(self), Err)
    }
}
