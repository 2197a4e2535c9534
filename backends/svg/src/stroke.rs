//! Strokes as elements. They stay strokes, since a plotter or a cutter would trace an outline.

use gfxc_geometry::{Dashes, Polyline, Window, polylines, subpaths};
use gfxc_ir::drawing::kurbo::{self, PathEl, PathSeg, Point, Shape};
use gfxc_ir::drawing::{Cap, Join, StrokeStyle, control_box};
use gfxc_ir::runtime::{Charge, Stop};
use gfxc_ir::work::Check;

use crate::path_data::PathData;

/// Viewers give up on a dashed path with far more dashes or steps than this.
const MOST_DASHES: usize = 40_000;
const LONGEST_DASH: f64 = 1e7;
/// A stroke's data is split once it is longer than this.
const LONGEST_PART: usize = 1 << 21;

/// How to write a stroke.
pub(crate) enum Stroking<'a> {
    Solid,
    Dashed(Dashes<'a>),
    /// As polylines near the canvas, with its dashes cut out, since viewers would get it wrong.
    Traced,
}

impl<'a> Stroking<'a> {
    pub(crate) fn of(path: &[PathEl], style: &'a StrokeStyle, window: &Window) -> Self {
        if !control_box(path).is_some_and(|bounds| window.is_nearby(bounds))
            || subpaths(path).any(|subpath| is_tight_loop(subpath, style.width))
        {
            return Self::Traced;
        }
        let Some(dashes) = Dashes::new(style, window) else { return Self::Solid };
        let (mut total, mut has_dot) = (0.0, false);
        for subpath in subpaths(path) {
            let segments = kurbo::segments(subpath.iter().copied());
            let length: f64 = segments.map(|segment| segment.perimeter(1.0)).sum();
            has_dot |= subpath.len() > 1 && length < window.tolerance();
            total += length;
        }
        let count = path.len().max(dashes.lengths().len()).max((total / dashes.pitch()) as usize);
        if has_dot || count > MOST_DASHES || dashes.lengths().any(|it| it > LONGEST_DASH) {
            return Self::Traced;
        }
        Self::Dashed(dashes)
    }
}

/// Whether this is a curve that turns right round within the pen. Viewers leave a hole there.
fn is_tight_loop(subpath: &[PathEl], width: f64) -> bool {
    let curves = subpath.iter().filter(|it| matches!(it, PathEl::CurveTo(..) | PathEl::QuadTo(..)));
    curves.count() > 2 && control_box(subpath).is_some_and(|it| it.size().max_side() < width)
}

/// The data of one stroke, in as many parts as its length needs.
pub(crate) struct Parts {
    parts: Vec<String>,
    data: PathData,
    /// Where the subpath started, and whether that was in an earlier part.
    start: Point,
    is_split: bool,
    position: Point,
    memory: Charge,
}

impl Parts {
    pub(crate) fn new(
        path: &[PathEl],
        style: &StrokeStyle,
        window: &Window,
        memory: Charge,
    ) -> Self {
        let data =
            PathData::new(if needs_fine_points(path, style) { 0.0 } else { window.tolerance() });
        let (start, position) = (Point::ZERO, Point::ZERO);
        Self { parts: Vec::new(), data, start, is_split: false, position, memory }
    }

    pub(crate) fn add_path(&mut self, path: &[PathEl]) -> Result<(), Stop> {
        path.iter().try_for_each(|&element| self.push(element))
    }

    pub(crate) fn add_traced(
        &mut self,
        path: &[PathEl],
        style: &StrokeStyle,
        window: &Window,
        check: Check,
    ) -> Result<(), Stop> {
        polylines(path, style, window, check, |Polyline { nodes, is_closed, heading }| {
            let start = nodes[0].point;
            self.push(PathEl::MoveTo(start))?;
            if nodes.len() == 1 {
                // A short step turns a square dot the right way.
                let step = heading.normalize() * window.tolerance();
                let turns = style.cap == Cap::Square && step.is_finite();
                self.push(PathEl::LineTo(if turns { start + step } else { start }))?;
            }
            nodes[1..].iter().try_for_each(|node| self.push(PathEl::LineTo(node.point)))?;
            if is_closed { self.push(PathEl::ClosePath) } else { Ok(()) }
        })
    }

    #[inline]
    fn push(&mut self, mut element: PathEl) -> Result<(), Stop> {
        match element {
            PathEl::MoveTo(to) => {
                (self.start, self.is_split) = (to, false);
                if self.data.len() > LONGEST_PART {
                    self.end_part()?;
                }
            }
            PathEl::ClosePath if self.is_split => element = PathEl::LineTo(self.start),
            // Both parts get this segment, so that each of its ends has its join in one of them.
            _ if self.data.len() > 2 * LONGEST_PART && element != PathEl::ClosePath => {
                self.data.push(element);
                self.end_part()?;
                self.data.push(PathEl::MoveTo(self.position));
                self.is_split = true;
            }
            _ => {}
        }
        self.position = element.end_point().unwrap_or(self.start);
        self.data.push(element);
        Ok(())
    }

    #[cold]
    fn end_part(&mut self) -> Result<(), Stop> {
        self.memory.set(self.memory.bytes() + self.data.len())?;
        self.parts.push(self.data.take());
        Ok(())
    }

    pub(crate) fn finish(mut self) -> Vec<String> {
        self.parts.extend(Some(self.data.take()).filter(|last| !last.is_empty()));
        self.parts
    }
}

/// Whether rounding a stroke's points could turn a straight cap or join by enough to show.
pub(crate) fn needs_fine_points(path: &[PathEl], style: &StrokeStyle) -> bool {
    let is_long_line = |it| matches!(it, PathSeg::Line(line) if line.length() >= style.width);
    (style.cap, style.join) != (Cap::Round, Join::Round)
        && (style.dash.is_some()
            || !subpaths(path).flat_map(|it| kurbo::segments(it.iter().copied())).all(is_long_line))
}
