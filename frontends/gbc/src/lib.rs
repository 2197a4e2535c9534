//! GBC, a language for code golf: one character for each operation, and white space that closes
//! prefixes.
//!
//! The text is parsed into a tree whose constant parts are folded as it is built. The tree is
//! checked, linted, and then lowered to the program IR or indexed for an editor.

mod arithmetic;
mod check;
mod codes;
mod color;
mod grouping;
mod hints;
mod index;
mod lexer;
mod lint;
mod lower;
mod name;
mod operation;
mod parser;
mod runtime;
#[cfg(test)]
mod tests;
mod tree;
mod usage;

use gfxc_frontend::builtin::Builtin;
use gfxc_frontend::{
    Analysis, Arguments, Compilation, Frontend, Loader, Notation, Options, report,
};
use gfxc_ir::diagnostic::{Catalog, Code, Diagnostic};
use gfxc_ir::source::{FileId, Sources, Span};

use crate::operation::Operation;
use crate::tree::Node;
use crate::usage::Usage;

const DEFAULT_SIZE: (u32, u32) = (500, 500);

/// The GBC frontend.
#[derive(Clone, Copy, Debug)]
pub struct Gbc;

impl Frontend for Gbc {
    fn id(&self) -> &'static str {
        "gbc"
    }

    fn name(&self) -> &'static str {
        "GBC"
    }

    fn extension(&self) -> &'static str {
        "gbc"
    }

    fn arguments(&self) -> Arguments {
        Arguments::None
    }

    fn keywords(&self) -> &'static [&'static str] {
        &[]
    }

    fn notation(&self) -> Notation {
        Notation::Characters
    }

    fn builtins(&self) -> Vec<Builtin> {
        Operation::ALL.iter().map(|operation| operation.builtin()).collect()
    }

    fn catalog(&self) -> Catalog {
        codes::CATALOG
    }

    fn predictions(&self) -> &'static [Code] {
        &[codes::NEVER_DEFINED]
    }

    fn check(&self, file: FileId, sources: &mut Sources, _: &dyn Loader) -> Vec<Diagnostic> {
        read(file, sources).1
    }

    fn analyze(&self, file: FileId, sources: &mut Sources, _: &dyn Loader) -> Analysis {
        let (items, diagnostics) = read(file, sources);
        let whole = Span::new(file, 0..sources[file].text().len());
        Analysis { diagnostics, index: index::index(&items, whole) }
    }

    fn compile(
        &self,
        file: FileId,
        sources: &mut Sources,
        _: &dyn Loader,
        options: &Options,
    ) -> Compilation {
        let (items, diagnostics) = read(file, sources);
        let size = options.size.unwrap_or(DEFAULT_SIZE);
        let executable = (!report::has_errors(&diagnostics))
            .then(|| lower::lower(&items, &Usage::of(&items), size, Span::new(file, 0..0)));
        Compilation { diagnostics, executable }
    }
}

/// A file's items, and all that is wrong with them.
fn read(file: FileId, sources: &Sources) -> (Vec<Node>, Vec<Diagnostic>) {
    let mut diagnostics = Vec::new();
    let parser::Parsed { items, ambiguity } =
        parser::parse(file, sources[file].text(), &mut diagnostics);
    check::check(&items, &mut diagnostics);
    if let Some(ambiguity) = ambiguity {
        // Only mistakes in single tokens are certain whichever way each `T` is read.
        diagnostics.retain(|error| {
            error.span.end <= ambiguity.span.start || lexer::CODES.contains(&error.code)
        });
        diagnostics.push(*ambiguity);
    }
    if diagnostics.is_empty() {
        lint::lint(&items, &mut diagnostics);
    }
    report::stop_if_exhausted(&mut diagnostics, Span::new(file, 0..0));
    report::sort(&mut diagnostics);
    (items, diagnostics)
}
