//! From a name to its definition and its other uses.

use lsp_types::{
    DocumentHighlight, DocumentHighlightParams, GotoDefinitionParams, Location, ReferenceParams,
};

use super::cursor;
use super::uses::Uses;
use crate::workspace::Workspace;

pub fn definition(workspace: &Workspace, params: GotoDefinitionParams) -> Option<Location> {
    let (checked, offset) = cursor(workspace, &params.text_document_position_params);
    workspace.location(checked, gfxc_ide::navigation::definition(checked, offset)?)
}

pub fn references(workspace: &Workspace, params: ReferenceParams) -> Option<Vec<Location>> {
    let (checked, offset) = cursor(workspace, &params.text_document_position);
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
    let (checked, offset) = cursor(workspace, &params.text_document_position_params);
    let spans = checked.occurrences_of(checked.name_at(offset)?.target).into_iter();
    let own = spans.filter(|span| span.file == checked.file);
    Some(
        own.map(|span| DocumentHighlight { range: workspace.range(checked, span), kind: None })
            .collect(),
    )
}
