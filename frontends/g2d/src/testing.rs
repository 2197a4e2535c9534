//! What the unit tests share.

use gfxc_ir::source::Sources;

use crate::check::Checked;
use crate::names::Unit;

/// Checks `text` as a whole program, and looks at the result.
pub fn checked<T>(text: &str, inspect: impl FnOnce(Checked) -> T) -> T {
    let mut sources = Sources::default();
    let file = sources.add("test.g2d", text);
    inspect(Checked::new(file, &sources, Unit::Program))
}

/// Each diagnostic's code and the text that it points at.
pub fn findings(text: &str) -> Vec<String> {
    let diagnostics = checked(text, |checked| checked.diagnostics);
    diagnostics.iter().map(|each| format!("{} {}", each.code, &text[each.span.range()])).collect()
}

/// `text` with every fix applied.
pub fn fixed(text: &str) -> String {
    let diagnostics = checked(text, |checked| checked.diagnostics);
    let mut text = text.to_owned();
    for fix in diagnostics.into_iter().rev().filter_map(|diagnostic| diagnostic.fix) {
        text.replace_range(fix.span.range(), &fix.replacement);
    }
    text
}
