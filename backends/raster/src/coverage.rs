//! Fills polygons with the exact area that they cover of each pixel.
//!
//! Each edge adds to the cells that it crosses how much it changes the coverage from there
//! rightwards, and a running sum along the row gives the coverage itself. That takes no sorting
//! and so is linear in the edges, but parts that overlap within one pixel are added, not united.

use gfxc_geometry::Vertex;
use wide::{i32x4, u32x4};

use crate::band::Band;
use crate::blend::{GROUP, blend_group, blend_span, fade};

/// The steps that a pixel is divided into, on each axis.
const STEPS: i32 = 256;
/// The running sum of a pixel that is wholly covered. Areas are doubled, to keep them whole.
const COVERED: i32 = 2 * STEPS * STEPS;
/// The pixels that a word of `crossed` stands for.
const WORD: usize = 64 * GROUP;

/// The working memory for one band. It is all zero between shapes.
#[derive(Default)]
pub(crate) struct Coverage {
    cells: Vec<i32>,
    /// A bit for each group of cells that an edge has crossed.
    crossed: Vec<u64>,
    /// The cells in a row: whole words of `crossed`, with room for an edge to spill over.
    stride: usize,
    /// The band's extent, in steps.
    right: i32,
    top: i32,
    bottom: i32,
}

/// The quotient of two distances, with 32 bits of fraction.
#[derive(Clone, Copy)]
struct Ratio(i64);

impl Ratio {
    #[inline]
    fn new(dividend: i32, divisor: i32) -> Self {
        Self((f64::from(dividend) / f64::from(divisor.max(1)) * (1_u64 << 32) as f64) as i64)
    }

    #[inline]
    fn times(self, distance: i32) -> i32 {
        (i64::from(distance).wrapping_mul(self.0).wrapping_add(1 << 31) >> 32) as i32
    }
}

impl Coverage {
    pub(crate) fn prepare(&mut self, band: &Band) {
        self.stride = (band.width + 2 * GROUP).next_multiple_of(WORD);
        [self.right, self.top, self.bottom] =
            [band.width, band.rows.start, band.rows.end].map(|pixels| pixels as i32 * STEPS);
        let cells = self.stride * band.rows.len();
        if self.cells.len() < cells {
            (self.cells, self.crossed) = (vec![0; cells], vec![0; cells / WORD]);
        }
    }

    /// Adds the edges between consecutive vertices.
    pub(crate) fn add_edges(&mut self, first: Vertex, others: &[Vertex]) {
        let to_steps = |vertex: Vertex| vertex.map(|it| (it * STEPS as f32 + 0.5) as i32);
        let mut from = to_steps(first);
        for to in others.iter().copied().map(to_steps) {
            self.add_edge(from, to);
            from = to;
        }
    }

    #[inline]
    fn add_edge(&mut self, from: [i32; 2], to: [i32; 2]) {
        let (sign, [x0, y0], [x1, y1]) =
            if from[1] < to[1] { (1, from, to) } else { (-1, to, from) };
        let (mut y, end) = (y0.max(self.top), y1.min(self.bottom));
        if y >= end {
            return;
        }
        let (slope, rate) = (Ratio::new(x1 - x0, y1 - y0), Ratio::new(y1 - y0, (x1 - x0).abs()));
        let mut x = x0 + slope.times(y - y0);
        let mut row = ((y - self.top) / STEPS) as usize * self.stride;
        while y < end {
            let next_y = end.min((y | (STEPS - 1)) + 1);
            let next_x = x0 + slope.times(next_y - y0);
            let part = Part { left: x.min(next_x), right: x.max(next_x), height: next_y - y };
            if part.right - part.left <= STEPS && part.left >= 0 && part.left < self.right {
                self.add_narrow(row, part, rate, sign);
            } else {
                self.add_wide(row, part, rate, sign);
            }
            (x, y, row) = (next_x, next_y, row + self.stride);
        }
    }

    /// Adds a part that crosses one cell or two. Which it is can't be foreseen, so there's no branch.
    #[inline]
    fn add_narrow(
        &mut self,
        row: usize,
        Part { left, right, height }: Part,
        rate: Ratio,
        sign: i32,
    ) {
        let (start, cell) = (left & !(STEPS - 1), row + left as usize / STEPS as usize);
        let border = right.min(start + STEPS);
        let reached = rate.times(border - left).min(height);
        let first = std::hint::select_unpredictable(border == right, height, reached) * sign;
        let second = height * sign - first;
        let spills = [first * (left + border - 2 * start), second * (right - border)];
        let changes =
            [first * 2 * STEPS - spills[0], spills[0] + second * 2 * STEPS - spills[1], spills[1]];
        for (cell, change) in self.cells[cell..cell + 3].iter_mut().zip(changes) {
            *cell = cell.wrapping_add(change);
        }
        self.mark(cell);
        self.mark(cell + 1);
    }

    #[inline]
    fn add_wide(&mut self, row: usize, Part { left, right, height }: Part, rate: Ratio, sign: i32) {
        let reached = |x: i32| if x >= right { height } else { rate.times(x - left).min(height) };
        let (mut x, mut done) = (left, 0);
        if x < 0 {
            (x, done) = (0, reached(0));
            self.add_in_cell(row, 0, done * sign);
        }
        while x < right.min(self.right) {
            let (start, cell) = (x & !(STEPS - 1), row + x as usize / STEPS as usize);
            let border = right.min(start + STEPS);
            let reached = reached(border);
            self.add_in_cell(cell, x + border - 2 * start, (reached - done) * sign);
            (x, done) = (border, reached);
        }
    }

    /// Adds a part that lies in one cell, with its two ends `offsets` in all from the left side.
    #[inline]
    fn add_in_cell(&mut self, cell: usize, offsets: i32, height: i32) {
        let pair = &mut self.cells[cell..cell + 2];
        pair[0] = pair[0].wrapping_add(height * (2 * STEPS - offsets));
        pair[1] = pair[1].wrapping_add(height * offsets);
        self.mark(cell);
    }

    #[inline]
    fn mark(&mut self, cell: usize) {
        self.crossed[cell / WORD] |= 1 << (cell / GROUP % 64);
    }

    /// Paints the edges added so far, which lie between `min` and `max`, and forgets them.
    pub(crate) fn paint(&mut self, band: &mut Band, min: Vertex, max: Vertex, source: u32) {
        // Rounding can put an edge just outside its box.
        let word = |x: f32| (x as usize).min(band.width) / WORD;
        let words = word(min[0] - 1.0)..word(max[0] + 2.0) + 1;
        for y in band.clip(min[1] as usize..max[1] as usize + 1) {
            let start = (y - band.rows.start) * self.stride;
            let cells = self.cells[start..start + self.stride].as_chunks_mut::<GROUP>().0;
            let crossed = &mut self.crossed[start / WORD..][words.clone()];
            let pixels = band.row(y);
            let (mut sum, mut next) = (0_i32, 0);
            for (word, bits) in words.clone().zip(crossed) {
                let mut bits = std::mem::take(bits);
                while bits != 0 {
                    let group = word * 64 + bits.trailing_zeros() as usize;
                    bits &= bits - 1;
                    if group > next {
                        sum = sum.wrapping_add(std::mem::take(&mut cells[next][0]));
                        paint_span(&mut pixels[next * GROUP..group * GROUP], source, sum);
                    }
                    let sums = std::mem::take(&mut cells[group]).map(|change| {
                        sum = sum.wrapping_add(change);
                        sum
                    });
                    blend_group(
                        source,
                        alpha(i32x4::from_array(sums)),
                        &mut pixels[group * GROUP..],
                    );
                    next = group + 1;
                }
            }
            sum = sum.wrapping_add(std::mem::take(&mut cells[next][0]));
            paint_span(pixels.get_mut(next * GROUP..).unwrap_or_default(), source, sum);
        }
    }
}

/// The part of an edge that lies in one row, in steps.
struct Part {
    left: i32,
    right: i32,
    height: i32,
}

#[inline]
fn paint_span(pixels: &mut [u32], source: u32, sum: i32) {
    if sum != 0 {
        blend_span(fade(source, alpha(i32x4::splat(sum)).to_array()[0]), pixels);
    }
}

/// The coverage, from 0 to 255, of running sums.
#[inline]
fn alpha(sums: i32x4) -> u32x4 {
    let area = sums.abs().min(i32x4::splat(COVERED));
    bytemuck::cast::<_, u32x4>((area << 8_u32) - area + i32x4::splat(COVERED / 2))
        >> COVERED.ilog2()
}
