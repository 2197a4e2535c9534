//! The mistakes that can be found without running a program.
//!
//! Apart from syntax and names that nothing binds, the only errors are calls of built-ins that
//! must fail whenever they are reached. All else that looks wrong is a warning.

mod calls;
mod endless;
mod flow;
mod foreign;
mod idle;
mod kinds;
mod operations;
mod path;
#[cfg(test)]
mod tests;
mod units;
mod unknown;
mod unused;

use gfxc_frontend::report;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::{FileId, Sources, Span};

use crate::names::{Names, Unit};
use crate::syntax::ast::{Expr, ExprKind};
use crate::syntax::{self, Parsed};
use endless::Loops;
use kinds::Evident;

/// A program, what its names mean, and what is wrong with it.
pub struct Checked<'s> {
    pub parsed: Parsed<'s>,
    pub names: Names<'s>,
    /// In source order.
    pub diagnostics: Vec<Diagnostic>,
}

impl<'s> Checked<'s> {
    pub fn new(file: FileId, sources: &'s Sources, unit: Unit) -> Self {
        let text = sources[file].text();
        let whole = Span::new(file, 0..text.len());
        let (parsed, mut diagnostics) = syntax::parse(file, text, |name| unit.inherits(name));
        let (statements, is_whole) = (&parsed.statements, parsed.is_sound(whole));
        let names = Names::of(statements, whole, unit);
        let all_are_known =
            unknown::check(&names, text, unit, &parsed.doubtful_names, &mut diagnostics);

        // What seems to be missing may be in text that was misread or misspelt, or is yet to come.
        let is_all_there = is_whole && all_are_known && matches!(unit, Unit::Program);

        // These share one walk, since a long program's tree doesn't fit the processor's cache.
        let (mut evident, loops) = (Evident::new(&names), Loops::new(&names));
        let is_typed_out = |call: Span| text[call.range()].ends_with(')') && parsed.is_sound(call);
        let mut visit = |expr: &Expr<'s>| {
            evident.learn(expr);
            diagnostics.extend(calls::check(expr, &evident, is_typed_out));
            diagnostics.extend(operations::check(expr, &evident, text));
            if is_all_there {
                diagnostics.extend(loops.check(expr));
                path::check_blocks(expr, &names, &mut diagnostics);
            }
        };
        statements.iter().for_each(|statement| statement.walk(&mut visit));

        if is_whole {
            flow::check(statements, &names, &mut diagnostics);
            idle::check(statements, matches!(unit, Unit::Entry(_)), &evident, &mut diagnostics);
        } else {
            // A warning about a tree that was guessed at would only distract.
            diagnostics.retain(Diagnostic::is_error);
        }
        if is_all_there {
            unused::check(&names, &mut diagnostics);
            path::check(statements, &names, &mut diagnostics);
        }
        report::sort(&mut diagnostics);
        Self { parsed, names, diagnostics }
    }

    pub fn can_run(&self) -> bool {
        !report::has_errors(&self.diagnostics)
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
        self.parsed.statements.iter().for_each(|statement| statement.walk(&mut visit));
        picture_names
    }

    /// The names that are passed to `param`, if they are all literals.
    pub fn parameter_names(&self) -> Option<Vec<String>> {
        let mut literals = Vec::new();
        let is_only_called =
            self.names.for_each_call("param", &self.parsed.statements, |arguments| {
                literals.push(match arguments {
                    [Expr { kind: ExprKind::Str(name), .. }, ..] => Some(name.clone()),
                    _ => None,
                });
            });
        literals.into_iter().collect::<Option<_>>().filter(|_| is_only_called)
    }
}
