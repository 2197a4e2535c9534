//! What an editor shows: functions, parameters and colours.

use gfxc_frontend::index::{ColorLiteral, Index, Reference, Symbol, SymbolKind, Target};
use gfxc_frontend::syntax::Tokens;
use gfxc_ir::drawing::Color;
use gfxc_ir::source::Span;
use rustc_hash::FxHashSet;

use crate::command::{Command, Definition, signature};
use crate::lexer::Token;
use crate::names::{Callee, Module, Scope};
use crate::runtime;
use crate::tree::{Call, Name, Routine};

/// `file` is the span of the whole text.
///
/// References come from the tokens and not from the tree, so that the names which recovery has
/// skipped are found too.
pub fn index(module: &Module, tokens: &Tokens<Token>, file: Span) -> Index {
    // Routines come first, so that each one's position is its symbol's id.
    let symbols = module.routines.iter().map(|routine| routine_symbol(routine, file)).collect();
    let mut index = Index { symbols, ..Index::default() };
    let mut names = (0..tokens.kinds().len())
        .filter(|&at| tokens.kind(at) == Some(Token::Name))
        .map(|at| Name { text: tokens.text(at), span: tokens.span(at) })
        .peekable();
    for (position, routine) in module.routines.iter().enumerate() {
        // An unfinished body reaches as far as the next routine.
        let end = module.routines.get(position + 1).map_or(file.end, |next| next.span.start);
        let own_names = std::iter::from_fn(|| names.next_if(|name| name.span.start < end));
        add_references(module, routine, own_names, &mut index);
        index.symbols.extend(routine.parameters.items.iter().map(|&name| Symbol {
            parent: Some(position),
            ..symbol(name, SymbolKind::Parameter, Span { end, ..routine.span })
        }));
        routine.for_each_call(|call| index.colors.extend(color_literal(module, call)));
    }
    index
}

/// The routine's parameters must be the next symbols to be added.
fn add_references<'a>(
    module: &Module,
    routine: &Routine,
    names: impl Iterator<Item = Name<'a>>,
    index: &mut Index,
) {
    let (scope, first) = (Scope::of_parameters(routine), index.symbols.len());
    let heading = routine.parameters.items.iter().chain([&routine.name]);
    let defined: FxHashSet<_> = heading.map(|name| name.span).collect();
    let (mut called, mut used) = (FxHashSet::default(), FxHashSet::default());
    routine.for_each_call(|call| _ = called.insert(call.name.span));
    routine.for_each_use(|name| _ = used.insert(name.span));
    for Name { text, span } in names.filter(|name| !defined.contains(&name.span)) {
        let parameter = scope.find(text).filter(|_| !called.contains(&span));
        let target = match (parameter, module.callee(text).filter(|_| !used.contains(&span))) {
            (Some(offset), _) => Target::Symbol(first + offset),
            (None, Some(Callee::Function(position))) => Target::Symbol(position),
            (None, Some(Callee::Command(found))) => Target::Builtin(found.name),
            (None, None) => continue,
        };
        index.references.push(Reference { span, target });
    }
}

fn symbol(name: Name, kind: SymbolKind, scope: Span) -> Symbol {
    Symbol {
        name: name.text.into(),
        kind,
        definition: name.span,
        extent: name.span,
        scope,
        parent: None,
        signature: signature(name.text, &[]),
        members: Vec::new(),
        can_rename: true,
    }
}

fn routine_symbol(routine: &Routine, file: Span) -> Symbol {
    // Nothing can call the `PROGRAM`.
    let scope = if routine.is_program { routine.name.span } else { file };
    Symbol {
        extent: routine.span,
        signature: signature(routine.name.text, &routine.parameter_names()),
        ..symbol(routine.name, SymbolKind::Function, scope)
    }
}

fn color_literal(module: &Module, call: &Call) -> Option<ColorLiteral> {
    let Callee::Command(Definition { command: Command::SetColor, .. }) =
        module.callee(call.name.text)?
    else {
        return None;
    };
    let [red, green, blue] = &call.arguments.items[..] else { return None };
    let color = runtime::color([red.constant()?, green.constant()?, blue.constant()?]).ok()?;
    let spell = |Color { red, green, blue, .. }| format!("{red}, {green}, {blue}");
    Some(ColorLiteral { span: red.span.to(blue.span), color, spell })
}
