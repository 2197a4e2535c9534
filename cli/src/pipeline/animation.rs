//! One animation, whose frames are compressed side by side and written as they come.

use std::io::{Read, Seek};
use std::sync::{Arc, Mutex};

use gfxc_codecs::{ApngFrame, ApngWriter, EncodeError, GifFrame, GifWriter, MOST_GIF_FPS, place};
use gfxc_ir::drawing::Color;
use gfxc_ir::source::Span;
use tempfile::SpooledTempFile;

use super::encoders::Encoders;
use super::ffmpeg::Ffmpeg;
use super::status::Status;
use super::studio::{MOST_SPOOLED_BYTES, Snapshot};
use super::{Destination, Format, Settings};
use crate::output::lock;

pub(super) struct Animation {
    format: Format,
    pub fps: f64,
    /// The colour under each frame.
    pub ground: Option<Color>,
    to: Destination,
    size: Option<(u32, u32)>,
    writer: Arc<Mutex<Slot>>,
    // Compressing a frame takes both of its neighbours, so the newest waits for the next.
    previous: Option<Arc<Snapshot>>,
    newest: Option<(Arc<Snapshot>, Span)>,
}

/// The writer, which is gone once it has failed, and how many frames it has taken.
#[derive(Default)]
struct Slot {
    writer: Option<Writer>,
    frames: usize,
}

enum Writer {
    Gif(GifWriter<SpooledTempFile>),
    Apng(ApngWriter<SpooledTempFile>),
    Mp4(Ffmpeg),
}

enum Frame {
    Gif(GifFrame),
    Apng(ApngFrame),
    Raw(Arc<Snapshot>),
}

impl Animation {
    pub fn new(format: Format, settings: &Settings, to: Destination) -> Self {
        let fps = if format == Format::Gif { settings.fps.min(MOST_GIF_FPS) } else { settings.fps };
        let (size, writer, previous, newest) = Default::default();
        Self { format, fps, ground: settings.ground(format), to, size, writer, previous, newest }
    }

    pub fn add(
        &mut self,
        Snapshot { image, mut memory }: Snapshot,
        span: Span,
        encoders: &mut Encoders,
    ) -> Result<(), EncodeError> {
        let size = self.size.map_or_else(|| self.start((image.width, image.height)), Ok)?;
        let bytes = size.0 as usize * size.1 as usize * size_of::<u32>();
        encoders.make_room(bytes);
        encoders.if_need_be_alone(|| memory.set(bytes))?;
        let image = place(image, size, self.ground.unwrap_or_default());
        let frame = Arc::new(Snapshot { image, memory });
        self.submit_newest(Some(frame.clone()), encoders);
        self.newest = Some((frame, span));
        Ok(())
    }

    /// Delivers the file, if it has any frame.
    pub fn finish(mut self, encoders: &mut Encoders, status: &Status) {
        let span = self.submit_newest(None, encoders);
        encoders.drain();
        let Slot { writer: Some(writer), frames: 1.. } = std::mem::take(&mut *lock(&self.writer))
        else {
            return;
        };
        let deliver = || Ok((self.to)(&mut writer.finish()?)?);
        status.time_encoding(deliver).unwrap_or_else(|error| status.fail(error, span));
    }

    fn start(&mut self, (width, height): (u32, u32)) -> Result<(u32, u32), EncodeError> {
        // H.264 keeps one colour for each square of four pixels.
        let step = if self.format == Format::Mp4 { 2 } else { 1 };
        let size = (width.next_multiple_of(step), height.next_multiple_of(step));
        let spool = SpooledTempFile::new(MOST_SPOOLED_BYTES);
        lock(&self.writer).writer = Some(match self.format {
            Format::Gif => Writer::Gif(GifWriter::new(spool, size, self.fps)?),
            Format::Mp4 => Writer::Mp4(Ffmpeg::start(size, self.fps)?),
            Format::Apng => Writer::Apng(ApngWriter::new(spool, size, self.fps)?),
            Format::Png | Format::Jpeg | Format::Svg => unreachable!("a still has no frames"),
        });
        Ok(*self.size.insert(size))
    }

    /// Hands the waiting frame to the encoders, and gives its span.
    fn submit_newest(&mut self, next: Option<Arc<Snapshot>>, encoders: &mut Encoders) -> Span {
        let Some((frame, span)) = self.newest.take() else { return Span::default() };
        let previous = self.previous.replace(frame.clone());
        let (format, slot) = (self.format, self.writer.clone());
        encoders.submit(
            span,
            move |jobs, check| {
                let [previous, next] = [&previous, &next].map(|it| it.as_ref().map(|it| &it.image));
                Ok(match format {
                    Format::Gif => Frame::Gif(GifFrame::new(previous, &frame.image, next)),
                    Format::Mp4 => Frame::Raw(frame),
                    Format::Apng => {
                        Frame::Apng(ApngFrame::new(previous, &frame.image, jobs, check)?)
                    }
                    Format::Png | Format::Jpeg | Format::Svg => {
                        unreachable!("a still has no frames")
                    }
                })
            },
            move |frame| {
                let slot = &mut *lock(&slot);
                let written = slot.writer.as_mut().map_or(Ok(()), |writer| writer.write(frame));
                slot.frames += 1;
                written.inspect_err(|_| slot.writer = None)
            },
        );
        span
    }
}

impl Writer {
    fn write(&mut self, frame: Frame) -> Result<(), EncodeError> {
        match (self, frame) {
            (Self::Gif(writer), Frame::Gif(frame)) => writer.write(frame),
            (Self::Apng(writer), Frame::Apng(frame)) => writer.write(frame),
            (Self::Mp4(ffmpeg), Frame::Raw(frame)) => ffmpeg.write(&frame.image),
            _ => unreachable!("an animation has one format"),
        }
    }

    fn finish(self) -> Result<Box<dyn Read>, EncodeError> {
        let mut spool = match self {
            Self::Gif(writer) => writer.finish()?,
            Self::Apng(writer) => writer.finish()?,
            Self::Mp4(ffmpeg) => return Ok(Box::new(ffmpeg.finish()?)),
        };
        spool.rewind()?;
        Ok(Box::new(spool))
    }
}
