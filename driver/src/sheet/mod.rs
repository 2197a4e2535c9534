//! A contact sheet: the last picture of each of several runs, in a grid.

mod grid;

use std::sync::{Arc, Mutex};

use gfxc_geometry::Viewport;
use gfxc_ir::drawing::kurbo::Affine;
use gfxc_ir::drawing::{Command, Image};
use gfxc_ir::failure::{Failure, FailureKind};
use gfxc_ir::runtime::{Control, Halt, Stop};
use gfxc_ir::source::Span;
use gfxc_ir::work::lock;
use gfxc_raster::Canvas;

use crate::output::{FormatChoice, MemorySink};
use crate::pipeline::Pipeline;
use crate::{Format, Outcome, PictureSink, Platform, RenderSettings, RunError, RunOptions, codes};
use grid::Cell;

const MOST_SEEDS: usize = 2500;
/// The pixels that the pictures of a row or a column share at scale 1, and at most.
const SIDE: f64 = 4096.0;
const LONGEST_SIDE: f64 = 12_000.0;

/// A sheet that is being filled. Any number of threads may fill it at once.
///
/// It keeps each picture only at its size in the grid, so it takes no more memory for more seeds.
pub struct Sheet {
    cells: Mutex<Vec<Cell>>,
    options: RunOptions,
    /// The longest side that a picture may have.
    cell_side: u32,
}

impl Sheet {
    /// An empty sheet, which will be written as `options` say.
    pub fn new(seeds: &[u64], options: &RunOptions) -> Result<Self, Failure> {
        Self::check(seeds.len(), options)?;
        let settings = &options.settings;
        let side = match settings.paper {
            Some(_) => {
                let (width, height) = settings.page_pixels((1, 1));
                width.max(height).into()
            }
            None => SIDE * settings.scale,
        };
        let cell_side = side.min(LONGEST_SIDE) / grid::columns(seeds.len()) as f64;
        let cells = seeds.iter().map(|&seed| Cell { seed, picture: None, has_failed: false });
        let cells = Mutex::new(cells.collect());
        Ok(Self { cells, options: options.clone(), cell_side: (cell_side as u32).max(1) })
    }

    /// Fails if there can be no sheet of so many seeds with these options.
    pub fn check(seeds: usize, options: &RunOptions) -> Result<(), Failure> {
        if !(1..=MOST_SEEDS).contains(&seeds) {
            Err(Failure::new(format!("a sheet holds 1 to {MOST_SEEDS} seeds, not {seeds}")))
        } else if options.settings.plot {
            Err(Failure::new("a sheet is made of images, which a pen can't draw")
                .with_help("choose a seed with `--sheet`, and then give it to `--plot`"))
        } else if options.format.is_some_and(Format::is_animation) {
            Err(Failure::new("a sheet is a still picture")
                .with_help("write a PNG, JPEG, SVG or PDF"))
        } else {
            Ok(())
        }
    }

    /// Fills the cell at some place in the list of seeds. `run` runs the program as it is told.
    pub fn fill(
        &self,
        place: usize,
        run: impl FnOnce(&RunOptions, &mut dyn PictureSink) -> Outcome,
    ) -> Outcome {
        let RenderSettings { scale, jobs, paper, .. } = self.options.settings;
        let least_side = if paper.is_some() { self.cell_side } else { 0 };
        let options = RunOptions {
            seed: Some(lock(&self.cells)[place].seed),
            format: Some(Format::Png),
            settings: RenderSettings { scale, jobs, least_side, ..RenderSettings::default() },
            ..self.options.clone()
        };
        let last = Arc::new(Mutex::new(None));
        let latest = last.clone();
        let mut sink = MemorySink::streaming(&Control::default(), move |picture| {
            *lock(&latest) = Some(picture.bytes);
            Ok(())
        });
        let mut outcome = run(&options, &mut sink);
        let picture = lock(&last).take().map(|png| self.reduce(&png)).transpose();
        let picture = picture.unwrap_or_else(|failure| {
            let error = RunError { diagnostic: None, failure: Some(Box::new(failure)) };
            outcome.result = outcome.result.clone().and(Err(error));
            None
        });
        let cell = &mut lock(&self.cells)[place];
        (cell.picture, cell.has_failed) = (picture, outcome.result.is_err());
        outcome
    }

    /// Gives the sheet to `sink`, unless no run made a picture.
    pub fn write(
        self,
        sink: &mut dyn PictureSink,
        platform: &'static dyn Platform,
        control: Control,
    ) -> Result<(), Failure> {
        let RunOptions { format, settings, .. } = self.options;
        let commands =
            grid::draw(&lock(&self.cells), settings.background, &control).map_err(stopped)?;
        let background = Some(grid::ground(settings.background));
        let settings = RenderSettings { scale: 1.0, background, ..settings };
        let formats = FormatChoice::new(format.or(Some(Format::Png)), &[]);
        let pipeline = Pipeline::new(settings, formats, sink.has_previews(), platform, control);
        pipeline.render(commands, sink).into_iter().find_map(failure).map_or(Ok(()), Err)
    }

    /// A picture, no larger than a cell.
    fn reduce(&self, png: &[u8]) -> Result<Arc<Image>, Failure> {
        // The run has already held a picture of this size within its own limit.
        let control = Control::default();
        let image = gfxc_codecs::decode(png, control.memory_left()).map_err(unmade)?;
        let (width, height) = (image.width, image.height);
        let scale = f64::from(self.cell_side) / f64::from(width.max(height));
        let Some(viewport) = Viewport::new(width, height, scale).filter(|_| scale < 1.0) else {
            return Ok(Arc::new(image));
        };
        let paint = || {
            let mut canvas = Canvas::new(viewport, &control)?;
            canvas.paint(&[Command::image(Arc::new(image), Affine::IDENTITY)], 1, &|| Ok(()))?;
            canvas.picture(None, &|| Ok(()))
        };
        paint().map(Arc::new).map_err(stopped)
    }
}

/// A sheet has no source for a diagnostic to point at.
fn failure(halt: Halt) -> Option<Failure> {
    match halt {
        Halt::Failed(failure) => Some(*failure),
        Halt::Error(error) if error.code == codes::ENCODING => Some(unmade(error.message)),
        Halt::Error(error) => Some(unmade(error.message).with_kind(FailureKind::Program)),
        Halt::Exit(_) | Halt::Cancelled => None,
    }
}

fn stopped(stop: Stop) -> Failure {
    failure(stop.at(Span::default())).unwrap_or_else(|| unmade("it was stopped"))
}

fn unmade(why: impl std::fmt::Display) -> Failure {
    Failure::new(format!("can't make the sheet: {why}"))
}
