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
mod portable;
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
use gfxc_ir::source::{FileId, Sources, Span};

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
        load_and_check(file, sources, loader).1
    }

    fn check_portable(
        &self,
        file: FileId,
        sources: &mut Sources,
        loader: &dyn Loader,
    ) -> Vec<Diagnostic> {
        let (program, mut diagnostics) = load_and_check(file, sources, loader);
        let additions = portable::additions(&program).into_iter();
        let warnings = additions.map(|(span, what)| report::not_portable(self.name(), &what, span));
        diagnostics.extend(report::while_in_budget(warnings));
        report::sort(&mut diagnostics);
        diagnostics
    }

    fn analyze(&self, file: FileId, sources: &mut Sources, loader: &dyn Loader) -> Analysis {
        let (program, diagnostics) = load_and_check(file, sources, loader);
        Analysis { diagnostics, index: index::build(&program) }
    }

    fn compile(
        &self,
        file: FileId,
        sources: &mut Sources,
        loader: &dyn Loader,
        options: &Options,
    ) -> Compilation {
        let mut diagnostics = Vec::new();
        let modules = modules::load(file, sources, loader, &mut diagnostics);
        let (program, constants) = check(&modules, sources, Purpose::Run, &mut diagnostics);
        let resolve = |path: &str, span: Span| loader.resolve(sources[span.file].name(), path);
        let settings = lower::Settings { trace_pixels: options.trace_pixels, resolve: &resolve };
        let usage = runtime::CanvasUsage {
            traces_pixels: options.trace_pixels,
            draws: program.uses(builtins::Builtin::Put) || program.uses(builtins::Builtin::Fill),
            reads_below: program.uses(builtins::Builtin::SampleBelow),
        };
        let executable = program.main.zip(constants).map(|(main, constants)| Executable {
            program: lower::lower(&program, constants, main, settings),
            new_runtime: Box::new(move || Box::new(runtime::PapyrusRuntime::new(usage))),
            picture_names: Vec::new(),
            parameter_names: Some(program.parameter_names()),
        });
        Compilation { diagnostics, executable }
    }
}

fn load_and_check<'a>(
    file: FileId,
    sources: &'a mut Sources,
    loader: &dyn Loader,
) -> (typed::Program<'a>, Vec<Diagnostic>) {
    let mut diagnostics = Vec::new();
    let modules = modules::load(file, sources, loader, &mut diagnostics);
    (check(&modules, sources, Purpose::Check, &mut diagnostics).0, diagnostics)
}

/// The typed program and, unless it has errors, the values of its constants.
fn check<'a>(
    modules: &[modules::Module],
    sources: &'a Sources,
    purpose: Purpose,
    diagnostics: &mut Vec<Diagnostic>,
) -> (typed::Program<'a>, Option<lower::Constants>) {
    let program = check::check(modules, sources, purpose, diagnostics);
    if report::stop_if_exhausted(diagnostics, program.modules[0].span) {
        return (program, None);
    }
    let constants = (!report::has_errors(diagnostics))
        .then(|| lower::evaluate_constants(&program))
        .and_then(|outcome| outcome.map_err(|error| diagnostics.push(*error)).ok());
    lints::run(&program, diagnostics);
    report::sort(diagnostics);
    (program, constants)
}
