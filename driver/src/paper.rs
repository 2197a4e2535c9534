//! Sizes of paper, and lengths with units.

use std::fmt;
use std::str::FromStr;

use gfxc_geometry::INCH;
use gfxc_ir::drawing::kurbo::Size;

/// Each unit, in millimetres.
const UNITS: [(&str, f64); 4] = [("mm", 1.0), ("cm", 10.0), ("in", INCH), ("pt", INCH / 72.0)];
/// The lengths that a side may have, in millimetres.
const SIDES: std::ops::RangeInclusive<f64> = 1.0..=100_000.0;

/// The named sizes outside ISO 216's series, in inches.
const NAMED: [(&str, f64, f64); 4] = [
    ("letter", 8.5, 11.0),
    ("legal", 8.5, 14.0),
    ("tabloid", 11.0, 17.0),
    ("executive", 7.25, 10.5),
];
/// Size 0 of each series, in millimetres. Each later size is half the one before, rounded down.
const SERIES: [(char, u32, u32); 2] = [('a', 841, 1189), ('b', 1000, 1414)];
const SMALLEST_OF_SERIES: u32 = 10;

/// A size of paper. It is parsed from a name, such as `a4` or `letter`, which turns to suit the
/// picture; or from a width and a height, such as `210x297mm` or `8x10in`, which stay as given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Paper {
    /// In millimetres.
    size: Size,
    turns: bool,
}

/// Why a text isn't a size or a length. Its message shows the forms that are accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SizeError(String);

impl Paper {
    /// Its width and height in millimetres, under a picture of this size.
    pub(crate) fn size_for(self, (width, height): (u32, u32)) -> Size {
        let Self { size, turns } = self;
        if turns && width > height { Size::new(size.height, size.width) } else { size }
    }

    fn named(name: &str) -> Option<Size> {
        if let Some((_, width, height)) = NAMED.iter().find(|row| row.0 == name) {
            return Some(Size::new(*width, *height) * INCH);
        }
        let &(letter, width, height) = SERIES.iter().find(|row| name.starts_with(row.0))?;
        let number = (0..=SMALLEST_OF_SERIES).find(|number| name == format!("{letter}{number}"))?;
        let (width, height) =
            (0..number).fold((width, height), |(short, long), _| (long / 2, short));
        Some(Size::new(width.into(), height.into()))
    }

    /// The width may leave its unit to the height.
    fn measured(text: &str) -> Option<Size> {
        let (width, height) = text.split_once(['x', '×'])?;
        let ((width, own_unit), (height, unit)) = (quantity(width)?, quantity(height)?);
        Some(Size::new(width * own_unit.or(unit)?, height * unit?))
    }
}

impl FromStr for Paper {
    type Err = SizeError;

    fn from_str(text: &str) -> Result<Self, SizeError> {
        let text = text.trim().to_lowercase();
        if let Some(size) = Self::named(&text) {
            return Ok(Self { size, turns: true });
        }
        let problem = match Self::measured(&text) {
            Some(size) if SIDES.contains(&size.width) && SIDES.contains(&size.height) => {
                return Ok(Self { size, turns: false });
            }
            Some(_) => "a side must be from 1 mm to 100 m; ",
            None => "",
        };
        let names = NAMED.map(|row| row.0).join(", ");
        Err(SizeError(format!(
            "{problem}expected a name (a0 to a10, b0 to b10, {names}), or a width and a height in \
             mm, cm, in or pt, such as 210x297mm or 8x10in"
        )))
    }
}

/// A length such as `10mm` or `0.5in`, in millimetres. Only 0 needs no unit.
pub fn parse_length(text: &str) -> Result<f64, SizeError> {
    match quantity(&text.to_lowercase()) {
        Some((number, Some(unit))) => Ok(number * unit),
        Some((0.0, None)) => Ok(0.0),
        _ => Err(SizeError(
            "expected 0, or a length in mm, cm, in or pt, such as 10mm or 0.5in".into(),
        )),
    }
}

/// A number that isn't negative, and the millimetres in its unit if it has one.
fn quantity(text: &str) -> Option<(f64, Option<f64>)> {
    let text = text.trim();
    let measured =
        UNITS.iter().find_map(|(name, unit)| Some((text.strip_suffix(name)?, Some(*unit))));
    let (number, unit) = measured.unwrap_or((text, None));
    let number = number.trim().parse().ok().filter(|it: &f64| it.is_finite() && *it >= 0.0)?;
    Some((number, unit))
}

impl fmt::Display for SizeError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for SizeError {}

#[cfg(test)]
mod tests {
    use super::*;

    fn size(text: &str, picture: (u32, u32)) -> Option<(f64, f64)> {
        text.parse::<Paper>().ok().map(|paper| paper.size_for(picture).into())
    }

    #[test]
    fn a_name_turns_and_a_measured_size_does_not() {
        assert_eq!(size("A4", (1, 1)), Some((210.0, 297.0)));
        assert_eq!(size("a2", (2, 1)), Some((594.0, 420.0)));
        assert_eq!(size("b5", (1, 2)), Some((176.0, 250.0)));
        assert_eq!(size("a10", (1, 2)), Some((26.0, 37.0)));
        for text in ["210x297mm", "21 x 29.7 CM", "21cm×297mm"] {
            assert_eq!(size(text, (2, 1)), Some((210.0, 297.0)), "{text}");
        }
    }

    #[test]
    fn what_is_no_size_is_refused() {
        let wrong =
            ["", "a", "a11", "a+4", "210x297", "8x10px", "0x5mm", "-1x5mm", "nanx1mm", "1e9x1in"];
        assert_eq!(wrong.map(|text| size(text, (1, 1))), [None; 10]);
        assert_eq!(["0", "2CM", "1in"].map(parse_length), [Ok(0.0), Ok(20.0), Ok(25.4)]);
        assert!(["10", "-1mm", "mm", "infmm", "5px"].map(parse_length).iter().all(Result::is_err));
    }
}
