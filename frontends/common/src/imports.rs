//! Loads a file and everything that it imports, each once.

use std::collections::HashMap;

use gfxc_ir::budget;
use gfxc_ir::diagnostic::{Code, Diagnostic};
use gfxc_ir::source::{FileId, Sources, Span};

use crate::Loader;

/// How many files of a cycle its error lists.
const LONGEST_CHAIN: usize = 12;

/// A position in the list that [`Imports::load`] gives. The file that was asked for is first.
pub type ModuleId = usize;

/// What differs between the languages that have imports.
#[derive(Clone, Copy, Debug)]
pub struct Imports {
    /// What is added to each path, without the dot.
    pub extension: &'static str,
    /// The error for a file that can't be read.
    pub unreadable: Code,
    /// The error for a path with an extension.
    pub has_extension: Code,
    /// The error for a cycle.
    pub cycle: Code,
}

/// A node of the import graph.
#[derive(Debug)]
pub struct ModuleFile {
    /// The file.
    pub file: FileId,
    /// The path of each of its imports, and the module that it names, unless there was an error.
    pub imports: Vec<(Span, Option<ModuleId>)>,
}

impl Imports {
    /// Follows imports depth first, on a stack of its own since a chain of them can be any length.
    ///
    /// `paths_in` is called once for each module, in order, and gives the text between the quotes
    /// of each of its imports.
    pub fn load(
        &self,
        root: FileId,
        sources: &mut Sources,
        loader: &dyn Loader,
        diagnostics: &mut Vec<Diagnostic>,
        mut paths_in: impl FnMut(FileId, &Sources, &mut Vec<Diagnostic>) -> Vec<Span>,
    ) -> Vec<ModuleFile> {
        let mut scan = |file, sources: &Sources, diagnostics: &mut Vec<Diagnostic>| {
            let paths = paths_in(file, sources, diagnostics).into_iter();
            ModuleFile { file, imports: paths.map(|path| (path, None)).collect() }
        };
        let mut modules = vec![scan(root, sources, diagnostics)];
        let mut known = HashMap::from([(sources[root].name().to_string(), 0)]);
        // The modules being loaded, each with its next import. Their ids rise along it.
        let mut stack: Vec<(ModuleId, usize)> = vec![(0, 0)];
        while let Some((importer, next)) = stack.last_mut() {
            let (importer, position) = (*importer, std::mem::replace(next, *next + 1));
            let Some(&(path, _)) = modules[importer].imports.get(position) else {
                stack.pop();
                continue;
            };
            if budget::is_exhausted(path) {
                break;
            }
            let Some(name) = self.resolve(path, sources, loader, diagnostics) else { continue };
            let target = if let Some(&target) = known.get(&name) {
                if let Ok(start) = stack.binary_search_by_key(&target, |&(module, _)| module) {
                    let files =
                        stack[start..].iter().map(|&(id, _)| sources[modules[id].file].name());
                    diagnostics.push(self.cycle_error(files, &name, path));
                }
                target
            } else {
                let text = match loader.read(&name) {
                    Ok(text) => text,
                    Err(cause) => {
                        diagnostics.push(self.unreadable_error(&name, &cause, path));
                        continue;
                    }
                };
                let _ = budget::spend(text.len(), path);
                let (target, file) = (modules.len(), sources.add(&name, &text));
                modules.push(scan(file, sources, diagnostics));
                known.insert(name, target);
                stack.push((target, 0));
                target
            };
            modules[importer].imports[position].1 = Some(target);
        }
        modules
    }

    /// The name of the file that the path at `span` stands for.
    fn resolve(
        &self,
        span: Span,
        sources: &Sources,
        loader: &dyn Loader,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<String> {
        let importer = &sources[span.file];
        let path = &importer.text()[span.range()];
        if let (_, Some(extension)) = split_file_name(path, span) {
            diagnostics.push(
                Diagnostic::new(self.has_extension, extension, "an import's path has no extension")
                    .with_label(format!("`.{}` is added by itself", self.extension))
                    .with_help("remove the extension")
                    .with_fix(extension, ""),
            );
            return None;
        }
        let is_left_out = path.is_empty() && !importer.text()[..span.range().start].ends_with('"');
        // What was written on Windows means the same file everywhere.
        let path = format!("{}.{}", path.replace('\\', "/"), self.extension);
        (!is_left_out).then(|| loader.resolve(importer.name(), &path))
    }

    fn unreadable_error(&self, name: &str, cause: &str, span: Span) -> Diagnostic {
        Diagnostic::new(self.unreadable, span, format!("can't import `{name}`: {cause}"))
            .with_label("expected the path of a module")
            .with_help("a path starts from the folder of the file that holds the import")
    }

    fn cycle_error<'a>(
        &self,
        files: impl ExactSizeIterator<Item = &'a str>,
        first: &str,
        span: Span,
    ) -> Diagnostic {
        let more = (files.len() > LONGEST_CHAIN).then_some("...");
        let chain: Vec<_> = files.take(LONGEST_CHAIN).chain(more).collect();
        let message = format!("imports form a cycle: {} -> {first}", chain.join(" -> "));
        Diagnostic::new(self.cycle, span, message)
            .with_label("this import closes the cycle")
            .with_help("move what these files share into a module that imports none of them")
    }
}

/// Where the last part of a path is, apart from its extension, and where that is with its dot.
pub fn split_file_name(path: &str, span: Span) -> (Span, Option<Span>) {
    let start = path.rfind(['/', '\\']).map_or(0, |slash| slash + 1);
    let dot = path.rfind('.').filter(|&dot| dot > start && dot + 1 < path.len());
    let part =
        |from, to| Span { start: span.start + from as u32, end: span.start + to as u32, ..span };
    (part(start, dot.unwrap_or(path.len())), dot.map(|dot| part(dot, path.len())))
}
