//! Runs a loop's groups on several threads, and commits their logs in order.

use std::collections::BTreeMap;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Condvar, Mutex, PoisonError};
use std::thread;

use gfxc_ir::work::lock;

use super::frame::Abort;
use super::kernel::{Entry, Environment, GroupOutcome, STACK_BYTES};
use super::log::{self, Record};
use super::plan::Plan;
use super::recurrence::State;
use super::{Lanes, MOST_LANES};

/// How many chunks each thread may be ahead of the commits.
pub const CHUNKS_PER_THREAD: usize = 3;
/// The size that a log starts at. Memory that is never touched costs nothing.
const FIRST_LOG_BYTES: usize = 1 << 20;
/// Room for Rust's frames, beside the kernel's.
const STACK_MARGIN: usize = 256 << 10;

/// One run of a loop, from the iteration that its serial form has reached.
pub struct Job<'a> {
    pub plan: &'a Plan,
    pub entry: &'a Entry,
    pub environment: Environment<'a>,
    pub threads: usize,
    pub groups_per_chunk: usize,
    pub most_log_bytes: usize,
}

/// Where the serial loop takes over, and why.
pub struct Ending {
    pub cause: Cause,
    pub iterations: u64,
    /// What those took.
    pub fuel: u64,
    /// The carried values at the start of the next iteration.
    pub carried: Vec<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The next iteration leaves the loop.
    Exit,
    /// The next iteration's load with this number read a stale pixel.
    Conflict(u32),
    Abort(Abort),
}

/// Consecutive groups that one thread runs. The buffers are kept for the next.
#[derive(Default)]
pub struct Chunk {
    /// The carried values of each group in turn.
    carried: Vec<Lanes>,
    log: Vec<Record>,
    /// For each group that has run, where its records end and what came of it.
    groups: Vec<(usize, GroupOutcome)>,
    /// Why the last of those is incomplete.
    cause: Option<Cause>,
}

struct Queue<'a> {
    /// At the start of the next chunk to be handed out.
    state: State,
    handed_out: u64,
    committed: u64,
    /// What the committed chunks took.
    fuel: u64,
    /// The chunks that wait for their turn to be committed.
    finished: BTreeMap<u64, Chunk>,
    spare: &'a mut Vec<Chunk>,
    /// Whether a chunk has ended early, so that later ones are of no use.
    is_closed: bool,
    ending: Option<Ending>,
}

struct Workers<'a> {
    job: &'a Job<'a>,
    queue: Mutex<Queue<'a>>,
    progress: Condvar,
    has_ended: AtomicBool,
}

impl Job<'_> {
    /// `spare` has the buffers of earlier jobs.
    pub fn run(&self, state: State, spare: &mut Vec<Chunk>) -> Option<Ending> {
        let finished = BTreeMap::new();
        let queue = Queue {
            state,
            handed_out: 0,
            committed: 0,
            fuel: 0,
            finished,
            spare,
            is_closed: false,
            ending: None,
        };
        let workers = Workers {
            job: self,
            queue: queue.into(),
            progress: Condvar::new(),
            has_ended: false.into(),
        };
        let stack = STACK_BYTES + STACK_MARGIN;
        let work = || stacker::maybe_grow(stack, stack + STACK_MARGIN, || workers.work());
        if self.threads > 1 {
            thread::scope(|scope| {
                for _ in 1..self.threads {
                    // A thread that the system refuses leaves its share to the others.
                    let builder = thread::Builder::new().stack_size(stack);
                    _ = builder.spawn_scoped(scope, || workers.work());
                }
                work();
            });
        } else {
            work();
        }
        let queue = workers.queue.into_inner().unwrap_or_else(PoisonError::into_inner);
        queue.spare.extend(queue.finished.into_values());
        queue.ending
    }

    fn carried<'c>(&self, chunk: &'c [Lanes], group: usize) -> &'c [Lanes] {
        let count = self.plan.kernel.carried;
        &chunk[group * count..][..count]
    }
}

impl<'a> Workers<'a> {
    fn work(&self) {
        while let Some((number, mut chunk)) = self.take() {
            self.compute(&mut chunk);
            self.finish(number, chunk);
        }
    }

    fn take(&self) -> Option<(u64, Chunk)> {
        let Job { plan, threads, groups_per_chunk, .. } = *self.job;
        let is_far_ahead = |queue: &mut Queue| {
            !queue.is_closed
                && queue.handed_out - queue.committed >= (threads * CHUNKS_PER_THREAD) as u64
        };
        let mut queue = self
            .progress
            .wait_while(lock(&self.queue), is_far_ahead)
            .unwrap_or_else(PoisonError::into_inner);
        if queue.is_closed {
            return None;
        }
        let (mut chunk, count) = (queue.spare.pop().unwrap_or_default(), plan.kernel.carried);
        chunk.carried.resize(groups_per_chunk * count, [0; MOST_LANES]);
        for group in chunk.carried.chunks_exact_mut(count.max(1)) {
            plan.recurrence.next_group(&plan.kernel.function, &mut queue.state, plan.lanes, group);
        }
        queue.handed_out += 1;
        Some((queue.handed_out - 1, chunk))
    }

    fn compute(&self, chunk: &mut Chunk) {
        let job = self.job;
        chunk.log.clear();
        chunk.groups.clear();
        chunk.cause = None;
        while chunk.groups.len() < job.groups_per_chunk && chunk.cause.is_none() {
            let carried = job.carried(&chunk.carried, chunk.groups.len());
            let outcome =
                match self.has_ended.load(Relaxed) || job.environment.signals.load(Relaxed) != 0 {
                    true => Err(Abort::Interrupted),
                    false => job.entry.run(&job.environment, carried, &mut chunk.log),
                };
            chunk.cause = match outcome {
                Ok(group) if group.lanes == job.plan.lanes => None,
                Ok(_) => Some(Cause::Exit),
                Err(Abort::LogFull) if grow(&mut chunk.log, job.most_log_bytes) => continue,
                Err(abort) => Some(Cause::Abort(abort)),
            };
            chunk.groups.push((chunk.log.len(), outcome.unwrap_or_default()));
        }
    }

    /// Hands a chunk in, and commits every chunk whose turn has come.
    fn finish(&self, number: u64, chunk: Chunk) {
        let mut queue = lock(&self.queue);
        queue.is_closed |= chunk.cause.is_some();
        queue.finished.insert(number, chunk);
        // A chunk that is being committed is in no list, so only one thread commits at a time.
        while let number = queue.committed
            && queue.ending.is_none()
            && let Some(mut chunk) = queue.finished.remove(&number)
        {
            let mut fuel = queue.fuel;
            drop(queue);
            let ending = self.commit(number, &mut chunk, &mut fuel);
            self.has_ended.store(ending.is_some(), Relaxed);
            queue = lock(&self.queue);
            queue.is_closed |= ending.is_some();
            (queue.ending, queue.committed, queue.fuel) = (ending, number + 1, fuel);
            queue.spare.push(chunk);
        }
        drop(queue);
        if self.job.threads > 1 {
            self.progress.notify_all();
        }
    }

    /// Adds what the groups took to `fuel`.
    fn commit(&self, number: u64, chunk: &mut Chunk, fuel: &mut u64) -> Option<Ending> {
        let (job, mut start) = (self.job, 0);
        for (group, &(end, outcome)) in chunk.groups.iter().enumerate() {
            let records = &mut chunk.log[std::mem::replace(&mut start, end)..end];
            *fuel += outcome.fuel;
            let (lane, cause) = match log::commit(records, outcome.lanes, job.environment.pixels())
            {
                Err(conflict) => (conflict.lane, Cause::Conflict(conflict.site)),
                Ok(()) if outcome.lanes < job.plan.lanes => (outcome.lanes, chunk.cause?),
                Ok(()) => continue,
            };
            let groups = number * job.groups_per_chunk as u64 + group as u64;
            let iterations = groups * job.plan.lanes as u64 + lane as u64;
            let carried = job.carried(&chunk.carried, group).iter().map(|lanes| lanes[lane]);
            return Some(Ending { cause, iterations, fuel: *fuel, carried: carried.collect() });
        }
        None
    }
}

/// Makes room for more records, if that is allowed and possible.
fn grow(log: &mut Vec<Record>, most_bytes: usize) -> bool {
    let bytes = (4 * log.capacity() * size_of::<Record>()).max(FIRST_LOG_BYTES).min(most_bytes);
    let capacity = bytes / size_of::<Record>();
    capacity > log.capacity() && log.try_reserve_exact(capacity - log.len()).is_ok()
}
