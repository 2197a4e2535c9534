//! The renderer for SVG.

use gfxc_codecs::EncodeError;
use gfxc_geometry::Viewport;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::drawing::Command;
use gfxc_ir::source::Span;
use gfxc_svg::{Document, Limit};

use super::{Context, Renderer, no_canvas};
use crate::output::{Destination, Format};
use crate::{Spool, codes};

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
        span: Span,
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
        document.limits().for_each(|limit| progress.warn(warning(limit, span)));
        progress.picture_done();
        Ok(())
    }
}

fn warning(limit: Limit, span: Span) -> Diagnostic {
    let refused = "librsvg won't open this file";
    let (message, label) = match limit {
        Limit::AddBlend => {
            return Diagnostic::new(codes::VIEWER_LIMIT, span, "SVG has no blend mode `add`")
                .with_label("`screen` stands for it in this picture, which is darker")
                .with_help("use `screen`, or write a PNG");
        }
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
    };
    Diagnostic::new(codes::VIEWER_LIMIT, span, message)
        .with_label(label)
        .with_help("a PNG has no such limit, and `--scale` makes it as sharp as you need")
}
