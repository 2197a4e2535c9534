//! What the parser wanted where it found something else.

use std::fmt;

use super::Token;

/// What a syntax error expects. A language picks its hints by this, never by the error's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected<T> {
    /// A token of this kind.
    Token(T),
    /// A list's separator or its closing bracket.
    Either(T, T),
    /// The grammar rule with this name, such as "a statement".
    Rule(&'static str),
}

impl<T: Token> From<T> for Expected<T> {
    fn from(kind: T) -> Self {
        Self::Token(kind)
    }
}

impl<T: Token> From<&'static str> for Expected<T> {
    fn from(rule: &'static str) -> Self {
        Self::Rule(rule)
    }
}

impl<T: Token> fmt::Display for Expected<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Token(kind) => f.write_str(kind.describe()),
            Self::Either(one, other) => write!(f, "{} or {}", one.describe(), other.describe()),
            Self::Rule(name) => f.write_str(name),
        }
    }
}
