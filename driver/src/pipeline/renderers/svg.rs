//! The renderer for SVG.

use gfxc_codecs::EncodeError;
use gfxc_geometry::Viewport;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::drawing::Command;
use gfxc_ir::source::Span;
use gfxc_svg::{Document, Limit};

use super::plot::PlotRenderer;
use super::{Context, Renderer, lacks_add, no_canvas};
use crate::output::{Destination, Format};
use crate::{RenderSettings, Spool, codes};

struct SvgRenderer(Option<Document<Box<dyn Spool>>>);

pub fn new(settings: &RenderSettings) -> Box<dyn Renderer> {
    if settings.plot { Box::new(PlotRenderer::default()) } else { Box::new(SvgRenderer(None)) }
}

impl Renderer for SvgRenderer {
    fn start_canvas(&mut self, viewport: Viewport, cx: &mut Context) -> Result<(), EncodeError> {
        let document = Document::new(viewport, cx.progress.platform.spool(), &cx.progress.control);
        self.0 = Some(match cx.settings.resolution() {
            Some(_) => document.on_page(cx.settings.page(viewport)),
            None => document,
        });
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
        span: Span,
        cx: &mut Context,
    ) -> Result<(), EncodeError> {
        cx.wait_for_turn()?;
        let progress = &*cx.progress;
        let document = self.0.as_mut().ok_or_else(no_canvas)?;
        progress.time_encoding(|| {
            let check = || progress.check();
            to(&mut document.read(cx.settings.background, &check)?).map_err(EncodeError::from)
        })?;
        document.limits().for_each(|limit| progress.warn(warning(limit, span)));
        progress.picture_done();
        Ok(())
    }
}

fn warning(limit: Limit, span: Span) -> Diagnostic {
    let refused = "librsvg won't open this file";
    let (message, label) = match limit {
        Limit::AddBlend => return lacks_add("SVG", span),
        Limit::DeepClip => (
            format!("an SVG can't nest more than {} clips", Limit::MOST_CLIPS),
            "the outer ones are left out of this picture",
        ),
        Limit::LongPath => {
            ("one path of the SVG is longer than XML readers accept".into(), refused)
        }
        Limit::ManyElements => {
            (format!("the SVG has over {} elements", Limit::MOST_ELEMENTS), refused)
        }
        Limit::ManyReferences => (
            format!(
                "the SVG uses gradients, clips and images over {} times",
                Limit::MOST_REFERENCES
            ),
            refused,
        ),
        Limit::WidePen => (
            format!("SVG viewers can't draw a stroke over {} pixels wide", Limit::WIDEST_PEN),
            "the area that it covers is written as a fill",
        ),
    };
    Diagnostic::new(codes::VIEWER_LIMIT, span, message)
        .with_label(label)
        .with_help("a PNG has no such limit, and `--scale` makes it as sharp as you need")
}
