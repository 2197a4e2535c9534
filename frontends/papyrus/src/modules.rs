//! Loads a file and everything that it imports, each once.

use gfxc_frontend::Loader;
pub use gfxc_frontend::imports::ModuleId;
use gfxc_frontend::imports::{Imports, split_file_name};
use gfxc_frontend::syntax::Damage;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::{FileId, Sources, Span};

use crate::syntax::{self, ast};
use crate::{EXTENSION, codes};

const IMPORTS: Imports = Imports {
    extension: EXTENSION,
    unreadable: codes::UNREADABLE_MODULE,
    has_extension: codes::IMPORT_EXTENSION,
    cycle: codes::IMPORT_CYCLE,
};

/// A parsed file.
pub struct Module {
    pub file: FileId,
    pub imports: Vec<Import>,
    pub functions: Vec<ast::Function>,
    /// Names whose declarations were reported as out of place.
    pub stray_names: Vec<Span>,
    /// Where the tree may lack some of the text.
    pub damage: Damage,
    /// Whether it was refused as a whole, so that nothing is known of it.
    is_refused: bool,
}

#[derive(Clone, Copy)]
pub struct Import {
    /// The alias, or else the last part of the path.
    pub name: Span,
    pub has_alias: bool,
    pub path: Span,
    pub span: Span,
    /// `None` after an error.
    pub target: Option<ModuleId>,
}

impl Module {
    fn parse(file: FileId, sources: &Sources, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let (text, earlier) = (sources[file].text(), diagnostics.len());
        let items = syntax::parse(file, text, diagnostics);
        let mut module = Self {
            file,
            imports: Vec::new(),
            functions: Vec::new(),
            stray_names: Vec::new(),
            damage: Damage::of(&diagnostics[earlier..]),
            is_refused: items.is_none(),
        };

        for item in items.into_iter().flatten() {
            match item {
                ast::Item::Import(import) => module.imports.push(Import::new(&import, text)),
                ast::Item::Function(function) => module.functions.push(function),
                ast::Item::Stray(name) => module.stray_names.push(name),
            }
        }
        module
    }
}

impl Import {
    fn new(import: &ast::Import, text: &str) -> Self {
        let &ast::Import { path, alias, span } = import;
        let (stem, _) = split_file_name(&text[path.range()], path);
        Self { name: alias.unwrap_or(stem), has_alias: alias.is_some(), path, span, target: None }
    }
}

/// Parses `root` and the modules that it leads to.
pub fn load(
    root: FileId,
    sources: &mut Sources,
    loader: &dyn Loader,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Module> {
    let mut modules = Vec::new();
    let graph = IMPORTS.load(root, sources, loader, diagnostics, |file, sources, diagnostics| {
        let module = Module::parse(file, sources, diagnostics);
        let paths = module.imports.iter().map(|import| import.path).collect();
        modules.push(module);
        paths
    });
    for (importer, node) in graph.iter().enumerate() {
        for (position, &(_, target)) in node.imports.iter().enumerate() {
            modules[importer].imports[position].target =
                target.filter(|&target| !modules[target].is_refused);
        }
    }
    modules
}
