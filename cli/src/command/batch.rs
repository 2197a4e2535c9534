//! Several programs at once, with their text coming out whole and in order.
//!
//! The earliest program that is still running has the turn, and writes straight through. The text
//! of the others waits in spools.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Read, Seek, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicU8, AtomicUsize};
use std::sync::{Condvar, Mutex};
use std::thread;
use std::time::Duration;

use gfxc_driver::report::Reporter;
use gfxc_driver::stack::{STACK_BYTES, has_room_for_stacks};
use gfxc_ir::failure::Failure;
use gfxc_ir::runtime::{Control, Stop};
use gfxc_ir::work::lock;
use tempfile::SpooledTempFile;

use super::args::MessageArgs;
use super::console::{JobConsole, stdout_failure};
use super::interrupt;
use super::status::{self, ExitStatus, SUCCESS};
use super::stdio::{self, Stream};

/// A spool moves to a temporary file at the first size, and its program pauses at the second.
const SPOOL_MEMORY: usize = 64 << 10;
const SPOOL_LIMIT: usize = 64 << 20;
/// How many programs may start past the one that has the turn. It bounds the spools.
const LOOKAHEAD: usize = 200;
const PAUSE: Duration = Duration::from_millis(10);

#[derive(Default)]
pub(super) struct Batch {
    next: AtomicUsize,
    done: AtomicUsize,
    turn: AtomicUsize,
    /// The text of programs that ended before their turn.
    waiting: Mutex<BTreeMap<usize, Spool>>,
    turn_passed: Condvar,
    is_closed: AtomicBool,
    status: AtomicU8,
    /// The places of the programs that have failed.
    failed: Mutex<BTreeSet<usize>>,
}

impl Batch {
    /// Does `job` for each input, on up to `threads` threads, and gives the highest status.
    pub fn run<T: Sync>(
        &self,
        inputs: &[Result<T, Failure>],
        threads: usize,
        messages: MessageArgs,
        job: impl Fn(&T, &mut JobConsole) -> Result<ExitStatus, Failure> + Sync,
    ) -> ExitStatus {
        let work = || {
            while let Some(index) = self.take_next()
                && let Some(input) = inputs.get(index)
            {
                let mut console = JobConsole::new(messages);
                if inputs.len() > 1 {
                    console = console.in_turn(OutputTurn { batch: self, index, spool: None });
                }
                let attempt = || job(input.as_ref().map_err(Failure::clone)?, &mut console);
                let result = catch_unwind(AssertUnwindSafe(attempt))
                    .unwrap_or_else(|_| Err(Failure::internal("gfxc stopped unexpectedly")));
                if console.is_closed() {
                    self.close();
                }
                let status = console.conclude(result);
                self.status.fetch_max(status, Relaxed);
                lock(&self.failed).extend((status != SUCCESS).then_some(index));
                self.done.fetch_add(1, Relaxed);
            }
        };
        let mut helpers = threads.min(inputs.len()).min(LOOKAHEAD).saturating_sub(1);
        // The room of a second stack is left for each program.
        while helpers > 0 && !has_room_for_stacks(2 * helpers + 1) {
            helpers /= 2;
        }
        thread::scope(|scope| {
            for _ in 0..helpers {
                // A thread that can't be had leaves its share to the others.
                let _ = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
            }
            work();
        });
        self.status.load(Relaxed)
    }

    pub fn done(&self) -> usize {
        self.done.load(Relaxed)
    }

    /// The places of the inputs that have failed, unless the batch was cut short.
    pub fn failed(&self) -> Vec<usize> {
        let is_cut_short = self.is_cut_short();
        lock(&self.failed).iter().copied().filter(|_| !is_cut_short).collect()
    }

    fn is_cut_short(&self) -> bool {
        interrupt::is_interrupted() || self.is_closed.load(Relaxed)
    }

    /// Ends the batch because standard output takes no more. Gives `false` if that isn't news.
    fn close(&self) -> bool {
        interrupt::cancel_runs();
        !self.is_closed.swap(true, Relaxed)
    }

    fn take_next(&self) -> Option<usize> {
        while !self.is_cut_short() {
            if self.next.load(Relaxed) < self.turn.load(Relaxed) + LOOKAHEAD {
                return Some(self.next.fetch_add(1, Relaxed));
            }
            thread::sleep(PAUSE);
        }
        None
    }
}

/// One program's place in the order. Dropping it passes the turn on.
pub(super) struct OutputTurn<'a> {
    batch: &'a Batch,
    index: usize,
    spool: Option<Spool>,
}

impl OutputTurn<'_> {
    pub fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        if !self.has_come() {
            return self.spool.get_or_insert_default().push(stream, bytes);
        }
        let spooled = self.spool.take().map_or(Ok(()), Spool::replay);
        stdio::write(stream, bytes).and(spooled)
    }

    /// Holds back a program that would otherwise fill the disk.
    pub fn wait_for_room(&self, control: &Control) -> Result<(), Stop> {
        while !self.has_come() && self.spool.as_ref().is_some_and(Spool::is_full) {
            control.check()?;
            thread::sleep(PAUSE);
        }
        Ok(())
    }

    pub fn wait(&self) {
        drop(self.batch.turn_passed.wait_while(lock(&self.batch.waiting), |_| !self.has_come()));
    }

    fn has_come(&self) -> bool {
        self.batch.turn.load(Acquire) == self.index
    }
}

impl Drop for OutputTurn<'_> {
    fn drop(&mut self) {
        let Batch { turn, status, .. } = self.batch;
        let mut waiting = lock(&self.batch.waiting);
        waiting.insert(self.index, self.spool.take().unwrap_or_default());
        while let Some(spool) = waiting.remove(&turn.load(Relaxed)) {
            if let Err(error) = spool.replay()
                && self.batch.close()
                && let Some(failure) = stdout_failure(&error)
            {
                let _ =
                    stdio::write(Stream::Error, Reporter::default().failure(&failure).as_bytes());
                status.fetch_max(status::of(&failure), Relaxed);
            }
            turn.fetch_add(1, Release);
        }
        self.batch.turn_passed.notify_all();
    }
}

/// Text for both streams, in the order written.
struct Spool {
    text: SpooledTempFile,
    /// The stream and the length of each stretch of the text.
    stretches: Vec<(Stream, usize)>,
}

impl Default for Spool {
    fn default() -> Self {
        Self { text: SpooledTempFile::new(SPOOL_MEMORY), stretches: Vec::new() }
    }
}

impl Spool {
    fn push(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        self.text.write_all(bytes)?;
        match self.stretches.last_mut() {
            Some((last, length)) if *last == stream => *length += bytes.len(),
            _ => self.stretches.push((stream, bytes.len())),
        }
        Ok(())
    }

    fn is_full(&self) -> bool {
        self.stretches.iter().map(|(_, length)| length).sum::<usize>() >= SPOOL_LIMIT
    }

    fn replay(mut self) -> io::Result<()> {
        self.text.rewind()?;
        let mut piece = Vec::new();
        for (stream, mut left) in self.stretches {
            while left > 0 {
                piece.resize(left.min(SPOOL_MEMORY), 0);
                self.text.read_exact(&mut piece)?;
                stdio::write(stream, &piece)?;
                left -= piece.len();
            }
        }
        Ok(())
    }
}
