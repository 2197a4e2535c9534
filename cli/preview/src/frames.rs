//! The pictures of one run, and what the page can ask about them.

use std::sync::{Arc, Mutex};

use gfxc_driver::inspect::{Drawing, Hit, Replay, explain, pick};
use gfxc_driver::stack::with_large_stack;
use gfxc_driver::{Format, Platform, Resources, RunOptions, Source};
use gfxc_ir::drawing::kurbo::Point;
use gfxc_ir::drawing::{Color, Image};
use gfxc_ir::runtime::Control;
use gfxc_ir::source::Sources;
use gfxc_ir::work::lock;
use serde::Serialize;

use crate::InputLog;

/// An endless animation must not fill the memory.
const MOST_FRAMES: usize = 10_000;
const MOST_BYTES: usize = 512 << 20;

/// What it takes to replay a run.
pub struct RecordedRun {
    /// The program.
    pub source: Source,
    /// The text that it and its modules had.
    pub sources: Arc<Sources>,
    /// The other files that it reads.
    pub resources: Box<dyn Resources + Send + Sync>,
    /// The lines that it read.
    pub input: InputLog,
    /// Its options, with its seed.
    pub options: RunOptions,
    /// Its memory limit.
    pub max_memory: usize,
    /// Whether the picture is a sheet of several runs, which no replay can trace.
    pub is_sheet: bool,
}

/// The pictures of one run, as PNG.
pub struct FrameStore {
    pub(crate) id: u64,
    run: RecordedRun,
    platform: &'static dyn Platform,
    frames: Mutex<Frames>,
    /// For the work that the page asks for.
    control: Control,
    pixels: FrameCache<Image>,
    drawing: FrameCache<Drawing>,
}

#[derive(Default)]
struct Frames {
    pngs: Vec<Arc<[u8]>>,
    bytes: usize,
    is_cut_short: bool,
}

/// What the page needs to know to show a store.
#[derive(Serialize)]
pub(crate) struct FramesInfo {
    /// The store's ID.
    run: u64,
    frames: usize,
    is_cut_short: bool,
    fps: f64,
    scale: f64,
}

impl FrameStore {
    pub(crate) fn new(run: RecordedRun, platform: &'static dyn Platform) -> Self {
        let control = Control::new(run.max_memory);
        let (frames, pixels, drawing) =
            (Mutex::default(), FrameCache::empty(), FrameCache::empty());
        Self { id: platform.fresh_seed(), run, platform, frames, control, pixels, drawing }
    }

    pub(crate) fn add(&self, png: &[u8]) {
        let mut frames = lock(&self.frames);
        frames.is_cut_short |= frames.pngs.len() == MOST_FRAMES || frames.bytes > MOST_BYTES;
        if !frames.is_cut_short {
            frames.bytes += png.len();
            frames.pngs.push(png.into());
        }
    }

    /// Ends any work on it.
    pub(crate) fn cancel(&self) {
        self.control.cancel();
    }

    pub(crate) fn len(&self) -> usize {
        lock(&self.frames).pngs.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub(crate) fn info(&self) -> FramesInfo {
        let (frames, settings) = (lock(&self.frames), &self.run.options.settings);
        FramesInfo {
            run: self.id,
            frames: frames.pngs.len(),
            is_cut_short: frames.is_cut_short,
            fps: settings.fps,
            scale: settings.scale,
        }
    }

    pub(crate) fn png(&self, frame: usize) -> Result<Arc<[u8]>, String> {
        lock(&self.frames).pngs.get(frame).cloned().ok_or("there is no such frame".into())
    }

    /// A frame in another format, or for an animation all the frames so far.
    pub(crate) fn export(&self, frame: usize, format: Format) -> Result<Vec<u8>, String> {
        if self.run.is_sheet {
            return Err("for a sheet in another format, use `-f` or `-o`".into());
        }
        with_large_stack(|| self.replay(|replay| replay.export(frame, self.len(), format)))
    }

    /// The exact colour of a pixel. A browser can't tell it where it isn't opaque.
    pub(crate) fn color(&self, frame: usize, x: i32, y: i32) -> Result<Option<Color>, String> {
        let decode = || {
            gfxc_codecs::decode(&self.png(frame)?, self.control.memory_left())
                .map_err(|error| error.to_string())
        };
        self.pixels.with(frame, decode, |image| {
            Ok(image.offset(x, y).map(|offset| Color::from_pixel(image.pixels[offset])))
        })
    }

    /// What drew a pixel, or else a thin line within `reach` of it.
    pub(crate) fn pick(&self, frame: usize, pixel: Point, reach: f64) -> Result<Vec<Hit>, String> {
        if self.run.is_sheet {
            return Ok(Vec::new());
        }
        let (control, settings) = (&self.control, &self.run.options.settings);
        let trace = || self.replay(|replay| replay.trace(frame));
        self.drawing.with(frame, trace, |drawing| {
            // Clipping a huge curve recurses deeply.
            with_large_stack(|| pick(drawing, settings, pixel, reach, control)).map_err(explain)
        })
    }

    fn replay<T>(&self, work: impl FnOnce(Replay) -> T) -> T {
        let RecordedRun { source, sources, resources, input, options, .. } = &self.run;
        let (resources, input) = (resources.as_ref(), &input.text());
        let (platform, control) = (self.platform, &self.control);
        work(Replay { source, sources, resources, input, options, platform, control })
    }
}

/// Something that is costly to make from a frame, kept for the frame that was asked about last.
struct FrameCache<T>(Mutex<Option<(usize, T)>>);

impl<T> FrameCache<T> {
    fn empty() -> Self {
        Self(Mutex::new(None))
    }

    fn with<R>(
        &self,
        frame: usize,
        make: impl FnOnce() -> Result<T, String>,
        ask: impl FnOnce(&T) -> Result<R, String>,
    ) -> Result<R, String> {
        let mut slot = lock(&self.0);
        let kept = slot.take().filter(|(known, _)| *known == frame);
        let value = kept.map_or_else(make, |(_, value)| Ok(value))?;
        ask(&slot.insert((frame, value)).1)
    }
}
