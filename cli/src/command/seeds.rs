//! One program, compiled once and run for each of several seeds.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, Mutex, Weak};

use gfxc_driver::report::ReportFormat;
use gfxc_driver::{Outcome, Output, PictureSink, Program, RunError, RunOptions, Sheet};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::failure::Failure;
use gfxc_ir::runtime::Control;
use gfxc_ir::work::lock;
use gfxc_preview::PreviewState;

use super::batch::Batch;
use super::console::JobConsole;
use super::interrupt;
use super::job::Job;
use super::limits::Limits;
use super::run::RunCommand;
use super::status::{self, ExitStatus, SUCCESS};
use super::summary::report_files;
use crate::input::Input;
use crate::output::{FileSink, OutputClaims};
use crate::system::System;

const MOST_FAILURES_LISTED: usize = 20;

/// What other threads can see of the runs, and do to them.
#[derive(Default)]
pub(super) struct SeedProgress {
    done: AtomicUsize,
    is_aborted: AtomicBool,
    running: Mutex<Vec<Weak<Control>>>,
}

impl SeedProgress {
    /// How many runs have ended.
    pub fn done(&self) -> usize {
        self.done.load(SeqCst)
    }

    /// Drops the runs that are under way, and those still to come.
    pub fn abort(&self) {
        self.is_aborted.store(true, SeqCst);
        lock(&self.running).iter().filter_map(Weak::upgrade).for_each(|run| run.abort());
    }

    /// Lets Ctrl-C and [`Self::abort`] stop a run, for as long as the result is kept.
    fn register(&self, control: &Control) -> Arc<Control> {
        let run = interrupt::cancel_on_interrupt(control);
        let mut running = lock(&self.running);
        running.retain(|run| run.strong_count() > 0);
        running.push(Arc::downgrade(&run));
        if self.is_aborted.load(SeqCst) {
            control.abort();
        }
        run
    }

    fn is_cut_short(&self) -> bool {
        self.is_aborted.load(SeqCst) || interrupt::is_interrupted()
    }
}

/// What the runs of one program share.
pub(super) struct SeedRuns<'a> {
    command: &'a RunCommand<'a>,
    /// Those of every run, but for the seed.
    options: &'a RunOptions,
    input: &'a Input,
    job: &'a Job<'a>,
    program: &'a Program,
    claims: &'a OutputClaims,
    progress: &'a SeedProgress,
    /// The errors and warnings that the program has given, once for each place.
    diagnostics: Mutex<Vec<Diagnostic>>,
    /// The error that was reported last, its seed, and the exit status that it calls for.
    last_error: Mutex<Option<(RunError, u64, ExitStatus)>>,
    /// The page that shows the runs' parameters.
    page: Option<&'a PreviewState>,
}

impl<'a> SeedRuns<'a> {
    pub fn new(
        command: &'a RunCommand<'a>,
        input: &'a Input,
        job: &'a Job<'a>,
        program: &'a Program,
        claims: &'a OutputClaims,
        progress: &'a SeedProgress,
    ) -> Self {
        let (options, diagnostics) = (&command.options, job.diagnostics().to_vec().into());
        let (last_error, page) = Default::default();
        Self {
            command,
            options,
            input,
            job,
            program,
            claims,
            progress,
            diagnostics,
            last_error,
            page,
        }
    }

    /// Under `watch`, where the page chooses the options.
    pub fn for_page(self, page: &'a PreviewState, options: &'a RunOptions) -> Self {
        Self { page: Some(page), options, ..self }
    }

    /// The errors and warnings that the job didn't have already.
    pub fn new_diagnostics(&self) -> Vec<Diagnostic> {
        lock(&self.diagnostics)[self.job.diagnostics().len()..].into()
    }

    /// Writes each seed's pictures.
    pub fn write_files(&self, seeds: &[u64], console: &mut JobConsole) -> ExitStatus {
        self.for_each(seeds, console, |place, control, console| {
            let seed = seeds[place];
            let naming = self.command.naming(self.input, self.program, seed)?;
            let mut sink = FileSink::new(naming, self.job.resources, self.claims.clone());
            let options = RunOptions { seed: Some(seed), ..self.options.clone() };
            let outcome = self.run(&options, &mut sink, control, console);
            let status = self.report(outcome, seed, console);
            if !console.is_closed() {
                report_files(sink.take_written(), console);
            }
            status
        })
    }

    /// The sink for [`Self::write_sheet`].
    pub fn sheet_sink(&self) -> Result<FileSink<'_>, Failure> {
        let naming = self.command.naming(self.input, self.program, 0)?;
        Ok(FileSink::new(naming, self.job.resources, self.claims.clone()))
    }

    /// Gives `sink` one picture of them all. After Ctrl-C it holds the runs that had a picture.
    pub fn write_sheet(
        &self,
        seeds: &[u64],
        sink: &mut dyn PictureSink,
        console: &mut JobConsole,
    ) -> Result<ExitStatus, Failure> {
        let sheet = Sheet::new(seeds, self.options)?;
        let status = self.for_each(seeds, console, |place, control, console| {
            let outcome = sheet.fill(place, |options, to| self.run(options, to, control, console));
            self.report(outcome, seeds[place], console)
        });
        if !self.progress.is_aborted.load(SeqCst) {
            sheet.write(sink, &System, Control::new(self.command.args.execution.max_memory))?;
        }
        Ok(status)
    }

    /// Does `work` for each place in `seeds`, in parallel and each with limits of its own.
    fn for_each(
        &self,
        seeds: &[u64],
        console: &mut JobConsole,
        work: impl Fn(usize, &Control, &mut JobConsole) -> Result<ExitStatus, Failure> + Sync,
    ) -> ExitStatus {
        let Self { command, input, progress, .. } = *self;
        let one = |&place: &usize, console: &mut JobConsole| {
            if progress.is_cut_short() {
                return Ok(SUCCESS);
            }
            let sandbox = command.args.input.is_sandboxed(input);
            let limits = Limits::start(&command.args.execution, sandbox)?;
            let _running = progress.register(&limits.control);
            command.direct_printing(input, console);
            console.head_printing(&format!("{}, seed {}", input.name, seeds[place]));
            let status = work(place, &limits.control, console);
            progress.done.fetch_add(1, SeqCst);
            status
        };
        console.flush();
        let (batch, places) = (Batch::default(), Vec::from_iter((0..seeds.len()).map(Ok)));
        let status = batch.run(&places, command.args.input.threads(), console.messages, one);
        let failed = batch.failed();
        if !failed.is_empty() && console.messages.diagnostic_format == ReportFormat::Human {
            let listed = failed.iter().take(MOST_FAILURES_LISTED).map(|&it| seeds[it].to_string());
            let more = (failed.len() > MOST_FAILURES_LISTED).then(|| "...".into());
            let list = listed.chain(more).collect::<Vec<_>>().join(", ");
            console.note(&format!("{} of {} seeds failed: {list}", failed.len(), seeds.len()));
        }
        status
    }

    fn run(
        &self,
        options: &RunOptions,
        sink: &mut dyn PictureSink,
        control: &Control,
        console: &mut JobConsole,
    ) -> Outcome {
        self.program.run(options, self.job.environment(console, Output::Pictures(sink), control))
    }

    /// Reports a run. A warning comes only with the first seed that has it, and a person is
    /// shown an error only once in a row.
    fn report(
        &self,
        mut outcome: Outcome,
        seed: u64,
        console: &mut JobConsole,
    ) -> Result<ExitStatus, Failure> {
        if let Some(page) = self.page {
            outcome.parameters.iter().for_each(|parameter| page.add_parameter(parameter));
        }
        let is_known = |known: &[Diagnostic], new: &Diagnostic| {
            known.iter().any(|old| (old.code, old.span) == (new.code, new.span))
        };
        outcome.warnings.retain(|new| !is_known(&lock(&self.diagnostics), new));
        let error = outcome.result.clone().err();
        if error.is_some() || !outcome.warnings.is_empty() {
            console.wait_for_turn();
            outcome.warnings.retain(|new| !is_known(&lock(&self.diagnostics), new));
        }
        if let Some((last, first_seed, status)) = &*lock(&self.last_error)
            && error.as_ref() == Some(last)
            && outcome.warnings.is_empty()
            && console.messages.diagnostic_format == ReportFormat::Human
        {
            console.note(&format!("seed {seed}: the same error as for seed {first_seed}"));
            return Ok(*status);
        }
        // After a warning or an error, the report says which seed repeats it.
        let is_clean = outcome.result.is_ok() && outcome.warnings.is_empty();
        let mut job = self.job.for_another_run();
        job.report_run(outcome, is_clean.then_some(seed), console);
        for diagnostic in job.diagnostics() {
            let mut known = lock(&self.diagnostics);
            if !is_known(&known, diagnostic) {
                known.push(diagnostic.clone());
            }
        }
        let result = job.finish(console);
        if let Some(error) = error {
            let status = result.as_ref().map_or_else(status::of, |&status| status);
            *lock(&self.last_error) = Some((error, seed, status));
        }
        result
    }
}
