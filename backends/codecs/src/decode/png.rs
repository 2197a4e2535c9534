//! Reading PNG.

use std::io::Cursor;

use gfxc_ir::drawing::Image;
use moxcms::{
    Chromaticity, CicpProfile, ColorPrimaries, ColorProfile, MatrixCoefficients, ToneReprCurve,
    TransferCharacteristics,
};
use png::{Decoder, DecodingError, Info, ScaledFloat, Transformations};

use super::{BYTES_PER_PIXEL, DecodeError, Orientation, check_size, color, widen};

/// The library writes a chunk's name as `ChunkType { type: IDAT, critical: true, ... }`.
fn without_chunk_flags(message: &str) -> String {
    let shorten = |part: &str| match part.split_once(", critical: ").zip(part.split_once(" }")) {
        Some(((name, _), (_, rest))) => [name, rest].concat(),
        None => part.into(),
    };
    message.split("ChunkType { type: ").map(shorten).collect()
}

impl From<DecodingError> for DecodeError {
    fn from(error: DecodingError) -> Self {
        match error {
            DecodingError::IoError(_) => Self::Truncated,
            DecodingError::LimitsExceeded => Self::OutOfMemory,
            other => Self::Damaged(without_chunk_flags(&other.to_string())),
        }
    }
}

pub(super) fn decode(
    file: &[u8],
    memory_limit: usize,
) -> Result<(Image, Orientation), DecodeError> {
    /// Deflate can't shrink anything by more than this.
    const BEST_RATIO: u64 = 1032;

    let mut decoder = Decoder::new(Cursor::new(file));
    decoder.set_transformations(Transformations::normalize_to_color8());
    decoder.set_ignore_text_chunk(true);
    let header = decoder.read_header_info()?;
    let (width, height) = header.size();
    check_size(width, height, BYTES_PER_PIXEL, memory_limit)?;
    if header.raw_bytes() as u64 > file.len() as u64 * BEST_RATIO {
        return Err(DecodeError::Truncated);
    }
    let mut reader = decoder.read_info()?;
    let mut image = Image::new(width, height);
    let bytes: &mut [u8] = bytemuck::cast_slice_mut(&mut image.pixels);
    let channels = reader.next_frame(bytes)?.color_type.samples();
    widen(&mut image.pixels, channels);
    if let Some(profile) = profile(reader.info()) {
        color::to_srgb(&mut image.pixels, &profile, channels < 3);
    }
    Ok((image, Orientation::from_exif(reader.info().exif_metadata.as_deref())))
}

/// The colour space, unless it is sRGB. The chunks are tried in the order that PNG ranks them.
fn profile(info: &Info) -> Option<ColorProfile> {
    from_code_points(info)
        .or_else(|| ColorProfile::new_from_slice(info.icc_profile.as_ref()?).ok())
        .or_else(|| from_gamma(info).filter(|_| info.srgb.is_none()))
}

fn from_code_points(info: &Info) -> Option<ColorProfile> {
    use TransferCharacteristics::{Bt601, Bt709, Bt202010bit, Bt202012bit, Hlg, Smpte2084};

    let points = info.coding_independent_code_points.filter(|it| it.is_video_full_range_image)?;
    let transfer = points.transfer_function.try_into().ok()?;
    let mut profile = ColorProfile::new_from_cicp(CicpProfile {
        color_primaries: points.color_primaries.try_into().ok()?,
        transfer_characteristics: transfer,
        matrix_coefficients: MatrixCoefficients::Identity,
        full_range: true,
    });
    // An unspecified code leaves the profile without curves.
    if !profile.is_matrix_shaper() {
        return None;
    }
    match transfer {
        // These describe a camera. The television that they are for has a gamma of 2.4.
        Bt601 | Bt709 | Bt202010bit | Bt202012bit => {
            set_curve(&mut profile, ToneReprCurve::Parametric(vec![2.4]));
        }
        Smpte2084 => set_curve(&mut profile, tone_curve(transfer, 10_000.0)),
        Hlg => set_curve(&mut profile, tone_curve(transfer, 1000.0)),
        _ => {}
    }
    Some(profile)
}

/// Fits a high dynamic range, whose full signal is `peak` nits, to an ordinary screen. As in
/// Chromium, white paper gets half of the light, and the highlights are squeezed into the rest.
fn tone_curve(transfer: TransferCharacteristics, peak: f64) -> ToneReprCurve {
    const PAPER_NITS: f64 = 203.0;
    const BRIGHTEST_NITS: f64 = 1000.0;
    let light = |level: u8| {
        let nits = peak * transfer.linearize(f64::from(level) / 255.0);
        let excess = ((nits - PAPER_NITS) / (BRIGHTEST_NITS - PAPER_NITS)).clamp(0.0, 1.0);
        let share = (nits / PAPER_NITS).min(1.0) + 1.5 * excess / (excess + 0.5);
        (share / 2.0 * f64::from(u16::MAX)).round() as u16
    };
    ToneReprCurve::Lut((0..=255).map(light).collect())
}

fn set_curve(profile: &mut ColorProfile, curve: ToneReprCurve) {
    // Code points would override it.
    profile.cicp = None;
    for channel in [&mut profile.red_trc, &mut profile.green_trc, &mut profile.blue_trc] {
        *channel = Some(curve.clone());
    }
}

fn from_gamma(info: &Info) -> Option<ColorProfile> {
    let gamma = 1.0 / info.gama_chunk?.into_value();
    // A gamma near 2.2 with no primaries is how older programs say sRGB.
    if !gamma.is_finite() || (info.chrm_chunk.is_none() && (gamma / 2.2 - 1.0).abs() < 0.05) {
        return None;
    }
    let mut profile = ColorProfile::new_srgb();
    set_curve(&mut profile, ToneReprCurve::Parametric(vec![gamma]));
    if let Some(chunk) = info.chrm_chunk {
        let point = |(x, y): (ScaledFloat, ScaledFloat)| {
            (y.into_scaled() > 0).then(|| Chromaticity::new(x.into_value(), y.into_value()))
        };
        let (red, green, blue) = (point(chunk.red)?, point(chunk.green)?, point(chunk.blue)?);
        let white = point(chunk.white)?.to_xyyb();
        profile.update_rgb_colorimetry(white, ColorPrimaries { red, green, blue });
    }
    Some(profile)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_chunk_goes_by_its_name_alone() {
        let message = format!("while decoding {:?} chunk.", png::chunk::IDAT);
        assert_eq!(super::without_chunk_flags(&message), "while decoding IDAT chunk.");
    }
}
