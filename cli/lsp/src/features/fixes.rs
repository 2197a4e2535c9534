//! Quick fixes: the edits that diagnostics offer.

use gfxc_ide::fixes::title;
use lsp_types::{CodeAction, CodeActionKind, CodeActionParams, TextEdit, WorkspaceEdit};

use super::diagnostics;
use crate::workspace::Workspace;

/// The fixes for the lines of the selection, those for the selection itself first.
pub fn quick_fixes(workspace: &Workspace, params: CodeActionParams) -> Vec<CodeAction> {
    let Some(checked) = workspace.checked(&params.text_document.uri) else { return Vec::new() };
    if params.context.only.is_some_and(|kinds| !kinds.contains(&CodeActionKind::QUICKFIX)) {
        return Vec::new();
    }
    let offset = |position| workspace.offset(checked, position);
    let (start, end) = (offset(params.range.start), offset(params.range.end));
    let line = |offset| checked.source().line_index(offset);
    let mut nearby: Vec<_> = (checked.diagnostics.iter())
        .filter(|diagnostic| diagnostic.span.file == checked.file)
        .map(|diagnostic| (diagnostic, diagnostic.span.range()))
        .filter(|(_, span)| line(span.start) <= line(end) && line(start) <= line(span.end))
        .collect();
    nearby.sort_by_key(|(_, span)| span.end < start || end < span.start);

    let actions = nearby.into_iter().filter_map(|(diagnostic, _)| {
        let fix = diagnostic.fix.as_ref()?;
        let place = workspace.location(checked, fix.span)?;
        let edit = TextEdit::new(place.range, fix.replacement.clone());
        Some(CodeAction {
            title: title(checked, fix),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![diagnostics::convert(workspace, checked, diagnostic)]),
            edit: Some(WorkspaceEdit::new([(place.uri, vec![edit])].into())),
            is_preferred: Some(true),
            ..Default::default()
        })
    });
    actions.collect()
}
