//! SVG-GER, a turtle that turns in right angles, with functions, recursion and no variables.
//!
//! The text is parsed into routines, which are checked, linted, and then lowered to the program IR
//! or indexed for an editor.

mod check;
mod codes;
mod command;
mod hints;
mod index;
mod lexer;
mod lint;
mod lower;
mod names;
mod parser;
mod portable;
mod runtime;
#[cfg(test)]
mod tests;
mod tree;
mod turtle;

use gfxc_frontend::builtin::Builtin;
use gfxc_frontend::syntax::Tokens;
use gfxc_frontend::{
    Analysis, Arguments, Compilation, Frontend, Loader, Notation, Options, report,
};
use gfxc_ir::diagnostic::{Catalog, Code, Diagnostic};
use gfxc_ir::source::{FileId, Sources, Span};

use crate::command::{COMMANDS, Definition};
use crate::names::Module;

const DEFAULT_SIZE: (u32, u32) = (800, 800);

/// The SVG-GER frontend.
#[derive(Clone, Copy, Debug)]
pub struct SvgGer;

impl Frontend for SvgGer {
    fn id(&self) -> &'static str {
        "svgger"
    }

    fn name(&self) -> &'static str {
        "SVG-GER"
    }

    fn extension(&self) -> &'static str {
        "svgger"
    }

    fn arguments(&self) -> Arguments {
        Arguments::Size
    }

    fn keywords(&self) -> &'static [&'static str] {
        &lexer::KEYWORDS
    }

    fn notation(&self) -> Notation {
        Notation::Words { comments: &[("//", "\n"), ("/*", "*/")] }
    }

    fn builtins(&self) -> Vec<Builtin> {
        COMMANDS.iter().map(Definition::builtin).collect()
    }

    fn catalog(&self) -> Catalog {
        codes::CATALOG
    }

    fn predictions(&self) -> &'static [Code] {
        &[codes::CALL_FAILS]
    }

    fn check(&self, file: FileId, sources: &mut Sources, _: &dyn Loader) -> Vec<Diagnostic> {
        read(file, sources, |_, diagnostics| diagnostics)
    }

    fn check_portable(
        &self,
        file: FileId,
        sources: &mut Sources,
        _: &dyn Loader,
    ) -> Vec<Diagnostic> {
        read(file, sources, |module, mut diagnostics| {
            if !report::has_errors(&diagnostics) {
                let text = sources[file].text();
                let tokens = Tokens::scan(file, text, &mut Vec::new(), lexer::next_token);
                diagnostics.extend(portable::check(&tokens, module));
                report::sort(&mut diagnostics);
            }
            diagnostics
        })
    }

    fn analyze(&self, file: FileId, sources: &mut Sources, _: &dyn Loader) -> Analysis {
        let whole = Span::new(file, 0..sources[file].text().len());
        read(file, sources, |module, diagnostics| Analysis {
            diagnostics,
            index: index::index(module, whole),
        })
    }

    fn compile(
        &self,
        file: FileId,
        sources: &mut Sources,
        _: &dyn Loader,
        options: &Options,
    ) -> Compilation {
        read(file, sources, |module, diagnostics| {
            let size = options.size.unwrap_or(DEFAULT_SIZE);
            let executable =
                (!report::has_errors(&diagnostics)).then(|| lower::lower(module, size));
            Compilation { diagnostics, executable }
        })
    }
}

/// Gives `then` a file's routines, which borrow from its tokens, and all that is wrong with them.
fn read<T>(file: FileId, sources: &Sources, then: impl FnOnce(&Module, Vec<Diagnostic>) -> T) -> T {
    let mut diagnostics = Vec::new();
    let tokens = Tokens::scan(file, sources[file].text(), &mut diagnostics, lexer::next_token);
    let module = Module::new(parser::parse(&tokens, &mut diagnostics).unwrap_or_default());
    if diagnostics.iter().any(|error| error.code == codes::UNCLOSED_COMMENT) {
        // Whatever seems to be missing is probably in the comment.
        let end = tokens.gap_before(tokens.kinds().len());
        diagnostics.retain(|error| error.span != end);
    } else {
        check::check(&module, Span::new(file, 0..0), &mut diagnostics);
    }
    if !report::stop_if_exhausted(&mut diagnostics, Span::new(file, 0..0)) && diagnostics.is_empty()
    {
        lint::lint(&module, &mut diagnostics);
    }
    report::sort(&mut diagnostics);
    then(&module, diagnostics)
}
