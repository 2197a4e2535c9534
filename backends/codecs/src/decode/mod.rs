//! Reading PNG and JPEG files as a browser shows them: upright, and in sRGB.

mod color;
mod jpeg;
mod orientation;
mod png;
#[cfg(test)]
mod tests;

use std::fmt;

use gfxc_ir::drawing::{Color, Image, MAX_PIXELS, MAX_SIDE};

use orientation::Orientation;

/// Why a file isn't a usable picture. It reads on from "can't read the image: ".
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DecodeError {
    /// It is neither PNG nor JPEG.
    UnknownFormat,
    /// It is in this other format, named with its article.
    Other(&'static str),
    /// It is a JPEG that uses this rare feature.
    Unsupported(&'static str),
    /// It ends before its last pixel.
    Truncated,
    /// It breaks the rules of its format, as described.
    Damaged(String),
    /// Its width and height are past the limits of a canvas.
    TooLarge(u32, u32),
    /// Its pixels need more than the memory limit.
    OutOfMemory,
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::UnknownFormat => f.write_str("it is neither a PNG nor a JPEG file"),
            Self::Other(format) => write!(f, "it is {format} file, neither a PNG nor a JPEG"),
            Self::Unsupported(feature) => write!(
                f,
                "this JPEG uses {feature}, which gfxc doesn't read; save it as an ordinary JPEG"
            ),
            Self::Truncated => f.write_str("the file is truncated"),
            Self::Damaged(how) => write!(f, "the file is damaged ({how})"),
            Self::TooLarge(width, height) => write!(
                f,
                "{width} x {height} is too large; the limit is {MAX_SIDE} a side and 2^28 pixels"
            ),
            Self::OutOfMemory => f.write_str("its pixels need more memory than is left"),
        }
    }
}

impl std::error::Error for DecodeError {}

/// Reads a PNG or a JPEG, with up to `memory_limit` bytes for its pixels.
pub fn decode(file: &[u8], memory_limit: usize) -> Result<Image, DecodeError> {
    let (image, orientation) = match file {
        [0x89, b'P', b'N', b'G', ..] => png::decode(file, memory_limit)?,
        [0xff, 0xd8, ..] => jpeg::decode(file, memory_limit)?,
        _ => return Err(other_format(file).map_or(DecodeError::UnknownFormat, DecodeError::Other)),
    };
    if orientation == Orientation::default() {
        return Ok(image);
    }
    check_size(image.width, image.height, 2 * BYTES_PER_PIXEL, memory_limit)?;
    Ok(orientation.apply(&image))
}

/// Phones and browsers save these, at times under a `.jpg` name.
fn other_format(file: &[u8]) -> Option<&'static str> {
    match (file.get(..4)?, file.get(4..8)?, file.get(8..12)?) {
        (b"GIF8", ..) => Some("a GIF"),
        (b"RIFF", _, b"WEBP") => Some("a WebP"),
        (_, b"ftyp", b"avif" | b"avis") => Some("an AVIF"),
        (_, b"ftyp", b"heic" | b"heix" | b"mif1") => Some("a HEIC"),
        (b"II*\0" | b"MM\0*", ..) => Some("a TIFF"),
        _ => None,
    }
}

const BYTES_PER_PIXEL: u64 = 4;

fn check_size(
    width: u32,
    height: u32,
    bytes_per_pixel: u64,
    memory_limit: usize,
) -> Result<(), DecodeError> {
    let pixels = u64::from(width) * u64::from(height);
    if width.max(height) > MAX_SIDE || pixels > MAX_PIXELS {
        Err(DecodeError::TooLarge(width, height))
    } else if pixels * bytes_per_pixel > memory_limit as u64 {
        Err(DecodeError::OutOfMemory)
    } else {
        Ok(())
    }
}

/// Spreads the 8-bit samples at the start of `pixels` over all of it, as RGBA.
fn widen(pixels: &mut [u32], channels: usize) {
    for index in (0..pixels.len()).rev() {
        let bytes: &[u8] = bytemuck::cast_slice(pixels);
        let color = match bytes[index * channels..][..channels] {
            [grey] => Color::new(grey, grey, grey, 255),
            [grey, alpha] => Color::new(grey, grey, grey, alpha),
            [red, green, blue, alpha] => Color::new(red, green, blue, alpha),
            [red, green, blue, ..] => Color::new(red, green, blue, 255),
            [] => Color::TRANSPARENT,
        };
        pixels[index] = color.to_pixel();
    }
}
