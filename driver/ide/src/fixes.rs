//! Quick fixes: the edits that diagnostics offer.

use gfxc_ir::diagnostic::Fix;
use gfxc_ir::source::Sources;

/// The most characters of code in a menu entry.
const LONGEST_QUOTE: usize = 40;

/// What a menu calls a fix.
pub fn title(sources: &Sources, fix: &Fix) -> String {
    match (sources.slice(fix.span).unwrap_or_default(), fix.replacement.as_str()) {
        ("", new) => format!("Insert {}", quote(new)),
        (old, "") => format!("Remove {}", quote(old)),
        (old, new) => format!("Replace {} with {}", quote(old), quote(new)),
    }
}

fn quote(code: &str) -> String {
    let code = if code.trim().is_empty() { code } else { code.trim() };
    let shown: String = code.chars().take_while(|&c| c != '\n').take(LONGEST_QUOTE).collect();
    format!("`{shown}{}`", if shown.len() < code.len() { "…" } else { "" })
}
