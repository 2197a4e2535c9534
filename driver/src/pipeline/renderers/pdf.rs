//! The renderer for PDF.

use std::collections::BTreeMap;
use std::io::Seek;

use gfxc_codecs::EncodeError;
use gfxc_geometry::Viewport;
use gfxc_ir::drawing::Command;
use gfxc_ir::source::Span;
use gfxc_pdf::{Canvas, Document, Fonts};

use super::{Context, Renderer, lacks_add, no_canvas};
use crate::output::{Destination, Format, Slot};
use crate::{RenderSettings, Spool};

#[derive(Default)]
struct PdfRenderer {
    canvas: Option<Canvas<Box<dyn Spool>>>,
    fonts: Fonts,
    files: BTreeMap<Slot, OpenFile>,
}

struct OpenFile {
    document: Document<Box<dyn Spool>>,
    to: Destination,
    /// That of its last page.
    span: Span,
}

pub fn new(_: &RenderSettings) -> Box<dyn Renderer> {
    Box::new(PdfRenderer::default())
}

impl OpenFile {
    fn new(to: Destination, cx: &Context) -> Result<Self, EncodeError> {
        let document = Document::new(cx.progress.platform.spool(), &cx.progress.control)?;
        Ok(Self { document, to, span: Span::default() })
    }
}

impl PdfRenderer {
    fn add_page(
        &mut self,
        file: &mut OpenFile,
        span: Span,
        cx: &Context,
    ) -> Result<(), EncodeError> {
        let Context { settings, progress, .. } = cx;
        let canvas = self.canvas.as_mut().ok_or_else(no_canvas)?;
        let (page, check) = (settings.page(canvas.viewport()), &|| progress.check());
        file.span = span;
        progress.time_encoding(|| {
            file.document.add_page(canvas, &page, settings.background, settings.jobs, check)
        })?;
        if canvas.approximates_add() {
            progress.warn(lacks_add("PDF", span));
        }
        progress.picture_done();
        Ok(())
    }

    fn deliver(
        &self,
        OpenFile { document, to, .. }: OpenFile,
        cx: &Context,
    ) -> Result<(), EncodeError> {
        cx.progress.time_encoding(|| {
            let mut spool = document.finish(&self.fonts)?;
            spool.rewind()?;
            Ok(to(&mut spool)?)
        })
    }
}

impl Renderer for PdfRenderer {
    fn start_canvas(&mut self, viewport: Viewport, cx: &mut Context) -> Result<(), EncodeError> {
        self.canvas =
            Some(Canvas::new(viewport, cx.progress.platform.spool(), &cx.progress.control));
        Ok(())
    }

    fn draw(&mut self, commands: &[Command], cx: &mut Context) -> Result<(), EncodeError> {
        let (progress, fonts) = (&*cx.progress, &mut self.fonts);
        self.canvas.as_mut().map_or(Ok(()), |it| it.draw(commands, fonts, &|| progress.check()))
    }

    fn write_still(
        &mut self,
        _: Format,
        to: Destination,
        span: Span,
        cx: &mut Context,
    ) -> Result<(), EncodeError> {
        cx.wait_for_turn()?;
        let mut file = OpenFile::new(to, cx)?;
        self.add_page(&mut file, span, cx)?;
        self.deliver(file, cx)
    }

    fn start_sequence(
        &mut self,
        slot: Slot,
        _: Format,
        to: Destination,
        cx: &mut Context,
    ) -> Result<(), EncodeError> {
        self.files.insert(slot, OpenFile::new(to, cx)?);
        Ok(())
    }

    fn add_frame(&mut self, slot: Slot, span: Span, cx: &mut Context) -> Result<(), EncodeError> {
        let Some(mut file) = self.files.remove(&slot) else { return Ok(()) };
        let added = self.add_page(&mut file, span, cx);
        // A stop leaves whole objects and the earlier pages; a failed write may not.
        if matches!(added, Ok(()) | Err(EncodeError::Stopped(_))) {
            self.files.insert(slot, file);
        }
        added
    }

    fn end_sequence(&mut self, slot: Slot, cx: &mut Context) {
        if let Some(file) = self.files.remove(&slot).filter(|file| !file.document.is_empty()) {
            cx.encoders.drain();
            let span = file.span;
            self.deliver(file, cx).unwrap_or_else(|error| cx.progress.fail(error, span));
        }
    }
}
