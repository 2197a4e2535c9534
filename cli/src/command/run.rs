//! `gfxc run` and `gfxc emit-svg`.

use std::path::{Path, PathBuf};

use gfxc_driver::output::{format_of, info};
use gfxc_driver::report::ReportFormat;
use gfxc_driver::{Format, Output, Platform, Program, RunOptions};
use gfxc_frontend::Options;
use gfxc_frontend::report::count;
use gfxc_ir::failure::Failure;

use super::args::{MessageArgs, RunArgs};
use super::batch::Batch;
use super::console::JobConsole;
use super::interrupt;
use super::job::Job;
use super::limits::Limits;
use super::status::{ExitStatus, INTERRUPTED, SUCCESS};
use super::stdio::{self, ProgressReport, Stream};
use crate::input::{Input, Origin};
use crate::output::{FileNaming, FileSink, OutputClaims, Template};
use crate::system::System;
use crate::system::ffmpeg::check_ffmpeg;

/// A terminal is told of more files than this in one line.
const MOST_FILES_LISTED: usize = 5;
const MOST_FAILURES_LISTED: usize = 10;

/// What the programs of one command share.
pub(super) struct RunCommand<'a> {
    args: &'a RunArgs,
    arguments: Vec<String>,
    template: Option<Template>,
    options: RunOptions,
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
    let one = |input: &Input, console: &mut JobConsole| run.one(input, &claims, console);
    let work = || batch.run(&inputs, args.input.threads(), messages, one);
    let report = || ProgressReport {
        programs_done: batch.done(),
        programs: inputs.len(),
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

/// Sums up a batch, whose errors may have scrolled away. An `exit(3)` gives none at all.
fn report_failed(inputs: &[Result<Input, Failure>], failed: &[usize], console: &mut JobConsole) {
    if failed.is_empty() {
        return;
    }
    console.note(&format!("{} of {} programs failed:", failed.len(), inputs.len()));
    for &index in failed.iter().take(MOST_FAILURES_LISTED) {
        let name = match &inputs[index] {
            Ok(input) => &input.name,
            Err(failure) => failure.file.as_ref().unwrap_or(&failure.message),
        };
        console.note(&format!("  {name}"));
    }
    if failed.len() > MOST_FAILURES_LISTED {
        console.note(&format!("  and {} more", failed.len() - MOST_FAILURES_LISTED));
    }
}

impl<'a> RunCommand<'a> {
    /// Fails if the options don't fit each other, or this number of programs.
    pub fn new(
        args: &'a RunArgs,
        implied: Option<Format>,
        arguments: Vec<String>,
        programs: usize,
    ) -> Result<Self, Failure> {
        let run = Self {
            args,
            arguments,
            template: args.output.template()?,
            options: RunOptions {
                format: args.output.format(implied)?,
                settings: args.output.settings((args.input.threads() / programs.max(1)).max(1)),
                ..args.execution.run_options()
            },
            is_alone: programs == 1,
        };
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

    fn one(
        &self,
        input: &Input,
        claims: &OutputClaims,
        console: &mut JobConsole,
    ) -> Result<ExitStatus, Failure> {
        let sandbox = self.args.input.is_sandboxed(input);
        let mut limits = Limits::start(&self.args.execution, sandbox)?;
        if self.is_alone {
            limits.exit_if_stuck(console.reporter())?;
        }
        let resources = self.args.input.resources(input);
        let mut job = Job::read(input, &resources, limits.timeout)?;
        job.source.options = self.program_options(input)?;
        let running = interrupt::cancel_on_interrupt(&limits.control);
        let Some(program) = job.compile(&limits.control, console)? else {
            return interrupt::unless_interrupted(job.finish(console)?, &input.name);
        };

        // A file's name may hold the seed, so it is settled before the program asks for it.
        let seed = self.options.seed.unwrap_or_else(|| System.fresh_seed());
        let naming = self.naming(input, &program, seed)?;
        let mut sink = FileSink::new(naming, &resources, claims.clone());
        self.direct_printing(input, console);
        let environment = job.environment(console, Output::Pictures(&mut sink), &limits.control);
        let outcome = program.run(&self.run_options(seed), environment);
        job.report_run(outcome, self.options.seed, console);
        drop((running, limits));

        if !console.is_closed() {
            report_files(sink.take_written(), console);
        }
        let status = job.finish(console)?;
        let status = interrupt::unless_interrupted(status, &input.name)?;
        let is_picture_expected =
            self.options.format.is_some() && self.is_alone && !console.is_closed();
        if status == SUCCESS && is_picture_expected && sink.is_empty() {
            console.note(&format!("note: {} made no picture", input.name));
        }
        Ok(status)
    }
}

pub(super) fn report_files(files: Vec<PathBuf>, console: &mut JobConsole) {
    match &files[..] {
        [first, .., last] if files.len() > MOST_FILES_LISTED && Stream::Error.is_terminal() => {
            let (first, last) = (first.display(), last.display());
            console.note(&format!("wrote {} files, from {first} to {last}", files.len()));
        }
        _ => files.iter().for_each(|file| console.note(&format!("wrote {}", file.display()))),
    }
}
