//! Numbers as the names of variables and functions.

use std::fmt;

/// A number that names something. -0 is 0, and all NaNs are one name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Name(u64);

impl Name {
    #[inline]
    pub fn new(number: f64) -> Self {
        Self(if number.is_nan() { f64::NAN } else { number + 0.0 }.to_bits())
    }

    /// The variable that takes a call's argument, counted from 0.
    pub fn of_argument(position: usize) -> Self {
        Self::new(-1.0 - position as f64)
    }

    #[inline]
    pub fn number(self) -> f64 {
        f64::from_bits(self.0)
    }

    /// The number, if it is whole and could index an array.
    #[inline]
    pub fn as_index(self) -> Option<usize> {
        let index = self.number() as i32;
        usize::try_from(index).ok().filter(|_| f64::from(index) == self.number())
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.number() {
            number if number == 0.0 || (1e-9..1e21).contains(&number.abs()) => number.fmt(f),
            number => write!(f, "{number:e}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zeros_are_one_name_and_so_are_nans() {
        assert_eq!(Name::new(-0.0), Name::new(0.0));
        assert_eq!(Name::new(-f64::NAN), Name::new(f64::NAN));
        assert_ne!(Name::new(1.0), Name::new(-1.0));
    }

    #[test]
    fn only_small_whole_numbers_are_indices() {
        let indices = [7.0, 7.5, -1.0, 1e12, f64::NAN].map(|number| Name::new(number).as_index());
        assert_eq!(indices, [Some(7), None, None, None, None]);
    }
}
