//! Threads that encode pictures side by side, and deliver them in order.

use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};

use gfxc_codecs::EncodeError;
use gfxc_ir::source::Span;
use gfxc_ir::work::{Check, lock};

use super::progress::Progress;

/// The pixels that may be with the encoders at once, in bytes. One picture always may.
const MOST_BYTES: usize = 24 << 20;

type Task = Box<dyn FnOnce() + Send>;

pub(crate) struct EncoderPool {
    jobs: usize,
    progress: Arc<Progress>,
    order: Arc<DeliveryOrder>,
    submitted: usize,
    queue: Option<Sender<Task>>,
    tasks: Arc<Mutex<Receiver<Task>>>,
    threads: Vec<JoinHandle<()>>,
}

#[derive(Default)]
struct DeliveryOrder {
    deliveries: Mutex<Deliveries>,
    changed: Condvar,
}

#[derive(Default)]
struct Deliveries {
    done: usize,
    /// Nothing is delivered after a picture that failed.
    is_broken: bool,
}

impl DeliveryOrder {
    fn wait_for(&self, done: usize) -> MutexGuard<'_, Deliveries> {
        let waited = self.changed.wait_while(lock(&self.deliveries), |it| it.done < done);
        waited.unwrap_or_else(PoisonError::into_inner)
    }
}

/// A place in the order of delivery, which passes to the next however the task ends.
struct Ticket(Arc<DeliveryOrder>, usize);

impl Drop for Ticket {
    fn drop(&mut self) {
        self.0.wait_for(self.1).done += 1;
        self.0.changed.notify_all();
    }
}

impl EncoderPool {
    pub fn new(jobs: usize, progress: Arc<Progress>) -> Self {
        let (queue, tasks) = mpsc::channel();
        let (queue, tasks) = (Some(queue), Arc::new(Mutex::new(tasks)));
        Self { jobs, progress, order: Arc::default(), submitted: 0, queue, tasks, threads: vec![] }
    }

    /// Returns once there is room for another picture of this many bytes.
    pub fn make_room(&self, bytes: usize) {
        let others = (MOST_BYTES / bytes).clamp(1, self.jobs + 1) - 1;
        drop(self.order.wait_for(self.submitted.saturating_sub(others)));
    }

    /// Returns once everything has been delivered.
    pub fn drain(&self) {
        drop(self.order.wait_for(self.submitted));
    }

    /// Takes memory. If there is none, it waits for the pictures under way and tries again.
    pub fn allocate<T, E>(&self, mut take: impl FnMut() -> Result<T, E>) -> Result<T, E> {
        take().or_else(|_| {
            self.drain();
            take()
        })
    }

    /// Drains, and lets deliveries go on after a failure.
    pub fn restart(&self) {
        self.order.wait_for(self.submitted).is_broken = false;
    }

    /// Runs `encode`, which is told how many threads it may use, and then, in order, `deliver`.
    pub fn submit<T>(
        &mut self,
        span: Span,
        encode: impl FnOnce(usize, Check) -> Result<T, EncodeError> + Send + 'static,
        deliver: impl FnOnce(T) -> Result<(), EncodeError> + Send + 'static,
    ) {
        let busy = self.submitted - lock(&self.order.deliveries).done;
        let jobs = if busy == 0 { self.jobs } else { 1 };
        let (progress, ticket) =
            (self.progress.clone(), Ticket(self.order.clone(), self.submitted));
        self.submitted += 1;
        let task = move || {
            let encoded = progress.time_encoding(|| encode(jobs, &|| progress.check()));
            let is_wanted = !ticket.0.wait_for(ticket.1).is_broken && !progress.is_abandoned();
            if is_wanted && let Err(error) = progress.time_encoding(|| encoded.and_then(deliver)) {
                lock(&ticket.0.deliveries).is_broken = true;
                progress.fail(error, span);
            }
            progress.picture_done();
            drop(ticket);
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

impl Drop for EncoderPool {
    fn drop(&mut self) {
        self.queue = None;
        self.threads.drain(..).for_each(|thread| _ = thread.join());
    }
}
