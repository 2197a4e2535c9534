//! Rectangles of whole pixels, such as tiles, or the pixels of a program that plots with `rect`.

use std::ops::Range;

use gfxc_ir::drawing::kurbo::{BezPath, PathEl, Point, Vec2};

use crate::{Viewport, subpaths};

/// How far from a pixel's border a corner may be left by arithmetic, such as a quarter turn.
const ROUNDING_ERROR: f64 = 1e-7;

/// The columns and rows that a path covers at this scale, if it is a rectangle of whole pixels.
#[inline]
pub fn whole_pixels(path: &[PathEl], scale: Vec2) -> Option<(Range<i32>, Range<i32>)> {
    use PathEl::{ClosePath, LineTo, MoveTo};
    let ([MoveTo(a), LineTo(b), LineTo(c), LineTo(d)]
    | [MoveTo(a), LineTo(b), LineTo(c), LineTo(d), ClosePath]) = *path
    else {
        return None;
    };
    let corner = |point: Point| Some((whole(point.x * scale.x)?, whole(point.y * scale.y)?));
    let (a, b, c, d) = (corner(a)?, corner(b)?, corner(c)?, corner(d)?);
    let others = ((c.0, a.1), (a.0, c.1));
    let range = |from: i32, to: i32| from.min(to)..from.max(to);
    ((b, d) == others || (d, b) == others).then(|| (range(a.0, c.0), range(a.1, c.1)))
}

#[inline]
fn whole(number: f64) -> Option<i32> {
    let nearest = (number + 0.5_f64.copysign(number)) as i32;
    ((f64::from(nearest) - number).abs() < ROUNDING_ERROR).then_some(nearest)
}

/// Moves a path's corners to the borders of output pixels, if it is made of rectangles of whole
/// canvas pixels and the scale would blur them. Two that touch then leave no seam.
///
/// A rectangle that is thinner than an output pixel may vanish, unless `keep_thin` leaves its sides
/// in place. That adds paint to its neighbours' pixels, which is harmless only if it is opaque.
pub fn snap_to_pixels(path: &[PathEl], viewport: &Viewport, keep_thin: bool) -> Option<BezPath> {
    if viewport.has_whole_scale() {
        return None;
    }
    let (scale, mut snapped) = (viewport.scale(), BezPath::new());
    for subpath in subpaths(path) {
        let (columns, rows) = whole_pixels(subpath, Vec2::new(1.0, 1.0))?;
        let widen = |range: &Range<i32>| range.start.into()..range.end.into();
        let (across, down) = (viewport.columns(widen(&columns)), viewport.rows(widen(&rows)));
        let snap = |place: f64, start: i32, output: &Range<usize>, scale: f64| {
            let border = if whole(place) == Some(start) { output.start } else { output.end };
            if output.is_empty() && keep_thin { place } else { border as f64 / scale }
        };
        let mut corners = subpath.iter().filter_map(PathEl::end_point).map(|Point { x, y }| {
            (snap(x, columns.start, &across, scale.x), snap(y, rows.start, &down, scale.y))
        });
        snapped.move_to(corners.next()?);
        corners.for_each(|corner| snapped.line_to(corner));
    }
    Some(snapped)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_upright_rectangles_on_pixel_borders_count() {
        let pixels = |path, scale| {
            whole_pixels(BezPath::from_svg(path).unwrap().elements(), Vec2::splat(scale))
        };
        assert_eq!(pixels("M3 1H-2V4H3Z", 1.0), Some((-2..3, 1..4)));
        assert_eq!(pixels("M0 0V.5H1V0", 2.0), Some((0..2, 0..1)));
        assert_eq!(pixels("M1e-15 -1e-15H2.9999999999V-4.000000001H0Z", 1.0), Some((0..3, -4..0)));
        for other in ["M0 0V.5H1V0Z", "M0 0H2V2H1Z", "M0 0L2 2V0L0 2Z", "M0 0H1e10V1H0Z"] {
            assert_eq!(pixels(other, 1.0), None, "{other}");
        }
    }
}
