//! The names that could stand at the cursor. The editor filters them by what has been typed.

use std::collections::HashSet;

use gfxc_frontend::Notation;
use gfxc_frontend::index::{Symbol, SymbolKind};
use gfxc_ir::source::Span;
use lsp_types::{CompletionItem, CompletionItemKind, CompletionParams, TextEdit};

use super::{cursor, describe};
use crate::checked::Checked;
use crate::context::{Context, Word};
use crate::workspace::Workspace;

pub fn complete(workspace: &Workspace, params: CompletionParams) -> Vec<CompletionItem> {
    let Some((checked, offset)) = cursor(workspace, &params.text_document_position) else {
        return Vec::new();
    };
    let text = checked.source().text();
    let (start, mut items) = match checked.frontend.notation() {
        Notation::Characters => (offset, builtins(checked).collect()),
        Notation::Words { comments } => match Word::ending(&text[..offset]) {
            Some(word) if !Context::new(text, offset, comments).is_in_prose => {
                (word.start, candidates(checked, word))
            }
            _ => return Vec::new(),
        },
    };

    let mut seen = HashSet::new();
    items.retain(|item| seen.insert(item.label.clone()));
    let typed = checked.range(Span::new(checked.file, start..offset));
    for (rank, item) in items.iter_mut().enumerate() {
        item.sort_text = Some(format!("{rank:07}"));
        item.text_edit = Some(TextEdit::new(typed, item.label.clone()).into());
    }
    items
}

/// The likeliest first. A name that shadows another comes before it.
fn candidates(checked: &Checked, word: Word) -> Vec<CompletionItem> {
    let visible = checked.visible(word.start);
    if let Some(qualifier) = word.qualifier {
        if let Some(members) = checked.members(qualifier, word.start) {
            return members.into_iter().map(|member| symbol(checked, member)).collect();
        }
        // Any other dot selects a field, which isn't known, or ends a statement.
        let is_value = |symbol: &&Symbol| symbol.kind != SymbolKind::Function;
        let is_field = visible.into_iter().filter(is_value).any(|value| value.name == qualifier);
        if is_field || word.text.is_empty() {
            return Vec::new();
        }
        return candidates(checked, Word { qualifier: None, ..word });
    }
    let keywords = checked.frontend.keywords().iter().map(|&keyword| CompletionItem {
        label: keyword.into(),
        kind: Some(CompletionItemKind::KEYWORD),
        ..Default::default()
    });
    let defined_elsewhere = (visible.into_iter())
        .filter(|found| word.text.is_empty() || found.definition.range().start != word.start);
    let symbols = defined_elsewhere.map(|found| symbol(checked, found));
    symbols.chain(builtins(checked)).chain(keywords).collect()
}

fn symbol(checked: &Checked, symbol: &Symbol) -> CompletionItem {
    let kind = match symbol.kind {
        SymbolKind::Function => CompletionItemKind::FUNCTION,
        SymbolKind::Variable | SymbolKind::Parameter => CompletionItemKind::VARIABLE,
        SymbolKind::Module => CompletionItemKind::MODULE,
    };
    item(&symbol.name, kind, &symbol.signature.text, describe::comment(checked, symbol))
}

fn builtins(checked: &Checked) -> impl Iterator<Item = CompletionItem> {
    checked.frontend.builtins().into_iter().map(|builtin| {
        let kind = match builtin.is_constant {
            true => CompletionItemKind::CONSTANT,
            false => CompletionItemKind::FUNCTION,
        };
        item(builtin.name, kind, &builtin.signature.text, builtin.summary.into())
    })
}

fn item(name: &str, kind: CompletionItemKind, signature: &str, prose: String) -> CompletionItem {
    CompletionItem {
        label: name.into(),
        kind: Some(kind),
        detail: Some(signature.into()),
        documentation: describe::documentation(prose),
        ..Default::default()
    }
}
