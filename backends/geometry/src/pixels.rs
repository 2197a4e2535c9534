//! Whole pixels: blending them, and which of them a line visits.

use std::ops::Range;

use gfxc_ir::drawing::Color;
use gfxc_ir::drawing::kurbo::{Line, ParamCurve, Point, Rect};

use crate::window::{Piece, Window};

/// Lines within a few times this distance are followed exactly, in 128-bit integers.
const EXACT_RANGE: f64 = (1_u64 << 59) as f64;

/// Source-over blending of colours that aren't premultiplied. Over nothing, `top` stays exact.
#[inline]
pub fn over(top: Color, bottom: Color) -> Color {
    match (top.alpha, bottom.alpha) {
        (0, _) => return bottom,
        (255, _) | (_, 0) => return top,
        _ => {}
    }
    let upper = u32::from(top.alpha) * 255;
    let lower = u32::from(bottom.alpha) * u32::from(255 - top.alpha);
    let total = upper + lower;
    let mix =
        |a: u8, b: u8| ((u32::from(a) * upper + u32::from(b) * lower + total / 2) / total) as u8;
    let alpha = ((total + 127) / 255) as u8;
    Color::new(
        mix(top.red, bottom.red),
        mix(top.green, bottom.green),
        mix(top.blue, bottom.blue),
        alpha,
    )
}

/// Visits the pixels of a Bresenham line that lie in these columns and rows, and only those.
pub fn pixel_line(
    (from, to): (Point, Point),
    columns: Range<i64>,
    rows: Range<i64>,
    mut visit: impl FnMut(i64, i64),
) {
    let Some((from, to)) = within_exact_range(from, to) else { return };
    let (x, y) = (Axis::new(from.x, to.x, columns), Axis::new(from.y, to.y, rows));
    let is_steep = y.length > x.length;
    let (major, minor) = if is_steep { (y, x) } else { (x, y) };

    // After `step` steps the minor axis has moved floor((2 step rise + run) / (2 run)).
    let (run, rise) = (major.length.max(1), minor.length);
    let first_step_at = |offset: i128| match offset {
        ..=0 => 0,
        _ if offset > rise => major.length + 1,
        _ => (2 * run * offset - run + 2 * rise - 1) / (2 * rise),
    };
    let first = major.visible.start.max(first_step_at(minor.visible.start));
    let end = major.visible.end.min(first_step_at(minor.visible.end));
    if first >= end {
        return;
    }
    let progress = 2 * first * rise + run;
    let (mut offset, mut error) = (progress / (2 * run), progress % (2 * run));
    for step in first..end {
        let (along, across) = (major.at(step), minor.at(offset));
        if is_steep {
            visit(across, along)
        } else {
            visit(along, across)
        }
        error += 2 * rise;
        if error >= 2 * run {
            error -= 2 * run;
            offset += 1;
        }
    }
}

/// The part of a line that is small enough for integers. Any longer line has ends so coarse that
/// they no longer say which pixel they mean.
fn within_exact_range(from: Point, to: Point) -> Option<(Point, Point)> {
    let window = Window::new(Rect::ZERO.inflate(EXACT_RANGE, EXACT_RANGE), 1.0);
    if !from.is_finite() || !to.is_finite() {
        return None;
    }
    let (mut start, mut end) = (from, None);
    let mut keep = |piece| {
        match piece {
            Piece::Line(to) => end = Some(to),
            Piece::Hidden(part) if end.is_none() => start = part.end(),
            Piece::Hidden(_) => {}
        }
        Ok(())
    };
    window.trace(Line::new(from, to).into(), &mut keep).ok()?;
    Some((start, end?))
}

/// A line's movement along one axis.
struct Axis {
    start: i64,
    sign: i64,
    length: i128,
    /// The distances from the start at which the line is in sight.
    visible: Range<i128>,
}

impl Axis {
    fn new(from: f64, to: f64, visible: Range<i64>) -> Self {
        let (start, end) = (from as i64, to as i64);
        let (sign, near, far) = if end >= start {
            (1, visible.start - start, visible.end - start)
        } else {
            (-1, start - visible.end + 1, start - visible.start + 1)
        };
        Self { start, sign, length: end.abs_diff(start).into(), visible: near.into()..far.into() }
    }

    fn at(&self, distance: i128) -> i64 {
        self.start + self.sign * distance as i64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn line(from: (f64, f64), to: (f64, f64), range: Range<i64>) -> Vec<(i64, i64)> {
        let mut pixels = Vec::new();
        pixel_line((from.into(), to.into()), range.clone(), range, |x, y| pixels.push((x, y)));
        pixels
    }

    #[test]
    fn a_tie_steps_towards_the_end() {
        assert_eq!(line((0.0, 0.0), (2.0, 1.0), 0..9), [(0, 0), (1, 1), (2, 1)]);
        assert_eq!(line((2.0, 1.0), (0.0, 0.0), 0..9), [(2, 1), (1, 0), (0, 0)]);
        assert_eq!(line((3.0, 3.0), (3.0, 3.0), 0..9), [(3, 3)]);
    }

    #[test]
    fn clipping_keeps_exactly_the_pixels_of_the_whole_line() {
        let ends = || (-4..9).flat_map(|x| (-4..9).map(move |y| (f64::from(x), f64::from(y))));
        for (from, to) in ends().flat_map(|from| ends().map(move |to| (from, to))) {
            let mut whole = line(from, to, -20..20);
            whole.retain(|(x, y)| (0..4).contains(x) && (0..4).contains(y));
            assert_eq!(line(from, to, 0..4), whole, "{from:?} {to:?}");
        }
    }

    #[test]
    fn far_ends_are_not_walked() {
        for far in [1e15, 1e18, 1e300] {
            assert_eq!(line((-far, -far), (far, far), 0..3), [(0, 0), (1, 1), (2, 2)]);
            assert_eq!(line((0.0, 1.0), (far, 1.0), 0..3), [(0, 1), (1, 1), (2, 1)]);
        }
        assert_eq!(line((0.0, 0.0), (f64::NAN, 1.0), 0..3), []);
    }

    #[test]
    fn blending_is_source_over() {
        let red = Color::new(255, 0, 0, 128);
        assert_eq!(over(red, Color::TRANSPARENT), red);
        assert_eq!(over(red, Color::WHITE), Color::new(255, 127, 127, 255));
        assert_eq!(over(red, red), Color::new(255, 0, 0, 192));
    }
}
