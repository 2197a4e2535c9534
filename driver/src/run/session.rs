//! A REPL's session: g2D, an entry at a time.
//!
//! Each entry extends one program, which runs on one machine with one runtime, so bindings and the
//! canvas last. Entries are interpreted as they are: the optimiser needs the whole of a program.

use gfxc_frontend::{Frontend, Options};
use gfxc_g2d::{G2d, G2dRuntime};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::program::Program;
use gfxc_ir::runtime::{Halt, Machine, Runtime, SuspendedMachine};
use gfxc_ir::source::Sources;

use super::host::{RunHost, RunState};
use super::{Environment, Outcome, RunOptions};
use crate::output::FormatChoice;
use crate::{Resources, Timings};

/// What lasts from one entry to the next. Every call must be given the same `control`.
pub struct Session {
    compiler: gfxc_g2d::Session,
    sources: Sources,
    entries: usize,
    runtime: G2dRuntime,
    /// None until something has run.
    machine: Option<SuspendedMachine>,
    state: RunState,
}

impl Session {
    /// The language of the entries.
    pub const LANGUAGE: &dyn Frontend = &G2d;

    /// A session with no entries.
    pub fn new(program: &Options, options: &RunOptions, environment: &Environment) -> Self {
        Self {
            compiler: gfxc_g2d::Session::default(),
            sources: Sources::default(),
            entries: 0,
            runtime: G2dRuntime::new(program),
            machine: None,
            state: RunState::new(options, FormatChoice::any(), environment),
        }
    }

    /// Whether `text` stops where more must follow.
    pub fn is_incomplete(text: &str) -> bool {
        gfxc_g2d::Session::is_incomplete(text)
    }

    /// Whether an entry so far may have bound `name`.
    pub fn may_bind(&self, name: &str) -> bool {
        self.compiler.may_bind(name)
    }

    /// The text of the entries, which diagnostics point into.
    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// Makes `text` the entry that [`Self::run`] runs, and gives its warnings.
    ///
    /// # Errors
    /// Its errors and warnings, if it has an error. There is nothing to run then.
    pub fn compile(
        &mut self,
        text: &str,
        resources: &dyn Resources,
    ) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        self.entries += 1;
        let file = self.sources.add(format!("<entry {}>", self.entries), text);
        self.compiler.compile(file, &mut self.sources, resources)
    }

    /// Runs the entry that was compiled last, and delivers its pictures.
    pub fn run(&mut self, environment: Environment) -> Outcome {
        self.resume(environment, |program, runtime, machine| {
            gfxc_interpreter::run(program, runtime, machine)
        })
    }

    /// Ends the session, which outputs the canvas if a program would.
    pub fn finish(&mut self, environment: Environment) -> Outcome {
        self.resume(environment, |_, runtime, machine| {
            runtime.finish(machine).map_err(|stop| stop.at(machine.span))
        })
    }

    fn resume(
        &mut self,
        mut environment: Environment,
        work: impl FnOnce(&Program, &mut G2dRuntime, &mut Machine) -> Result<(), Halt>,
    ) -> Outcome {
        let control = environment.control.clone();
        let mut host = RunHost { state: &mut self.state, environment: &mut environment };
        let mut machine = match self.machine.take() {
            Some(suspended) => suspended.resume(&mut host, control),
            None => Machine::new(&mut host, control),
        };
        let result = work(self.compiler.program(), &mut self.runtime, &mut machine);
        let span = machine.span;
        self.machine = Some(machine.suspend());
        // An interruption drops what isn't painted yet, and that must not be an earlier entry's.
        let flushed = host.state.pipeline.flush(span).map_err(|stop| stop.at(span));
        let mut outcome = host.finish(result.and(flushed), Timings::default());
        outcome.advise(Self::LANGUAGE, &self.sources);
        outcome
    }
}
