//! `gfxc run` and `gfxc emit-svg`.

use std::path::Path;

use gfxc_driver::output::{format_of, info};
use gfxc_driver::report::ReportFormat;
use gfxc_driver::{Format, Output, Platform, Program, RunOptions, Sheet};
use gfxc_frontend::Options;
use gfxc_frontend::report::count;
use gfxc_ir::failure::Failure;

use super::args::{MessageArgs, RunArgs};
use super::batch::Batch;
use super::console::JobConsole;
use super::interrupt;
use super::job::Job;
use super::limits::Limits;
use super::seeds::{SeedProgress, SeedRuns};
use super::status::{ExitStatus, INTERRUPTED, SUCCESS};
use super::stdio::{self, ProgressReport, Stream};
use super::summary::{report_failed, report_files};
use crate::input::{Input, Origin};
use crate::output::{FileNaming, FileSink, OutputClaims, Template};
use crate::system::System;
use crate::system::ffmpeg::check_ffmpeg;

/// What the programs of one command share.
pub(super) struct RunCommand<'a> {
    pub args: &'a RunArgs,
    arguments: Vec<String>,
    template: Option<Template>,
    /// Those of every run, but for the seed.
    pub options: RunOptions,
    is_alone: bool,
}

/// `implied` is the format that the command's name stands for.
pub(super) fn run(
    args: &RunArgs,
    implied: Option<Format>,
    messages: MessageArgs,
) -> Result<ExitStatus, Failure> {
    let (programs, arguments) = args.words.split();
    let inputs = args.input.selection().inputs(&programs);
    for input in inputs.iter().flatten() {
        args.execution.options(input, &arguments)?;
    }
    if let Some(folder) = arguments.iter().find(|word| Path::new(word).is_dir())
        && Path::new(&programs[0]).is_dir()
    {
        let note = format!("note: `{folder}` is an argument; only the first word can be a folder");
        JobConsole::new(messages).note(&note);
    }
    let run = RunCommand::new(args, implied, arguments, inputs.len())?;
    let claims = OutputClaims::default();
    claims.protect(inputs.iter().flatten().filter_map(Input::real_path));
    interrupt::survive_file_size_limit();

    let batch = Batch::default();
    let (seeds, progress) = (args.execution.seeds(), SeedProgress::default());
    let one = |input: &Input, console: &mut JobConsole| run.one(input, &claims, &progress, console);
    // Several seeds take all the threads, so their programs go one at a time.
    let threads = if seeds.is_some() { 1 } else { args.input.threads() };
    let work = || batch.run(&inputs, threads, messages, one);
    let report = || ProgressReport {
        runs_done: if seeds.is_some() { progress.done() } else { batch.done() },
        runs: inputs.len() * seeds.map_or(1, <[_]>::len),
        unit: if seeds.is_some() { "seeds" } else { "programs" },
        message: match claims.files() {
            0 => String::new(),
            files => format!(", {} written", count(files, "file")),
        },
    };
    let is_typed = inputs.iter().flatten().any(|input| matches!(input.origin, Origin::Stdin(_)))
        && std::io::IsTerminal::is_terminal(&std::io::stdin());
    let status =
        if messages.quiet || is_typed { work() } else { stdio::with_progress(report, work) };
    if inputs.len() > 1 && messages.diagnostic_format == ReportFormat::Human {
        report_failed(&inputs, &batch.failed(), &mut JobConsole::new(messages));
    }
    Ok(if interrupt::is_interrupted() { INTERRUPTED } else { status })
}

impl<'a> RunCommand<'a> {
    /// Fails if the options don't fit each other, or this number of programs.
    pub fn new(
        args: &'a RunArgs,
        implied: Option<Format>,
        arguments: Vec<String>,
        programs: usize,
    ) -> Result<Self, Failure> {
        let at_once = args.execution.seeds().map_or(programs, <[_]>::len);
        let run = Self {
            args,
            arguments,
            template: args.output.template()?,
            options: RunOptions {
                format: args.output.format(implied)?,
                settings: args.output.settings((args.input.threads() / at_once.max(1)).max(1))?,
                ..args.execution.run_options()
            },
            is_alone: programs == 1,
        };
        run.options.check()?;
        run.check_seeds()?;
        if run.is_to_stdout() && !run.is_alone {
            return Err(Failure::new("several programs can't share standard output for pictures"));
        }
        let is_text = run.options.format.is_some_and(|format| info(format).is_text);
        if run.is_to_stdout() && !is_text && Stream::Out.is_terminal() {
            return Err(Failure::new("a terminal can't show the bytes of a picture")
                .with_help("redirect standard output, or give `-o` a file name"));
        }
        if run.options.format == Some(Format::Mp4) {
            check_ffmpeg().map_err(Failure::new)?;
        }
        Ok(run)
    }

    fn check_seeds(&self) -> Result<(), Failure> {
        let has_seed = self.template.as_ref().is_some_and(Template::has_seed);
        match (self.args.execution.seeds(), self.args.output.print.sheet) {
            (None, true) => Err(Failure::new("`--sheet` needs several seeds")
                .with_help("add a range such as `--seed 1..20`, or a list such as `--seed 3,7,9`")),
            (Some(_), true) if has_seed => {
                Err(Failure::new("a sheet has no one seed for `{seed}`")
                    .with_help("give `-o` a name without it"))
            }
            (Some(seeds), true) => Sheet::check(seeds.len(), &self.options),
            (Some([_, _, ..]), false) if self.is_to_stdout() => {
                Err(Failure::new("several seeds can't share standard output for pictures")
                    .with_help("give `-o` a file name, or make one picture with `--sheet`"))
            }
            (_, false) => Ok(()),
        }
    }

    pub fn program_options(&self, input: &Input) -> Result<Options, Failure> {
        let trace_pixels = self.args.output.reveal.is_some();
        Ok(Options { trace_pixels, ..self.args.execution.options(input, &self.arguments)? })
    }

    pub fn run_options(&self, seed: u64) -> RunOptions {
        RunOptions { seed: Some(seed), ..self.options.clone() }
    }

    /// Where a program's pictures are to go.
    pub fn naming(
        &self,
        input: &Input,
        program: &Program,
        seed: u64,
    ) -> Result<FileNaming, Failure> {
        let is_mp4 = |name: &String| format_of(name.as_ref()) == Some(Format::Mp4);
        if self.options.format.is_none() && program.picture_names().iter().any(is_mp4) {
            check_ffmpeg().map_err(Failure::new)?;
        }
        Ok(FileNaming {
            program: input.name.clone(),
            stem: input.stem(),
            folder: input.folder_name(),
            directory: self.args.output.directory.clone().unwrap_or_default(),
            template: self.template.clone(),
            seed,
            is_one_of_several: self.args.execution.seeds().is_some()
                && !self.args.output.print.sheet,
            sandbox: self.args.input.is_sandboxed(input),
        })
    }

    /// Keeps a program's printing out of the way of its pictures.
    pub fn direct_printing(&self, input: &Input, console: &mut JobConsole) {
        let stream = if self.is_to_stdout() { Stream::Error } else { Stream::Out };
        console.print_to(stream, !self.args.input.is_sandboxed(input));
        if !self.is_alone {
            console.head_printing(&input.name);
        }
    }

    fn is_to_stdout(&self) -> bool {
        self.template.as_ref().is_some_and(Template::is_stdout)
    }

    /// Compiles one program, and runs it for each seed.
    fn one(
        &self,
        input: &Input,
        claims: &OutputClaims,
        progress: &SeedProgress,
        console: &mut JobConsole,
    ) -> Result<ExitStatus, Failure> {
        let (seeds, sandbox) = (self.args.execution.seeds(), self.args.input.is_sandboxed(input));
        let mut limits = Limits::start(&self.args.execution, sandbox)?;
        if self.is_alone && seeds.is_none() {
            limits.exit_if_stuck(console.reporter())?;
        }
        let resources = &self.args.input.resources(input);
        let mut job = Job::read(input, resources, limits.timeout)?;
        job.source.options = self.program_options(input)?;
        let running = interrupt::cancel_on_interrupt(&limits.control);
        let Some(program) = &job.compile(&limits.control, console)? else {
            return interrupt::unless_interrupted(job.finish(console)?, &input.name);
        };

        let (status, lacks_picture) = if let Some(seeds) = seeds {
            // Each seed has limits of its own.
            drop((running, limits));
            let runs = SeedRuns::new(self, input, &job, program, claims, progress);
            if self.args.output.print.sheet {
                let mut sink = runs.sheet_sink()?;
                let status = runs.write_sheet(seeds, &mut sink, console)?;
                report_files(sink.take_written(), console);
                (status, sink.is_empty())
            } else {
                (runs.write_files(seeds, console), false)
            }
        } else {
            // A file's name may hold the seed, so it is settled before the program asks for it.
            let seed = self.options.seed.unwrap_or_else(|| System.fresh_seed());
            let naming = self.naming(input, program, seed)?;
            let mut sink = FileSink::new(naming, resources, claims.clone());
            self.direct_printing(input, console);
            let environment =
                job.environment(console, Output::Pictures(&mut sink), &limits.control);
            let outcome = program.run(&self.run_options(seed), environment);
            job.report_run(outcome, self.options.seed, console);
            drop((running, limits));
            if !console.is_closed() {
                report_files(sink.take_written(), console);
            }
            (SUCCESS, sink.is_empty() && self.options.format.is_some() && self.is_alone)
        };
        let status = interrupt::unless_interrupted(status.max(job.finish(console)?), &input.name)?;
        if status == SUCCESS && lacks_picture && !console.is_closed() {
            console.note(&format!("note: {} made no picture", input.name));
        }
        Ok(status)
    }
}
