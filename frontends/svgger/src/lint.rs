//! Warnings about a program that has no errors, and so starts with its `PROGRAM`.

use gfxc_frontend::{graph, report};
use gfxc_ir::budget;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;
use rustc_hash::FxHashSet;

use crate::command::Command;
use crate::names::{Callee, Module};
use crate::tree::{Call, Name, Routine, Statement, StatementKind};
use crate::{codes, runtime};

pub fn lint(module: &Module, warnings: &mut Vec<Diagnostic>) {
    let (is_reached, lowers_pen) = follow_calls(module);
    for (routine, is_reached) in module.routines.iter().zip(is_reached) {
        if budget::is_exhausted(routine.span) {
            break;
        }
        if !is_reached {
            warnings.push(unused("function", routine.name, "remove it, or call it"));
        }
        if routine.is_program && !lowers_pen {
            warnings.push(
                Diagnostic::new(
                    codes::PEN_NEVER_DOWN,
                    routine.name.span,
                    "the pen is never put down",
                )
                .with_label("this draws nothing")
                .with_help("the pen starts lifted; add `PEN_DOWN.` before the moves to be drawn"),
            );
        }
        unused_parameters(routine, warnings);
        certain_return(module, &routine.body, warnings);
        routine.for_each_call(|call| warnings.extend(certain_failure(module, call)));
    }
}

/// Which routines the `PROGRAM` can reach, and whether one of those has a `PEN_DOWN`.
fn follow_calls(module: &Module) -> (Vec<bool>, bool) {
    let mut lowers_pen = false;
    let is_reached = graph::reachable(module.routines.len(), [0], |position| {
        let mut callees = Vec::new();
        module.routines[position].for_each_call(|call| match module.callee(call.name.text) {
            Some(Callee::Function(callee)) => callees.push(callee),
            Some(Callee::Command(found)) => lowers_pen |= found.command == Command::PenDown,
            None => {}
        });
        callees
    });
    (is_reached, lowers_pen)
}

fn unused_parameters(routine: &Routine, warnings: &mut Vec<Diagnostic>) {
    let mut used = FxHashSet::default();
    routine.for_each_use(|name| _ = used.insert(name.text));
    let idle = routine.parameters.items.iter().filter(|name| !used.contains(name.text));
    warnings.extend(report::while_in_budget(
        idle.map(|&name| unused("parameter", name, "remove it, here and in each call")),
    ));
}

/// The usual help, to start the name with `_`, would be an error in this language.
fn unused(noun: &str, name: Name, help: &str) -> Diagnostic {
    report::unused_with_help(noun, name.text, name.span, help)
}

/// Warns of a command that is given a constant which it refuses.
fn certain_failure(module: &Module, call: &Call) -> Option<Diagnostic> {
    let Callee::Command(found) = module.callee(call.name.text)? else { return None };
    // 0 is a valid channel and a valid width.
    let value = |position: usize| call.arguments.items[position].constant().unwrap_or(0);
    let fault = match found.command {
        Command::SetColor => runtime::color([0, 1, 2].map(value)).err(),
        Command::SetWidth => runtime::width(value(0)).err(),
        _ => None,
    };
    let error = fault?.at(call.span);
    Some(Diagnostic {
        code: codes::CALL_FAILS,
        message: format!("this call fails: {}", error.message),
        ..error
    })
}

/// The call that `statement` is sure to leave its routine by. Warns of the code that can't run.
fn certain_return(
    module: &Module,
    statement: &Statement,
    warnings: &mut Vec<Diagnostic>,
) -> Option<Span> {
    match &statement.kind {
        _ if budget::is_exhausted(statement.span) => None,
        StatementKind::Call(call) => {
            match (module.callee(call.name.text)?, &call.arguments.items[..]) {
                (Callee::Command(found), [value]) if found.command == Command::ReturnIfZero => {
                    (value.constant() == Some(0)).then_some(call.span)
                }
                _ => None,
            }
        }
        StatementKind::Repeat(count, body) => match count.constant() {
            Some(..=0) => {
                let warning = Diagnostic {
                    related: Vec::new(),
                    ..report::unreachable(body.span, count.span)
                };
                warnings.push(warning.with_related(count.span, "this count is never above 0"));
                None
            }
            count => certain_return(module, body, warnings).filter(|_| count.is_some()),
        },
        StatementKind::Block(statements) => {
            let mut rest = statements.iter();
            let exit = rest.find_map(|statement| certain_return(module, statement, warnings))?;
            let skipped = rest.map(|statement| statement.span).reduce(Span::to);
            warnings.extend(skipped.map(|skipped| report::unreachable(skipped, exit)));
            Some(exit)
        }
    }
}
