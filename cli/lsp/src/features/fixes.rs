//! Quick fixes: the edits that diagnostics offer.

use gfxc_ide::fixes::title;
use gfxc_ir::diagnostic::Diagnostic;
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams, Command,
    ExecuteCommandParams, TextEdit, WorkspaceEdit,
};
use serde_json::json;

use super::diagnostics;
use crate::client::FixSupport;
use crate::workspace::Workspace;

/// The command that applies a fix. Its one argument is the edit.
pub const COMMAND: &str = "gfxc.applyFix";

/// The fixes for the lines of the selection, those for the selection itself first.
pub fn quick_fixes(workspace: &Workspace, params: CodeActionParams) -> Vec<CodeActionOrCommand> {
    // Kinds form a tree, whose root is the empty one.
    let has_fixes = |kind| [CodeActionKind::EMPTY, CodeActionKind::QUICKFIX].contains(&kind);
    if params.context.only.is_some_and(|kinds| !kinds.into_iter().any(has_fixes)) {
        return Vec::new();
    }
    let checked = workspace.checked();
    let (start, end) = (workspace.offset(params.range.start), workspace.offset(params.range.end));
    let line = |offset| checked.source().line_index(offset);
    let mut nearby: Vec<_> = (checked.diagnostics.iter())
        .filter(|diagnostic| diagnostic.span.file == checked.file)
        .map(|diagnostic| (diagnostic, diagnostic.span.range()))
        .filter(|(_, span)| line(span.start) <= line(end) && line(start) <= line(span.end))
        .collect();
    nearby.sort_by_key(|(_, span)| span.end < start || end < span.start);
    nearby.into_iter().filter_map(|(diagnostic, _)| action(workspace, diagnostic)).collect()
}

fn action(workspace: &Workspace, diagnostic: &Diagnostic) -> Option<CodeActionOrCommand> {
    let (checked, fix) = (workspace.checked(), diagnostic.fix.as_ref()?);
    let (title, place) = (title(&checked.sources, fix), workspace.location(checked, fix.span)?);
    let edit = TextEdit::new(place.range, fix.replacement.clone());
    let edit = WorkspaceEdit::new([(place.uri, vec![edit])].into());
    match workspace.client.fixes {
        FixSupport::Literal => Some(CodeActionOrCommand::CodeAction(CodeAction {
            title,
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![diagnostics::convert(workspace, diagnostic)]),
            edit: Some(edit),
            is_preferred: workspace.client.prefers_fixes.then_some(true),
            ..Default::default()
        })),
        FixSupport::Command => {
            Some(Command::new(title, COMMAND.into(), Some(vec![json!(edit)])).into())
        }
        FixSupport::Unsupported => None,
    }
}

/// The edit that a [`COMMAND`] stands for.
pub fn command_edit(params: ExecuteCommandParams) -> Result<WorkspaceEdit, String> {
    if params.command != COMMAND {
        return Err(format!("unknown command `{}`", params.command));
    }
    let edit = params.arguments.into_iter().next().unwrap_or_default();
    serde_json::from_value(edit).map_err(|error| error.to_string())
}
