//! What takes a program's drawing commands.

use gfxc_ir::drawing::Command;
use gfxc_ir::runtime::{Control, Stop};
use gfxc_ir::source::Span;

use crate::output::{Gallery, Placement};
use crate::pipeline::{Format, Pipeline, Settings, Summary};

/// Takes drawing commands. To observe them, wrap a [`Painter`] in another easel.
pub(crate) trait Easel {
    fn draw(&mut self, command: Command, span: Span) -> Result<(), Stop>;

    /// Starts painting all that was drawn so far, whether or not a picture needs it.
    fn flush(&mut self, _span: Span) -> Result<(), Stop> {
        Ok(())
    }

    /// Returns once the still pictures that were output so far have been delivered.
    fn wait(&mut self) -> Result<(), Stop> {
        Ok(())
    }

    /// Delivers all that is still due.
    fn finish(&mut self) -> Summary {
        Summary::default()
    }
}

/// The easel that paints, and hands each picture to a gallery.
pub(crate) struct Painter<'a> {
    pipeline: Pipeline,
    gallery: &'a mut dyn Gallery,
}

impl<'a> Painter<'a> {
    /// Paints in the ways that the gallery's formats need, whatever `settings` says of that.
    pub fn new(settings: Settings, gallery: &'a mut dyn Gallery, control: Control) -> Self {
        let formats = gallery.formats();
        let settings = Settings { raster: formats.raster(), vector: formats.vector(), ..settings };
        Self { pipeline: Pipeline::new(settings, control), gallery }
    }

    /// See [`Pipeline::abandoner`].
    pub fn abandoner(&self) -> impl Fn() + Send + use<> {
        self.pipeline.abandoner()
    }
}

impl Easel for Painter<'_> {
    fn draw(&mut self, command: Command, span: Span) -> Result<(), Stop> {
        let Command::Output { name } = command else { return self.pipeline.draw(command, span) };
        let placement = self.gallery.place(&name, span)?;
        if let Some(to) = self.gallery.preview() {
            self.pipeline.picture(Format::Png, span, to)?;
        }
        match placement {
            Placement::File(format, to) if format.is_animation() => {
                self.pipeline.start_animation(format, to)?;
                self.pipeline.frame(span)
            }
            Placement::File(format, to) => self.pipeline.picture(format, span, to),
            Placement::NextFrame => self.pipeline.frame(span),
        }
    }

    fn flush(&mut self, span: Span) -> Result<(), Stop> {
        self.pipeline.flush(span)
    }

    fn wait(&mut self) -> Result<(), Stop> {
        self.pipeline.wait()
    }

    fn finish(&mut self) -> Summary {
        let mut summary = self.pipeline.finish();
        summary.warnings.extend(self.gallery.finish());
        summary
    }
}
