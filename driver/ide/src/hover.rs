//! What the thing under the pointer is.

use gfxc_frontend::index::Target;
use gfxc_ir::source::Span;

use crate::checked::Checked;
use crate::describe;

/// The thing at an offset, and Markdown about it.
pub fn hover(checked: &Checked, offset: usize) -> Option<(Span, String)> {
    let note = checked.tightest(offset, &checked.index.notes, |note| note.span);
    let about_name = checked.name_at(offset).and_then(|name| {
        let text = match name.target {
            Target::Builtin(builtin) => describe::builtin(checked, &checked.builtin_forms(builtin)),
            target => describe::symbol(checked, checked.symbol(target)?),
        };
        Some((name.span, text))
    });
    // A note that is as exact as a name has more to say than the name's declaration.
    let candidates = note.map(|note| (note.span, note.text.clone())).into_iter().chain(about_name);
    checked.tightest(offset, candidates, |(span, _)| *span)
}
