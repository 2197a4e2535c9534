//! The time limit.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use gfxc_ir::runtime::Control;

use crate::failure::{Failure, cause};

/// Waits on a thread of its own to raise the alarm. Dropping it calls that off.
pub(crate) struct Watchdog {
    _leash: Sender<()>,
}

impl Watchdog {
    pub fn start(delay: Duration, alarm: impl FnOnce() + Send + 'static) -> Result<Self, Failure> {
        let (leash, released) = mpsc::channel();
        let wait = move || {
            if released.recv_timeout(delay) == Err(RecvTimeoutError::Timeout) {
                alarm();
            }
        };
        match thread::Builder::new().spawn(wait) {
            Ok(_) => Ok(Self { _leash: leash }),
            Err(error) => Err(Failure::new(format!("can't keep time: {}", cause(&error)))),
        }
    }

    /// Ends a run with the error that its time is up.
    pub fn time_out(delay: Duration, control: &Control) -> Result<Self, Failure> {
        let control = control.clone();
        Self::start(delay, move || control.time_out())
    }
}
