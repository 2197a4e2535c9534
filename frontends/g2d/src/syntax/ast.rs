//! The syntax tree. Chains of operators, suffixes and `else if`s are lists, so that its depth is
//! the nesting that a reader sees.

use gfxc_ir::budget;
use gfxc_ir::program::{BinaryOp, UnaryOp};
use gfxc_ir::source::Span;

/// A name where it is bound or used.
#[derive(Clone, Copy, Debug)]
pub struct Name<'s> {
    pub text: &'s str,
    pub span: Span,
}

/// Statements. Every statement is an expression.
pub type Block<'s> = Vec<Expr<'s>>;

#[derive(Clone, Debug)]
pub struct Expr<'s> {
    pub kind: ExprKind<'s>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind<'s> {
    /// Code with a syntax error, and the parts of it that could be read.
    Error(Vec<Expr<'s>>),
    Null,
    Bool(bool),
    Int(i64),
    Float(f64),
    Str(String),
    Name(Name<'s>),
    Array(Vec<Expr<'s>>),
    /// Keys and values in turn.
    Hash(Vec<Expr<'s>>),
    Function(Box<Function<'s>>),
    /// `Neg` or `Not`.
    Prefix(UnaryOp, Box<Expr<'s>>),
    /// Operators that apply from left to right. `And` and `Or` short-circuit.
    Chain(Box<Expr<'s>>, Vec<Link<'s>>),
    /// Calls and indexing that apply from left to right.
    Postfix(Box<Expr<'s>>, Vec<Suffix<'s>>),
    /// `name := value`
    Bind(Name<'s>, Box<Expr<'s>>),
    /// `name = value`, with the span of the `=`. `name += value` is read as `name = name + value`.
    Assign(Name<'s>, Span, Box<Expr<'s>>),
    Store(Box<Store<'s>>),
    /// The `if` and each `else if`, then the `else`.
    If(Vec<Arm<'s>>, Option<Block<'s>>),
    While(Box<Arm<'s>>),
    For(Box<For<'s>>),
    Switch(Box<Switch<'s>>),
    Return(Option<Box<Expr<'s>>>),
    Break,
    Continue,
    /// `import("path")`, with the span of the path inside its quotes.
    Import(Span),
}

#[derive(Clone, Debug)]
pub struct Function<'s> {
    pub parameters: Vec<Name<'s>>,
    pub body: Block<'s>,
    pub span: Span,
}

/// An operator and its right operand.
#[derive(Clone, Debug)]
pub struct Link<'s> {
    pub op: BinaryOp,
    pub op_span: Span,
    pub operand: Expr<'s>,
}

#[derive(Clone, Debug)]
pub struct Suffix<'s> {
    pub kind: SuffixKind<'s>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum SuffixKind<'s> {
    Call(Vec<Expr<'s>>),
    /// `[index]`, or `.name` with the name as a string.
    Index(Expr<'s>),
}

/// `target[index] = value`, or a compound assignment such as `target[index] += value`.
#[derive(Clone, Debug)]
pub struct Store<'s> {
    pub target: Expr<'s>,
    pub index: Expr<'s>,
    pub index_span: Span,
    /// The operator of a compound assignment.
    pub operator: Option<(BinaryOp, Span)>,
    pub value: Expr<'s>,
}

/// A condition and what it guards.
#[derive(Clone, Debug)]
pub struct Arm<'s> {
    pub condition: Expr<'s>,
    pub body: Block<'s>,
}

/// `for variable in items { body }`
#[derive(Clone, Debug)]
pub struct For<'s> {
    pub variable: Name<'s>,
    pub items: Expr<'s>,
    pub body: Block<'s>,
}

#[derive(Clone, Debug)]
pub struct Switch<'s> {
    pub subject: Expr<'s>,
    pub cases: Vec<Case<'s>>,
    pub default: Option<Block<'s>>,
}

#[derive(Clone, Debug)]
pub struct Case<'s> {
    pub values: Vec<Expr<'s>>,
    pub body: Block<'s>,
}

impl Link<'_> {
    /// Whether the operator short-circuits.
    pub fn is_logical(&self) -> bool {
        matches!(self.op, BinaryOp::And | BinaryOp::Or)
    }
}

impl<'s> Suffix<'s> {
    pub fn is_call(&self) -> bool {
        matches!(self.kind, SuffixKind::Call(_))
    }

    /// The arguments, or the index.
    pub fn operands(&self) -> &[Expr<'s>] {
        match &self.kind {
            SuffixKind::Call(arguments) => arguments,
            SuffixKind::Index(index) => std::slice::from_ref(index),
        }
    }
}

/// A piece of an expression.
pub enum Part<'a, 's> {
    Operand(&'a Expr<'s>),
    Block(&'a [Expr<'s>]),
}

impl<'s> Expr<'s> {
    /// Calls `visit` with each expression directly inside this one, in the order of evaluation.
    pub fn for_each_child<'a>(&'a self, mut visit: impl FnMut(&'a Expr<'s>)) {
        self.for_each_part(&mut |part| match part {
            Part::Operand(operand) => visit(operand),
            Part::Block(block) => block.iter().for_each(&mut visit),
        });
    }

    /// Like [`Self::for_each_child`], but keeps the statements of a block together.
    pub fn for_each_part<'a>(&'a self, visit: &mut dyn FnMut(Part<'a, 's>)) {
        use ExprKind::*;
        use Part::{Block, Operand};
        match &self.kind {
            Null | Bool(_) | Int(_) | Float(_) | Str(_) | Name(_) | Return(None) => {}
            Break | Continue | Import(_) => {}
            Error(list) | Array(list) | Hash(list) => list.iter().map(Operand).for_each(visit),
            Function(function) => visit(Block(&function.body)),
            Prefix(_, value) | Bind(_, value) | Assign(_, _, value) | Return(Some(value)) => {
                visit(Operand(value));
            }
            Chain(first, links) => {
                visit(Operand(first));
                links.iter().for_each(|link| visit(Operand(&link.operand)));
            }
            Postfix(first, suffixes) => {
                visit(Operand(first));
                suffixes.iter().flat_map(Suffix::operands).map(Operand).for_each(visit);
            }
            Store(store) => {
                [&store.target, &store.index, &store.value].map(Operand).into_iter().for_each(visit)
            }
            If(arms, otherwise) => {
                let arms = arms.iter().flat_map(|arm| [Operand(&arm.condition), Block(&arm.body)]);
                arms.chain(otherwise.as_deref().map(Block)).for_each(visit);
            }
            While(arm) => [Operand(&arm.condition), Block(&arm.body)].into_iter().for_each(visit),
            For(each) => [Operand(&each.items), Block(&each.body)].into_iter().for_each(visit),
            Switch(switch) => {
                visit(Operand(&switch.subject));
                for case in &switch.cases {
                    case.values
                        .iter()
                        .map(Operand)
                        .chain([Block(&case.body)])
                        .for_each(&mut *visit);
                }
                switch.default.as_deref().map(Block).into_iter().for_each(visit);
            }
        }
    }

    /// The callee, the arguments and the span of the call that this starts with, if it does.
    pub fn first_call(&self) -> Option<(&Expr<'s>, &[Expr<'s>], Span)> {
        let ExprKind::Postfix(callee, suffixes) = &self.kind else { return None };
        let Suffix { kind: SuffixKind::Call(arguments), span } = suffixes.first()? else {
            return None;
        };
        Some((callee, arguments, *span))
    }

    /// Whether this is one call or one lookup, with nothing after it.
    pub fn has_one_suffix(&self) -> bool {
        matches!(&self.kind, ExprKind::Postfix(_, suffixes) if suffixes.len() == 1)
    }

    /// Whether this runs only some of its parts.
    pub fn is_conditional(&self) -> bool {
        match &self.kind {
            ExprKind::If(..) | ExprKind::Switch(_) => true,
            ExprKind::Chain(_, links) => links.iter().any(Link::is_logical),
            _ => false,
        }
    }

    /// The span without any parentheses round it.
    pub fn inner_span(&self) -> Span {
        match &self.kind {
            ExprKind::Name(name) => name.span,
            ExprKind::Chain(first, links) => {
                links.last().map_or(self.span, |last| first.span.to(last.operand.span))
            }
            ExprKind::Postfix(first, suffixes) => {
                suffixes.last().map_or(self.span, |last| first.span.to(last.span))
            }
            _ => self.span,
        }
    }

    /// The value of a number literal.
    pub fn number(&self) -> Option<f64> {
        match self.kind {
            ExprKind::Int(int) => Some(int as f64),
            ExprKind::Float(float) => Some(float),
            _ => None,
        }
    }

    /// Calls `visit` with this expression and all that are inside it, while the budget lasts.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr<'s>)) {
        if budget::is_exhausted(self.span) {
            return;
        }
        visit(self);
        self.for_each_child(|child| child.walk(visit));
    }
}
