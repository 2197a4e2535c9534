//! What the frontends' tests share. The diagnostics are those of `text`, in source order.

use gfxc_ir::diagnostic::Diagnostic;

/// Each diagnostic's code and the text that it points at.
pub fn findings(text: &str, diagnostics: &[Diagnostic]) -> Vec<String> {
    diagnostics.iter().map(|each| format!("{} {}", each.code, &text[each.span.range()])).collect()
}

/// `text` with every fix applied.
pub fn fixed(text: &str, diagnostics: &[Diagnostic]) -> String {
    let mut text = text.to_owned();
    for fix in diagnostics.iter().rev().filter_map(|diagnostic| diagnostic.fix.as_ref()) {
        text.replace_range(fix.span.range(), &fix.replacement);
    }
    text
}
