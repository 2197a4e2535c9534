//! Writing PNG.

mod compact;
mod filter;
mod quick;

use gfxc_ir::drawing::{Image, are_opaque};
use gfxc_ir::work::Check;

use crate::EncodeError;
use crate::frame::Region;
pub(crate) use compact::compress;
pub(crate) use filter::Source;

/// What matters more in a PNG.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Priority {
    /// A small file.
    Size,
    /// Little time, unless that makes the file much larger.
    Speed,
}

/// A PNG of exactly these pixels, compressed on up to `jobs` threads.
pub fn encode_png(
    image: &Image,
    priority: Priority,
    jobs: usize,
    check: Check,
) -> Result<Vec<u8>, EncodeError> {
    let channels = if are_opaque(&image.pixels) { Channels::Rgb } else { Channels::Rgba };
    let source = &Source { image, region: &Region::whole(image), channels };
    let data = match priority {
        Priority::Speed if quick::suits(source)? => quick::compress(source, check)?,
        _ => compress(source, jobs, check)?,
    };
    let mut file = header((image.width, image.height), channels);
    push_chunk(&mut file, b"IDAT", &[&data]);
    push_chunk(&mut file, b"IEND", &[]);
    Ok(file)
}

/// Records the dots per inch in a file from [`encode_png`].
pub fn set_png_resolution(file: &mut Vec<u8>, dpi: u16) {
    const METERS: u8 = 1;
    let per_meter = ((f64::from(dpi) / 0.0254).round() as u32).to_be_bytes();
    let mut chunk = Vec::new();
    push_chunk(&mut chunk, b"pHYs", &[&per_meter, &per_meter, &[METERS]]);
    let after_header = header((0, 0), Channels::Rgb).len();
    file.splice(after_header..after_header, chunk);
}

/// The zlib stream that a PNG without alpha would hold. PDF takes the same.
pub fn compress_rgb(image: &Image, jobs: usize, check: Check) -> Result<Vec<u8>, EncodeError> {
    compress(&Source { image, region: &Region::whole(image), channels: Channels::Rgb }, jobs, check)
}

/// What is stored of each pixel. The value is its size in bytes.
#[derive(Clone, Copy)]
pub(crate) enum Channels {
    Rgb = 3,
    Rgba = 4,
}

/// The signature and the first chunk.
pub(crate) fn header((width, height): (u32, u32), channels: Channels) -> Vec<u8> {
    let color_type = match channels {
        Channels::Rgb => png::ColorType::Rgb,
        Channels::Rgba => png::ColorType::Rgba,
    };
    let mut file = b"\x89PNG\r\n\x1a\n".to_vec();
    let format = [8, color_type as u8, 0, 0, 0];
    push_chunk(&mut file, b"IHDR", &[&width.to_be_bytes(), &height.to_be_bytes(), &format]);
    file
}

pub(crate) fn push_chunk(file: &mut Vec<u8>, name: &[u8; 4], parts: &[&[u8]]) {
    let length: usize = parts.iter().map(|part| part.len()).sum();
    file.reserve(length + 24);
    file.extend((length as u32).to_be_bytes());
    let start = file.len();
    file.extend(name);
    parts.iter().for_each(|part| file.extend_from_slice(part));
    file.extend(zlib_rs::crc32::crc32(0, &file[start..]).to_be_bytes());
}
