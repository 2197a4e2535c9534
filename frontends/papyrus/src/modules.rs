//! Loads a file and everything that it imports, each once.

use gfxc_frontend::Loader;
use gfxc_frontend::syntax::Damage;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::{FileId, Sources, Span};
use rustc_hash::FxHashMap;

use crate::syntax::{self, ast};
use crate::{EXTENSION, codes};

/// How many files of a cycle its error lists.
const LONGEST_CHAIN: usize = 12;

/// A position in the list of modules. The file that was asked for is first.
pub type ModuleId = usize;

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

/// Where the last part of a path is, apart from its extension, and where that is with its dot.
fn split_file_name(path: &str, span: Span) -> (Span, Option<Span>) {
    let start = path.rfind(['/', '\\']).map_or(0, |slash| slash + 1);
    let dot = path.rfind('.').filter(|&dot| dot > start && dot + 1 < path.len());
    let part =
        |from, to| Span { start: span.start + from as u32, end: span.start + to as u32, ..span };
    (part(start, dot.unwrap_or(path.len())), dot.map(|dot| part(dot, path.len())))
}

/// Follows imports depth first, on a stack of its own since a chain of them can be any length.
pub fn load(
    root: FileId,
    sources: &mut Sources,
    loader: &dyn Loader,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Module> {
    let mut modules = vec![Module::parse(root, sources, diagnostics)];
    let mut known = FxHashMap::from_iter([(sources[root].name().to_string(), 0)]);
    // The modules being loaded, each with its next import. Their ids rise along it.
    let mut route: Vec<(ModuleId, usize)> = vec![(0, 0)];
    while let Some((importer, next)) = route.last_mut() {
        let (importer, position) = (*importer, std::mem::replace(next, *next + 1));
        let Some(&Import { path, .. }) = modules[importer].imports.get(position) else {
            route.pop();
            continue;
        };
        let Some(name) = resolve(path, sources, loader, diagnostics) else { continue };
        let target = if let Some(&target) = known.get(&name) {
            if let Ok(start) = route.binary_search_by_key(&target, |&(module, _)| module) {
                let files = route[start..].iter().map(|&(id, _)| sources[modules[id].file].name());
                diagnostics.push(cycle(files, &name, path));
            }
            target
        } else {
            let text = match loader.read(&name) {
                Ok(text) => text,
                Err(cause) => {
                    diagnostics.push(unreadable(&name, &cause, path));
                    continue;
                }
            };
            let (target, file) = (modules.len(), sources.add(&name, &text));
            modules.push(Module::parse(file, sources, diagnostics));
            known.insert(name, target);
            route.push((target, 0));
            target
        };
        modules[importer].imports[position].target =
            (!modules[target].is_refused).then_some(target);
    }
    modules
}

/// The name of the file that the path at `span` stands for.
fn resolve(
    span: Span,
    sources: &Sources,
    loader: &dyn Loader,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<String> {
    let importer = &sources[span.file];
    let path = &importer.text()[span.range()];
    if let (_, Some(extension)) = split_file_name(path, span) {
        diagnostics.push(
            Diagnostic::new(
                codes::IMPORT_EXTENSION,
                extension,
                "an import's path has no extension",
            )
            .with_label(format!("`.{EXTENSION}` is added by itself"))
            .with_help("remove the extension")
            .with_fix(extension, ""),
        );
        return None;
    }
    let is_left_out = path.is_empty() && !importer.text()[..span.range().start].ends_with('"');
    // What was written on Windows means the same file everywhere.
    let path = format!("{}.{EXTENSION}", path.replace('\\', "/"));
    (!is_left_out).then(|| loader.resolve(importer.name(), &path))
}

fn unreadable(name: &str, cause: &str, span: Span) -> Diagnostic {
    Diagnostic::new(codes::UNREADABLE_MODULE, span, format!("can't import `{name}`: {cause}"))
        .with_label("expected the path of a module")
        .with_help("a path starts from the folder of the file that holds the import")
}

fn cycle<'a>(files: impl ExactSizeIterator<Item = &'a str>, first: &str, span: Span) -> Diagnostic {
    let more = (files.len() > LONGEST_CHAIN).then_some("...");
    let chain: Vec<_> = files.take(LONGEST_CHAIN).chain(more).collect();
    let message = format!("imports form a cycle: {} -> {first}", chain.join(" -> "));
    Diagnostic::new(codes::IMPORT_CYCLE, span, message)
        .with_label("this import closes the cycle")
        .with_help("move what these files share into a module that imports none of them")
}
