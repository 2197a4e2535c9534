//! From text to tokens.

use gfxc_frontend::codes::{BAD_LITERAL, SYNTAX};
use gfxc_frontend::syntax::{self, Role, Scanner, Tokens};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use crate::{codes, hints};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Program,
    Function,
    Repeat,
    Name,
    Number,
    Plus,
    Minus,
    Star,
    Slash,
    Comma,
    Dot,
    OpenParen,
    CloseParen,
    OpenBrace,
    CloseBrace,
    /// Never valid, but it gets a hint.
    Semicolon,
    /// An operator, a string or a colour of other languages, which also gets a hint.
    Foreign,
}

impl syntax::Token for Token {
    fn describe(self) -> &'static str {
        match self {
            Self::Program => "`PROGRAM`",
            Self::Function => "`FUNCTION`",
            Self::Repeat => "`REPEAT`",
            Self::Name => "a name",
            Self::Number => "a number",
            Self::Plus => "`+`",
            Self::Minus => "`-`",
            Self::Star => "`*`",
            Self::Slash => "`/`",
            Self::Comma => "`,`",
            Self::Dot => "`.`",
            Self::OpenParen => "`(`",
            Self::CloseParen => "`)`",
            Self::OpenBrace => "`{`",
            Self::CloseBrace => "`}`",
            Self::Semicolon => "`;`",
            Self::Foreign => "something from another language",
        }
    }

    fn role(self) -> Role<Self> {
        match self {
            Self::OpenParen => Role::Opener(Self::CloseParen),
            Self::OpenBrace => Role::Opener(Self::CloseBrace),
            Self::CloseParen | Self::CloseBrace => Role::Closer,
            Self::Dot | Self::Semicolon => Role::Terminator,
            Self::Program | Self::Function => Role::Heading,
            _ => Role::Other,
        }
    }

    fn explain(
        tokens: &Tokens<Self>,
        at: usize,
        expected: syntax::Expected<Self>,
        error: Diagnostic,
    ) -> Diagnostic {
        hints::unexpected(tokens, at, expected, error)
    }
}

/// In the order of their tokens.
pub const KEYWORDS: [&str; 3] = ["PROGRAM", "FUNCTION", "REPEAT"];

/// Reads a token, or else white space or a comment.
pub fn next_token(scanner: &mut Scanner) -> Option<Token> {
    let is_foreign = |c| "=<>!&|%^".contains(c);
    let token = match scanner.peek()? {
        first if first.is_ascii_whitespace() => {
            scanner.eat_while(|c| c.is_ascii_whitespace());
            return None;
        }
        '#' if is_hex_color(scanner.rest()) => {
            scanner.advance(1);
            scanner.word();
            return Some(Token::Foreign);
        }
        quote @ ('"' | '\'') => {
            scanner.advance(1);
            scanner.eat_while(|c| c != quote && c != '\n');
            scanner.eat(&quote.to_string());
            return Some(Token::Foreign);
        }
        bracket @ ('[' | ']') => return Some(square_bracket(scanner, bracket)),
        '/' | '#' if comment(scanner) => return None,
        '0'..='9' => return Some(number(scanner)),
        '.' if starts_fraction(scanner) => return Some(number(scanner)),
        first if first.is_alphabetic() || first == '_' => return Some(word(scanner)),
        first if is_foreign(first) => {
            scanner.eat_while(is_foreign);
            return Some(Token::Foreign);
        }
        '+' => Token::Plus,
        '-' => Token::Minus,
        '*' => Token::Star,
        '/' => Token::Slash,
        ',' => Token::Comma,
        '.' => Token::Dot,
        ';' => Token::Semicolon,
        '(' => Token::OpenParen,
        ')' => Token::CloseParen,
        '{' => Token::OpenBrace,
        '}' => Token::CloseBrace,
        _ => return None,
    };
    scanner.advance(1);
    Some(token)
}

fn comment(scanner: &mut Scanner) -> bool {
    if scanner.eat("/*") {
        let opener = scanner.span();
        if !scanner.eat_through("*/") {
            scanner.report(
                Diagnostic::new(codes::UNCLOSED_COMMENT, opener, "this comment is never closed")
                    .with_label("expected a `*/` for this before the end of the file"),
            );
        }
        return true;
    }
    if scanner.eat("#") {
        scanner.report(hints::hash_comment(scanner.span()));
    } else if !scanner.eat("//") {
        return false;
    }
    scanner.eat_while(|c| c != '\n');
    true
}

fn is_hex_color(rest: &str) -> bool {
    let digits = rest.bytes().skip(1).take_while(u8::is_ascii_hexdigit).count();
    matches!(digits, 3 | 6) && rest[1 + digits..].starts_with(')')
}

fn square_bracket(scanner: &mut Scanner, bracket: char) -> Token {
    scanner.advance(1);
    let (token, brace) =
        if bracket == '[' { (Token::OpenBrace, "{") } else { (Token::CloseBrace, "}") };
    scanner.report(hints::square_bracket(scanner.span(), brace));
    token
}

fn starts_fraction(scanner: &Scanner) -> bool {
    matches!(scanner.rest().as_bytes(), [b'.', b'0'..=b'9', ..])
}

fn number(scanner: &mut Scanner) -> Token {
    let digits = scanner.eat_while(|c| c.is_ascii_digit());
    if starts_fraction(scanner) {
        scanner.eat(".");
        scanner.eat_while(|c| c.is_ascii_digit());
        scanner.report(
            Diagnostic::new(BAD_LITERAL, scanner.span(), "a number has a fraction")
                .with_label("expected a whole number")
                .with_help("to scale by 1.5, multiply and then divide: `n * 3 / 2`"),
        );
    } else if digits.parse::<i32>().is_err() {
        scanner.report(
            Diagnostic::new(BAD_LITERAL, scanner.span(), "a number is too large")
                .with_label(format!("expected at most {}", i32::MAX)),
        );
    }
    Token::Number
}

fn word(scanner: &mut Scanner) -> Token {
    let word = scanner.word();
    if word.starts_with('_') {
        let underscore = Span { end: scanner.span().start + 1, ..scanner.span() };
        scanner.report(
            Diagnostic::new(SYNTAX, underscore, "a name starts with `_`")
                .with_label("expected a letter"),
        );
    }
    let mut keywords = KEYWORDS.iter().zip([Token::Program, Token::Function, Token::Repeat]);
    keywords.find(|(text, _)| text.eq_ignore_ascii_case(word)).map_or(Token::Name, |(_, kind)| kind)
}
