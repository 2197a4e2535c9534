//! The elements written so far.

use std::io::{self, Read, Seek, SeekFrom, Write};

use svg::node::element::Element;

const BUFFER_SIZE: usize = 1 << 16;

/// Markup in a spool, which is written over rather than truncated.
pub(crate) struct Body<S> {
    spool: S,
    spooled: u64,
    buffer: Vec<u8>,
    /// How many elements it has.
    pub(crate) elements: usize,
}

impl<S: Read + Write + Seek> Body<S> {
    pub(crate) fn new(spool: S) -> Self {
        Self { spool, spooled: 0, buffer: Vec::new(), elements: 0 }
    }

    pub(crate) fn push(&mut self, element: impl Into<Element>) -> io::Result<()> {
        self.elements += 1;
        writeln!(self.buffer, "{}", element.into())?;
        if self.buffer.len() >= BUFFER_SIZE { self.flush() } else { Ok(()) }
    }

    pub(crate) fn clear(&mut self) {
        (self.spooled, self.elements) = (0, 0);
        self.buffer.clear();
    }

    /// Reads the markup, followed by some that `extend` adds for this reading only.
    pub(crate) fn read_with<E: From<io::Error>>(
        &mut self,
        extend: impl FnOnce(&mut Self) -> Result<(), E>,
    ) -> Result<io::Take<&mut S>, E> {
        self.flush()?;
        let kept = (self.spooled, self.elements);
        extend(self)?;
        self.flush()?;
        let length = self.spooled;
        (self.spooled, self.elements) = kept;
        self.spool.rewind()?;
        Ok(Read::take(&mut self.spool, length))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.spool.seek(SeekFrom::Start(self.spooled))?;
        self.spool.write_all(&self.buffer)?;
        self.spooled += self.buffer.len() as u64;
        self.buffer.clear();
        Ok(())
    }
}
