//! The names that could stand at the cursor. The editor filters them by what has been typed.

use gfxc_ide::completion::{self, CompletionKind, Completions};
use lsp_types::{CompletionItem, CompletionItemKind, CompletionParams, TextEdit};

use super::{cursor, documentation};
use crate::workspace::Workspace;

pub fn complete(workspace: &Workspace, params: CompletionParams) -> Vec<CompletionItem> {
    let found = cursor(workspace, &params.text_document_position)
        .and_then(|(checked, offset)| Some((checked, completion::complete(checked, offset)?)));
    let Some((checked, Completions { typed, items })) = found else { return Vec::new() };
    let typed = workspace.range(checked, typed);
    let items = items.into_iter().enumerate().map(|(rank, item)| CompletionItem {
        kind: Some(kind(item.kind)),
        detail: item.signature,
        documentation: documentation(item.documentation),
        sort_text: Some(format!("{rank:07}")),
        text_edit: Some(TextEdit::new(typed, item.label.clone()).into()),
        label: item.label,
        ..Default::default()
    });
    items.collect()
}

fn kind(kind: CompletionKind) -> CompletionItemKind {
    match kind {
        CompletionKind::Function => CompletionItemKind::FUNCTION,
        CompletionKind::Variable => CompletionItemKind::VARIABLE,
        CompletionKind::Module => CompletionItemKind::MODULE,
        CompletionKind::Constant => CompletionItemKind::CONSTANT,
        CompletionKind::Keyword => CompletionItemKind::KEYWORD,
    }
}
