//! The renderer for every format that is made of pixels.

use gfxc_codecs::{EncodeError, Priority};
use gfxc_geometry::Viewport;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::drawing::{Color, Command, Image};
use gfxc_ir::runtime::{Charge, Stop};
use gfxc_ir::source::Span;
use gfxc_raster::{Canvas, Trail};

use super::animation::Animation;
use super::still::StillOptions;
use super::{Context, Renderer, no_canvas, unsupported};
use crate::codes;
use crate::output::{Backend, Destination, Format, Slot, info};
use crate::pipeline::reveal::Recording;

/// More still pictures than this are the frames of a film, and their time matters most.
const FEW_STILLS: usize = 8;

/// A copy of the canvas, which counts against the run's memory until it has been encoded.
pub struct Snapshot {
    pub image: Image,
    pub memory: Charge,
}

/// What a picture shows.
pub struct View<'a> {
    pub canvas: &'a mut Canvas,
    /// In a reveal, the command that is under way, and how much of it there is.
    pub trail: Option<(&'a Trail, &'a Command)>,
}

impl<'a> View<'a> {
    pub fn of(canvas: &'a mut Canvas) -> Self {
        Self { canvas, trail: None }
    }
}

impl Snapshot {
    pub fn of(
        View { canvas, trail }: View,
        background: Option<Color>,
        span: Span,
        cx: &Context,
    ) -> Result<Self, Stop> {
        let Context { encoders, progress, .. } = cx;
        let (bytes, mut memory) = (canvas.bytes(), progress.control.charge());
        encoders.make_room(bytes);
        if encoders.allocate(|| memory.set(bytes)).is_err() {
            canvas.reduce_depth()?;
            memory.set(bytes)?;
        }
        if canvas.has_lost_precision() {
            let message = "the memory limit leaves no room for 16 bits a channel";
            let warning = Diagnostic::new(codes::SHALLOW_COLOR, span, message)
                .with_label("many faint layers may drift in this picture")
                .with_help("`--max-memory` raises the limit");
            progress.warn(warning);
        }
        let check = &|| progress.check();
        let image = progress.time_painting(|| match trail {
            Some(trail) => canvas.picture_with(trail, background, check),
            None => canvas.picture(background, check),
        })?;
        Self { image, memory }.on_page(background, cx)
    }

    fn on_page(self, background: Option<Color>, cx: &Context) -> Result<Self, Stop> {
        if cx.settings.paper.is_none() {
            return Ok(self);
        }
        let (width, height) = cx.settings.page_pixels((self.image.width, self.image.height));
        let mut memory = cx.progress.control.charge();
        cx.encoders.allocate(|| memory.set(width as usize * height as usize * size_of::<u32>()))?;
        Ok(Self { image: cx.settings.mount(&self.image, background.unwrap_or_default()), memory })
    }
}

pub struct RasterRenderer {
    /// Under `--reveal` only previews need the canvas.
    needs_canvas: bool,
    canvas: Option<Canvas>,
    /// The commands, under `--reveal`.
    recording: Option<Recording>,
    animation: Option<Box<dyn Animation>>,
    stills: usize,
}

impl RasterRenderer {
    pub fn new(has_previews: bool, cx: &Context) -> Self {
        let recording =
            cx.settings.reveal.map(|seconds| Recording::new(seconds, &cx.progress.control));
        let needs_canvas = has_previews || recording.is_none();
        Self { needs_canvas, canvas: None, recording, animation: None, stills: 0 }
    }
}

impl Renderer for RasterRenderer {
    fn start_canvas(&mut self, viewport: Viewport, cx: &mut Context) -> Result<(), EncodeError> {
        self.canvas = None;
        if let Some(recording) = &mut self.recording {
            recording.start_canvas(viewport);
        }
        if self.needs_canvas {
            let create = || Canvas::new(viewport, &cx.progress.control);
            self.canvas = Some(cx.encoders.allocate(create)?);
        }
        Ok(())
    }

    fn draw(&mut self, commands: &[Command], cx: &mut Context) -> Result<(), EncodeError> {
        let progress = &*cx.progress;
        if let Some(canvas) = &mut self.canvas {
            // Whether there is room for deep colour mustn't depend on how far the encoders are.
            if canvas.may_deepen() && progress.control.memory_left() < canvas.bytes() {
                cx.encoders.drain();
            }
            canvas.paint(commands, cx.settings.jobs, &|| progress.check())?;
        }
        if let Some(recording) = &mut self.recording {
            recording.extend(commands.iter().cloned())?;
        }
        Ok(())
    }

    fn write_still(
        &mut self,
        format: Format,
        to: Destination,
        span: Span,
        cx: &mut Context,
    ) -> Result<(), EncodeError> {
        let Backend::Still(encode) = info(format).backend else { return Err(unsupported(format)) };
        let canvas = View::of(self.canvas.as_mut().ok_or_else(no_canvas)?);
        let snapshot = Snapshot::of(canvas, cx.settings.background_for(format), span, cx)?;
        self.stills += 1;
        let priority = if self.stills > FEW_STILLS { Priority::Speed } else { Priority::Size };
        let (quality, dpi) = (cx.settings.quality, cx.settings.resolution());
        cx.encoders.submit(
            span,
            move |jobs, check| {
                let Snapshot { image, memory: _memory } = snapshot;
                encode(&image, StillOptions { quality, dpi, priority, jobs }, check)
            },
            |file| Ok(to(&mut file.as_slice())?),
        );
        Ok(())
    }

    fn start_sequence(
        &mut self,
        _: Slot,
        format: Format,
        to: Destination,
        cx: &mut Context,
    ) -> Result<(), EncodeError> {
        let Backend::Animation(new) = info(format).backend else { return Err(unsupported(format)) };
        self.animation = Some(new(format, &cx.settings, to));
        Ok(())
    }

    fn add_frame(&mut self, _: Slot, span: Span, cx: &mut Context) -> Result<(), EncodeError> {
        if let Some(recording) = &mut self.recording {
            recording.mark(span);
            cx.progress.picture_done();
            return Ok(());
        }
        let canvas = View::of(self.canvas.as_mut().ok_or_else(no_canvas)?);
        self.animation.as_mut().map_or(Ok(()), |animation| animation.add(canvas, span, cx))
    }

    fn end_sequence(&mut self, _: Slot, cx: &mut Context) {
        let Some(mut animation) = self.animation.take() else { return };
        if let Some((picture, span)) = self.recording.as_mut().and_then(Recording::take_picture) {
            let (progress, jobs, fps) = (cx.progress.clone(), cx.settings.jobs, animation.fps());
            let played = picture.play(fps, jobs, &progress, |it| animation.add(it, span, cx));
            cx.encoders.drain();
            played.unwrap_or_else(|error| progress.fail(error, span));
            // Part of a reveal is no finished picture.
            if progress.result().is_err() {
                return;
            }
        }
        animation.finish(cx);
    }
}
