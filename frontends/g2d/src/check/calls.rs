//! Calls whose callee is known, and whose arguments can't be what it wants.

use gfxc_frontend::{color, report};
use gfxc_ir::diagnostic::{Diagnostic, Fix};
use gfxc_ir::program::Kinds;
use gfxc_ir::source::Span;

use super::kinds::Inference;
use super::{foreign, operations, units};
use crate::builtins::{self, Function};
use crate::codes;
use crate::names::{Names, Origin, VariableId};
use crate::syntax::ast::{Expr, ExprKind};

/// Checks the calls of a module, which it must be shown in source order.
pub struct Calls<'a, 's> {
    inference: &'a Inference<'a, 's>,
    /// The end of the last construct so far that runs only some of its parts.
    conditional_until: u32,
}

impl<'a, 's> Calls<'a, 's> {
    pub fn new(inference: &'a Inference<'a, 's>) -> Self {
        Self { inference, conditional_until: 0 }
    }

    /// What is wrong with the call that `expr` starts with, if it does.
    pub fn check(&mut self, expr: &Expr<'s>) -> Option<Diagnostic> {
        if expr.is_conditional() {
            self.conditional_until = self.conditional_until.max(expr.span.end);
        }
        let (inference, module) = (self.inference, self.inference.module);
        let (callee, arguments, span) = expr.first_call()?;
        let is_whole = module.source(span).ends_with(')') && module.parsed.is_sound(span);
        if !is_whole || arguments.iter().any(|each| matches!(each.kind, ExprKind::Error(_))) {
            return None;
        }
        let names = &module.names;
        let Some(function) = names.builtin(callee).map(builtins::function) else {
            return too_few_arguments(names.fixed_variable(callee)?, arguments.len(), span, names);
        };
        let kinds: Vec<_> = arguments.iter().map(|each| inference.unguarded_kinds(each)).collect();
        let Err(misfit) = function.fit(kinds.into_iter()) else {
            return units::check(function.name, arguments)
                .or_else(|| bad_color(function.name, arguments))
                .or_else(|| comparator(function.name, arguments));
        };
        let blamed = misfit.argument.map(|position| &arguments[position]);
        let mut report = misfit.fault.at(blamed.map_or(span, |argument| argument.span));
        if names.is_bound_later(callee) || !self.is_certain(function, arguments, span) {
            report.code = codes::CERTAIN_FAILURE;
        }
        if let Some(new) = foreign::other_form(function.name, arguments, inference) {
            // This says more than the signatures do.
            report.help.clear();
            return Some(report.with_help(format!("write `{new}`")).with_fix(span, new));
        }
        if let Some(help) = foreign::other_meaning(function.name, arguments, inference) {
            return Some(report.with_help(help));
        }
        Some(match blamed {
            Some(argument) => self.with_conversion(report, function, arguments, argument),
            None => report,
        })
    }

    /// Whether a call that doesn't fit is an error. It isn't if that rests on a variable which
    /// changes, or on any variable under a condition, which may be a guard.
    fn is_certain(&self, function: &Function, arguments: &[Expr], span: Span) -> bool {
        let kinds = arguments.iter().map(|argument| {
            let kinds = if span.start < self.conditional_until {
                self.inference.literal_kinds(argument)
            } else {
                self.inference.constant_kinds(argument)
            };
            if kinds.intersects(Kinds::NUMBER) { kinds | Kinds::NUMBER } else { kinds }
        });
        function.fit(kinds.collect::<Vec<_>>().into_iter()).is_err()
    }

    /// Adds the fix that calls `blamed` or makes it a string, if the call then fits so far.
    fn with_conversion(
        &self,
        report: Diagnostic,
        function: &Function,
        arguments: &[Expr],
        blamed: &Expr,
    ) -> Diagnostic {
        if let Some(name) = operations::uncalled(blamed, self.inference) {
            return operations::with_call(report, name);
        }
        let kinds = arguments.iter().map(|argument| {
            if argument.span == blamed.span {
                Kinds::STR
            } else {
                self.inference.unguarded_kinds(argument)
            }
        });
        let shows_text = matches!(function.name, "text" | "textWidth" | "textPath");
        if shows_text && function.fit(kinds.collect::<Vec<_>>().into_iter()).is_ok() {
            return report.with_fix(
                blamed.span,
                format!("str({})", self.inference.module.source(blamed.span)),
            );
        }
        report
    }
}

fn bad_color(name: &str, arguments: &[Expr]) -> Option<Diagnostic> {
    let (
        "fillColor" | "strokeColor" | "pencolor" | "rgb",
        [Expr { kind: ExprKind::Str(text), span }],
    ) = (name, arguments)
    else {
        return None;
    };
    color::parse(text).is_none().then(|| {
        let fix = color::nearest_name(text)
            .map(|name| Fix { span: *span, replacement: format!("{name:?}") });
        Diagnostic { code: codes::CERTAIN_FAILURE, fix, ..builtins::bad_string(text).at(*span) }
    })
}

/// The warning for `sort(array, fn(a, b) { a - b })`, as JavaScript has it.
fn comparator(name: &str, arguments: &[Expr]) -> Option<Diagnostic> {
    let ("sort", [_, Expr { kind: ExprKind::Function(key), span }]) = (name, arguments) else {
        return None;
    };
    (key.parameters.len() > 1).then(|| {
        Diagnostic::new(codes::MISSING_ARGUMENTS, *span, "`sort` gives its function one element")
            .with_label("expected one parameter")
            .with_help("give the value to sort by: `sort(points, fn(p) { p.x })`")
    })
}

fn too_few_arguments(
    callee: VariableId,
    given: usize,
    span: Span,
    names: &Names,
) -> Option<Diagnostic> {
    let variable = &names.variables[callee];
    let Origin::Function(scope) = variable.origin else { return None };
    let needed = names.scopes[scope].parameters.len();
    (given < needed).then(|| {
        let message = format!("too few arguments to `{}`", variable.name.text);
        Diagnostic::new(codes::MISSING_ARGUMENTS, span, message)
            .with_label(format!("expected {}, found {given}", report::count(needed, "argument")))
            .with_related(variable.name.span, "it is defined here")
    })
}
