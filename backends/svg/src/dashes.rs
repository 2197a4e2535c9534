//! Which dash patterns can be left to the viewer.

use gfxc_geometry::{Dashes, Window};
use gfxc_ir::drawing::kurbo::{self, PathEl, Shape};

/// Viewers give up on a dashed path with far more dashes or steps than this.
const MOST_DASHES: usize = 40_000;
const LONGEST_DASH: f64 = 1e7;

pub(crate) enum Dashing {
    Solid,
    /// The value of `stroke-dasharray`.
    Array(Vec<f32>),
    /// Viewers would drop some of it, so each dash must be written as a shape.
    Outlines,
}

impl Dashing {
    pub(crate) fn of(path: &[PathEl], lengths: &[f64], width: f64, window: &Window) -> Self {
        let Some(dashes) = Dashes::new(lengths, width, window) else { return Self::Solid };
        let (mut total, mut has_dot) = (0.0, false);
        for subpath in path.chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))) {
            let segments = kurbo::segments(subpath.iter().copied());
            let length: f64 = segments.map(|segment| segment.perimeter(1.0)).sum();
            has_dot |= subpath.len() > 1 && length < window.tolerance();
            total += length;
        }
        let count = path.len().max(lengths.len()).max((total / dashes.pitch()) as usize);
        if has_dot || count > MOST_DASHES || lengths.iter().any(|it| *it > LONGEST_DASH) {
            return Self::Outlines;
        }
        Self::Array(lengths.iter().map(|length| *length as f32).collect())
    }
}
