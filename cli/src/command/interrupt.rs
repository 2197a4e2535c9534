//! Ctrl-C, and the last resort for a run that doesn't stop when it is told to.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Mutex, Once, Weak};
use std::thread;
use std::time::Duration;

use gfxc_ir::failure::{Failure, FailureKind};
use gfxc_ir::runtime::Control;
use gfxc_ir::work::lock;

use super::status::{ExitStatus, INTERRUPTED};
use super::stdio::{self, Stream};
use crate::system::atomic::remove_unfinished_files;

/// How long an interrupted run has to write the pictures that it had finished.
const GRACE: Duration = Duration::from_secs(10);

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);
static ARE_RUNS_CANCELLED: AtomicBool = AtomicBool::new(false);
static RUNS: Mutex<Vec<Weak<Control>>> = Mutex::new(Vec::new());

pub(super) fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(SeqCst)
}

/// The result of running the program called `name`.
pub(super) fn unless_interrupted(status: ExitStatus, name: &str) -> Result<ExitStatus, Failure> {
    if is_interrupted() {
        return Err(
            Failure::new(format!("{name} was interrupted")).with_kind(FailureKind::Interrupted)
        );
    }
    Ok(status)
}

/// Makes Ctrl-C cancel a run, for as long as the result is kept.
pub(super) fn cancel_on_interrupt(control: &Control) -> Arc<Control> {
    static HANDLER: Once = Once::new();
    // Without a handler Ctrl-C still ends the process, only less tidily.
    HANDLER.call_once(|| _ = ctrlc::set_handler(on_interrupt));
    let run = Arc::new(control.clone());
    let mut runs = lock(&RUNS);
    runs.retain(|run| run.strong_count() > 0);
    runs.push(Arc::downgrade(&run));
    if ARE_RUNS_CANCELLED.load(SeqCst) {
        control.cancel();
    }
    run
}

/// Cancels the runs that are under way, and any that start later.
pub(super) fn cancel_runs() {
    ARE_RUNS_CANCELLED.store(true, SeqCst);
    lock(&RUNS).iter().filter_map(Weak::upgrade).for_each(|control| control.cancel());
}

fn on_interrupt() {
    let is_second = IS_INTERRUPTED.swap(true, SeqCst);
    cancel_runs();
    let give_up = || abandon("error: interrupted\n".into(), INTERRUPTED);
    if is_second {
        give_up();
    }
    let _ = thread::Builder::new().spawn(move || {
        thread::sleep(GRACE);
        give_up();
    });
}

/// Makes each Ctrl-C cancel what is running and nothing more. Call it before starting any thread.
///
/// `ctrlc` can't tell Ctrl-C from a hang-up or a `kill`, and those must still end the process.
#[cfg(unix)]
pub(super) fn cancel_on_each_interrupt(control: &Control) {
    use nix::sys::signal::{SigSet, Signal};

    let signals = SigSet::from_iter([Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP]);
    let control = control.clone();
    let listen = move || {
        while let Ok(signal) = signals.wait() {
            match signal {
                Signal::SIGINT => control.cancel(),
                _ => abandon(String::new(), 128 + signal as ExitStatus),
            }
        }
    };
    if signals.thread_block().is_ok() && thread::Builder::new().spawn(listen).is_err() {
        _ = signals.thread_unblock();
    }
}

/// Makes each Ctrl-C cancel what is running and nothing more.
#[cfg(not(unix))]
pub(super) fn cancel_on_each_interrupt(control: &Control) {
    let control = control.clone();
    _ = ctrlc::set_handler(move || control.cancel());
}

/// Ends the process from any thread, leaving no temporary file.
pub(super) fn abandon(message: String, status: ExitStatus) {
    let _no_more_files = remove_unfinished_files();
    // A full pipe may be the very thing that is stuck.
    let _ = thread::Builder::new().spawn(move || stdio::write(Stream::Error, message.as_bytes()));
    thread::sleep(Duration::from_millis(100));
    std::process::exit(status.into());
}

/// Turns passing `ulimit -f` from sudden death into a write error. Later threads inherit this.
pub(super) fn survive_file_size_limit() {
    #[cfg(unix)]
    let _ = nix::sys::signal::SigSet::from(nix::sys::signal::SIGXFSZ).thread_block();
}
