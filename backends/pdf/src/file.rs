//! The objects of a file, written one by one, and the table that finds them.
//!
//! `pdf_writer::Pdf` would hold the whole file in memory.

use std::io::{BufWriter, Write};

use gfxc_codecs::EncodeError;
use pdf_writer::{Chunk, Ref, Settings};
use zlib_rs::{Deflate, DeflateFlush};

use crate::Result;

/// The comment's high bytes mark the file as binary.
const HEADER: &[u8] = b"%PDF-1.7\n%\x80\x80\x80\x80\n";
/// The cross-reference table has ten digits for an offset.
const LARGEST_OFFSET: u64 = 9_999_999_999;
const COMPRESSION_LEVEL: i32 = 3;
pub(crate) const COMPACT: Settings = Settings { pretty: false };

pub(crate) struct File<W: Write> {
    out: BufWriter<W>,
    length: u64,
    /// Where each object starts, from number 1.
    offsets: Vec<u64>,
}

impl<W: Write> File<W> {
    pub(crate) fn new(out: W) -> Result<Self> {
        let mut out = BufWriter::new(out);
        out.write_all(HEADER)?;
        Ok(Self { out, length: HEADER.len() as u64, offsets: Vec::new() })
    }

    /// The memory that the table takes.
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.offsets.as_slice())
    }

    /// A number for an object that [`Self::write`] will write later.
    pub(crate) fn reserve(&mut self) -> Ref {
        self.offsets.push(0);
        Ref::new(self.offsets.len() as i32)
    }

    /// Writes a new object, which `build` must add to the chunk.
    pub(crate) fn add(&mut self, build: impl FnOnce(&mut Chunk, Ref)) -> Result<Ref> {
        let id = self.reserve();
        self.write(id, build).map(|()| id)
    }

    pub(crate) fn write(&mut self, id: Ref, build: impl FnOnce(&mut Chunk, Ref)) -> Result {
        if self.length > LARGEST_OFFSET {
            return Err(EncodeError::Failed("a PDF can't be longer than 10 GB".into()));
        }
        let mut chunk = Chunk::with_settings(COMPACT);
        build(&mut chunk, id);
        self.offsets[id.get() as usize - 1] = self.length;
        self.length += chunk.len() as u64;
        Ok(self.out.write_all(chunk.as_bytes())?)
    }

    pub(crate) fn finish(self, catalog: Ref) -> Result<W> {
        let Self { mut out, length, offsets } = self;
        let size = offsets.len() + 1;
        write!(out, "xref\n0 {size}\n0000000000 65535 f \n")?;
        offsets.iter().try_for_each(|offset| writeln!(out, "{offset:010} 00000 n "))?;
        let root = catalog.get();
        write!(out, "trailer\n<</Size {size}/Root {root} 0 R>>\nstartxref\n{length}\n%%EOF\n")?;
        Ok(out.into_inner().map_err(|error| error.into_error())?)
    }
}

/// The data of a stream with the filter `FlateDecode`.
pub(crate) fn deflate(data: &[u8]) -> Result<Vec<u8>> {
    let mut deflate = Deflate::new(COMPRESSION_LEVEL, true, 15);
    let mut compressed = vec![0; zlib_rs::compress_bound(data.len())];
    deflate.compress(data, &mut compressed, DeflateFlush::Finish)?;
    compressed.truncate(deflate.total_out() as usize);
    Ok(compressed)
}
