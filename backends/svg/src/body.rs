//! The elements written so far.

use std::io::{self, Read, Seek, SeekFrom, Write};

use svg::node::element::Element;

const BUFFER_SIZE: usize = 1 << 16;
/// libxml2 gives up once it has buffered 10 MB, and empties its buffer only if it is between
/// elements at the end of a 4,000-byte read. So that much white space comes at intervals.
const PADDING: usize = 4200;
const PADDING_INTERVAL: u64 = 1 << 19;

/// Markup in a spool, which is written over rather than truncated.
pub(crate) struct Body<S> {
    spool: S,
    spooled: u64,
    buffer: Vec<u8>,
    /// Where the last padding ends.
    padded: u64,
    /// How many elements it has, and how many of those refer to another.
    pub(crate) elements: usize,
    pub(crate) references: usize,
}

impl<S: Read + Write + Seek> Body<S> {
    pub(crate) fn new(spool: S) -> Self {
        Self { spool, spooled: 0, buffer: Vec::new(), padded: 0, elements: 0, references: 0 }
    }

    pub(crate) fn push(&mut self, element: impl Into<Element>) -> io::Result<()> {
        let element = element.into();
        self.elements += 1 + element.get_children().len();
        writeln!(self.buffer, "{element}")?;
        if self.buffer.len() < BUFFER_SIZE {
            return Ok(());
        }
        if self.spooled + self.buffer.len() as u64 > self.padded + PADDING_INTERVAL {
            writeln!(self.buffer, "{:PADDING$}", "")?;
            self.padded = self.spooled + self.buffer.len() as u64;
        }
        self.flush()
    }

    /// Starts a `g` element, which is given without children.
    pub(crate) fn open_group(&mut self, group: impl Into<Element>) -> io::Result<()> {
        self.elements += 1;
        writeln!(self.buffer, "{}", start_tag(&group.into()))
    }

    pub(crate) fn close_groups(&mut self, count: usize) -> io::Result<()> {
        (0..count).try_for_each(|_| writeln!(self.buffer, "</g>"))
    }

    /// Starts or ends a `defs` element.
    pub(crate) fn set_defining(&mut self, is_defining: bool) -> io::Result<()> {
        writeln!(self.buffer, "{}", if is_defining { "<defs>" } else { "</defs>" })
    }

    pub(crate) fn clear(&mut self) {
        (self.spooled, self.padded, self.elements, self.references) = (0, 0, 0, 0);
        self.buffer.clear();
    }

    /// Reads the markup, followed by some that `extend` adds for this reading only.
    pub(crate) fn read_with<E: From<io::Error>>(
        &mut self,
        extend: impl FnOnce(&mut Self) -> Result<(), E>,
    ) -> Result<io::Take<&mut S>, E> {
        self.flush()?;
        let kept = (self.spooled, self.padded, self.elements);
        extend(self)?;
        self.flush()?;
        let length = self.spooled;
        (self.spooled, self.padded, self.elements) = kept;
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

/// The start tag of an element that is given without children.
pub(crate) fn start_tag(element: &Element) -> String {
    element.to_string().replace("/>", ">")
}
