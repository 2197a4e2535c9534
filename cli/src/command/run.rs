//! `gfxc run` and `gfxc emit-svg`.

use std::path::{Path, PathBuf};

use gfxc_frontend::report::count;
use gfxc_frontend::{Executable, Options};

use super::args::{MessageArgs, RunArgs};
use super::batch::Batch;
use super::conditions::Conditions;
use super::interrupt;
use super::job::Job;
use super::screen::{self, Headway, Stream};
use super::terminal::Terminal;
use crate::failure::{Failure, INTERRUPTED, SUCCESS, Status};
use crate::input::{Input, Origin};
use crate::output::{Disk, Formats, Ledger, Plan, Template, format_of};
use crate::pipeline::{self, Format, Settings};
use crate::report::ReportFormat;
use crate::run::Painter;

/// A terminal is told of more files than this in one line.
const MOST_FILES_LISTED: usize = 5;
const MOST_FAILURES_LISTED: usize = 10;

/// What the programs of one command share.
pub(super) struct Run<'a> {
    args: &'a RunArgs,
    arguments: Vec<String>,
    template: Option<Template>,
    format: Option<Format>,
    pub settings: Settings,
    is_alone: bool,
}

/// `implied` is the format that the command's name stands for.
pub(super) fn run(
    args: &RunArgs,
    implied: Option<Format>,
    messages: MessageArgs,
) -> Result<Status, Failure> {
    let (programs, arguments) = args.words.split();
    let inputs = args.input.selection().inputs(&programs);
    for input in inputs.iter().flatten() {
        args.execution.options(input, &arguments)?;
    }
    if let Some(folder) = arguments.iter().find(|word| Path::new(word).is_dir())
        && Path::new(&programs[0]).is_dir()
    {
        let note = format!("note: `{folder}` is an argument; only the first word can be a folder");
        Terminal::new(messages).note(&note);
    }
    let run = Run::new(args, implied, arguments, inputs.len())?;
    let ledger = Ledger::default();
    ledger.protect(inputs.iter().flatten().filter_map(Input::real_path));
    interrupt::survive_file_size_limit();

    let batch = Batch::default();
    let one = |input: &Input, terminal: &mut Terminal| run.one(input, &ledger, terminal);
    let work = || batch.run(&inputs, args.input.threads(), messages, one);
    let headway = || Headway {
        programs_done: batch.done(),
        programs: inputs.len(),
        message: match ledger.files() {
            0 => String::new(),
            files => format!(", {} written", count(files, "file")),
        },
    };
    let is_typed = inputs.iter().flatten().any(|input| matches!(input.origin, Origin::Stdin(_)))
        && std::io::IsTerminal::is_terminal(&std::io::stdin());
    let status =
        if messages.quiet || is_typed { work() } else { screen::with_progress(headway, work) };
    if inputs.len() > 1 && messages.diagnostic_format == ReportFormat::Human {
        report_failed(&inputs, &batch.failed(), &mut Terminal::new(messages));
    }
    Ok(if interrupt::is_interrupted() { INTERRUPTED } else { status })
}

/// Sums up a batch, whose errors may have scrolled away. An `exit(3)` gives none at all.
fn report_failed(inputs: &[Result<Input, Failure>], failed: &[usize], terminal: &mut Terminal) {
    if failed.is_empty() {
        return;
    }
    terminal.note(&format!("{} of {} programs failed:", failed.len(), inputs.len()));
    for &index in failed.iter().take(MOST_FAILURES_LISTED) {
        let name = match &inputs[index] {
            Ok(input) => &input.name,
            Err(failure) => failure.file.as_ref().unwrap_or(&failure.message),
        };
        terminal.note(&format!("  {name}"));
    }
    if failed.len() > MOST_FAILURES_LISTED {
        terminal.note(&format!("  and {} more", failed.len() - MOST_FAILURES_LISTED));
    }
}

impl<'a> Run<'a> {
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
            format: args.output.format(implied)?,
            settings: args.output.settings((args.input.threads() / programs.max(1)).max(1)),
            is_alone: programs == 1,
        };
        if run.is_to_stdout() && !run.is_alone {
            return Err(Failure::new("several programs can't share standard output for pictures"));
        }
        if run.is_to_stdout() && run.format != Some(Format::Svg) && Stream::Out.is_terminal() {
            return Err(Failure::new("a terminal can't show the bytes of a picture")
                .with_help("redirect standard output, or give `-o` a file name"));
        }
        if run.format == Some(Format::Mp4) {
            pipeline::check_ffmpeg().map_err(Failure::new)?;
        }
        Ok(run)
    }

    pub fn options(&self, input: &Input) -> Result<Options, Failure> {
        let trace_pixels = self.args.output.reveal.is_some();
        Ok(Options { trace_pixels, ..self.args.execution.options(input, &self.arguments)? })
    }

    /// Where a program's pictures are to go.
    pub fn plan(&self, input: &Input, executable: &Executable, seed: u64) -> Result<Plan, Failure> {
        let is_mp4 = |name: &String| format_of(name.as_ref()) == Some(Format::Mp4);
        if self.format.is_none() && executable.picture_names.iter().any(is_mp4) {
            pipeline::check_ffmpeg().map_err(Failure::new)?;
        }
        Ok(Plan {
            program: input.name.clone(),
            stem: input.stem(),
            folder: input.folder_name(),
            directory: self.args.output.directory.clone().unwrap_or_default(),
            template: self.template.clone(),
            formats: Formats::new(self.format, &executable.picture_names),
            seed,
            sandbox: self.args.input.is_sandboxed(input),
        })
    }

    /// Keeps a program's printing out of the way of its pictures.
    pub fn direct_printing(&self, input: &Input, terminal: &mut Terminal) {
        let stream = if self.is_to_stdout() { Stream::Error } else { Stream::Out };
        terminal.print_to(stream, !self.args.input.is_sandboxed(input));
        if !self.is_alone {
            terminal.head_printing(&input.name);
        }
    }

    fn is_to_stdout(&self) -> bool {
        self.template.as_ref().is_some_and(Template::is_stdout)
    }

    fn one(
        &self,
        input: &Input,
        ledger: &Ledger,
        terminal: &mut Terminal,
    ) -> Result<Status, Failure> {
        let sandbox = self.args.input.is_sandboxed(input);
        let mut conditions = Conditions::start(&self.args.execution, sandbox)?;
        if self.is_alone {
            conditions.exit_if_stuck(terminal.reporter())?;
        }
        let files = self.args.input.files(input);
        let mut job = Job::read(input, &files, conditions.timeout)?;
        let Some(executable) = job.compile(&self.options(input)?, terminal)? else {
            return Ok(job.finish(terminal));
        };
        let plan = self.plan(input, &executable, conditions.fix_seed())?;
        let mut disk = Disk::new(plan, &files, ledger.clone());
        let mut painter =
            Painter::new(self.settings.clone(), &mut disk, conditions.control.clone());
        self.direct_printing(input, terminal);
        job.run(executable, &mut painter, &conditions, terminal);
        drop((painter, conditions));

        if !terminal.is_closed() {
            report_files(disk.take_written(), terminal);
        }
        let status = job.finish(terminal);
        let status = disk.take_failure().map_or(Ok(status), Err)?;
        let status = interrupt::unless_interrupted(status, &input.name)?;
        let is_picture_expected = self.format.is_some() && self.is_alone && !terminal.is_closed();
        if status == SUCCESS && is_picture_expected && disk.is_empty() {
            terminal.note(&format!("note: {} made no picture", input.name));
        }
        Ok(status)
    }
}

pub(super) fn report_files(files: Vec<PathBuf>, terminal: &mut Terminal) {
    match &files[..] {
        [first, .., last] if files.len() > MOST_FILES_LISTED && Stream::Error.is_terminal() => {
            let (first, last) = (first.display(), last.display());
            terminal.note(&format!("wrote {} files, from {first} to {last}", files.len()));
        }
        _ => files.iter().for_each(|file| terminal.note(&format!("wrote {}", file.display()))),
    }
}
