//! Warnings about a program that has no errors.

use gfxc_frontend::report;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use crate::codes;
use crate::operation::Operation;
use crate::tree::Node;
use crate::usage::{Namespace, Usage};

pub fn lint(items: &[Node], usage: &Usage, warnings: &mut Vec<Diagnostic>) {
    sequence(items, false, warnings);
    for item in items {
        item.walk(&mut |node| match node.applied() {
            Some((Operation::Loop | Operation::If, [_, body @ ..])) => {
                sequence(body, false, warnings)
            }
            Some((Operation::Function, [_, body @ ..]) | (Operation::Lambda, body)) => {
                sequence(body, true, warnings)
            }
            _ => {}
        });
    }
    unused("variable", &usage.variables, warnings);
    unused("function", &usage.functions, warnings);
    never_defined(&usage.functions, warnings);
}

/// `gives_last` tells whether the last item's value is a result.
fn sequence(items: &[Node], gives_last: bool, warnings: &mut Vec<Diagnostic>) {
    let is = |item: &Node, wanted| item.applied().is_some_and(|(operation, _)| operation == wanted);
    let dropped = &items[..items.len().saturating_sub(gives_last.into())];
    for (position, item) in dropped.iter().enumerate().filter(|(_, item)| !is_for_effect(item)) {
        let help = match items[..position].last() {
            Some(before) if is(before, Operation::Pop) => {
                "`<` pops a transform; to compare, swap the two sides and write `>`"
            }
            _ if has_effect(item) => "a space too many may have closed the `a` or `q` in it early",
            _ => "assign it with `a`, or check the white space and commas before it",
        };
        warnings.push(
            Diagnostic::new(codes::DROPPED_VALUE, item.span, "a value is computed and dropped")
                .with_label("nothing uses this")
                .with_help(help),
        );
    }
    let mut rest = items.iter();
    if let Some(exit) = rest.find(|item| is(item, Operation::Break))
        && let Some(skipped) = rest.map(|item| item.span).reduce(Span::to)
    {
        warnings.push(report::unreachable(skipped, exit.span));
    }
}

/// Whether an item makes sense even if nothing takes its value.
fn is_for_effect(item: &Node) -> bool {
    use Operation::*;
    match item.applied() {
        Some((Group, [inner])) => is_for_effect(inner),
        Some((And | Or | Choose | Any | All | Sum, operands)) => operands.iter().any(has_effect),
        _ => item.is_statement() || acts(item),
    }
}

fn has_effect(node: &Node) -> bool {
    node.constant.is_none() && (acts(node) || node.children().any(has_effect))
}

fn acts(node: &Node) -> bool {
    matches!(node.applied(), Some((Operation::Call, _) | (Operation::Variable, [_, _])))
}

fn unused(noun: &str, names: &Namespace, warnings: &mut Vec<Diagnostic>) {
    if !names.computed.reads.is_empty() {
        return;
    }
    for (name, uses) in names.constants.iter().filter(|(_, uses)| uses.reads.is_empty()) {
        // A lambda has no name of its own to go unused.
        if let Some(span) = uses.writes.iter().find_map(|write| write.name_span()) {
            let warning = report::unused(noun, &name.to_string(), span);
            let help = vec!["remove it, or check the number where it should be used".into()];
            warnings.push(Diagnostic { help, ..warning });
        }
    }
}

fn never_defined(functions: &Namespace, warnings: &mut Vec<Diagnostic>) {
    if !functions.computed.writes.is_empty() {
        return;
    }
    for (id, uses) in functions.constants.iter().filter(|(_, uses)| uses.writes.is_empty()) {
        warnings.extend(uses.reads.iter().map(|call| {
            Diagnostic::new(
                codes::NEVER_DEFINED,
                call.span,
                format!("function {id} is never defined"),
            )
            .with_label("this call fails if it is reached")
            .with_help("to call a lambda that is in a variable, read the variable: `qa1`")
        }));
    }
}
