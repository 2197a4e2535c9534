//! What an editor shows: functions, parameters and colours.

use gfxc_frontend::index::{ColorLiteral, Index, Reference, Symbol, SymbolKind, Target};
use gfxc_ir::drawing::Color;
use gfxc_ir::source::Span;

use crate::command::{Command, signature};
use crate::names::{Callee, Module, Scope};
use crate::runtime;
use crate::tree::{Call, Name, Routine};

/// `file` is the span of the whole text.
pub fn index(module: &Module, file: Span) -> Index {
    // Routines come first, so that each one's position is its symbol's id.
    let symbols = module.routines.iter().map(|routine| routine_symbol(routine, file)).collect();
    let mut index = Index { symbols, ..Index::default() };
    for (position, routine) in module.routines.iter().enumerate() {
        // An unfinished body reaches as far as the next routine.
        let end = module.routines.get(position + 1).map_or(file.end, |next| next.span.start);
        let (scope, first) = (Scope::of_parameters(routine), index.symbols.len());
        index.symbols.extend(routine.parameters.items.iter().map(|&name| Symbol {
            parent: Some(position),
            ..symbol(name, SymbolKind::Parameter, Span { end, ..routine.span })
        }));
        routine.for_each_use(|Name { text, span }| {
            let target = scope.find(text).map(|offset| Target::Symbol(first + offset));
            index.references.extend(target.map(|target| Reference { span, target }));
        });
        routine.for_each_call(|call| add_call(module, call, &mut index));
    }
    index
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

fn add_call(module: &Module, call: &Call, index: &mut Index) {
    let target = match module.callee(call.name.text) {
        Some(Callee::Function(position)) => Target::Symbol(position),
        Some(Callee::Command(found)) => {
            if found.command == Command::SetColor {
                index.colors.extend(color_literal(call));
            }
            Target::Builtin(found.name)
        }
        None => return,
    };
    index.references.push(Reference { span: call.name.span, target });
}

fn color_literal(call: &Call) -> Option<ColorLiteral> {
    let [red, green, blue] = &call.arguments.items[..] else { return None };
    let color = runtime::color([red.constant()?, green.constant()?, blue.constant()?]).ok()?;
    let spell = |Color { red, green, blue, .. }| format!("{red}, {green}, {blue}");
    Some(ColorLiteral { span: red.span.to(blue.span), color, spell })
}
