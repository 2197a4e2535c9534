//! The trait behind which the formats sit, and its implementations.

pub mod animation;
pub mod codecs;
pub mod pdf;
mod plot;
pub mod raster;
pub mod still;
pub mod svg;

use std::sync::Arc;

use gfxc_codecs::EncodeError;
use gfxc_geometry::Viewport;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::drawing::Command;
use gfxc_ir::runtime::Stop;
use gfxc_ir::source::Span;

use super::RenderSettings;
use super::encoders::EncoderPool;
use super::progress::Progress;
use crate::codes;
use crate::output::{Destination, Format, Slot};
pub use animation::NewAnimation;
pub use still::StillEncoder;

pub(crate) type NewRenderer = fn(&RenderSettings) -> Box<dyn Renderer>;

/// What the renderers of a run share.
pub struct Context {
    pub settings: RenderSettings,
    pub progress: Arc<Progress>,
    pub encoders: EncoderPool,
}

impl Context {
    /// Waits for the encoders, so that a file that doesn't pass through them is delivered in order.
    fn wait_for_turn(&self) -> Result<(), Stop> {
        self.encoders.drain();
        self.progress.result()
    }
}

/// Turns drawing commands into files.
///
/// It calls [`Progress::picture_done`] for each still and each frame, unless it submits that to
/// the encoder pool, which does so itself. Its warnings go to [`Progress::warn`].
pub(crate) trait Renderer: Send {
    /// Starts a new, transparent canvas.
    fn start_canvas(&mut self, viewport: Viewport, cx: &mut Context) -> Result<(), EncodeError>;

    /// Draws on the canvas.
    fn draw(&mut self, commands: &[Command], cx: &mut Context) -> Result<(), EncodeError>;

    /// Makes a file of the canvas as it is. Drawing may go on.
    fn write_still(
        &mut self,
        format: Format,
        to: Destination,
        span: Span,
        cx: &mut Context,
    ) -> Result<(), EncodeError>;

    /// Starts a file that holds several pictures. An animation always has the shared slot.
    fn start_sequence(
        &mut self,
        _slot: Slot,
        format: Format,
        _to: Destination,
        _cx: &mut Context,
    ) -> Result<(), EncodeError> {
        Err(unsupported(format))
    }

    /// Adds the canvas as it is to the sequence.
    fn add_frame(
        &mut self,
        _slot: Slot,
        _span: Span,
        _cx: &mut Context,
    ) -> Result<(), EncodeError> {
        Ok(())
    }

    /// Delivers the sequence, if there is one with a frame. It does so after an error too, since
    /// those frames are finished pictures; its own errors go to [`Progress::fail`].
    fn end_sequence(&mut self, _slot: Slot, _cx: &mut Context) {}
}

pub fn unsupported(format: Format) -> EncodeError {
    EncodeError::Failed(format!("this run can't make a `.{}` file", format.extension()))
}

fn lacks_add(format: &str, span: Span) -> Diagnostic {
    Diagnostic::new(codes::VIEWER_LIMIT, span, format!("{format} has no blend mode `add`"))
        .with_label("`screen` stands for it in this picture, which is darker")
        .with_help("use `screen`, or write a PNG")
}

fn no_canvas() -> EncodeError {
    EncodeError::Failed("there is no canvas".into())
}
