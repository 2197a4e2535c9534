//! Whether a program's PDF shows the same pictures as its PNGs.

use super::compare::{Match, judge};
use crate::support::{Folder, Picture};

/// A colour that no case draws in, so that both white and black ink show on it.
pub const BACKGROUND: &str = "#6496a0";
/// The pixels that Poppler may draw for one page.
const MOST_PIXELS: u32 = 4 << 20;

/// `out` holds `all.pdf`, and `1.png` and so on, all made with [`BACKGROUND`].
pub fn judge_pages(out: &Folder, rule: Match, label: &str) -> Result<(), String> {
    let pictures = out.files().iter().filter(|name| name.ends_with(".png")).count();
    out.consume("qpdf --check all.pdf");
    assert_eq!(out.consume("qpdf --show-npages all.pdf").trim(), pictures.to_string(), "{label}");
    let rule = if matches!(rule, Match::Text) { rule } else { Match::Close };
    (1..=pictures).try_for_each(|page| {
        let expected: Picture = out.picture(&format!("{page}.png"));
        let fineness = (MOST_PIXELS / (expected.width * expected.height)).isqrt().clamp(1, 8);
        let actual = out.pdf_page("all.pdf", page, expected.size(), fineness);
        judge(&actual, &expected, rule, &format!("{label}.{page}.pdf"))
            .map_err(|complaint| format!("page {page}: {complaint}"))
    })
}
