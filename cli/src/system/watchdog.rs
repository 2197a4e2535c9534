//! The time limit.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use gfxc_ir::failure::{Failure, describe};
use gfxc_ir::runtime::Control;

/// A timer on a thread of its own. Dropping it cancels the timer.
pub(crate) struct Watchdog {
    _keep_alive: Sender<()>,
}

impl Watchdog {
    pub fn start(delay: Duration, alarm: impl FnOnce() + Send + 'static) -> Result<Self, Failure> {
        let (keep_alive, released) = mpsc::channel();
        let wait = move || {
            if released.recv_timeout(delay) == Err(RecvTimeoutError::Timeout) {
                alarm();
            }
        };
        match thread::Builder::new().spawn(wait) {
            Ok(_) => Ok(Self { _keep_alive: keep_alive }),
            Err(error) => Err(Failure::new(format!("can't keep time: {}", describe(&error)))),
        }
    }

    /// Ends a run with the error that its time is up.
    pub fn time_out(delay: Duration, control: &Control) -> Result<Self, Failure> {
        let control = control.clone();
        Self::start(delay, move || control.time_out())
    }
}
