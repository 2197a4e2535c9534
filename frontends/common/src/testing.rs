//! What the frontends' tests share. The diagnostics are those of `text`, in source order.

use gfxc_ir::diagnostic::Diagnostic;

/// Each diagnostic's code and the text that it points at.
pub fn findings(text: &str, diagnostics: &[Diagnostic]) -> Vec<String> {
    diagnostics.iter().map(|each| format!("{} {}", each.code, &text[each.span.range()])).collect()
}

/// `text` with every fix applied. Of two that overlap, only the first is.
pub fn fixed(text: &str, diagnostics: &[Diagnostic]) -> String {
    let mut fixes: Vec<_> = diagnostics.iter().filter_map(|each| each.fix.as_ref()).collect();
    fixes.sort_by_key(|fix| fix.span.start);
    let (mut result, mut copied) = (String::new(), 0);
    for fix in fixes {
        if let Some(unchanged) = text.get(copied..fix.span.range().start) {
            result.extend([unchanged, &fix.replacement]);
            copied = fix.span.range().end;
        }
    }
    result + &text[copied..]
}
