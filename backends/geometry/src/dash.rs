//! Dash patterns.

use gfxc_ir::drawing::kurbo::{ParamCurve, ParamCurveArclen, PathSeg};
use gfxc_ir::drawing::{Cap, Dash, StrokeStyle};

use crate::Window;
use crate::window::hull;

/// Lengths are cut to this, so that their squares and sums stay finite.
pub(crate) const LONGEST: f64 = 1e100;

/// A pattern with gaps that can be seen, and a place in it.
#[derive(Clone, Debug)]
pub struct Dashes<'a> {
    lengths: &'a [f64],
    /// What the lengths are multiplied by.
    stretch: f64,
    period: f64,
    /// Counts dashes and gaps together, so it is even in a dash.
    index: usize,
    left: f64,
    /// `index` and `left` at the start of a subpath.
    start: (usize, f64),
}

impl<'a> Dashes<'a> {
    /// A pen's pattern, or `None` if its line is solid: as in SVG when a length is negative or all
    /// are zero, and also when the caps close the gaps.
    ///
    /// Butt caps close no gap. Their pattern is stretched if it is far finer than a pixel, which
    /// keeps its tone and bounds the number of dashes.
    pub fn new(style: &'a StrokeStyle, window: &Window) -> Option<Self> {
        let Dash { lengths, offset } = style.dash.as_deref()?;
        if lengths.is_empty() || lengths.iter().any(|length| length.is_nan() || *length < 0.0) {
            return None;
        }
        let cycle = lengths.len() * (1 + lengths.len() % 2);
        let pattern = || lengths.iter().cycle().take(cycle).map(|length| length.min(LONGEST));
        let period: f64 = pattern().sum();
        let gap = pattern().skip(1).step_by(2).fold(0.0, f64::max);
        let radius = (style.width / 2.0).min(LONGEST);
        let tolerance = window.widened(radius).tolerance();
        let finest = 4.0 * tolerance;
        let shows = match style.cap {
            // The caps on either side of a gap leave a notch of about this depth.
            Cap::Round => gap > finest && gap * gap / (8.0 * radius) > tolerance / 2.0,
            Cap::Square => gap > finest,
            Cap::Butt => gap > 1.0 / LONGEST,
        };
        if !shows {
            return None;
        }
        let stretch = (finest / period).max(1.0);
        let mut dashes = Self {
            lengths,
            stretch,
            period: period * stretch,
            index: 0,
            left: 0.0,
            start: (0, 0.0),
        };
        let mut phase = if offset.is_finite() { offset.rem_euclid(period) * stretch } else { 0.0 };
        while phase > 0.0 && phase >= dashes.length() {
            phase -= dashes.length();
            dashes.index += 1;
        }
        dashes.left = dashes.length() - phase;
        dashes.start = (dashes.index, dashes.left);
        Some(dashes)
    }

    /// The lengths of the dashes and gaps, as they are drawn.
    pub fn lengths(&self) -> impl ExactSizeIterator<Item = f64> {
        self.lengths.iter().map(|length| length.min(LONGEST) * self.stretch)
    }

    /// How far into [`Self::lengths`] a subpath starts, from 0 to the pattern's period.
    pub fn offset(&self) -> f64 {
        let (index, left) = self.start;
        (0..=index).map(|index| self.length_of(index)).sum::<f64>() - left
    }

    /// The mean distance from the start of one dash to the start of the next.
    pub fn pitch(&self) -> f64 {
        let count = self.lengths.len();
        self.period / if count.is_multiple_of(2) { count / 2 } else { count } as f64
    }

    fn length(&self) -> f64 {
        self.length_of(self.index)
    }

    fn length_of(&self, index: usize) -> f64 {
        self.lengths[index % self.lengths.len()].min(LONGEST) * self.stretch
    }

    pub(crate) fn restart(&mut self) {
        (self.index, self.left) = self.start;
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
        let next = self.length();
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

    /// The pitch and the offset of a pattern.
    fn measure(pen: StrokeStyle, lengths: &[f64], offset: f64) -> Option<(f64, f64)> {
        let window = Viewport::new(10, 10, 1.0).unwrap().window();
        Dashes::new(&pen.dashed(lengths, offset), &window).map(|it| (it.pitch(), it.offset()))
    }

    const PEN: StrokeStyle = StrokeStyle::new(1.0);

    #[test]
    fn patterns_that_cannot_show_are_solid() {
        let solid: [&[f64]; 6] =
            [&[], &[0.0], &[3.0, 0.0], &[2.0, -1.0], &[f64::NAN, 1.0], &[1e-9, 1e-9]];
        for lengths in solid {
            assert_eq!(measure(PEN, lengths, 0.0), None, "{lengths:?}");
        }
        assert_eq!(measure(StrokeStyle::new(1e9), &[2.0, 1.0], 0.0), None);
        assert_eq!(measure(PEN, &[0.0, 3.0], 0.0), Some((3.0, 0.0)));
    }

    #[test]
    fn an_offset_wraps_round_the_whole_period() {
        assert_eq!(measure(PEN, &[3.0], -2.0), Some((6.0, 4.0)));
        assert_eq!(measure(PEN, &[3.0, 1.0], 4003.0), Some((4.0, 3.0)));
        assert_eq!(measure(PEN, &[3.0, 1.0], f64::NAN), Some((4.0, 0.0)));
    }

    #[test]
    fn a_fine_pattern_with_butt_caps_is_stretched() {
        let (pitch, _) = measure(StrokeStyle { cap: Cap::Butt, ..PEN }, &[1e-9], 0.0).unwrap();
        assert!((pitch - 0.1).abs() < 1e-9);
    }
}
