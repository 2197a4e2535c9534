//! From text to tokens. White space is a token only where it can close a prefix.

use gfxc_frontend::codes::{BAD_LITERAL, UNEXPECTED_CHARACTER};
use gfxc_frontend::syntax::{self, Role, Scanner, Token as _, Tokens, stray_character};
use gfxc_ir::diagnostic::{Code, Diagnostic};
use gfxc_ir::source::{FileId, Span};

use crate::operation::{Form, Operation};
use crate::{codes, hints};

/// The errors that concern one token, whatever stands around it.
pub const CODES: [Code; 3] = [UNEXPECTED_CHARACTER, BAD_LITERAL, codes::NOT_INVERTIBLE];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Number,
    Symbol(Operation),
    Comma,
    Close,
    /// One white-space character after an operand.
    Space,
    /// Something that has been reported. It may have been meant as any kind of operation.
    Unknown,
}

impl syntax::Token for Token {
    fn describe(self) -> &'static str {
        match self {
            Self::Number => "a number",
            Self::Symbol(_) | Self::Unknown => "an operation",
            Self::Comma => "`,`",
            Self::Close => "`)`",
            Self::Space => "white space",
        }
    }

    fn role(self) -> Role<Self> {
        match self {
            Self::Symbol(operation) if operation.form() == Form::Block => Role::Opener(Self::Close),
            Self::Close => Role::Closer,
            _ => Role::Other,
        }
    }

    fn explain(
        tokens: &Tokens<Self>,
        at: usize,
        _: syntax::Expected<Self>,
        error: Diagnostic,
    ) -> Diagnostic {
        hints::missing_value(tokens, at, error)
    }
}

pub fn scan<'a>(
    file: FileId,
    text: &'a str,
    diagnostics: &mut Vec<Diagnostic>,
) -> Tokens<'a, Token> {
    let mut follows_operand = false;
    Tokens::scan(file, text, diagnostics, |scanner| {
        let token =
            next_token(scanner).filter(|&token| token != Token::Space || follows_operand)?;
        follows_operand = matches!(token, Token::Number | Token::Close | Token::Space);
        Some(token)
    })
}

fn next_token(scanner: &mut Scanner) -> Option<Token> {
    let first = scanner.peek()?;
    if !first.is_ascii() && stray_character(first, scanner.span()).fix.is_some() {
        // The scanner puts the ASCII equivalent of a typographic character in its place.
        return None;
    }
    if let Some(length) = hints::comment_length(scanner.rest()) {
        scanner.advance(length);
        scanner.report(hints::comment(scanner.span()));
        return None;
    }
    if let Some(token) = hints::foreign_word(scanner) {
        return Some(token);
    }
    scanner.advance(first.len_utf8());
    Some(match first {
        '0'..='9' | '.' => number(scanner),
        ',' => Token::Comma,
        ')' => Token::Close,
        '}' => {
            scanner.report(hints::closing_brace(scanner.span()));
            Token::Close
        }
        '!' => inverse(scanner),
        _ if is_space(first) => Token::Space,
        _ => Operation::from_symbol(scanner.text())
            .map_or_else(|| unknown(scanner, first), Token::Symbol),
    })
}

fn is_space(character: char) -> bool {
    character.is_ascii() && character.is_whitespace()
}

fn number(scanner: &mut Scanner) -> Token {
    scanner.eat_while(|c| c.is_ascii_digit() || c == '.');
    let (text, span) = (scanner.text(), scanner.span());
    if text == "." {
        let error = Diagnostic::new(BAD_LITERAL, span, "a lone `.` is not a number");
        scanner.report(error.with_label("expected a digit before or after this"));
    } else if let Some((offset, _)) = text.match_indices('.').nth(1) {
        let start = span.start + offset as u32;
        let point = Span { start, end: start + 1, ..span };
        scanner.report(
            Diagnostic::new(BAD_LITERAL, point, "a number has a second `.`")
                .with_label("expected a digit or the end of the number")
                .with_help("put a `,` or a space between two numbers"),
        );
    }
    Token::Number
}

/// What follows a `!`, which makes one prefix with it.
fn inverse(scanner: &mut Scanner) -> Token {
    let after = scanner.rest().trim_start_matches(is_space);
    let letter = after.get(..1).unwrap_or_default();
    if let Some(operation) = Operation::from_symbol(&format!("!{letter}")) {
        scanner.advance(scanner.rest().len() - after.len() + letter.len());
        return Token::Symbol(operation);
    }
    if scanner.eat("=") {
        scanner.report(hints::respelled(scanner.span(), "!=", "x"));
        return Token::Symbol(Operation::Unequal);
    }
    scanner.report(
        Diagnostic::new(codes::NOT_INVERTIBLE, scanner.span(), "`!` has nothing to invert")
            .with_label("expected `s`, `o`, `T`, `E`, `O` or `Y` after this")
            .with_help("`!` inverts a trigonometric function; logical not is `N`"),
    );
    Token::Unknown
}

fn unknown(scanner: &mut Scanner, character: char) -> Token {
    scanner.eat_while(|c| c == character);
    let span = scanner.span();
    let message = stray_character(character, span).message;
    let error = Diagnostic::new(UNEXPECTED_CHARACTER, span, message);
    scanner.report(hints::other_case(error.with_label("this is not an operation"), character));
    Token::Unknown
}

/// How many more `)` there are than blocks.
fn spare_closers(tokens: &Tokens<Token>) -> isize {
    let count = |role| tokens.kinds().iter().filter(|kind| kind.role() == role).count() as isize;
    count(Role::Closer) - count(Role::Opener(Token::Close))
}

/// The first opener that no `)` is left for.
pub fn first_unclosed(tokens: &Tokens<Token>) -> Option<usize> {
    let is_opener = |&at: &usize| matches!(tokens.kinds()[at].role(), Role::Opener(_));
    (spare_closers(tokens) < 0).then_some(())?;
    (0..tokens.kinds().len()).filter(is_opener).find(|&at| tokens.partner(at).is_none())
}

/// Decides which `T`s are Any; until then all are Tangent. They are Tangent directly after `(`, and
/// elsewhere the number of closing brackets tells.
pub fn settle_tangents(tokens: &mut Tokens<Token>) -> Result<(), Box<Diagnostic>> {
    const TANGENT: Token = Token::Symbol(Operation::Tangent);

    let kinds = tokens.kinds();
    let spare = usize::try_from(spare_closers(tokens)).unwrap_or(0);
    let follows_group = |at: usize| kinds[..at].last() == Some(&Token::Symbol(Operation::Group));
    let open: Vec<_> =
        (0..kinds.len()).filter(|&at| kinds[at] == TANGENT && !follows_group(at)).collect();
    if spare >= open.len() {
        open.iter().for_each(|&at| tokens.kinds_mut()[at] = Token::Symbol(Operation::Any));
    } else if spare > 0 {
        let message = "cannot tell whether `T` is Tangent or Any";
        let label = format!("one of {} such `T`s, with {spare} `)` to spare for them", open.len());
        let error = Diagnostic::new(codes::TANGENT_OR_ANY, tokens.span(open[0]), message)
            .with_label(label)
            .with_related(tokens.span(open[1]), "another")
            .with_help("write tangents as `(T...)`; every other `T` is then Any");
        return Err(error.into());
    }
    Ok(())
}
