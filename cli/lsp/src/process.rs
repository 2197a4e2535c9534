//! The editor's process.

/// Whether a process with this id can be seen from here.
#[cfg(unix)]
pub fn exists(id: u32) -> bool {
    use nix::{errno::Errno, sys::signal::kill, unistd::Pid};
    // Without a signal `kill` only looks. To it, 0 means a group of processes.
    i32::try_from(id).is_ok_and(|id| id > 0 && kill(Pid::from_raw(id), None) != Err(Errno::ESRCH))
}

/// Elsewhere none is seen, and only the end of the input tells that the editor has gone.
#[cfg(not(unix))]
pub fn exists(_id: u32) -> bool {
    false
}
