//! Which strokes can be left to the viewer.

use gfxc_geometry::{Dashes, Window, control_box};
use gfxc_ir::drawing::kurbo::{self, ParamCurve, PathEl, Shape};

/// Viewers give up on a dashed path with far more dashes or steps than this.
const MOST_DASHES: usize = 40_000;
const LONGEST_DASH: f64 = 1e7;

/// The least share of its ink that a stroke may keep in a viewer.
const FAINTEST: f64 = 0.85;

/// How to write a stroke.
pub(crate) enum Stroking {
    Solid,
    /// With this `stroke-dasharray`.
    Dashed(Vec<f32>),
    /// As the area that it covers, since viewers would leave some of it out.
    Outlined,
}

impl Stroking {
    pub(crate) fn of(path: &[PathEl], width: f64, lengths: &[f64], window: &Window) -> Self {
        let subpaths = || path.chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)));
        if subpaths().any(|subpath| is_tight_loop(subpath, width))
            || width < 1.0 && is_faint_as_hairline(path)
        {
            return Self::Outlined;
        }
        let Some(dashes) = Dashes::new(lengths, width, window) else { return Self::Solid };
        let (mut total, mut has_dot) = (0.0, false);
        for subpath in subpaths() {
            let segments = kurbo::segments(subpath.iter().copied());
            let length: f64 = segments.map(|segment| segment.perimeter(1.0)).sum();
            has_dot |= subpath.len() > 1 && length < window.tolerance();
            total += length;
        }
        let count = path.len().max(lengths.len()).max((total / dashes.pitch()) as usize);
        if has_dot || count > MOST_DASHES || lengths.iter().any(|it| *it > LONGEST_DASH) {
            return Self::Outlined;
        }
        Self::Dashed(lengths.iter().map(|length| *length as f32).collect())
    }
}

/// Whether this is a curve that turns right round within the pen. Viewers leave a hole there.
fn is_tight_loop(subpath: &[PathEl], width: f64) -> bool {
    let curves = subpath.iter().filter(|element| is_curve(element));
    curves.count() > 2 && control_box(subpath).is_some_and(|it| it.size().max_side() < width)
}

/// Browsers and resvg give a stroke thinner than a pixel the same ink in each row or column that
/// it crosses, which is too little on a slant. Along a curve that evens out.
fn is_faint_as_hairline(path: &[PathEl]) -> bool {
    let steps = kurbo::segments(path.iter().copied()).map(|it| it.end() - it.start());
    let (inked, length) = steps.fold((0.0, 0.0), |(inked, length), step| {
        (inked + step.x.abs().max(step.y.abs()), length + step.length())
    });
    inked < FAINTEST * length && !path.iter().any(is_curve)
}

fn is_curve(element: &PathEl) -> bool {
    matches!(element, PathEl::CurveTo(..) | PathEl::QuadTo(..))
}
