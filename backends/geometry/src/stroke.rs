//! Turns the centre line of a stroke into the polygons that it covers.

use gfxc_ir::drawing::kurbo::{ParamCurve, PathEl, Point, Rect, Vec2};
use gfxc_ir::runtime::Stop;

use crate::dash::{Dashes, LONGEST};
use crate::finite::{Step, walk};
use crate::outline::{Outliner, is_convex};
use crate::window::{Piece, Window};

/// A round pen at work.
pub(crate) struct Pen<'a, 'b> {
    out: &'a mut Outliner<'b>,
    radius: f64,
    window: Window,
    dashes: Option<Dashes<'a>>,
    position: Point,
    /// The points since the pen last came down, with no repeats.
    line: Vec<Point>,
    /// Whether the polygons may cover some place twice.
    overlaps: bool,
}

impl<'a, 'b> Pen<'a, 'b> {
    pub(crate) fn new(out: &'a mut Outliner<'b>, width: f64, dashes: Option<&'a [f64]>) -> Self {
        let radius = (width / 2.0).min(LONGEST);
        let dashes = dashes.and_then(|lengths| Dashes::new(lengths, width, &out.window));
        let window = out.window.widened(radius);
        let line = std::mem::take(&mut out.spare_line);
        Self { out, radius, window, dashes, position: Point::ZERO, line, overlaps: false }
    }

    /// Outlines a path, and tells whether the outline may overlap itself.
    pub(crate) fn stroke(mut self, path: &[PathEl]) -> Result<bool, Stop> {
        let window = self.window;
        walk(path, |step| match step {
            Step::Start(point) | Step::Resume(point) => {
                self.position = point;
                self.restart_dashes();
                self.lift(false)
            }
            Step::Segment(segment) => window.trace(segment, &mut |piece| self.follow(piece)),
            Step::Close => {
                self.restart_dashes();
                self.lift(true)
            }
        })?;
        self.lift(false)?;
        self.out.spare_line = self.line;
        Ok(self.overlaps)
    }

    fn restart_dashes(&mut self) {
        self.dashes.iter_mut().for_each(Dashes::restart);
    }

    fn follow(&mut self, piece: Piece) -> Result<(), Stop> {
        self.out.tick(self.line.len())?;
        let to = match piece {
            Piece::Line(to) => to,
            Piece::Hidden(segment) => {
                self.position = segment.end();
                self.dashes.iter_mut().for_each(|dashes| dashes.skip(segment));
                return self.lift(false);
            }
        };
        let from = self.position;
        let length = if self.dashes.is_some() { from.distance(to) } else { 0.0 };
        let mut done = 0.0;
        loop {
            let inks = self.dashes.as_ref().is_none_or(Dashes::in_dash);
            let covered = self.dashes.as_mut().and_then(|it| it.advance((length - done).max(0.0)));
            done += covered.unwrap_or(0.0);
            let next = if covered.is_some() { from.lerp(to, done / length) } else { to };
            if inks {
                self.touch(self.position);
                self.touch(next);
            }
            self.position = next;
            if covered.is_none() {
                return Ok(());
            }
            self.out.tick(0)?;
            self.lift(false)?;
        }
    }

    fn touch(&mut self, point: Point) {
        if self.line.last().is_none_or(|last| !coincide(*last, point)) {
            self.line.push(point);
        }
    }

    /// Outlines the line so far.
    fn lift(&mut self, closed: bool) -> Result<(), Stop> {
        let mut line = std::mem::take(&mut self.line);
        self.overlaps |= !line.is_empty() && self.out.has_contours();
        match line[..] {
            [] => {}
            [centre] => {
                self.cap(centre, Vec2::new(1.0, 0.0))?;
                self.cap(centre, Vec2::new(-1.0, 0.0))?;
            }
            [first, _, _, .., last] if closed && coincide(first, last) => {
                line.pop();
                self.overlaps |= !is_convex(line.iter().copied());
                self.ring(&line)?;
                line.reverse();
                self.ring(&line)?;
            }
            _ => {
                self.overlaps |= !never_turns_back(&line);
                self.side(&line)?;
                line.reverse();
                self.side(&line)?;
            }
        }
        line.clear();
        self.line = line;
        self.out.close()
    }

    /// One side of an open line, and the cap at its end.
    fn side(&mut self, line: &[Point]) -> Result<(), Stop> {
        let mut leg = Leg::new(line[0], line[1]);
        for pair in line[1..].windows(2) {
            leg = self.join(pair[0], leg, Leg::new(pair[0], pair[1]))?;
        }
        self.cap(line[line.len() - 1], leg.direction)
    }

    /// One side of a closed line.
    fn ring(&mut self, line: &[Point]) -> Result<(), Stop> {
        let mut leg = Leg::new(line[line.len() - 1], line[0]);
        for (&corner, &next) in line.iter().zip(line.iter().cycle().skip(1)) {
            leg = self.join(corner, leg, Leg::new(corner, next))?;
        }
        self.out.close()
    }

    fn cap(&mut self, end: Point, direction: Vec2) -> Result<(), Stop> {
        let normal = outward(direction);
        self.out.line_to(end + normal * self.radius)?;
        self.arc(end, normal, direction)?;
        self.arc(end, direction, -normal)
    }

    fn join(&mut self, corner: Point, before: Leg, after: Leg) -> Result<Leg, Stop> {
        let (from, to) = (outward(before.direction), outward(after.direction));
        let (sine, cosine) = (from.cross(to), from.dot(to));
        // Where the two edges meet, and how far along each leg that is from the corner.
        let mitre = corner + (from + to) * (self.radius / (1.0 + cosine));
        let reach = self.radius * sine.abs() / (1.0 + cosine);
        let is_outer = sine >= 0.0;
        let room = if is_outer {
            (2.0 * self.radius * self.window.tolerance()).sqrt().min(self.radius / 2.0)
        } else {
            before.length.min(after.length) / 2.0
        };
        if cosine > -0.999 && reach <= room {
            self.out.line_to(mitre)?;
            return Ok(after);
        }
        self.out.line_to(corner + from * self.radius)?;
        if !is_outer {
            // Going through the corner keeps every winding number positive, however short the legs.
            self.overlaps = true;
            self.out.line_to(corner)?;
            self.out.line_to(corner + to * self.radius)?;
        } else if cosine < 0.0 {
            // In a U-turn on the spot, both sides are the outer one.
            self.overlaps |= sine == 0.0;
            self.arc(corner, from, before.direction)?;
            self.arc(corner, before.direction, to)?;
        } else {
            self.arc(corner, from, to)?;
        }
        Ok(after)
    }

    /// Follows the pen's rim between two unit vectors that are at most a right angle apart.
    fn arc(&mut self, centre: Point, from: Vec2, to: Vec2) -> Result<(), Stop> {
        let (start, end) = (centre + from * self.radius, centre + to * self.radius);
        let sum = from + to;
        let length = sum.length();
        let bulge = self.radius * (1.0 - length / 2.0);
        if bulge <= self.window.tolerance()
            || self.out.window.hides(Rect::from_points(start, end).inflate(bulge, bulge))
        {
            return self.out.line_to(end);
        }
        self.arc(centre, from, sum / length)?;
        self.arc(centre, sum / length, to)
    }
}

#[derive(Clone, Copy)]
struct Leg {
    direction: Vec2,
    length: f64,
}

impl Leg {
    fn new(from: Point, to: Point) -> Self {
        let length = from.distance(to);
        Self { direction: (to - from) / length, length }
    }
}

/// Whether a line keeps its way along one axis. It can then meet itself only at a sharp join.
fn never_turns_back(line: &[Point]) -> bool {
    let axes: [fn(&Point) -> f64; 4] = [|it| it.x, |it| -it.x, |it| it.y, |it| -it.y];
    line.len() == 2 || axes.into_iter().any(|axis| line.is_sorted_by_key(axis))
}

/// The side of travel on which the outline runs.
fn outward(direction: Vec2) -> Vec2 {
    Vec2::new(direction.y, -direction.x)
}

fn coincide(a: Point, b: Point) -> bool {
    a.distance_squared(b) < 1e-14
}
