//! Notices when a file that the latest run has read is saved.
//!
//! It watches folders rather than files, because many editors save by renaming a new file over the
//! old one, and because a missing import may yet appear.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use gfxc_ir::failure::Failure;
use gfxc_ir::work::lock;
use notify::event::{AccessKind, AccessMode, ModifyKind};
use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher};

/// One save is several events. It is over once there has been none for this long.
const DEBOUNCE: Duration = Duration::from_millis(10);
/// How long a file may be missing, empty or changing before it is taken as it is.
const LONGEST_SAVE: Duration = Duration::from_millis(200);

type PathFilter = Box<dyn Fn(&Path) -> bool + Send>;

/// Watches the files of the latest run.
pub struct FileWatcher {
    watcher: Mutex<Folders>,
    events: Arc<Events>,
}

struct Folders {
    watcher: RecommendedWatcher,
    /// Those that the latest run needs, and those that only earlier ones did.
    needed: HashSet<PathBuf>,
    spare: HashSet<PathBuf>,
    failure: Option<Failure>,
}

/// Never locked while calling the watcher, which waits for the thread that delivers to this.
#[derive(Default)]
struct Events {
    run: Mutex<WatchedRun>,
    outdated: Condvar,
}

#[derive(Default)]
struct WatchedRun {
    /// What ends its work.
    stops: Vec<Box<dyn Fn() + Send>>,
    reads: HashSet<PathBuf>,
    /// A program may load a picture that it wrote, and must not set itself off by that.
    is_own_output: Option<PathFilter>,
    saved: HashSet<PathBuf>,
    last_change: Option<Instant>,
}

impl FileWatcher {
    /// A watcher that follows no file yet.
    pub fn start() -> Result<Self, Failure> {
        let events = Arc::new(Events::default());
        let receiver = events.clone();
        let deliver = move |event: notify::Result<Event>| {
            if let Ok(event) = event {
                receiver.take(&event);
            }
        };
        let watcher = notify::recommended_watcher(deliver)
            .map_err(|error| Failure::new(format!("can't watch files: {error}")))?;
        let (needed, spare) = Default::default();
        Ok(Self { watcher: Mutex::new(Folders { watcher, needed, spare, failure: None }), events })
    }

    /// Starts on a run that has read nothing yet. `is_own_output` knows the files that it writes.
    pub fn begin_run(&self, is_own_output: impl Fn(&Path) -> bool + Send + 'static) {
        *lock(&self.events.run) =
            WatchedRun { is_own_output: Some(Box::new(is_own_output)), ..WatchedRun::default() };
        let Folders { needed, spare, .. } = &mut *lock(&self.watcher);
        spare.extend(needed.drain());
    }

    /// Calls `stop` as soon as the run is out of date.
    pub fn on_save(&self, stop: impl Fn() + Send + 'static) {
        let mut run = lock(&self.events.run);
        if run.last_change.is_some() { stop() } else { run.stops.push(Box::new(stop)) }
    }

    /// Adds a real path to what the run reads. Call it before reading, so that no save is missed.
    pub fn follow(&self, file: &Path) {
        if !lock(&self.events.run).reads.insert(file.into()) {
            return;
        }
        let nearest_folder = || file.ancestors().skip(1).find(|folder| folder.is_dir());
        let folders = &mut *lock(&self.watcher);
        // A nearer folder may appear just before the watch on its parent starts.
        while let Some(folder) = nearest_folder()
            && folders.needed.insert(folder.into())
        {
            // Again for each run, since the folder may be a new one of the same name.
            if let Err(error) = folders.watcher.watch(folder, RecursiveMode::NonRecursive) {
                let message = format!("can't watch {}: {error}", folder.display());
                folders.failure.get_or_insert(Failure::new(message));
            }
        }
    }

    /// Lets go of the folders that the run didn't need. Fails if one that it did can't be watched.
    pub fn end_run(&self) -> Result<(), Failure> {
        let Folders { watcher, needed, spare, failure } = &mut *lock(&self.watcher);
        for folder in spare.drain().filter(|folder| !needed.contains(folder)) {
            // It may be gone already.
            let _ = watcher.unwatch(&folder);
        }
        failure.take().map_or(Ok(()), Err)
    }

    /// Has the effect of a save.
    pub fn request_run(&self) {
        self.events.outdate(&mut lock(&self.events.run));
    }

    /// Whether another run is due.
    pub fn is_outdated(&self) -> bool {
        lock(&self.events.run).last_change.is_some()
    }

    /// Waits for a save to finish, or gives `false` if none starts within `timeout`.
    pub fn wait(&self, timeout: Duration) -> bool {
        let is_current = |run: &mut WatchedRun| run.last_change.is_none();
        let waited =
            self.events.outdated.wait_timeout_while(lock(&self.events.run), timeout, is_current);
        if is_current(&mut waited.unwrap_or_else(PoisonError::into_inner).0) {
            return false;
        }
        let start = Instant::now();
        while start.elapsed() < LONGEST_SAVE && lock(&self.events.run).is_being_saved() {
            thread::sleep(DEBOUNCE / 5);
        }
        true
    }
}

impl Events {
    fn take(&self, event: &Event) {
        let may_replace_folder = match event.kind {
            EventKind::Create(_)
            | EventKind::Remove(_)
            | EventKind::Modify(ModifyKind::Name(_)) => true,
            EventKind::Access(kind) if kind != AccessKind::Close(AccessMode::Write) => return,
            _ => false,
        };
        let is_changed = |file: &Path| {
            let is_at = |path| file == path || (may_replace_folder && file.starts_with(path));
            event.paths.iter().map(PathBuf::as_path).any(is_at)
        };
        let run = &mut *lock(&self.run);
        let is_own = |file| run.is_own_output.as_ref().is_some_and(|is_own| is_own(file));
        let changed = run.reads.iter().filter(|file| is_changed(file) && !is_own(file));
        let changed: Vec<_> = changed.cloned().collect();
        if !changed.is_empty() || event.need_rescan() {
            run.saved.extend(changed);
            self.outdate(run);
        }
    }

    fn outdate(&self, run: &mut WatchedRun) {
        run.last_change = Some(Instant::now());
        run.stops.drain(..).for_each(|stop| stop());
        self.outdated.notify_all();
    }
}

impl WatchedRun {
    /// An editor empties a file or moves it away before it writes the new text.
    fn is_being_saved(&self) -> bool {
        let has_contents = |file: &PathBuf| file.metadata().is_ok_and(|found| found.len() > 0);
        self.last_change.is_some_and(|time| time.elapsed() < DEBOUNCE)
            || !self.saved.iter().all(has_contents)
    }
}
