//! What the thing under the pointer is.

use gfxc_frontend::index::Target;
use lsp_types::{Hover, HoverContents, HoverParams};

use super::{cursor, describe};
use crate::workspace::Workspace;

pub fn hover(workspace: &Workspace, params: HoverParams) -> Option<Hover> {
    let (checked, offset) = cursor(workspace, &params.text_document_position_params)?;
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
    let (span, text) = checked.tightest(offset, candidates, |(span, _)| *span)?;
    let contents = HoverContents::Markup(describe::markdown(text));
    Some(Hover { contents, range: Some(checked.range(span)) })
}
