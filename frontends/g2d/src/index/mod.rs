//! What an editor needs to know about a program.

mod colors;
#[cfg(test)]
mod tests;

use gfxc_frontend::builtin::Signature;
use gfxc_frontend::index::{Index, Reference, Symbol, SymbolId, SymbolKind, Target};
use gfxc_ir::source::Span;

use crate::builtins;
use crate::modules::{Member, Module};
use crate::names::{Origin, TOP_LEVEL, Use, Variable};

pub fn build(modules: &[Module]) -> Index {
    let mut index = Index::default();
    let symbols: Vec<_> = modules.iter().map(|module| add_module(module, &mut index)).collect();
    let symbol_of = |member: Member| symbols[member.module][member.variable];
    for (module, own_symbols) in modules.iter().zip(&symbols) {
        for (variable, &symbol) in own_symbols.iter().enumerate() {
            if let (Some(symbol), Some(target)) = (symbol, module.imported_as(variable)) {
                let exported = modules[target].names.scopes[TOP_LEVEL].variables.iter();
                index.symbols[symbol].members =
                    exported.filter_map(|&id| symbols[target][id]).collect();
            }
        }
        index.references.extend(module.members.iter().filter_map(|(&key, &member)| {
            Some(Reference {
                span: module.name_in_key(key),
                target: Target::Symbol(symbol_of(member)?),
            })
        }));
    }
    index
}

/// Gives the symbol of each of the module's variables.
fn add_module(module: &Module, index: &mut Index) -> Vec<Option<SymbolId>> {
    let Module { parsed, names, .. } = module;
    let first = index.symbols.len();
    let mut symbol_of = vec![None; names.variables.len()];
    for (id, variable) in names.variables.iter().enumerate() {
        if variable.origin != Origin::Implicit {
            symbol_of[id] = Some(index.symbols.len());
            let owner = names.enclosing(variable.scope).find_map(|scope| scope.owner);
            index.symbols.push(symbol(variable, owner.and_then(|owner| symbol_of[owner]), module));
        }
    }
    names.uses.iter().for_each(|found| add_use(found, &symbol_of, index));
    // A function that is still open at the end of the text goes on to wherever the cursor is.
    let last = parsed.statements.last().map(|last| Span { start: last.span.end, ..last.span });
    if let Some(last) = last.filter(|&last| !parsed.is_sound(last)) {
        let open = index.symbols[first..].iter_mut().filter(|symbol| symbol.scope.end == last.end);
        open.for_each(|symbol| symbol.scope.end = module.span().end);
    }
    module.walk(&mut |expr| colors::add(expr, names, &mut index.colors));
    symbol_of
}

fn symbol(variable: &Variable, parent: Option<SymbolId>, module: &Module) -> Symbol {
    let (name, names) = (variable.name.text, &module.names);
    let bare = || Signature::plain(name);
    let (kind, signature) = match variable.origin {
        Origin::Function(scope) => (SymbolKind::Function, names.scopes[scope].signature(name)),
        Origin::Parameter => (SymbolKind::Parameter, bare()),
        Origin::Import(path) => {
            (SymbolKind::Module, Signature::plain(format!("import(\"{}\")", module.source(path))))
        }
        Origin::Binding | Origin::Array(_) | Origin::Loop | Origin::Implicit => {
            (SymbolKind::Variable, bare())
        }
    };
    Symbol {
        name: name.into(),
        kind,
        definition: variable.name.span,
        extent: variable.extent,
        scope: names.scopes[variable.scope].span,
        parent,
        signature,
        members: Vec::new(),
        // Where a module is passed round as a value, the uses of its names can't all be found.
        can_rename: !variable.is_external,
    }
}

fn add_use(found: &Use, symbol_of: &[Option<SymbolId>], index: &mut Index) {
    let span = found.name.span;
    let later = found.bound_later.filter(|_| found.fallback.is_none());
    let symbols: Vec<_> = found.variables().chain(later).filter_map(|id| symbol_of[id]).collect();
    let target = match symbols.first() {
        Some(&symbol) if index.symbols[symbol].definition == span => None,
        Some(&symbol) => Some(Target::Symbol(symbol)),
        None => builtins::names().find(|&name| name == found.name.text).map(Target::Builtin),
    };
    index.references.extend(target.map(|target| Reference { span, target }));
    // One word that may mean either of two variables can't follow a renaming of just one.
    if symbols.len() > 1 {
        symbols.into_iter().for_each(|symbol| index.symbols[symbol].can_rename = false);
    }
}
