//! Writing PNG.
//!
//! The `png` crate compresses on one thread with one setting. Here the rows are cut into strips
//! that are compressed apart, each with the filter that suits it, and joined into one zlib stream.

use std::ops::Range;

use gfxc_ir::drawing::Image;
use gfxc_ir::work::{Check, parallel_map};
use zlib_rs::adler32::{adler32, adler32_combine};
use zlib_rs::{Deflate, DeflateFlush};

use crate::EncodeError;
use crate::frame::Region;

/// About how many pixels are in a strip.
const STRIP_PIXELS: usize = 1 << 18;
/// One row in this many is compressed on trial, to choose the filter.
const TRIAL_SHARE: usize = 32;
const LEVEL: i32 = 2;

/// A PNG of exactly these pixels, compressed on up to `jobs` threads.
pub fn encode_png(image: &Image, jobs: usize, check: Check) -> Result<Vec<u8>, EncodeError> {
    let is_opaque = image.pixels.iter().fold(u32::MAX, |all, pixel| all & pixel) >> 24 == 255;
    let channels = if is_opaque { Channels::Rgb } else { Channels::Rgba };
    let data = compress(image, &Region::whole(image), channels, jobs, check)?;
    let mut file = header((image.width, image.height), channels);
    push_chunk(&mut file, b"IDAT", &[&data]);
    push_chunk(&mut file, b"IEND", &[]);
    Ok(file)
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

/// The zlib stream of a region's filtered rows.
pub(crate) fn compress(
    image: &Image,
    region: &Region,
    channels: Channels,
    jobs: usize,
    check: Check,
) -> Result<Vec<u8>, EncodeError> {
    let Range { start, end } = region.rows;
    let count = (region.rows.len() * region.columns.len()).div_ceil(STRIP_PIXELS);
    let height = region.rows.len().div_ceil(count);
    let strips = (start..end).step_by(height).map(|top| top..end.min(top + height));
    let source = Source { image, region, channels };
    let strips = parallel_map(strips, jobs, |compressor: &mut Compressor, rows| {
        check()?;
        compressor.strip(&source, rows)
    })?;
    let mut stream = vec![0x78, 0x5e];
    let mut checksum = 1;
    for strip in strips {
        stream.extend(strip.deflated);
        checksum = adler32_combine(checksum, strip.checksum, strip.length as u64);
    }
    stream.extend(checksum.to_be_bytes());
    Ok(stream)
}

struct Source<'a> {
    image: &'a Image,
    region: &'a Region,
    channels: Channels,
}

impl Source<'_> {
    /// Appends the samples of a row.
    fn push_row(&self, y: usize, out: &mut Vec<u8>) {
        let pixels = self.region.row(self.image, y);
        let Channels::Rgb = self.channels else {
            return out.extend(pixels.iter().flat_map(|pixel| pixel.to_le_bytes()));
        };
        let start = out.len();
        out.resize(start + 3 * pixels.len(), 0);
        let (quads, rest) = pixels.as_chunks::<4>();
        let (blocks, tail) = out[start..].as_chunks_mut::<12>();
        for (block, quad) in blocks.iter_mut().zip(quads) {
            let [a, b, c, d] = quad.map(|pixel| pixel & 0xff_ffff);
            *block =
                bytemuck::cast([a | b << 24, b >> 8 | c << 16, c >> 16 | d << 8].map(u32::to_le));
        }
        for (samples, pixel) in tail.chunks_mut(3).zip(rest) {
            samples.copy_from_slice(&pixel.to_le_bytes()[..3]);
        }
    }
}

/// The values are PNG's numbers for the filters.
#[derive(Clone, Copy)]
enum Filter {
    /// Best for line art and flat colour, where whole runs of pixels repeat.
    None = 0,
    /// Best for gradients and photographs.
    Paeth = 4,
}

struct Strip {
    deflated: Vec<u8>,
    checksum: u32,
    length: usize,
}

struct Compressor {
    deflate: Deflate,
    filtered: Vec<u8>,
    deflated: Vec<u8>,
}

impl Default for Compressor {
    fn default() -> Self {
        Self { deflate: Deflate::new(LEVEL, false, 15), filtered: Vec::new(), deflated: Vec::new() }
    }
}

impl Compressor {
    fn strip(&mut self, source: &Source, rows: Range<usize>) -> Result<Strip, EncodeError> {
        let middle = rows.start + rows.len() / 2;
        let trial = middle..rows.end.min(middle + 2 + rows.len() / TRIAL_SHARE);
        let plain = self.deflate(source, trial.clone(), Filter::None, DeflateFlush::Finish)?;
        let predicted = self.deflate(source, trial, Filter::Paeth, DeflateFlush::Finish)?;
        // The filter takes time, so it has to earn its place.
        let filter = if predicted < plain - plain / 8 { Filter::Paeth } else { Filter::None };
        let is_last = rows.end == source.region.rows.end;
        let flush = if is_last { DeflateFlush::Finish } else { DeflateFlush::SyncFlush };
        let size = self.deflate(source, rows, filter, flush)?;
        let (checksum, length) = (adler32(1, &self.filtered), self.filtered.len());
        Ok(Strip { deflated: self.deflated[..size].to_vec(), checksum, length })
    }

    /// Fills both buffers, and gives the compressed size.
    fn deflate(
        &mut self,
        source: &Source,
        rows: Range<usize>,
        filter: Filter,
        flush: DeflateFlush,
    ) -> Result<usize, EncodeError> {
        self.filter(source, rows, filter);
        let room = zlib_rs::compress_bound(self.filtered.len()) + 64;
        if self.deflated.len() < room {
            self.deflated = vec![0; room];
        }
        self.deflate.reset();
        self.deflate.compress(&self.filtered, &mut self.deflated, flush)?;
        Ok(self.deflate.total_out() as usize)
    }

    fn filter(&mut self, source: &Source, rows: Range<usize>, filter: Filter) {
        let step = source.channels as usize;
        let length = source.region.columns.len() * step;
        self.filtered.clear();
        self.filtered.reserve(rows.len() * (length + 1));
        // Both rows start with a pixel of zeros, which stands to the left of the first.
        let (mut above, mut row) = (vec![0; step], vec![0; step]);
        if rows.start > source.region.rows.start {
            source.push_row(rows.start - 1, &mut above);
        }
        above.resize(step + length, 0);
        for y in rows {
            self.filtered.push(filter as u8);
            if let Filter::None = filter {
                source.push_row(y, &mut self.filtered);
                continue;
            }
            row.truncate(step);
            source.push_row(y, &mut row);
            let samples = row[step..].iter().zip(&row).zip(above[step..].iter().zip(&above));
            self.filtered.extend(samples.map(|((sample, left), (up, corner))| {
                sample.wrapping_sub(paeth(*left, *up, *corner))
            }));
            std::mem::swap(&mut above, &mut row);
        }
    }
}

/// Whichever neighbour is closest to `left + up - corner`, in a form that stays within bytes.
#[inline]
fn paeth(left: u8, up: u8, corner: u8) -> u8 {
    let (from_left, from_up) = (up.abs_diff(corner), left.abs_diff(corner));
    let from_corner =
        if (left < corner) == (up < corner) { 255 } else { from_left.abs_diff(from_up) };
    if from_left <= from_up.min(from_corner) {
        left
    } else if from_up <= from_corner {
        up
    } else {
        corner
    }
}
