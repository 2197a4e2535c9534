//! The pictures of one run, and what the page can ask about them.

use std::sync::{Arc, Mutex};

use gfxc_ir::drawing::kurbo::Point;
use gfxc_ir::drawing::{Color, Image};
use gfxc_ir::runtime::Control;
use serde::Serialize;

use super::pick::{Hit, pick};
use super::recipe::{Drawing, Recipe, explain};
use crate::output::lock;
use crate::run::fresh_seed;
use crate::stack::with_large_stack;

/// An endless animation must not fill the memory.
const MOST_FRAMES: usize = 10_000;
const MOST_BYTES: usize = 512 << 20;

pub(crate) struct Reel {
    pub(super) id: u64,
    recipe: Recipe,
    frames: Mutex<Frames>,
    /// For the work that the page asks for.
    control: Control,
    pixels: Memo<Image>,
    drawing: Memo<Drawing>,
}

#[derive(Default)]
struct Frames {
    pngs: Vec<Arc<[u8]>>,
    bytes: usize,
    is_cut_short: bool,
}

/// What the page needs to know to show a reel.
#[derive(Serialize)]
pub(super) struct Contents {
    reel: u64,
    frames: usize,
    is_cut_short: bool,
    fps: f64,
    scale: f64,
}

impl Reel {
    pub(super) fn new(recipe: Recipe) -> Self {
        let control = Control::new(recipe.max_memory);
        let (frames, pixels, drawing) = (Mutex::default(), Memo::empty(), Memo::empty());
        Self { id: fresh_seed(), recipe, frames, control, pixels, drawing }
    }

    pub(super) fn add(&self, png: &[u8]) {
        let mut frames = lock(&self.frames);
        frames.is_cut_short |= frames.pngs.len() == MOST_FRAMES || frames.bytes > MOST_BYTES;
        if !frames.is_cut_short {
            frames.bytes += png.len();
            frames.pngs.push(png.into());
        }
    }

    /// Ends any work on it.
    pub(super) fn retire(&self) {
        self.control.cancel();
    }

    pub(super) fn len(&self) -> usize {
        lock(&self.frames).pngs.len()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub(super) fn contents(&self) -> Contents {
        let (frames, settings) = (lock(&self.frames), &self.recipe.settings);
        Contents {
            reel: self.id,
            frames: frames.pngs.len(),
            is_cut_short: frames.is_cut_short,
            fps: settings.fps,
            scale: settings.scale,
        }
    }

    pub(super) fn png(&self, frame: usize) -> Result<Arc<[u8]>, String> {
        lock(&self.frames).pngs.get(frame).cloned().ok_or("there is no such frame".into())
    }

    pub(super) fn svg(&self, frame: usize) -> Result<Vec<u8>, String> {
        with_large_stack(|| self.recipe.svg(frame, &self.control))
    }

    /// The exact colour of a pixel. A browser can't tell it where it isn't opaque.
    pub(super) fn color(&self, frame: usize, x: i32, y: i32) -> Result<Option<Color>, String> {
        let decode = || {
            gfxc_codecs::decode(&self.png(frame)?, self.control.memory_left())
                .map_err(|error| error.to_string())
        };
        self.pixels.with(frame, decode, |image| {
            Ok(image.offset(x, y).map(|offset| Color::from_pixel(image.pixels[offset])))
        })
    }

    /// What drew a pixel, or else a thin line within `reach` of it.
    pub(super) fn pick(&self, frame: usize, pixel: Point, reach: f64) -> Result<Vec<Hit>, String> {
        let (control, scale) = (&self.control, self.recipe.settings.scale);
        let trace = || self.recipe.trace(frame, control);
        self.drawing.with(frame, trace, |drawing| {
            // Clipping a huge curve recurses deeply.
            with_large_stack(|| pick(drawing, scale, pixel, reach, control)).map_err(explain)
        })
    }
}

/// Something that is costly to make from a frame, kept for the frame that was asked about last.
struct Memo<T>(Mutex<Option<(usize, T)>>);

impl<T> Memo<T> {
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
