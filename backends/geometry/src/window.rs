//! Clipping and flattening.
//!
//! A segment that reaches far from the canvas is halved until each piece is either out of sight or
//! close by. Unlike solving for the crossing, halving can't overflow, and it keeps its precision
//! where it matters, because small coordinates have the finest steps.

use gfxc_ir::drawing::kurbo::{
    BezPath, CubicBez, Line, ParamCurve, PathSeg, Point, QuadBez, Rect, Vec2,
};
use gfxc_ir::drawing::{GlyphRun, control_box};
use gfxc_ir::runtime::Stop;

/// How far beyond its own size a window lets coordinates through unclipped.
const SLACK: f64 = 1024.0;
/// The most slack in tolerances, which keeps it small in the pixels of an enlarged picture.
const FINE_SLACK: f64 = 65_536.0;

/// Bounds the steps that a very wide pen adds to a curve.
const MOST_STEPS_PER_RADIAN: f64 = 1024.0;

/// The region in which geometry matters.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    visible: Rect,
    /// Coordinates in here are safe in `f32`, and in any SVG renderer.
    nearby: Rect,
    tolerance: f64,
    /// The least number of steps for each radian through which a curve turns.
    steps_per_radian: f64,
}

/// The next stretch of a traced segment.
pub(crate) enum Piece {
    /// A straight line to this point, with both ends nearby.
    Line(Point),
    /// A part that lies wholly to one side of the window.
    Hidden(PathSeg),
}

impl Window {
    pub(crate) fn new(visible: Rect, tolerance: f64) -> Self {
        let margin = visible.width().max(visible.height()) + SLACK.min(FINE_SLACK * tolerance);
        Self { visible, nearby: visible.inflate(margin, margin), tolerance, steps_per_radian: 0.0 }
    }

    /// The region in which the centre of a pen of this radius leaves a mark in the window.
    pub(crate) fn widened(&self, radius: f64) -> Self {
        // A bound on relative precision is also a bound on the number of pieces.
        Self::new(self.visible.inflate(radius, radius), self.tolerance.max(radius * 1e-8))
    }

    /// This window, with curves cut so finely that a straight cap this far to either side of one
    /// lies where the true tangent would put it.
    pub(crate) fn with_true_tangents(self, radius: f64) -> Self {
        let steps_per_radian = (radius / (2.0 * self.tolerance)).min(MOST_STEPS_PER_RADIAN);
        Self { steps_per_radian, ..self }
    }

    /// How far an approximation may stray.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// Whether nothing within `bounds` can be seen.
    #[inline]
    pub fn hides(&self, bounds: Rect) -> bool {
        let visible = self.visible;
        bounds.x1 < visible.x0
            || bounds.x0 > visible.x1
            || bounds.y1 < visible.y0
            || bounds.y0 > visible.y1
    }

    /// Whether `bounds` is close enough to need no clipping.
    #[inline]
    pub fn is_nearby(&self, bounds: Rect) -> bool {
        self.nearby.contains_rect(bounds)
    }

    /// Whether both points are in sight, and a pen this wide there needs no clipping.
    #[inline(always)]
    pub fn holds(&self, points: [Point; 2], width: f64) -> bool {
        let Rect { x0, y0, x1, y1 } = self.visible;
        let is_inside = |Point { x, y }| (x >= x0) & (x <= x1) & (y >= y0) & (y <= y1);
        is_inside(points[0]) & is_inside(points[1]) & (width <= x0 - self.nearby.x0)
    }

    /// The outline of each glyph that may be in sight, in canvas pixels.
    pub fn glyphs(&self, run: &GlyphRun) -> impl Iterator<Item = BezPath> {
        run.outlines().filter_map(|(outline, place)| {
            let bounds = control_box(outline.elements()).filter(|it| it.x0 <= it.x1)?;
            (place.is_finite() && !self.hides(place.transform_rect_bbox(bounds)))
                .then(|| place * outline)
        })
    }

    /// The closest nearby point. Moving the ends of hidden pieces so changes nothing in sight.
    pub(crate) fn pull_in(&self, point: Point) -> Point {
        let Rect { x0, y0, x1, y1 } = self.nearby;
        Point::new(point.x.clamp(x0, x1), point.y.clamp(y0, y1))
    }

    /// Breaks a finite segment into pieces, in order.
    pub(crate) fn trace(
        &self,
        segment: PathSeg,
        emit: &mut impl FnMut(Piece) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let bounds = hull(segment);
        if self.hides(bounds) {
            return emit(Piece::Hidden(segment));
        }
        if !self.is_nearby(bounds) {
            let (first, second) = halves(segment);
            self.trace(first, emit)?;
            return self.trace(second, emit);
        }
        if !matches!(segment, PathSeg::Line(_)) {
            self.flatten(segment.to_cubic(), |point| emit(Piece::Line(point)))?;
        }
        emit(Piece::Line(segment.end()))
    }

    /// Visits the corners between the ends of a polyline that follows a curve.
    ///
    /// Chords cut area off, which for a small dot is much of it. So the corners lie just outside
    /// the curve, where the polyline encloses as much as the curve does.
    #[inline]
    fn flatten(
        &self,
        CubicBez { p0, p1, p2, p3 }: CubicBez,
        mut visit: impl FnMut(Point) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let legs = [p1 - p0, p2 - p1, p3 - p2];
        // A sixth of the second derivative, at each end.
        let (first, last) = (legs[1] - legs[0], legs[2] - legs[1]);
        // Wang's formula, less the third of the error that moving the corners saves.
        let mut steps = (0.5 * first.hypot2().max(last.hypot2()).sqrt() / self.tolerance).sqrt();
        if self.steps_per_radian > 0.0 {
            steps = steps.max(turning(legs) * self.steps_per_radian);
        }
        // The ends stay put, so the other corners move further, which takes half a step more.
        let steps = ((steps + 1.5) as u32).max(2);
        let stride = 1.0 / f64::from(steps);
        let bulge = 0.5 * stride / f64::from(steps - 1);
        let (cubic, quadratic) = (last - first, first * 3.0);
        let (linear, constant) = (legs[0] * 3.0 - cubic * bulge, p0 - first * bulge);
        (1..steps).try_for_each(|step| {
            let t = f64::from(step) * stride;
            visit(constant + ((cubic * t + quadratic) * t + linear) * t)
        })
    }
}

/// Roughly, the angle through which the legs of a control polygon turn.
fn turning(legs: [Vec2; 3]) -> f64 {
    let directions = legs.into_iter().map(Vec2::normalize).filter(|it| it.is_finite());
    directions.clone().zip(directions.skip(1)).map(|(from, to)| (to - from).length()).sum()
}

pub(crate) fn hull(segment: PathSeg) -> Rect {
    match segment {
        PathSeg::Line(line) => Rect::from_points(line.p0, line.p1),
        PathSeg::Quad(quad) => Rect::from_points(quad.p0, quad.p1).union_pt(quad.p2),
        PathSeg::Cubic(it) => Rect::from_points(it.p0, it.p1).union_pt(it.p2).union_pt(it.p3),
    }
}

fn halves(segment: PathSeg) -> (PathSeg, PathSeg) {
    // Halving before adding can't overflow.
    let mid = |a: Point, b: Point| Point::new(a.x * 0.5 + b.x * 0.5, a.y * 0.5 + b.y * 0.5);
    match segment {
        PathSeg::Line(Line { p0, p1 }) => {
            let middle = mid(p0, p1);
            (Line::new(p0, middle).into(), Line::new(middle, p1).into())
        }
        PathSeg::Quad(quad) => {
            let (a, b) = (mid(quad.p0, quad.p1), mid(quad.p1, quad.p2));
            let middle = mid(a, b);
            let half = |p0, p1, p2| PathSeg::Quad(QuadBez { p0, p1, p2 });
            (half(quad.p0, a, middle), half(middle, b, quad.p2))
        }
        PathSeg::Cubic(CubicBez { p0, p1, p2, p3 }) => {
            let (a, b, c) = (mid(p0, p1), mid(p1, p2), mid(p2, p3));
            let (d, e) = (mid(a, b), mid(b, c));
            let middle = mid(d, e);
            (CubicBez::new(p0, a, d, middle).into(), CubicBez::new(middle, e, c, p3).into())
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pieces(segment: impl Into<PathSeg>) -> Vec<Piece> {
        let mut pieces = Vec::new();
        let window = Window::new(Rect::new(0.0, 0.0, 10.0, 10.0), 0.025);
        let mut keep = |piece| {
            pieces.push(piece);
            Ok(())
        };
        window.trace(segment.into(), &mut keep).unwrap();
        pieces
    }

    #[test]
    fn the_longest_diagonal_stays_on_the_diagonal() {
        let pieces = pieces(Line::new((f64::MIN, f64::MIN), (f64::MAX, f64::MAX)));
        assert!(pieces.len() < 2100);
        assert!(pieces.iter().any(|piece| matches!(piece, Piece::Line(to) if to.x > 10.0)));
        assert!(pieces.iter().all(|piece| !matches!(piece, Piece::Line(to) if to.x != to.y)));
    }

    #[test]
    fn a_vast_curve_takes_few_pieces() {
        let curve = CubicBez::new((5.0, 5.0), (1e300, -1e300), (-1e300, -1e299), (6.0, 7.0));
        assert!(pieces(curve).len() < 5000);
    }
}
