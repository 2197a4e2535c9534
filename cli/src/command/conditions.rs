//! The limits, the seed and the engine that one program runs with.

use std::time::Duration;

use gfxc_ir::runtime::Control;

use super::args::ExecutionArgs;
use super::interrupt;
use crate::engine::Engine;
use crate::failure::{Failure, PROGRAM_ERROR};
use crate::report::Reporter;
use crate::run::{SANDBOX_TIMEOUT, Watchdog, fresh_seed};

/// How long past its time limit a run may be stuck, say on a full pipe, before the process ends.
const GRACE: Duration = Duration::from_secs(2);

/// The clock runs for as long as this is kept.
pub(super) struct Conditions {
    pub control: Control,
    pub timeout: Option<Duration>,
    pub engine: Engine,
    pub seed: Option<u64>,
    pub is_seed_given: bool,
    watchdogs: Vec<Watchdog>,
}

impl Conditions {
    pub fn start(args: &ExecutionArgs, sandbox: bool) -> Result<Self, Failure> {
        let control = Control::new(args.max_memory);
        let timeout = args.timeout.or(sandbox.then_some(SANDBOX_TIMEOUT));
        let watchdog = timeout.map(|timeout| Watchdog::time_out(timeout, &control)).transpose()?;
        let (engine, seed, watchdogs) = (args.engine, args.seed, Vec::from_iter(watchdog));
        Ok(Self { control, timeout, engine, seed, is_seed_given: seed.is_some(), watchdogs })
    }

    /// Ends the whole process if the program outstays its time. Only for one that runs alone.
    pub fn exit_if_stuck(&mut self, reporter: Reporter) -> Result<(), Failure> {
        let Some(timeout) = self.timeout else { return Ok(()) };
        let failure = Failure::new("the time limit was reached").with_help("`--timeout` raises it");
        let give_up = move || interrupt::abandon(reporter.failure(&failure), PROGRAM_ERROR);
        self.watchdogs.push(Watchdog::start(timeout.saturating_add(GRACE), give_up)?);
        Ok(())
    }

    /// Settles the seed before the program asks for it.
    pub fn fix_seed(&mut self) -> u64 {
        *self.seed.get_or_insert_with(fresh_seed)
    }
}
