//! One analysed file with its modules, and the questions that several features ask of it.

use std::cmp::Reverse;
use std::panic::{AssertUnwindSafe, catch_unwind};

use gfxc_frontend::builtin::Builtin;
use gfxc_frontend::index::{Index, Reference, Symbol, SymbolKind, Target};
use gfxc_frontend::{Analysis, Frontend, Loader};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::{FileId, SourceFile, Sources, Span};

use crate::skipped;

/// A file, the modules that it loads, and what its frontend found in them.
pub struct Checked {
    /// Its language.
    pub frontend: &'static dyn Frontend,
    /// The text of the file and of its modules.
    pub sources: Sources,
    /// The file itself.
    pub file: FileId,
    /// The errors and warnings of all of them.
    pub diagnostics: Vec<Diagnostic>,
    /// The names, calls and colours of all of them.
    pub index: Index,
}

impl Checked {
    /// Analyses `text` as the file called `name`.
    pub fn new(
        frontend: &'static dyn Frontend,
        name: &str,
        text: &str,
        loader: &dyn Loader,
    ) -> Self {
        let mut sources = Sources::default();
        let file = sources.add(name, text);
        // A frontend's bug on one keystroke reaches the editor's log, and the session goes on.
        let analyze = AssertUnwindSafe(|| frontend.analyze(file, &mut sources, loader));
        let Analysis { diagnostics, index } = catch_unwind(analyze).unwrap_or_default();
        let mut checked = Self { frontend, sources, file, diagnostics, index };
        let recovered = skipped::references(&checked);
        checked.index.references.extend(recovered);
        checked
    }

    /// The file itself.
    pub fn source(&self) -> &SourceFile {
        &self.sources[self.file]
    }

    /// The name of the file that a span is in.
    pub fn file_name(&self, span: Span) -> &str {
        self.sources[span.file].name()
    }

    /// Every name in every file, definitions included.
    pub fn occurrences(&self) -> impl Iterator<Item = Reference> {
        let definitions = (self.index.symbols.iter().enumerate())
            .map(|(id, symbol)| Reference { span: symbol.definition, target: Target::Symbol(id) });
        definitions.chain(self.index.references.iter().cloned())
    }

    /// Where the name of `target` stands, in source order.
    pub fn occurrences_of(&self, target: Target) -> Vec<Span> {
        let matching = self.occurrences().filter(|name| name.target == target);
        let mut spans: Vec<_> = matching.map(|name| name.span).collect();
        spans.sort();
        spans.dedup();
        spans
    }

    /// The name under a cursor.
    pub fn name_at(&self, offset: usize) -> Option<Reference> {
        self.tightest(offset, self.occurrences(), |name| name.span)
    }

    /// The shortest of the items under a cursor. One that it only trails comes last.
    pub fn tightest<T>(
        &self,
        offset: usize,
        items: impl IntoIterator<Item = T>,
        span: impl Fn(&T) -> Span,
    ) -> Option<T> {
        let under = items.into_iter().filter(|item| self.covers(span(item), offset));
        under.min_by_key(|item| (span(item).range().end == offset, span(item).range().len()))
    }

    /// Whether a cursor in the file itself is in a span.
    pub fn covers(&self, span: Span, offset: usize) -> bool {
        span.file == self.file && span.touches(offset)
    }

    /// The symbol that a name stands for, unless it is a built-in.
    pub fn symbol(&self, target: Target) -> Option<&Symbol> {
        match target {
            Target::Symbol(id) => self.index.symbols.get(id),
            Target::Builtin(_) => None,
        }
    }

    /// The symbols whose bare names may be used at an offset, innermost first.
    pub fn visible(&self, offset: usize) -> Vec<&Symbol> {
        let symbols = self.index.symbols.iter();
        let mut visible: Vec<_> =
            symbols.filter(|symbol| self.covers(symbol.scope, offset)).collect();
        visible.sort_by_key(|symbol| (Reverse(symbol.scope.start), symbol.parent.is_none()));
        visible
    }

    /// What may follow `name.` at an offset, if that names a module.
    pub fn members(&self, name: &str, offset: usize) -> Option<Vec<&Symbol>> {
        let module = (self.visible(offset).into_iter())
            .find(|symbol| symbol.kind == SymbolKind::Module && symbol.name == name)?;
        Some(module.members.iter().filter_map(|&id| self.index.symbols.get(id)).collect())
    }

    /// The forms of a built-in.
    pub fn builtin_forms(&self, name: &str) -> Vec<Builtin> {
        self.frontend.builtins().into_iter().filter(|builtin| builtin.name == name).collect()
    }
}
