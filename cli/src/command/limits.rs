//! The memory and time limits that one program runs under.

use std::time::Duration;

use gfxc_driver::report::Reporter;
use gfxc_ir::failure::Failure;
use gfxc_ir::runtime::Control;

use super::args::ExecutionArgs;
use super::interrupt;
use super::status::PROGRAM_ERROR;
use crate::system::watchdog::Watchdog;

/// The time limit under `--sandbox`, unless `--timeout` gives another.
const SANDBOX_TIMEOUT: Duration = Duration::from_secs(60);
/// How long past its time limit a run may be stuck, say on a full pipe, before the process ends.
const GRACE: Duration = Duration::from_secs(2);

/// The clock runs for as long as this is kept.
pub(super) struct Limits {
    pub control: Control,
    pub timeout: Option<Duration>,
    watchdogs: Vec<Watchdog>,
}

impl Limits {
    pub fn start(args: &ExecutionArgs, sandbox: bool) -> Result<Self, Failure> {
        let control = Control::new(args.max_memory);
        let timeout = args.timeout.or(sandbox.then_some(SANDBOX_TIMEOUT));
        let watchdog = timeout.map(|timeout| Watchdog::time_out(timeout, &control)).transpose()?;
        Ok(Self { control, timeout, watchdogs: Vec::from_iter(watchdog) })
    }

    /// Ends the whole process if the program outstays its time. Only for one that runs alone.
    pub fn exit_if_stuck(&mut self, reporter: Reporter) -> Result<(), Failure> {
        let Some(timeout) = self.timeout else { return Ok(()) };
        let failure = Failure::new("the time limit was reached").with_help("`--timeout` raises it");
        let give_up = move || interrupt::abandon(reporter.failure(&failure), PROGRAM_ERROR);
        self.watchdogs.push(Watchdog::start(timeout.saturating_add(GRACE), give_up)?);
        Ok(())
    }
}
