//! Between the protocol's lines and columns and byte offsets. What is out of range is clamped.

use gfxc_ir::source::SourceFile;
use lsp_types::{Position, PositionEncodingKind, TextDocumentContentChangeEvent};

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    /// The editor's favourite among those that exist.
    pub fn negotiate(offered: &[PositionEncodingKind]) -> Self {
        let known = [Self::Utf8, Self::Utf16, Self::Utf32];
        (offered.iter())
            .find_map(|kind| known.into_iter().find(|encoding| encoding.kind() == *kind))
            .unwrap_or_default()
    }

    pub fn kind(self) -> PositionEncodingKind {
        match self {
            Self::Utf8 => PositionEncodingKind::UTF8,
            Self::Utf16 => PositionEncodingKind::UTF16,
            Self::Utf32 => PositionEncodingKind::UTF32,
        }
    }

    /// How many columns the first `length` bytes of `text` take.
    pub fn width(self, text: &str, length: usize) -> u32 {
        let text = &text[..text.floor_char_boundary(length)];
        let width = match self {
            Self::Utf16 if !text.is_ascii() => text.encode_utf16().count(),
            Self::Utf32 => text.chars().count(),
            Self::Utf8 | Self::Utf16 => text.len(),
        };
        width as u32
    }

    pub fn position(self, file: &SourceFile, offset: usize) -> Position {
        let line = file.line_index(offset);
        let start = file.line_range(line).start;
        Position::new(line as u32, self.width(&file.text()[start..], offset - start))
    }

    pub fn offset(self, file: &SourceFile, position: Position) -> usize {
        let line = file.line_range(position.line as usize);
        line.start + self.offset_in_line(&file.text()[line], position.character)
    }

    /// Edits a buffer, which unlike a [`SourceFile`] has the editor's own line ends.
    pub fn apply(self, buffer: &mut String, change: TextDocumentContentChangeEvent) {
        let Some(range) = change.range else {
            *buffer = change.text;
            return;
        };
        let ends = [range.start, range.end];
        if self == Self::Utf16 {
            ends.into_iter().for_each(|end| self.split_surrogate_pair(buffer, end));
        }
        let [start, end] = ends.map(|end| self.locate(buffer, end).end);
        buffer.replace_range(start.min(end)..start.max(end), &change.text);
    }

    /// The bytes of a buffer's line that come before a position.
    fn locate(self, buffer: &str, position: Position) -> std::ops::Range<usize> {
        let start = line_start(buffer, position.line as usize);
        start..start + self.offset_in_line(&buffer[start..], position.character)
    }

    /// An edit inside a pair leaves its halves, and each must go on taking a column.
    fn split_surrogate_pair(self, buffer: &mut String, position: Position) {
        let before = self.locate(buffer, position);
        let falls_short = self.width(&buffer[before.start..], before.len()) < position.character;
        let pair = buffer[before.end..].chars().next().filter(|next| next.len_utf16() == 2);
        if let Some(pair) = pair.filter(|_| falls_short) {
            buffer.replace_range(before.end..before.end + pair.len_utf8(), "\u{fffd}\u{fffd}");
        }
    }

    /// The offset of a column in the first line of `text`.
    fn offset_in_line(self, text: &str, column: u32) -> usize {
        let mut width = 0;
        let found = text.char_indices().find(|&(offset, character)| {
            width += self.width(&text[offset..], character.len_utf8());
            width > column || matches!(character, '\r' | '\n')
        });
        found.map_or(text.len(), |(offset, _)| offset)
    }
}

fn line_start(buffer: &str, line: usize) -> usize {
    let after_breaks = (buffer.match_indices(['\r', '\n']))
        .filter(|&(offset, _)| !buffer[offset..].starts_with("\r\n"))
        .map(|(offset, _)| offset + 1);
    std::iter::once(0).chain(after_breaks).nth(line).unwrap_or(buffer.len())
}

#[cfg(test)]
mod tests {
    use gfxc_ir::source::Sources;
    use lsp_types::Range;

    use super::*;

    fn edited(text: &str, start: (u32, u32), end: (u32, u32)) -> String {
        let range = Range::new(Position::new(start.0, start.1), Position::new(end.0, end.1));
        let change = TextDocumentContentChangeEvent {
            range: Some(range),
            range_length: None,
            text: "_".into(),
        };
        let mut buffer = text.to_owned();
        Encoding::Utf16.apply(&mut buffer, change);
        buffer
    }

    #[test]
    fn each_encoding_counts_its_own_units() {
        let mut sources = Sources::default();
        let file = sources.add("a", "x\r\n😀éz");
        for (encoding, column) in [(Encoding::Utf8, 6), (Encoding::Utf16, 3), (Encoding::Utf32, 2)]
        {
            assert_eq!(encoding.position(&sources[file], 8), Position::new(1, column));
            assert_eq!(encoding.offset(&sources[file], Position::new(1, column)), 8);
        }
    }

    #[test]
    fn edits_respect_every_kind_of_line_end() {
        assert_eq!(edited("a\r\nb\rc\nd", (2, 0), (3, 0)), "a\r\nb\r_d");
        assert_eq!(edited("a\r\nb", (0, 9), (0, 9)), "a_\r\nb");
    }

    #[test]
    fn an_edit_may_split_a_surrogate_pair() {
        assert_eq!(edited("😀a", (0, 1), (0, 2)), "\u{fffd}_a");
        assert_eq!(edited("😀😀", (0, 1), (0, 3)), "\u{fffd}_\u{fffd}");
        assert_eq!(edited("😀😀", (0, 2), (0, 2)), "😀_😀");
    }

    #[test]
    fn impossible_ranges_are_clamped() {
        assert_eq!(edited("ab", (7, 7), (0, 1)), "a_");
    }
}
