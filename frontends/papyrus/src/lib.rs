//! The Papyrus frontend of gfxc: a typed, C-like language that writes pixels to canvases.
//!
//! `modules` loads a file and its imports, each parsed by `syntax`. `check` turns them into one
//! `typed` program, which `lints` and `index` read, and which `lower` turns into program IR.
//! `runtime` keeps the stack of canvases while that runs.

mod builtins;
mod check;
mod codes;
mod index;
mod lints;
mod lower;
mod modules;
mod runtime;
mod syntax;
#[cfg(test)]
mod tests;
mod typed;

use gfxc_frontend::builtin::Builtin;
use gfxc_frontend::{
    Analysis, Arguments, Compilation, Executable, Frontend, Loader, Options, report,
};
use gfxc_ir::diagnostic::{Catalog, Diagnostic};
use gfxc_ir::source::{FileId, Sources};

use check::Purpose;

const EXTENSION: &str = "pprs";

/// The Papyrus language.
#[derive(Clone, Copy, Debug)]
pub struct Papyrus;

impl Frontend for Papyrus {
    fn id(&self) -> &'static str {
        "papyrus"
    }

    fn name(&self) -> &'static str {
        "Papyrus"
    }

    fn extension(&self) -> &'static str {
        EXTENSION
    }

    fn arguments(&self) -> Arguments {
        Arguments::None
    }

    fn keywords(&self) -> &'static [&'static str] {
        syntax::KEYWORDS
    }

    fn builtins(&self) -> Vec<Builtin> {
        builtins::describe()
    }

    fn catalog(&self) -> Catalog {
        codes::CATALOG
    }

    fn check(&self, file: FileId, sources: &mut Sources, loader: &dyn Loader) -> Vec<Diagnostic> {
        load_and_check(file, sources, loader, Purpose::Check).1
    }

    fn analyze(&self, file: FileId, sources: &mut Sources, loader: &dyn Loader) -> Analysis {
        let (program, diagnostics) = load_and_check(file, sources, loader, Purpose::Check);
        Analysis { diagnostics, index: index::build(&program) }
    }

    fn compile(
        &self,
        file: FileId,
        sources: &mut Sources,
        loader: &dyn Loader,
        options: &Options,
    ) -> Compilation {
        let (program, diagnostics) = load_and_check(file, sources, loader, Purpose::Run);
        let main = program.main.filter(|_| !report::has_errors(&diagnostics));
        let trace_pixels = options.trace_pixels;
        let executable = main.map(|main| Executable {
            program: lower::lower(&program, main, trace_pixels),
            new_runtime: Box::new(move || Box::new(runtime::Canvases::new(trace_pixels))),
            picture_names: Vec::new(),
            parameter_names: None,
        });
        Compilation { diagnostics, executable }
    }
}

fn load_and_check<'a>(
    file: FileId,
    sources: &'a mut Sources,
    loader: &dyn Loader,
    purpose: Purpose,
) -> (typed::Program<'a>, Vec<Diagnostic>) {
    let mut diagnostics = Vec::new();
    let modules = modules::load(file, sources, loader, &mut diagnostics);
    let program = check::check(&modules, sources, purpose, &mut diagnostics);
    lints::run(&program, &mut diagnostics);
    report::sort(&mut diagnostics);
    (program, diagnostics)
}
