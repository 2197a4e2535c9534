//! Finds the share of each pixel that a shape covers.
//!
//! Summing signed areas under edges is exact only if no place is enclosed twice. So a sweep first
//! finds the stretches of the edges that part inside from outside, and only those are summed.

mod cells;
mod chains;
mod sample;
mod sweep;

use std::ops::Range;

pub(crate) use cells::Sink;
pub(crate) use chains::{Shape, Shapes};
use fearless_simd::{Level, Simd, dispatch};
use gfxc_ir::runtime::Stop;
use gfxc_ir::work::Check;

use self::cells::Cells;
use self::chains::Span;
use self::sweep::Sweep;

/// The spans between two checks of the limits.
const CHECK_INTERVAL: usize = 1024;

/// The working memory for filling shapes in one band.
#[derive(Default)]
pub(crate) struct Filler {
    cells: Cells,
    sweep: Sweep,
    /// The shape's chains, cut to the rows that are being filled.
    chains: Vec<Span>,
}

impl Filler {
    /// Gets ready for the band that starts at row `top`.
    pub(crate) fn start_band(&mut self, width: usize, top: usize) {
        self.cells.start_band(width, top);
    }

    /// Measures a shape in some rows of the band. Each of their strips must then be drained.
    pub(crate) fn fill(
        &mut self,
        level: Level,
        (shapes, shape): (&Shapes, &Shape),
        rows: &Range<usize>,
        check: Check,
    ) -> Result<(), Stop> {
        let edges = shapes.edges();
        shapes.cut(shape, rows, &mut self.chains);
        self.cells.start_shape(&shape.columns);
        let mut spans = &self.chains[..];
        if !shape.is_convex {
            self.chains.sort_unstable_by_key(|chain| chain.sweep_order(edges));
            let budget = sample::cost(&self.chains, shape.columns.len() * rows.len());
            match self.sweep.boundary(edges, &self.chains, shape, budget, check)? {
                Some(boundary) => spans = boundary,
                None => {
                    return sample::fill(edges, &self.chains, shape, rows, &mut self.cells, check);
                }
            }
        }
        spans.chunks(CHECK_INTERVAL).try_for_each(|spans| {
            dispatch!(level, simd => self.cells.add_spans(simd, edges, spans));
            check()
        })
    }

    /// Gives a sink the coverage of the strip that starts at row `top`, and forgets it.
    #[inline(always)]
    pub(crate) fn drain<S: Simd>(&mut self, simd: S, top: usize, sink: &mut impl Sink<S>) {
        self.cells.drain(simd, top, sink);
    }
}
