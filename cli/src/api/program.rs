//! A compiled program, and what comes of running it.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::{Arc, mpsc};
use std::thread;

use gfxc_driver::{
    Ending, Environment, LayerLengths, MemoryConsole, MemorySink, Outcome, Picture, PictureSink,
    RunError,
};
use gfxc_ir::failure::{Failure, describe};
use gfxc_ir::parameter::Parameter;
use gfxc_ir::runtime::{Control, Stop};

use super::source::Files;
use super::{Diagnostic, Error, RunOptions};
use crate::system::System;
use crate::system::watchdog::Watchdog;

/// A compiled program. Its clones share one copy of the code, so it can run any number of times,
/// from any number of threads.
#[derive(Clone)]
pub struct Program(Arc<Compiled>);

/// Runs a program, and gives its pictures to a sink.
type Run<'a> = dyn FnMut(&gfxc_driver::RunOptions, &mut dyn PictureSink) -> Outcome + 'a;

struct Compiled {
    program: gfxc_driver::Program,
    files: Files,
    warnings: Vec<Diagnostic>,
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
    /// The parameters that it declared, in order.
    pub parameters: Vec<Parameter>,
    /// Under [`RunOptions::plot`], how far the pen goes in each layer of each picture.
    pub plots: Vec<Vec<LayerLengths>>,
}

impl Program {
    pub(super) fn new(
        program: gfxc_driver::Program,
        files: Files,
        warnings: Vec<Diagnostic>,
    ) -> Self {
        Self(Arc::new(Compiled { program, files, warnings }))
    }

    /// The compiler's warnings.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }

    /// Runs the program on this thread. It writes no file and doesn't touch the terminal.
    /// To run it again, run a clone.
    pub fn run(self, options: &RunOptions) -> Output {
        let control = Control::new(options.max_memory);
        self.run_into(MemorySink::new(&control), options, control).unwrap_or_else(Output::failed)
    }

    /// Runs the program on another thread, and gives each picture to `take` on this one as soon
    /// as it is finished. [`Output::pictures`] stays empty. `take` ends the run with
    /// [`ControlFlow::Break`].
    pub fn stream(
        &self,
        options: &RunOptions,
        take: impl FnMut(Picture) -> ControlFlow<()>,
    ) -> Output {
        let control = Control::new(options.max_memory);
        // With no buffer, a program never gets far ahead of `take`.
        let (sender, pictures) = mpsc::sync_channel(0);
        let send = move |picture| sender.send(picture).map_err(|_| Stop::Cancelled);
        let sink = MemorySink::streaming(&control, send);
        let result = thread::scope(|scope| {
            let run = || self.run_into(sink, options, control.clone());
            let runner = thread::Builder::new().spawn_scoped(scope, run);
            let runner = runner.map_err(|error| {
                Failure::new(format!("can't start a thread: {}", describe(&error)))
            })?;
            if pictures.into_iter().try_for_each(take).is_break() {
                control.abort();
            }
            runner.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        });
        result.unwrap_or_else(Output::failed)
    }

    fn run_into(
        &self,
        mut sink: MemorySink,
        options: &RunOptions,
        control: Control,
    ) -> Result<Output, Failure> {
        let run_options = options.validated()?;
        let output = self.run_with(options, control, |run| run(run_options, &mut sink))?;
        Ok(Output { pictures: sink.take(), ..output })
    }

    /// Gives `start` a function that runs the program, with the input and the limits of `options`.
    pub(super) fn run_with(
        &self,
        options: &RunOptions,
        control: Control,
        start: impl FnOnce(&mut Run) -> Outcome,
    ) -> Result<Output, Failure> {
        let Compiled { program, files, .. } = &*self.0;
        let _watchdog = options.timeout.map(|t| Watchdog::time_out(t, &control)).transpose()?;
        let mut transcript = MemoryConsole::new(&options.input, &control);
        let outcome = files.with_resources(|resources| {
            start(&mut |options, sink| {
                let (console, output) = (&mut transcript, gfxc_driver::Output::Pictures(sink));
                let (platform, control) = (&System, control.clone());
                program.run(options, Environment { resources, console, output, platform, control })
            })
        });
        let mut output = Output {
            printed: transcript.printed,
            warnings: Diagnostic::all(outcome.warnings, program.sources()),
            seed: outcome.seed,
            parameters: outcome.parameters,
            plots: outcome.plots,
            ..Output::default()
        };
        match outcome.result {
            Ok(Ending::Finished | Ending::Cancelled) => {}
            Ok(Ending::Exited(code)) => output.exit_code = Some(code),
            Err(RunError { diagnostic: Some(error), .. }) => {
                let errors = Diagnostic::all(vec![*error], program.sources());
                output.error = Some(Error::in_program(errors));
            }
            Err(RunError { failure, .. }) => output.error = failure.map(|it| Error::other(*it)),
        }
        Ok(output)
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Program").field("warnings", &self.0.warnings).finish_non_exhaustive()
    }
}

impl Output {
    pub(super) fn failed(failure: Failure) -> Self {
        Self { error: Some(Error::other(failure)), ..Self::default() }
    }

    /// The output, unless the run ended with an error.
    ///
    /// # Errors
    /// [`Self::error`], if there is one.
    pub fn into_result(mut self) -> Result<Self, Error> {
        self.error.take().map_or(Ok(self), Err)
    }
}
