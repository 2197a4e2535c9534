//! Arithmetic on premultiplied pixels, two channels to a multiplication.

use bytemuck::cast;
use gfxc_ir::drawing::Color;
use wide::{u16x8, u32x4};

/// The pixels that are blended at once.
pub(crate) const GROUP: usize = 4;
const OPAQUE: u32 = 0xff00_0000;

/// Multiplies all four channels by `factor / 255`, rounding to the nearest.
#[inline]
pub(crate) fn fade(pixel: u32, factor: u32) -> u32 {
    const LANES: u32 = 0x00ff_00ff;
    let pair = |channels: u32| {
        let product = (channels & LANES) * factor + 0x0080_0080;
        ((product + ((product >> 8) & LANES)) >> 8) & LANES
    };
    pair(pixel) | pair(pixel >> 8) << 8
}

#[inline]
pub(crate) fn blend(source: u32, pixel: &mut u32) {
    *pixel = source + fade(*pixel, 255 - (source >> 24));
}

#[inline]
pub(crate) fn blend_span(source: u32, pixels: &mut [u32]) {
    if source >= OPAQUE {
        pixels.fill(source);
        return;
    }
    let (groups, tail) = pixels.as_chunks_mut::<GROUP>();
    groups.iter_mut().for_each(|group| blend_all(u32x4::splat(source), group));
    tail.iter_mut().for_each(|pixel| blend(source, pixel));
}

/// Blends into the first [`GROUP`] pixels, or as many as there are, each with its own coverage.
#[inline]
pub(crate) fn blend_group(source: u32, coverage: u32x4, pixels: &mut [u32]) {
    let sources = fade_all(u32x4::splat(source), coverage);
    match pixels.first_chunk_mut() {
        Some(group) => blend_all(sources, group),
        None => pixels.iter_mut().zip(sources.to_array()).for_each(|(pixel, it)| blend(it, pixel)),
    }
}

#[inline]
fn blend_all(sources: u32x4, pixels: &mut [u32; GROUP]) {
    *pixels = (sources + fade_all(u32x4::from_array(*pixels), !sources >> 24_u32)).to_array();
}

#[inline]
fn fade_all(pixels: u32x4, factors: u32x4) -> u32x4 {
    let [pixels, factors]: [u16x8; 2] = [pixels, factors | factors << 16_u32].map(cast);
    let scale = |channels: u16x8| {
        let product = channels * factors + u16x8::splat(128);
        (product + (product >> 8_u32)) >> 8_u32
    };
    cast(scale(pixels & u16x8::splat(255)) | scale(pixels >> 8_u32) << 8_u32)
}

#[inline]
pub(crate) fn premultiply(pixel: u32) -> u32 {
    fade(pixel | OPAQUE, pixel >> 24)
}

#[inline]
pub(crate) fn demultiply(pixel: u32) -> u32 {
    let Color { red, green, blue, alpha } = Color::from_pixel(pixel);
    if alpha == 0 || alpha == 255 {
        return pixel;
    }
    let factor = (255 << 16) / u32::from(alpha);
    let restore = |channel: u8| ((u32::from(channel.min(alpha)) * factor + (1 << 15)) >> 16) as u8;
    Color::new(restore(red), restore(green), restore(blue), alpha).to_pixel()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn white_stays_white_at_every_alpha() {
        for alpha in 1..=255 {
            let white = Color::new(255, 255, 255, alpha).to_pixel();
            assert_eq!(demultiply(premultiply(white)), white);
        }
    }

    #[test]
    fn spans_and_single_pixels_agree() {
        let source = premultiply(0x5a10_80f0);
        let mut span: Vec<u32> = (0..255).map(|n| premultiply(n * 0x0101_0307)).collect();
        let mut singles = span.clone();
        blend_span(source, &mut span);
        singles.iter_mut().for_each(|pixel| blend(source, pixel));
        assert_eq!(span, singles);
    }
}
