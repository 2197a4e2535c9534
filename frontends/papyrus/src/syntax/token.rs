//! The kinds of token.

use gfxc_frontend::syntax::{self, Role, Tokens};
use gfxc_ir::diagnostic::Diagnostic;

use super::ast::Operator;

/// The reserved words, the contextual keywords, and the names of the types.
pub const KEYWORDS: &[&str] = &[
    "as",
    "bool",
    "break",
    "color",
    "const",
    "continue",
    "def",
    "else",
    "false",
    "float",
    "fn",
    "for",
    "if",
    "import",
    "in",
    "int",
    "pub",
    "return",
    "subcanvas",
    "true",
    "while",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Name,
    Int,
    Float,
    Color,
    String,
    /// A literal that was reported.
    Malformed,
    As,
    Def,
    Else,
    False,
    Fn,
    If,
    Import,
    Pub,
    Return,
    Subcanvas,
    True,
    While,
    /// Part of a function or an import that was reported as a whole.
    Skipped,
    OpenParen,
    CloseParen,
    OpenBrace,
    CloseBrace,
    /// A `}` that would end its function before the end.
    ExtraBrace,
    Comma,
    Dot,
    Colon,
    Semicolon,
    Assign,
    Not,
    Operator(Operator),
    /// `+=` and the like.
    CompoundAssign(Operator),
    /// `++`, which only other languages have.
    Increment,
    /// `[`, `?` or `<<`, for which Papyrus has nothing of the kind.
    Foreign,
}

impl Token {
    pub const MINUS: Self = Self::Operator(Operator::Subtract);
}

impl syntax::Token for Token {
    fn describe(self) -> &'static str {
        match self {
            Self::Name => "a name",
            Self::Int | Self::Float => "a number",
            Self::Color => "a colour",
            Self::String => "a string",
            Self::Malformed => "a literal",
            Self::OpenParen => "`(`",
            Self::CloseParen => "`)`",
            Self::OpenBrace => "`{`",
            Self::CloseBrace | Self::ExtraBrace => "`}`",
            Self::Comma => "`,`",
            Self::Dot => "`.`",
            Self::Colon => "`:`",
            Self::Semicolon => "`;`",
            Self::Assign => "`=`",
            Self::Not
            | Self::Operator(_)
            | Self::CompoundAssign(_)
            | Self::Increment
            | Self::Foreign => "an operator",
            _ => "a keyword",
        }
    }

    fn role(self) -> Role<Self> {
        match self {
            Self::OpenParen => Role::Opener(Self::CloseParen),
            Self::OpenBrace => Role::Opener(Self::CloseBrace),
            Self::CloseParen | Self::CloseBrace => Role::Closer,
            Self::Semicolon => Role::Terminator,
            Self::Def | Self::Fn | Self::Pub | Self::Import => Role::Heading,
            _ => Role::Other,
        }
    }

    fn explain(
        tokens: &Tokens<Self>,
        at: usize,
        expected: gfxc_frontend::syntax::Expected<Self>,
        error: Diagnostic,
    ) -> Diagnostic {
        super::explain::explain(tokens, at, expected, error)
    }
}
