//! Reading PNG and JPEG files.

use std::fmt;
use std::io::Cursor;

use gfxc_ir::drawing::{Color, Image, MAX_PIXELS, MAX_SIDE};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

/// Why a file isn't a usable picture. It reads on from "can't read the image: ".
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DecodeError {
    /// It is neither PNG nor JPEG.
    UnknownFormat,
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

impl From<png::DecodingError> for DecodeError {
    fn from(error: png::DecodingError) -> Self {
        match error {
            png::DecodingError::IoError(_) => Self::Truncated,
            png::DecodingError::LimitsExceeded => Self::OutOfMemory,
            other => Self::Damaged(other.to_string()),
        }
    }
}

impl From<zune_jpeg::errors::DecodeErrors> for DecodeError {
    fn from(error: zune_jpeg::errors::DecodeErrors) -> Self {
        Self::Damaged(error.to_string().trim().to_owned())
    }
}

/// Reads a PNG or a JPEG, whose pixels may take up to `memory_limit` bytes.
pub fn decode(file: &[u8], memory_limit: usize) -> Result<Image, DecodeError> {
    match file {
        [0x89, b'P', b'N', b'G', ..] => decode_png(file, memory_limit),
        [0xff, 0xd8, ..] => decode_jpeg(file, memory_limit),
        _ => Err(DecodeError::UnknownFormat),
    }
}

fn check_size(width: u32, height: u32, memory_limit: usize) -> Result<(), DecodeError> {
    let pixels = u64::from(width) * u64::from(height);
    if width.max(height) > MAX_SIDE || pixels > MAX_PIXELS {
        Err(DecodeError::TooLarge(width, height))
    } else if pixels * 4 > memory_limit as u64 {
        Err(DecodeError::OutOfMemory)
    } else {
        Ok(())
    }
}

fn decode_png(file: &[u8], memory_limit: usize) -> Result<Image, DecodeError> {
    /// Deflate can't shrink anything by more than this.
    const BEST_RATIO: u64 = 1032;

    let mut decoder = png::Decoder::new(Cursor::new(file));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let header = decoder.read_header_info()?;
    let (width, height) = header.size();
    check_size(width, height, memory_limit)?;
    if header.raw_bytes() as u64 > file.len() as u64 * BEST_RATIO {
        return Err(DecodeError::Truncated);
    }
    let mut reader = decoder.read_info()?;
    let mut image = Image::new(width, height);
    let bytes: &mut [u8] = bytemuck::cast_slice_mut(&mut image.pixels);
    let channels = reader.next_frame(bytes)?.color_type.samples();
    widen(&mut image.pixels, channels);
    Ok(image)
}

fn decode_jpeg(file: &[u8], memory_limit: usize) -> Result<Image, DecodeError> {
    // The decoder paints a missing end grey rather than complain. Inside a scan 0xff is escaped,
    // so these pairs are the markers for the start of a scan and the end of the image.
    let last = |marker: u8| file.windows(2).rposition(|pair| pair == [0xff, marker]);
    let options = DecoderOptions::default()
        .set_max_width(usize::MAX)
        .set_max_height(usize::MAX)
        .jpeg_set_out_colorspace(ColorSpace::RGB);
    let mut decoder = JpegDecoder::new_with_options(Cursor::new(file), options);
    let headers = decoder.decode_headers();
    let (width, height) = decoder.info().map_or((0, 0), |it| (it.width.into(), it.height.into()));
    check_size(width, height, memory_limit)?;
    if last(0xd9) <= last(0xda) {
        return Err(DecodeError::Truncated);
    }
    headers?;
    let mut image = Image::new(width, height);
    decoder.decode_into(bytemuck::cast_slice_mut(&mut image.pixels))?;
    widen(&mut image.pixels, decoder.output_colorspace().map_or(3, |it| it.num_components()));
    Ok(image)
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
