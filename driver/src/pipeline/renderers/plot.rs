//! The renderer for an SVG that a pen plotter is to draw.

use gfxc_codecs::EncodeError;
use gfxc_geometry::Viewport;
use gfxc_ir::drawing::Command;
use gfxc_ir::source::Span;
use gfxc_plot::{Plot, Plotter};

use super::{Context, Renderer, no_canvas};
use crate::output::{Destination, Format};

#[derive(Default)]
pub struct PlotRenderer(Option<(Plotter, Viewport)>);

impl Renderer for PlotRenderer {
    fn start_canvas(&mut self, viewport: Viewport, cx: &mut Context) -> Result<(), EncodeError> {
        self.0 = Some((Plotter::new(viewport, &cx.progress.control), viewport));
        Ok(())
    }

    fn draw(&mut self, commands: &[Command], cx: &mut Context) -> Result<(), EncodeError> {
        let progress = &*cx.progress;
        let Some((plotter, _)) = &mut self.0 else { return Ok(()) };
        Ok(plotter.draw(commands, &|| progress.check())?)
    }

    fn write_still(
        &mut self,
        _: Format,
        to: Destination,
        _: Span,
        cx: &mut Context,
    ) -> Result<(), EncodeError> {
        cx.wait_for_turn()?;
        let progress = &*cx.progress;
        let (plotter, viewport) = self.0.as_ref().ok_or_else(no_canvas)?;
        let page = cx.settings.page(*viewport);
        let layers = progress.time_encoding(|| {
            let Plot { svg, layers } = plotter.plot(&page, &|| progress.check())?;
            to(&mut svg.as_bytes()).map(|()| layers)
        })?;
        progress.record_plot(layers);
        progress.picture_done();
        Ok(())
    }
}
