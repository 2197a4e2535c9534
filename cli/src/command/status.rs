//! The process's exit status.

use gfxc_ir::failure::{Failure, FailureKind};

pub(super) type ExitStatus = u8;

pub(super) const SUCCESS: ExitStatus = 0;
/// An error in a program, or a limit that it hit.
pub(super) const PROGRAM_ERROR: ExitStatus = 1;
/// Bad usage, or a file or URL that can't be read or written.
pub(super) const ENVIRONMENT_ERROR: ExitStatus = 2;
/// What a shell reports for Ctrl-C.
pub(super) const INTERRUPTED: ExitStatus = 130;

pub(super) fn of(failure: &Failure) -> ExitStatus {
    match failure.kind {
        FailureKind::Environment => ENVIRONMENT_ERROR,
        FailureKind::Program => PROGRAM_ERROR,
        FailureKind::Interrupted => INTERRUPTED,
    }
}

/// The status for a program's `exit`. Systems keep only the lowest byte, and 256 must not pass
/// for success.
pub(super) fn requested(status: i32) -> ExitStatus {
    (status as ExitStatus).max((status != 0).into())
}
