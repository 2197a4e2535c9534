//! What all of a pipeline's threads know: whether to go on, what failed, and the time spent.

use std::sync::Mutex;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::time::Duration;

use gfxc_codecs::EncodeError;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::runtime::{Control, Fault, Halt, Stop};
use gfxc_ir::source::Span;
use gfxc_ir::work::lock;

use super::Summary;
use crate::{LayerLengths, Platform, codes};

// How long the pictures that were asked for may still take, once the run has been told to end.
const GRACE_AFTER_CANCEL: Duration = Duration::from_secs(3);
const GRACE_AFTER_TIME_LIMIT: Duration = Duration::from_millis(500);

pub(crate) struct Progress {
    pub control: Control,
    pub platform: &'static dyn Platform,
    summary: Mutex<Summary>,
    /// The pictures and frames that were asked for and haven't been encoded.
    due: AtomicUsize,
    /// When the signal to end was first seen.
    signalled: Mutex<Option<Duration>>,
    is_abandoned: AtomicBool,
}

impl Progress {
    pub fn new(control: Control, platform: &'static dyn Platform) -> Self {
        let (summary, due, signalled, is_abandoned) = Default::default();
        Self { control, platform, summary, due, signalled, is_abandoned }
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
        let now = self.platform.now();
        let since = *lock(&self.signalled).get_or_insert(now);
        self.due.load(SeqCst) > 0 && now.saturating_sub(since) < grace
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
        self.is_abandoned.load(SeqCst) || self.control.is_aborted()
    }

    /// Records an error, and ends the program, which may never draw again to learn of it.
    pub fn fail(&self, error: EncodeError, span: Span) {
        let lost = |why: String| {
            Fault::new(codes::ENCODING, format!("a picture couldn't be encoded: {why}"))
                .with_label("this picture wasn't written")
        };
        let stop = match error {
            EncodeError::Stopped(stop) => stop,
            EncodeError::Failed(why) => lost(why).into(),
            EncodeError::Spool(error) => {
                let failure = self.platform.spool_failure(&error);
                failure.help.into_iter().fold(lost(failure.message), Fault::with_help).into()
            }
        };
        let halt = stop.at(span);
        let halts = &mut lock(&self.summary).halts;
        // Later errors only follow from the first, but a file that wasn't written is always news.
        let is_failed = |halt: &Halt| matches!(halt, Halt::Failed(_));
        if halts.is_empty() || (is_failed(&halt) && !halts.iter().any(is_failed)) {
            halts.push(halt);
        }
        if !self.is_abandoned() && self.control.check().is_ok() {
            self.control.cancel();
        }
    }

    /// Records a renderer's warning, unless it has been given already.
    pub fn warn(&self, warning: Diagnostic) {
        let warnings = &mut lock(&self.summary).warnings;
        if warnings.iter().all(|it| (it.code, &it.message) != (warning.code, &warning.message)) {
            warnings.push(warning);
        }
    }

    pub fn record_plot(&self, layers: Vec<LayerLengths>) {
        lock(&self.summary).plots.push(layers);
    }

    /// Fails if anything has failed.
    pub fn result(&self) -> Result<(), Stop> {
        if lock(&self.summary).halts.is_empty() { Ok(()) } else { Err(Stop::Cancelled) }
    }

    pub fn time_painting<T>(&self, work: impl FnOnce() -> T) -> T {
        self.time(work, |summary| &mut summary.paint)
    }

    pub fn time_encoding<T>(&self, work: impl FnOnce() -> T) -> T {
        self.time(work, |summary| &mut summary.encode)
    }

    fn time<T>(&self, work: impl FnOnce() -> T, total: fn(&mut Summary) -> &mut Duration) -> T {
        let start = self.platform.now();
        let result = work();
        *total(&mut lock(&self.summary)) += self.platform.now() - start;
        result
    }

    /// Starts afresh. Nothing may be under way.
    pub fn take_summary(&self) -> Summary {
        self.due.store(0, SeqCst);
        *lock(&self.signalled) = None;
        std::mem::take(&mut lock(&self.summary))
    }
}
