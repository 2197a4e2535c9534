//! What the page shows: the latest run, and the last one that went well.

use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Sources;
use serde::Serialize;

use super::reel::Contents;
use super::{Recipe, Reel};
use crate::failure::Failure;
use crate::output::lock;
use crate::report::{ReportFormat, Reporter};
use crate::run::fresh_seed;

/// How often the page hears of a run that is under way. Of a quicker one it hears only the end.
const PROGRESS: Duration = Duration::from_millis(250);
/// A page that is waiting for news gets an answer after this long anyway.
const LONGEST_WAIT: Duration = Duration::from_secs(20);
/// After this long, a run's pictures are shown as they come.
const SLOW_RUN: Duration = Duration::from_secs(1);
const MOST_PRINTED_BYTES: usize = 64 << 10;
const MOST_REPORTS: usize = 50;

pub(crate) struct Board {
    state: Mutex<State>,
    changed: Condvar,
}

struct State {
    /// Counts finished runs, from a random start so that a page notices a new process.
    version: u64,
    seed: u64,
    start: Instant,
    /// The end of what the run has printed.
    printed: String,
    /// How the run ended, and how long it took.
    end: Option<(Verdict, Duration)>,
    /// The run's pictures, until it has gone well.
    latest: Option<Showing>,
    last_good: Option<Showing>,
}

/// Calls off the work on a reel when it leaves the board.
struct Showing(Arc<Reel>);

impl Drop for Showing {
    fn drop(&mut self) {
        self.0.retire();
    }
}

/// How a run ended.
#[derive(Clone, Default, Serialize)]
pub(crate) struct Verdict {
    pub is_good: bool,
    pub is_seed_used: bool,
    /// Reports as a terminal gets them, colour codes and all.
    errors: Vec<String>,
    warnings: Vec<String>,
}

impl Verdict {
    const REPORTER: Reporter = Reporter { format: ReportFormat::Human, color: true };

    pub fn add_diagnostics(&mut self, diagnostics: &[Diagnostic], sources: &Sources) {
        for diagnostic in diagnostics {
            let reports = if diagnostic.is_error() { &mut self.errors } else { &mut self.warnings };
            if reports.len() < MOST_REPORTS {
                reports.push(Self::REPORTER.diagnostics(std::slice::from_ref(diagnostic), sources));
            }
        }
        self.is_good &= self.errors.is_empty();
    }

    pub fn add_failure(&mut self, failure: &Failure) {
        self.errors.push(Self::REPORTER.failure(failure));
        self.is_good = false;
    }
}

/// The board at one moment. `page/api.js` has the same types.
#[derive(Serialize)]
pub(super) struct News {
    version: u64,
    /// As text, because JavaScript's numbers can't hold every seed.
    seed: String,
    milliseconds: u128,
    printed: String,
    verdict: Option<Verdict>,
    pictures: Option<Contents>,
}

impl Board {
    pub fn new(seed: Option<u64>) -> Self {
        let state = State {
            version: fresh_seed(),
            seed: seed.unwrap_or_else(fresh_seed),
            start: Instant::now(),
            printed: String::new(),
            end: None,
            latest: None,
            last_good: None,
        };
        Self { state: Mutex::new(state), changed: Condvar::new() }
    }

    /// Sets the seed of the runs to come.
    pub(super) fn set_seed(&self, seed: u64) {
        lock(&self.state).seed = seed;
    }

    /// Forgets all of the run before but its pictures, if it went well. Gives the seed to use.
    pub fn begin_run(&self) -> u64 {
        let mut state = lock(&self.state);
        (state.start, state.end, state.latest) = (Instant::now(), None, None);
        state.printed.clear();
        self.changed.notify_all();
        state.seed
    }

    /// Makes the reel for the run's pictures.
    pub fn add_reel(&self, recipe: Recipe) -> Arc<Reel> {
        let reel = Arc::new(Reel::new(recipe));
        lock(&self.state).latest = Some(Showing(reel.clone()));
        reel
    }

    pub(super) fn print(&self, text: &str) {
        let printed = &mut lock(&self.state).printed;
        *printed += tail(text, 2 * MOST_PRINTED_BYTES);
        if printed.len() > 4 * MOST_PRINTED_BYTES {
            *printed = tail(printed, 2 * MOST_PRINTED_BYTES).into();
        }
    }

    pub fn end_run(&self, verdict: Verdict) {
        let mut state = lock(&self.state);
        if verdict.is_good {
            state.last_good = state.latest.take();
        }
        state.end = Some((verdict, state.start.elapsed()));
        state.version += 1;
        self.changed.notify_all();
    }

    /// The board, once there is something to tell a page that has seen the version `seen`.
    pub(super) fn news(&self, seen: Option<u64>) -> News {
        let wait = |state, patience, is_old: &dyn Fn(&State) -> bool| {
            let waited = self.changed.wait_timeout_while(state, patience, |state| is_old(state));
            waited.unwrap_or_else(PoisonError::into_inner).0
        };
        let is_seen = |state: &State| seen == Some(state.version);
        let is_idle = |state: &State| is_seen(state) && state.end.is_some();
        let state = wait(wait(lock(&self.state), LONGEST_WAIT, &is_idle), PROGRESS, &is_seen);

        let printed = tail(&state.printed, MOST_PRINTED_BYTES);
        let ellipsis = if printed.len() < state.printed.len() { "…" } else { "" };
        let (verdict, time) = state.end.clone().unzip();
        News {
            version: state.version,
            seed: state.seed.to_string(),
            milliseconds: time.unwrap_or_else(|| state.start.elapsed()).as_millis(),
            printed: format!("{ellipsis}{printed}"),
            verdict,
            pictures: state.shown().map(|reel| reel.contents()),
        }
    }

    /// The reel with this `id`, or without one the reel that is shown.
    pub(super) fn reel(&self, id: Option<u64>) -> Option<Arc<Reel>> {
        let state = lock(&self.state);
        let Some(id) = id else { return state.shown().cloned() };
        let reels = state.latest.iter().chain(&state.last_good);
        reels.map(|showing| &showing.0).find(|reel| reel.id == id).cloned()
    }
}

impl State {
    fn shown(&self) -> Option<&Arc<Reel>> {
        let mut candidates = [&self.last_good, &self.latest];
        if self.end.is_none() && self.start.elapsed() > SLOW_RUN {
            candidates.reverse();
        }
        candidates.into_iter().flatten().map(|showing| &showing.0).find(|reel| !reel.is_empty())
    }
}

fn tail(text: &str, most_bytes: usize) -> &str {
    &text[text.ceil_char_boundary(text.len().saturating_sub(most_bytes))..]
}
