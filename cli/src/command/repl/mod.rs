//! `gfxc repl`: g2D, an entry at a time.
//!
//! Each entry extends one program, which runs on one machine with one runtime, so bindings and the
//! canvas last. Entries are interpreted as they are: the optimiser needs the whole of a program.

mod completion;
mod keyboard;
mod shared;

use std::cell::RefCell;

use gfxc_frontend::Options;
use gfxc_g2d::{G2dRuntime, Session};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::runtime::{Control, Halt, Machine, Runtime};
use gfxc_ir::source::Sources;

use super::args::{MessageArgs, ReplArgs};
use super::interrupt;
use super::job::exit_status;
use super::run::report_files;
use super::screen::Stream;
use super::terminal::Terminal;
use crate::codes::PICTURE_REPLACED;
use crate::failure::{Failure, SUCCESS, Status};
use crate::files::Files;
use crate::output::{Disk, Formats, Ledger, Plan};
use crate::pipeline::Settings;
use crate::run::{Painter, Watchdog, World};
use keyboard::Keyboard;
use shared::Shared;

/// What unnamed pictures are called.
const STEM: &str = "repl";

pub(super) fn repl(args: &ReplArgs, messages: MessageArgs) -> Status {
    let keyboard = RefCell::new(Keyboard::new(Terminal::new(messages)));
    let result = set_up_and_converse(args, &keyboard);
    keyboard.into_inner().into_terminal().conclude(result)
}

fn set_up_and_converse(args: &ReplArgs, keyboard: &RefCell<Keyboard>) -> Result<Status, Failure> {
    let control = Control::new(args.execution.max_memory);
    interrupt::survive_file_size_limit();
    interrupt::cancel_on_each_interrupt(&control);

    let files = Files::default();
    let plan = Plan {
        program: STEM.into(),
        stem: STEM.into(),
        folder: STEM.into(),
        directory: args.directory.clone().unwrap_or_default(),
        template: None,
        formats: Formats::ALL,
        seed: 0,
        sandbox: false,
    };
    let disk = RefCell::new(Disk::new(plan, &files, Ledger::default()));
    let (mut console, mut gallery) = (Shared(keyboard), Shared(&disk));
    let mut painter = Painter::new(Settings::default(), &mut gallery, control.clone());
    let seed = args.execution.seed;
    let world = RefCell::new(World::new(&mut console, &mut painter, &files, control.clone(), seed));
    let mut host = Shared(&world);
    let options = Options { size: args.execution.size, ..Options::default() };
    let repl = Repl {
        args,
        session: Session::default(),
        sources: Sources::default(),
        entries: 0,
        runtime: G2dRuntime::new(&options),
        machine: Machine::new(&mut host, control),
        world: &world,
        disk: &disk,
        keyboard,
        is_seed_known: seed.is_some(),
    };
    repl.converse()
}

struct Repl<'a, 'world, 'files> {
    args: &'a ReplArgs,
    session: Session,
    sources: Sources,
    entries: usize,
    runtime: G2dRuntime,
    machine: Machine<'a>,
    world: &'a RefCell<World<'world>>,
    disk: &'a RefCell<Disk<'files>>,
    keyboard: &'a RefCell<Keyboard>,
    is_seed_known: bool,
}

impl Repl<'_, '_, '_> {
    fn converse(mut self) -> Result<Status, Failure> {
        let mut status = None;
        while status.is_none() {
            let entry = self.keyboard.borrow_mut().read_entry(&self.machine.control)?;
            status = match entry {
                Some(text) => self.evaluate(&text)?,
                None => Some(SUCCESS),
            };
        }
        let result = self.runtime.finish(&mut self.machine);
        let last = self.settle(result.map_err(|stop| stop.at(self.machine.span)));
        last.map(|_| status.unwrap_or(SUCCESS))
    }

    /// Runs an entry and tells how it went. Gives the exit status if it ends the session.
    fn evaluate(&mut self, text: &str) -> Result<Option<Status>, Failure> {
        self.entries += 1;
        let file = self.sources.add(format!("<entry {}>", self.entries), text);
        let compiled = self.session.compile(file, &self.sources);
        let can_run = compiled.is_ok();
        let (Ok(diagnostics) | Err(diagnostics)) = compiled;
        report(diagnostics, self.keyboard.borrow_mut().terminal(), &self.sources);
        if !can_run {
            return Ok(None);
        }
        let program = self.session.program();

        let limit = |timeout| Watchdog::time_out(timeout, &self.machine.control);
        let watchdog = self.args.execution.timeout.map(limit).transpose()?;
        let result = gfxc_interpreter::run(program, &mut self.runtime, &mut self.machine);
        // An interruption drops what isn't painted yet, and that must not be an earlier entry's.
        let span = self.machine.span;
        let flushed = self.world.borrow_mut().easel.flush(span).map_err(|stop| stop.at(span));
        let status = self.settle(result.and(flushed)).unwrap_or_else(|failure| {
            self.keyboard.borrow_mut().terminal().report_failure(&failure);
            None
        });
        drop(watchdog);
        self.machine.control.resume();
        Ok(status)
    }

    /// Writes the pictures that are due, and reports on a run. Fails if a file can't be written.
    fn settle(&mut self, mut result: Result<(), Halt>) -> Result<Option<Status>, Failure> {
        let mut diagnostics = self.world.borrow_mut().settle(&mut result).warnings;
        // Saving under one name again and again is how a session looks at its picture.
        diagnostics.retain(|warning| warning.code != PICTURE_REPLACED);
        let (mut keyboard, mut disk) = (self.keyboard.borrow_mut(), self.disk.borrow_mut());
        let failure = disk.take_failure();
        let is_interrupted = result == Err(Halt::Cancelled) && failure.is_none();
        if is_interrupted {
            keyboard.after_interrupt();
        }
        let terminal = keyboard.terminal();
        let status = match result {
            Err(Halt::Exit(status)) => Some(exit_status(status)),
            _ if terminal.is_closed() => Some(SUCCESS),
            Err(Halt::Error(error)) => {
                diagnostics.push(*error);
                None
            }
            _ => None,
        };
        report(diagnostics, terminal, &self.sources);
        report_files(disk.take_written(), terminal);
        if let Some(seed) = self.world.borrow().seed_used().filter(|_| !self.is_seed_known) {
            terminal.note(&format!("seed {seed}: `--seed {seed}` repeats this session"));
            self.is_seed_known = true;
        }
        if is_interrupted && status.is_none() {
            terminal.note("interrupted");
        }
        failure.map_or(Ok(status), Err)
    }
}

fn report(mut diagnostics: Vec<Diagnostic>, terminal: &mut Terminal, sources: &Sources) {
    if terminal.messages.quiet {
        diagnostics.retain(Diagnostic::is_error);
    }
    terminal.report(Stream::Error, &diagnostics, sources);
}
