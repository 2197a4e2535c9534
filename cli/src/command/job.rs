//! The steps that the commands take with one program: read, compile, run, and tell how it went.

use std::time::Duration;

use gfxc_frontend::{Executable, Options};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::runtime::{Control, Halt};
use gfxc_ir::source::Sources;

use super::args::{ExecutionArgs, InputArgs};
use super::interrupt;
use super::screen::Stream;
use super::terminal::Terminal;
use super::timings::Timings;
use crate::compile::{Compiled, Unit};
use crate::failure::{ENVIRONMENT_ERROR, Failure, PROGRAM_ERROR, SUCCESS, Status};
use crate::files::Files;
use crate::input::{Input, Origin};
use crate::pipeline;
use crate::report::{ReportFormat, Reporter};
use crate::run::{self, Easel, SANDBOX_TIMEOUT, Watchdog, World};

/// How long past its time limit a run may be stuck, say on a full pipe, before the process ends.
const GRACE: Duration = Duration::from_secs(2);

/// One program, read and ready to compile.
pub(super) struct Job<'a> {
    input: &'a Input,
    text: String,
    pub files: &'a Files,
    pub timings: Timings,
    sources: Sources,
    /// What the compiler said.
    diagnostics: Vec<Diagnostic>,
}

/// The limits of one program. The clock runs while this is kept.
pub(super) struct Limits {
    pub control: Control,
    pub timeout: Option<Duration>,
    _watchdogs: Vec<Watchdog>,
}

impl InputArgs {
    pub fn is_sandboxed(&self, input: &Input) -> bool {
        self.sandbox || input.origin == Origin::Url
    }

    pub fn files(&self, input: &Input) -> Files {
        Files::new(&input.name, input.path(), self.is_sandboxed(input))
    }
}

impl Limits {
    /// Only a program that `is_alone` may end the whole process when it is stuck.
    pub fn start(args: &ExecutionArgs, sandbox: bool, is_alone: bool) -> Result<Self, Failure> {
        let control = Control::new(args.max_memory);
        let timeout = args.timeout.or(sandbox.then_some(SANDBOX_TIMEOUT));
        let mut watchdogs = Vec::new();
        if let Some(timeout) = timeout {
            watchdogs.push(Watchdog::time_out(timeout, &control)?);
            if is_alone {
                watchdogs.push(Watchdog::start(timeout.saturating_add(GRACE), give_up)?);
            }
        }
        Ok(Self { control, timeout, _watchdogs: watchdogs })
    }
}

fn give_up() {
    let failure = Failure::new("the time limit was reached").with_help("`--timeout` raises it");
    interrupt::abandon(Reporter::default().failure(&failure), PROGRAM_ERROR);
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
        Ok(Self { input, text, files, timings, sources, diagnostics })
    }

    pub fn unit(&self) -> Unit<'_> {
        let Input { name, language, .. } = self.input;
        Unit { name, text: &self.text, language: *language, files: self.files }
    }

    /// Compiles and reports. Where there is nothing to run, the inner error is the exit status.
    pub fn compile(
        &mut self,
        options: &Options,
        terminal: &mut Terminal,
    ) -> Result<Result<Executable, Status>, Failure> {
        let Compiled { sources, diagnostics, executable, time } = self.unit().compile(options)?;
        if executable.is_none() && self.is_mere_module() {
            return Ok(Err(SUCCESS));
        }
        self.timings.add("compile", time);
        self.sources = sources;
        let status = self.report(diagnostics.clone(), terminal);
        self.diagnostics = diagnostics;
        Ok(executable.filter(|_| status == SUCCESS).ok_or(PROGRAM_ERROR))
    }

    /// A file that is sound but can't run, and that the user didn't ask for by name.
    fn is_mere_module(&self) -> bool {
        matches!(self.input.origin, Origin::InFolder(_))
            && !self.unit().check().diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Runs the program, and reports its warnings, its error and a seed that the user didn't give.
    pub fn run(
        &mut self,
        executable: Executable,
        easel: &mut dyn Easel,
        (args, seed): (&ExecutionArgs, Option<u64>),
        control: &Control,
        terminal: &mut Terminal,
    ) -> Status {
        let _running = interrupt::cancel_on_interrupt(control);
        let world = World::new(terminal, easel, self.files, control.clone(), seed);
        let outcome = run::run(executable, world, args.engine);
        self.timings.add_run(&outcome);

        let is_known = |warning: &Diagnostic| {
            self.diagnostics.iter().any(|old| (old.code, old.span) == (warning.code, warning.span))
        };
        let mut diagnostics = outcome.warnings;
        diagnostics.retain(|warning| !is_known(warning));
        let status = match outcome.execution.result {
            Ok(()) | Err(Halt::Cancelled) => SUCCESS,
            // Systems keep only the lowest byte, and 256 must not pass for success.
            Err(Halt::Exit(status)) => (status as Status).max((status != 0).into()),
            Err(Halt::Error(error)) => {
                let is_ours = error.code == pipeline::codes::ENCODING;
                diagnostics.push(*error);
                if is_ours { ENVIRONMENT_ERROR } else { PROGRAM_ERROR }
            }
        };
        let status = status.max(self.report(diagnostics, terminal));
        if let (None, Some(seed)) = (args.seed, outcome.seed)
            && !terminal.is_closed()
        {
            let name = &self.input.name;
            terminal.note(&format!("seed {seed}: `--seed {seed}` repeats this run of {name}"));
        }
        status
    }

    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    pub fn report_timings(&self, terminal: &mut Terminal) {
        if terminal.messages.timings {
            terminal.write(Stream::Error, self.timings.table(&self.input.name).as_bytes());
        }
    }

    fn report(&self, mut diagnostics: Vec<Diagnostic>, terminal: &mut Terminal) -> Status {
        if terminal.messages.quiet && !terminal.messages.deny_warnings {
            diagnostics.retain(Diagnostic::is_error);
        }
        terminal.report(Stream::Error, &diagnostics, &self.sources);
        verdict(&diagnostics, terminal)
    }
}

/// The exit status that a program's diagnostics call for.
pub(super) fn verdict(diagnostics: &[Diagnostic], terminal: &mut Terminal) -> Status {
    if diagnostics.iter().any(Diagnostic::is_error) {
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
