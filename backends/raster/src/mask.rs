//! Coverage that is kept: the masks of clips.

use std::ops::Range;
use std::sync::Arc;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x8};
use gfxc_geometry::{Outliner, Viewport, snap_to_pixels};
use gfxc_ir::drawing::{Clip, Command};
use gfxc_ir::runtime::{Charge, Control, Stop};
use gfxc_ir::work::Check;
use rustc_hash::FxHashMap;

use crate::fill::{Filler, Shape, Shapes, Sink};
use crate::{BAND, STRIP};

/// Programs go back and forth between a few clips at most, such as a frame and a cell within it.
const MOST_CACHED: usize = 4;

/// The coverage of some columns of a band. The others have none.
#[derive(Default)]
pub(crate) struct Mask {
    pub(crate) columns: Range<usize>,
    /// Strip by strip.
    values: Vec<[f32; STRIP]>,
}

impl Mask {
    pub(crate) fn new(columns: Range<usize>) -> Self {
        Self { values: vec![[0.0; STRIP]; columns.len() * (BAND / STRIP)], columns }
    }

    /// Some of its columns, in the strip that holds row `y`.
    #[inline]
    pub(crate) fn strip(&self, y: usize, columns: &Range<usize>) -> &[[f32; STRIP]] {
        &self.values[self.offset(y) + columns.start - self.columns.start..][..columns.len()]
    }

    #[inline]
    fn offset(&self, y: usize) -> usize {
        y % BAND / STRIP * self.columns.len()
    }

    /// Raises the coverage to that of a shape, in these rows.
    pub(crate) fn add(
        &mut self,
        (level, filler): (Level, &mut Filler),
        shape: (&Shapes, &Shape),
        rows: Range<usize>,
        check: Check,
    ) -> Result<(), Stop> {
        let rows = intersect(&rows, &shape.1.rows);
        if rows.is_empty() || self.columns.is_empty() {
            return Ok(());
        }
        filler.fill(level, shape, &rows, check)?;
        for top in strips(&rows) {
            let (offset, columns) = (self.offset(top), self.columns.clone());
            let mut sink = Raise { values: &mut self.values[offset..][..columns.len()], columns };
            dispatch!(level, simd => filler.drain(simd, top, &mut sink));
        }
        Ok(())
    }

    /// Multiplies the coverage of some of its columns by its own, in the strip that holds row `y`.
    #[inline]
    pub(crate) fn multiply(&self, y: usize, columns: &Range<usize>, coverage: &mut [[f32; STRIP]]) {
        let pairs =
            coverage.as_flattened_mut().iter_mut().zip(self.strip(y, columns).as_flattened());
        pairs.for_each(|(value, factor)| *value *= factor);
    }

    /// Narrows it to a mask that has all its columns.
    fn narrow(&mut self, other: &Self) {
        let strips = self.values.chunks_mut(self.columns.len().max(1));
        (0..)
            .step_by(STRIP)
            .zip(strips)
            .for_each(|(y, strip)| other.multiply(y, &self.columns, strip));
    }
}

struct Raise<'a> {
    columns: Range<usize>,
    values: &'a mut [[f32; STRIP]],
}

impl<S: Simd> Sink<S> for Raise<'_> {
    #[inline(always)]
    fn column(&mut self, x: usize, coverage: f32x8<S>) {
        self.columns(x..x + 1, coverage);
    }

    #[inline(always)]
    fn columns(&mut self, columns: Range<usize>, coverage: f32x8<S>) {
        for x in intersect(&columns, &self.columns) {
            let values = &mut self.values[x - self.columns.start];
            coverage.max(*values).store_array(values);
        }
    }
}

/// The shape of every clip that some commands are under.
pub(crate) struct Clips {
    shapes: Shapes,
    /// By each clip's address. One that is out of sight has none.
    by_address: FxHashMap<usize, Option<Shape>>,
    _memory: Charge,
}

impl Clips {
    pub(crate) fn new(
        commands: &[Command],
        viewport: &Viewport,
        control: &Control,
        check: Check,
    ) -> Result<Self, Stop> {
        let (mut shapes, mut by_address) = (Shapes::default(), FxHashMap::default());
        let mut memory = control.charge();
        let mut outliner =
            Outliner::new(viewport.window(), viewport.scale(), control.charge(), check);
        for innermost in commands.iter().filter_map(|command| command.compositing().clip.as_ref()) {
            for clip in innermost.chain() {
                if by_address.contains_key(&address(clip)) {
                    break;
                }
                let snapped = snap_to_pixels(clip.path().elements(), viewport, false);
                let outline = outliner
                    .fill(snapped.as_ref().unwrap_or(clip.path()).elements(), clip.rule())?;
                memory.set(shapes.bytes_with(outline))?;
                by_address.insert(address(clip), shapes.add(outline, viewport.output));
            }
        }
        Ok(Self { shapes, by_address, _memory: memory })
    }
}

/// The masks of the clips that one band has used last.
#[derive(Default)]
pub(crate) struct ClipMasks(Vec<(usize, Mask)>);

impl ClipMasks {
    /// The mask that was selected last.
    pub(crate) fn current(&self) -> Option<&Mask> {
        self.0.first().map(|(_, mask)| mask)
    }

    /// Finds or makes the mask of one of `clips`, in the band with these rows.
    pub(crate) fn select(
        &mut self,
        (level, filler): (Level, &mut Filler),
        (clips, clip): (&Clips, &Arc<Clip>),
        rows: &Range<usize>,
        check: Check,
    ) -> Result<(), Stop> {
        let (mut missing, mut has_parent) = (Vec::new(), false);
        for address in clip.chain().map(address) {
            if let Some(position) = self.0.iter().position(|(known, _)| *known == address) {
                self.0[..=position].rotate_right(1);
                has_parent = true;
                break;
            }
            missing.push(address);
        }
        for address in missing.into_iter().rev() {
            check()?;
            let parent = self.current().filter(|_| has_parent);
            let mut mask = Mask::default();
            if let Some(Some(shape)) = clips.by_address.get(&address) {
                mask = Mask::new(intersect(
                    &shape.columns,
                    parent.map_or(&shape.columns, |it| &it.columns),
                ));
                mask.add((level, filler), (&clips.shapes, shape), rows.clone(), check)?;
                parent.into_iter().for_each(|parent| mask.narrow(parent));
            }
            self.0.insert(0, (address, mask));
            self.0.truncate(MOST_CACHED);
            has_parent = true;
        }
        Ok(())
    }
}

fn address(clip: &Arc<Clip>) -> usize {
    Arc::as_ptr(clip).addr()
}

#[inline]
pub(crate) fn intersect(a: &Range<usize>, b: &Range<usize>) -> Range<usize> {
    a.start.max(b.start)..a.end.min(b.end)
}

/// The first row of each strip that holds one of `rows`.
#[inline]
pub(crate) fn strips(rows: &Range<usize>) -> impl Iterator<Item = usize> + use<> {
    (rows.start / STRIP..rows.end.div_ceil(STRIP)).map(|strip| strip * STRIP)
}
