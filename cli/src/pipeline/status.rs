//! What all of a pipeline's threads know: whether to go on, what failed, and the time spent.

use std::sync::Mutex;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::time::{Duration, Instant};

use gfxc_codecs::EncodeError;
use gfxc_ir::runtime::{Control, Fault, Stop};
use gfxc_ir::source::Span;

use super::{Summary, codes};
use crate::failure::cause;
use crate::output::lock;

// How long the pictures that were asked for may still take, once the run has been told to end.
const GRACE_AFTER_CANCEL: Duration = Duration::from_secs(3);
const GRACE_AFTER_TIME_LIMIT: Duration = Duration::from_millis(500);

pub(super) struct Status {
    pub control: Control,
    summary: Mutex<Summary>,
    /// The pictures and frames that were asked for and haven't been encoded.
    due: AtomicUsize,
    /// When the signal to end was first seen.
    signalled: Mutex<Option<Instant>>,
    is_abandoned: AtomicBool,
}

impl Status {
    pub fn new(control: Control) -> Self {
        let (summary, due, signalled, is_abandoned) = Default::default();
        Self { control, summary, due, signalled, is_abandoned }
    }

    /// Fails if painting and encoding must end.
    #[inline]
    pub fn check(&self) -> Result<(), Stop> {
        if self.is_abandoned() {
            return Err(Stop::Cancelled);
        }
        self.control.check().or_else(|stop| if self.has_grace(&stop) { Ok(()) } else { Err(stop) })
    }

    #[cold]
    fn has_grace(&self, stop: &Stop) -> bool {
        let grace = match stop {
            Stop::Cancelled => GRACE_AFTER_CANCEL,
            _ => GRACE_AFTER_TIME_LIMIT,
        };
        let since = *lock(&self.signalled).get_or_insert_with(Instant::now);
        self.due.load(SeqCst) > 0 && since.elapsed() < grace
    }

    pub fn expect_picture(&self) {
        self.due.fetch_add(1, SeqCst);
    }

    pub fn picture_done(&self) {
        let _ = self.due.fetch_update(SeqCst, SeqCst, |due| due.checked_sub(1));
    }

    pub fn abandon(&self) {
        self.is_abandoned.store(true, SeqCst);
    }

    #[inline]
    pub fn is_abandoned(&self) -> bool {
        self.is_abandoned.load(SeqCst)
    }

    /// Keeps the first failure, and ends the program, which may never draw again to learn of it.
    pub fn fail(&self, error: EncodeError, span: Span) {
        let lost = |why: String| {
            Fault::new(codes::ENCODING, format!("a picture couldn't be encoded: {why}"))
                .with_label("this picture wasn't written")
        };
        let stop = match error {
            EncodeError::Stopped(stop) => stop,
            EncodeError::Failed(why) => lost(why).into(),
            EncodeError::Spool(error) => {
                let folder = std::env::temp_dir();
                lost(format!("can't write in {}: {}", folder.display(), cause(&error)))
                    .with_help("`TMPDIR` chooses the folder for temporary files")
                    .into()
            }
        };
        lock(&self.summary).failure.get_or_insert(stop.at(span));
        if !self.is_abandoned() && self.control.check().is_ok() {
            self.control.cancel();
        }
    }

    /// Fails if anything has failed.
    pub fn result(&self) -> Result<(), Stop> {
        if lock(&self.summary).failure.is_some() { Err(Stop::Cancelled) } else { Ok(()) }
    }

    pub fn time_painting<T>(&self, work: impl FnOnce() -> T) -> T {
        self.time(work, |summary| &mut summary.paint)
    }

    pub fn time_encoding<T>(&self, work: impl FnOnce() -> T) -> T {
        self.time(work, |summary| &mut summary.encode)
    }

    fn time<T>(&self, work: impl FnOnce() -> T, total: fn(&mut Summary) -> &mut Duration) -> T {
        let start = Instant::now();
        let result = work();
        *total(&mut lock(&self.summary)) += start.elapsed();
        result
    }

    /// Starts afresh. Nothing may be under way.
    pub fn take_summary(&self) -> Summary {
        self.due.store(0, SeqCst);
        *lock(&self.signalled) = None;
        std::mem::take(&mut lock(&self.summary))
    }
}
