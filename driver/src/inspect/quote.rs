//! A piece of source with the lines around it, for the page to show.

use gfxc_ir::source::{LineColumn, Sources, Span};
use serde::Serialize;

use crate::report::sanitize_text;

const LINES_AROUND: usize = 3;
/// The most of each of a quote's three parts: a whole program may be one line.
const MOST_BYTES: usize = 400;

#[derive(Serialize)]
pub(super) struct Quote {
    file: String,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
    before: String,
    marked: String,
    after: String,
}

impl Quote {
    pub fn new(span: Span, sources: &Sources) -> Self {
        let file = &sources[span.file];
        let text = file.text();
        let LineColumn { line, column } = file.line_column(span.start as usize);
        let last = file.line_column(span.end as usize);
        let start = text.floor_char_boundary(span.start as usize);
        let end = text.floor_char_boundary(span.range().end.clamp(start, start + MOST_BYTES));
        let top = file.line_range(file.line_index(start).saturating_sub(LINES_AROUND)).start;
        let bottom = file.line_range(file.line_index(end) + LINES_AROUND).end;
        let from = text.ceil_char_boundary(top.max(start.saturating_sub(MOST_BYTES)));
        let to = text.floor_char_boundary(bottom.min(end + MOST_BYTES));
        let ellipsis = |is_cut| if is_cut { "…" } else { "" };
        Self {
            file: file.name().into(),
            line,
            column,
            end_line: last.line,
            end_column: last.column,
            before: format!("{}{}", ellipsis(from > top), sanitize_text(&text[from..start])),
            marked: sanitize_text(&text[start..end]),
            after: sanitize_text(text[end..to].trim_end()) + ellipsis(to < bottom),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn quote(text: &str, marked: &str) -> Quote {
        let mut sources = Sources::default();
        let start = text.find(marked).unwrap();
        Quote::new(Span::new(sources.add("a", text), start..start + marked.len()), &sources)
    }

    #[test]
    fn three_lines_stand_on_each_side() {
        let Quote { line, column, before, marked, after, .. } =
            quote("1\n2\n3\n4\né dot() x\n6\n7\n8\n9\n", "dot()");
        assert_eq!((line, column), (5, 3));
        assert_eq!([before, marked, after], ["2\n3\n4\né ", "dot()", " x\n6\n7\n8"]);
    }

    #[test]
    fn a_long_line_is_cut_between_characters() {
        let side = "漢".repeat(1000);
        let Quote { before, after, .. } = quote(&format!("{side}d{side}"), "d");
        let kept = "漢".repeat(133);
        assert_eq!([before, after], [format!("…{kept}"), format!("{kept}…")]);
    }
}
