//! Turns the centre line of a stroke into the polygons that it covers.

use gfxc_ir::drawing::kurbo::{CubicBez, Point, Rect, Vec2};
use gfxc_ir::drawing::{Cap, Join, StrokeStyle};
use gfxc_ir::runtime::Stop;

use crate::dash::LONGEST;
use crate::outline::Builder;
use crate::polyline::{Node, Polyline};

/// How far a cubic strays from an arc of the unit circle, over the cube of the arc's bulge.
const CUBIC_ERROR: f64 = 0.011;

/// Outlines polylines. All its polygons wind the same way, so the non-zero rule unites them.
pub(crate) struct Stroker<'a, 'b> {
    out: &'a mut Builder<'b>,
    style: &'a StrokeStyle,
    radius: f64,
    tolerance: f64,
    /// A miter that reaches no further along its legs than this can stand for any join.
    slight_reach: f64,
}

impl<'a, 'b> Stroker<'a, 'b> {
    pub(crate) fn new(out: &'a mut Builder<'b>, style: &'a StrokeStyle) -> Self {
        let radius = (style.width / 2.0).min(LONGEST);
        let tolerance = out.window.widened(radius).tolerance();
        let slight_reach = (2.0 * radius * tolerance).sqrt().min(radius / 2.0);
        Self { out, style, radius, tolerance, slight_reach }
    }

    pub(crate) fn add(&mut self, line: Polyline) -> Result<(), Stop> {
        let nodes = line.nodes.iter().copied();
        match *line.nodes {
            [Node { point, .. }] => {
                let heading = Some(line.heading.normalize()).filter(|it| it.is_finite());
                let heading = heading.unwrap_or(Vec2::new(1.0, 0.0));
                self.cap(point, heading)?;
                self.cap(point, -heading)?;
            }
            [first, .., last] if line.is_closed => {
                self.side([last].into_iter().chain(nodes.clone()).chain([first]))?;
                self.out.close()?;
                self.side([first].into_iter().chain(nodes.rev()).chain([last]))?;
            }
            [first, .., last] => {
                let direction = self.side(nodes.clone())?;
                self.cap(last.point, direction)?;
                let direction = self.side(nodes.rev())?;
                self.cap(first.point, direction)?;
            }
            [] => {}
        }
        self.out.close()
    }

    /// The joins on one side, at all nodes but the first and the last. It gives the last direction.
    fn side(&mut self, mut nodes: impl Iterator<Item = Node>) -> Result<Vec2, Stop> {
        let Some((start, mut node)) = nodes.next().zip(nodes.next()) else { return Ok(Vec2::ZERO) };
        let mut before = Leg::new(start.point, node.point);
        for next in nodes {
            let after = Leg::new(node.point, next.point);
            self.join(node, before, after)?;
            (node, before) = (next, after);
        }
        Ok(before.direction)
    }

    fn cap(&mut self, end: Point, direction: Vec2) -> Result<(), Stop> {
        let normal = outward(direction);
        let side = normal * self.radius;
        let end = if self.style.cap == Cap::Square { end + direction * self.radius } else { end };
        self.out.line_to(end + side)?;
        if self.style.cap != Cap::Round {
            return self.out.line_to(end - side);
        }
        self.arc(end, normal, direction)?;
        self.arc(end, direction, -normal)
    }

    #[inline]
    fn join(&mut self, node: Node, before: Leg, after: Leg) -> Result<(), Stop> {
        let corner = node.point;
        let (from, to) = (outward(before.direction), outward(after.direction));
        let (sine, cosine) = (from.cross(to), from.dot(to));
        // Where the two edges meet, and how far along each leg that is from the corner.
        let stretch = self.radius / (1.0 + cosine);
        let (miter, reach) = (corner + (from + to) * stretch, sine.abs() * stretch);
        let is_outer = sine >= 0.0;
        let room = if is_outer { self.slight_reach } else { before.length.min(after.length) / 2.0 };
        if cosine > -0.999 && reach <= room {
            return self.out.line_to(miter);
        }
        self.out.line_to(corner + from * self.radius)?;
        let limit = f64::from(self.style.miter_limit);
        match if node.is_corner { self.style.join } else { Join::Round } {
            // Going through the corner keeps every winding number positive, however short the legs.
            _ if !is_outer => self.out.line_to(corner)?,
            Join::Round if cosine < 0.0 => {
                self.arc(corner, from, before.direction)?;
                return self.arc(corner, before.direction, to);
            }
            Join::Round => return self.arc(corner, from, to),
            Join::Miter if (1.0 + cosine) * limit * limit >= 2.0 => self.out.line_to(miter)?,
            Join::Miter | Join::Bevel => {}
        }
        self.out.line_to(corner + to * self.radius)
    }

    /// Follows the pen's rim between two unit vectors that are at most a right angle apart.
    fn arc(&mut self, center: Point, from: Vec2, to: Vec2) -> Result<(), Stop> {
        let (start, end) = (center + from * self.radius, center + to * self.radius);
        let sum = from + to;
        let length = sum.length();
        let bulge = 1.0 - length / 2.0;
        let depth = self.radius * bulge;
        if depth <= self.tolerance.min(self.radius / 100.0)
            || self.out.window.hides(Rect::from_points(start, end).inflate(depth, depth))
        {
            return self.out.line_to(end);
        }
        if CUBIC_ERROR * depth * bulge * bulge > self.tolerance / 8.0 {
            self.arc(center, from, sum / length)?;
            return self.arc(center, sum / length, to);
        }
        // Four thirds of the tangent of a quarter of the angle.
        let handle = self.radius * (4.0 / 3.0) * (to - from).length() / (2.0 + length);
        let (first, second) = (start + from.turn_90() * handle, end - to.turn_90() * handle);
        self.out.trace(CubicBez::new(start, first, second, end).into())
    }
}

#[derive(Clone, Copy)]
struct Leg {
    direction: Vec2,
    length: f64,
}

impl Leg {
    #[inline]
    fn new(from: Point, to: Point) -> Self {
        let length = from.distance(to);
        Self { direction: (to - from) / length, length }
    }
}

/// The side of travel on which the outline runs.
fn outward(direction: Vec2) -> Vec2 {
    Vec2::new(direction.y, -direction.x)
}
