//! One program in a command: reads it, passes it to the driver, and reports how that went.

use std::sync::Arc;
use std::time::{Duration, Instant};

use gfxc_driver::codes::ENCODING;
use gfxc_driver::report::ReportFormat;
use gfxc_driver::{
    Checked, Compilation, Console, Ending, Environment, Outcome, Output, Predictions, Program,
    RunError, Source, Timings,
};
use gfxc_frontend::codes::BAD_SETTING;
use gfxc_frontend::report::has_errors;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::failure::Failure;
use gfxc_ir::runtime::Control;
use gfxc_ir::source::Sources;

use super::console::JobConsole;
use super::status::{self, ENVIRONMENT_ERROR, ExitStatus, PROGRAM_ERROR, SUCCESS};
use super::stdio::Stream;
use super::summary::report_plots;
use super::timings;
use crate::input::{Input, Origin};
use crate::resources::FileResources;
use crate::system::System;

/// One program, read and ready to compile.
pub(super) struct Job<'a> {
    pub source: Source,
    /// Whether the user didn't name it, so that it may be a module, which needn't be able to run.
    may_be_module: bool,
    pub resources: &'a FileResources,
    start: Instant,
    timings: Timings,
    sources: Arc<Sources>,
    /// What the compiler and the run have said.
    diagnostics: Vec<Diagnostic>,
    predictions: Predictions,
    result: Result<ExitStatus, Failure>,
}

impl<'a> Job<'a> {
    pub fn read(
        input: &Input,
        resources: &'a FileResources,
        timeout: Option<Duration>,
    ) -> Result<Self, Failure> {
        let (start, mut timings) = (Instant::now(), Timings::default());
        let text = timings.measure("read", &System, || input.read(timeout))?;
        Ok(Self {
            source: Source::in_language(input.language, &input.name, &text),
            may_be_module: matches!(input.origin, Origin::InFolder(_)),
            resources,
            start,
            timings,
            sources: Arc::default(),
            diagnostics: Vec::new(),
            predictions: Predictions::default(),
            result: Ok(SUCCESS),
        })
    }

    /// Finds the [`Self::diagnostics`], and leaves it to the caller to report them.
    pub fn check(&mut self, control: &Control) {
        let checked = gfxc_driver::check(&self.source, self.resources, &System, control);
        self.diagnostics = self.keep(checked);
    }

    /// Compiles and reports. There is nothing to run after an error or a cancellation, or in a module.
    pub fn compile(
        &mut self,
        control: &Control,
        console: &mut JobConsole,
    ) -> Result<Option<Program>, Failure> {
        let Compilation { mut checked, program } =
            gfxc_driver::compile(&self.source, self.resources, &System, control)?;
        if self.may_be_module && !checked.diagnostics.is_empty() {
            checked = gfxc_driver::check(&self.source, self.resources, &System, control);
            if program.is_none() && !has_errors(&checked.diagnostics) {
                return Ok(None);
            }
        }
        let mut diagnostics = self.keep(checked);
        if program.is_some() && !console.messages.deny_warnings {
            self.predictions = Predictions::take_from(&mut diagnostics, self.source.language);
        }
        let status = self.report(diagnostics, console);
        self.result = Ok(status);
        Ok(program.filter(|_| status == SUCCESS))
    }

    /// The same compiled program, with nothing reported or timed yet.
    pub fn for_another_run(&self) -> Self {
        Self {
            source: self.source.clone(),
            sources: self.sources.clone(),
            start: Instant::now(),
            timings: Timings::default(),
            diagnostics: Vec::new(),
            predictions: Predictions::default(),
            result: Ok(SUCCESS),
            ..*self
        }
    }

    /// What a run of the program can reach.
    pub fn environment<'b>(
        &'b self,
        console: &'b mut dyn Console,
        output: Output<'b>,
        control: &Control,
    ) -> Environment<'b> {
        let (resources, control) = (self.resources, control.clone());
        Environment { resources, console, output, platform: &System, control }
    }

    /// Reports a run's warnings, its error, and its seed unless that is the one `given`.
    pub fn report_run(
        &mut self,
        mut outcome: Outcome,
        given: Option<u64>,
        console: &mut JobConsole,
    ) {
        std::mem::take(&mut self.predictions).add_to(&mut outcome);
        let Outcome { result, warnings: mut diagnostics, seed, plots, timings, .. } = outcome;
        self.timings.extend(timings);
        let result = match result {
            Ok(Ending::Finished | Ending::Cancelled) => Ok(SUCCESS),
            Ok(Ending::Exited(status)) => Ok(status::requested(status)),
            Err(RunError { diagnostic, failure }) => {
                let is_environment = diagnostic
                    .as_ref()
                    .is_some_and(|error| [ENCODING, BAD_SETTING].contains(&error.code));
                diagnostics.extend(diagnostic.map(|error| *error));
                let status = if is_environment { ENVIRONMENT_ERROR } else { PROGRAM_ERROR };
                failure.map_or(Ok(status), |failure| Err(*failure))
            }
        };
        let reported = self.report(diagnostics, console);
        self.result = result.map(|status| status.max(reported));
        report_plots(&plots, console);
        if let Some(seed) = seed.filter(|&seed| Some(seed) != given && !console.is_closed()) {
            let name = &self.source.name;
            console.note(&format!("seed {seed}: `--seed {seed}` repeats this run of {name}"));
        }
    }

    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// Shows the timings if they are wanted, and gives the exit status.
    pub fn finish(mut self, console: &mut JobConsole) -> Result<ExitStatus, Failure> {
        let unreported = std::mem::take(&mut self.predictions).into_warnings();
        self.report(unreported, console);
        if console.messages.timings {
            let table = timings::table(&self.source.name, &self.timings, self.start.elapsed());
            let table = table + &timings::pixel_loops(&self.timings.loops, &self.sources);
            console.write(Stream::Error, table.as_bytes());
        }
        self.result
    }

    fn keep(&mut self, checked: Checked) -> Vec<Diagnostic> {
        self.timings.extend(checked.timings);
        self.sources = checked.sources;
        checked.diagnostics
    }

    fn report(&mut self, mut diagnostics: Vec<Diagnostic>, console: &mut JobConsole) -> ExitStatus {
        self.diagnostics.extend_from_slice(&diagnostics);
        if console.messages.quiet && !console.messages.deny_warnings {
            diagnostics.retain(Diagnostic::is_error);
        }
        console.report(Stream::Error, &diagnostics, &self.sources);
        status_of(&diagnostics, console)
    }
}

/// The exit status that a program's diagnostics call for.
pub(super) fn status_of(diagnostics: &[Diagnostic], console: &mut JobConsole) -> ExitStatus {
    if has_errors(diagnostics) {
        PROGRAM_ERROR
    } else if console.messages.deny_warnings && !diagnostics.is_empty() {
        if console.messages.diagnostic_format == ReportFormat::Human {
            console.note("`--deny-warnings` makes this a failure");
        }
        PROGRAM_ERROR
    } else {
        SUCCESS
    }
}
