//! A run of commands, made ready for every band to paint.

use std::ops::Range;
use std::sync::Arc;

use gfxc_geometry::{Outline, Outliner, Polygons, Viewport, may_cross, whole_pixels};
use gfxc_ir::drawing::kurbo::Affine;
use gfxc_ir::drawing::{Color, Command};
use gfxc_ir::runtime::{Control, Stop};
use gfxc_ir::work::Check;

use crate::band::Band;
use crate::blend::{blend_span, premultiply};
use crate::coverage::Coverage;
use crate::skia::{self, Texture, Textures};

/// tiny-skia's time grows with the crossings of a path's edges, and it can't be interrupted.
const MOST_VERTICES_FOR_SKIA: usize = 32_768;
/// tiny-skia samples four lines to a pixel, so thinner strokes would vary in weight or vanish.
const THINNEST_STROKE_FOR_SKIA: f64 = 1.0;
/// The edges between two checks of the limits.
const CHECK_INTERVAL: usize = 4096;

pub(crate) struct Layer<'a> {
    polygons: Polygons,
    marks: Vec<Mark<'a>>,
    /// The output rows that each mark touches, kept apart because every band reads them all.
    rows: Vec<Range<u16>>,
    /// Roughly, how many pixels painting it visits.
    pub(crate) cost: usize,
}

enum Mark<'a> {
    Crisp(&'a Command),
    /// Whole pixels in these columns, with a premultiplied colour.
    Block(Range<usize>, u32),
    /// A shape for [`Coverage`], with a premultiplied colour.
    Exact(Outline, u32),
    Sampled(Outline, Color),
    Image(Outline, Arc<Texture>, &'a Affine),
}

impl<'a> Layer<'a> {
    pub(crate) fn new(
        commands: &'a [Command],
        viewport: &Viewport,
        textures: &Textures,
        control: &Control,
        check: Check,
    ) -> Result<Self, Stop> {
        let scale = viewport.scale();
        let (width, height) = (viewport.output.0 as usize, viewport.output.1 as usize);
        let mut outliner = Outliner::new(viewport.window(), scale, control.charge(), check);
        let (mut marks, mut all_rows) =
            (Vec::with_capacity(commands.len()), Vec::with_capacity(commands.len()));
        let mut cost = 0_usize;
        let mut add = |mark, rows: Range<usize>, columns: usize| {
            if !rows.is_empty() && columns > 0 {
                cost = cost.saturating_add(rows.len() * (columns + 64));
                marks.push(mark);
                all_rows.push(rows.start as u16..rows.end as u16);
            }
        };
        for command in commands {
            if let Some((rows, columns)) = crisp_extent(command, viewport) {
                add(Mark::Crisp(command), rows, columns);
            } else if let Command::Fill { path, color } = command
                && let Some((columns, rows)) = whole_pixels(path.elements(), scale)
            {
                let (columns, rows) = (within(columns, width), within(rows, height));
                let source = premultiply(color.to_pixel());
                add(Mark::Block(columns.clone(), source), rows, columns.len());
            } else if let Some(outline) = outliner.outline(command)? {
                let extent = |axis: usize, size: usize| {
                    outline.min[axis] as usize..size.min((outline.max[axis] + 1.0) as usize)
                };
                let (rows, columns) = (extent(1, height), extent(0, width).len());
                let mark = match command {
                    Command::Image { image, transform } => {
                        Mark::Image(outline, textures.get(image, control)?, transform)
                    }
                    Command::Fill { color, .. } | Command::Stroke { color, .. }
                        if needs_union(command, &outline, outliner.polygons(), scale.y) =>
                    {
                        Mark::Sampled(outline, *color)
                    }
                    Command::Fill { color, .. }
                    | Command::Stroke { color, .. }
                    | Command::Segment { color, .. }
                    | Command::Text { color, .. } => {
                        Mark::Exact(outline, premultiply(color.to_pixel()))
                    }
                    _ => continue,
                };
                add(mark, rows, columns);
            }
        }
        Ok(Self { polygons: outliner.finish(), marks, rows: all_rows, cost })
    }

    pub(crate) fn vertex_count(&self) -> usize {
        self.polygons.vertex_count()
    }

    pub(crate) fn paint(
        &self,
        band: &mut Band,
        viewport: &Viewport,
        coverage: &mut Coverage,
        check: Check,
    ) -> Result<(), Stop> {
        let (top, bottom) = (band.rows.start as u16, band.rows.end as u16);
        let marks = self.rows.iter().zip(&self.marks);
        for (rows, mark) in marks.filter(|(rows, _)| (rows.start < bottom) & (rows.end > top)) {
            check()?;
            if !matches!(mark, Mark::Crisp(_)) {
                band.premultiply();
            }
            match mark {
                Mark::Crisp(command) => band.paint_crisp(command, viewport),
                Mark::Block(columns, source) => {
                    for y in band.clip(rows.start.into()..rows.end.into()) {
                        blend_span(*source, &mut band.row(y)[columns.clone()]);
                    }
                }
                Mark::Exact(outline, source) => {
                    coverage.prepare(band);
                    self.add_edges(outline, coverage, check)?;
                    coverage.paint(band, outline.min, outline.max, *source);
                }
                Mark::Sampled(outline, color) => {
                    skia::fill(band, self.polygons.of(outline), skia::solid(*color));
                }
                Mark::Image(outline, texture, transform) => {
                    let scale = viewport.scale();
                    let transform = transform.then_scale_non_uniform(scale.x, scale.y);
                    if let Some(pattern) = skia::pattern(texture, transform, band) {
                        skia::fill(band, self.polygons.of(outline), pattern);
                    }
                }
            }
        }
        Ok(())
    }

    fn add_edges(
        &self,
        outline: &Outline,
        coverage: &mut Coverage,
        check: Check,
    ) -> Result<(), Stop> {
        for polygon in self.polygons.of(outline) {
            let mut from = polygon[polygon.len() - 1];
            for stretch in polygon.chunks(CHECK_INTERVAL) {
                check()?;
                coverage.add_edges(from, stretch);
                from = stretch[stretch.len() - 1];
            }
        }
        Ok(())
    }
}

/// Whether a shape goes to tiny-skia, which is slower and coarser than [`Coverage`] but unites the
/// parts that overlap.
fn needs_union(command: &Command, outline: &Outline, polygons: &Polygons, scale: f64) -> bool {
    if !outline.may_overlap || outline.vertex_count > MOST_VERTICES_FOR_SKIA {
        return false;
    }
    match command {
        Command::Stroke { width, .. } if width * scale < THINNEST_STROKE_FOR_SKIA => false,
        // Subpaths that run opposite ways would cancel out in a pixel that they share.
        Command::Fill { .. } if polygons.of(outline).nth(1).is_some() => true,
        _ => may_cross(polygons.of(outline)),
    }
}

/// The output rows that a crisp command touches, and about how many pixels in each.
fn crisp_extent(command: &Command, viewport: &Viewport) -> Option<(Range<usize>, usize)> {
    let (top, bottom, columns) = match *command {
        Command::Clear { .. } => (0, i64::MAX, viewport.output.0),
        Command::Bitmap { y, ref image, .. } => {
            (y.into(), i64::from(y) + i64::from(image.height), image.width)
        }
        Command::Pixel { y, .. } => (y.into(), i64::from(y) + 1, 1),
        Command::PixelLine { from, to, .. } => {
            (from.y.min(to.y) as i64, (from.y.max(to.y) + 1.0) as i64, 1)
        }
        _ => return None,
    };
    Some((viewport.rows(top..bottom), columns as usize))
}

fn within(range: Range<i32>, size: usize) -> Range<usize> {
    let clamp = |edge: i32| size.min(edge.max(0) as usize);
    clamp(range.start)..clamp(range.end)
}
