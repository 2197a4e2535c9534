//! Reading JPEG.

use std::io::Cursor;

use gfxc_ir::drawing::Image;
use moxcms::ColorProfile;
use zune_jpeg::JpegDecoder;
use zune_jpeg::errors::DecodeErrors;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::{BYTES_PER_PIXEL, DecodeError, Orientation, check_size, color, widen};

impl From<DecodeErrors> for DecodeError {
    fn from(error: DecodeErrors) -> Self {
        Self::Damaged(error.to_string().trim().to_owned())
    }
}

pub(super) fn decode(
    file: &[u8],
    memory_limit: usize,
) -> Result<(Image, Orientation), DecodeError> {
    let structure = Structure::of(file)?;
    // With several scans, every coefficient is kept until the last: two bytes for each sample.
    let coefficients = if structure.scans > 1 { 2 * structure.channels } else { 0 };
    let (width, height) = structure.size;
    check_size(width, height, BYTES_PER_PIXEL + coefficients, memory_limit)?;
    let file = &file[..structure.end.ok_or(DecodeError::Truncated)?];

    let options = DecoderOptions::default()
        .set_max_width(usize::MAX)
        .set_max_height(usize::MAX)
        .jpeg_set_out_colorspace(ColorSpace::RGB);
    let mut decoder = JpegDecoder::new_with_options(Cursor::new(file), options);
    decoder.decode_headers()?;
    let profile = decoder.icc_profile().and_then(|it| ColorProfile::new_from_slice(&it).ok());
    let orientation = Orientation::from_exif(decoder.exif().map(Vec::as_slice));
    let space = decoder.input_colorspace().unwrap_or(ColorSpace::RGB);

    let mut image = Image::new(width, height);
    if matches!(space, ColorSpace::CMYK | ColorSpace::YCCK)
        && let Some(convert) = profile.as_ref().and_then(color::from_cmyk)
    {
        let options = options.jpeg_set_out_colorspace(space);
        JpegDecoder::new_with_options(Cursor::new(file), options)
            .decode_into(bytemuck::cast_slice_mut(&mut image.pixels))?;
        image.pixels.iter_mut().for_each(|pixel| *pixel = inks(*pixel, space));
        convert(&mut image.pixels);
    } else {
        decoder.decode_into(bytemuck::cast_slice_mut(&mut image.pixels))?;
        widen(&mut image.pixels, decoder.output_colorspace().map_or(3, |it| it.num_components()));
        if let Some(profile) = profile.as_ref().filter(|_| structure.channels < 4) {
            color::to_srgb(&mut image.pixels, profile, structure.channels == 1);
        }
    }
    Ok((image, orientation))
}

/// The four inks of a stored pixel. Files follow Adobe, which stores 255 for no ink.
fn inks(stored: u32, space: ColorSpace) -> u32 {
    if space == ColorSpace::CMYK {
        return !stored;
    }
    let [luma, blue, red, black] = stored.to_le_bytes();
    let (blue, red) = (f32::from(blue) - 128.0, f32::from(red) - 128.0);
    let [cyan, magenta, yellow] = [1.402 * red, -0.344_136 * blue - 0.714_136 * red, 1.772 * blue]
        .map(|difference| (f32::from(luma) + difference + 0.5) as u8);
    u32::from_le_bytes([cyan, magenta, yellow, !black])
}

/// What a walk over the markers finds. The decoder paints a missing end grey rather than
/// complain, and calls a rare kind of JPEG damaged.
#[derive(Default)]
struct Structure {
    size: (u32, u32),
    channels: u64,
    scans: usize,
    /// The offset after the end marker. A phone may put a video or more images there.
    end: Option<usize>,
}

impl Structure {
    fn of(file: &[u8]) -> Result<Self, DecodeError> {
        const START_OF_SCAN: u8 = 0xda;
        const END_OF_IMAGE: u8 = 0xd9;
        let (mut structure, mut rest) = (Self::default(), file);
        // Within a scan 0xff is followed by 0 or a restart marker, neither of which has a length.
        let is_marker = |pair: &[u8]| matches!(pair, [0xff, 0xc0..=0xcf | 0xd9..=0xfe]);
        while let Some(offset) = rest.windows(2).position(is_marker) {
            let marker = rest[offset + 1];
            rest = &rest[offset + 2..];
            if marker == END_OF_IMAGE {
                structure.end = (structure.scans > 0).then_some(file.len() - rest.len());
                break;
            }
            let length = rest.first_chunk().map(|&bytes| usize::from(u16::from_be_bytes(bytes)));
            let Some((segment, after)) = length.and_then(|it| rest.split_at_checked(it)) else {
                break;
            };
            rest = after;
            match marker {
                0xc0..=0xc2 if structure.channels == 0 => structure.read_frame_header(segment)?,
                0xc3 => return Err(DecodeError::Unsupported("lossless coding")),
                0xc5..=0xc7 => return Err(DecodeError::Unsupported("hierarchical coding")),
                0xc9..=0xcf => return Err(DecodeError::Unsupported("arithmetic coding")),
                0xf7 => return Err(DecodeError::Unsupported("JPEG-LS coding")),
                START_OF_SCAN => structure.scans += 1,
                _ => {}
            }
        }
        Ok(structure)
    }

    fn read_frame_header(&mut self, segment: &[u8]) -> Result<(), DecodeError> {
        // The decoder reports a header that is too short.
        let [_, _, bits, h1, h0, w1, w0, channels, ref components @ ..] = *segment else {
            return Ok(());
        };
        if bits == 12 {
            return Err(DecodeError::Unsupported("12 bits a sample"));
        }
        if components.iter().skip(1).step_by(3).any(|factors| factors >> 4 == 3) {
            return Err(DecodeError::Unsupported("chroma subsampling by 3"));
        }
        self.size = (u16::from_be_bytes([w1, w0]).into(), u16::from_be_bytes([h1, h0]).into());
        self.channels = channels.into();
        Ok(())
    }
}
