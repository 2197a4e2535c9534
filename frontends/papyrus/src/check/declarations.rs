//! What a module declares: its imports, and the headers of its functions and constants.

use std::collections::hash_map::Entry;

use gfxc_frontend::codes::DUPLICATE_NAME;
use gfxc_frontend::report::duplicate;
use gfxc_ir::budget;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{errors, hints};
use crate::builtins::Builtin;
use crate::modules::Module;
use crate::syntax::ast;
use crate::typed::{self, Body, Function, FunctionId, Program, Type};

/// The names that a module's code can use.
#[derive(Default)]
pub struct Namespace<'a> {
    /// The position of each import.
    pub imports: FxHashMap<&'a str, usize>,
    /// The functions that share each name.
    pub overloads: FxHashMap<&'a str, Vec<FunctionId>>,
    /// The function with each name and list of parameter types.
    pub signatures: FxHashMap<(&'a str, Vec<Type>), FunctionId>,
    pub constants: FxHashMap<&'a str, FunctionId>,
    /// Names whose declarations were reported as out of place.
    pub stray_names: FxHashSet<&'a str>,
}

impl<'a> Namespace<'a> {
    /// Adds `module` and its functions, with empty bodies, to `program`.
    pub fn declare(
        module: &Module,
        text: &'a str,
        program: &mut Program<'a>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let stray_names = module.stray_names.iter().map(|name| &text[name.range()]).collect();
        let mut namespace = Self { stray_names, ..Self::default() };
        namespace.add_imports(module, text, diagnostics);
        let first = program.functions.len();
        for definition in module.functions.iter().take_while(|it| !budget::is_exhausted(it.span)) {
            let function = header(definition, program.modules.len(), text, diagnostics);
            diagnostics.extend(namespace.add_function(&function, &program.functions));
            program.functions.push(function);
        }
        program.modules.push(typed::Module {
            text,
            span: Span::new(module.file, 0..text.len()),
            imports: module.imports.clone(),
            functions: first..program.functions.len(),
            is_broken: !module.damage.is_empty(),
        });
        namespace
    }

    fn add_imports(&mut self, module: &Module, text: &'a str, diagnostics: &mut Vec<Diagnostic>) {
        for (position, import) in module.imports.iter().enumerate() {
            let name = &text[import.name.range()];
            let first = *self.imports.entry(name).or_insert(position);
            if first != position && !name.is_empty() && !budget::is_exhausted(import.name) {
                let error = duplicate("module", name, import.name, module.imports[first].name);
                diagnostics.push(error.with_help("give one of them another name with `as`"));
            }
        }
    }

    /// Adds the function that comes after `earlier`, and gives the error if it clashes.
    fn add_function(
        &mut self,
        function: &Function<'a>,
        earlier: &[Function],
    ) -> Option<Diagnostic> {
        let (id, name, span) = (earlier.len(), function.name, function.name_span);
        if function.is_constant {
            let first = *self.constants.entry(name).or_insert(id);
            return (first != id)
                .then(|| duplicate("constant", name, span, earlier[first].name_span));
        }
        self.overloads.entry(name).or_default().push(id);
        let types: Vec<_> = function.parameters.iter().map(|&(_, ty)| ty).collect();
        if name.is_empty() || !function.is_complete || types.contains(&Type::Unknown) {
            return None;
        }
        let help = "functions can share a name only if their parameters' types differ";
        // A program may be older than an added built-in, so its own function wins over one.
        let mut reserved =
            Builtin::named(name).filter(|each| !each.is_addition()).map(Builtin::header);
        if let Some(header) = reserved.find(|header| header.takes(&types)) {
            let message = format!("`{}` is built in", header.signature().text);
            let error = Diagnostic::new(DUPLICATE_NAME, span, message);
            return Some(error.with_label("defined again here").with_help(help));
        }
        match self.signatures.entry((name, types)) {
            Entry::Occupied(first) => {
                let first = earlier[*first.get()].name_span;
                Some(duplicate("function", name, span, first).with_help(help))
            }
            Entry::Vacant(entry) => {
                entry.insert(id);
                None
            }
        }
    }
}

fn header<'a>(
    definition: &ast::Function,
    module: usize,
    text: &'a str,
    diagnostics: &mut Vec<Diagnostic>,
) -> Function<'a> {
    let parameters = (definition.parameters.iter().flatten())
        .map(|binding| (&text[binding.name.range()], named_type(binding.ty, text, diagnostics)))
        .collect();
    let result = definition
        .result
        .filter(|name| definition.is_constant || &text[name.range()] != Type::Void.name());
    Function {
        name: &text[definition.name.range()],
        parameters,
        result: result.map_or(Type::Void, |name| named_type(name, text, diagnostics)),
        is_complete: definition.parameters.iter().all(Option::is_some),
        is_public: definition.is_public,
        is_constant: definition.is_constant,
        module,
        name_span: definition.name,
        span: definition.span,
        body: Body::default(),
    }
}

/// The type whose name is at `span`.
pub fn named_type(span: Span, text: &str, diagnostics: &mut Vec<Diagnostic>) -> Type {
    let name = &text[span.range()];
    let ty = Type::NAMED.into_iter().find(|ty| ty.name() == name);
    if ty.is_none() && !name.is_empty() && !budget::is_exhausted(span) {
        let (names, hint) = (Type::NAMED.map(Type::name), hints::for_type(name));
        let error = errors::unknown("type", name, span, names, hint, diagnostics);
        diagnostics.push(error.with_label("expected `int`, `float`, `bool` or `color`"));
    }
    ty.unwrap_or(Type::Unknown)
}
