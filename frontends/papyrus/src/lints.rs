//! Warnings about what is defined and never used, and about canvases that are never saved.

use gfxc_frontend::report::{has_errors, may_be_unused, unused, unused_with_help, while_in_budget};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;
use rustc_hash::FxHashSet;

use crate::builtins::Builtin;
use crate::codes;
use crate::modules::Import;
use crate::runtime::unsaved_canvas;
use crate::syntax::is_name;
use crate::typed::{CallSite, Callee, FunctionId, Module, Program, Role};

pub fn run(program: &Program, diagnostics: &mut Vec<Diagnostic>) {
    drop_warnings_within_errors(diagnostics);
    // These two follow calls, which an error may have hidden.
    if !has_errors(diagnostics) {
        diagnostics.extend(while_in_budget(unused_functions(program)));
        let unsaved = program.main.into_iter().flat_map(|main| unsaved_canvases(program, main));
        diagnostics.extend(while_in_budget(unsaved.map(unsaved_canvas)));
    }
    for module in program.modules.iter().filter(|module| !module.is_broken) {
        diagnostics.extend(while_in_budget(unused_variables(program, module)));
        diagnostics.extend(unused_imports(program, module));
    }
}

/// `x: float = 1 / 2;` is one mistake, and its error says all that the warning would.
fn drop_warnings_within_errors(diagnostics: &mut Vec<Diagnostic>) {
    let errors = diagnostics.iter().filter(|each| each.is_error());
    let starts: FxHashSet<_> = errors.map(|error| (error.span.file, error.span.start)).collect();
    diagnostics.retain(|each| {
        each.code != codes::INT_DIVISION || !starts.contains(&(each.span.file, each.span.start))
    });
}

fn unused_variables(program: &Program, module: &Module) -> impl Iterator<Item = Diagnostic> {
    (program.functions[module.functions.clone()].iter())
        .flat_map(|function| &function.body.variables)
        .filter(|variable| {
            !(variable.is_read || variable.role != Role::Local || may_be_unused(variable.name))
        })
        .map(|variable| unused("variable", variable.name, variable.name_span))
}

fn unused_imports(program: &Program, module: &Module) -> Vec<Diagnostic> {
    let name = |span: Span| &module.text[span.range()];
    let functions = program.functions[module.functions.clone()].iter();
    let uses = functions.flat_map(|function| &function.body.import_uses);
    let mut seen: FxHashSet<_> = uses.map(|&(span, _)| name(span)).collect();
    (module.imports.iter())
        .filter(|import| import.target.is_some() && !may_be_unused(name(import.name)))
        .filter(|import| seen.insert(name(import.name)))
        .map(|import| unused_import(name(import.name), import))
        .collect()
}

fn unused_import(name: &str, import: &Import) -> Diagnostic {
    let warning = |help: &str| unused_with_help("import", name, import.name, help);
    match is_name(name) {
        true => warning("remove it").with_fix(import.span, ""),
        false => warning(&format!("a call can't spell `{name}`: give it a name with `as`")),
    }
}

fn unused_functions(program: &Program) -> impl Iterator<Item = Diagnostic> {
    let roots = (program.functions.iter().enumerate())
        .filter(|(_, each)| each.is_public || each.name == "main" || may_be_unused(each.name));
    let is_used = program.reachable(roots.map(|(id, _)| id), |id| program.callees(id));
    (program.functions.iter().zip(is_used)).filter(|(_, is_used)| !is_used).map(|(function, _)| {
        let noun = if function.is_constant { "constant" } else { "function" };
        unused(noun, function.name, function.name_span)
    })
}

/// The calls that make a canvas which is certain to be lost. The runtime finds the rest.
fn unsaved_canvases(program: &Program, main: FunctionId) -> Vec<Span> {
    let is = |call: &CallSite, builtin| call.callee == Callee::Builtin(builtin);
    let pushes =
        |call: &CallSite| matches!(call.callee, Callee::Builtin(each) if each.pushes_canvas());
    let calls = |id: FunctionId| program.functions[id].body.calls.iter();
    let functions = || 0..program.functions.len();
    let mut callers = vec![Vec::new(); program.functions.len()];
    for caller in functions() {
        program.callees(caller).for_each(|callee| callers[callee].push(caller));
    }
    let savers = functions().filter(|&id| calls(id).any(|call| is(call, Builtin::SaveCanvas)));
    let may_save = program.reachable(savers, |id| callers[id].iter().copied());
    if !may_save[main] {
        let is_run = program.reachable([main], |id| program.callees(id));
        let run = functions().filter(|&id| is_run[id]).flat_map(calls);
        return run.filter(|call| pushes(call)).map(|call| call.span).collect();
    }
    // A canvas that is read from above has a use even if it is never saved.
    if program.uses(Builtin::SampleBelow) || program.uses(Builtin::CopyCanvas) {
        return Vec::new();
    }
    // Pairs creations with saves back from the end of `main`, for as long as they can be counted.
    let (mut unsaved, mut saves) = (Vec::new(), 0);
    for call in calls(main).rev() {
        match call.callee {
            Callee::Function(callee) if may_save[callee] => break,
            Callee::Builtin(Builtin::SaveCanvas) if call.is_nested => break,
            Callee::Builtin(Builtin::SaveCanvas) => saves += 1,
            _ if pushes(call) && !call.is_nested => match saves {
                0 => unsaved.push(call.span),
                _ => saves -= 1,
            },
            _ => {}
        }
    }
    unsaved
}
