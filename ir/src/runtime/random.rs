//! Random numbers. One seed must give one sequence on every platform and in every release.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{RngCore, SeedableRng};

/// xoshiro256++, seeded through SplitMix64. The mappings to ranges are written here because
/// `rand` is free to change its own.
#[derive(Clone, Debug)]
pub struct Random(Xoshiro256PlusPlus);

impl Random {
    /// The start of the sequence for `seed`.
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// A float from 0 up to, but not including, 1.
    pub fn unit(&mut self) -> f64 {
        (self.0.next_u64() >> 11) as f64 / (1_u64 << 53) as f64
    }

    /// An int between two ends, both included, in either order.
    pub fn between(&mut self, one_end: i64, other_end: i64) -> i64 {
        let count = u128::from(one_end.abs_diff(other_end)) + 1;
        let offset = (u128::from(self.0.next_u64()) * count) >> 64;
        one_end.min(other_end).wrapping_add(offset as i64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sequence_for_a_seed_is_fixed() {
        let mut random = Random::new(0);
        assert_eq!(random.between(i64::MIN, i64::MAX), i64::MIN + 5_987_356_902_031_041_503);
        assert_eq!((random.unit() * 1e6) as u32, 382_239);
    }
}
