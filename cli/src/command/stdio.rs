//! The process's two output streams, and the progress bar that shares a terminal with them.

use std::io::{self, IsTerminal, Write};
use std::sync::Mutex;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use gfxc_ir::work::lock;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const BEFORE_BAR: Duration = Duration::from_secs(1);
/// The bar stays away from a program that is printing, rather than flicker between its lines.
const AFTER_TEXT: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stream {
    Out,
    Error,
}

impl Stream {
    pub fn is_terminal(self) -> bool {
        match self {
            Self::Out => io::stdout().is_terminal(),
            Self::Error => io::stderr().is_terminal(),
        }
    }
}

/// Present while [`with_progress`] runs on a terminal.
static PROGRESS: Mutex<Option<Progress>> = Mutex::new(None);

struct Progress {
    bar: Option<ProgressBar>,
    /// When the bar may next appear: never while it would cover a part of a line.
    due: Option<Instant>,
    is_stdout_shown: bool,
}

/// Writes at once.
pub(super) fn write(stream: Stream, bytes: &[u8]) -> io::Result<()> {
    if let Some(progress) = lock(&PROGRESS).as_mut()
        && (stream == Stream::Error || progress.is_stdout_shown)
        && let Some(&last) = bytes.last()
    {
        progress.bar = None;
        progress.due = (last == b'\n').then(|| Instant::now() + AFTER_TEXT);
    }
    match stream {
        Stream::Out => io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()),
        Stream::Error => io::stderr().write_all(bytes),
    }
}

/// Keeps the bar away while the user types a line.
pub(super) fn while_typing<T>(read: impl FnOnce() -> T) -> T {
    let set_due = |due| {
        if let Some(progress) = lock(&PROGRESS).as_mut() {
            (progress.bar, progress.due) = (None, due);
        }
    };
    set_due(None);
    let result = read();
    set_due(Some(Instant::now() + BEFORE_BAR));
    result
}

/// How far a command has come.
pub(super) struct ProgressReport {
    pub runs_done: usize,
    pub runs: usize,
    /// What the runs are called: programs or seeds.
    pub unit: &'static str,
    pub message: String,
}

/// Runs `work`, showing its progress on a terminal once it has taken a second.
pub(super) fn with_progress<T>(
    report: impl Fn() -> ProgressReport + Send,
    work: impl FnOnce() -> T,
) -> T {
    if !Stream::Error.is_terminal() {
        return work();
    }
    let start = Instant::now();
    let (due, is_stdout_shown) = (Some(start + BEFORE_BAR), Stream::Out.is_terminal());
    *lock(&PROGRESS) = Some(Progress { bar: None, due, is_stdout_shown });
    let result = thread::scope(|scope| {
        let (_working, done) = mpsc::channel::<()>();
        // Without a thread there is just no bar.
        let _ = thread::Builder::new().spawn_scoped(scope, move || {
            while done.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                if let Some(progress) = lock(&PROGRESS).as_mut()
                    && start.elapsed() >= BEFORE_BAR
                    && progress.due.is_some_and(|due| due <= Instant::now())
                {
                    let report = report();
                    let bar = progress.bar.get_or_insert_with(|| new_bar(&report, start));
                    bar.set_position(report.runs_done as u64);
                    bar.set_message(report.message);
                    bar.tick();
                }
            }
        });
        work()
    });
    *lock(&PROGRESS) = None;
    result
}

/// A bar that clears its line when it is dropped.
fn new_bar(report: &ProgressReport, start: Instant) -> ProgressBar {
    let template = match report.runs {
        1 => "{spinner} running for {elapsed}{msg}",
        _ => "{bar:30} {pos} of {len} {prefix} in {elapsed}{msg}",
    };
    let style = ProgressStyle::with_template(template);
    ProgressBar::new(report.runs as u64)
        .with_prefix(report.unit)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_elapsed(start.elapsed())
        .with_finish(ProgressFinish::AndClear)
}
