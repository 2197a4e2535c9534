//! How a program is run.

use std::time::Duration;

use gfxc_driver::{Engine, Format, Paper};
use gfxc_ir::drawing::Color;
use gfxc_ir::failure::Failure;
use gfxc_ir::runtime::Control;

/// The limits, the seed and the picture settings of a run. The defaults are those of `gfxc run`,
/// except that one thread does all the work.
#[derive(Clone, Debug)]
#[must_use]
pub struct RunOptions {
    pub(super) timeout: Option<Duration>,
    pub(super) max_memory: usize,
    pub(super) input: String,
    run: gfxc_driver::RunOptions,
}

impl Default for RunOptions {
    fn default() -> Self {
        Self::new()
    }
}

impl RunOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self {
            timeout: None,
            max_memory: Control::DEFAULT_MEMORY_LIMIT,
            input: String::new(),
            run: gfxc_driver::RunOptions::default(),
        }
    }

    /// Fixes the random numbers. Without it every run gets a fresh seed.
    pub fn seed(mut self, seed: u64) -> Self {
        self.run.seed = Some(seed);
        self
    }

    /// Gives a value to one of the program's parameters, as `--set` does. A run fails if the
    /// program has no such parameter, or if the value doesn't fit it.
    pub fn set(mut self, name: impl Into<String>, value: impl ToString) -> Self {
        self.run.parameters.insert(name.into(), value.to_string());
        self
    }

    /// Limits the time for running and painting. There is no limit by default.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Limits the memory of the program, its pictures and its printed text; 4 GiB by default.
    pub fn max_memory(self, bytes: usize) -> Self {
        Self { max_memory: bytes, ..self }
    }

    /// Chooses what runs the program.
    pub fn engine(mut self, engine: Engine) -> Self {
        self.run.engine = engine;
        self
    }

    /// Sets the text that g2D's `input()` reads lines from.
    pub fn input(self, text: impl Into<String>) -> Self {
        Self { input: text.into(), ..self }
    }

    /// Gives every picture this format. Without it a picture is a PNG, unless its name says
    /// otherwise. An animation's format gathers all the pictures into one, and so does PDF.
    pub fn format(mut self, format: Format) -> Self {
        self.run.format = Some(format);
        self
    }

    /// Draws at this many times the size. It must be above 0.
    pub fn scale(mut self, scale: f64) -> Self {
        self.run.settings.scale = scale;
        self
    }

    /// Puts a colour under every picture: red, green, blue and alpha.
    pub fn background(mut self, [red, green, blue, alpha]: [u8; 4]) -> Self {
        self.run.settings.background = Some(Color::new(red, green, blue, alpha));
        self
    }

    /// Sets JPEG's quality, from 1 to 100; 90 by default.
    pub fn quality(mut self, quality: u8) -> Self {
        self.run.settings.quality = quality.clamp(1, 100);
        self
    }

    /// Sets an animation's frames a second; 25 by default. It must be above 0.
    pub fn fps(mut self, fps: f64) -> Self {
        self.run.settings.fps = fps;
        self
    }

    /// Sets how many times a GIF or an APNG plays; 0, the default, is for ever.
    pub fn plays(mut self, times: u16) -> Self {
        self.run.settings.plays = times;
        self
    }

    /// Fits every picture to a page, such as `"a4".parse()?`. The scale must stay 1.
    pub fn paper(mut self, paper: Paper) -> Self {
        self.run.settings.paper = Some(paper);
        self
    }

    /// Sets the least room round a picture on paper; 10 mm by default.
    pub fn margin(mut self, millimeters: f64) -> Self {
        self.run.settings.margin = millimeters;
        self
    }

    /// Sets the pixels in an inch, which must be above 0. On paper it is 300 by default.
    pub fn dpi(mut self, dpi: u16) -> Self {
        self.run.settings.dpi = Some(dpi);
        self
    }

    /// Makes every picture an SVG for a pen plotter: only lines, joined and ordered, in layers.
    pub fn plot(mut self) -> Self {
        self.run.settings.plot = true;
        self.format(Format::Svg)
    }

    /// Lets this many threads paint and encode, or run seeds. The pictures don't depend on it.
    pub fn threads(mut self, threads: usize) -> Self {
        self.run.settings.jobs = threads.max(1);
        self
    }

    pub(super) fn jobs(&self) -> usize {
        self.run.settings.jobs
    }

    /// The options of each of so many runs that share the threads.
    pub(super) fn shared_by(&self, runs: usize) -> Self {
        self.clone().threads(self.jobs() / runs.max(1))
    }

    pub(super) fn validated(&self) -> Result<&gfxc_driver::RunOptions, Failure> {
        let settings = &self.run.settings;
        for (name, value) in [("scale", settings.scale), ("frame rate", settings.fps)] {
            if !(value.is_finite() && value > 0.0) {
                return Err(Failure::new(format!("the {name} must be above 0, not {value}")));
            }
        }
        self.run.check().map(|()| &self.run)
    }
}
