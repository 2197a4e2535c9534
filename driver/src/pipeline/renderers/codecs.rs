//! The encoders of animations.

use std::io::{Read, Seek};
use std::sync::Arc;

use gfxc_codecs::{ApngFrame, ApngWriter, EncodeError, GifFrame, GifWriter};
use gfxc_ir::drawing::Image;
use gfxc_ir::work::Check;

use super::Context;
use super::raster::Snapshot;
use crate::{Spool, VideoEncoder};

/// A frame, and those on each side of it.
pub struct Neighbors<'a> {
    pub previous: Option<&'a Image>,
    pub frame: &'a Arc<Snapshot>,
    pub next: Option<&'a Image>,
}

/// An animation's file format. Frames are compressed on any thread, and then written in order.
pub trait AnimationCodec: Sized + Send + 'static {
    type Compressed;

    /// The width and the height are padded to multiples of this.
    const SIZE_STEP: u32 = 1;

    fn start(size: (u32, u32), fps: f64, cx: &Context) -> Result<Self, EncodeError>;

    fn compress(
        frames: Neighbors,
        jobs: usize,
        check: Check,
    ) -> Result<Self::Compressed, EncodeError>;

    fn write(&mut self, frame: Self::Compressed) -> Result<(), EncodeError>;

    fn finish(self) -> Result<Box<dyn Read>, EncodeError>;
}

pub struct Gif(GifWriter<Box<dyn Spool>>);

impl AnimationCodec for Gif {
    type Compressed = GifFrame;

    fn start(size: (u32, u32), fps: f64, cx: &Context) -> Result<Self, EncodeError> {
        GifWriter::new(cx.progress.platform.spool(), size, fps, cx.settings.plays).map(Self)
    }

    fn compress(frames: Neighbors, _: usize, _: Check) -> Result<GifFrame, EncodeError> {
        Ok(GifFrame::new(frames.previous, &frames.frame.image, frames.next))
    }

    fn write(&mut self, frame: GifFrame) -> Result<(), EncodeError> {
        self.0.write(frame)
    }

    fn finish(self) -> Result<Box<dyn Read>, EncodeError> {
        rewound(self.0.finish()?)
    }
}

pub struct Apng(ApngWriter<Box<dyn Spool>>);

impl AnimationCodec for Apng {
    type Compressed = ApngFrame;

    fn start(size: (u32, u32), fps: f64, cx: &Context) -> Result<Self, EncodeError> {
        ApngWriter::new(cx.progress.platform.spool(), size, fps, cx.settings.plays).map(Self)
    }

    fn compress(frames: Neighbors, jobs: usize, check: Check) -> Result<ApngFrame, EncodeError> {
        ApngFrame::new(frames.previous, &frames.frame.image, jobs, check)
    }

    fn write(&mut self, frame: ApngFrame) -> Result<(), EncodeError> {
        self.0.write(frame)
    }

    fn finish(self) -> Result<Box<dyn Read>, EncodeError> {
        rewound(self.0.finish()?)
    }
}

/// The platform's encoder, which does its own compressing.
pub struct Video(Box<dyn VideoEncoder>);

impl AnimationCodec for Video {
    type Compressed = Arc<Snapshot>;

    /// H.264 keeps one colour for each square of four pixels.
    const SIZE_STEP: u32 = 2;

    fn start(size: (u32, u32), fps: f64, cx: &Context) -> Result<Self, EncodeError> {
        cx.progress.platform.start_video(size, fps).map(Self)
    }

    fn compress(frames: Neighbors, _: usize, _: Check) -> Result<Arc<Snapshot>, EncodeError> {
        Ok(frames.frame.clone())
    }

    fn write(&mut self, frame: Arc<Snapshot>) -> Result<(), EncodeError> {
        self.0.write(&frame.image)
    }

    fn finish(self) -> Result<Box<dyn Read>, EncodeError> {
        self.0.finish()
    }
}

fn rewound(mut spool: Box<dyn Spool>) -> Result<Box<dyn Read>, EncodeError> {
    spool.rewind()?;
    Ok(spool)
}
