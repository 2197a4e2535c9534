//! The errors that the grammar lets through: the order of routines, names and argument counts.

use gfxc_frontend::report::{argument_count, count, duplicate};
use gfxc_frontend::suggest::{unknown_name, while_worthwhile};
use gfxc_ir::budget;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use crate::command::{COMMANDS, Command, signature};
use crate::names::{Callee, Module, Scope};
use crate::tree::{Call, Routine};
use crate::{codes, hints};

/// `start` is the start of the file.
pub fn check(module: &Module, start: Span, errors: &mut Vec<Diagnostic>) {
    // A syntax error may hide the `PROGRAM`.
    if errors.is_empty() && !module.routines.iter().any(|routine| routine.is_program) {
        let span = module.routines.first().map_or(start, |first| first.keyword);
        errors.push(
            Diagnostic::new(codes::PROGRAM_PLACE, span, "the file has no `PROGRAM`")
                .with_label("expected `PROGRAM Name { ... }` first"),
        );
    }
    for (position, routine) in module.routines.iter().enumerate() {
        if budget::is_exhausted(routine.span) {
            break;
        }
        errors.extend(heading_error(module, position, routine));
        check_parameters(routine, errors);
        routine.for_each_call(|call| errors.extend(call_error(module, call, errors.len())));
    }
}

fn heading_error(module: &Module, position: usize, routine: &Routine) -> Option<Diagnostic> {
    let name = routine.name;
    if routine.is_program {
        let first = &module.routines[0];
        let message = if first.is_program {
            "the file has a second `PROGRAM`"
        } else {
            "`PROGRAM` must come first"
        };
        return (position > 0).then(|| {
            Diagnostic::new(codes::PROGRAM_PLACE, routine.keyword, message)
                .with_label("expected only functions from here on")
                .with_related(first.keyword, "the file starts here")
        });
    }
    match module.callee(name.text)? {
        Callee::Command(_) => {
            let message = format!("`{}` is a standard command", name.text);
            let error = Diagnostic::new(codes::COMMAND_DEFINED, name.span, message);
            Some(error.with_label("expected another name, or this one in another letter case"))
        }
        Callee::Function(first) => (first != position && !name.text.is_empty())
            .then(|| duplicate("function", name.text, name.span, module.routines[first].name.span)),
    }
}

fn check_parameters(routine: &Routine, errors: &mut Vec<Diagnostic>) {
    let (scope, parameters) = (Scope::of_parameters(routine), &routine.parameters.items);
    for (position, name) in parameters.iter().enumerate() {
        if budget::is_exhausted(name.span) {
            return;
        }
        let first = scope.find(name.text).filter(|&first| first != position);
        errors.extend(
            first.map(|first| duplicate("parameter", name.text, name.span, parameters[first].span)),
        );
    }
    routine.for_each_use(|name| {
        if routine.parameters.is_whole && scope.find(name.text).is_none() {
            let known = while_worthwhile(errors.len(), parameters.iter().map(|each| each.text));
            let error = unknown_name("parameter", name.text, name.span, known);
            errors.push(match error.fix {
                Some(_) => error,
                None => error.with_help("the only names of values are a function's own parameters"),
            });
        }
    });
}

/// `earlier` is how many errors there have been.
fn call_error(module: &Module, call: &Call, earlier: usize) -> Option<Diagnostic> {
    let (name, found) = (call.name, call.arguments.items.len());
    let Some(callee) = module.callee(name.text) else {
        let functions = module.routines.iter().filter(|routine| !routine.is_program);
        let known = (COMMANDS.iter().map(|command| command.name))
            .chain(functions.map(|function| function.name.text));
        let error =
            unknown_name("function", name.text, name.span, while_worthwhile(earlier, known));
        let habit = hints::foreign_word(name.text, name.span).filter(|_| error.fix.is_none());
        return habit.or(Some(error));
    };
    let expected = match callee {
        Callee::Command(command) => command.parameters.len(),
        Callee::Function(position) => {
            let parameters = &module.routines[position].parameters;
            parameters.is_whole.then_some(parameters.items.len())?
        }
    };
    if found == expected || !call.arguments.is_whole {
        return None;
    }
    let error = argument_count(name.text, &count(expected, "argument"), found, call.span);
    Some(match callee {
        Callee::Command(found) => {
            let is_turn = matches!(found.command, Command::TurnLeft | Command::TurnRight);
            let reason = if is_turn { "every turn is a quarter turn; " } else { "" };
            let form = signature(found.name, found.parameters).text;
            error.with_help(format!("{reason}write `{form}.`"))
        }
        Callee::Function(position) => {
            error.with_related(module.routines[position].name.span, "defined here")
        }
    })
}
