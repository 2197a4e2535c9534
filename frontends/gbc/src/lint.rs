//! Warnings about a program that has no errors.

use gfxc_frontend::report;
use gfxc_ir::budget;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use crate::codes;
use crate::name::Name;
use crate::operation::Operation;
use crate::tree::{Kind, Node};
use crate::usage::{Namespace, Usage};

pub fn lint(items: &[Node], warnings: &mut Vec<Diagnostic>) {
    // One walk serves them all, since a long program's tree doesn't fit the processor's cache.
    let (mut usage, mut last_cursor, mut paints) = (Usage::default(), None, false);
    sequence(items, false, warnings);
    for item in items {
        item.walk(&mut |node| {
            usage.record(node);
            match node.applied() {
                Some((Operation::Loop | Operation::If, [_, body @ ..])) => {
                    sequence(body, false, warnings)
                }
                Some((Operation::Function, [_, body @ ..]) | (Operation::Lambda, body)) => {
                    sequence(body, true, warnings)
                }
                Some((Operation::Cursor, _)) => last_cursor = Some(node.span),
                Some((Operation::Dot | Operation::Path, _)) => paints = true,
                _ => {}
            }
        });
    }
    unused("variable", &usage.variables, warnings);
    unused("function", &usage.functions, warnings);
    never_defined(&usage.functions, warnings);
    let reads = usage.variables.constants.iter().flat_map(|(_, uses)| &uses.reads);
    warnings
        .extend(report::while_in_budget(reads.filter_map(|read| arithmetic_in_name(read, &usage))));
    warnings.extend(last_cursor.filter(|_| !paints).map(never_paints));
}

/// `gives_last` tells whether the last item's value is a result.
fn sequence(items: &[Node], gives_last: bool, warnings: &mut Vec<Diagnostic>) {
    let is = |item: &Node, wanted| item.applied().is_some_and(|(operation, _)| operation == wanted);
    let dropped = &items[..items.len().saturating_sub(gives_last.into())];
    for (position, item) in dropped.iter().enumerate().filter(|(_, item)| !is_for_effect(item)) {
        let help = match items[..position].last() {
            _ if budget::is_exhausted(item.span) => return,
            Some(before) if is(before, Operation::Pop) => {
                "`<` pops a transform; to compare, swap the two sides and write `>`"
            }
            _ if is_meant_to_assign(item) => "`=` compares; to assign, write a comma: `a0,5`",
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

/// Whether an item is like `a0=5` or `a0 = 5`.
fn is_meant_to_assign(item: &Node) -> bool {
    match (&item.kind, item.applied()) {
        (Kind::Chain(_, links), _) => links[0].0.operation == Operation::Equal,
        (_, Some((Operation::Variable, [name]))) => is_meant_to_assign(name),
        _ => false,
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
        if let Some(span) = uses.writes.iter().find_map(|write| write.name_span())
            && !budget::is_exhausted(span)
        {
            let help = "remove it, or check the number where it should be used";
            warnings.push(report::unused_with_help(noun, &name.to_string(), span, help));
        }
    }
}

fn never_defined(functions: &Namespace, warnings: &mut Vec<Diagnostic>) {
    if !functions.computed.writes.is_empty() {
        return;
    }
    for (id, uses) in functions.constants.iter().filter(|(_, uses)| uses.writes.is_empty()) {
        warnings.extend(report::while_in_budget(uses.reads.iter().map(|call| {
            Diagnostic::new(
                codes::NEVER_DEFINED,
                call.span,
                format!("function {id} is never defined"),
            )
            .with_label("this call fails if it is reached")
            .with_help("to call a lambda that is in a variable, read the variable: `qa1`")
        })));
    }
}

/// Warns of a `read` such as `a0+1`, if the number before the operator is that of a variable in use.
fn arithmetic_in_name(read: &Node, usage: &Usage) -> Option<Diagnostic> {
    let (_, [name]) = read.applied()? else { return None };
    let (number, sign, spaces) = match name.applied() {
        Some((Operation::Negate, [number])) => (number, -1.0, "  "),
        _ => (name, 1.0, " "),
    };
    let Kind::Chain(first, links) = &number.kind else { return None };
    let (meant, found) = (Name::new(sign * first.constant?), Name::new(name.constant?));
    let operator = links[0].0.span;
    let is_written = |name| !usage.variables.writes(name).is_empty();
    // A typo may well land on another whole number that is in use, but hardly on such a fraction.
    let is_deliberate = found.number().fract() != 0.0 && is_written(found);
    ((usage.takes_argument(meant) || is_written(meant)) && !is_deliberate).then(|| {
        let message = format!("this arithmetic is on the number {meant}, not on variable {meant}");
        Diagnostic::new(codes::ARITHMETIC_IN_NAME, read.span, message)
            .with_label(format!("this reads variable {found}"))
            .with_help("close `a` before the operator, with a space for each open prefix")
            .with_fix(Span { end: operator.start, ..operator }, spaces)
    })
}

/// The warning for a program that moves the cursor, last at `span`, and never paints.
fn never_paints(span: Span) -> Diagnostic {
    Diagnostic::new(codes::NEVER_PAINTS, span, "nothing is painted")
        .with_label("this only moves the cursor")
        .with_help("add `d` for a dot here, or `P` for a line to here")
}
