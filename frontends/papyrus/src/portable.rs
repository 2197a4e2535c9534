//! The uses of what the original interpreter lacks.

use gfxc_ir::source::Span;

use crate::typed::{Callee, Program};

/// Where each is, and a name for it.
pub fn additions(program: &Program) -> Vec<(Span, String)> {
    let mut found = Vec::new();
    for function in &program.functions {
        found.extend(function.body.additions.iter().map(|&(span, what)| (span, what.into())));
        found.extend(function.body.calls.iter().filter_map(|call| {
            match call.callee {
                // The `for` stands for its `range`.
                Callee::Builtin(builtin) => (builtin.is_addition() && !builtin.is_range())
                    .then(|| (call.name_span, format!("`{}`", builtin.header().name))),
                Callee::Function(id) => {
                    let callee = &program.functions[id];
                    let is_below =
                        callee.module == function.module && callee.span.start > call.span.start;
                    (is_below && !callee.is_constant)
                        .then(|| (call.name_span, "calls above their function's definition".into()))
                }
            }
        }));
    }
    found
}
