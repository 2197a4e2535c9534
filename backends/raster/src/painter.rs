//! Paints display lists into one band.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x8};
use gfxc_geometry::Viewport;
use gfxc_ir::drawing::BlendMode;
use gfxc_ir::runtime::Stop;
use gfxc_ir::work::Check;

use crate::STRIP;
use crate::band::Band;
use crate::blend::{Column, SolidOver, blend};
use crate::display_list::{Brush, DisplayList, Item};
use crate::fill::{Filler, Sink};
use crate::mask::{ClipMasks, Clips, Mask, intersect, strips};
use crate::shader::{MOST_COLUMNS, Shade, Shader};

/// The working memory of one thread.
#[derive(Default)]
pub(crate) struct Scratch {
    filler: Filler,
    runs: Runs,
    shades: Vec<Shade>,
}

pub(crate) struct Painter<'a> {
    level: Level,
    band: &'a mut Band,
    scratch: &'a mut Scratch,
    clips: &'a Clips,
    masks: ClipMasks,
    check: Check<'a>,
}

/// Where the coverage of the shape that is being painted comes from.
enum Coverage<'a> {
    /// The filler holds it.
    Filled,
    Block(&'a Range<usize>),
    Mask(&'a Mask),
}

impl<'a> Painter<'a> {
    pub(crate) fn new(
        level: Level,
        band: &'a mut Band,
        scratch: &'a mut Scratch,
        clips: &'a Clips,
        check: Check<'a>,
    ) -> Self {
        scratch.filler.start_band(band.width, band.rows.start);
        Self { level, band, scratch, clips, masks: ClipMasks::default(), check }
    }

    pub(crate) fn paint(&mut self, list: &DisplayList, viewport: &Viewport) -> Result<(), Stop> {
        let (top, bottom) = (self.band.rows.start as u16, self.band.rows.end as u16);
        let items = list.rows.iter().zip(&list.items);
        for (rows, item) in items.filter(|(rows, _)| (rows.start < bottom) & (rows.end > top)) {
            (self.check)()?;
            let rows = self.band.clip(rows.start.into()..rows.end.into());
            match item {
                Item::Clear(color) => self.band.clear(*color),
                Item::Exact(pixels) => {
                    self.band.make_exact(self.level);
                    self.band.paint_exact(*pixels, viewport);
                }
                Item::Block(columns, brush) => {
                    self.prepare(brush)?;
                    self.composite(Coverage::Block(columns), &rows, brush);
                }
                Item::Shape(shape, brush) => {
                    self.prepare(brush)?;
                    self.scratch.filler.fill(
                        self.level,
                        (&list.shapes, shape),
                        &rows,
                        self.check,
                    )?;
                    self.composite(Coverage::Filled, &rows, brush);
                }
            }
        }
        Ok(())
    }

    pub(crate) fn paint_mask(&mut self, mask: &Mask, brush: &Brush) -> Result<(), Stop> {
        self.prepare(brush)?;
        self.composite(Coverage::Mask(mask), &self.band.rows.clone(), brush);
        Ok(())
    }

    /// Makes the brush's clip the current one. That takes the filler, so it comes before filling.
    #[inline]
    fn prepare(&mut self, brush: &Brush) -> Result<(), Stop> {
        self.band.make_deep();
        let Some(clip) = brush.clip else { return Ok(()) };
        let tools = (self.level, &mut self.scratch.filler);
        self.masks.select(tools, (self.clips, clip), &self.band.rows, self.check)
    }

    #[inline]
    fn composite(&mut self, coverage: Coverage, rows: &Range<usize>, brush: &Brush) {
        let (band, Scratch { filler, runs, shades }) = (&mut *self.band, &mut *self.scratch);
        if let (&Shader::Solid(color), BlendMode::Normal, None) =
            (&brush.shader, brush.blend, brush.clip)
        {
            let alpha = f32::from(color.alpha) / 255.0 * brush.opacity;
            let color = Column::opaque(color);
            return dispatch!(self.level, simd => {
                for top in strips(rows) {
                    let mut sink = SolidOver { strip: band.strip(top), color, alpha, dither: brush.dither };
                    coverage.drain(simd, filler, top, rows, &mut sink);
                }
            });
        }
        let clip = brush.clip.and(self.masks.current());
        runs.coverage.resize(band.width, [0.0; STRIP]);
        for top in strips(rows) {
            dispatch!(self.level, simd => coverage.drain(simd, filler, top, rows, runs));
            for run in runs.columns.drain(..) {
                let run = clip.map_or(run.clone(), |clip| intersect(&run, &clip.columns));
                for start in run.clone().step_by(MOST_COLUMNS) {
                    let columns = start..run.end.min(start + MOST_COLUMNS);
                    let coverage = &mut runs.coverage[columns.clone()];
                    clip.into_iter().for_each(|clip| clip.multiply(top, &columns, coverage));
                    shades.resize(columns.len(), Shade::default());
                    brush.shader.shade(columns.clone(), top, shades);
                    let pixels = &mut band.strip(top)[columns];
                    dispatch!(self.level, simd => blend_run(simd, pixels, shades, coverage, brush));
                }
            }
        }
    }
}

impl Coverage<'_> {
    /// Gives a sink the coverage of the strip that starts at row `top`.
    #[inline(always)]
    fn drain<S: Simd>(
        &self,
        simd: S,
        filler: &mut Filler,
        top: usize,
        rows: &Range<usize>,
        sink: &mut impl Sink<S>,
    ) {
        match *self {
            Self::Filled => filler.drain(simd, top, sink),
            Self::Block(columns) => {
                let mut coverage = [0.0; STRIP];
                for (y, coverage) in (top..).zip(&mut coverage) {
                    *coverage = f32::from((rows.start <= y) & (y < rows.end));
                }
                sink.columns(columns.clone(), f32x8::simd_from(simd, coverage));
            }
            Self::Mask(mask) => {
                for (x, coverage) in mask.columns.clone().zip(mask.strip(top, &mask.columns)) {
                    let coverage = f32x8::simd_from(simd, *coverage);
                    if coverage.simd_gt(0.0).any_true() {
                        sink.column(x, coverage);
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn blend_run<S: Simd>(
    simd: S,
    pixels: &mut [Column],
    shades: &[Shade],
    coverage: &[[f32; STRIP]],
    brush: &Brush,
) {
    for ((column, [red, green, blue, alpha]), coverage) in
        pixels.iter_mut().zip(shades).zip(coverage)
    {
        let weight = f32x8::simd_from(simd, *coverage) * brush.opacity;
        let mut source = [weight; 4];
        for (source, shade) in source.iter_mut().zip([red, green, blue, alpha]) {
            *source *= f32x8::simd_from(simd, *shade);
        }
        blend(column, source, brush.blend, brush.dither);
    }
}

/// The coverage of a strip, kept until its colours have been shaded.
#[derive(Default)]
struct Runs {
    /// The columns that have any.
    columns: Vec<Range<usize>>,
    coverage: Vec<[f32; STRIP]>,
}

impl<S: Simd> Sink<S> for Runs {
    #[inline(always)]
    fn column(&mut self, x: usize, coverage: f32x8<S>) {
        self.columns(x..x + 1, coverage);
    }

    #[inline(always)]
    fn columns(&mut self, columns: Range<usize>, coverage: f32x8<S>) {
        self.coverage[columns.clone()].fill(coverage.into());
        match self.columns.last_mut() {
            Some(last) if last.end == columns.start => last.end = columns.end,
            _ => self.columns.push(columns),
        }
    }
}
