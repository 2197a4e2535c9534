//! Which shapes a reader can be given as they are, and what stands for the others.

use std::borrow::Cow;

use gfxc_geometry::{Dashes, Outliner, Window, subpaths};
use gfxc_ir::drawing::kurbo::{self, PathEl, Shape, Vec2};
use gfxc_ir::drawing::{Cap, Command, FillRule, StrokeStyle, control_box};
use gfxc_ir::runtime::Control;
use gfxc_ir::work::Check;

use crate::Result;

/// A stroke with more dashes than this is mostly out of sight, or would stall a reader.
const MOST_DASHES: f64 = 100_000.0;
/// Readers keep a dash pattern in single precision.
const LONGEST_DASH: f64 = 1e7;

pub(crate) struct Shapes<'a> {
    pub(crate) window: Window,
    pub(crate) control: &'a Control,
    pub(crate) check: Check<'a>,
}

impl Shapes<'_> {
    /// A path near the canvas that encloses the same part of it. It is empty if that is none.
    pub(crate) fn area<'a>(&self, path: &'a [PathEl]) -> Result<Cow<'a, [PathEl]>> {
        (self.check)()?;
        Ok(match control_box(path) {
            Some(bounds) if self.window.hides(bounds) => Cow::Borrowed(&[]),
            Some(bounds) if self.window.is_nearby(bounds) => Cow::Borrowed(path),
            _ => self.outliner().fill(path, FillRule::NonZero)?.to_path().into_elements().into(),
        })
    }

    /// The polygons that a command covers, to be filled by the non-zero rule.
    pub(crate) fn outline(&self, command: &Command) -> Result<Vec<PathEl>> {
        Ok(self.outliner().outline(command)?.to_path().into_elements())
    }

    /// Whether a reader will stroke this as the painter does.
    pub(crate) fn can_stroke(
        &self,
        path: &[PathEl],
        style: &StrokeStyle,
        dashes: Option<&Dashes>,
    ) -> bool {
        let radius = style.width / 2.0;
        if !control_box(path).is_some_and(|it| self.window.is_nearby(it.inflate(radius, radius))) {
            return false;
        }
        // A line of no length is drawn only if it is solid and has round caps.
        let loses_dots = style.cap == Cap::Square || dashes.is_some();
        let is_fragile = |subpath: &[PathEl]| {
            let size = control_box(subpath).map_or(0.0, |it| it.size().max_side());
            let is_curved = |it: &PathEl| matches!(it, PathEl::QuadTo(..) | PathEl::CurveTo(..));
            match *subpath {
                [_, PathEl::ClosePath] => true,
                // A curve that turns round within the pen is left with a hole.
                _ if size < style.width && subpath.iter().any(is_curved) => true,
                _ => loses_dots && subpath.len() > 1 && size < self.window.tolerance(),
            }
        };
        !subpaths(path).any(is_fragile)
            && dashes.is_none_or(|dashes| {
                let segments = kurbo::segments(path.iter().copied());
                let length: f64 = segments.map(|segment| segment.perimeter(1.0)).sum();
                length / dashes.pitch() < MOST_DASHES
                    && dashes.lengths().all(|length| length < LONGEST_DASH)
                    && (style.cap != Cap::Square || dashes.lengths().all(|length| length > 0.0))
            })
    }

    fn outliner(&self) -> Outliner<'_> {
        Outliner::new(self.window, Vec2::new(1.0, 1.0), self.control.charge(), self.check)
    }
}
