//! The thread that runs the [`RenderWorker`] beside the program.

use std::sync::mpsc::{self, Receiver, Sender, SyncSender};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};

use gfxc_ir::drawing::Command;
use gfxc_ir::source::Span;
use gfxc_ir::work::lock;

use super::worker::{RenderWorker, Request};

const QUEUE_LENGTH: usize = 6;
/// Clipping halves a curve recursively, up to a thousand times.
const STACK_SIZE: usize = 8 << 20;

enum Message {
    Request(Request, Span),
    /// Dropped once everything before it has been done.
    Marker(Sender<()>),
}

pub(super) struct RenderThread {
    worker: Arc<Mutex<RenderWorker>>,
    wants_thread: bool,
    thread: Option<(SyncSender<Message>, JoinHandle<()>)>,
    /// Painted batches come back, since memory is freed fastest by the thread that allocated it.
    spent: (Sender<Vec<Command>>, Receiver<Vec<Command>>),
}

impl RenderThread {
    pub fn new(wants_thread: bool, worker: RenderWorker) -> Self {
        let worker = Arc::new(Mutex::new(worker));
        Self { worker, wants_thread, thread: None, spent: mpsc::channel() }
    }

    /// Moves the work to a thread, if one is allowed and the system gives it.
    pub fn start(&mut self) {
        if std::mem::take(&mut self.wants_thread) {
            self.thread = self.spawn();
        }
    }

    /// Blocks while the queue is full. Without a thread, it does the work itself.
    pub fn send(&mut self, request: Request, span: Span) {
        match &self.thread {
            Some((queue, _)) => _ = queue.send(Message::Request(request, span)),
            None => lock(&self.worker).handle(request, span, &self.spent.0),
        }
    }

    /// Returns once the worker has carried out every request.
    pub fn wait(&mut self) {
        if let Some((queue, _)) = &self.thread {
            let (marker, reached) = mpsc::channel();
            drop(queue.send(Message::Marker(marker)));
            let _ = reached.recv();
        }
        self.spent.1.try_iter().for_each(drop);
    }

    /// A batch that has been painted, for its memory to be used again.
    pub fn spare_commands(&mut self) -> Vec<Command> {
        self.spent.1.try_iter().last().unwrap_or_default()
    }

    fn spawn(&self) -> Option<(SyncSender<Message>, JoinHandle<()>)> {
        let (queue, messages) = mpsc::sync_channel(QUEUE_LENGTH);
        let (worker, spent) = (self.worker.clone(), self.spent.0.clone());
        let work = move || {
            for message in messages {
                match message {
                    Message::Request(request, span) => lock(&worker).handle(request, span, &spent),
                    Message::Marker(marker) => drop(marker),
                }
            }
        };
        let thread = thread::Builder::new().name("paint".into()).stack_size(STACK_SIZE);
        Some((queue, thread.spawn(work).ok()?))
    }
}

impl Drop for RenderThread {
    fn drop(&mut self) {
        if let Some((queue, thread)) = self.thread.take() {
            drop(queue);
            let _ = thread.join();
        }
    }
}
