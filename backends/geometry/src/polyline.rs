//! The lines along which a pen is down: a path flattened, cut into dashes, and cut down to what
//! may be in sight.

use gfxc_ir::drawing::kurbo::{ParamCurve, PathEl, Point, Vec2};
use gfxc_ir::drawing::{Cap, Join, StrokeStyle};
use gfxc_ir::runtime::Stop;
use gfxc_ir::work::Check;

use crate::dash::{Dashes, LONGEST};
use crate::finite::{Step, walk};
use crate::outline::CHECK_INTERVAL;
use crate::window::{Piece, Window};

/// A point of a [`Polyline`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Node {
    /// Where it is.
    pub point: Point,
    /// Whether two segments of the path meet here, rather than two steps along one curve.
    pub is_corner: bool,
}

/// One unbroken line of a stroke.
#[derive(Clone, Copy, Debug)]
pub struct Polyline<'a> {
    /// No two in a row coincide. There is only one if the line has no length.
    pub nodes: &'a [Node],
    /// Whether it goes on from the last node to the first.
    pub is_closed: bool,
    /// The way that a line of no length faces. It may have any length, or none.
    pub heading: Vec2,
}

/// Visits the lines of a stroke that can leave a mark in a window. They may reach beyond it.
pub fn polylines(
    path: &[PathEl],
    style: &StrokeStyle,
    window: &Window,
    check: Check,
    visit: impl FnMut(Polyline) -> Result<(), Stop>,
) -> Result<(), Stop> {
    polylines_in(&mut Vec::new(), path, style, window, check, visit)
}

/// [`polylines`], in a buffer that is used again.
pub(crate) fn polylines_in(
    nodes: &mut Vec<Node>,
    path: &[PathEl],
    style: &StrokeStyle,
    window: &Window,
    check: Check,
    visit: impl FnMut(Polyline) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let dashes = Dashes::new(style, window);
    let mut window = window.widened(style.reach().min(LONGEST));
    if (style.cap, style.join) != (Cap::Round, Join::Round) {
        window = window.with_true_tangents(style.width / 2.0);
    }
    nodes.clear();
    let mut tracer = Tracer {
        visit,
        check,
        dashes,
        position: Point::ZERO,
        heading: Vec2::ZERO,
        nodes,
        is_first: true,
        first: None,
        steps: 0,
    };
    walk(path, |step| match step {
        Step::Start(point) => tracer.start(point),
        Step::Resume(point) => tracer.start(point).map(|()| tracer.is_first = false),
        Step::Segment(segment) => {
            window.trace(segment, &mut |piece| tracer.follow(piece))?;
            tracer.nodes.last_mut().into_iter().for_each(|node| node.is_corner = true);
            Ok(())
        }
        Step::Close => tracer.close(),
    })?;
    tracer.start(Point::ZERO)
}

struct Tracer<'a, V> {
    visit: V,
    check: Check<'a>,
    dashes: Option<Dashes<'a>>,
    position: Point,
    heading: Vec2,
    /// The line since the pen last came down.
    nodes: &'a mut Vec<Node>,
    /// Whether the pen has been down since the subpath began.
    is_first: bool,
    /// The line that began the subpath. It waits, since closing would join the last line to it.
    first: Option<(Vec<Node>, Vec2)>,
    steps: u32,
}

impl<V: FnMut(Polyline) -> Result<(), Stop>> Tracer<'_, V> {
    /// Ends the subpath, and starts another.
    fn start(&mut self, point: Point) -> Result<(), Stop> {
        if let Some((nodes, heading)) = self.first.take() {
            (self.visit)(Polyline { nodes: &nodes, is_closed: false, heading })?;
        }
        self.emit(false)?;
        (self.position, self.heading, self.is_first) = (point, Vec2::ZERO, true);
        self.dashes.iter_mut().for_each(Dashes::restart);
        Ok(())
    }

    fn close(&mut self) -> Result<(), Stop> {
        if self.is_first && self.nodes.len() > 2 {
            self.nodes.pop();
            self.nodes[0].is_corner = true;
            self.emit(true)?;
        } else if !self.nodes.is_empty()
            && let Some((first, _)) = self.first.take()
        {
            self.nodes.extend_from_slice(&first[1..]);
        }
        self.start(self.position)
    }

    #[inline]
    fn follow(&mut self, piece: Piece) -> Result<(), Stop> {
        let to = match piece {
            Piece::Line(to) => to,
            Piece::Hidden(segment) => {
                self.position = segment.end();
                self.dashes.iter_mut().for_each(|dashes| dashes.skip(segment));
                return self.lift();
            }
        };
        let from = self.position;
        let length = if self.dashes.is_some() { from.distance(to) } else { 0.0 };
        let mut done = 0.0;
        self.heading = to - from;
        loop {
            self.steps = self.steps.wrapping_add(1);
            if self.steps.is_multiple_of(CHECK_INTERVAL) {
                (self.check)()?;
            }
            let inks = self.dashes.as_ref().is_none_or(Dashes::in_dash);
            let covered = self.dashes.as_mut().and_then(|it| it.advance((length - done).max(0.0)));
            done += covered.unwrap_or(0.0);
            let next = if covered.is_some() { from.lerp(to, done / length) } else { to };
            if inks {
                if self.nodes.is_empty() {
                    self.nodes.push(Node { point: self.position, is_corner: false });
                }
                if self.nodes.last().is_some_and(|last| !coincide(last.point, next)) {
                    self.nodes.push(Node { point: next, is_corner: false });
                }
            }
            self.position = next;
            if covered.is_none() {
                return Ok(());
            }
            self.lift()?;
        }
    }

    /// Ends the line within a subpath.
    fn lift(&mut self) -> Result<(), Stop> {
        if std::mem::take(&mut self.is_first) && !self.nodes.is_empty() {
            self.first = Some((std::mem::take(self.nodes), self.heading));
        }
        self.emit(false)
    }

    fn emit(&mut self, is_closed: bool) -> Result<(), Stop> {
        if !self.nodes.is_empty() {
            (self.visit)(Polyline { nodes: self.nodes, is_closed, heading: self.heading })?;
            self.nodes.clear();
        }
        Ok(())
    }
}

fn coincide(a: Point, b: Point) -> bool {
    a.distance_squared(b) < 1e-14
}

#[cfg(test)]
mod tests {
    use gfxc_ir::drawing::kurbo::BezPath;

    use super::*;
    use crate::Viewport;

    fn lines(path: &str, style: StrokeStyle) -> Vec<String> {
        let (path, mut lines) = (BezPath::from_svg(path).unwrap(), Vec::new());
        let window = Viewport::new(10, 10, 1.0).unwrap().window();
        polylines(path.elements(), &style, &window, &|| Ok(()), |line| {
            let points: String = line.nodes.iter().map(|node| node.point.to_string()).collect();
            lines.push(points + if line.is_closed { "z" } else { "" });
            Ok(())
        })
        .unwrap();
        lines
    }

    #[test]
    fn a_closed_subpath_is_joined_at_its_start_however_it_is_cut() {
        let pen = StrokeStyle::new(1.0);
        assert_eq!(lines("M0 0H4V4Z", pen.clone()), ["(0, 0)(4, 0)(4, 4)z"]);
        assert_eq!(lines("M0 0H40V4H0Z", pen.clone()), ["(40, 4)(0, 4)(0, 0)(40, 0)"]);
        assert_eq!(
            lines("M0 0H4V4H0Z", pen.dashed(&[2.0, 6.0], 1.0)),
            ["(4, 3)(4, 4)(3, 4)", "(0, 1)(0, 0)(1, 0)"]
        );
    }
}
