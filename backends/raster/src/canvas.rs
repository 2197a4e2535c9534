//! The pixels of a picture.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};

use fearless_simd::Level;
use gfxc_geometry::{Outliner, Viewport};
use gfxc_ir::drawing::{Color, Command, Image};
use gfxc_ir::runtime::{Charge, Control, Fault, Stop};
use gfxc_ir::work::{Check, parallel_map};

use crate::BAND;
use crate::band::Band;
use crate::display_list::{Brush, Context, DisplayList, outline};
use crate::fill::{Filler, Shapes};
use crate::mask::{Clips, Mask};
use crate::painter::{Painter, Scratch};
use crate::texture::Textures;

/// The commands in a display list: the unit of work when making edges.
const LIST_LENGTH: usize = 128;
/// Once this many edges are waiting, they are painted before any more are made.
const EDGE_BUDGET: usize = 1 << 19;
/// Making fewer edges than this isn't worth a thread.
const EDGES_PER_THREAD: usize = 1 << 15;
/// Painting that visits fewer pixels than this isn't worth a thread.
const COST_PER_THREAD: usize = 1 << 21;

/// How many bits a canvas keeps between batches.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Depth {
    /// Eight, since nothing has been blended yet.
    Unblended,
    Deep,
    /// Eight, for lack of memory.
    Reduced,
}

/// A picture being painted.
pub struct Canvas {
    viewport: Viewport,
    /// The vector instructions to use.
    pub(crate) level: Level,
    bands: Vec<Band>,
    depth: Depth,
    /// Whether the pixels have been rounded since the last clear, and whether any such have then
    /// been blended with.
    is_rounded: bool,
    has_lost_precision: bool,
    /// How many commands there have been since the last clear.
    position: usize,
    textures: Textures,
    /// Working memory that no band is using.
    spare: Mutex<Vec<Scratch>>,
    /// The edges of the last round, as a guess at the next.
    last_edges: usize,
    control: Control,
    memory: Charge,
}

impl Canvas {
    /// A transparent canvas, counted against the run's memory.
    pub fn new(viewport: Viewport, control: &Control) -> Result<Self, Fault> {
        let (width, height) = (viewport.output.0 as usize, viewport.output.1 as usize);
        let mut memory = control.charge();
        memory.set(width * height * size_of::<u32>())?;
        let band = |top: usize| Band::new(width, top..height.min(top + BAND));
        Ok(Self {
            viewport,
            level: Level::new(),
            bands: (0..height).step_by(BAND).map(band).collect(),
            depth: Depth::Unblended,
            is_rounded: false,
            has_lost_precision: false,
            position: 0,
            textures: Textures::default(),
            spare: Mutex::default(),
            last_edges: 0,
            control: control.clone(),
            memory,
        })
    }

    /// The memory that a [`Self::picture`] takes. Deep colour takes twice as much.
    pub fn bytes(&self) -> usize {
        self.viewport.output.0 as usize * self.viewport.output.1 as usize * size_of::<u32>()
    }

    /// Gives back the memory of deep colour. From here on, the pixels are rounded to 8 bits a
    /// channel after each batch.
    pub fn reduce_depth(&mut self) -> Result<(), Fault> {
        if self.depth != Depth::Deep {
            return Ok(());
        }
        (self.depth, self.is_rounded) = (Depth::Reduced, true);
        self.bands.iter_mut().for_each(|band| band.make_shallow(self.level));
        self.memory.set(self.bytes())
    }

    /// Whether it has yet to ask for the memory of deep colour.
    pub fn may_deepen(&self) -> bool {
        self.depth == Depth::Unblended
    }

    /// Whether, for lack of memory, it has blended with pixels that were rounded.
    pub fn has_lost_precision(&self) -> bool {
        self.has_lost_precision
    }

    /// Paints commands on up to `jobs` threads. `Canvas` and `Output` commands are ignored.
    pub fn paint(
        &mut self,
        mut commands: &[Command],
        jobs: usize,
        check: Check,
    ) -> Result<(), Stop> {
        if let Some(clear) = commands.iter().rposition(|it| matches!(it, Command::Clear { .. })) {
            (commands, self.position, self.is_rounded) = (&commands[clear..], 0, false);
        }
        let clips = Clips::new(commands, &self.viewport, &self.control, check)?;
        let positions = self.position..self.position + commands.len();
        self.position = positions.end;
        let mut runs = commands.chunks(LIST_LENGTH).zip(positions.step_by(LIST_LENGTH));
        while runs.len() > 0 {
            let (context, edges) = (self.context(check), AtomicUsize::new(0));
            // Threads race to end a round, so they are kept out of it if its end rounds the pixels.
            let helpers = if self.depth == Depth::Deep { jobs } else { 1 };
            let helpers = helpers.min(1 + self.last_edges / EDGES_PER_THREAD);
            let has_room = || edges.load(Relaxed) < EDGE_BUDGET;
            let round = std::iter::from_fn(|| has_room().then(|| runs.next())?);
            let lists = parallel_map(round, helpers, |(), (run, position)| {
                DisplayList::new(run, position, context)
                    .inspect(|list| _ = edges.fetch_add(list.shapes.edge_count(), Relaxed))
            })?;
            self.last_edges = edges.into_inner();
            self.paint_lists(&lists, &clips, jobs, check)?;
        }
        Ok(())
    }

    fn context<'a>(&'a self, check: Check<'a>) -> Context<'a> {
        Context { viewport: self.viewport, textures: &self.textures, control: &self.control, check }
    }

    fn paint_lists(
        &mut self,
        lists: &[DisplayList],
        clips: &Clips,
        jobs: usize,
        check: Check,
    ) -> Result<(), Stop> {
        if lists.iter().any(|list| list.blends) {
            if self.may_deepen() {
                let fits = self.memory.set(2 * self.bytes()).is_ok();
                self.depth = if fits { Depth::Deep } else { Depth::Reduced };
            }
            self.has_lost_precision |= self.is_rounded;
            self.is_rounded = self.depth == Depth::Reduced;
        }
        let cost = lists.iter().fold(0, |sum, list| list.cost.saturating_add(sum));
        let jobs = jobs.min(1 + cost / COST_PER_THREAD);
        let spare = || self.spare.lock().unwrap_or_else(PoisonError::into_inner);
        parallel_map(self.bands.iter_mut(), jobs, |(), band| {
            let mut scratch = spare().pop().unwrap_or_default();
            let mut painter = Painter::new(self.level, band, &mut scratch, clips, check);
            lists.iter().try_for_each(|list| painter.paint(list, &self.viewport))?;
            // After an error it may hold part of a shape, so it is dropped.
            spare().push(scratch);
            if self.depth == Depth::Reduced {
                band.make_shallow(self.level);
            }
            Ok(())
        })
        .map(drop)
    }

    /// The picture so far, over a background if there is one.
    pub fn picture(&self, background: Option<Color>, check: Check) -> Result<Image, Stop> {
        let mut image = self.empty_image();
        for band in &self.bands {
            check()?;
            band.write(self.level, background, &mut image.pixels);
        }
        Ok(image)
    }

    /// The picture with a trail on it, which is painted as `command` would be. The canvas stays as
    /// it is.
    pub fn picture_with(
        &self,
        (trail, command): (&Trail, &Command),
        background: Option<Color>,
        check: Check,
    ) -> Result<Image, Stop> {
        let Some(brush) = Brush::new(command, self.position, self.context(check))? else {
            return self.picture(background, check);
        };
        let clips =
            Clips::new(std::slice::from_ref(command), &self.viewport, &self.control, check)?;
        let (mut image, mut scratch) = (self.empty_image(), Scratch::default());
        for (band, mask) in self.bands.iter().zip(&trail.masks) {
            check()?;
            let mut band = std::borrow::Cow::Borrowed(band);
            if !mask.columns.is_empty() {
                Painter::new(self.level, band.to_mut(), &mut scratch, &clips, check)
                    .paint_mask(mask, &brush)?;
            }
            band.write(self.level, background, &mut image.pixels);
        }
        Ok(image)
    }

    fn empty_image(&self) -> Image {
        let (width, height) = self.viewport.output;
        Image { width, height, pixels: Vec::with_capacity(width as usize * height as usize) }
    }
}

/// The area that the pieces of one shape have covered so far. With it, showing a shape as it grows
/// takes each piece only once, and the pieces don't darken each other.
pub struct Trail {
    viewport: Viewport,
    level: Level,
    /// One for each band.
    masks: Vec<Mask>,
    filler: Filler,
    control: Control,
    _memory: Charge,
}

impl Trail {
    /// An empty trail for a canvas.
    pub fn new(canvas: &Canvas) -> Result<Self, Fault> {
        let mut memory = canvas.control.charge();
        memory.set(canvas.bytes())?;
        Ok(Self {
            viewport: canvas.viewport,
            level: canvas.level,
            masks: canvas.bands.iter().map(|_| Mask::default()).collect(),
            filler: Filler::default(),
            control: canvas.control.clone(),
            _memory: memory,
        })
    }

    /// Whether no piece has left a mark.
    pub fn is_empty(&self) -> bool {
        self.masks.iter().all(|mask| mask.columns.is_empty())
    }

    /// Forgets the pieces.
    pub fn clear(&mut self) {
        self.masks.fill_with(Mask::default);
    }

    /// Adds the area of a command, whatever it paints with.
    pub fn add(&mut self, piece: &Command, check: Check) -> Result<(), Stop> {
        let (viewport, mut shapes) = (self.viewport, Shapes::default());
        let mut outliner =
            Outliner::new(viewport.window(), viewport.scale(), self.control.charge(), check);
        let (outline, mut memory) =
            (outline(piece, &mut outliner, &viewport)?, self.control.charge());
        memory.set(shapes.bytes_with(outline))?;
        let Some(shape) = shapes.add(outline, viewport.output) else { return Ok(()) };
        let width = viewport.output.0 as usize;
        for band in shape.rows.start / BAND..shape.rows.end.div_ceil(BAND) {
            let (mask, top) = (&mut self.masks[band], band * BAND);
            if mask.columns.is_empty() {
                *mask = Mask::new(0..width);
            }
            self.filler.start_band(width, top);
            mask.add((self.level, &mut self.filler), (&shapes, &shape), top..top + BAND, check)?;
        }
        Ok(())
    }
}
