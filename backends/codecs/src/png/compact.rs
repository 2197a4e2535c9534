//! The usual compression.
//!
//! The rows are cut into strips that are compressed apart, each with the filter that suits it, and
//! joined into one zlib stream. The `png` crate would use one thread and one setting.

use std::ops::Range;

use gfxc_ir::work::{Check, parallel_map};
use zlib_rs::adler32::{adler32, adler32_combine};
use zlib_rs::{Deflate, DeflateFlush};

use super::filter::{Filter, ROWS_AT_ONCE, Source};
use crate::EncodeError;

/// About how many pixels are in a strip.
const STRIP_PIXELS: usize = 1 << 18;
/// One row in this many is compressed on trial, to choose the filter.
const TRIAL_SHARE: usize = 32;
pub(super) const LEVEL: i32 = 2;

/// The zlib stream of the filtered rows.
pub(crate) fn compress(source: &Source, jobs: usize, check: Check) -> Result<Vec<u8>, EncodeError> {
    let region = source.region;
    let Range { start, end } = region.rows;
    let count = (region.rows.len() * region.columns.len()).div_ceil(STRIP_PIXELS);
    let height = region.rows.len().div_ceil(count);
    let strips = (start..end).step_by(height).map(|top| top..end.min(top + height));
    let strips = parallel_map(strips, jobs, |compressor: &mut Compressor, rows| {
        check()?;
        compressor.strip(source, rows)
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
        let (plain, _) = self.deflate(source, trial.clone(), Filter::None, DeflateFlush::Finish)?;
        let (predicted, _) = self.deflate(source, trial, Filter::Paeth, DeflateFlush::Finish)?;
        // The filter takes time, so it has to earn its place.
        let filter = if predicted < plain - plain / 8 { Filter::Paeth } else { Filter::None };
        let is_last = rows.end == source.region.rows.end;
        let flush = if is_last { DeflateFlush::Finish } else { DeflateFlush::SyncFlush };
        let (size, checksum) = self.deflate(source, rows, filter, flush)?;
        let length = self.deflate.total_in() as usize;
        Ok(Strip { deflated: self.deflated[..size].to_vec(), checksum, length })
    }

    /// Compresses rows into `deflated`, and gives their size there and their checksum.
    fn deflate(
        &mut self,
        source: &Source,
        rows: Range<usize>,
        filter: Filter,
        flush: DeflateFlush,
    ) -> Result<(usize, u32), EncodeError> {
        let room = zlib_rs::compress_bound(rows.len() * source.row_bytes()) + 64;
        if self.deflated.len() < room {
            self.deflated = vec![0; room];
        }
        self.deflate.reset();
        let (mut size, mut checksum) = (0, 1);
        for top in rows.clone().step_by(ROWS_AT_ONCE) {
            let bottom = rows.end.min(top + ROWS_AT_ONCE);
            self.filtered.clear();
            source.filter(top..bottom, filter, &mut self.filtered);
            let flush = if bottom == rows.end { flush } else { DeflateFlush::NoFlush };
            self.deflate.compress(&self.filtered, &mut self.deflated[size..], flush)?;
            (size, checksum) =
                (self.deflate.total_out() as usize, adler32(checksum, &self.filtered));
        }
        Ok((size, checksum))
    }
}
