//! Renaming a symbol everywhere, unless that would change what a program means.
//!
//! The server knows no scope rules. It makes the edit on drafts and has the frontend analyse
//! them: every name must still mean what it did, and no error may be new.

use std::collections::BTreeMap;

use gfxc_frontend::index::{Symbol, Target};
use gfxc_ir::source::Span;
use lsp_types::{Range, RenameParams, TextDocumentPositionParams, TextEdit, WorkspaceEdit};

use super::cursor;
use super::uses::Uses;
use crate::checked::Checked;
use crate::context::{self, Word};
use crate::skipped;
use crate::workspace::{Drafts, Workspace};

pub fn prepare(workspace: &Workspace, at: TextDocumentPositionParams) -> Result<Range, String> {
    subject(workspace, &at).map(|(checked, span, _)| checked.range(span))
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
        (check_coverage(before, &symbol.name).and_then(|()| check_meaning(before, &after)))
            .map_err(|reason| {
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
    let (checked, name) = cursor(workspace, at)
        .and_then(|(checked, offset)| Some((checked, checked.name_at(offset)?)))
        .ok_or("there is no name here to rename")?;
    match checked.symbol(name.target) {
        Some(symbol) if symbol.can_rename => Ok((checked, name.span, symbol)),
        Some(symbol) => Err(format!("`{}` can't be renamed", symbol.name)),
        None => Err("a built-in can't be renamed".into()),
    }
}

fn check_spelling(checked: &Checked, name: &str) -> Result<(), String> {
    let language = checked.frontend.name();
    if !context::is_name(name) {
        Err(format!("`{name}` isn't a name: use letters, digits and `_`, with no digit first"))
    } else if checked.frontend.keywords().contains(&name) {
        Err(format!("`{name}` is a keyword of {language}"))
    } else if !checked.builtin_forms(name).is_empty() {
        Err(format!("`{name}` is built into {language}"))
    } else {
        Ok(())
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

/// Near an error a use may have no known meaning, and it would be left with the old name.
fn check_coverage(program: &Checked, name: &str) -> Result<(), String> {
    let is_field = |word: &Word| {
        word.qualifier.is_some_and(|owner| program.members(owner, word.start).is_none())
    };
    let hidden = skipped::words(program).into_iter().find(|it| it.text == name && !is_field(it));
    hidden.map_or(Ok(()), |word| {
        let file = program.source();
        let place = format!("{}:{}", file.name(), file.line_index(word.start) + 1);
        Err(format!("an error hides what it means at {place}, so fix that first"))
    })
}

fn check_meaning(before: &Checked, after: &Checked) -> Result<(), String> {
    let mut old_errors = BTreeMap::<_, usize>::new();
    for error in before.diagnostics.iter().filter(|diagnostic| diagnostic.is_error()) {
        *old_errors.entry(error.code).or_default() += 1;
    }
    for error in after.diagnostics.iter().filter(|diagnostic| diagnostic.is_error()) {
        let unmatched = old_errors.entry(error.code).or_default();
        *unmatched = unmatched.checked_sub(1).ok_or_else(|| error.message.clone())?;
    }
    if bindings(before) == bindings(after) {
        Ok(())
    } else {
        Err("it would clash with another use of that name".into())
    }
}

/// For each name in source order, the position of the first name that means the same. This
/// doesn't depend on how the names are spelled.
fn bindings(checked: &Checked) -> Vec<usize> {
    let mut names: Vec<_> = checked.occurrences().collect();
    names.sort_by_key(|name| name.span);
    let mut first = BTreeMap::new();
    let positions = names.iter().enumerate().map(|(position, name)| {
        let meaning = match name.target {
            Target::Symbol(id) => (Some(id), None),
            Target::Builtin(builtin) => (None, Some(builtin)),
        };
        *first.entry(meaning).or_insert(position)
    });
    positions.collect()
}
