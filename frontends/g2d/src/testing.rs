//! What the unit tests share.

use gfxc_frontend::{NoImports, testing};
use gfxc_ir::source::Sources;

use crate::check::Checked;
use crate::names::Unit;

/// Checks `text` as a whole program, and looks at the result.
pub fn checked<T>(text: &str, inspect: impl FnOnce(Checked) -> T) -> T {
    let mut sources = Sources::default();
    let file = sources.add("test.g2d", text);
    inspect(Checked::new(file, &mut sources, &NoImports, Unit::Program))
}

/// Each diagnostic's code and the text that it points at.
pub fn findings(text: &str) -> Vec<String> {
    checked(text, |checked| testing::findings(text, &checked.diagnostics))
}

/// `text` with every fix applied.
pub fn fixed(text: &str) -> String {
    checked(text, |checked| testing::fixed(text, &checked.diagnostics))
}
