//! The kinds of token.

use gfxc_frontend::syntax::{self, Expected, Role, Tokens};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::program::BinaryOp;

/// The words that can never be names.
pub const RESERVED: &[&str] = KEYWORDS.split_at(KEYWORDS.len() - CONTEXTUAL.len()).0;

/// The words that are keywords unless a program binds them.
pub const CONTEXTUAL: [&str; 5] = ["for", "in", "break", "continue", "import"];

/// The reserved words, and then the contextual ones.
#[rustfmt::skip]
pub const KEYWORDS: &[&str] = &[
    "case", "default", "else", "false", "fn", "if", "null", "return", "switch", "true", "while",
    "for", "in", "break", "continue", "import",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Name,
    Int,
    Float,
    String,

    Case,
    Default,
    Else,
    False,
    Fn,
    If,
    Null,
    Return,
    Switch,
    True,
    While,

    // The contextual keywords, which the lexer reads as names.
    For,
    In,
    Break,
    Continue,
    Import,

    /// A binary operator. `Sub` is also the prefix minus.
    Operator(BinaryOp),
    Not,
    Bind,
    Assign,
    /// A compound assignment such as `+=`.
    Update(BinaryOp),
    Comma,
    Colon,
    Semicolon,
    Dot,
    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,

    // Habits from other languages. They are reported before parsing, and then parsed as what they
    // were meant to be, so that each is one error.
    /// `++` or `--`.
    Step,
    /// The `?` of `c ? a : b`.
    Question,
    /// A word such as `repeat` or `try`, with a header and a block after it.
    Foreign,
    Elif,
    /// A name that is declared with no value, as in `let x`.
    Declared,
    /// The `=>` of an arrow function.
    Arrow,
    /// The first token of an arrow function.
    Parameters,
}

impl Token {
    /// The keyword or name that `word` is.
    pub fn of_word(word: &str) -> Self {
        match word {
            "case" => Self::Case,
            "default" => Self::Default,
            "else" => Self::Else,
            "false" => Self::False,
            "fn" => Self::Fn,
            "if" => Self::If,
            "null" => Self::Null,
            "return" => Self::Return,
            "switch" => Self::Switch,
            "true" => Self::True,
            "while" => Self::While,
            _ => Self::Name,
        }
    }
}

impl syntax::Token for Token {
    fn describe(self) -> &'static str {
        match self {
            Self::Name => "a name",
            Self::Int | Self::Float => "a number",
            Self::String => "a string",
            Self::In => "`in`",
            Self::Comma => "`,`",
            Self::Colon => "`:`",
            Self::Semicolon => "`;`",
            Self::Dot => "`.`",
            Self::OpenParen => "`(`",
            Self::CloseParen => "`)`",
            Self::OpenBracket => "`[`",
            Self::CloseBracket => "`]`",
            Self::OpenBrace => "`{`",
            Self::CloseBrace => "`}`",
            Self::Operator(_) | Self::Not | Self::Bind | Self::Assign => "an operator",
            Self::Update(_) | Self::Step | Self::Question | Self::Arrow => "an operator",
            _ => "a keyword",
        }
    }

    fn role(self) -> Role<Self> {
        match self {
            Self::OpenParen => Role::Opener(Self::CloseParen),
            Self::OpenBracket => Role::Opener(Self::CloseBracket),
            Self::OpenBrace => Role::Opener(Self::CloseBrace),
            Self::CloseParen | Self::CloseBracket | Self::CloseBrace => Role::Closer,
            Self::Semicolon => Role::Terminator,
            _ => Role::Other,
        }
    }

    fn explain(
        tokens: &Tokens<Self>,
        at: usize,
        expected: Expected<Self>,
        error: Diagnostic,
    ) -> Diagnostic {
        super::hints::explain(tokens, at, expected, error)
    }
}
