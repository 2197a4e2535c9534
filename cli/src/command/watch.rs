//! `gfxc watch`: what `gfxc run` does, on every save.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use gfxc_frontend::{Executable, Options};

use super::args::WatchArgs;
use super::conditions::Conditions;
use super::interrupt;
use super::job::Job;
use super::run::{Run, report_files};
use super::screen::Stream;
use super::terminal::Terminal;
use crate::failure::{Failure, INTERRUPTED, SUCCESS, Status, cause};
use crate::files::{Files, real_path};
use crate::input::{Input, Origin, unreadable};
use crate::output::{Disk, Gallery, Ledger};
use crate::pipeline::Settings;
use crate::run::{self, Painter, World};
use crate::watch::{
    Answers, Board, Recipe, Routes, Saves, Server, TappedConsole, TappedGallery, Verdict,
};

/// How often the wait for a save looks out for Ctrl-C.
const PATIENCE: Duration = Duration::from_millis(100);

/// What lasts from one run to the next.
struct Session<'a> {
    args: &'a WatchArgs,
    input: Input,
    path: PathBuf,
    run: Run<'a>,
    options: Options,
    answers: Answers,
    board: Arc<Board>,
    saves: Arc<Saves>,
}

/// What belongs to one run.
struct Attempt {
    conditions: Conditions,
    files: Files,
    ledger: Ledger,
}

pub(super) fn watch(args: &WatchArgs, terminal: &mut Terminal) -> Result<Status, Failure> {
    interrupt::survive_file_size_limit();
    let session = Session::new(args)?;
    if !args.no_serve {
        session.serve(terminal)?;
    }
    terminal.note(&format!("watching {}; Ctrl-C ends it", session.input.name));
    loop {
        session.attempt(terminal)?;
        loop {
            if interrupt::is_interrupted() {
                return Ok(INTERRUPTED);
            } else if terminal.is_closed() {
                return Ok(SUCCESS);
            } else if session.saves.wait(PATIENCE) {
                break;
            }
        }
    }
}

impl<'a> Session<'a> {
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
        let run = Run::new(&args.run, None, arguments, 1)?;
        let options = run.options(&input)?;
        let board = Arc::new(Board::new(args.run.execution.seed));
        let (answers, saves) = (Answers::default(), Arc::new(Saves::start()?));
        Ok(Self { args, input, path, run, options, answers, board, saves })
    }

    fn serve(&self, terminal: &mut Terminal) -> Result<(), Failure> {
        let routes = Routes {
            name: self.input.name.clone(),
            stem: self.input.stem().to_string_lossy().into_owned(),
            board: self.board.clone(),
            saves: self.saves.clone(),
        };
        let server = Server::bind(self.args.port)?;
        let url = server.url();
        server.serve(move |method, url| routes.answer(method, url))?;
        terminal.write(Stream::Error, format!("the page is at {url}\n").as_bytes());
        if self.args.open
            && let Err(error) = open::that_detached(&url)
        {
            terminal.note(&format!("can't open a browser: {}", cause(&error)));
        }
        Ok(())
    }

    /// Runs the program and tells how it went. Fails only if watching can't go on.
    fn attempt(&self, terminal: &mut Terminal) -> Result<(), Failure> {
        let start = Instant::now();
        let attempt = self.begin()?;
        let _running = interrupt::cancel_on_interrupt(&attempt.conditions.control);
        let mut verdict = Verdict::default();
        let result = self.compile_and_run(&attempt, &mut verdict, terminal);
        for failure in [result, self.saves.end_run()].into_iter().filter_map(Result::err) {
            terminal.report_failure(&failure);
            verdict.add_failure(&failure);
        }
        if !interrupt::is_interrupted() && !terminal.is_closed() {
            let (name, time) = (&self.input.name, start.elapsed().as_millis());
            let is_outdated = self.saves.is_outdated();
            let end = match verdict.is_good {
                _ if is_outdated => "was stopped after",
                true => "ran in",
                false => "failed after",
            };
            if !is_outdated {
                self.board.end_run(verdict);
            }
            terminal.flush();
            terminal.note(&format!("{name} {end} {time} ms"));
        }
        Ok(())
    }

    fn begin(&self) -> Result<Attempt, Failure> {
        let Self { args: WatchArgs { run: args, .. }, input, path, .. } = self;
        let mut conditions = Conditions::start(&args.execution, args.input.sandbox)?;
        let ledger = Ledger::default();
        self.saves.begin_run(&ledger);
        let control = conditions.control.clone();
        self.saves.on_save(move || control.cancel());
        conditions.seed = Some(self.board.begin_run());
        conditions.is_seed_given = conditions.seed == args.execution.seed;

        // If the program is a link, a save may replace either the link or its target.
        let folder = real_path(path.parent().unwrap_or(Path::new("")));
        self.saves.follow(&folder.join(path.file_name().unwrap_or_default()));
        self.saves.follow(&real_path(path));
        let saves = self.saves.clone();
        let files = args.input.files(input).with_observer(move |file| saves.follow(file));
        Ok(Attempt { conditions, files, ledger })
    }

    fn compile_and_run(
        &self,
        attempt: &Attempt,
        verdict: &mut Verdict,
        terminal: &mut Terminal,
    ) -> Result<(), Failure> {
        let mut job = Job::read(&self.input, &attempt.files, None)?;
        let result = match job.compile(&self.options, terminal)? {
            Some(executable) => self.execute(executable, &mut job, attempt, verdict, terminal),
            None => Ok(()),
        };
        verdict.add_diagnostics(job.diagnostics(), job.sources());
        job.finish(terminal);
        result
    }

    fn execute(
        &self,
        executable: Executable,
        job: &mut Job,
        Attempt { conditions, files, ledger }: &Attempt,
        verdict: &mut Verdict,
        terminal: &mut Terminal,
    ) -> Result<(), Failure> {
        let (control, seed) = (&conditions.control, conditions.seed.unwrap_or_default());
        let plan = self.run.plan(&self.input, &executable, seed)?;
        let mut disk = Disk::new(plan, files, ledger.clone());
        self.run.direct_printing(&self.input, terminal);
        let outcome = {
            let gallery: &mut dyn Gallery = match self.args.no_serve {
                true => &mut disk,
                false => {
                    &mut TappedGallery::new(&mut disk, self.board.add_reel(self.recipe(job, seed)))
                }
            };
            let settings = Settings { preview: !self.args.no_serve, ..self.run.settings.clone() };
            let mut painter = Painter::new(settings, gallery, control.clone());
            self.saves.on_save(painter.abandoner());
            let mut console = TappedConsole::new(terminal, &self.board, &self.answers);
            let world = World::new(&mut console, &mut painter, files, control.clone(), Some(seed));
            run::run(executable, world, conditions.engine)
        };
        (verdict.is_good, verdict.is_seed_used) = (true, outcome.seed.is_some());
        job.report_run(outcome, conditions, terminal);
        report_files(disk.take_written(), terminal);
        disk.take_failure().map_or(Ok(()), Err)
    }

    fn recipe(&self, job: &Job, seed: u64) -> Recipe {
        let args = &self.args.run;
        Recipe {
            input: self.input.clone(),
            sandbox: args.input.sandbox,
            sources: job.sources().clone(),
            options: self.options.clone(),
            answers: self.answers.clone(),
            seed,
            engine: args.execution.engine,
            max_memory: args.execution.max_memory,
            settings: self.run.settings.clone(),
        }
    }
}
