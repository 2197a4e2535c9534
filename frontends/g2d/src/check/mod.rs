//! The mistakes that can be found without running a program.
//!
//! Apart from syntax, imports, stray jumps and names that nothing binds, the only errors are calls
//! of built-ins that must fail whenever they are reached. All else that looks wrong is a warning.

mod calls;
mod conditions;
mod division;
mod endless;
mod flow;
mod foreign;
mod indices;
mod keys;
mod kinds;
mod no_effect;
mod operations;
mod path;
mod portable;
#[cfg(test)]
mod tests;
mod text_color;
mod units;
mod unknown;
mod unused;

use gfxc_frontend::{Loader, report};
use gfxc_ir::budget;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::{FileId, Sources};

use crate::modules::{self, Module, ROOT};
use crate::names::Unit;
use crate::syntax::ast::{Expr, ExprKind, Part};
use calls::Calls;
use division::Divisions;
use endless::Loops;
use kinds::Inference;
use text_color::TextColors;

/// A program's modules, what their names mean, and what is wrong with them.
pub struct Checked<'s> {
    pub modules: Vec<Module<'s>>,
    /// In source order.
    pub diagnostics: Vec<Diagnostic>,
}

impl<'s> Checked<'s> {
    pub fn new(file: FileId, sources: &'s mut Sources, loader: &dyn Loader, unit: Unit) -> Self {
        let mut diagnostics = Vec::new();
        let modules = modules::load(file, sources, loader, unit, &mut diagnostics);
        for (id, module) in modules.iter().enumerate() {
            if !budget::is_exhausted(module.span()) {
                diagnostics.extend(check(module, if id == ROOT { unit } else { Unit::Module }));
            }
        }
        report::stop_if_exhausted(&mut diagnostics, modules[ROOT].span());
        report::sort(&mut diagnostics);
        Self { modules, diagnostics }
    }

    pub fn can_run(&self) -> bool {
        !report::has_errors(&self.diagnostics)
    }

    /// The diagnostics, and a warning for each use of an addition.
    pub fn with_additions(mut self) -> Vec<Diagnostic> {
        self.diagnostics.extend(self.modules.iter().flat_map(portable::check));
        report::sort(&mut self.diagnostics);
        self.diagnostics
    }

    /// The string literals that are passed to `snapshot`.
    pub fn picture_names(&self) -> Vec<String> {
        let mut picture_names = Vec::new();
        let mut visit = |expr: &Expr| {
            if let Some((callee, [Expr { kind: ExprKind::Str(name), .. }], _)) = expr.first_call()
                && matches!(callee.kind, ExprKind::Name(callee) if callee.text == "snapshot")
            {
                picture_names.push(name.clone());
            }
        };
        self.modules.iter().for_each(|module| module.walk(&mut visit));
        picture_names
    }

    /// The names that are passed to `param`, if they are all literals.
    pub fn parameter_names(&self) -> Option<Vec<String>> {
        let mut literals = Vec::new();
        let is_only_called = self.modules.iter().all(|Module { names, parsed, .. }| {
            names.for_each_call("param", &parsed.statements, |arguments| {
                literals.push(match arguments {
                    [Expr { kind: ExprKind::Str(name), .. }, ..] => Some(name.clone()),
                    _ => None,
                });
            })
        });
        literals.into_iter().collect::<Option<_>>().filter(|_| is_only_called)
    }
}

fn check(module: &Module, unit: Unit) -> Vec<Diagnostic> {
    let (statements, names) = (&module.parsed.statements, &module.names);
    let is_whole = module.parsed.is_sound(module.span());
    let unit = match unit {
        Unit::Unknown if unused::is_library(module) => Unit::Module,
        Unit::Unknown => Unit::Program,
        _ => unit,
    };
    let (inference, mut diagnostics) = (Inference::new(module), Vec::new());
    let all_are_known = unknown::check(module, &inference, unit, &mut diagnostics);

    // What seems to be missing may be in text that was misread or misspelt, or is yet to come.
    let is_all_there = is_whole && all_are_known && !matches!(unit, Unit::Entry(_));

    // These share one walk, since a long program's tree doesn't fit the processor's cache.
    let (mut calls, mut divisions) = (Calls::new(&inference), Divisions::new(&inference));
    let (loops, text_colors) = (Loops::new(names), TextColors::new(module));
    let check_block = |block, diagnostics: &mut _| {
        path::painted_twice(block, names, diagnostics);
        text_colors.check(block, diagnostics);
    };
    let mut bare_keys = Vec::new();
    module.walk(&mut |expr| {
        bare_keys.extend(keys::bare(expr));
        diagnostics.extend(calls.check(expr));
        diagnostics.extend(operations::check(expr, &inference));
        diagnostics.extend(divisions.check(expr));
        diagnostics.extend(indices::check(expr, &inference));
        conditions::check(expr, &inference, &mut diagnostics);
        if is_all_there {
            diagnostics.extend(loops.check(expr));
            expr.for_each_part(&mut |part| {
                if let Part::Block(block) = part {
                    check_block(block, &mut diagnostics);
                }
            });
        }
    });

    if is_whole {
        keys::check(&bare_keys, &inference, &mut diagnostics);
        flow::check(statements, names, &mut diagnostics);
        no_effect::check(statements, matches!(unit, Unit::Entry(_)), &inference, &mut diagnostics);
    } else {
        // A warning about a recovered tree would only distract.
        diagnostics.retain(Diagnostic::is_error);
    }
    if is_all_there {
        unused::check(module, unit, &mut diagnostics);
        check_block(statements, &mut diagnostics);
        // An importer may paint what a module builds.
        if !matches!(unit, Unit::Module) {
            diagnostics.extend(path::unpainted(module));
        }
    }
    diagnostics
}
