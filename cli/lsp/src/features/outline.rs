//! The definitions in a file.

use std::collections::HashMap;

use gfxc_frontend::index::{Symbol, SymbolId, SymbolKind};
use gfxc_ide::Checked;
use lsp_types::{
    DocumentSymbol, DocumentSymbolParams, DocumentSymbolResponse, Location, SymbolInformation,
};

use crate::workspace::Workspace;

/// Many JSON readers stop at 128 levels, and each level of the outline takes two.
const DEEPEST: usize = 32;

type Entry<'a> = (SymbolId, &'a Symbol);

pub fn outline(
    workspace: &Workspace,
    params: DocumentSymbolParams,
) -> Option<DocumentSymbolResponse> {
    let uri = params.text_document.uri;
    let checked = workspace.checked();
    let symbols = &checked.index.symbols;
    let mut entries: Vec<Entry> = (symbols.iter().enumerate())
        .filter(|(_, symbol)| symbol.definition.file == checked.file && !symbol.name.is_empty())
        .filter(|(_, symbol)| symbol.kind != SymbolKind::Parameter)
        .collect();
    entries.sort_by_key(|(_, symbol)| symbol.definition);

    if workspace.client.nests_symbols {
        let mut children = HashMap::<_, Vec<_>>::new();
        for entry in entries {
            children.entry(entry.1.parent).or_default().push(entry);
        }
        return Some(tree(workspace, checked, &children, None, 0).into());
    }
    #[expect(deprecated, reason = "the field must be given")]
    let list = entries.into_iter().map(|(_, symbol)| SymbolInformation {
        name: symbol.name.clone(),
        kind: kind(symbol),
        location: Location::new(uri.clone(), workspace.range(checked, symbol.extent)),
        container_name: symbol.parent.and_then(|id| Some(symbols.get(id)?.name.clone())),
        tags: None,
        deprecated: None,
    });
    Some(DocumentSymbolResponse::Flat(list.collect()))
}

fn tree(
    workspace: &Workspace,
    checked: &Checked,
    children: &HashMap<Option<SymbolId>, Vec<Entry>>,
    parent: Option<SymbolId>,
    depth: usize,
) -> Vec<DocumentSymbol> {
    let entries = children.get(&parent).filter(|_| depth < DEEPEST).into_iter().flatten();
    #[expect(deprecated, reason = "the field must be given")]
    let nodes = entries.map(|&(id, symbol)| DocumentSymbol {
        name: symbol.name.clone(),
        detail: Some(symbol.signature.text.clone()).filter(|text| *text != symbol.name),
        kind: kind(symbol),
        range: workspace.range(checked, symbol.extent.to(symbol.definition)),
        selection_range: workspace.range(checked, symbol.definition),
        children: Some(tree(workspace, checked, children, Some(id), depth + 1)),
        tags: None,
        deprecated: None,
    });
    nodes.collect()
}

fn kind(symbol: &Symbol) -> lsp_types::SymbolKind {
    match symbol.kind {
        SymbolKind::Function => lsp_types::SymbolKind::FUNCTION,
        SymbolKind::Variable | SymbolKind::Parameter => lsp_types::SymbolKind::VARIABLE,
        SymbolKind::Module => lsp_types::SymbolKind::MODULE,
    }
}
