//! The steps that the commands take with one program: read, compile, run, and tell how it went.

use std::time::Duration;

use gfxc_frontend::report::has_errors;
use gfxc_frontend::{Executable, Options};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::runtime::Halt;
use gfxc_ir::source::Sources;

use super::conditions::Conditions;
use super::interrupt;
use super::screen::Stream;
use super::terminal::Terminal;
use super::timings::Timings;
use crate::compile::{Compiled, Unit};
use crate::failure::{ENVIRONMENT_ERROR, Failure, PROGRAM_ERROR, SUCCESS, Status};
use crate::files::Files;
use crate::input::{Input, Origin};
use crate::pipeline;
use crate::report::ReportFormat;
use crate::run::{self, Easel, Outcome, World};

/// One program, read and ready to compile.
pub(super) struct Job<'a> {
    input: &'a Input,
    text: String,
    files: &'a Files,
    timings: Timings,
    sources: Sources,
    /// What the compiler and the run have said.
    diagnostics: Vec<Diagnostic>,
    status: Status,
}

impl<'a> Job<'a> {
    pub fn read(
        input: &'a Input,
        files: &'a Files,
        timeout: Option<Duration>,
    ) -> Result<Self, Failure> {
        let mut timings = Timings::start();
        let text = input.read(timeout)?;
        timings.add("read", timings.elapsed());
        let (sources, diagnostics) = Default::default();
        Ok(Self { input, text, files, timings, sources, diagnostics, status: SUCCESS })
    }

    fn unit(&self) -> Unit<'_> {
        let Input { name, language, .. } = self.input;
        Unit { name, text: &self.text, language: *language, files: self.files }
    }

    /// Finds the [`Self::diagnostics`], and leaves it to the caller to report them.
    pub fn check(&mut self) {
        let Compiled { sources, diagnostics, time, .. } = self.unit().check();
        self.timings.add("check", time);
        (self.sources, self.diagnostics) = (sources, diagnostics);
    }

    /// Compiles and reports. There is nothing to run after an error, or in a module.
    pub fn compile(
        &mut self,
        options: &Options,
        terminal: &mut Terminal,
    ) -> Result<Option<Executable>, Failure> {
        let mut compiled = self.unit().compile(options)?;
        // A file that the user didn't name may be a module, which needn't be able to run.
        if compiled.executable.is_none() && matches!(self.input.origin, Origin::InFolder(_)) {
            compiled = self.unit().check();
            if !has_errors(&compiled.diagnostics) {
                return Ok(None);
            }
        }
        let Compiled { sources, diagnostics, executable, time } = compiled;
        self.timings.add("compile", time);
        self.sources = sources;
        self.report(diagnostics, terminal);
        Ok(executable.filter(|_| self.status == SUCCESS))
    }

    /// Runs the program, and reports how that went.
    pub fn run(
        &mut self,
        executable: Executable,
        easel: &mut dyn Easel,
        conditions: &Conditions,
        terminal: &mut Terminal,
    ) {
        let Conditions { control, seed, engine, .. } = conditions;
        let _running = interrupt::cancel_on_interrupt(control);
        let world = World::new(terminal, easel, self.files, control.clone(), *seed);
        self.report_run(run::run(executable, world, *engine), conditions, terminal);
    }

    /// Reports a run's warnings, its error and a seed that the user didn't give.
    pub fn report_run(
        &mut self,
        mut outcome: Outcome,
        conditions: &Conditions,
        terminal: &mut Terminal,
    ) {
        outcome.drop_warnings_among(&self.diagnostics);
        self.timings.add_run(&outcome);

        let mut diagnostics = outcome.warnings;
        self.status = match outcome.execution.result {
            Ok(()) | Err(Halt::Cancelled) => SUCCESS,
            Err(Halt::Exit(status)) => exit_status(status),
            Err(Halt::Error(error)) => {
                let is_ours = error.code == pipeline::codes::ENCODING;
                diagnostics.push(*error);
                if is_ours { ENVIRONMENT_ERROR } else { PROGRAM_ERROR }
            }
        };
        self.report(diagnostics, terminal);
        if let Some(seed) = outcome.seed
            && !conditions.is_seed_given
            && !terminal.is_closed()
        {
            let name = &self.input.name;
            terminal.note(&format!("seed {seed}: `--seed {seed}` repeats this run of {name}"));
        }
    }

    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// Shows the timings if they are wanted, and gives the exit status.
    pub fn finish(self, terminal: &mut Terminal) -> Status {
        if terminal.messages.timings {
            terminal.write(Stream::Error, self.timings.table(&self.input.name).as_bytes());
        }
        self.status
    }

    fn report(&mut self, mut diagnostics: Vec<Diagnostic>, terminal: &mut Terminal) {
        self.diagnostics.extend_from_slice(&diagnostics);
        if terminal.messages.quiet && !terminal.messages.deny_warnings {
            diagnostics.retain(Diagnostic::is_error);
        }
        terminal.report(Stream::Error, &diagnostics, &self.sources);
        self.status = self.status.max(verdict(&diagnostics, terminal));
    }
}

/// Systems keep only the lowest byte of what a program asks for, and 256 must not pass for success.
pub(super) fn exit_status(asked: i32) -> Status {
    (asked as Status).max((asked != 0).into())
}

/// The exit status that a program's diagnostics call for.
pub(super) fn verdict(diagnostics: &[Diagnostic], terminal: &mut Terminal) -> Status {
    if has_errors(diagnostics) {
        PROGRAM_ERROR
    } else if terminal.messages.deny_warnings && !diagnostics.is_empty() {
        if terminal.messages.diagnostic_format == ReportFormat::Human {
            terminal.note("`--deny-warnings` makes this a failure");
        }
        PROGRAM_ERROR
    } else {
        SUCCESS
    }
}
