//! Where pictures go, and in which formats.

mod choice;
mod format;
mod memory;

use std::io::Read;

use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::drawing::PictureName;
use gfxc_ir::runtime::Stop;
use gfxc_ir::source::Span;

pub(crate) use choice::{FormatChoice, Slot};
pub use choice::{format_of, with_format};
pub(crate) use format::Backend;
pub use format::{FORMATS, Format, FormatInfo, extensions, info};
pub use memory::{MemorySink, Picture};

/// Takes the bytes of one finished file. Destinations are called one at a time, in the order in
/// which they were opened, perhaps on another thread. An error ends the run.
pub type Destination = Box<dyn FnOnce(&mut dyn Read) -> Result<(), Stop> + Send>;

/// A picture that a program outputs.
#[derive(Clone, Copy, Debug)]
pub struct PictureRequest<'a> {
    /// What the program calls it.
    pub name: &'a PictureName,
    /// The format that it gets.
    pub format: Format,
    /// The source that outputs it.
    pub span: Span,
}

/// Takes the finished pictures of a run.
pub trait PictureSink {
    /// Whether the pictures in a format share a file, as its frames or its pages.
    fn gathers(&self, format: Format) -> bool {
        format.is_animation() || info(format).has_pages
    }

    /// The place of a picture, or of the frames or pages that start with this one.
    fn open(&mut self, picture: PictureRequest) -> Result<Destination, Stop>;

    /// Hears of each later frame or page of a file that is open. `is_renamed` says that its name
    /// isn't that of the first, which happens only where all the pictures share one file.
    fn add_frame(&mut self, _picture: PictureRequest, _is_renamed: bool) -> Result<(), Stop> {
        Ok(())
    }

    /// Whether [`Self::preview`] may give a destination.
    fn has_previews(&self) -> bool {
        false
    }

    /// Where a PNG of the latest picture or frame goes as well.
    fn preview(&mut self) -> Option<Destination> {
        None
    }

    /// Called after the last delivery, with the list that the sink's warnings go to.
    fn finish(&mut self, _warnings: &mut Vec<Diagnostic>) -> Result<(), Stop> {
        Ok(())
    }
}
