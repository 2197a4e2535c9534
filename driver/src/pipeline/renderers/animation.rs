//! One animation, whose frames are compressed in parallel and written as they come.

use std::sync::{Arc, Mutex};

use gfxc_codecs::{EncodeError, place};
use gfxc_ir::drawing::Color;
use gfxc_ir::source::Span;
use gfxc_ir::work::lock;

use super::Context;
use super::codecs::{AnimationCodec, Neighbors};
use super::raster::{Snapshot, View};
use crate::RenderSettings;
use crate::output::{Destination, Format, info};

pub type NewAnimation = fn(Format, &RenderSettings, Destination) -> Box<dyn Animation>;

/// An animation that is being made, in any format.
pub trait Animation: Send {
    /// The frames a second that it will play at.
    fn fps(&self) -> f64;

    fn add(&mut self, view: View, span: Span, cx: &mut Context) -> Result<(), EncodeError>;

    /// Delivers the file, if it has any frame.
    fn finish(self: Box<Self>, cx: &mut Context);
}

pub fn new<C: AnimationCodec>(
    format: Format,
    settings: &RenderSettings,
    to: Destination,
) -> Box<dyn Animation> {
    let writer = Arc::new(Mutex::new(Writer { codec: None::<C>, frames: 0 }));
    let fps = settings.fps.min(info(format).most_fps);
    Box::new(Encoding {
        format,
        fps,
        // A reveal makes its frames at whatever rate they play.
        given_fps: if settings.reveal.is_some() { fps } else { settings.fps },
        given: 0,
        background: settings.background_for(format),
        to,
        size: None,
        writer,
        previous: None,
        newest: None,
        droppable: None,
    })
}

struct Encoding<C> {
    format: Format,
    fps: f64,
    /// The rate of the frames that come in. Above `fps`, some are dropped to keep the duration.
    given_fps: f64,
    /// How many have come in.
    given: u64,
    background: Option<Color>,
    to: Destination,
    /// That of the first frame.
    size: Option<(u32, u32)>,
    writer: Arc<Mutex<Writer<C>>>,
    // Compressing a frame takes both of its neighbours, so the newest waits for the next.
    previous: Option<Arc<Snapshot>>,
    newest: Option<(Arc<Snapshot>, Span)>,
    /// A frame that is dropped unless it turns out to be the last.
    droppable: Option<(Arc<Snapshot>, Span)>,
}

/// The codec, which is gone once it has failed, and how many frames it has taken.
struct Writer<C> {
    codec: Option<C>,
    frames: usize,
}

impl<C: AnimationCodec> Animation for Encoding<C> {
    fn fps(&self) -> f64 {
        self.fps
    }

    fn add(&mut self, view: View, span: Span, cx: &mut Context) -> Result<(), EncodeError> {
        let Snapshot { image, mut memory } = Snapshot::of(view, self.background, span, cx)?;
        let size = self.size.map_or_else(|| self.start((image.width, image.height), cx), Ok)?;
        let bytes = size.0 as usize * size.1 as usize * size_of::<u32>();
        cx.encoders.make_room(bytes);
        cx.encoders.allocate(|| memory.set(bytes))?;
        let image = place(image, size, self.background.unwrap_or_default());
        let frame = Arc::new(Snapshot { image, memory });
        // Of the frames that fall within one frame of the output, the last is shown.
        let slot = |index: u64| (index as f64 * self.fps / self.given_fps) as u64;
        self.given += 1;
        self.droppable = Some((frame, span));
        if self.fps == self.given_fps || slot(self.given) > slot(self.given - 1) {
            self.keep_frame(cx);
        }
        Ok(())
    }

    fn finish(mut self: Box<Self>, cx: &mut Context) {
        self.keep_frame(cx);
        let span = self.submit_newest(None, cx);
        cx.encoders.drain();
        let Self { writer, to, .. } = *self;
        let writer = &mut *lock(&writer);
        let Some(codec) = writer.codec.take().filter(|_| writer.frames > 0) else { return };
        let deliver = || Ok(to(&mut codec.finish()?)?);
        cx.progress.time_encoding(deliver).unwrap_or_else(|error| cx.progress.fail(error, span));
    }
}

impl<C: AnimationCodec> Encoding<C> {
    fn start(&mut self, first: (u32, u32), cx: &Context) -> Result<(u32, u32), EncodeError> {
        self.format.check_size(first).map_err(EncodeError::Failed)?;
        let size = (first.0.next_multiple_of(C::SIZE_STEP), first.1.next_multiple_of(C::SIZE_STEP));
        lock(&self.writer).codec = Some(C::start(size, self.fps, cx)?);
        Ok(*self.size.insert(size))
    }

    fn keep_frame(&mut self, cx: &mut Context) {
        if let Some((frame, span)) = self.droppable.take() {
            self.submit_newest(Some(frame.clone()), cx);
            self.newest = Some((frame, span));
        }
    }

    /// Hands the waiting frame to the encoders, and gives its span.
    fn submit_newest(&mut self, next: Option<Arc<Snapshot>>, cx: &mut Context) -> Span {
        let Some((frame, span)) = self.newest.take() else { return Span::default() };
        let previous = self.previous.replace(frame.clone());
        let writer = self.writer.clone();
        cx.encoders.submit(
            span,
            move |jobs, check| {
                let [previous, next] = [&previous, &next].map(|it| it.as_ref().map(|it| &it.image));
                C::compress(Neighbors { previous, frame: &frame, next }, jobs, check)
            },
            move |frame| {
                let writer = &mut *lock(&writer);
                let written = writer.codec.as_mut().map_or(Ok(()), |codec| codec.write(frame));
                writer.frames += 1;
                written.inspect_err(|_| writer.codec = None)
            },
        );
        span
    }
}
