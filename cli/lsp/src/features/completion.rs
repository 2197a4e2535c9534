//! The names that could stand at the cursor. The editor filters them by what has been typed.

use gfxc_ide::completion::{self, CompletionKind, Completions};
use lsp_types::{CompletionItem, CompletionItemKind, CompletionParams, TextEdit};

use super::cursor;
use crate::client::Client;
use crate::workspace::Workspace;

pub fn complete(workspace: &Workspace, params: CompletionParams) -> Vec<CompletionItem> {
    let (checked, offset) = cursor(workspace, &params.text_document_position);
    let Some(Completions { typed, items }) = completion::complete(checked, offset) else {
        return Vec::new();
    };
    let typed = workspace.range(checked, typed);
    let items = items.into_iter().enumerate().map(|(rank, item)| CompletionItem {
        kind: Some(kind(workspace.client, item.kind)),
        detail: item.signature,
        documentation: workspace.client.completion_markup.documentation(item.documentation),
        sort_text: Some(format!("{rank:07}")),
        text_edit: Some(TextEdit::new(typed, item.label.clone()).into()),
        label: item.label,
        ..Default::default()
    });
    items.collect()
}

fn kind(client: Client, kind: CompletionKind) -> CompletionItemKind {
    match kind {
        CompletionKind::Function => CompletionItemKind::FUNCTION,
        CompletionKind::Module => CompletionItemKind::MODULE,
        CompletionKind::Constant if client.completes_constants => CompletionItemKind::CONSTANT,
        CompletionKind::Constant | CompletionKind::Variable => CompletionItemKind::VARIABLE,
        CompletionKind::Keyword => CompletionItemKind::KEYWORD,
    }
}
