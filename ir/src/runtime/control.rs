//! The limits of a run, and the way to stop it from another thread.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU32, AtomicUsize};

use super::{Fault, Stop};
use crate::codes;

/// How many calls may be under way at once.
pub const MAX_CALL_DEPTH: u32 = 100_000;

// Each signal exceeds `MAX_CALL_DEPTH`, so a call tests for both with one comparison.
const COLLECT: u32 = 1 << 24;
const TIME_OUT: u32 = 1 << 25;
const CANCEL: u32 = 1 << 26;
const ABORT: u32 = 1 << 27;

/// A shared handle on one run: its stop signals and its memory budget.
#[derive(Clone, Debug)]
pub struct Control(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    signals: AtomicU32,
    memory_limit: usize,
    memory_used: AtomicUsize,
}

impl Default for Control {
    fn default() -> Self {
        Self::new(Self::DEFAULT_MEMORY_LIMIT)
    }
}

impl Control {
    /// 4 GiB.
    pub const DEFAULT_MEMORY_LIMIT: usize = 4_usize.saturating_mul(1 << 30);

    /// A run that may hold `memory_limit` bytes.
    pub fn new(memory_limit: usize) -> Self {
        Self(Arc::new(Shared { signals: 0.into(), memory_limit, memory_used: 0.into() }))
    }

    /// Ends the run with the error that its time is up.
    pub fn time_out(&self) {
        self.0.signals.fetch_or(TIME_OUT, Relaxed);
    }

    /// Ends the run with [`Stop::Cancelled`].
    pub fn cancel(&self) {
        self.0.signals.fetch_or(CANCEL, Relaxed);
    }

    /// Cancels the run, and drops the pictures under way, which a cancellation lets finish.
    pub fn abort(&self) {
        self.0.signals.fetch_or(CANCEL | ABORT, Relaxed);
    }

    /// Whether [`Self::abort`] was called.
    #[inline]
    pub fn is_aborted(&self) -> bool {
        self.signals().load(Relaxed) & ABORT != 0
    }

    /// Takes back the signals to end, for a machine that runs again.
    pub fn resume(&self) {
        self.0.signals.fetch_and(!(TIME_OUT | CANCEL | ABORT), Relaxed);
    }

    /// Fails if the run must end. Anything that can take long calls this as it goes.
    #[inline]
    pub fn check(&self) -> Result<(), Stop> {
        match self.signals().load(Relaxed) {
            signals if signals & CANCEL != 0 => Err(Stop::Cancelled),
            signals if signals & TIME_OUT != 0 => Err(timed_out().into()),
            _ => Ok(()),
        }
    }

    /// Zero until the engine must call [`Machine::poll`](super::Machine::poll), and then more
    /// than [`MAX_CALL_DEPTH`].
    #[inline]
    pub fn signals(&self) -> &AtomicU32 {
        &self.0.signals
    }

    /// An empty share of the memory budget.
    pub fn charge(&self) -> Charge {
        Charge { control: self.clone(), bytes: 0 }
    }

    /// How much of the memory budget is free.
    pub fn memory_left(&self) -> usize {
        self.0.memory_limit.saturating_sub(self.0.memory_used.load(Relaxed))
    }

    /// The error for needing more memory than is left.
    pub fn out_of_memory(&self) -> Fault {
        let limit = self.0.memory_limit as f64 / f64::from(1 << 20);
        let limit = (limit * 1000.0).round() / 1000.0;
        Fault::new(codes::OUT_OF_MEMORY, format!("the memory limit of {limit} MiB was reached"))
            .with_label("this needs more memory than is left")
    }

    pub(super) fn request_collection(&self) {
        self.0.signals.fetch_or(COLLECT, Relaxed);
    }

    pub(super) fn take_collection_request(&self) -> bool {
        self.0.signals.fetch_and(!COLLECT, Relaxed) & COLLECT != 0
    }
}

fn timed_out() -> Fault {
    Fault::new(codes::TIMEOUT, "the time limit was reached")
        .with_label("the program was still running here")
}

/// A share of a run's memory budget, which goes back when this is dropped.
#[derive(Debug)]
pub struct Charge {
    control: Control,
    bytes: usize,
}

impl Charge {
    /// Changes the share to `bytes`. Call it before allocating.
    #[inline]
    pub fn set(&mut self, bytes: usize) -> Result<(), Fault> {
        let used = &self.control.0.memory_used;
        if bytes > self.bytes {
            if bytes - self.bytes > self.control.memory_left() {
                return Err(self.control.out_of_memory());
            }
            used.fetch_add(bytes - self.bytes, Relaxed);
        } else if bytes < self.bytes {
            used.fetch_sub(self.bytes - bytes, Relaxed);
        }
        self.bytes = bytes;
        Ok(())
    }

    /// The size of the share.
    #[inline]
    pub fn bytes(&self) -> usize {
        self.bytes
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.control.0.memory_used.fetch_sub(self.bytes, Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn charges_share_one_budget_and_go_back_when_dropped() {
        let control = Control::new(100);
        let (mut first, mut second) = (control.charge(), control.charge());
        first.set(60).unwrap();
        assert_eq!(second.set(41).unwrap_err().code(), codes::OUT_OF_MEMORY);
        drop(first);
        second.set(100).unwrap();
        assert_eq!(control.memory_left(), 0);
    }
}
