//! A checked program: every name is resolved, and every module is part of one whole.

use std::fmt;

use gfxc_frontend::builtin::Signature;
use gfxc_ir::drawing::Color;
use gfxc_ir::source::Span;

use crate::builtins::Builtin;
use crate::modules::{self, ModuleId};
use crate::syntax::ast::{Literal, Prefix, Step};

/// A position in [`Program::functions`].
pub type FunctionId = usize;
/// A position in [`Body::variables`].
pub type VariableId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Int,
    Float,
    Bool,
    Color,
    /// A string literal, which only some built-ins take.
    Text,
    /// The result of a function that has none.
    Void,
    /// The type of something that was reported. It fits everywhere, so that errors don't spread.
    Unknown,
}

impl Type {
    /// The types that a program can name.
    pub const NAMED: [Self; 4] = [Self::Int, Self::Float, Self::Bool, Self::Color];

    pub fn name(self) -> &'static str {
        match self {
            Self::Int => "int",
            Self::Float => "float",
            Self::Bool => "bool",
            Self::Color => "color",
            Self::Text => "string",
            Self::Void => "void",
            Self::Unknown => "?",
        }
    }

    pub fn fits(self, other: Self) -> bool {
        self == other || self == Self::Unknown || other == Self::Unknown
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Int | Self::Float)
    }
}

/// As a message puts it: "an `int`".
impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Void => f.write_str("no value"),
            Self::Unknown => f.write_str("a value"),
            Self::Text => f.write_str("a string"),
            Self::Int => f.write_str("an `int`"),
            _ => write!(f, "a `{}`", self.name()),
        }
    }
}

pub struct Program<'a> {
    pub modules: Vec<Module<'a>>,
    pub functions: Vec<Function<'a>>,
    pub main: Option<FunctionId>,
}

pub struct Module<'a> {
    pub text: &'a str,
    /// The whole file.
    pub span: Span,
    pub imports: Vec<modules::Import>,
    pub functions: std::ops::Range<FunctionId>,
    pub is_broken: bool,
}

/// How a function, built in or not, is called.
#[derive(Clone, Copy)]
pub struct Header<'a> {
    pub name: &'a str,
    pub parameters: &'a [(&'a str, Type)],
    pub result: Type,
}

impl Header<'_> {
    pub fn takes(self, types: &[Type]) -> bool {
        self.parameters.iter().map(|(_, ty)| ty).eq(types)
    }

    /// Such as `area(w: int, h: int): int`.
    pub fn signature(self) -> Signature {
        let parameters = self.parameters.iter().map(|(name, ty)| format!("{name}: {}", ty.name()));
        let after = match self.result {
            Type::Void => ")".into(),
            result => format!("): {}", result.name()),
        };
        Signature::new(&format!("{}(", self.name), parameters, ", ", &after)
    }
}

/// A function, or a constant in the form of a function that returns its value.
pub struct Function<'a> {
    pub name: &'a str,
    pub parameters: Vec<(&'a str, Type)>,
    pub result: Type,
    /// Whether its parameters could all be read.
    pub is_complete: bool,
    pub is_public: bool,
    pub is_constant: bool,
    pub module: ModuleId,
    pub name_span: Span,
    pub span: Span,
    pub body: Body<'a>,
}

impl Function<'_> {
    pub fn header(&self) -> Header<'_> {
        Header { name: self.name, parameters: &self.parameters, result: self.result }
    }
}

/// A function's code, and lists of what is in it, which are whole even where the code has errors.
#[derive(Default)]
pub struct Body<'a> {
    pub statements: Vec<Statement>,
    /// The parameters come first.
    pub variables: Vec<Variable<'a>>,
    pub variable_uses: Vec<(Span, VariableId)>,
    /// Names of modules, each with the position of its import.
    pub import_uses: Vec<(Span, usize)>,
    /// Calls and uses of constants, in the order in which they would run.
    pub calls: Vec<CallSite>,
    pub colors: Vec<(Span, Color)>,
    /// The syntax that the original interpreter lacks, each with a name for it.
    pub additions: Vec<(Span, &'static str)>,
    /// The name in each call of `param`.
    pub parameter_names: Vec<&'a str>,
}

pub struct Variable<'a> {
    pub name: &'a str,
    pub ty: Type,
    pub name_span: Span,
    pub declaration: Span,
    pub scope: Span,
    pub role: Role,
    pub is_read: bool,
    /// Where it is assigned last, or else 0.
    pub last_assignment: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Local,
    Parameter,
    /// The read-only variable of a `for`.
    Counter,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Callee {
    Function(FunctionId),
    Builtin(Builtin),
}

#[derive(Clone, Copy)]
pub struct CallSite {
    pub callee: Callee,
    pub name_span: Span,
    pub span: Span,
    /// Whether it stands in an inner block, and so may run any number of times.
    pub is_nested: bool,
}

pub enum Statement {
    Assign(VariableId, Expression),
    Evaluate(Expression),
    Return(Option<Expression>),
    If(Vec<(Expression, Vec<Statement>)>, Vec<Statement>),
    While(Expression, Vec<Statement>),
    For(Box<For>),
    Break,
    Continue,
    /// The call that opens the subcanvas, and what is drawn on it.
    Subcanvas(Expression, Vec<Statement>),
    Block(Vec<Statement>),
}

pub struct For {
    pub counter: VariableId,
    /// The one to three arguments of `range`, and its call.
    pub range: (Vec<Expression>, Span),
    pub body: Vec<Statement>,
}

pub struct Expression {
    pub kind: ExpressionKind,
    pub ty: Type,
    pub span: Span,
}

pub enum ExpressionKind {
    Literal(Literal),
    /// What a variable of this type starts as. It also stands in for what was reported.
    Zero,
    Variable(VariableId),
    Constant(FunctionId),
    /// Where the text of a string is.
    Text(Span),
    Call(Callee, Vec<Expression>),
    Prefix(Prefix, Box<Expression>),
    Chain(Box<Expression>, Vec<Step<Expression>>),
}

impl Expression {
    pub fn error(span: Span) -> Self {
        Self { kind: ExpressionKind::Zero, ty: Type::Unknown, span }
    }

    pub fn literal(&self) -> Option<Literal> {
        match self.kind {
            ExpressionKind::Literal(literal) => Some(literal),
            _ => None,
        }
    }

    pub fn is_always_true(&self) -> bool {
        self.literal() == Some(Literal::Bool(true))
    }
}

impl Program<'_> {
    /// The name in each call of `param`.
    pub fn parameter_names(&self) -> Vec<String> {
        let names = self.functions.iter().flat_map(|function| &function.body.parameter_names);
        names.map(|&name| name.into()).collect()
    }

    /// Whether any function calls `builtin`.
    pub fn uses(&self, builtin: Builtin) -> bool {
        let mut calls = self.functions.iter().flat_map(|function| &function.body.calls);
        calls.any(|call| call.callee == Callee::Builtin(builtin))
    }

    /// The source at `span`.
    pub fn text(&self, module: ModuleId, span: Span) -> &str {
        &self.modules[module].text[span.range()]
    }

    /// The functions that a function calls, and the constants that it uses.
    pub fn callees(&self, caller: FunctionId) -> impl Iterator<Item = FunctionId> {
        self.functions[caller].body.calls.iter().filter_map(|call| match call.callee {
            Callee::Function(callee) => Some(callee),
            Callee::Builtin(_) => None,
        })
    }

    /// For each function, whether following `next` from `roots` leads to it.
    pub fn reachable<I: Iterator<Item = FunctionId>>(
        &self,
        roots: impl IntoIterator<Item = FunctionId>,
        next: impl Fn(FunctionId) -> I,
    ) -> Vec<bool> {
        gfxc_frontend::graph::reachable(self.functions.len(), roots, next)
    }
}
