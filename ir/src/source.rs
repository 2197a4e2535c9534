//! Source files and positions in them.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use crate::id::id;

id!(
    /// A file in [`Sources`].
    FileId, "file"
);

/// A range of bytes in a source file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The file.
    pub file: FileId,
    /// The first byte.
    pub start: u32,
    /// One past the last byte.
    pub end: u32,
}

impl Span {
    /// The span of `range` in `file`.
    pub fn new(file: FileId, range: Range<usize>) -> Self {
        Self { file, start: range.start as u32, end: range.end as u32 }
    }

    /// The bytes that the span covers.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Self) -> Self {
        Self { file: self.file, start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    /// Whether a cursor at `offset` is in the span or touches either end of it.
    pub fn touches(self, offset: usize) -> bool {
        (self.start as usize..=self.end as usize).contains(&offset)
    }
}

/// A position for people: both numbers count from 1, and the column counts characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineColumn {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

/// The name and text of a program or module.
#[derive(Clone, Debug)]
pub struct SourceFile {
    name: String,
    text: Arc<str>,
    line_starts: OnceLock<Vec<usize>>,
    /// How many characters come before each block of [`BLOCK`] bytes.
    block_starts: OnceLock<Vec<usize>>,
}

/// Finding a column scans at most this many bytes twice, however long the line is.
const BLOCK: usize = 512;

impl SourceFile {
    /// The path or URL, as messages show it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text. Every line end in it is `\n`.
    pub fn text(&self) -> &Arc<str> {
        &self.text
    }

    /// The offset at which each line starts.
    pub fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            let after_breaks = self.text.match_indices('\n').map(|(offset, _)| offset + 1);
            std::iter::once(0).chain(after_breaks).collect()
        })
    }

    /// The line, counted from 0, that holds `offset`.
    pub fn line_index(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|&start| start <= offset) - 1
    }

    /// The bytes of a line, counted from 0, without its line end. Empty past the last line.
    pub fn line_range(&self, line: usize) -> Range<usize> {
        let starts = self.line_starts();
        let start = starts.get(line).map_or(self.text.len(), |&start| start);
        start..starts.get(line + 1).map_or(self.text.len(), |next| next - 1)
    }

    /// Where `offset` is.
    pub fn line_column(&self, offset: usize) -> LineColumn {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.line_index(offset);
        let line_start = self.characters_before(self.line_starts()[line]);
        LineColumn { line: line + 1, column: self.characters_before(offset) - line_start + 1 }
    }

    fn characters_before(&self, offset: usize) -> usize {
        let bytes = self.text.as_bytes();
        let characters = |bytes: &[u8]| bytes.iter().filter(|&byte| byte & 0xc0 != 0x80).count();
        let block_starts = self.block_starts.get_or_init(|| {
            let ends = bytes.chunks(BLOCK).scan(0, |total, block| {
                *total += characters(block);
                Some(*total)
            });
            std::iter::once(0).chain(ends).collect()
        });
        block_starts[offset / BLOCK] + characters(&bytes[offset - offset % BLOCK..offset])
    }
}

/// All the files of one compilation.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<SourceFile>,
}

impl Sources {
    /// Adds a file. So that frontends see one form of it, a byte-order mark goes, CRLF and CR
    /// become LF, and a `#!` first line that names gfxc is emptied. Lines and columns don't move.
    pub fn add(&mut self, name: impl Into<String>, text: &str) -> FileId {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let first_line = text.lines().next().unwrap_or_default();
        let is_shebang = first_line.starts_with("#!") && first_line.contains("gfxc");
        let text = text[if is_shebang { first_line.len() } else { 0 }..].into();
        let (line_starts, block_starts) = Default::default();
        self.files.push(SourceFile { name: name.into(), text, line_starts, block_starts });
        FileId::new(self.files.len() - 1)
    }

    /// Every file, in the order added.
    pub fn iter(&self) -> impl Iterator<Item = (FileId, &SourceFile)> {
        self.files.iter().enumerate().map(|(index, file)| (FileId::new(index), file))
    }

    /// The text under `span`, or `None` if the span isn't a valid one.
    pub fn slice(&self, span: Span) -> Option<&str> {
        self.files.get(span.file.index())?.text.get(span.range())
    }
}

impl std::ops::Index<FileId> for Sources {
    type Output = SourceFile;

    fn index(&self, file: FileId) -> &SourceFile {
        &self.files[file.index()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text_of(raw: &str) -> String {
        let mut sources = Sources::default();
        let file = sources.add("a", raw);
        sources[file].text().to_string()
    }

    #[test]
    fn line_ends_and_marks_are_normalised() {
        assert_eq!(text_of("\u{feff}a\r\nb\rc\n"), "a\nb\nc\n");
    }

    #[test]
    fn only_a_shebang_that_names_gfxc_is_emptied() {
        assert_eq!(text_of("#!/usr/bin/env gfxc\r\nd"), "\nd");
        assert_eq!(text_of("#!s1\nd"), "#!s1\nd");
    }

    #[test]
    fn columns_count_characters() {
        let mut sources = Sources::default();
        let file = sources.add("a", "x\né😀z");
        assert_eq!(sources[file].line_column(8), LineColumn { line: 2, column: 3 });
        assert_eq!(sources[file].line_range(0), 0..1);
    }
}
