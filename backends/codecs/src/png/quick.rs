//! Compression that looks only for runs of zeros.
//!
//! On a busy picture that is ten times as fast as searching for repeats, which finds few there.

use gfxc_ir::work::Check;
use zlib_rs::{Deflate, DeflateFlush};

use super::compact::LEVEL;
use super::filter::{Filter, ROWS_AT_ONCE, Source};
use crate::EncodeError;

/// How many times larger than the compact form a sample may come out.
const MOST_GROWTH: f64 = 1.4;
/// The pairs of rows in the sample.
const SAMPLES: usize = 8;

/// Whether the file would be not much larger this way.
pub(super) fn suits(source: &Source) -> Result<bool, EncodeError> {
    let rows = &source.region.rows;
    let step = (rows.len() / SAMPLES).max(2);
    let mut sample = Vec::new();
    for top in rows.clone().skip(step / 2).step_by(step) {
        source.filter(top..rows.end.min(top + 2), Filter::Paeth, &mut sample);
    }
    let mut deflate = Deflate::new(LEVEL, true, 15);
    let room = &mut vec![0; zlib_rs::compress_bound(sample.len())];
    deflate.compress(&sample, room, DeflateFlush::Finish)?;
    Ok(fdeflate::compress_to_vec(&sample).len() as f64 <= MOST_GROWTH * deflate.total_out() as f64)
}

/// The zlib stream of the filtered rows.
pub(super) fn compress(source: &Source, check: Check) -> Result<Vec<u8>, EncodeError> {
    let rows = &source.region.rows;
    let (mut compressor, mut filtered) = (fdeflate::Compressor::new(Vec::new())?, Vec::new());
    for top in rows.clone().step_by(ROWS_AT_ONCE) {
        check()?;
        filtered.clear();
        source.filter(top..rows.end.min(top + ROWS_AT_ONCE), Filter::Paeth, &mut filtered);
        compressor.write_data(&filtered)?;
    }
    Ok(compressor.finish()?)
}
