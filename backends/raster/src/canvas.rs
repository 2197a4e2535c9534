//! The pixels of a picture.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};

use gfxc_geometry::{Viewport, over};
use gfxc_ir::drawing::{Color, Command, Image, are_opaque};
use gfxc_ir::runtime::{Charge, Control, Fault, Stop};
use gfxc_ir::work::{Check, parallel_map};

use crate::band::{BAND_HEIGHT, Band, Form};
use crate::blend::{blend, demultiply, premultiply};
use crate::coverage::Coverage;
use crate::layer::Layer;
use crate::skia::Textures;

/// The commands in a layer: the unit of work when making polygons.
const LAYER_LENGTH: usize = 128;
/// Once this many vertices are waiting, they are painted before any more are made.
const VERTEX_BUDGET: usize = 1 << 20;
/// Making fewer vertices than this isn't worth a thread.
const VERTICES_PER_THREAD: usize = 1 << 15;
/// Painting that visits fewer pixels than this isn't worth a thread.
const COST_PER_THREAD: usize = 1 << 21;

/// A picture being painted.
pub struct Canvas {
    viewport: Viewport,
    image: Image,
    /// One for each band.
    forms: Vec<Form>,
    textures: Textures,
    /// Working memory that no band is using.
    coverages: Mutex<Vec<Coverage>>,
    /// The vertices of the last round, as a guess at the next.
    last_vertices: usize,
    control: Control,
    _memory: Charge,
}

impl Canvas {
    /// A transparent canvas, counted against the run's memory.
    pub fn new(viewport: Viewport, control: &Control) -> Result<Self, Fault> {
        let (width, height) = viewport.output;
        let mut memory = control.charge();
        memory.set(width as usize * height as usize * size_of::<u32>())?;
        Ok(Self {
            viewport,
            image: Image::new(width, height),
            forms: vec![Form::Blank; (height as usize).div_ceil(BAND_HEIGHT)],
            textures: Textures::default(),
            coverages: Mutex::default(),
            last_vertices: 0,
            control: control.clone(),
            _memory: memory,
        })
    }

    /// A canvas with the same pixels.
    pub fn try_clone(&self) -> Result<Self, Fault> {
        let mut copy = Self::new(self.viewport, &self.control)?;
        copy.image.pixels.copy_from_slice(&self.image.pixels);
        copy.forms.copy_from_slice(&self.forms);
        Ok(copy)
    }

    /// The memory that the pixels take, as do those of a [`Self::picture`].
    pub fn bytes(&self) -> usize {
        self.image.bytes()
    }

    /// Paints commands on up to `jobs` threads. `Canvas` and `Output` commands are ignored.
    pub fn paint(&mut self, commands: &[Command], jobs: usize, check: Check) -> Result<(), Stop> {
        let last_clear = commands.iter().rposition(|it| matches!(it, Command::Clear { .. }));
        let mut runs = commands[last_clear.unwrap_or(0)..].chunks(LAYER_LENGTH);
        while runs.len() > 0 {
            let vertices = AtomicUsize::new(0);
            let helpers = jobs.min(1 + self.last_vertices / VERTICES_PER_THREAD);
            let has_room = || vertices.load(Relaxed) < VERTEX_BUDGET;
            let round = std::iter::from_fn(|| has_room().then(|| runs.next())?);
            let layers = parallel_map(round, helpers, |(), run| {
                Layer::new(run, &self.viewport, &self.textures, &self.control, check)
                    .inspect(|layer| _ = vertices.fetch_add(layer.vertex_count(), Relaxed))
            })?;
            self.last_vertices = vertices.into_inner();
            self.paint_layers(&layers, jobs, check)?;
        }
        Ok(())
    }

    fn paint_layers(&mut self, layers: &[Layer], jobs: usize, check: Check) -> Result<(), Stop> {
        let width = self.image.width as usize;
        let strips = self.image.pixels.chunks_mut(width * BAND_HEIGHT).zip(&mut self.forms);
        let bands = strips.enumerate().map(|(index, (pixels, form))| {
            let top = index * BAND_HEIGHT;
            Band { rows: top..top + pixels.len() / width, pixels, form, width }
        });
        let cost = layers.iter().fold(0, |sum, layer| layer.cost.saturating_add(sum));
        let jobs = jobs.min(1 + cost / COST_PER_THREAD);
        let coverages = || self.coverages.lock().unwrap_or_else(PoisonError::into_inner);
        parallel_map(bands, jobs, |(), mut band| {
            let mut coverage = coverages().pop().unwrap_or_default();
            for layer in layers {
                layer.paint(&mut band, &self.viewport, &mut coverage, check)?;
            }
            coverages().push(coverage);
            Ok(())
        })
        .map(drop)
    }

    /// The picture so far, over a background if there is one.
    pub fn picture(&self, background: Option<Color>, check: Check) -> Result<Image, Stop> {
        let mut pixels = Vec::with_capacity(self.image.pixels.len());
        let bands = self.image.pixels.chunks(self.image.width as usize * BAND_HEIGHT);
        for (band, &form) in bands.zip(&self.forms) {
            check()?;
            let premultiplied = form == Form::Premultiplied;
            match background {
                None if !premultiplied => pixels.extend_from_slice(band),
                _ if are_opaque(band) => pixels.extend_from_slice(band),
                None => pixels.extend(band.iter().map(|&pixel| demultiply(pixel))),
                Some(color) if premultiplied => {
                    let ground = premultiply(color.to_pixel());
                    pixels.extend(band.iter().map(|&pixel| {
                        let mut result = ground;
                        blend(pixel, &mut result);
                        demultiply(result)
                    }));
                }
                Some(color) => {
                    pixels.extend(
                        band.iter().map(|&it| over(Color::from_pixel(it), color).to_pixel()),
                    );
                }
            }
        }
        Ok(Image { pixels, ..self.image })
    }
}
