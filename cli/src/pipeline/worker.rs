//! The thread that runs the studio beside the program.

use std::sync::mpsc::{self, Receiver, Sender, SyncSender};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};

use gfxc_ir::drawing::Command;
use gfxc_ir::source::Span;

use super::studio::{Order, Studio};
use crate::output::lock;

const QUEUE_LENGTH: usize = 6;
/// Clipping halves a curve recursively, up to a thousand times.
const STACK_SIZE: usize = 8 << 20;

enum Message {
    Order(Order, Span),
    /// Dropped once everything before it has been done.
    Marker(Sender<()>),
}

pub(super) struct Worker {
    studio: Arc<Mutex<Studio>>,
    wants_thread: bool,
    thread: Option<(SyncSender<Message>, JoinHandle<()>)>,
    /// Painted batches come back, since memory is freed fastest by the thread that allocated it.
    spent: (Sender<Vec<Command>>, Receiver<Vec<Command>>),
}

impl Worker {
    pub fn new(wants_thread: bool, studio: Studio) -> Self {
        let studio = Arc::new(Mutex::new(studio));
        Self { studio, wants_thread, thread: None, spent: mpsc::channel() }
    }

    /// Moves the work to a thread, if one is allowed and the system gives it.
    pub fn start_thread(&mut self) {
        if std::mem::take(&mut self.wants_thread) {
            self.thread = self.spawn();
        }
    }

    /// Blocks while the queue is full. Without a thread, it does the work itself.
    pub fn send(&mut self, order: Order, span: Span) {
        match &self.thread {
            Some((queue, _)) => _ = queue.send(Message::Order(order, span)),
            None => lock(&self.studio).take(order, span, &self.spent.0),
        }
    }

    /// Returns once the studio has carried out every order.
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
        let (studio, spent) = (self.studio.clone(), self.spent.0.clone());
        let work = move || {
            for message in messages {
                match message {
                    Message::Order(order, span) => lock(&studio).take(order, span, &spent),
                    Message::Marker(marker) => drop(marker),
                }
            }
        };
        let thread = thread::Builder::new().name("paint".into()).stack_size(STACK_SIZE);
        Some((queue, thread.spawn(work).ok()?))
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        if let Some((queue, thread)) = self.thread.take() {
            drop(queue);
            let _ = thread.join();
        }
    }
}
