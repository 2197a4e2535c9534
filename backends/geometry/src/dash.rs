//! Dash patterns.

use gfxc_ir::drawing::kurbo::{ParamCurve, ParamCurveArclen, PathSeg};

use crate::Window;
use crate::window::hull;

/// Lengths are cut to this, so that their squares and sums stay finite.
pub(crate) const LONGEST: f64 = 1e100;

/// A pattern with gaps that can be seen, and a place in it.
#[derive(Clone, Debug)]
pub struct Dashes<'a> {
    lengths: &'a [f64],
    period: f64,
    /// Counts dashes and gaps together, so it is even in a dash.
    index: usize,
    left: f64,
}

impl<'a> Dashes<'a> {
    /// The pattern for a round pen, or `None` if the line is solid: as in SVG when a length is
    /// negative or all are zero, and also when the gaps are too fine to show.
    pub fn new(lengths: &'a [f64], width: f64, window: &Window) -> Option<Self> {
        if lengths.is_empty() || lengths.iter().any(|length| length.is_nan() || *length < 0.0) {
            return None;
        }
        let cycle = lengths.len() * (1 + lengths.len() % 2);
        let pattern = || lengths.iter().cycle().take(cycle).map(|length| length.min(LONGEST));
        let period: f64 = pattern().sum();
        let gap = pattern().skip(1).step_by(2).fold(0.0, f64::max);
        // The caps on either side of a gap leave a notch of about this depth.
        let radius = (width / 2.0).min(LONGEST);
        let notch = gap * gap / (8.0 * radius);
        let tolerance = window.widened(radius).tolerance();
        let shows = notch > tolerance / 2.0 && gap > 4.0 * tolerance;
        shows.then(|| Self { lengths, period, index: 0, left: lengths[0].min(LONGEST) })
    }

    /// The mean distance from the start of one dash to the start of the next.
    pub fn pitch(&self) -> f64 {
        let count = self.lengths.len();
        self.period / if count.is_multiple_of(2) { count / 2 } else { count } as f64
    }

    pub(crate) fn restart(&mut self) {
        (self.index, self.left) = (0, self.lengths[0].min(LONGEST));
    }

    pub(crate) fn in_dash(&self) -> bool {
        self.index.is_multiple_of(2)
    }

    /// Goes `distance` further, or less if the dash or gap ends sooner: then it gives how far.
    pub(crate) fn advance(&mut self, distance: f64) -> Option<f64> {
        if self.left >= distance {
            self.left -= distance;
            return None;
        }
        self.index += 1;
        let next = self.lengths[self.index % self.lengths.len()].min(LONGEST);
        Some(std::mem::replace(&mut self.left, next))
    }

    /// Passes over a segment without visiting its dashes.
    pub(crate) fn skip(&mut self, segment: PathSeg) {
        let size = hull(segment).size().max_side();
        let length = match segment {
            _ if size > LONGEST => LONGEST,
            PathSeg::Line(_) => segment.start().distance(segment.end()),
            _ => segment.to_cubic().arclen(1e-3 + size * 1e-9),
        };
        let mut distance = length % self.period;
        while let Some(covered) = self.advance(distance).filter(|_| distance.is_finite()) {
            distance -= covered;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Viewport;

    #[test]
    fn patterns_that_cannot_show_are_solid() {
        let window = Viewport::new(10, 10, 1.0).unwrap().window();
        let solid: [&[f64]; 6] =
            [&[], &[0.0], &[3.0, 0.0], &[2.0, -1.0], &[f64::NAN, 1.0], &[1e-9, 1e-9]];
        for lengths in solid {
            assert!(Dashes::new(lengths, 1.0, &window).is_none(), "{lengths:?}");
        }
        assert!(Dashes::new(&[2.0, 1.0], 1e9, &window).is_none());
        assert_eq!(Dashes::new(&[0.0, 3.0], 1.0, &window).unwrap().pitch(), 3.0);
        assert_eq!(Dashes::new(&[3.0], 1.0, &window).unwrap().pitch(), 6.0);
    }
}
