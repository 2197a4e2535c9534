//! `gfxc run` and `gfxc emit-svg`.

use std::path::{Path, PathBuf};

use gfxc_frontend::{Executable, Options};

use super::args::{MessageArgs, OutputArgs, RunArgs};
use super::batch::Batch;
use super::conditions::Conditions;
use super::interrupt;
use super::job::Job;
use super::screen::{self, Headway, Stream};
use super::terminal::Terminal;
use crate::failure::{Failure, Status};
use crate::input::{Input, Origin};
use crate::output::{Disk, Formats, Ledger, Plan, Template, format_of};
use crate::pipeline::{self, Format, Settings};
use crate::report::count;
use crate::run::Painter;

/// A terminal is told of more files than this in one line.
const MOST_FILES_LISTED: usize = 5;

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
    interrupt::unless_interrupted(status)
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
        disk.take_failure().map_or(Ok(status), Err)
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

impl OutputArgs {
    fn template(&self) -> Result<Option<Template>, Failure> {
        let Some(path) = &self.output else { return Ok(None) };
        let template = Template(path.clone());
        let is_folder = path.to_string_lossy().ends_with(std::path::is_separator)
            || self.directory.clone().unwrap_or_default().join(path).is_dir();
        if is_folder && !template.is_stdout() {
            return Err(Failure::unwritable(path, "it is a folder")
                .with_help("`-o` takes a file name, and `-d` a folder"));
        }
        Ok(Some(template))
    }

    /// The format of every picture, unless that is left to the program's names.
    fn format(&self, implied: Option<Format>) -> Result<Option<Format>, Failure> {
        if implied.is_some() && self.format.is_some() && implied != self.format {
            return Err(Failure::new("`emit-svg` writes only SVG").with_help("use `gfxc run -f`"));
        }
        let asked = implied.or(self.format);
        let fallback = if self.reveal.is_some() { Format::Gif } else { Format::Png };
        let format = match (&self.output, asked) {
            (None, _) => asked.or(self.reveal.map(|_| fallback)),
            (Some(path), _) => Some(match (format_of(path), asked) {
                // Browsers expect an APNG to be called `.png`.
                (Some(Format::Png), Some(Format::Apng)) => Format::Apng,
                (Some(named), Some(asked)) if named != asked => {
                    let why = format!("a `.{}` file was asked for", asked.extension());
                    return Err(Failure::unwritable(path, why)
                        .with_help("the extension of `-o` must agree with `-f` and `emit-svg`"));
                }
                (None, None) if path.extension().is_some() => {
                    return Err(Failure::unwritable(path, "its extension names no known format")
                        .with_help("use .png, .jpg, .svg, .gif, .apng or .mp4, or give `-f`"));
                }
                (named, _) => named.or(asked).unwrap_or(fallback),
            }),
        };
        if self.reveal.is_some() && !format.is_some_and(Format::is_animation) {
            return Err(Failure::new("`--reveal` makes an animation")
                .with_help("choose gif, apng or mp4, with `-f` or `-o`"));
        }
        Ok(format)
    }

    fn settings(&self, jobs: usize) -> Settings {
        let Self { scale, background, quality, fps, reveal, .. } = *self;
        Settings { scale, background, quality, fps, reveal, jobs, ..Settings::default() }
    }
}
