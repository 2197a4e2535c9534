//! Drawing commands in, encoded pictures and animations out.

pub mod codes;
mod format;
mod settings;

use std::io::Read;
use std::time::Duration;

use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::drawing::Command;
use gfxc_ir::runtime::{Control, Fault, Halt, Stop};
use gfxc_ir::source::Span;

pub use format::Format;
pub use settings::Settings;

/// Takes the bytes of one finished file. Destinations are called one at a time, in the order in
/// which they were given, perhaps on another thread. An error ends the run.
pub type Destination = Box<dyn FnOnce(&mut dyn Read) -> Result<(), Stop> + Send>;

/// What [`Pipeline::finish`] has to tell.
#[derive(Debug, Default)]
pub struct Summary {
    /// Why a picture that was asked for wasn't delivered.
    pub failure: Option<Halt>,
    /// The warnings, in the order in which they arose.
    pub warnings: Vec<Diagnostic>,
    /// The time spent painting.
    pub paint: Duration,
    /// The time spent encoding, summed over threads.
    pub encode: Duration,
}

/// Fails, with a message for the user, if MP4 can't be made on this machine.
pub fn check_ffmpeg() -> Result<(), String> {
    Err("MP4 isn't available yet".into())
}

/// Paints and encodes the pictures of one run. Dropping it abandons whatever is under way.
pub struct Pipeline {
    control: Control,
}

impl Pipeline {
    /// A pipeline that has started no thread and holds no canvas yet.
    pub fn new(_settings: Settings, control: Control) -> Self {
        Self { control }
    }

    /// Takes the next command. [`Command::Output`] is the caller's to act on, and is ignored.
    pub fn draw(&mut self, _command: Command, _span: Span) -> Result<(), Stop> {
        self.control.check()
    }

    /// Asks for the picture so far as PNG, JPEG or SVG.
    pub fn picture(&mut self, _format: Format, _span: Span, _to: Destination) -> Result<(), Stop> {
        Err(Fault::new(codes::ENCODING, "no encoder is available yet").into())
    }

    /// Starts a GIF, APNG or MP4. It is delivered by [`Self::finish`] or when the next one starts,
    /// unless it has no frame.
    pub fn start_animation(&mut self, format: Format, to: Destination) -> Result<(), Stop> {
        self.picture(format, Span::default(), to)
    }

    /// Adds the picture so far to the animation.
    pub fn frame(&mut self, _span: Span) -> Result<(), Stop> {
        self.control.check()
    }

    /// Delivers all that was asked for, also after an error or a cancellation, but gives up at the
    /// time limit. The canvas stays, and drawing may go on.
    pub fn finish(&mut self) -> Summary {
        Summary::default()
    }
}
