//! A tree as text in which brackets, not white space, show what belongs to what.

use std::fmt::{self, Write};

use crate::name::Name;
use crate::operation::{Form, Operation};
use crate::tree::{Kind, Node, Operator};

/// Past this many bytes the text ends in `…`. Every operation has one, so each must be short.
const LONGEST: usize = 100;
/// How many operators of a long chain are shown.
const MOST_LINKS: usize = 8;

/// `node`, such as `a(0, (a(0) + 1) * 2)`.
pub fn of_node(node: &Node) -> String {
    bounded(|out| write_node(out, node))
}

/// The chain of `first` and `links`.
pub fn of_chain(first: &Node, links: &[(Operator, Node)]) -> String {
    bounded(|out| write_chain(out, first, links))
}

/// A writer that fails once it is full, which ends the walk.
struct Bounded(String);

impl Write for Bounded {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.push_str(text);
        if self.0.len() > LONGEST { Err(fmt::Error) } else { Ok(()) }
    }
}

fn bounded(write: impl FnOnce(&mut Bounded) -> fmt::Result) -> String {
    let mut out = Bounded(String::new());
    if write(&mut out).is_err() {
        out.0.push('…');
    }
    out.0
}

fn write_node(out: &mut Bounded, node: &Node) -> fmt::Result {
    match &node.kind {
        Kind::Number => write!(out, "{}", Name::new(node.constant.unwrap_or_default())),
        Kind::Error(_) => out.write_str("?"),
        Kind::Chain(first, links) => write_chain(out, first, links),
        Kind::Apply(Operator { operation, .. }, operands) => {
            let symbol = operation.symbol();
            match operation.form() {
                Form::Bare | Form::Infix => out.write_str(symbol),
                Form::Prefix => write_list(out, &format!("{symbol}("), operands, ", ", ")"),
                Form::Block if *operation == Operation::Group => match &operands[..] {
                    [only] if !matches!(only.kind, Kind::Chain(..)) => write_node(out, only),
                    _ => write_list(out, "(", operands, "; ", ")"),
                },
                Form::Block => write_list(out, &format!("{symbol}["), operands, "; ", "]"),
            }
        }
    }
}

fn write_list(
    out: &mut Bounded,
    before: &str,
    nodes: &[Node],
    separator: &str,
    after: &str,
) -> fmt::Result {
    out.write_str(before)?;
    for (position, node) in nodes.iter().enumerate() {
        out.write_str(if position > 0 { separator } else { "" })?;
        write_node(out, node)?;
    }
    out.write_str(after)
}

fn write_chain(out: &mut Bounded, first: &Node, links: &[(Operator, Node)]) -> fmt::Result {
    let (hidden, shown) = links.split_at(links.len().saturating_sub(MOST_LINKS));
    out.write_str(&"(".repeat(shown.len().saturating_sub(1)))?;
    if hidden.is_empty() { write_node(out, first) } else { out.write_str("…") }?;
    for (position, (operator, operand)) in shown.iter().enumerate() {
        write!(out, "{} {} ", if position > 0 { ")" } else { "" }, operator.operation.symbol())?;
        write_node(out, operand)?;
    }
    Ok(())
}
