//! Paints the canvas, and takes pictures of it.

use std::sync::Arc;
use std::sync::mpsc::Sender;

use gfxc_codecs::{EncodeError, Priority, encode_jpeg, encode_png};
use gfxc_geometry::Viewport;
use gfxc_ir::drawing::{Color, Command, Image};
use gfxc_ir::runtime::{Charge, Stop};
use gfxc_ir::source::Span;
use gfxc_raster::Canvas;
use gfxc_svg::Document;
use tempfile::SpooledTempFile;

use super::animation::Animation;
use super::encoders::Encoders;
use super::reveal::Recording;
use super::status::Status;
use super::{Destination, Format, Settings};

/// A longer SVG or animation waits in an anonymous temporary file.
pub(super) const MOST_SPOOLED_BYTES: usize = 8 << 20;
/// More still pictures than this are the frames of a film, and their time matters most.
const FEW_STILLS: usize = 8;

pub(super) enum Order {
    Canvas(Viewport),
    Draw(Vec<Command>),
    Picture(Format, Destination),
    StartAnimation(Format, Destination),
    Frame,
    /// Wait for the encoders.
    Deliver,
    /// End the animation, and wait for the encoders.
    Finish,
}

/// A copy of the canvas, which counts against the run's memory until it has been encoded.
pub(super) struct Snapshot {
    pub image: Image,
    pub memory: Charge,
}

pub(super) struct Studio {
    settings: Settings,
    status: Arc<Status>,
    encoders: Encoders,
    canvas: Option<Canvas>,
    document: Option<Document<SpooledTempFile>>,
    /// Under `--reveal`, this takes the commands in place of the canvas.
    recording: Option<Recording>,
    animation: Option<Animation>,
    stills: usize,
}

impl Studio {
    pub fn new(settings: Settings, status: Arc<Status>) -> Self {
        let encoders = Encoders::new(settings.jobs, status.clone());
        let recording = settings.reveal.map(|seconds| Recording::new(seconds, &status.control));
        Self {
            settings,
            status,
            encoders,
            canvas: None,
            document: None,
            recording,
            animation: None,
            stills: 0,
        }
    }

    /// Carries out an order, unless an earlier one has failed. Painted commands go to `spent`.
    pub fn take(&mut self, order: Order, span: Span, spent: &Sender<Vec<Command>>) {
        let result = match order {
            _ if self.status.is_abandoned() => Ok(()),
            Order::Finish => return self.end_animation(),
            Order::Deliver => return self.encoders.drain(),
            Order::Canvas(viewport) => self.start_canvas(viewport),
            _ if self.status.result().is_err() => Ok(()),
            Order::Draw(mut commands) => {
                let status = self.status.clone();
                let result = status.time_painting(|| self.draw(&mut commands));
                let _ = spent.send(commands);
                result
            }
            Order::Picture(Format::Svg, to) => self.deliver_svg(to),
            Order::Picture(format, to) => self.encode_still(format, to, span),
            Order::StartAnimation(format, to) => {
                self.end_animation();
                self.animation = Some(Animation::new(format, &self.settings, to));
                Ok(())
            }
            Order::Frame => self.frame(span),
        };
        result.unwrap_or_else(|error| self.status.fail(error, span));
    }

    fn start_canvas(&mut self, viewport: Viewport) -> Result<(), EncodeError> {
        (self.canvas, self.document) = (None, None);
        let control = &self.status.control;
        if let Some(recording) = &mut self.recording {
            recording.start_canvas(viewport);
        }
        if self.settings.preview || (self.settings.raster && self.recording.is_none()) {
            let create = || Canvas::new(viewport, control);
            self.canvas = Some(self.encoders.if_need_be_alone(create)?);
        }
        if self.settings.vector {
            let spool = SpooledTempFile::new(MOST_SPOOLED_BYTES);
            self.document = Some(Document::new(viewport, spool, control));
        }
        Ok(())
    }

    fn draw(&mut self, commands: &mut Vec<Command>) -> Result<(), EncodeError> {
        let check = &|| self.status.check();
        if let Some(canvas) = &mut self.canvas {
            canvas.paint(commands, self.settings.jobs, check)?;
        }
        if let Some(document) = &mut self.document {
            document.draw(commands, check)?;
        }
        if let Some(recording) = &mut self.recording {
            recording.extend(commands.drain(..))?;
        }
        Ok(())
    }

    fn deliver_svg(&mut self, to: Destination) -> Result<(), EncodeError> {
        self.encoders.drain();
        self.status.result()?;
        let document = self.document.as_mut().ok_or_else(no_canvas)?;
        self.status.time_encoding(|| {
            let check = || self.status.check();
            to(&mut document.read(self.settings.background, &check)?).map_err(EncodeError::from)
        })?;
        self.status.picture_done();
        Ok(())
    }

    fn encode_still(
        &mut self,
        format: Format,
        to: Destination,
        span: Span,
    ) -> Result<(), EncodeError> {
        let canvas = self.canvas.as_ref().ok_or_else(no_canvas)?;
        let snapshot = self.snapshot(canvas, self.settings.ground(format))?;
        let quality = self.settings.quality;
        self.stills += 1;
        let priority = if self.stills > FEW_STILLS { Priority::Speed } else { Priority::Size };
        self.encoders.submit(
            span,
            move |jobs, check| {
                let Snapshot { image, memory: _memory } = snapshot;
                match format {
                    Format::Jpeg => encode_jpeg(&image, quality, check),
                    Format::Png => encode_png(&image, priority, jobs, check),
                    Format::Svg | Format::Gif | Format::Apng | Format::Mp4 => {
                        unreachable!("only PNG and JPEG are still pictures of pixels")
                    }
                }
            },
            |file| Ok(to(&mut file.as_slice())?),
        );
        Ok(())
    }

    fn frame(&mut self, span: Span) -> Result<(), EncodeError> {
        if let Some(recording) = &mut self.recording {
            recording.mark(span);
            self.status.picture_done();
            return Ok(());
        }
        let canvas = self.canvas.take().ok_or_else(no_canvas)?;
        let result = self.add_frame(&canvas, span);
        self.canvas = Some(canvas);
        result
    }

    fn add_frame(&mut self, canvas: &Canvas, span: Span) -> Result<(), EncodeError> {
        let ground = self.animation.as_ref().and_then(|animation| animation.ground);
        let snapshot = self.snapshot(canvas, ground)?;
        let Some(animation) = &mut self.animation else { return Ok(()) };
        animation.add(snapshot, span, &mut self.encoders)
    }

    /// Delivers the frames so far, even after a failure: they are finished pictures.
    fn end_animation(&mut self) {
        if let Some((picture, span)) = self.recording.as_mut().and_then(Recording::take_picture) {
            let (status, jobs) = (self.status.clone(), self.settings.jobs);
            let fps = self.animation.as_ref().map_or(1.0, |animation| animation.fps);
            let played = picture.play(fps, jobs, &status, |canvas| self.add_frame(canvas, span));
            self.encoders.drain();
            played.unwrap_or_else(|error| status.fail(error, span));
            if status.result().is_err() {
                self.animation = None;
            }
        }
        if let Some(animation) = self.animation.take() {
            animation.finish(&mut self.encoders, &self.status);
        }
        self.encoders.restart();
    }

    fn snapshot(&self, canvas: &Canvas, ground: Option<Color>) -> Result<Snapshot, Stop> {
        self.encoders.make_room(canvas.bytes());
        let mut memory = self.status.control.charge();
        self.encoders.if_need_be_alone(|| memory.set(canvas.bytes()))?;
        let status = &self.status;
        let image = status.time_painting(|| canvas.picture(ground, &|| status.check()))?;
        Ok(Snapshot { image, memory })
    }
}

fn no_canvas() -> EncodeError {
    EncodeError::Failed("there is no canvas".into())
}
