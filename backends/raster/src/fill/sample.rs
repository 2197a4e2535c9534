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

/// Roughly what sampling these chains over this many pixels costs, in the units of a sweep. It is
/// always enough for a sweep that meets a few crossings on each chain.
pub(super) fn cost(chains: &[Span], pixels: usize) -> usize {
    let rows = chains.iter().map(|chain| (chain.bottom - chain.top) as u32 as usize);
    let each = rows.fold(0_usize, |sum, rows| sum.saturating_add(64 + 3 * rows));
    each.saturating_add(32 * pixels + 4096)
}

/// A chain that the line of samples meets.
struct Active {
    edge: Edge,
    /// Where that edge ends, or the chain if that is sooner.
    edge_bottom: f32,
    chain: Span,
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
    let (left, last) = (shape.columns.start as f32, (shape.columns.len() * SAMPLES) as f32);
    let (mut starts, mut active) = (chains.iter().peekable(), Vec::new());
    for (row, line) in rows.clone().flat_map(|row| (0..SAMPLES).map(move |line| (row, line))) {
        check()?;
        let y = row as f32 + (line as f32 + 0.5) / SAMPLES as f32;
        // Each line is shifted differently, so an upright edge is placed to 1/256 of a pixel.
        let shift = ((line * 7 % SAMPLES) as f32 + 0.5) / SAMPLES as f32;
        while let Some(&chain) = starts.next_if(|chain| chain.top <= y) {
            active.push(Active { edge: edges[chain.edge as usize], edge_bottom: 0.0, chain });
        }
        let samples = changes.as_flattened_mut();
        active.retain_mut(|Active { edge, edge_bottom, chain }| {
            if *edge_bottom <= y {
                if chain.bottom <= y {
                    return false;
                }
                while edges[chain.edge as usize + 1].y <= y {
                    chain.edge += 1;
                }
                *edge = edges[chain.edge as usize];
                *edge_bottom = edges[chain.edge as usize + 1].y.min(chain.bottom);
            }
            let x = edge.x - left + (y - edge.y) * edge.slope;
            samples[(x * SAMPLES as f32 + shift).min(last) as u32 as usize] += chain.winding;
            true
        });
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
