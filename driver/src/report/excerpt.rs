//! Choosing the few lines that a report quotes, so that its size never depends on the source's.

use std::ops::Range;

use gfxc_ir::source::{SourceFile, Sources, Span};

use super::sanitize_text;

/// A longer line, in bytes, is quoted only around the mark.
const LONGEST_LINE: usize = 200;
/// How much of such a line is kept before the mark, and from its start on.
const BEFORE_MARK: usize = 40;
const FROM_MARK: usize = 60;
/// A mark on more lines than this is cut back to its first.
const MOST_MARKED_LINES: usize = 3;
/// Marks within this many lines share an excerpt.
const MOST_LINES: usize = 200;

/// A piece of source to point at.
#[derive(Clone, Copy)]
pub(super) struct Mark<'a> {
    pub span: Span,
    pub message: &'a str,
    pub is_primary: bool,
}

/// Whole lines of one file, or a part of one long line, and the marks in them.
pub(super) struct Excerpt<'a> {
    file: &'a SourceFile,
    bytes: Range<usize>,
    pub marks: Vec<Mark<'a>>,
}

/// Excerpts that hold all the marks. The first mark of the first is the first given.
pub(super) fn excerpts<'a>(
    marks: impl Iterator<Item = Mark<'a>>,
    sources: &'a Sources,
) -> Vec<Excerpt<'a>> {
    let mut excerpts: Vec<Excerpt> = Vec::new();
    for mark in marks {
        let next = Excerpt::around(mark, &sources[mark.span.file]);
        if !excerpts.iter_mut().any(|excerpt| excerpt.absorb(&next)) {
            excerpts.push(next);
        }
    }
    excerpts
}

impl<'a> Excerpt<'a> {
    fn around(mut mark: Mark<'a>, file: &'a SourceFile) -> Self {
        let text = file.text();
        let start = text.floor_char_boundary(mark.span.start as usize);
        let end = text.floor_char_boundary(mark.span.end as usize).max(start);
        let first_line = file.line_range(file.line_index(start));
        let last_line = file.line_range(file.line_index(end.saturating_sub(1).max(start)));
        let mut bytes = first_line.start..last_line.end;
        if !is_quotable(file, &bytes, MOST_MARKED_LINES) {
            bytes = first_line;
            if bytes.len() > LONGEST_LINE {
                let from = text.floor_char_boundary(start.saturating_sub(BEFORE_MARK));
                let to = text.floor_char_boundary(start + FROM_MARK);
                bytes = from.max(bytes.start)..to.min(bytes.end);
            }
        }
        mark.span = Span::new(mark.span.file, start..end.min(bytes.end));
        Self { file, bytes, marks: vec![mark] }
    }

    fn absorb(&mut self, other: &Self) -> bool {
        if !std::ptr::eq(self.file, other.file) {
            return false;
        }
        let both = self.bytes.start.min(other.bytes.start)..self.bytes.end.max(other.bytes.end);
        if is_quotable(self.file, &both, MOST_LINES) {
            self.bytes = both;
        } else if !other.marks.iter().all(|mark| self.holds(mark.span)) {
            return false;
        }
        self.marks.extend(&other.marks);
        true
    }

    fn holds(&self, span: Span) -> bool {
        self.bytes.start <= span.range().start && span.range().end <= self.bytes.end
    }

    /// Its lines, counted from 0.
    pub fn lines(&self) -> Range<usize> {
        lines(self.file, &self.bytes)
    }

    /// What to show: no control characters, and an ellipsis where a line was cut.
    pub fn text(&self) -> String {
        let body = sanitize_text(&self.file.text()[self.bytes.clone()]);
        let last_line = self.file.line_range(self.lines().end - 1);
        // The space gives a mark at the very end a character to stand under.
        let after = if self.bytes.end < last_line.end { "…" } else { " " };
        format!("{}{body}{after}", self.opening())
    }

    /// The characters of [`Self::text`] that a mark covers: at least one.
    pub fn characters(&self, mark: &Mark) -> Range<usize> {
        let position = |offset: u32| {
            let before = &self.file.text()[self.bytes.start..offset as usize];
            self.opening().chars().count() + before.chars().count()
        };
        let start = position(mark.span.start);
        start..position(mark.span.end).max(start + 1)
    }

    fn opening(&self) -> &'static str {
        if self.bytes.start > self.file.line_range(self.lines().start).start { "…" } else { "" }
    }
}

/// Whether `bytes` touches at most `most_lines` lines, all of them short.
fn is_quotable(file: &SourceFile, bytes: &Range<usize>, most_lines: usize) -> bool {
    let mut lines = lines(file, bytes);
    lines.len() <= most_lines && lines.all(|line| file.line_range(line).len() <= LONGEST_LINE)
}

fn lines(file: &SourceFile, bytes: &Range<usize>) -> Range<usize> {
    file.line_index(bytes.start)..file.line_index(bytes.end) + 1
}
