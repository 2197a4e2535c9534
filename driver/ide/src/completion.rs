//! The names that could stand at the cursor. The editor filters them by what has been typed.

use std::collections::HashSet;

use gfxc_frontend::Notation;
use gfxc_frontend::index::{Symbol, SymbolKind};
use gfxc_ir::source::Span;

use crate::checked::Checked;
use crate::context::{Context, Word};
use crate::describe;

/// What could stand at a cursor.
pub struct Completions {
    /// What has been typed so far, which a choice replaces.
    pub typed: Span,
    /// The choices, the likeliest first.
    pub items: Vec<Completion>,
}

/// One choice.
pub struct Completion {
    /// The text to insert.
    pub label: String,
    /// What it is.
    pub kind: CompletionKind,
    /// Its declaration. A keyword has none.
    pub signature: Option<String>,
    /// Its summary or comment, which may be empty.
    pub documentation: String,
}

/// What a [`Completion`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    /// A function, built in or not.
    Function,
    /// A variable or a parameter.
    Variable,
    /// An imported module.
    Module,
    /// A built-in constant.
    Constant,
    /// A keyword.
    Keyword,
}

/// The choices at an offset. There are none in a comment, a string or a literal.
pub fn complete(checked: &Checked, offset: usize) -> Option<Completions> {
    let text = checked.source().text();
    let (start, mut items) = match checked.frontend.notation() {
        Notation::Characters => (offset, builtins(checked).collect()),
        Notation::Words { comments } => match Word::ending(text.get(..offset)?) {
            Some(word) if !Context::new(text, offset, comments).is_in_prose => {
                (word.start, candidates(checked, word))
            }
            _ => return None,
        },
    };
    let mut seen = HashSet::new();
    items.retain(|item| seen.insert(item.label.clone()));
    Some(Completions { typed: Span::new(checked.file, start..offset), items })
}

/// The likeliest first. A name that shadows another comes before it.
fn candidates(checked: &Checked, word: Word) -> Vec<Completion> {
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
    let keywords = checked.frontend.keywords().iter().map(|&keyword| Completion {
        label: keyword.into(),
        kind: CompletionKind::Keyword,
        signature: None,
        documentation: String::new(),
    });
    let defined_elsewhere = (visible.into_iter())
        .filter(|found| word.text.is_empty() || found.definition.range().start != word.start);
    let symbols = defined_elsewhere.map(|found| symbol(checked, found));
    symbols.chain(builtins(checked)).chain(keywords).collect()
}

fn symbol(checked: &Checked, symbol: &Symbol) -> Completion {
    let kind = match symbol.kind {
        SymbolKind::Function => CompletionKind::Function,
        SymbolKind::Variable | SymbolKind::Parameter => CompletionKind::Variable,
        SymbolKind::Module => CompletionKind::Module,
    };
    item(&symbol.name, kind, &symbol.signature.text, describe::comment(checked, symbol))
}

fn builtins(checked: &Checked) -> impl Iterator<Item = Completion> {
    checked.frontend.builtins().into_iter().map(|builtin| {
        let kind = match builtin.is_constant {
            true => CompletionKind::Constant,
            false => CompletionKind::Function,
        };
        item(builtin.name, kind, &builtin.signature.text, builtin.summary.into())
    })
}

fn item(name: &str, kind: CompletionKind, signature: &str, prose: String) -> Completion {
    Completion { label: name.into(), kind, signature: Some(signature.into()), documentation: prose }
}
