//! The syntax tree. Statements and expressions have one shape: an operation and its operands.

use gfxc_ir::budget;
use gfxc_ir::source::Span;

use crate::arithmetic::{Arithmetic, Folding};
use crate::operation::Operation;

/// A lambda's ID is this plus its offset in the source: exact, and far from any number in use.
const LAMBDA_IDS: f64 = 731_594_826_031.312_5;

/// A statement or an expression.
#[derive(Debug)]
pub struct Node {
    pub kind: Kind,
    pub span: Span,
    /// The value, if it is always the same and evaluating it has no effect.
    pub constant: Option<f64>,
}

#[derive(Debug)]
pub enum Kind {
    Number,
    /// Any operation but an infix one. A block's head and items are its operands.
    Apply(Operator, Box<[Node]>),
    /// Infix operations from left to right, flat so that no walk recurses along them.
    Chain(Box<Node>, Box<[(Operator, Node)]>),
    /// What was found in place of a node. An error has been reported.
    Error(Box<[Node]>),
}

/// An operation, and where its symbol stands.
#[derive(Clone, Copy, Debug)]
pub struct Operator {
    pub operation: Operation,
    pub span: Span,
}

impl Node {
    pub fn number(value: f64, span: Span) -> Self {
        Self { kind: Kind::Number, span, constant: Some(value) }
    }

    pub fn apply(operator: Operator, operands: Vec<Node>, span: Span) -> Self {
        let constant = if operator.operation == Operation::Lambda {
            Some(LAMBDA_IDS + f64::from(span.start))
        } else {
            constants(&operands).and_then(|values| Folding.apply(operator.operation, &values))
        };
        Self { kind: Kind::Apply(operator, exactly(operands)), span, constant }
    }

    pub fn chain(first: Node, links: Vec<(Operator, Node)>) -> Self {
        let Some((operator, last)) = links.last() else { return first };
        let span = first.span.to(operator.span).to(last.span);
        let constant = first.constant.and_then(|first| {
            links.iter().try_fold(first, |left, (operator, right)| {
                Folding.apply(operator.operation, &[left, right.constant?])
            })
        });
        Self { kind: Kind::Chain(Box::new(first), exactly(links)), span, constant }
    }

    pub fn error(parts: Vec<Node>, span: Span) -> Self {
        Self { kind: Kind::Error(parts.into()), span, constant: None }
    }

    /// The operation and operands, unless this is a number, a chain or an error.
    pub fn applied(&self) -> Option<(Operation, &[Node])> {
        match &self.kind {
            Kind::Apply(operator, operands) => Some((operator.operation, operands)),
            _ => None,
        }
    }

    /// Where an `a`, a `q` or a `{` names its variable or function.
    pub fn name_span(&self) -> Option<Span> {
        match self.applied()? {
            (Operation::Variable | Operation::Call | Operation::Function, [name, ..]) => {
                Some(name.span)
            }
            _ => None,
        }
    }

    pub fn is_statement(&self) -> bool {
        self.applied().is_some_and(|(operation, _)| operation.definition().is_statement)
    }

    pub fn is_error(&self) -> bool {
        matches!(self.kind, Kind::Error(_))
    }

    pub fn children(&self) -> impl Iterator<Item = &Node> {
        let (nodes, links): (&[Node], &[(Operator, Node)]) = match &self.kind {
            Kind::Number => (&[], &[]),
            Kind::Apply(_, nodes) | Kind::Error(nodes) => (nodes, &[]),
            Kind::Chain(first, links) => (std::slice::from_ref(first), links),
        };
        nodes.iter().chain(links.iter().map(|(_, node)| node))
    }

    /// Visits this node and then all within it, in source order, while the budget lasts.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Node)) {
        if budget::is_exhausted(self.span) {
            return;
        }
        visit(self);
        self.children().for_each(|child| child.walk(visit));
    }
}

/// Shrinking each vector in place would leave a hole beside every node, which slows the allocator.
fn exactly<T>(mut items: Vec<T>) -> Box<[T]> {
    let mut exact = Vec::with_capacity(items.len());
    exact.append(&mut items);
    exact.into()
}

/// The values of `nodes`, if all are constant.
pub fn constants(nodes: &[Node]) -> Option<Vec<f64>> {
    nodes.iter().map(|node| node.constant).collect()
}
