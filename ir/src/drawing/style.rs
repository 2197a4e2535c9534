//! How a path becomes an area.

use std::sync::Arc;

/// Which places a path encloses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FillRule {
    /// Those that it winds round.
    #[default]
    NonZero,
    /// Those that it winds round an odd number of times.
    EvenOdd,
}

impl FillRule {
    /// Whether a place with this winding number is inside.
    #[inline]
    pub fn encloses(self, winding: i32) -> bool {
        match self {
            Self::NonZero => winding != 0,
            Self::EvenOdd => winding & 1 != 0,
        }
    }
}

/// The end of an open subpath or of a dash.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Cap {
    /// A half disc. A line of no length is a dot.
    #[default]
    Round,
    /// Cut off at the end. A line of no length draws nothing.
    Butt,
    /// Cut off half the width beyond the end. A line of no length is a square.
    Square,
}

/// The outer side of a corner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Join {
    /// An arc.
    #[default]
    Round,
    /// A point, or a bevel if that would pass [`StrokeStyle::miter_limit`].
    Miter,
    /// A straight cut.
    Bevel,
}

/// A dash pattern, which starts again on each subpath.
#[derive(Clone, Debug, PartialEq)]
pub struct Dash {
    /// Dashes and gaps in turn. As in SVG, an odd number of them repeats, and the line is solid if
    /// one is negative or all are zero.
    pub lengths: Arc<[f64]>,
    /// How far into the pattern a subpath starts. It may be negative.
    pub offset: f64,
}

/// The pen that strokes a path. Lengths are in canvas pixels.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs)]
pub struct StrokeStyle {
    /// Nothing is drawn unless it is positive.
    pub width: f64,
    pub cap: Cap,
    pub join: Join,
    /// The longest miter, from its inner corner to its point, in widths.
    pub miter_limit: f32,
    pub dash: Option<Arc<Dash>>,
}

impl StrokeStyle {
    /// A solid pen with round caps and joins, and a miter limit of 10.
    pub const fn new(width: f64) -> Self {
        Self { width, cap: Cap::Round, join: Join::Round, miter_limit: 10.0, dash: None }
    }

    /// This pen with a dash pattern.
    pub fn dashed(self, lengths: &[f64], offset: f64) -> Self {
        Self { dash: Some(Arc::new(Dash { lengths: lengths.into(), offset })), ..self }
    }

    /// The furthest that the stroke can be from its path.
    #[inline]
    pub fn reach(&self) -> f64 {
        let cap = if self.cap == Cap::Square { std::f64::consts::SQRT_2 } else { 1.0 };
        let join = if self.join == Join::Miter { self.miter_limit.into() } else { 1.0 };
        self.width / 2.0 * cap.max(join)
    }
}
