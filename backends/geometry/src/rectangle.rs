//! Fills that need no anti-aliasing, such as the pixels of a program that plots with `rect`.

use std::ops::Range;

use gfxc_ir::drawing::kurbo::{PathEl, Point, Vec2};

/// The columns and rows that a path covers at this scale, if it is a rectangle of whole pixels.
#[inline]
pub fn whole_pixels(path: &[PathEl], scale: Vec2) -> Option<(Range<i32>, Range<i32>)> {
    use PathEl::{ClosePath, LineTo, MoveTo};
    let ([MoveTo(a), LineTo(b), LineTo(c), LineTo(d)]
    | [MoveTo(a), LineTo(b), LineTo(c), LineTo(d), ClosePath]) = *path
    else {
        return None;
    };
    let others = (Point::new(c.x, a.y), Point::new(a.x, c.y));
    if (b, d) != others && (d, b) != others {
        return None;
    }
    let whole = |number: f64| Some(number as i32).filter(|&whole| f64::from(whole) == number);
    let range = |from: f64, to: f64| whole(from).zip(whole(to)).map(|(a, b)| a.min(b)..a.max(b));
    range(a.x * scale.x, c.x * scale.x).zip(range(a.y * scale.y, c.y * scale.y))
}

#[cfg(test)]
mod tests {
    use gfxc_ir::drawing::kurbo::BezPath;

    use super::*;

    #[test]
    fn only_upright_rectangles_on_pixel_borders_count() {
        let pixels = |path, scale| {
            whole_pixels(BezPath::from_svg(path).unwrap().elements(), Vec2::splat(scale))
        };
        assert_eq!(pixels("M3 1H-2V4H3Z", 1.0), Some((-2..3, 1..4)));
        assert_eq!(pixels("M0 0V.5H1V0", 2.0), Some((0..2, 0..1)));
        for other in ["M0 0V.5H1V0Z", "M0 0H2V2H1Z", "M0 0L2 2V0L0 2Z", "M0 0H1e10V1H0Z"] {
            assert_eq!(pixels(other, 1.0), None, "{other}");
        }
    }
}
