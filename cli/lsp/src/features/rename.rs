//! Renaming a symbol everywhere, unless that would change what a program means.

use std::collections::BTreeMap;

use gfxc_frontend::index::Symbol;
use gfxc_ide::Checked;
use gfxc_ide::rename::{check_edit, check_spelling};
use gfxc_ir::source::Span;
use lsp_types::{Range, RenameParams, TextDocumentPositionParams, TextEdit, WorkspaceEdit};

use super::cursor;
use super::uses::Uses;
use crate::workspace::{Drafts, Workspace};

pub fn prepare(workspace: &Workspace, at: TextDocumentPositionParams) -> Result<Range, String> {
    subject(workspace, &at).map(|(checked, span, _)| workspace.range(checked, span))
}

pub fn rename(workspace: &Workspace, params: RenameParams) -> Result<WorkspaceEdit, String> {
    let (checked, _, symbol) = subject(workspace, &params.text_document_position)?;
    let new_name = params.new_name;
    if new_name != symbol.name {
        check_spelling(checked, &new_name)?;
    }
    let uses = Uses::find(workspace, checked, symbol);
    if uses.by_file.is_empty() {
        return Err(format!("the file that defines `{}` has changed on disk", symbol.name));
    }
    let drafts = drafts(&uses, &new_name);
    for before in &uses.programs {
        let after = workspace.check(before.source().name(), before.frontend, &drafts);
        let after = after.ok_or("a file can no longer be read")?;
        check_edit(before, &after, &symbol.name).map_err(|reason| {
            format!("can't rename `{}` to `{new_name}`: {reason}", symbol.name)
        })?;
    }
    let changes = uses.by_file.into_iter().filter_map(|(name, uses)| {
        let edits = uses.into_values().map(|found| TextEdit::new(found.range, new_name.clone()));
        Some((workspace.uri(&name)?, edits.collect()))
    });
    Ok(WorkspaceEdit::new(changes.collect()))
}

/// The name under the cursor and its symbol, if that can be renamed.
fn subject<'a>(
    workspace: &'a Workspace,
    at: &TextDocumentPositionParams,
) -> Result<(&'a Checked, Span, &'a Symbol), String> {
    let (checked, offset) = cursor(workspace, at);
    let name = checked.name_at(offset).ok_or("there is no name here to rename")?;
    match checked.symbol(name.target) {
        Some(symbol) if symbol.can_rename => Ok((checked, name.span, symbol)),
        Some(symbol) => Err(format!("`{}` can't be renamed", symbol.name)),
        None => Err("a built-in can't be renamed".into()),
    }
}

/// The files as they would be after the rename.
fn drafts(uses: &Uses, new_name: &str) -> Drafts {
    let files: BTreeMap<_, _> = (uses.programs.iter())
        .flat_map(|program| program.sources.iter())
        .map(|(_, file)| (file.name(), file.text()))
        .collect();
    let edited = files.into_iter().filter_map(|(name, text)| {
        let (mut draft, mut copied) = (String::new(), 0);
        for &(start, end) in uses.by_file.get(name)?.keys() {
            draft.extend([text.get(copied..start)?, new_name]);
            copied = end;
        }
        Some((name.into(), draft + text.get(copied..)?))
    });
    edited.collect()
}
