//! Quick fixes: the edits that diagnostics offer.

use gfxc_ir::diagnostic::Fix;
use lsp_types::{CodeAction, CodeActionKind, CodeActionParams, TextEdit, WorkspaceEdit};

use super::diagnostics;
use crate::checked::Checked;
use crate::workspace::Workspace;

/// The most characters of code in a menu entry.
const LONGEST_QUOTE: usize = 40;

/// The fixes for the lines of the selection, those for the selection itself first.
pub fn quick_fixes(workspace: &Workspace, params: CodeActionParams) -> Vec<CodeAction> {
    let Some(checked) = workspace.checked(&params.text_document.uri) else { return Vec::new() };
    if params.context.only.is_some_and(|kinds| !kinds.contains(&CodeActionKind::QUICKFIX)) {
        return Vec::new();
    }
    let (start, end) = (checked.offset(params.range.start), checked.offset(params.range.end));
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

fn title(checked: &Checked, fix: &Fix) -> String {
    match (checked.sources.slice(fix.span).unwrap_or_default(), fix.replacement.as_str()) {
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
