//! Measures a shape by sampling, where it has too many crossings to find them all.
//!
//! Lines in one path can cross far more often than there are pixels. The same rule is then applied
//! at 256 points in each pixel, in time that grows only with the length of the edges.

use std::ops::Range;

use gfxc_ir::runtime::Stop;
use gfxc_ir::work::Check;

use super::cells::{Cells, FULL};
use super::chains::{Edge, Shape, Span};

/// The lines of samples in a row of pixels, and the samples on each line in a pixel.
const SAMPLES: usize = 16;
/// The bits of fraction in a place along a line of samples.
const FRACTION: u32 = 8;

/// Roughly what sampling these chains over this many pixels costs, in the units of a sweep.
pub(super) fn cost(chains: &[Span], pixels: usize) -> usize {
    let rows = chains.iter().map(|chain| (chain.bottom - chain.top) as u32 as usize);
    rows.fold(32 * (pixels + 1024), |sum, rows| sum.saturating_add(2 * rows))
}

/// An edge on its way through the lines of one row. Places are in samples, in fixed point.
struct Crossing {
    x: i32,
    step: i32,
    winding: i32,
    /// A bit for each line that it meets.
    lines: u32,
}

/// A chain that the row meets, with a copy of its edge: chains lie scattered in memory.
struct Active {
    chain: Span,
    edge: Edge,
    edge_bottom: f32,
}

impl Active {
    fn new(edges: &[Edge], chain: Span) -> Self {
        let index = chain.edge as usize;
        Self { chain, edge: edges[index], edge_bottom: edges[index + 1].y }
    }

    /// Adds its edges in the row with this top left corner, and moves on to the last of them.
    #[inline]
    fn cross(&mut self, edges: &[Edge], [left, top]: [f32; 2], crossings: &mut Vec<Crossing>) {
        // The first line below a height.
        let line = |y: f32| ((y - top) * SAMPLES as f32 + 0.5).clamp(0.0, SAMPLES as f32) as u32;
        loop {
            let Self { chain, edge, edge_bottom } = *self;
            let (first, end) = (line(edge.y), line(edge_bottom));
            if first < end {
                let y = top + (first as f32 + 0.5) / SAMPLES as f32;
                let x = (edge.x_at(y) - f64::from(left)) * f64::from((SAMPLES as u32) << FRACTION);
                let step = (edge.slope * (1 << FRACTION) as f32) as i32;
                let x = (x as i32).wrapping_sub(step.wrapping_mul(first as i32));
                let lines = (1 << end) - (1 << first);
                crossings.push(Crossing { x, step, winding: chain.winding, lines });
            }
            if edge_bottom >= chain.bottom.min(top + 1.0) {
                return;
            }
            *self = Self::new(edges, Span { edge: chain.edge + 1, ..chain });
        }
    }
}

/// Adds a shape's coverage to the cells. `chains` must be in sweep order.
pub(super) fn fill(
    edges: &[Edge],
    chains: &[Span],
    shape: &Shape,
    rows: &Range<usize>,
    cells: &mut Cells,
    check: Check,
) -> Result<(), Stop> {
    // How the winding number changes at each sample. The last pixel takes all that is beyond.
    let mut changes = vec![[0_i32; SAMPLES]; shape.columns.len() + 1];
    let last = (shape.columns.len() * SAMPLES) as i32;
    let (mut starts, mut active, mut crossings) =
        (chains.iter().peekable(), Vec::<Active>::new(), Vec::new());
    for (row, line) in rows.clone().flat_map(|row| (0..SAMPLES).map(move |line| (row, line))) {
        check()?;
        if line == 0 {
            let origin @ [_, top] = [shape.columns.start as f32, row as f32];
            active.retain(|it| it.chain.bottom > top);
            while let Some(&chain) = starts.next_if(|chain| chain.top < top + 1.0) {
                active.push(Active::new(edges, chain));
            }
            crossings.clear();
            active.iter_mut().for_each(|it| it.cross(edges, origin, &mut crossings));
        }
        // Each line is shifted differently, so an upright edge is placed to 1/256 of a pixel.
        let shift = (((2 * (line * 7 % SAMPLES) + 1) << FRACTION) / (2 * SAMPLES)) as i32;
        let samples = changes.as_flattened_mut();
        for Crossing { x, step, winding, lines } in &crossings {
            if lines & 1 << line != 0 {
                let x = x.wrapping_add(step.wrapping_mul(line as i32)).wrapping_add(shift);
                samples[(x >> FRACTION).max(0).min(last) as usize] += winding;
            }
        }
        let (mut winding, mut covered) = (0, 0);
        for (column, changes) in shape.columns.clone().zip(&mut changes) {
            let mut inside = if shape.rule.encloses(winding) { SAMPLES as i32 } else { 0 };
            if *changes != [0; SAMPLES] {
                inside = std::mem::take(changes).into_iter().fold(0, |inside, change| {
                    winding += change;
                    inside + i32::from(shape.rule.encloses(winding))
                });
            }
            if inside != covered {
                cells.add(column, row, (inside - covered) * (FULL / (SAMPLES * SAMPLES) as i32));
                covered = inside;
            }
        }
        changes[shape.columns.len()] = [0; SAMPLES];
        cells.add(shape.columns.end, row, -covered * (FULL / (SAMPLES * SAMPLES) as i32));
    }
    Ok(())
}
