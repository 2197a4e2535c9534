//! The syntax tree.

use gfxc_ir::budget;
use gfxc_ir::program::{BinaryOp, Type};
use gfxc_ir::runtime::scalar;
use gfxc_ir::source::Span;

/// A name as it is written.
#[derive(Clone, Copy, Debug)]
pub struct Name<'a> {
    pub text: &'a str,
    pub span: Span,
}

/// The `PROGRAM` or a `FUNCTION`.
#[derive(Debug)]
pub struct Routine<'a> {
    pub is_program: bool,
    pub keyword: Span,
    /// Empty if it is missing.
    pub name: Name<'a>,
    pub parameters: List<Name<'a>>,
    pub body: Statement<'a>,
    pub span: Span,
}

/// Parameters or arguments.
#[derive(Debug)]
pub struct List<T> {
    pub items: Vec<T>,
    /// Whether all of them could be read, so that their number means something.
    pub is_whole: bool,
}

#[derive(Debug)]
pub struct Statement<'a> {
    pub kind: StatementKind<'a>,
    pub span: Span,
}

#[derive(Debug)]
pub enum StatementKind<'a> {
    /// An empty one also stands for a statement that couldn't be read.
    Block(Vec<Statement<'a>>),
    Repeat(Expression<'a>, Box<Statement<'a>>),
    Call(Call<'a>),
}

#[derive(Debug)]
pub struct Call<'a> {
    pub name: Name<'a>,
    pub arguments: List<Expression<'a>>,
    /// Without the dot.
    pub span: Span,
}

#[derive(Debug)]
pub struct Expression<'a> {
    pub kind: ExpressionKind<'a>,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExpressionKind<'a> {
    Number(i32),
    Parameter(Name<'a>),
    Negate(Box<Expression<'a>>),
    /// Operations of one precedence from left to right, flat so that no walk recurses along them.
    Chain(Box<Expression<'a>>, Vec<(BinaryOp, Expression<'a>)>),
    Error,
}

impl<T> FromIterator<Option<T>> for List<T> {
    fn from_iter<I: IntoIterator<Item = Option<T>>>(items: I) -> Self {
        let mut is_whole = true;
        let items =
            items.into_iter().inspect(|item| is_whole &= item.is_some()).flatten().collect();
        Self { items, is_whole }
    }
}

impl<'a> Routine<'a> {
    pub fn parameter_names(&self) -> Vec<&'a str> {
        self.parameters.items.iter().map(|parameter| parameter.text).collect()
    }

    /// Visits each call in the body, in source order.
    pub fn for_each_call<'t>(&'t self, mut visit: impl FnMut(&'t Call<'a>)) {
        self.body.walk(&mut |statement| {
            if let StatementKind::Call(call) = &statement.kind {
                visit(call);
            }
        });
    }

    /// Visits each name that stands for a value in the body, in source order.
    pub fn for_each_use(&self, mut visit: impl FnMut(Name<'a>)) {
        self.body.walk(&mut |statement| match &statement.kind {
            StatementKind::Block(_) => {}
            StatementKind::Repeat(count, _) => count.for_each_use(&mut visit),
            StatementKind::Call(call) => {
                call.arguments.items.iter().for_each(|argument| argument.for_each_use(&mut visit))
            }
        });
    }
}

impl Statement<'_> {
    fn walk<'t>(&'t self, visit: &mut impl FnMut(&'t Self)) {
        if budget::is_exhausted(self.span) {
            return;
        }
        visit(self);
        match &self.kind {
            StatementKind::Block(statements) => statements.iter().for_each(|each| each.walk(visit)),
            StatementKind::Repeat(_, body) => body.walk(visit),
            StatementKind::Call(_) => {}
        }
    }
}

impl<'a> Expression<'a> {
    /// The value, if it depends on no parameter and divides by no zero.
    pub fn constant(&self) -> Option<i32> {
        match &self.kind {
            ExpressionKind::Number(value) => Some(*value),
            ExpressionKind::Negate(operand) => Some(operand.constant()?.wrapping_neg()),
            ExpressionKind::Chain(first, links) => {
                links.iter().try_fold(first.constant()?, |left, (op, right)| {
                    let right =
                        right.constant().filter(|&right| right != 0 || *op != BinaryOp::Div)?;
                    Some(scalar::binary(*op, Type::I32, left as u64, right as u64) as i32)
                })
            }
            ExpressionKind::Parameter(_) | ExpressionKind::Error => None,
        }
    }

    fn for_each_use(&self, visit: &mut impl FnMut(Name<'a>)) {
        match &self.kind {
            _ if budget::is_exhausted(self.span) => {}
            ExpressionKind::Parameter(name) => visit(*name),
            ExpressionKind::Negate(operand) => operand.for_each_use(visit),
            ExpressionKind::Chain(first, links) => {
                first.for_each_use(visit);
                links.iter().for_each(|(_, operand)| operand.for_each_use(visit));
            }
            ExpressionKind::Number(_) | ExpressionKind::Error => {}
        }
    }
}
