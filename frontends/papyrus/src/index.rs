//! Describes a checked program to editors.

use gfxc_frontend::builtin::Signature;
use gfxc_frontend::index::{ColorLiteral, Index, Reference, Symbol, SymbolId, SymbolKind, Target};

use crate::modules::Import;
use crate::typed::{Callee, Function, FunctionId, Module, Program, Role, Variable};

/// Functions come first, so that a function's symbol has the function's id.
pub fn build(program: &Program) -> Index {
    let symbols = program.functions.iter().map(|function| function_symbol(program, function));
    let mut index = Index { symbols: symbols.collect(), ..Index::default() };
    for module in &program.modules {
        let first_import = index.symbols.len();
        index
            .symbols
            .extend(module.imports.iter().map(|each| import_symbol(program, module, each)));
        for id in module.functions.clone() {
            add_body(&mut index, &program.functions[id], id, first_import);
        }
    }
    index
}

fn add_body(index: &mut Index, function: &Function, id: FunctionId, first_import: SymbolId) {
    let (body, first_variable) = (&function.body, index.symbols.len());
    index.symbols.extend(body.variables.iter().map(|variable| variable_symbol(variable, id)));
    for (uses, first) in [(&body.variable_uses, first_variable), (&body.import_uses, first_import)]
    {
        let reference =
            |&(span, position)| Reference { span, target: Target::Symbol(first + position) };
        index.references.extend(uses.iter().map(reference));
    }
    index.references.extend(body.calls.iter().map(|call| Reference {
        span: call.name_span,
        target: match call.callee {
            Callee::Function(callee) => Target::Symbol(callee),
            Callee::Builtin(builtin) => Target::Builtin(builtin.header().name),
        },
    }));
    index.colors.extend(body.colors.iter().map(|&(span, color)| ColorLiteral {
        span,
        color,
        spell: |color| color.to_string(),
    }));
}

fn function_symbol(program: &Program, function: &Function) -> Symbol {
    let (kind, signature) = match function.is_constant {
        true => {
            let text = format!("const {}: {}", function.name, function.result.name());
            (SymbolKind::Variable, Signature::plain(text))
        }
        false => (SymbolKind::Function, function.header().signature()),
    };
    Symbol {
        name: function.name.into(),
        kind,
        definition: function.name_span,
        extent: function.span,
        scope: program.modules[function.module].span,
        parent: None,
        signature,
        members: Vec::new(),
        can_rename: function.is_constant || function.name != "main",
    }
}

fn import_symbol(program: &Program, importer: &Module, import: &Import) -> Symbol {
    let functions = import.target.into_iter().flat_map(|id| program.modules[id].functions.clone());
    Symbol {
        name: importer.text[import.name.range()].into(),
        kind: SymbolKind::Module,
        definition: import.name,
        extent: import.span,
        scope: importer.span,
        parent: None,
        signature: Signature::plain(format!("import \"{}\"", &importer.text[import.path.range()])),
        members: functions.filter(|&id| program.functions[id].is_public).collect(),
        // Without an alias, the name is the file's.
        can_rename: import.has_alias,
    }
}

fn variable_symbol(variable: &Variable, function: FunctionId) -> Symbol {
    Symbol {
        name: variable.name.into(),
        kind: if variable.role == Role::Parameter {
            SymbolKind::Parameter
        } else {
            SymbolKind::Variable
        },
        definition: variable.name_span,
        extent: variable.declaration,
        scope: variable.scope,
        parent: Some(function),
        signature: Signature::plain(format!("{}: {}", variable.name, variable.ty.name())),
        members: Vec::new(),
        can_rename: true,
    }
}
