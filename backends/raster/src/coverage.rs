//! Fills polygons with the exact area that they cover of each pixel.
//!
//! Each edge adds to the cells that it crosses how much it changes the coverage from there
//! rightwards, and a running sum along the row gives the coverage itself. That takes no sorting
//! and so is linear in the edges, but parts that overlap within one pixel are added, not united.

use gfxc_geometry::Vertex;

use crate::band::Band;
use crate::blend::{blend, blend_span, fade};

/// The steps that a pixel is divided into, on each axis.
const STEPS: i32 = 256;

/// The working memory for one band. It is all zero between shapes.
#[derive(Default)]
pub(crate) struct Coverage {
    cells: Vec<i32>,
    /// A bit for each cell that an edge has crossed.
    crossed: Vec<u64>,
    /// The cells in a row: whole words of `crossed`, and at least one more than the pixels.
    stride: usize,
    width: usize,
    /// The band's extent, in steps.
    top: i32,
    bottom: i32,
}

impl Coverage {
    pub(crate) fn prepare(&mut self, band: &Band) {
        self.width = band.width;
        self.stride = (band.width + 1).next_multiple_of(64);
        (self.top, self.bottom) = (band.rows.start as i32 * STEPS, band.rows.end as i32 * STEPS);
        let cells = self.stride * band.rows.len();
        if self.cells.len() < cells {
            (self.cells, self.crossed) = (vec![0; cells], vec![0; cells / 64]);
        }
    }

    #[inline]
    pub(crate) fn add_edge(&mut self, from: Vertex, to: Vertex) {
        let to_steps = |y: f32| (y * STEPS as f32 + 0.5) as i32;
        let (from, to) = ((from[0], to_steps(from[1])), (to[0], to_steps(to[1])));
        let (sign, (x0, y0), (x1, y1)) = if from.1 < to.1 { (1, from, to) } else { (-1, to, from) };
        let (mut y, end) = (y0.max(self.top), y1.min(self.bottom));
        if y >= end {
            return;
        }
        let slope = (x1 - x0) / (y1 - y0) as f32;
        let mut x = x0 + (y - y0) as f32 * slope;
        let mut row = ((y - self.top) / STEPS) as usize * self.stride;
        while y < end {
            let next_y = end.min((y | (STEPS - 1)) + 1);
            let next_x = x0 + (next_y - y0) as f32 * slope;
            let (left, right) = if x < next_x { (x, next_x) } else { (next_x, x) };
            self.add_in_row(row, left, right, sign * (next_y - y));
            (x, y, row) = (next_x, next_y, row + self.stride);
        }
    }

    /// Adds the part of an edge that lies in one row and is `height` steps high.
    #[inline]
    fn add_in_row(&mut self, row: usize, left: f32, right: f32, height: i32) {
        if right <= 0.0 {
            return self.add_in_cell(row, 0.0, height);
        }
        let (mut x, mut done) = (left, 0);
        let rate = height as f32 / (right - left);
        if x < 0.0 {
            (x, done) = (0.0, (-left * rate) as i32);
            self.add_in_cell(row, 0.0, done);
        }
        let mut column = x as i32;
        while (column as usize) < self.width {
            let (start, border) = (column as f32, (column + 1) as f32);
            let cell = row + column as usize;
            if right <= border {
                return self.add_in_cell(cell, (x + right) * 0.5 - start, height - done);
            }
            let reached = ((border - left) * rate) as i32;
            self.add_in_cell(cell, (x + border) * 0.5 - start, reached - done);
            (x, done, column) = (border, reached, column + 1);
        }
    }

    /// Adds the part of an edge that lies in one cell, on average `offset` from its left side.
    #[inline]
    fn add_in_cell(&mut self, cell: usize, offset: f32, height: i32) {
        let uncovered = height * (offset * STEPS as f32 + 0.5) as i32;
        let pair = &mut self.cells[cell..cell + 2];
        pair[0] = pair[0].wrapping_add(height * STEPS - uncovered);
        pair[1] = pair[1].wrapping_add(uncovered);
        self.crossed[cell / 64] |= 1 << (cell % 64);
    }

    /// Paints the edges added so far, which lie between `min` and `max`, and forgets them.
    pub(crate) fn paint(&mut self, band: &mut Band, min: Vertex, max: Vertex, source: u32) {
        // Rounding can put an edge just outside its box.
        let word = |x: f32| (x as usize).min(self.width) / 64;
        let words = word(min[0] - 1.0)..word(max[0] + 1.0) + 1;
        for y in band.clip(min[1] as usize..max[1] as usize + 1) {
            let start = (y - band.rows.start) * self.stride;
            let cells = &mut self.cells[start..start + self.stride];
            let crossed = &mut self.crossed[start / 64..][words.clone()];
            let pixels = band.row(y);
            let (mut sum, mut painted) = (0_i32, 0);
            for (word, bits) in words.clone().zip(crossed) {
                let mut bits = std::mem::take(bits);
                while bits != 0 {
                    let x = word * 64 + bits.trailing_zeros() as usize;
                    bits &= bits - 1;
                    if x > painted {
                        sum = sum.wrapping_add(std::mem::take(&mut cells[painted]));
                        paint_span(&mut pixels[painted..x], source, sum);
                    }
                    sum = sum.wrapping_add(std::mem::take(&mut cells[x]));
                    blend(fade(source, alpha(sum)), &mut pixels[x]);
                    painted = x + 1;
                }
            }
            sum = sum.wrapping_add(std::mem::take(&mut cells[painted]));
            paint_span(&mut pixels[painted..], source, sum);
        }
    }
}

#[inline]
fn paint_span(pixels: &mut [u32], source: u32, sum: i32) {
    if sum != 0 {
        blend_span(fade(source, alpha(sum)), pixels);
    }
}

/// The coverage, from 0 to 255, of a running sum.
#[inline]
fn alpha(sum: i32) -> u32 {
    (sum.unsigned_abs().min((STEPS * STEPS) as u32) * 255 + (1 << 15)) >> 16
}
