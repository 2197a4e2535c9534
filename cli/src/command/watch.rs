//! `gfxc watch`: what `gfxc run` does, on every save.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use gfxc_driver::{Output, PictureSink, Platform, Program, RunOptions};
use gfxc_frontend::Options;
use gfxc_ir::failure::{Failure, describe};
use gfxc_preview::{
    FileWatcher, InputLog, PreviewState, RecordedRun, Routes, RunReport, Server, TeeConsole,
    TeeSink,
};

use super::args::WatchArgs;
use super::console::JobConsole;
use super::interrupt;
use super::job::Job;
use super::limits::Limits;
use super::run::RunCommand;
use super::seeds::{SeedProgress, SeedRuns};
use super::status::{ExitStatus, INTERRUPTED, SUCCESS};
use super::stdio::Stream;
use super::summary::report_files;
use crate::input::{Input, Origin, unreadable};
use crate::output::{FileSink, OutputClaims};
use crate::resources::FileResources;
use crate::system::System;
use crate::system::paths::link_chain;

/// How often the wait for a save looks out for Ctrl-C.
const POLL_INTERVAL: Duration = Duration::from_millis(100);

/// What lasts from one run to the next.
struct Watch<'a> {
    args: &'a WatchArgs,
    input: Input,
    path: PathBuf,
    run: RunCommand<'a>,
    options: Options,
    input_log: InputLog,
    state: Arc<PreviewState>,
    watcher: Arc<FileWatcher>,
}

/// What belongs to one run.
struct Attempt {
    limits: Limits,
    options: RunOptions,
    resources: FileResources,
    claims: OutputClaims,
    /// The runs for the seeds after the first, or for those of a sheet.
    others: Arc<SeedProgress>,
}

pub(super) fn watch(args: &WatchArgs, console: &mut JobConsole) -> Result<ExitStatus, Failure> {
    interrupt::survive_file_size_limit();
    let watch = Watch::new(args)?;
    if !args.no_serve {
        watch.serve(console)?;
    }
    console.note(&format!("watching {}; Ctrl-C ends it", watch.input.name));
    loop {
        watch.attempt(console)?;
        loop {
            if interrupt::is_interrupted() {
                return Ok(INTERRUPTED);
            } else if console.is_closed() {
                return Ok(SUCCESS);
            } else if watch.watcher.wait(POLL_INTERVAL) {
                break;
            }
        }
    }
}

impl<'a> Watch<'a> {
    fn new(args: &'a WatchArgs) -> Result<Self, Failure> {
        let (programs, arguments) = args.run.words.split();
        let refusal = || Failure::new("`watch` takes one program, and it must be a file");
        let [program] = &programs[..] else { return Err(refusal()) };
        if program == "-" || Path::new(program).is_dir() {
            return Err(refusal());
        }
        let input = args.run.input.selection().input(program)?;
        let Origin::File(path) = input.origin.clone() else { return Err(refusal()) };
        let found =
            path.metadata().map_err(|error| unreadable(&input.name, Some(&path), &error))?;
        if !found.is_file() {
            return Err(refusal());
        }
        let run = RunCommand::new(&args.run, None, arguments, 1)?;
        let options = run.program_options(&input)?;
        let seed = args.run.execution.first_seed().unwrap_or_else(|| System.fresh_seed());
        let state = Arc::new(PreviewState::new(run.run_options(seed), &System));
        let (input_log, watcher) = (InputLog::default(), Arc::new(FileWatcher::start()?));
        Ok(Self { args, input, path, run, options, input_log, state, watcher })
    }

    fn serve(&self, console: &mut JobConsole) -> Result<(), Failure> {
        let routes = Routes {
            name: self.input.name.clone(),
            stem: self.input.stem().to_string_lossy().into_owned(),
            state: self.state.clone(),
            watcher: self.watcher.clone(),
        };
        let server = Server::bind(self.args.port)?;
        let url = server.url();
        server.serve(move |method, url| routes.answer(method, url))?;
        console.write(Stream::Error, format!("the page is at {url}\n").as_bytes());
        if self.args.open
            && let Err(error) = open::that_detached(&url)
        {
            console.note(&format!("can't open a browser: {}", describe(&error)));
        }
        Ok(())
    }

    /// Runs the program and tells how it went. Fails only if watching can't go on.
    fn attempt(&self, console: &mut JobConsole) -> Result<(), Failure> {
        let start = Instant::now();
        let attempt = self.begin()?;
        let _running = interrupt::cancel_on_interrupt(&attempt.limits.control);
        let mut report = RunReport::default();
        let result = self.compile_and_run(&attempt, &mut report, console);
        for failure in [result, self.watcher.end_run()].into_iter().filter_map(Result::err) {
            console.report_failure(&failure);
            report.add_failure(&failure);
        }
        if !interrupt::is_interrupted() && !console.is_closed() {
            let (name, time) = (&self.input.name, start.elapsed().as_millis());
            let is_outdated = self.watcher.is_outdated();
            let end = match report.is_good {
                _ if is_outdated => "was stopped after",
                true => "ran in",
                false => "failed after",
            };
            if !is_outdated {
                self.state.end_run(report);
            }
            console.flush();
            console.note(&format!("{name} {end} {time} ms"));
        }
        Ok(())
    }

    fn begin(&self) -> Result<Attempt, Failure> {
        let Self { args: WatchArgs { run: args, .. }, input, path, .. } = self;
        let limits = Limits::start(&args.execution, args.input.sandbox)?;
        let claims = OutputClaims::default();
        let written = claims.clone();
        self.watcher.begin_run(move |file| written.has(file));
        let control = limits.control.clone();
        self.watcher.on_save(move || control.abort());
        let others = Arc::new(SeedProgress::default());
        let outdated = others.clone();
        self.watcher.on_save(move || outdated.abort());
        let options = self.state.begin_run();

        let watcher = self.watcher.clone();
        let follow = move |file: &Path| link_chain(file).iter().for_each(|it| watcher.follow(it));
        follow(path);
        let resources = args.input.resources(input).with_observer(follow);
        Ok(Attempt { limits, options, resources, claims, others })
    }

    fn compile_and_run(
        &self,
        attempt: &Attempt,
        report: &mut RunReport,
        console: &mut JobConsole,
    ) -> Result<(), Failure> {
        let mut job = Job::read(&self.input, &attempt.resources, None)?;
        job.source.options = self.options.clone();
        let program = job.compile(&attempt.limits.control, console)?;
        self.state.add_warnings(job.diagnostics(), job.sources());
        let result = match program {
            Some(program) if self.args.run.output.print.sheet => {
                self.execute_seeds(&program, &job, attempt, report, console)
            }
            Some(program) => self
                .execute(&program, &mut job, attempt, report, console)
                .and_then(|()| self.execute_seeds(&program, &job, attempt, report, console)),
            None => Ok(()),
        };
        report.add_diagnostics(job.diagnostics(), job.sources());
        job.finish(console).and(result)
    }

    fn execute(
        &self,
        program: &Program,
        job: &mut Job,
        Attempt { limits, options, resources, claims, .. }: &Attempt,
        report: &mut RunReport,
        console: &mut JobConsole,
    ) -> Result<(), Failure> {
        let args = &self.args.run;
        let naming = self.run.naming(&self.input, program, options.seed.unwrap_or_default())?;
        let mut files = FileSink::new(naming, resources, claims.clone());
        self.run.direct_printing(&self.input, console);
        let tee = &mut TeeConsole::new(console, &self.state, &self.input_log);
        let outcome = self.with_page(&mut files, program, job, options, |sink| {
            program.run(options, job.environment(tee, Output::Pictures(sink), &limits.control))
        });
        (report.is_good, report.is_seed_used) = (true, outcome.seed.is_some());
        job.report_run(outcome, args.execution.first_seed(), console);
        report_files(files.take_written(), console);
        Ok(())
    }

    /// Makes the sheet, which the page shows; or else runs any seeds after the one that it shows.
    fn execute_seeds(
        &self,
        program: &Program,
        job: &Job,
        Attempt { options, claims, others, .. }: &Attempt,
        report: &mut RunReport,
        console: &mut JobConsole,
    ) -> Result<(), Failure> {
        let Some(seeds) = self.args.run.execution.seeds() else { return Ok(()) };
        let runs = SeedRuns::new(&self.run, &self.input, job, program, claims, others)
            .for_page(&self.state, options);
        if self.args.run.output.print.sheet {
            let mut files = runs.sheet_sink()?;
            self.with_page(&mut files, program, job, options, |sink| {
                runs.write_sheet(seeds, sink, console)
            })?;
            report.is_good = true;
            report_files(files.take_written(), console);
        } else {
            runs.write_files(
                &Vec::from_iter(seeds.iter().copied().filter(|&it| Some(it) != options.seed)),
                console,
            );
        }
        report.add_diagnostics(&runs.new_diagnostics(), job.sources());
        Ok(())
    }

    /// Gives `work` a sink that writes to `files`, and shows the pictures on the page if there is one.
    fn with_page<T>(
        &self,
        files: &mut FileSink,
        program: &Program,
        job: &Job,
        options: &RunOptions,
        work: impl FnOnce(&mut dyn PictureSink) -> T,
    ) -> T {
        if self.args.no_serve {
            return work(files);
        }
        let args = &self.args.run;
        let frames = self.state.add_frames(RecordedRun {
            source: job.source.clone(),
            sources: program.sources().clone(),
            resources: Box::new(args.input.resources(&self.input)),
            input: self.input_log.clone(),
            options: options.clone(),
            max_memory: args.execution.max_memory,
            is_sheet: args.output.print.sheet,
        });
        work(&mut TeeSink::new(files, frames))
    }
}
