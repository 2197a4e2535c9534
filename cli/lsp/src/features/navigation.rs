//! From a name to its definition and its other uses.

use gfxc_frontend::index::SymbolKind;
use gfxc_ir::source::Span;
use lsp_types::{
    DocumentHighlight, DocumentHighlightParams, GotoDefinitionParams, Location, ReferenceParams,
};

use super::cursor;
use super::uses::Uses;
use crate::workspace::Workspace;

/// A module's name leads to its import, and any part of the import to the module's file.
pub fn definition(workspace: &Workspace, params: GotoDefinitionParams) -> Option<Location> {
    let (checked, offset) = cursor(workspace, &params.text_document_position_params)?;
    let symbols = &checked.index.symbols;
    let imports = symbols.iter().filter(|symbol| symbol.kind == SymbolKind::Module);
    let import = checked.tightest(offset, imports, |import| import.extent);
    let span = match import.and_then(|import| symbols.get(*import.members.first()?)) {
        Some(member) => Span::new(member.definition.file, 0..0),
        None => checked.symbol(checked.name_at(offset)?.target)?.definition,
    };
    workspace.location(checked, span)
}

pub fn references(workspace: &Workspace, params: ReferenceParams) -> Option<Vec<Location>> {
    let (checked, offset) = cursor(workspace, &params.text_document_position)?;
    let target = checked.name_at(offset)?.target;
    let Some(symbol) = checked.symbol(target) else {
        let spans = checked.occurrences_of(target).into_iter();
        return spans.map(|span| workspace.location(checked, span)).collect();
    };
    let mut locations = Vec::new();
    for (name, uses) in Uses::find(workspace, checked, symbol).by_file {
        let uri = workspace.uri(&name)?;
        let wanted = (uses.into_values())
            .filter(|found| params.context.include_declaration || !found.is_definition);
        locations.extend(wanted.map(|found| Location::new(uri.clone(), found.range)));
    }
    Some(locations)
}

pub fn highlights(
    workspace: &Workspace,
    params: DocumentHighlightParams,
) -> Option<Vec<DocumentHighlight>> {
    let (checked, offset) = cursor(workspace, &params.text_document_position_params)?;
    let spans = checked.occurrences_of(checked.name_at(offset)?.target).into_iter();
    let own = spans.filter(|span| span.file == checked.file);
    Some(own.map(|span| DocumentHighlight { range: checked.range(span), kind: None }).collect())
}
