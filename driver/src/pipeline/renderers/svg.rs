//! The renderer for SVG.

use gfxc_codecs::EncodeError;
use gfxc_geometry::Viewport;
use gfxc_ir::drawing::Command;
use gfxc_ir::source::Span;
use gfxc_svg::Document;

use super::{Context, Renderer, no_canvas};
use crate::Spool;
use crate::output::{Destination, Format};

struct SvgRenderer(Option<Document<Box<dyn Spool>>>);

pub fn new() -> Box<dyn Renderer> {
    Box::new(SvgRenderer(None))
}

impl Renderer for SvgRenderer {
    fn start_canvas(&mut self, viewport: Viewport, cx: &mut Context) -> Result<(), EncodeError> {
        self.0 = Some(Document::new(viewport, cx.progress.platform.spool(), &cx.progress.control));
        Ok(())
    }

    fn draw(&mut self, commands: &[Command], cx: &mut Context) -> Result<(), EncodeError> {
        let progress = &*cx.progress;
        self.0.as_mut().map_or(Ok(()), |document| document.draw(commands, &|| progress.check()))
    }

    fn write_still(
        &mut self,
        _: Format,
        to: Destination,
        _: Span,
        cx: &mut Context,
    ) -> Result<(), EncodeError> {
        // Files are delivered in order, and this one doesn't pass through the pool.
        cx.encoders.drain();
        let progress = &*cx.progress;
        progress.result()?;
        let document = self.0.as_mut().ok_or_else(no_canvas)?;
        progress.time_encoding(|| {
            let check = || progress.check();
            to(&mut document.read(cx.settings.background, &check)?).map_err(EncodeError::from)
        })?;
        progress.picture_done();
        Ok(())
    }
}
