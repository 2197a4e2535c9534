//! Seeded gradient noise. One seed must give the same values on every platform and in every
//! release, so no constant here may change, nor the order of any float operation.
//!
//! Each point of the integer lattice has a random height and slope, and the planes that they make
//! are blended with Perlin's quintic. The heights keep the noise from vanishing on the lattice. The
//! lattice is turned so that z runs along its diagonal, which hides its squares in any picture.
//!
//! It needs no table and no branch, only 32-bit arithmetic, so it can be run across vector lanes.

use std::ops::{Add, Mul, Sub};

/// What a step along x, y and z adds to a lattice point's hash.
pub const STRIDES: [u32; 3] = [0x8da6_b343, 0xd816_3841, 0xcb1a_b31f];
/// The multipliers of the hash's two rounds.
pub const MIXERS: [u32; 2] = [0x7feb_352d, 0x846c_a68b];
/// The size of the heights, relative to the slopes.
pub const HEIGHT_WEIGHT: f32 = 0.375;
/// Brings all but the rarest blends of signed bytes within -1 to 1.
pub const GAIN: f32 = 1.0 / 120.0;
/// The rotation's terms: (1 / √3 - 1) / 2, and 1 / √3.
pub const ROTATION: [f32; 2] = [-0.211_324_87, 0.577_350_26];

/// A place along one axis of the lattice.
#[derive(Clone, Copy)]
struct Coordinate {
    cell: i32,
    fraction: f32,
}

impl Coordinate {
    #[inline(always)]
    fn new(cell: i32, fraction: f32) -> Self {
        // An infinity or NaN has no fraction.
        Self { cell, fraction: if fraction >= 0.0 { fraction } else { 0.0 } }
    }
}

/// The noise of one seed: smooth, from 0 to 1, with features about 1 apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Noise {
    /// The first starts each lattice point's hash, and the second goes in between its rounds.
    pub keys: [u32; 2],
}

impl Noise {
    /// The noise for `seed`.
    pub fn new(seed: u64) -> Self {
        // One step of SplitMix64, so that neighbouring seeds have nothing in common.
        let mut bits = seed.wrapping_add(0x9e37_79b9_7f4a_7c15);
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        bits ^= bits >> 31;
        Self { keys: [bits as u32, (bits >> 32) as u32] }
    }

    /// The value at a point.
    #[inline(always)]
    pub fn at(self, point: [f32; 3]) -> f32 {
        let split = |x: f32| Coordinate::new(x.floor() as i32, x - x.floor());
        self.on_lattice(rotate(point).map(split))
    }

    /// [`Self::at`] for finer coordinates. Cells wrap round, so it stays smooth far from the origin.
    #[inline(always)]
    pub fn at_f64(self, point: [f64; 3]) -> f32 {
        let split = |x: f64| Coordinate::new(x.floor() as i64 as i32, (x - x.floor()) as f32);
        self.on_lattice(rotate(point).map(split))
    }

    #[inline(always)]
    fn on_lattice(self, [x, y, z]: [Coordinate; 3]) -> f32 {
        let near = self.face(x, y, z.cell, z.fraction);
        let far = self.face(x, y, z.cell.wrapping_add(1), z.fraction - 1.0);
        to_unit_range(lerp(near, far, fade(z.fraction)))
    }

    /// The blend of the four corners of a cell that lie in the lattice plane `z`, `dz` away.
    #[inline(always)]
    fn face(self, x: Coordinate, y: Coordinate, z: i32, dz: f32) -> f32 {
        let corner = |right: i32, down: i32| {
            let point = [x.cell.wrapping_add(right), y.cell.wrapping_add(down), z];
            let [slope_x, slope_y, slope_z, height] =
                self.hash(point).to_le_bytes().map(|byte| f32::from(byte as i8));
            let (dx, dy) = (x.fraction - right as f32, y.fraction - down as f32);
            height * HEIGHT_WEIGHT + slope_x * dx + slope_y * dy + slope_z * dz
        };
        let across = fade(x.fraction);
        let top = lerp(corner(0, 0), corner(1, 0), across);
        let bottom = lerp(corner(0, 1), corner(1, 1), across);
        lerp(top, bottom, fade(y.fraction))
    }

    #[inline(always)]
    fn hash(self, point: [i32; 3]) -> u32 {
        let mut bits = self.keys[0];
        for (cell, stride) in point.into_iter().zip(STRIDES) {
            bits = bits.wrapping_add((cell as u32).wrapping_mul(stride));
        }
        bits = (bits ^ (bits >> 16)).wrapping_mul(MIXERS[0]) ^ self.keys[1];
        bits = (bits ^ (bits >> 15)).wrapping_mul(MIXERS[1]);
        bits ^ (bits >> 16)
    }
}

#[inline(always)]
fn rotate<T>([x, y, z]: [T; 3]) -> [T; 3]
where
    T: Copy + From<f32> + Add<Output = T> + Sub<Output = T> + Mul<Output = T>,
{
    let [skew, tilt] = ROTATION.map(T::from);
    let shift = (x + y) * skew + z * tilt;
    [x + shift, y + shift, (z - (x + y)) * tilt]
}

#[inline(always)]
fn fade(t: f32) -> f32 {
    t * t * t * (t * (t * 6.0 - 15.0) + 10.0)
}

#[inline(always)]
fn lerp(from: f32, to: f32, t: f32) -> f32 {
    from + (to - from) * t
}

/// A cubic that is level at both ends, so the clamp leaves no crease.
#[inline(always)]
fn to_unit_range(blend: f32) -> f32 {
    let t = (blend * GAIN).clamp(-1.0, 1.0);
    0.5 + t * (0.75 - 0.25 * (t * t))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_values_for_a_seed_are_fixed() {
        let noise = Noise::new(7);
        assert_eq!(noise.at([0.0; 3]), 0.514_060_85);
        assert_eq!(noise.at([1.5, -2.25, 0.0]), 0.377_709_27);
        assert_eq!(noise.at([-100.125, 3.75, 0.5]), 0.416_264_44);
        assert_eq!(noise.at_f64([1e12, 0.1, -7.0]), 0.467_443_26);
    }

    #[test]
    fn it_is_smooth_near_the_origin_and_far_from_it() {
        for start in [-10.0, 5e9] {
            let along = |step: u32| Noise::new(1).at_f64([start + f64::from(step) / 1e3, 0.3, 0.0]);
            assert!((0..20_000).all(|step| (along(step) - along(step + 1)).abs() < 0.004));
            assert!((0..20_000).any(|step| (along(step) - along(0)).abs() > 0.2));
        }
    }

    #[test]
    fn any_point_gives_a_value_in_range() {
        for x in [f32::NAN, f32::INFINITY, f32::MIN, f32::MAX, -1e-30] {
            assert!((0.0..=1.0).contains(&Noise::new(0).at([x, 1.0, x])));
            assert!((0.0..=1.0).contains(&Noise::new(0).at_f64([x.into(), 1.0, 0.0])));
        }
    }
}
