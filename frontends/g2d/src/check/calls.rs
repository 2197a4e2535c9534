//! Calls whose callee is known, and whose arguments can't be what it wants.

use gfxc_frontend::report;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use super::kinds::Evident;
use super::units;
use crate::builtins;
use crate::codes;
use crate::names::{Names, Origin, VariableId};
use crate::syntax::ast::{Expr, ExprKind};

/// What is wrong with the call that `expr` starts with, if it does and `is_whole` holds for it.
pub fn check(
    expr: &Expr,
    evident: &Evident,
    is_whole: impl Fn(Span) -> bool,
) -> Option<Diagnostic> {
    let (callee, arguments, span) = expr.first_call()?;
    if !is_whole(span) || arguments.iter().any(|each| matches!(each.kind, ExprKind::Error(_))) {
        return None;
    }
    let names = evident.names;
    let Some(function) = names.builtin(callee).map(builtins::function) else {
        return too_few_arguments(names.fixed_variable(callee)?, arguments.len(), span, names);
    };
    let kinds: Vec<_> = arguments.iter().map(|argument| evident.kinds(argument)).collect();
    match function.fit(kinds.into_iter()) {
        Ok(_) => units::check(function.name, arguments),
        Err(misfit) => {
            Some(misfit.fault.at(misfit.argument.map_or(span, |position| arguments[position].span)))
        }
    }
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
