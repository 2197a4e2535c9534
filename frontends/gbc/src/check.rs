//! The errors that the grammar lets through: wrong numbers of operands, and misplaced statements.

use gfxc_frontend::codes::SYNTAX;
use gfxc_frontend::report::count;
use gfxc_ir::budget;
use gfxc_ir::diagnostic::Diagnostic;

use crate::codes;
use crate::operation::{Form, Operation};
use crate::tree::{Kind, Node, Operator};

pub fn check(items: &[Node], diagnostics: &mut Vec<Diagnostic>) {
    let mut checker = Checker { diagnostics, in_loop: false };
    for item in items {
        checker.node(item);
    }
}

struct Checker<'a> {
    diagnostics: &'a mut Vec<Diagnostic>,
    /// Whether a loop of the same function surrounds the node.
    in_loop: bool,
}

impl Checker<'_> {
    /// Tells whether the node is poisoned: whether a mistake in it may have taken commas that were
    /// meant for a prefix around it.
    fn node(&mut self, node: &Node) -> bool {
        if budget::is_exhausted(node.span) {
            return true;
        }
        if node.is_error() {
            for part in node.children() {
                self.children(part);
            }
            return true;
        }
        let is_poisoned = self.children(node);
        let Kind::Apply(operator, operands) = &node.kind else { return is_poisoned };
        let form = operator.operation.form();
        let error = match form {
            Form::Prefix if !is_poisoned => tuple_error(*operator, operands, node),
            Form::Block => block_error(*operator, operands, is_poisoned),
            _ if operator.operation == Operation::Break && !self.in_loop => Some(stray_break(node)),
            _ => None,
        };
        let is_poisoned = match form {
            Form::Prefix => is_poisoned || error.is_some(),
            // A tuple in brackets, as in `p(1,2)`.
            _ => operator.operation == Operation::Group && operands.iter().any(Node::is_error),
        };
        self.diagnostics.extend(error);
        is_poisoned
    }

    fn children(&mut self, node: &Node) -> bool {
        let (operation, outer) = (node.applied().map(|(operation, _)| operation), self.in_loop);
        let mut is_poisoned = false;
        for (position, child) in node.children().enumerate() {
            // A head is evaluated outside its block.
            self.in_loop = match (operation, position) {
                (Some(Operation::Loop), 1..) => true,
                (Some(Operation::Function), 1..) | (Some(Operation::Lambda), _) => false,
                _ => outer,
            };
            is_poisoned |= self.node(child);
        }
        self.in_loop = outer;
        is_poisoned
    }
}

fn tuple_error(operator: Operator, operands: &[Node], node: &Node) -> Option<Diagnostic> {
    let (operation, found) = (operator.operation, operands.len());
    let (least, most) = operation.arity().into_inner();
    if (least..=most).contains(&found) {
        return None;
    }
    let expected = count(most, "value");
    let expected = if least < most { format!("{least} or {expected}") } else { expected };
    let (symbol, name) = (operation.symbol(), operation.definition().name);
    let message = format!("`{symbol}` ({name}) takes {expected}, but got {found}");
    let error = Diagnostic::new(codes::TUPLE_LENGTH, node.span, message)
        .with_label(format!("expected `{}`", operation.signature().text));
    if found > most {
        return Some(error.with_help(format!(
            "`{symbol}` takes every comma until a space closes it; put one before a comma that \
             belongs to an outer prefix"
        )));
    }
    Some(match operands.last().and_then(comma_taker) {
        Some(taker) => error.with_related(taker.span, "this takes the next comma").with_help(
            format!("to close `{}` first, put a space before that comma", taker.operation.symbol()),
        ),
        None => error.with_help(format!(
            "the values follow `{symbol}`, with a comma and no space after each but the last"
        )),
    })
}

/// The prefix at the end of `node` that has a comma which it could do without.
fn comma_taker(node: &Node) -> Option<Operator> {
    match &node.kind {
        Kind::Apply(operator, _) if operator.operation.form() != Form::Prefix => None,
        Kind::Apply(operator, operands) if operands.len() > *operator.operation.arity().start() => {
            Some(*operator)
        }
        _ => comma_taker(node.children().last()?),
    }
}

fn block_error(opener: Operator, items: &[Node], is_poisoned: bool) -> Option<Diagnostic> {
    let (operation, symbol) = (opener.operation, opener.operation.symbol());
    if operation.has_head() && items.first().is_none_or(Node::is_statement) {
        let error =
            Diagnostic::new(SYNTAX, opener.span, format!("expected a value after `{symbol}`"));
        return Some(error.with_label(format!("expected `{}`", operation.signature().text)));
    }
    if operation.holds_statements() {
        return None;
    }
    if let Some(statement) = items.iter().find(|item| item.is_statement()) {
        let message = format!("a statement stands directly inside `{symbol}`");
        return Some(
            Diagnostic::new(codes::STATEMENT_AS_VALUE, statement.span, message)
                .with_label("expected a value, and this gives none")
                .with_related(opener.span, "this holds only values")
                .with_help("if the block should have ended before this, add a `)`"),
        );
    }
    match (operation, items) {
        (Operation::Group, []) => Some(
            Diagnostic::new(codes::GROUP_LENGTH, opener.span, "a group is empty")
                .with_label("expected a value after this"),
        ),
        (Operation::Group, [first, second, ..]) if !is_poisoned => Some(
            Diagnostic::new(codes::GROUP_LENGTH, second.span, "a group has more than one item")
                .with_label("expected an infix operator or `)` before this")
                .with_related(first.span, "the first item"),
        ),
        _ => None,
    }
}

fn stray_break(node: &Node) -> Diagnostic {
    Diagnostic::new(codes::BREAK_OUTSIDE_LOOP, node.span, "`;` (Break) is outside a loop")
        .with_label("expected an `L` around this, in the same function")
        .with_help("`;` leaves a loop; statements need nothing to end them")
}
