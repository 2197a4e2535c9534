//! How a canvas maps to the pixels of the output.

use std::ops::Range;

use gfxc_ir::drawing::kurbo::{Rect, Vec2};
use gfxc_ir::drawing::{MAX_PIXELS, MAX_SIDE};

use crate::Window;

/// The furthest that a polygon may stray from the curve it stands for, in output pixels.
const TOLERANCE: f64 = 0.025;

/// The size of a canvas before and after scaling.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Viewport {
    /// The width and height that the program sees.
    pub canvas: (u32, u32),
    /// The width and height of the picture.
    pub output: (u32, u32),
}

impl Viewport {
    /// A canvas at `scale` times its size, unless it is empty or past the limits.
    pub fn new(width: u32, height: u32, scale: f64) -> Option<Self> {
        let scaled = |side: u32| ((f64::from(side) * scale).round() as u32).max(1);
        let fits = |(width, height): (u32, u32)| {
            (1..=MAX_PIXELS).contains(&(u64::from(width) * u64::from(height)))
                && width.max(height) <= MAX_SIDE
        };
        let viewport = Self { canvas: (width, height), output: (scaled(width), scaled(height)) };
        (fits(viewport.canvas) && fits(viewport.output)).then_some(viewport)
    }

    /// Output pixels to a canvas pixel. Rounding the size can make the two axes differ slightly.
    pub fn scale(&self) -> Vec2 {
        Vec2::new(
            f64::from(self.output.0) / f64::from(self.canvas.0),
            f64::from(self.output.1) / f64::from(self.canvas.1),
        )
    }

    /// Whether the borders of canvas pixels are borders of output pixels.
    #[inline]
    pub fn has_whole_scale(&self) -> bool {
        self.output.0.is_multiple_of(self.canvas.0) && self.output.1.is_multiple_of(self.canvas.1)
    }

    /// The canvas, as the region that shapes are cut down to.
    pub fn window(&self) -> Window {
        let scale = self.scale();
        let canvas = Rect::new(0.0, 0.0, self.canvas.0.into(), self.canvas.1.into());
        Window::new(canvas, TOLERANCE / scale.x.max(scale.y))
    }

    /// The output columns whose centres lie in these columns of the canvas.
    #[inline]
    pub fn columns(&self, columns: Range<i64>) -> Range<usize> {
        enlarge(columns, self.canvas.0, self.output.0)
    }

    /// The output rows whose centres lie in these rows of the canvas.
    #[inline]
    pub fn rows(&self, rows: Range<i64>) -> Range<usize> {
        enlarge(rows, self.canvas.1, self.output.1)
    }

    /// The row of the canvas that an output row shows.
    pub fn canvas_row(&self, row: usize) -> i64 {
        (2 * row as i64 + 1) * i64::from(self.canvas.1) / (2 * i64::from(self.output.1))
    }
}

#[inline]
fn enlarge(range: Range<i64>, from: u32, to: u32) -> Range<usize> {
    let edge = |edge: i64| {
        let edge = edge.clamp(0, from.into()) as u32;
        (if from == to { edge } else { (2 * edge * to + from - 1) / (2 * from) }) as usize
    };
    edge(range.start)..edge(range.end)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limits_hold_after_scaling() {
        assert_eq!(Viewport::new(10, 3, 2.5).unwrap().output, (25, 8));
        assert_eq!(Viewport::new(10, 3, 1e-9).unwrap().output, (1, 1));
        assert!(Viewport::new(16_384, 16_384, 1.0).is_some());
        assert!(Viewport::new(16_384, 16_384, 1.001).is_none());
        assert!(Viewport::new(20_000, 1, 2.0).is_none());
        assert!(Viewport::new(0, 1, 1.0).is_none());
    }

    #[test]
    fn every_output_row_belongs_to_the_canvas_row_that_it_shows() {
        for scale in [0.3, 0.5, 1.0, 1.5, 2.0, 2.7] {
            let viewport = Viewport::new(10, 10, scale).unwrap();
            for row in 0..viewport.output.1 as usize {
                let shown = viewport.canvas_row(row);
                assert!(viewport.rows(shown..shown + 1).contains(&row), "{scale} {row}");
            }
        }
    }
}
