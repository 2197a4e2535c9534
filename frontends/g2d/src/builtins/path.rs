//! The current path, in pixels.

use gfxc_ir::drawing::kurbo::{Affine, BezPath, PathEl, Point};
use gfxc_ir::runtime::{Charge, Control, Fault};
use gfxc_ir::source::Span;

use super::call::{Call, DONE, Outcome};

/// A path up to this long is copied out when it is painted, and its buffer serves the next one.
/// It is too small to be counted against the memory limit.
const LONGEST_SHORT_PATH: usize = 256;

#[derive(Default)]
pub(super) struct Path {
    elements: Vec<PathEl>,
    current: Option<Point>,
    subpath_start: Point,
    /// Whether the subpath's `MoveTo` is among the elements. It waits for the first segment, so
    /// that a path has no empty subpaths.
    has_moved: bool,
    /// The call that began the path, which is what someone who clicks on the shape looks for.
    span: Option<Span>,
    charge: Option<Charge>,
}

impl Call<'_, '_> {
    /// Runs a built-in that adds to the path.
    #[inline]
    pub fn build(&mut self, add: impl FnOnce(&mut Path)) -> Outcome {
        let path = &mut self.state.path;
        path.span.get_or_insert(self.machine.span);
        add(path);
        if path.elements.len() > LONGEST_SHORT_PATH {
            path.account(&self.machine.control)?;
        }
        DONE
    }
}

impl Path {
    pub fn current(&self) -> Option<Point> {
        self.current
    }

    #[inline]
    pub fn move_to(&mut self, point: Point) {
        (self.current, self.subpath_start, self.has_moved) = (Some(point), point, false);
    }

    /// Moves instead if there is no current point.
    #[inline]
    pub fn line_to(&mut self, point: Point) {
        match self.current {
            Some(_) => self.add_segment(PathEl::LineTo(point), point),
            None => self.move_to(point),
        }
    }

    /// Starts at the control point if there is no current point.
    pub fn quad_to(&mut self, control: Point, end: Point) {
        if self.current.is_none() {
            self.move_to(control);
        }
        self.add_segment(PathEl::QuadTo(control, end), end);
    }

    /// There must be a current point.
    #[inline]
    pub fn cubic_to(&mut self, first: Point, second: Point, end: Point) {
        self.add_segment(PathEl::CurveTo(first, second, end), end);
    }

    #[inline]
    fn add_segment(&mut self, segment: PathEl, end: Point) {
        if !self.has_moved {
            self.elements.push(PathEl::MoveTo(self.subpath_start));
            self.has_moved = true;
        }
        self.elements.push(segment);
        self.current = Some(end);
    }

    /// Closes the subpath. Another may go on from its start.
    #[inline]
    pub fn close(&mut self) {
        if self.has_moved {
            self.elements.push(PathEl::ClosePath);
            self.move_to(self.subpath_start);
        }
    }

    /// Adds a closed subpath.
    #[inline]
    pub fn add_polygon(&mut self, corners: impl IntoIterator<Item = Point>) {
        self.end_subpath();
        corners.into_iter().for_each(|corner| self.line_to(corner));
        self.close();
    }

    /// Adds whole subpaths, and leaves no current point.
    pub fn add_outline(&mut self, outline: &BezPath, transform: Affine) {
        self.elements.extend(outline.iter().map(|element| transform * element));
        self.end_subpath();
    }

    #[inline]
    pub fn end_subpath(&mut self) {
        (self.current, self.has_moved) = (None, false);
    }

    pub fn clear(&mut self) {
        if self.charge.take().is_some() {
            self.elements = Vec::new();
        }
        self.elements.clear();
        self.span = None;
        self.end_subpath();
    }

    /// The outline and the call that began it, unless it is empty. The path is cleared unless it
    /// is to be kept.
    #[inline]
    pub fn take(&mut self, keep: bool) -> Option<(BezPath, Span)> {
        let span = self.span.filter(|_| !self.elements.is_empty());
        let elements = if keep || self.elements.len() <= LONGEST_SHORT_PATH {
            self.elements.clone()
        } else {
            std::mem::take(&mut self.elements)
        };
        if !keep {
            self.clear();
        }
        Some((BezPath::from_vec(elements), span?))
    }

    /// Counts the buffer, which changes only when it grows.
    fn account(&mut self, control: &Control) -> Result<(), Fault> {
        let bytes = self.elements.capacity() * size_of::<PathEl>();
        let charged = self.charge.get_or_insert_with(|| control.charge()).set(bytes);
        charged.inspect_err(|_| self.clear())
    }
}
