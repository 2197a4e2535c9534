//! Blending into pixels of 16 bits a channel.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8, u16x16, u32x8};
use gfxc_ir::drawing::{BlendMode, Color};

use crate::STRIP;
use crate::fill::Sink;

/// The value of a full channel.
const ONE: f32 = u16::MAX as f32;
/// Paint with less alpha than this, out of 65,536, is dithered.
const FAINT: u16 = 1024;
/// The rounding offset that gives the nearest value.
const HALF: u16 = 1 << 15;

/// One column of a strip, premultiplied: its reds and greens, then its blues and alphas.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(crate) struct Column([[u16; 2 * STRIP]; 2]);

/// Red, green, blue and alpha for each row of a column, from 0 to 1 and premultiplied.
pub(crate) type Channels<S> = [f32x8<S>; 4];

impl Column {
    /// A column of one colour.
    pub(crate) fn of(color: Color) -> Self {
        let mut column = Self::default();
        (0..STRIP).for_each(|row| column.set(row, color));
        column
    }

    /// A column of one colour at full alpha.
    #[inline]
    pub(crate) fn opaque(color: Color) -> Self {
        let channels = [color.red, color.green, color.blue, u8::MAX];
        Self(bytemuck::cast(channels.map(|channel| [u16::from(channel) * 257; STRIP])))
    }

    pub(crate) fn set(&mut self, row: usize, color: Color) {
        let channels = [color.red, color.green, color.blue, u8::MAX].map(u32::from);
        for (plane, channel) in self.0.as_flattened_mut().chunks_mut(STRIP).zip(channels) {
            plane[row] = ((channel * u32::from(color.alpha) * 257 + 127) / 255) as u16;
        }
    }

    #[inline(always)]
    fn halves<S: Simd>(&self, simd: S) -> [u16x16<S>; 2] {
        [u16x16::simd_from(simd, self.0[0]), u16x16::simd_from(simd, self.0[1])]
    }

    /// Its image pixels, if they are all opaque.
    #[inline(always)]
    pub(crate) fn opaque_pixels<S: Simd>(&self, simd: S) -> Option<u32x8<S>> {
        /// Dividing by an alpha of at least this would move no colour by a tenth of a level.
        const LEAST_ALPHA: u16 = u16::MAX - 16;
        let [first, second] = self.halves(simd);
        if second.split().1.simd_lt(LEAST_ALPHA).any_true() {
            return None;
        }
        // This divides by 257, to the nearest.
        let (first, second) = (first.saturating_add(128), second.saturating_add(128));
        let (red, green) = ((first - (first >> 8)) >> 8).widen();
        let (blue, alpha) = ((second - (second >> 8)) >> 8).widen();
        Some(red | (green << 8) | (blue << 16) | (alpha << 24))
    }

    #[inline(always)]
    pub(crate) fn load<S: Simd>(&self, simd: S) -> Channels<S> {
        let [first, second] = self.halves(simd);
        let ((red, green), (blue, alpha)) = (first.widen(), second.widen());
        [to_unit(red), to_unit(green), to_unit(blue), to_unit(alpha)]
    }

    /// Stores channels, rounded down after `offset` is added.
    #[inline(always)]
    fn store<S: Simd>(&mut self, [red, green, blue, alpha]: Channels<S>, offset: f32x8<S>) {
        let (red, green) = (from_unit(red, offset), from_unit(green, offset));
        let (blue, alpha) = (from_unit(blue, offset), from_unit(alpha, offset));
        red.saturating_narrow(green).store_array(&mut self.0[0]);
        blue.saturating_narrow(alpha).store_array(&mut self.0[1]);
    }
}

#[inline(always)]
fn to_unit<S: Simd>(channel: u32x8<S>) -> f32x8<S> {
    channel.cast_signed().to_float::<f32x8<S>>() * (1.0 / ONE)
}

#[inline(always)]
fn from_unit<S: Simd>(channel: f32x8<S>, offset: f32x8<S>) -> u32x8<S> {
    (channel * ONE + offset).max(0.0).to_int::<i32x8<S>>().cast_unsigned()
}

/// How one command rounds faint paint, as an offset out of 65,536.
///
/// Rounding to the nearest would drop every step of less than half a unit, so thousands of faint
/// layers would stop short of their colour. The offset varies evenly from command to command, and
/// the errors cancel.
#[derive(Clone, Copy)]
pub(crate) struct Dither(u16);

impl Dither {
    /// The offset for the command with this many before it since the canvas was cleared.
    pub(crate) fn new(position: usize) -> Self {
        /// This many roundings can't add up to anything that shows.
        const FEW: usize = 64;
        /// 65,536 over the golden ratio.
        const STEP: u16 = 40_503;
        // An `f32` that holds a full channel has only eight bits of fraction.
        Self(if position < FEW {
            HALF
        } else {
            (position as u16).wrapping_mul(STEP) & 0xfe00 | 0x100
        })
    }
}

/// Blends one colour over a strip, in integers.
pub(crate) struct SolidOver<'a> {
    pub(crate) strip: &'a mut [Column],
    /// The colour at full alpha.
    pub(crate) color: Column,
    pub(crate) alpha: f32,
    pub(crate) dither: Dither,
}

impl SolidOver<'_> {
    /// For each lane, its alpha out of 65,536 and its rounding offset.
    #[inline(always)]
    fn weights<S: Simd>(&self, coverage: f32x8<S>) -> (u16x16<S>, u16x16<S>) {
        let alpha = (coverage * (self.alpha * 65_536.0) + 0.5).to_int::<i32x8<S>>().cast_unsigned();
        let alpha = alpha.saturating_narrow(alpha);
        let [dither, half] = [self.dither.0, HALF];
        let (dither, half) = (u16x16::splat(alpha.simd, dither), u16x16::splat(alpha.simd, half));
        (alpha, alpha.simd_lt(FAINT).select(dither, half))
    }
}

/// Each value times its alpha, rounded down after its offset is added.
#[inline(always)]
fn weigh<S: Simd>(values: u16x16<S>, (alphas, offsets): (u16x16<S>, u16x16<S>)) -> u16x16<S> {
    let carries = (values * alphas).simd_ge(u16x16::splat(values.simd, 0) - offsets);
    high_half(values, alphas) - carries.to_vector().cast_unsigned()
}

/// The high half of each product, for which `fearless_simd` has no operation.
#[inline(always)]
fn high_half<S: Simd>(a: u16x16<S>, b: u16x16<S>) -> u16x16<S> {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = a.simd.level().as_avx2() {
        use std::arch::x86_64::{__m256i, _mm256_mulhi_epu16};
        fearless_simd::kernel!(
            #[inline(always)]
            fn multiply(avx2: Avx2, a: __m256i, b: __m256i) -> __m256i {
                _mm256_mulhi_epu16(a, b)
            }
        );
        let (x, y) = (u16x16::simd_from(avx2, a.to_array()), u16x16::simd_from(avx2, b.to_array()));
        let high = u16x16::simd_from(avx2, multiply(avx2, x.into(), y.into()));
        return u16x16::simd_from(a.simd, high.to_array());
    }
    let (first, second) = a.widening_mul(b);
    (first >> 16).narrow(second >> 16)
}

// Adding the colour's share and taking away the pixel's never overshoots, and leaves a pixel of
// that colour exactly as it is.
impl<S: Simd> Sink<S> for SolidOver<'_> {
    #[inline(always)]
    fn column(&mut self, x: usize, coverage: f32x8<S>) {
        let (simd, weights) = (coverage.simd, self.weights(coverage));
        for (lanes, color) in self.strip[x].0.iter_mut().zip(self.color.halves(simd)) {
            let values = u16x16::simd_from(simd, *lanes);
            (values + weigh(color, weights) - weigh(values, weights)).store_array(lanes);
        }
    }

    #[inline(always)]
    fn columns(&mut self, columns: Range<usize>, coverage: f32x8<S>) {
        if (coverage * self.alpha).simd_eq(1.0).all_true() {
            return self.strip[columns].fill(self.color);
        }
        let (simd, weights) = (coverage.simd, self.weights(coverage));
        let ([first, second], (alphas, offsets)) = (self.color.halves(simd), weights);
        let added = [weigh(first, weights), weigh(second, weights)];
        for column in &mut self.strip[columns] {
            // LLVM would widen the alphas once before the loop, and then multiply in 32 bits.
            let weights = (*std::hint::black_box(&alphas), offsets);
            for (lanes, added) in column.0.iter_mut().zip(added) {
                let values = u16x16::simd_from(simd, *lanes);
                (values + added - weigh(values, weights)).store_array(lanes);
            }
        }
    }
}

/// Blends any source into a column, by the formulas of the W3C's Compositing and Blending.
#[inline(always)]
pub(crate) fn blend<S: Simd>(
    column: &mut Column,
    source: Channels<S>,
    mode: BlendMode,
    dither: Dither,
) {
    let simd = source[0].simd;
    let mut result = column.load(simd);
    let (upper, lower) = (source[3], result[3]);
    for (result, source) in result[..3].iter_mut().zip(source) {
        let backdrop = *result;
        // Each colour, times both alphas.
        let (top, bottom, both) = (source * lower, backdrop * upper, upper * lower);
        let product = source * backdrop;
        let mixed = match mode {
            BlendMode::Normal => top,
            BlendMode::Multiply => product,
            BlendMode::Screen => top + bottom - product,
            BlendMode::Overlay => (backdrop * 2.0)
                .simd_le(lower)
                .select(product * 2.0, (top + bottom - product) * 2.0 - both),
            BlendMode::Darken => top.min(bottom),
            BlendMode::Lighten => top.max(bottom),
            BlendMode::Difference => (top - bottom).abs(),
            BlendMode::Add => top + bottom,
        };
        *result = backdrop + (source + (mixed - top - bottom));
    }
    result[3] =
        if mode == BlendMode::Add { lower + upper } else { lower + (upper - upper * lower) };
    let dither = f32x8::splat(simd, f32::from(dither.0) / 65_536.0);
    let is_faint = upper.simd_lt(f32::from(FAINT) / 65_536.0) & upper.simd_gt(0.0);
    column.store(result, is_faint.select(dither, f32x8::splat(simd, 0.5)));
}
