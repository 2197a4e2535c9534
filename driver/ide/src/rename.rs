//! Whether a rename would change what a program means.
//!
//! No scope rules are known here. The caller makes the edit on drafts and has the frontend analyse
//! them: every name must still mean what it did, and no error may be new.

use std::collections::BTreeMap;

use gfxc_frontend::index::Target;

use crate::checked::Checked;
use crate::context::{self, Word};
use crate::skipped;

/// Refuses what can't be a new name in the file's language, and says why.
pub fn check_spelling(checked: &Checked, name: &str) -> Result<(), String> {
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

/// Refuses a rename of `old_name` that turned `before` into `after`, and says why.
pub fn check_edit(before: &Checked, after: &Checked, old_name: &str) -> Result<(), String> {
    check_coverage(before, old_name)?;
    check_meaning(before, after)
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
