//! Variables and functions that nothing reads.

use gfxc_frontend::report;
use gfxc_ir::budget;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use crate::codes;
use crate::modules::Module;
use crate::names::{Access, Names, Origin, TOP_LEVEL, Unit, Variable, VariableId};
use crate::syntax::ast::{ExprKind, Name};

/// The functions that other systems call by themselves, in the order that they do.
const ENTRY_POINTS: [&str; 4] = ["preload", "setup", "draw", "main"];

pub fn check(module: &Module, unit: Unit, diagnostics: &mut Vec<Diagnostic>) {
    let names = &module.names;
    let mut is_read = vec![false; names.variables.len()];
    for found in names.uses.iter().filter(|found| found.access == Access::Read) {
        // A function that only calls itself is still unused.
        let own_name = names.scopes[found.scope].owner;
        for variable in
            found.variables().chain(found.bound_later.filter(|_| found.fallback.is_none()))
        {
            is_read[variable] |= Some(variable) != own_name;
        }
    }
    if matches!(unit, Unit::Module) {
        names.scopes[TOP_LEVEL].variables.iter().for_each(|&exported| is_read[exported] = true);
    }
    let uncalled: Vec<_> =
        entry_points(names).filter(|&id| !std::mem::replace(&mut is_read[id], true)).collect();
    diagnostics.extend(never_called(&uncalled, module));

    for (variable, is_read) in names.variables.iter().zip(is_read) {
        let noun = match variable.origin {
            _ if budget::is_exhausted(variable.name.span) => break,
            Origin::Function(_) => "function",
            Origin::Import(_) => "module",
            Origin::Binding | Origin::Array(_) => "variable",
            // A callback has to take whatever it is given, and a loop may only be there to repeat.
            Origin::Parameter | Origin::Loop | Origin::Implicit => continue,
        };
        if !is_read && !report::may_be_unused(variable.name.text) {
            diagnostics.push(warning(noun, variable, names));
        }
    }
}

/// Whether a file is evidently there to be imported: it defines functions, and does nothing else.
pub fn is_library(module: &Module) -> bool {
    let values = || {
        (module.parsed.statements.iter()).map(|statement| match &statement.kind {
            ExprKind::Bind(_, value) => Some(&value.kind),
            _ => None,
        })
    };
    values().all(|value| value.is_some())
        && values().any(|value| matches!(value, Some(ExprKind::Function(_))))
        && entry_points(&module.names).next().is_none()
}

fn entry_points(names: &Names) -> impl Iterator<Item = VariableId> {
    let bound = ENTRY_POINTS.into_iter().filter_map(|name| names.scopes[TOP_LEVEL].get(name));
    bound.filter(|&id| {
        matches!(names.variables[id].origin, Origin::Function(scope) if names.scopes[scope].parameters.is_empty())
    })
}

fn never_called(uncalled: &[VariableId], module: &Module) -> Option<Diagnostic> {
    let functions: Vec<_> = uncalled.iter().map(|&id| module.names.variables[id].name).collect();
    let (first, others) = functions.split_first()?;
    let quoted: Vec<_> = functions.iter().map(|name| format!("`{}`", name.text)).collect();
    let calls: Vec<_> = functions.iter().map(|name| format!("{}()", name.text)).collect();
    let message = format!("nothing calls {}", quoted.join(" or "));
    let mut warning = Diagnostic::new(codes::UNCALLED_ENTRY_POINT, first.span, message)
        .with_label("g2D runs a file from top to bottom, and calls no function by itself")
        .with_help(format!("end the program with `{}`", calls.join("  ")));
    if functions.iter().any(|name| name.text == "draw") {
        warning =
            warning.with_help("for an animation: `for frame in range(60) { draw()  snapshot() }`");
    }
    let warning =
        others.iter().fold(warning, |all, name| all.with_related(name.span, "nor this one"));
    let end = Span { start: module.span().end, ..module.span() };
    let line_end = if module.text.ends_with('\n') { "" } else { "\n" };
    Some(warning.with_fix(end, format!("{line_end}{}\n", calls.join("\n"))))
}

/// A `:=` in a function is often meant to update the outer variable of that name.
fn warning(noun: &str, variable: &Variable, names: &Names) -> Diagnostic {
    let Name { text, span } = variable.name;
    let mut outer = names.enclosing(variable.scope).skip(1);
    let Some(hidden) = outer.find_map(|scope| scope.get(text)) else {
        return report::unused(noun, text, span);
    };
    let help = "`:=` makes a variable of the function's own; `=` updates the outer one";
    report::unused_with_help(noun, text, span, help)
        .with_related(names.variables[hidden].name.span, "this is another variable")
}
