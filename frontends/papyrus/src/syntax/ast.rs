//! The syntax tree. A name is the span that holds it, and an empty span is a name left out.

use gfxc_ir::drawing::Color;
use gfxc_ir::source::Span;

pub enum Item {
    Import(Import),
    Function(Function),
    /// A name whose declaration was reported as out of place, such as a global variable's.
    Stray(Span),
}

pub struct Import {
    /// The path, without its quotes.
    pub path: Span,
    pub alias: Option<Span>,
    pub span: Span,
}

/// A function, or a constant in the form of a function whose body returns the value.
pub struct Function {
    pub is_public: bool,
    pub is_constant: bool,
    /// `def`, `fn` or `const`.
    pub keyword: Span,
    pub name: Span,
    /// `None` stands for one that couldn't be read.
    pub parameters: Vec<Option<Binding>>,
    pub result: Option<Span>,
    pub body: Block,
    pub span: Span,
}

/// `name: type`.
#[derive(Clone, Copy)]
pub struct Binding {
    pub name: Span,
    pub ty: Span,
}

pub struct Block {
    pub statements: Vec<Statement>,
    pub span: Span,
}

pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

pub enum StatementKind {
    Declare(Binding, Option<Expression>),
    Assign(Span, Expression),
    /// `+=` and the like.
    Update(Span, Step<Expression>),
    Expression(Expression),
    Return(Option<Expression>),
    /// An `if` and each `else if` after it, then the `else`.
    If(Vec<(Expression, Block)>, Option<Block>),
    While(Expression, Block),
    For(Box<For>),
    Break,
    Continue,
    /// A `subcanvas`: its keyword and arguments, then its block.
    Subcanvas(Call, Block),
    Block(Block),
    /// Something that was reported.
    Error,
}

/// `for (counter in range) body`.
pub struct For {
    pub keyword: Span,
    pub counter: Span,
    pub range: Expression,
    pub body: Block,
}

pub struct Expression {
    pub kind: ExpressionKind,
    pub span: Span,
}

pub enum ExpressionKind {
    Literal(Literal),
    Name,
    /// A module's name and a constant's.
    Member(Span, Span),
    /// A string, without its quotes. Only an argument can be one.
    Text(Span),
    Call(Box<Call>),
    Parenthesized(Box<Expression>),
    Prefix(Prefix, Box<Expression>),
    /// A value and the operations that are applied to it in turn. A long sum is long, not deep.
    Chain(Box<Expression>, Vec<Step<Expression>>),
    /// Something that was reported.
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Literal {
    Int(i32),
    Float(f32),
    Bool(bool),
    Color(Color),
}

pub struct Call {
    pub module: Option<Span>,
    pub name: Span,
    /// An argument that couldn't be read is `None`, and makes their number uncertain.
    pub arguments: Vec<Option<Expression>>,
    pub span: Span,
}

/// An operator and its right operand.
pub struct Step<E> {
    pub operator: Operator,
    /// Where the operator is.
    pub span: Span,
    pub operand: E,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    Negate,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

impl Expression {
    pub fn error(span: Span) -> Self {
        Self { kind: ExpressionKind::Error, span }
    }
}
