//! Where pictures go: their formats, their names, and the files or the memory that take them.

mod atomic;
mod disk;
mod formats;
mod ledger;
mod memory;
mod template;
mod writer;

use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::drawing::PictureName;
use gfxc_ir::runtime::Stop;
use gfxc_ir::source::Span;

use crate::pipeline::{Destination, Format};
pub(crate) use atomic::{Temporary, remove_unfinished_files};
pub(crate) use disk::{Disk, Plan};
pub(crate) use formats::{Formats, format_of};
pub(crate) use ledger::Ledger;
pub(crate) use memory::Album;
pub use memory::Picture;
pub(crate) use template::Template;

/// Decides what becomes of each picture of a run.
pub(crate) trait Gallery {
    fn formats(&self) -> Formats;

    /// Finds the place of the next picture, which the source at `span` outputs.
    fn place(&mut self, name: &PictureName, span: Span) -> Result<Placement, Stop>;

    /// Where a PNG of the picture just placed goes besides. It needs `Settings::preview`.
    fn preview(&mut self) -> Option<Destination> {
        None
    }

    /// Called after the last delivery. Gives the gallery's warnings.
    fn finish(&mut self) -> Vec<Diagnostic> {
        Vec::new()
    }
}

pub(crate) enum Placement {
    /// A still picture, or the first frame of an animation.
    File(Format, Destination),
    /// A frame of the animation that is under way.
    NextFrame,
}

/// Locks data that stays sound even if another thread panicked with it in hand.
pub(crate) fn lock<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}
