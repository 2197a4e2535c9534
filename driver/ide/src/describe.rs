//! Markdown about symbols and built-ins.

use gfxc_frontend::Notation;
use gfxc_frontend::builtin::Builtin;
use gfxc_frontend::index::Symbol;

use crate::checked::Checked;

/// A symbol's declaration and comment.
pub fn symbol(checked: &Checked, symbol: &Symbol) -> String {
    entry(checked, &symbol.signature.text, &comment(checked, symbol))
}

/// Each form of a built-in with its summary.
pub fn builtin(checked: &Checked, forms: &[Builtin]) -> String {
    let entries = forms.iter().map(|form| entry(checked, &form.signature.text, form.summary));
    entries.collect::<Vec<_>>().join("\n\n")
}

fn entry(checked: &Checked, code: &str, prose: &str) -> String {
    format!("```{}\n{code}\n```\n{prose}", checked.frontend.id()).trim_end().into()
}

/// The comment lines directly above a definition that starts its line.
pub fn comment(checked: &Checked, symbol: &Symbol) -> String {
    let Notation::Words { comments } = checked.frontend.notation() else { return String::new() };
    let text = checked.sources[symbol.extent.file].text();
    let before = text.get(..symbol.extent.range().start).unwrap_or_default();
    let Some(above) = before.trim_end_matches([' ', '\t']).strip_suffix('\n') else {
        return String::new();
    };
    let line_comments = || comments.iter().filter(|(_, closer)| *closer == "\n");
    let mut lines: Vec<_> = (above.rsplit('\n'))
        .map_while(|line| line_comments().find_map(|(opener, _)| line.trim().strip_prefix(opener)))
        .map(str::trim)
        .collect();
    lines.reverse();
    lines.join("\n")
}
