//! What the page shows: the latest run, and the last one that went well.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use gfxc_driver::inspect::ParameterInfo;
use gfxc_driver::report::{ReportFormat, Reporter};
use gfxc_driver::{Platform, RunOptions};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::failure::Failure;
use gfxc_ir::parameter::Parameter;
use gfxc_ir::source::Sources;
use gfxc_ir::work::lock;
use serde::Serialize;

use crate::frames::FramesInfo;
use crate::{FrameStore, RecordedRun};

/// How often the page hears of a run that is under way. Of a quicker one it hears only the end.
const PROGRESS: Duration = Duration::from_millis(250);
/// A page that is waiting for an update gets an answer after this long anyway.
const LONGEST_WAIT: Duration = Duration::from_secs(20);
/// After this long, a run's pictures are shown as they come.
const SLOW_RUN: Duration = Duration::from_secs(1);
const MOST_PRINTED_BYTES: usize = 64 << 10;
const MOST_REPORTS: usize = 50;

/// What the page shows. A run writes it, and the server's threads read it.
pub struct PreviewState {
    pub(crate) platform: &'static dyn Platform,
    state: Mutex<State>,
    changed: Condvar,
}

struct State {
    /// Counts finished runs, from a random start so that a page notices a new process.
    version: u64,
    /// The options of the runs to come, of which the page chooses the seed and the parameters.
    options: RunOptions,
    start: Instant,
    /// The compiler's warnings, which may tell why the run doesn't end.
    warnings: Vec<String>,
    /// The parameters that the run has declared.
    parameters: Vec<ParameterInfo>,
    parameter_names: BTreeSet<String>,
    /// The end of what the run has printed.
    printed: String,
    /// How the run ended, and how long it took.
    end: Option<(RunReport, Duration)>,
    /// The run's pictures, until it has gone well.
    latest: Option<Shown>,
    last_good: Option<Shown>,
}

/// Cancels the work on a store when it is no longer shown.
struct Shown(Arc<FrameStore>);

impl Drop for Shown {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

/// How a run ended.
#[derive(Clone, Default, Serialize)]
pub struct RunReport {
    /// Whether it had no error.
    pub is_good: bool,
    /// Whether it drew a random number.
    pub is_seed_used: bool,
    /// Reports as a terminal gets them, colour codes and all.
    errors: Vec<String>,
    warnings: Vec<String>,
}

impl RunReport {
    const REPORTER: Reporter = Reporter { format: ReportFormat::Human, color: true };

    /// Adds errors and warnings.
    pub fn add_diagnostics(&mut self, diagnostics: &[Diagnostic], sources: &Sources) {
        for diagnostic in diagnostics {
            let reports = if diagnostic.is_error() { &mut self.errors } else { &mut self.warnings };
            if reports.len() < MOST_REPORTS {
                reports.push(Self::REPORTER.diagnostics(std::slice::from_ref(diagnostic), sources));
            }
        }
        self.is_good &= self.errors.is_empty();
    }

    /// Adds an error that has no place in the source.
    pub fn add_failure(&mut self, failure: &Failure) {
        self.errors.push(Self::REPORTER.failure(failure));
        self.is_good = false;
    }
}

/// The state at one moment. `page/api.js` has the same types.
#[derive(Serialize)]
pub(crate) struct StateUpdate {
    version: u64,
    /// As text, because JavaScript's numbers can't hold every seed.
    seed: String,
    milliseconds: u128,
    printed: String,
    warnings: Vec<String>,
    parameters: Vec<ParameterInfo>,
    settings: BTreeMap<String, String>,
    report: Option<RunReport>,
    pictures: Option<FramesInfo>,
    /// Whether the pictures are those of an earlier run.
    is_outdated: bool,
}

impl PreviewState {
    /// The state before the first run, which will have these options and their seed.
    pub fn new(options: RunOptions, platform: &'static dyn Platform) -> Self {
        let state = State {
            version: platform.fresh_seed(),
            options,
            start: Instant::now(),
            warnings: Vec::new(),
            parameters: Vec::new(),
            parameter_names: BTreeSet::new(),
            printed: String::new(),
            end: None,
            latest: None,
            last_good: None,
        };
        Self { platform, state: Mutex::new(state), changed: Condvar::new() }
    }

    /// Sets the seed of the runs to come.
    pub(crate) fn set_seed(&self, seed: u64) {
        lock(&self.state).options.seed = Some(seed);
    }

    /// Sets a parameter for the runs to come, or gives it back its default.
    pub(crate) fn set_parameter(&self, name: String, value: Option<String>) {
        let options = &mut lock(&self.state).options;
        // From here on a value for no parameter is no typing mistake: an edit has removed it.
        options.allows_unknown_parameters = true;
        match value {
            Some(value) => options.parameters.insert(name, value),
            None => options.parameters.remove(&name),
        };
    }

    /// Forgets all of the run before but its pictures, if it went well. Gives the options to use.
    pub fn begin_run(&self) -> RunOptions {
        let mut state = lock(&self.state);
        (state.start, state.end, state.latest) = (Instant::now(), None, None);
        state.printed.clear();
        state.warnings.clear();
        state.parameters.clear();
        state.parameter_names.clear();
        self.changed.notify_all();
        state.options.clone()
    }

    /// Publishes the compiler's warnings.
    pub fn add_warnings(&self, warnings: &[Diagnostic], sources: &Sources) {
        let mut report = RunReport::default();
        report.add_diagnostics(warnings, sources);
        lock(&self.state).warnings = report.warnings;
    }

    /// Publishes a parameter, unless the run for another seed has done so.
    pub fn add_parameter(&self, parameter: &Parameter) {
        let state = &mut *lock(&self.state);
        if state.parameter_names.insert(parameter.name.clone()) {
            state.parameters.push(parameter.into());
        }
    }

    /// Makes the store for the run's pictures.
    pub fn add_frames(&self, run: RecordedRun) -> Arc<FrameStore> {
        let frames = Arc::new(FrameStore::new(run, self.platform));
        lock(&self.state).latest = Some(Shown(frames.clone()));
        frames
    }

    pub(crate) fn print(&self, text: &str) {
        let printed = &mut lock(&self.state).printed;
        *printed += tail(text, 2 * MOST_PRINTED_BYTES);
        if printed.len() > 4 * MOST_PRINTED_BYTES {
            *printed = tail(printed, 2 * MOST_PRINTED_BYTES).into();
        }
    }

    /// Publishes how the run ended.
    pub fn end_run(&self, report: RunReport) {
        let mut state = lock(&self.state);
        if report.is_good {
            state.last_good = state.latest.take();
        }
        state.warnings.clone_from(&report.warnings);
        state.end = Some((report, state.start.elapsed()));
        state.version += 1;
        self.changed.notify_all();
    }

    /// The state, once there is something to tell a page that has seen the version `seen`.
    pub(crate) fn update(&self, seen: Option<u64>) -> StateUpdate {
        let wait = |state, patience, is_old: &dyn Fn(&State) -> bool| {
            let waited = self.changed.wait_timeout_while(state, patience, |state| is_old(state));
            waited.unwrap_or_else(PoisonError::into_inner).0
        };
        let is_seen = |state: &State| seen == Some(state.version);
        let is_idle = |state: &State| is_seen(state) && state.end.is_some();
        let state = wait(wait(lock(&self.state), LONGEST_WAIT, &is_idle), PROGRESS, &is_seen);

        let printed = tail(&state.printed, MOST_PRINTED_BYTES);
        let ellipsis = if printed.len() < state.printed.len() { "…" } else { "" };
        let (report, time) = state.end.clone().unzip();
        let shown = state.shown();
        StateUpdate {
            version: state.version,
            seed: state.options.seed.unwrap_or_default().to_string(),
            milliseconds: time.unwrap_or_else(|| state.start.elapsed()).as_millis(),
            printed: format!("{ellipsis}{printed}"),
            warnings: state.warnings.clone(),
            parameters: state.parameters.clone(),
            settings: state.options.parameters.clone(),
            is_outdated: shown.is_some_and(|frames| !state.is_latest(frames)),
            report,
            pictures: shown.map(|frames| frames.info()),
        }
    }

    /// The store with this `id`, or without one the store that is shown.
    pub(crate) fn frames(&self, id: Option<u64>) -> Option<Arc<FrameStore>> {
        let state = lock(&self.state);
        let Some(id) = id else { return state.shown().cloned() };
        let stores = state.latest.iter().chain(&state.last_good);
        stores.map(|shown| &shown.0).find(|frames| frames.id == id).cloned()
    }
}

impl State {
    /// Whether these are the pictures of the latest run.
    fn is_latest(&self, frames: &FrameStore) -> bool {
        let has_gone_well = self.end.as_ref().is_some_and(|(report, _)| report.is_good);
        has_gone_well || self.latest.as_ref().is_some_and(|latest| latest.0.id == frames.id)
    }

    fn shown(&self) -> Option<&Arc<FrameStore>> {
        let mut candidates = [&self.last_good, &self.latest];
        if self.end.is_none() && self.start.elapsed() > SLOW_RUN {
            candidates.reverse();
        }
        candidates.into_iter().flatten().map(|shown| &shown.0).find(|frames| !frames.is_empty())
    }
}

fn tail(text: &str, most_bytes: usize) -> &str {
    &text[text.ceil_char_boundary(text.len().saturating_sub(most_bytes))..]
}
