//! The `d` attribute, kept short.

use gfxc_ir::drawing::kurbo::{PathEl, Point};
use svg::node::element::{Element, Path};

/// Positions are rounded to whole units before they are subtracted, so errors don't add up.
const UNITS: i64 = 10_000;

/// XML readers refuse an attribute of 10 MB.
pub(crate) const LONGEST_DATA: usize = 9_000_000;

/// A `path` element, as yet without paint.
pub(crate) fn path(data: String) -> Element {
    Path::new().set("d", data).into()
}

/// Path data in relative commands.
#[derive(Clone)]
pub(crate) struct PathData {
    text: String,
    /// Positions are multiples of this many units.
    grain: i64,
    grains_per_pixel: f64,
    start: (i64, i64),
    position: (i64, i64),
}

impl PathData {
    /// Empty data whose points are within `tolerance` of those given.
    pub(crate) fn new(tolerance: f64) -> Self {
        let mut grains = [100, 10].into_iter();
        let grain = grains.find(|&it| it as f64 <= tolerance * UNITS as f64 / 2.0).unwrap_or(1);
        let grains_per_pixel = (UNITS / grain) as f64;
        Self { text: String::new(), grain, grains_per_pixel, start: (0, 0), position: (0, 0) }
    }

    /// The data of a whole path.
    pub(crate) fn of(path: &[PathEl], tolerance: f64) -> String {
        let mut data = Self::new(tolerance);
        path.iter().for_each(|&element| data.push(element));
        data.text
    }

    pub(crate) fn len(&self) -> usize {
        self.text.len()
    }

    /// The text so far. What follows must start with a move.
    pub(crate) fn take(&mut self) -> String {
        // The first move of a path counts from the origin.
        self.position = (0, 0);
        std::mem::take(&mut self.text)
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, element: PathEl) {
        match element {
            PathEl::MoveTo(to) if self.round(to) == self.position => {
                self.text.push_str("m0 0");
                self.start = self.position;
            }
            PathEl::MoveTo(to) => {
                self.command('m', [to]);
                self.start = self.position;
            }
            PathEl::LineTo(to) => self.line_to(to),
            PathEl::QuadTo(control, to) => self.command('q', [control, to]),
            PathEl::CurveTo(first, second, to) => self.command('c', [first, second, to]),
            PathEl::ClosePath => {
                self.text.push('z');
                self.position = self.start;
            }
        }
    }

    #[inline]
    fn line_to(&mut self, to: Point) {
        let end = self.round(to);
        let (letter, distance) = match (end.0 - self.position.0, end.1 - self.position.1) {
            (x, 0) => ('h', x),
            (0, y) => ('v', y),
            _ => return self.command('l', [to]),
        };
        self.text.push(letter);
        self.number(distance, false);
        self.position = end;
    }

    #[inline]
    fn command<const N: usize>(&mut self, letter: char, points: [Point; N]) {
        self.text.push(letter);
        let origin = self.position;
        for (index, point) in points.into_iter().enumerate() {
            self.position = self.round(point);
            self.number(self.position.0 - origin.0, index > 0);
            self.number(self.position.1 - origin.1, true);
        }
    }

    #[inline]
    fn round(&self, point: Point) -> (i64, i64) {
        [point.x, point.y].map(|it| round(it * self.grains_per_pixel) * self.grain).into()
    }

    #[inline]
    fn number(&mut self, units: i64, follows_number: bool) {
        if units < 0 {
            self.text.push('-');
        } else if follows_number {
            self.text.push(' ');
        }
        let (whole, fraction) = (units.abs() / UNITS, units.abs() % UNITS);
        match whole {
            0 if fraction != 0 => {}
            0..10 => self.text.push(char::from(b'0' + whole as u8)),
            _ => self.text.push_str(itoa::Buffer::new().format(whole)),
        }
        if fraction != 0 {
            self.text.push('.');
            // The leading 1 keeps the fraction's leading zeros.
            let mut digits = itoa::Buffer::new();
            self.text.push_str(digits.format(UNITS + fraction)[1..].trim_end_matches('0'));
        }
    }
}

/// The nearest whole number, for a number below 2^51. Adding leaves it in the lowest bits of a
/// float, which is quicker than a cast that has to saturate.
#[inline]
pub(crate) fn round(number: f64) -> i64 {
    const SHIFT: f64 = (3_u64 << 51) as f64;
    ((number + SHIFT).to_bits() as i64).wrapping_sub(SHIFT.to_bits() as i64)
}

#[cfg(test)]
mod tests {
    use gfxc_ir::drawing::kurbo::BezPath;

    use super::*;

    #[test]
    fn commands_are_relative_and_short() {
        let path = BezPath::from_svg("M10 20.5L12 20.5L12 20.45L0 0ZM11 21.501Q1 2 3 4").unwrap();
        let mut data = PathData::new(0.025);
        path.iter().for_each(|element| data.push(element));
        assert_eq!(data.take(), "m10 20.5h2v-.05l-12-20.45zm1 1q-10-19.5-8-17.5");
    }
}
