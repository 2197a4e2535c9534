//! Threads that encode pictures side by side, and deliver them in order.

use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};

use gfxc_codecs::EncodeError;
use gfxc_ir::source::Span;
use gfxc_ir::work::Check;

use super::status::Status;
use crate::output::lock;

/// The pixels that may be with the encoders at once, in bytes. One picture always may.
const MOST_BYTES: usize = 24 << 20;

type Task = Box<dyn FnOnce() + Send>;

pub(super) struct Encoders {
    jobs: usize,
    status: Arc<Status>,
    turns: Arc<Turns>,
    submitted: usize,
    queue: Option<Sender<Task>>,
    tasks: Arc<Mutex<Receiver<Task>>>,
    threads: Vec<JoinHandle<()>>,
}

#[derive(Default)]
struct Turns {
    progress: Mutex<Progress>,
    changed: Condvar,
}

#[derive(Default)]
struct Progress {
    done: usize,
    /// Nothing is delivered after a picture that failed.
    is_broken: bool,
}

impl Turns {
    fn wait_for(&self, done: usize) -> MutexGuard<'_, Progress> {
        let waited = self.changed.wait_while(lock(&self.progress), |it| it.done < done);
        waited.unwrap_or_else(PoisonError::into_inner)
    }
}

/// A place in the order of delivery, which passes to the next however the task ends.
struct Turn(Arc<Turns>, usize);

impl Drop for Turn {
    fn drop(&mut self) {
        self.0.wait_for(self.1).done += 1;
        self.0.changed.notify_all();
    }
}

impl Encoders {
    pub fn new(jobs: usize, status: Arc<Status>) -> Self {
        let (queue, tasks) = mpsc::channel();
        let (queue, tasks) = (Some(queue), Arc::new(Mutex::new(tasks)));
        Self { jobs, status, turns: Arc::default(), submitted: 0, queue, tasks, threads: vec![] }
    }

    /// Returns once there is room for another picture of this many bytes.
    pub fn make_room(&self, bytes: usize) {
        let others = (MOST_BYTES / bytes).clamp(1, self.jobs + 1) - 1;
        drop(self.turns.wait_for(self.submitted.saturating_sub(others)));
    }

    /// Returns once everything has been delivered.
    pub fn drain(&self) {
        drop(self.turns.wait_for(self.submitted));
    }

    /// Takes memory, if need be after the pictures under way have given theirs back.
    pub fn if_need_be_alone<T, E>(&self, mut take: impl FnMut() -> Result<T, E>) -> Result<T, E> {
        take().or_else(|_| {
            self.drain();
            take()
        })
    }

    /// Drains, and lets deliveries go on after a failure.
    pub fn restart(&self) {
        self.turns.wait_for(self.submitted).is_broken = false;
    }

    /// Runs `encode`, which is told how many threads it may use, and then in its turn `deliver`.
    pub fn submit<T>(
        &mut self,
        span: Span,
        encode: impl FnOnce(usize, Check) -> Result<T, EncodeError> + Send + 'static,
        deliver: impl FnOnce(T) -> Result<(), EncodeError> + Send + 'static,
    ) {
        let busy = self.submitted - lock(&self.turns.progress).done;
        let jobs = if busy == 0 { self.jobs } else { 1 };
        let (status, turn) = (self.status.clone(), Turn(self.turns.clone(), self.submitted));
        self.submitted += 1;
        let task = move || {
            let encoded = status.time_encoding(|| encode(jobs, &|| status.check()));
            let is_wanted = !turn.0.wait_for(turn.1).is_broken && !status.is_abandoned();
            if is_wanted && let Err(error) = status.time_encoding(|| encoded.and_then(deliver)) {
                lock(&turn.0.progress).is_broken = true;
                status.fail(error, span);
            }
            status.picture_done();
            drop(turn);
        };
        // Most runs have one picture, and nothing to do while it is encoded.
        if self.jobs > 1 && self.submitted > 1 && self.threads.len() < self.jobs.min(busy + 1) {
            self.threads.extend(self.spawn());
        }
        match &self.queue {
            Some(queue) if !self.threads.is_empty() => _ = queue.send(Box::new(task)),
            _ => task(),
        }
    }

    fn spawn(&self) -> Option<JoinHandle<()>> {
        let tasks = self.tasks.clone();
        let work = move || std::iter::from_fn(|| lock(&tasks).recv().ok()).for_each(|task| task());
        thread::Builder::new().name("encode".into()).spawn(work).ok()
    }
}

impl Drop for Encoders {
    fn drop(&mut self) {
        self.queue = None;
        self.threads.drain(..).for_each(|thread| _ = thread.join());
    }
}
