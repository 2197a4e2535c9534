//! Places in a file as the page names them: lines and characters from 1, as in a JSON diagnostic.

use gfxc_ir::source::{SourceFile, Sources, Span};
use serde::{Deserialize, Serialize};

/// A caret.
#[derive(Clone, Copy, Deserialize)]
pub struct Position {
    line: usize,
    column: usize,
}

impl Position {
    /// Its byte offset. What is out of range is clamped.
    pub fn offset(self, file: &SourceFile) -> usize {
        let line = file.line_range(self.line.saturating_sub(1));
        let mut characters = file.text()[line.clone()].char_indices();
        characters.nth(self.column.saturating_sub(1)).map_or(line.end, |(at, _)| line.start + at)
    }
}

/// A span.
#[derive(Serialize)]
pub struct Place {
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
}

impl Place {
    pub fn new(span: Span, sources: &Sources) -> Self {
        let [start, end] =
            [span.start, span.end].map(|at| sources[span.file].line_column(at as usize));
        Self { line: start.line, column: start.column, end_line: end.line, end_column: end.column }
    }
}
