//! The names that a parser skipped to get past an error. They are looked up by their spelling, so
//! that hover, navigation and rename still reach them.

use std::collections::{HashMap, HashSet};

use gfxc_frontend::index::{Reference, Symbol, SymbolId, SymbolKind, Target};
use gfxc_frontend::{Notation, report};
use gfxc_ir::source::Span;

use crate::checked::Checked;
use crate::context::{self, Word};

/// The words of the file itself that its index lacks, apart from keywords.
pub fn words(checked: &Checked) -> Vec<Word<'_>> {
    let Notation::Words { comments } = checked.frontend.notation() else { return Vec::new() };
    if !report::has_errors(&checked.diagnostics) {
        return Vec::new();
    }
    let indexed: HashSet<_> = checked.occurrences().map(|name| name.span).collect();
    context::words(checked.source().text(), comments)
        .filter(|word| !indexed.contains(&Span::new(checked.file, word.range())))
        .filter(|word| !checked.frontend.keywords().contains(&word.text))
        .collect()
}

/// What those words mean, where there is no doubt.
pub fn references(checked: &Checked) -> Vec<Reference> {
    let words = words(checked);
    if words.is_empty() {
        return Vec::new();
    }
    let lookup = Lookup::new(checked);
    let found = words.into_iter().filter_map(|word| {
        let target = match (word.qualifier, &lookup.meanings(word)[..]) {
            (_, &[only]) => Target::Symbol(only),
            (None, []) => Target::Builtin(lookup.called_builtin(word)?),
            _ => return None,
        };
        Some(Reference { span: Span::new(checked.file, word.range()), target })
    });
    found.collect()
}

struct Lookup<'a> {
    checked: &'a Checked,
    by_name: HashMap<&'a str, Vec<SymbolId>>,
    /// Apart from the rest, since every field in the file is tried against them.
    modules: Vec<&'a Symbol>,
    builtins: HashSet<&'static str>,
}

impl<'a> Lookup<'a> {
    fn new(checked: &'a Checked) -> Self {
        let mut by_name = HashMap::<_, Vec<_>>::new();
        for (id, symbol) in checked.index.symbols.iter().enumerate() {
            by_name.entry(symbol.name.as_str()).or_default().push(id);
        }
        let builtins = checked.frontend.builtins().iter().map(|builtin| builtin.name).collect();
        let symbols = checked.index.symbols.iter();
        let modules = symbols.filter(|symbol| symbol.kind == SymbolKind::Module).collect();
        Self { checked, by_name, modules, builtins }
    }

    /// The symbols that a word may stand for. Overloads give several.
    fn meanings(&self, word: Word) -> Vec<SymbolId> {
        let Some(owner) = word.qualifier else { return self.innermost(word.text, word.start) };
        let symbols = &self.checked.index.symbols;
        (self.modules.iter())
            .filter(|module| module.name == owner && self.checked.covers(module.scope, word.start))
            .flat_map(|module| module.members.iter().copied())
            .filter(|&id| symbols.get(id).is_some_and(|member| member.name == word.text))
            .collect()
    }

    fn innermost(&self, name: &str, offset: usize) -> Vec<SymbolId> {
        let scope = |id: &SymbolId| self.checked.index.symbols[*id].scope;
        let named = self.by_name.get(name).into_iter().flatten().copied();
        let mut visible: Vec<_> =
            named.filter(|id| self.checked.covers(scope(id), offset)).collect();
        let latest = visible.iter().map(|id| scope(id).start).max();
        visible.retain(|id| Some(scope(id).start) == latest);
        visible
    }

    /// Without a parenthesis, the word is as likely a variable whose definition was skipped.
    fn called_builtin(&self, word: Word) -> Option<&'static str> {
        let is_called = self.checked.source().text()[word.range().end..].starts_with('(');
        self.builtins.get(word.text).copied().filter(|_| is_called)
    }
}
