//! Variables and functions that nothing reads.

use gfxc_frontend::report;
use gfxc_ir::diagnostic::Diagnostic;

use crate::names::{Access, Names, Origin, Variable};
use crate::syntax::ast::Name;

pub fn check(names: &Names, diagnostics: &mut Vec<Diagnostic>) {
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
    for (variable, is_read) in names.variables.iter().zip(is_read) {
        let noun = match variable.origin {
            Origin::Function(_) => "function",
            Origin::Binding => "variable",
            // A callback has to take whatever it is given.
            Origin::Parameter | Origin::Implicit => continue,
        };
        if !is_read && !report::may_be_unused(variable.name.text) {
            diagnostics.push(warning(noun, variable, names));
        }
    }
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
