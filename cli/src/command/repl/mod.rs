//! `gfxc repl`: reads entries, and reports on what the driver's session makes of them.

mod commands;
mod completion;
mod line_editor;

use gfxc_driver::{Ending, Environment, Outcome, Output, Predictions, RunError, Session};
use gfxc_frontend::Options;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::failure::Failure;
use gfxc_ir::runtime::Control;

use super::args::{MessageArgs, ReplArgs};
use super::console::JobConsole;
use super::interrupt;
use super::status::{self, ExitStatus, SUCCESS};
use super::stdio::Stream;
use super::summary::report_files;
use crate::codes::PICTURE_REPLACED;
use crate::output::{FileNaming, FileSink, OutputClaims};
use crate::resources::FileResources;
use crate::system::System;
use crate::system::watchdog::Watchdog;
use commands::Command;
use line_editor::LineEditor;

/// What unnamed pictures are called.
const STEM: &str = "repl";

pub(super) fn repl(args: &ReplArgs, messages: MessageArgs) -> ExitStatus {
    let editor = LineEditor::new(JobConsole::new(messages));
    let control = Control::new(args.execution.max_memory);
    interrupt::survive_file_size_limit();
    interrupt::cancel_on_each_interrupt(&control);

    let resources = &FileResources::default();
    let naming = FileNaming {
        program: STEM.into(),
        stem: STEM.into(),
        folder: STEM.into(),
        directory: args.directory.clone().unwrap_or_default(),
        template: None,
        seed: 0,
        is_one_of_several: false,
        sandbox: false,
    };
    let sink = FileSink::new(naming, resources, OutputClaims::default());
    let is_seed_known = args.execution.seed.is_some();
    let mut repl = Repl { args, editor, resources, sink, control, is_seed_known };
    let result = repl.run();
    repl.editor.into_console().conclude(result)
}

struct Repl<'a> {
    args: &'a ReplArgs,
    editor: LineEditor,
    resources: &'a FileResources,
    sink: FileSink<'a>,
    control: Control,
    is_seed_known: bool,
}

impl Repl<'_> {
    fn run(&mut self) -> Result<ExitStatus, Failure> {
        let execution = &self.args.execution;
        let options = Options { size: execution.size, ..Options::default() };
        let session = &mut Session::new(&options, &execution.run_options(), &self.environment());
        let mut status = None;
        while status.is_none() {
            status = match self.editor.read_entry(&self.control)? {
                Some(text) => match Command::parse(&text, |word| session.may_bind(word)) {
                    Some(Command::Quit) => Some(SUCCESS),
                    Some(Command::Help) => self.answer(&commands::help()),
                    Some(Command::Explain(name)) => self.answer(&commands::explanation(name)),
                    None => self.evaluate(&text, session)?,
                },
                None => Some(SUCCESS),
            };
        }
        let outcome = session.finish(self.environment());
        self.report_run(outcome, session)?;
        Ok(status.unwrap_or(SUCCESS))
    }

    fn environment(&mut self) -> Environment<'_> {
        Environment {
            resources: self.resources,
            console: &mut self.editor,
            output: Output::Pictures(&mut self.sink),
            platform: &System,
            control: self.control.clone(),
        }
    }

    /// Gives the exit status if nobody reads the output any more.
    fn answer(&mut self, text: &str) -> Option<ExitStatus> {
        let console = self.editor.console();
        console.write(Stream::Out, text.as_bytes());
        console.is_closed().then_some(SUCCESS)
    }

    /// Runs an entry and reports on it. Gives the exit status if it ends the session.
    fn evaluate(
        &mut self,
        text: &str,
        session: &mut Session,
    ) -> Result<Option<ExitStatus>, Failure> {
        let compiled = session.compile(text, self.resources);
        let mut warnings = match compiled {
            Ok(warnings) => warnings,
            Err(diagnostics) => {
                self.report(diagnostics, session);
                return Ok(None);
            }
        };
        let predictions = Predictions::take_from(&mut warnings, Session::LANGUAGE);
        self.report(warnings, session);
        let limit = |timeout| Watchdog::time_out(timeout, &self.control);
        let watchdog = self.args.execution.timeout.map(limit).transpose()?;
        let mut outcome = session.run(self.environment());
        predictions.add_to(&mut outcome);
        let status = self.report_run(outcome, session).unwrap_or_else(|failure| {
            self.editor.console().report_failure(&failure);
            None
        });
        drop(watchdog);
        self.control.resume();
        Ok(status)
    }

    /// Gives the exit status if the run ends the session. Fails if a file couldn't be written.
    fn report_run(
        &mut self,
        outcome: Outcome,
        session: &Session,
    ) -> Result<Option<ExitStatus>, Failure> {
        let Outcome { result, warnings: mut diagnostics, seed, .. } = outcome;
        // Saving under one name again and again is how a session looks at its picture.
        diagnostics.retain(|warning| warning.code != PICTURE_REPLACED);
        let is_interrupted = result == Ok(Ending::Cancelled);
        if is_interrupted {
            self.editor.after_interrupt();
        }
        let status = match result {
            Ok(Ending::Exited(status)) => Some(status::requested(status)),
            _ => self.editor.console().is_closed().then_some(SUCCESS),
        };
        let RunError { diagnostic, failure } = result.err().unwrap_or_default();
        diagnostics.extend(diagnostic.map(|error| *error));
        self.report(diagnostics, session);

        let console = self.editor.console();
        report_files(self.sink.take_written(), console);
        if let Some(seed) = seed.filter(|_| !self.is_seed_known) {
            console.note(&format!("seed {seed}: `--seed {seed}` repeats this session"));
            self.is_seed_known = true;
        }
        if is_interrupted && status.is_none() {
            console.note("interrupted");
        }
        failure.map_or(Ok(status), |failure| Err(*failure))
    }

    fn report(&mut self, mut diagnostics: Vec<Diagnostic>, session: &Session) {
        let console = self.editor.console();
        if console.messages.quiet {
            diagnostics.retain(Diagnostic::is_error);
        }
        console.report(Stream::Error, &diagnostics, session.sources());
    }
}
