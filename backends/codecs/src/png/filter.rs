//! Rows of pixels as the bytes that PNG compresses.

use std::ops::Range;

use gfxc_ir::drawing::Image;

use super::Channels;
use crate::frame::Region;

/// The rows that are filtered at once, few enough to stay in the cache.
pub(super) const ROWS_AT_ONCE: usize = 16;

/// The pixels to be stored.
pub(crate) struct Source<'a> {
    pub(crate) image: &'a Image,
    pub(crate) region: &'a Region,
    pub(crate) channels: Channels,
}

impl Source<'_> {
    /// The size of a row before compression, with the byte that names its filter.
    pub(super) fn row_bytes(&self) -> usize {
        1 + self.region.columns.len() * self.channels as usize
    }

    /// Appends rows as they are stored before compression.
    pub(super) fn filter(&self, rows: Range<usize>, filter: Filter, out: &mut Vec<u8>) {
        let (step, length) = (self.channels as usize, self.row_bytes() - 1);
        out.reserve(rows.len() * self.row_bytes());
        // Both rows start with a pixel of zeros, which stands to the left of the first.
        let (mut above, mut row) = (vec![0; step], vec![0; step]);
        if rows.start > self.region.rows.start {
            self.push_row(rows.start - 1, &mut above);
        }
        above.resize(step + length, 0);
        for y in rows {
            out.push(filter as u8);
            if let Filter::None = filter {
                self.push_row(y, out);
                continue;
            }
            row.truncate(step);
            self.push_row(y, &mut row);
            let samples = row[step..].iter().zip(&row).zip(above[step..].iter().zip(&above));
            out.extend(samples.map(|((sample, left), (up, corner))| {
                sample.wrapping_sub(paeth(*left, *up, *corner))
            }));
            std::mem::swap(&mut above, &mut row);
        }
    }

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
pub(super) enum Filter {
    /// Best for line art and flat colour, where whole runs of pixels repeat.
    None = 0,
    /// Best for gradients and photographs.
    Paeth = 4,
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
