//! Long work in a backend: spreading it over threads, and ending it early.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use crate::runtime::Stop;

/// Called now and then during long work, which ends if it fails.
pub type Check<'a> = &'a (dyn Fn() -> Result<(), Stop> + Sync);

/// Locks data that stays sound even if another thread panicked while holding the lock.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Maps items on up to `jobs` threads, the caller's among them, and keeps their order. Each thread
/// has a state `S` of its own. An error ends the work early.
pub fn parallel_map<T, S: Default, R: Send, E: Send>(
    items: impl Iterator<Item = T> + Send,
    jobs: usize,
    map: impl Fn(&mut S, T) -> Result<R, E> + Sync,
) -> Result<Vec<R>, E> {
    let jobs = jobs.min(items.size_hint().1.unwrap_or(jobs));
    let queue = Mutex::new(Some(items.enumerate()));
    let work = || {
        let mut state = S::default();
        std::iter::from_fn(|| lock(&queue).as_mut()?.next())
            .map(|(index, item)| {
                (index, map(&mut state, item).inspect_err(|_| *lock(&queue) = None))
            })
            .collect::<Vec<_>>()
    };
    let mut results = thread::scope(|scope| {
        // A thread that the system refuses leaves its share to the others.
        let spawn = |_| thread::Builder::new().spawn_scoped(scope, work).ok();
        let helpers: Vec<_> = (1..jobs).filter_map(spawn).collect();
        let mut results = work();
        for helper in helpers {
            results.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_unstable_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}
