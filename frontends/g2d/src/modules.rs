//! A program's files, and how they refer to each other.
//!
//! `shapes.name` is resolved here wherever `shapes` is certain to be one module, and then costs what
//! a global does. A module that is used in any other way *escapes*: it must be a value at run time,
//! so its top-level variables are kept as the fields of a hash.

use gfxc_frontend::Loader;
pub use gfxc_frontend::imports::ModuleId;
use gfxc_frontend::imports::{Imports, ModuleFile};
use gfxc_frontend::{graph, suggest};
use gfxc_ir::budget;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::{FileId, Sources, Span};
use rustc_hash::FxHashMap;

use crate::names::{Names, Origin, TOP_LEVEL, Unit, VariableId};
use crate::syntax::ast::{Expr, ExprKind, Suffix, SuffixKind};
use crate::syntax::{self, Parsed};
use crate::{EXTENSION, codes};

/// The file that was asked for.
pub const ROOT: ModuleId = 0;

const IMPORTS: Imports = Imports {
    extension: EXTENSION,
    unreadable: codes::UNREADABLE_MODULE,
    has_extension: codes::IMPORT_EXTENSION,
    cycle: codes::IMPORT_CYCLE,
};

/// A file whose names are resolved.
pub struct Module<'s> {
    pub name: &'s str,
    pub text: &'s str,
    pub parsed: Parsed<'s>,
    pub names: Names<'s>,
    /// The module that each path names.
    pub imports: FxHashMap<Span, ModuleId>,
    /// The variable that each key, as in `shapes.name`, is certain to read.
    pub members: FxHashMap<Span, Member>,
    pub escapes: bool,
}

/// A top-level variable of a module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Member {
    pub module: ModuleId,
    pub variable: VariableId,
}

/// Reads `root` and all that it imports.
pub fn load<'s>(
    root: FileId,
    sources: &'s mut Sources,
    loader: &dyn Loader,
    unit: Unit,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Module<'s>> {
    let unit_of = |file| if file == root { unit } else { Unit::Module };
    let files = IMPORTS.load(root, sources, loader, diagnostics, |file, sources, _| {
        syntax::import_paths(file, sources[file].text(), |name| unit_of(file).inherits(name))
    });
    let sources = &*sources;
    let mut modules: Vec<_> = files
        .iter()
        .map(|file| Module::new(file, sources, unit_of(file.file), diagnostics))
        .collect();
    link(&mut modules, unit, diagnostics);
    modules
}

impl<'s> Module<'s> {
    fn new(
        &ModuleFile { file, ref imports }: &ModuleFile,
        sources: &'s Sources,
        unit: Unit,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let (name, text) = (sources[file].name(), &**sources[file].text());
        let (parsed, mut found) = syntax::parse(file, text, |name| unit.inherits(name));
        let whole = Span::new(file, 0..text.len());
        if !parsed.is_sound(whole) {
            // A warning about a recovered tree would only distract.
            found.retain(Diagnostic::is_error);
        }
        diagnostics.append(&mut found);
        let names = Names::of(&parsed.statements, whole, unit);
        let imports = imports.iter().filter_map(|&(path, target)| Some((path, target?))).collect();
        Self { name, text, parsed, names, imports, members: FxHashMap::default(), escapes: false }
    }

    /// The whole text.
    pub fn span(&self) -> Span {
        self.names.scopes[TOP_LEVEL].span
    }

    /// The text at `span`.
    pub fn source(&self, span: Span) -> &'s str {
        &self.text[span.range()]
    }

    /// Calls `visit` with every expression, each before those inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr<'s>)) {
        self.parsed.statements.iter().for_each(|statement| statement.walk(visit));
    }

    /// Where the name is in the key at `span`, which is `name` or `"name"`.
    pub fn name_in_key(&self, span: Span) -> Span {
        let is_quoted = self.source(span).starts_with('"');
        if is_quoted { syntax::inside_quotes(span, self.text) } else { span }
    }

    /// The module that a variable is first bound to.
    pub fn imported_as(&self, variable: VariableId) -> Option<ModuleId> {
        let Origin::Import(path) = self.names.variables[variable].origin else { return None };
        self.imports.get(&path).copied()
    }

    /// The module that a variable always holds.
    fn held_by(&self, variable: VariableId) -> Option<ModuleId> {
        self.imported_as(variable).filter(|_| !self.names.variables[variable].changes)
    }

    /// The module that `expr` is certain to be.
    fn named_by(&self, expr: &Expr) -> Option<ModuleId> {
        match expr.kind {
            ExprKind::Import(path) => self.imports.get(&path).copied(),
            _ => self.held_by(self.names.variable(expr)?),
        }
    }
}

/// Resolves the members of modules, and finds the modules that escape.
fn link(modules: &mut [Module], unit: Unit, diagnostics: &mut Vec<Diagnostic>) {
    // A later entry of a session may do anything with a module.
    let mut escaping =
        Vec::from_iter((1..modules.len()).filter(|_| matches!(unit, Unit::Entry(_))));
    for id in 0..modules.len() {
        let (module, members) = (&modules[id], FxHashMap::default());
        if module.imports.is_empty() {
            continue;
        }
        let mut linker = Linker { modules, module, members, escaping: &mut escaping, diagnostics };
        let statements = module.parsed.statements.iter();
        // An import that stands alone is only there to be run.
        statements
            .filter(|statement| !matches!(statement.kind, ExprKind::Import(_)))
            .for_each(|statement| linker.expression(statement));
        let members = linker.members;
        for member in members.values() {
            modules[member.module].names.variables[member.variable].is_captured = true;
        }
        modules[id].members = members;
    }
    let escapes = graph::reachable(modules.len(), escaping, |id| {
        let module = &modules[id];
        module.names.scopes[TOP_LEVEL].variables.iter().filter_map(|&each| module.imported_as(each))
    });
    for (module, _) in modules.iter_mut().zip(escapes).filter(|(_, escapes)| *escapes) {
        module.escapes = true;
        for variable in module.names.variables.iter_mut().filter(|each| each.scope == TOP_LEVEL) {
            (variable.changes, variable.is_external) = (true, true);
        }
    }
}

/// Links one module.
struct Linker<'a, 's> {
    modules: &'a [Module<'s>],
    module: &'a Module<'s>,
    members: FxHashMap<Span, Member>,
    escaping: &'a mut Vec<ModuleId>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Linker<'_, '_> {
    fn expression(&mut self, expr: &Expr) {
        if budget::is_exhausted(expr.span) {
            return;
        }
        let module = self.module;
        match &expr.kind {
            ExprKind::Bind(name, value) if matches!(value.kind, ExprKind::Import(_)) => {
                let mut variables = module.names.use_of(*name).variables();
                if variables.any(|variable| module.held_by(variable).is_some()) {
                    return;
                }
            }
            ExprKind::Postfix(first, suffixes) => {
                if let Some(target) = module.named_by(first) {
                    self.select(target, suffixes);
                    let operands = suffixes.iter().flat_map(Suffix::operands);
                    return operands.for_each(|operand| self.expression(operand));
                }
            }
            ExprKind::Store(store) => {
                if let Some(target) = module.named_by(&store.target) {
                    self.member(target, &store.index);
                }
            }
            ExprKind::Import(_) => self.escaping.extend(module.named_by(expr)),
            ExprKind::Name(name) => {
                let variables = module.names.use_of(*name).variables();
                self.escaping.extend(variables.filter_map(|variable| module.imported_as(variable)));
            }
            _ => {}
        }
        expr.for_each_child(|child| self.expression(child));
    }

    /// Follows `.name` after `.name` from `module`, for as long as each gives a module.
    fn select(&mut self, mut module: ModuleId, suffixes: &[Suffix]) {
        for suffix in suffixes {
            let SuffixKind::Index(key) = &suffix.kind else { break };
            let Some(variable) = self.member(module, key) else { break };
            match self.modules[module].held_by(variable) {
                Some(inner) => module = inner,
                None => return,
            }
        }
        self.escaping.push(module);
    }

    /// The variable of `module` that `key` names, if it is a literal.
    fn member(&mut self, module: ModuleId, key: &Expr) -> Option<VariableId> {
        let ExprKind::Str(name) = &key.kind else { return None };
        let target = &self.modules[module];
        let scope = &target.names.scopes[TOP_LEVEL];
        let variable = scope.get(name);
        if let Some(variable) = variable {
            self.members.insert(key.span, Member { module, variable });
        } else if target.parsed.is_sound(target.span()) {
            let names = scope.variables.iter().map(|&id| target.names.variables[id].name.text);
            let candidates = suggest::while_worthwhile(self.diagnostics.len(), names);
            let span = self.module.name_in_key(key.span);
            let error = suggest::unknown_name("name", name, span, candidates);
            self.diagnostics.push(error.with_label(format!("`{}` doesn't bind this", target.name)));
        }
        variable
    }
}
