//! Sums the exact areas beside edges.
//!
//! Each edge adds to the cells that it crosses how much it changes the coverage from there
//! rightwards, and a running sum along the strip gives the coverage itself. Between edges the sum
//! stays the same, so only their columns are visited one by one.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8};

use super::chains::{Edge, Span};
use crate::{BAND, STRIP};

/// The sum for a pixel that is wholly covered. Whole numbers cancel exactly outside a shape.
pub(super) const FULL: i32 = 1 << 22;
/// The columns that a word of `crossed` stands for.
const WORD: usize = u64::BITS as usize;

/// Takes the coverage of a strip from left to right: from 0 to 1, for each of its rows.
pub(crate) trait Sink<S: Simd> {
    fn column(&mut self, x: usize, coverage: f32x8<S>);
    fn columns(&mut self, columns: Range<usize>, coverage: f32x8<S>);
}

#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Cell([i32; STRIP]);

/// The sums for one band. They are all zero between shapes.
#[derive(Default)]
pub(super) struct Cells {
    cells: Vec<Cell>,
    /// A bit for each column that an edge has crossed. The column after one may hold a change too.
    crossed: Vec<u64>,
    /// The words of `crossed` in a strip, which leave room for a column past the last.
    words: usize,
    /// Those of them that the shape can reach.
    shape_words: Range<usize>,
    width: usize,
    top: usize,
}

impl Cells {
    pub(super) fn start_band(&mut self, width: usize, top: usize) {
        (self.width, self.top, self.words) = (width, top, width / WORD + 1);
    }

    #[inline]
    pub(super) fn start_shape(&mut self, columns: &Range<usize>) {
        let words = self.words * (BAND / STRIP);
        if self.crossed.len() < words {
            (self.cells, self.crossed) = (vec![Cell::default(); words * WORD], vec![0; words]);
        }
        // Rounding can put an edge just outside its shape's box.
        self.shape_words = columns.start.saturating_sub(1) / WORD..columns.end / WORD + 1;
    }

    /// Changes the coverage of a row from one column on.
    pub(super) fn add(&mut self, x: usize, y: usize, change: i32) {
        if x < self.width {
            let index = (y - self.top) / STRIP * self.words * WORD + x;
            self.cells[index].0[y % STRIP] += change;
            self.crossed[index / WORD] |= 1 << (index % WORD);
        }
    }

    #[inline(always)]
    pub(super) fn add_spans<S: Simd>(&mut self, simd: S, edges: &[Edge], spans: &[Span]) {
        for span in spans {
            let (mut index, mut top) = (span.edge as usize, span.top);
            let mut strip = top as u32 as usize / STRIP;
            while top < span.bottom {
                let (edge_end, strip_end) =
                    (edges[index + 1].y, ((strip + 1) * STRIP) as i32 as f32);
                let bottom = min(min(edge_end, strip_end), span.bottom);
                self.add_piece(simd, edges[index], strip, [top, bottom], span.winding);
                index += usize::from(edge_end <= bottom);
                strip += usize::from(strip_end <= bottom);
                top = bottom;
            }
        }
    }

    /// Adds the part of an edge between two heights in one strip.
    #[inline(always)]
    fn add_piece<S: Simd>(&mut self, simd: S, edge: Edge, strip: usize, ys: [f32; 2], sign: i32) {
        let (from, to) =
            (edge.x + (ys[0] - edge.y) * edge.slope, edge.x + (ys[1] - edge.y) * edge.slope);
        let (leftmost, end) = (min(from, to), self.width as i32 as f32);
        if leftmost >= end {
            return;
        }
        let (first, last) = (column(leftmost), column(min(max(from, to), end - 0.5)));

        // In each row, the piece has a height, and goes from `left` over `width` pixels.
        let splat = |value: f32| f32x8::splat(simd, value);
        let origin = (strip * STRIP) as i32 as f32;
        let rows = f32x8::simd_from(simd, [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]);
        let (start, end) = (splat(ys[0] - origin), splat(ys[1] - origin));
        let (top, bottom) = (rows.max(start).min(end), (rows + 1.0).max(start).min(end));
        let x = from - first as i32 as f32;
        let left = ((top - start) * edge.slope).min((bottom - start) * edge.slope) + x;
        let width = (bottom - top) * edge.slope.abs();
        let scale = (sign * FULL) as f32;
        let total = (bottom * scale).to_int::<i32x8<S>>() - (top * scale).to_int::<i32x8<S>>();
        let (height, spread) = ((bottom - top) * scale, splat(0.5) / width.max(1e-20));

        let offset = (strip - self.top / STRIP) * self.words * WORD;
        let Some((after, cells)) = self.cells[offset + first..offset + last + 2].split_last_mut()
        else {
            return;
        };
        // `border` is the column's right side from `left`, and `passed` the width up to there.
        let (mut border, mut passed) = (splat(1.0) - left, (-left).max(0.0).min(width));
        let mut added = i32x8::splat(simd, 0);
        for cell in cells {
            let reached = border.max(0.0);
            let next = reached.min(width);
            let area = (next - passed) * (next + passed) * spread + (reached - next).min(1.0);
            let area = (area * height).to_int::<i32x8<S>>();
            (i32x8::simd_from(simd, cell.0) + (area - added)).store_array(&mut cell.0);
            (border, passed, added) = (border + 1.0, next, area);
        }
        (i32x8::simd_from(simd, after.0) + (total - added)).store_array(&mut after.0);
        self.mark(offset + first, offset + last);
    }

    #[inline(always)]
    fn mark(&mut self, first: usize, last: usize) {
        let (from, to) = (u64::MAX << (first % WORD), u64::MAX >> (WORD - 1 - last % WORD));
        match &mut self.crossed[first / WORD..=last / WORD] {
            [only] => *only |= from & to,
            [first, between @ .., last] => {
                (*first, *last) = (*first | from, *last | to);
                between.fill(u64::MAX);
            }
            [] => {}
        }
    }

    #[inline(always)]
    pub(super) fn drain<S: Simd>(&mut self, simd: S, top: usize, sink: &mut impl Sink<S>) {
        let offset = (top - self.top) / STRIP * self.words;
        let cells = &mut self.cells[offset * WORD..][..=self.width];
        let (mut sum, mut next) = (i32x8::splat(simd, 0), 0);
        for word in self.shape_words.clone() {
            let mut bits = std::mem::take(&mut self.crossed[offset + word]);
            while bits != 0 {
                let start = bits.trailing_zeros() as usize;
                let end = start + (bits >> start).trailing_ones() as usize;
                bits &= bits.wrapping_add(1 << start);
                let (start, end) = (word * WORD + start, word * WORD + end);
                if start > next {
                    sum = drain_gap(sum, cells, next..start, sink);
                }
                for (x, cell) in (start..end).zip(&mut cells[start..end]) {
                    sum += i32x8::simd_from(simd, std::mem::take(cell).0);
                    sink.column(x, coverage(sum));
                }
                next = end;
            }
        }
        drain_gap(sum, cells, next..self.width, sink);
    }
}

/// Passes over columns that no edge has crossed, and gives their sum.
#[inline(always)]
fn drain_gap<S: Simd>(
    sum: i32x8<S>,
    cells: &mut [Cell],
    columns: Range<usize>,
    sink: &mut impl Sink<S>,
) -> i32x8<S> {
    let sum = sum + i32x8::simd_from(sum.simd, std::mem::take(&mut cells[columns.start]).0);
    if sum.simd_eq(0).any_false() {
        sink.columns(columns, coverage(sum));
    }
    sum
}

#[inline(always)]
fn coverage<S: Simd>(sum: i32x8<S>) -> f32x8<S> {
    sum.abs().min(FULL).to_float::<f32x8<S>>() * (1.0 / FULL as f32)
}

/// The column of a place, or the first if it is further left. On a border it gives either one.
/// Adding leaves it in the lowest bits of a float, which is quicker than a cast that has to saturate.
#[inline(always)]
fn column(x: f32) -> usize {
    const SHIFT: f32 = (1 << 23) as f32;
    ((max(x - 0.5, 0.0) + SHIFT).to_bits() - SHIFT.to_bits()) as usize
}

// Unlike the standard ones these take one instruction, since they needn't allow for NaN.

#[inline(always)]
fn min(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

#[inline(always)]
fn max(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}
