//! From text to tokens.

use gfxc_frontend::report::foreign_habit;
use gfxc_frontend::syntax::{self, Number, Role, Scanner, Token as _, Tokens};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::program::BinaryOp::*;
use gfxc_ir::source::FileId;

use super::token::Token::{self, Operator};
use super::{keywords, strings};

pub fn scan<'s>(file: FileId, text: &'s str, errors: &mut Vec<Diagnostic>) -> Tokens<'s, Token> {
    let mark = errors.len();
    let tokens = tokenise(file, text, None, errors);
    let Some(unclosed) = strings::find_unclosed(&tokens, text) else { return tokens };
    errors.truncate(mark);
    tokenise(file, text, Some(unclosed), errors)
}

/// `unclosed` is the offset of a string that is known to lack its closing quote.
fn tokenise<'s>(
    file: FileId,
    text: &'s str,
    unclosed: Option<u32>,
    errors: &mut Vec<Diagnostic>,
) -> Tokens<'s, Token> {
    let mut previous = None;
    Tokens::scan(file, text, errors, |scanner| {
        let starts_arguments = text[..scanner.span().start as usize].ends_with('(');
        let token = if starts_arguments && strings::scan_bare_color(scanner) {
            Some(Token::String)
        } else if matches!(previous, Some(Token::Name | Token::CloseBracket))
            && is_decrement(scanner.rest())
        {
            scanner.advance(2);
            Some(Token::Step)
        } else {
            next_token(scanner, unclosed)
        };
        previous = token.or(previous);
        token
    })
}

/// Whether `text` stops where more must follow: in a bracket or a string, after an operator, or
/// before a block.
pub fn is_incomplete(text: &str) -> bool {
    let mut tokens = tokenise(FileId(0), text, None, &mut Vec::new());
    keywords::recognise(&mut tokens, |_| false);
    let mut open = Vec::new();
    for kind in tokens.kinds() {
        match kind.role() {
            Role::Opener(closer) => open.push(closer),
            // No further line can fix this.
            Role::Closer if open.pop() != Some(*kind) => return false,
            _ => {}
        }
    }
    use Token::{Assign, Bind, Dot, Else, Fn, If, In, Not, OpenBrace, Switch, Update, While};
    let mut after_last_brace = tokens.kinds().iter().rev().take_while(|&&kind| kind != OpenBrace);
    !open.is_empty()
        || after_last_brace.any(|kind| matches!(kind, Else | Fn | If | In | Switch | While))
        || strings::find_unclosed(&tokens, text).is_some()
        || matches!(
            tokens.kinds().last(),
            Some(Operator(_) | Not | Bind | Assign | Update(_) | Dot)
        )
}

fn next_token(scanner: &mut Scanner, unclosed: Option<u32>) -> Option<Token> {
    match scanner.rest().as_bytes() {
        [b' ' | b'\t' | b'\n' | b'\x0c', ..] => {
            scanner.eat_while(|c| c.is_ascii_whitespace());
            None
        }
        [b'#', ..] | [b'/', b'/', ..] => {
            scanner.eat_while(|c| c != '\n');
            None
        }
        [b'/', b'*', ..] => {
            block_comment(scanner);
            None
        }
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => Some(number(scanner)),
        [b'"', ..] => {
            strings::scan(scanner, unclosed == Some(scanner.span().start));
            Some(Token::String)
        }
        [b'\'' | b'`', ..] => strings::scan_foreign(scanner).then_some(Token::String),
        _ => match scanner.word() {
            "" => foreign_operator(scanner).or_else(|| punctuation(scanner)),
            word => Some(Token::of_word(word)),
        },
    }
}

fn punctuation(scanner: &mut Scanner) -> Option<Token> {
    let (length, token) = match scanner.rest().as_bytes() {
        [b'+', b'+', ..] => (2, Token::Step),
        [b'+', b'=', ..] => (2, Token::Update(Add)),
        [b'-', b'=', ..] => (2, Token::Update(Sub)),
        [b'*', b'=', ..] => (2, Token::Update(Mul)),
        [b'/', b'=', ..] => (2, Token::Update(Div)),
        [b'%', b'=', ..] => (2, Token::Update(Rem)),
        [b':', b'=', ..] => (2, Token::Bind),
        [b'=', b'=', ..] => (2, Operator(Eq)),
        [b'=', b'>', ..] => (2, Token::Arrow),
        [b'!', b'=', ..] => (2, Operator(Ne)),
        [b'<', b'=', ..] => (2, Operator(Le)),
        [b'>', b'=', ..] => (2, Operator(Ge)),
        [b'&', b'&', ..] => (2, Operator(And)),
        [b'|', b'|', ..] => (2, Operator(Or)),
        [b'+', ..] => (1, Operator(Add)),
        [b'-', ..] => (1, Operator(Sub)),
        [b'*', ..] => (1, Operator(Mul)),
        [b'/', ..] => (1, Operator(Div)),
        [b'%', ..] => (1, Operator(Rem)),
        [b'<', ..] => (1, Operator(Lt)),
        [b'>', ..] => (1, Operator(Gt)),
        [b'!', ..] => (1, Token::Not),
        [b'=', ..] => (1, Token::Assign),
        [b',', ..] => (1, Token::Comma),
        [b':', ..] => (1, Token::Colon),
        [b';', ..] => (1, Token::Semicolon),
        [b'.', ..] => (1, Token::Dot),
        [b'(', ..] => (1, Token::OpenParen),
        [b')', ..] => (1, Token::CloseParen),
        [b'[', ..] => (1, Token::OpenBracket),
        [b']', ..] => (1, Token::CloseBracket),
        [b'{', ..] => (1, Token::OpenBrace),
        [b'}', ..] => (1, Token::CloseBrace),
        _ => return None,
    };
    scanner.advance(length);
    Some(token)
}

/// Tells `i--` from `a--b`, which subtracts a negation.
fn is_decrement(rest: &str) -> bool {
    let Some(rest) = rest.strip_prefix("--") else { return false };
    let rest = rest.trim_start_matches([' ', '\t']);
    rest.is_empty() || rest.starts_with(['\n', ';', '}', ')', ']', ',', '#', '/'])
}

/// Reports an operator of another language, and reads it as the nearest that g2D has.
fn foreign_operator(scanner: &mut Scanner) -> Option<Token> {
    let (length, token, help, fix) = match scanner.rest().as_bytes() {
        [b'=', b'=', b'=', ..] => (3, Operator(Eq), "write `==`", Some("==")),
        [b'!', b'=', b'=', ..] => (3, Operator(Ne), "write `!=`", Some("!=")),
        [b':', b' ', b'=', ..] => (3, Token::Bind, "write `:=` without a space", Some(":=")),
        [b'<', b'>', ..] => (2, Operator(Ne), "write `!=`", Some("!=")),
        [b'&', b'&', ..] | [b'|', b'|', ..] => return None,
        [b'&', ..] => (1, Operator(And), "\"and\" is `&&`; nothing works on bits", Some("&&")),
        [b'|', ..] => (1, Operator(Or), "\"or\" is `||`; nothing works on bits", Some("||")),
        [b'*', b'*', ..] => (2, Operator(Mul), "a power is `pow(x, y)`", None),
        [b'^', ..] => (1, Operator(Mul), "a power is `pow(x, y)`", None),
        [b'<', b'<', ..] => (2, Operator(Mul), "multiply by a power of two", None),
        [b'>', b'>', ..] => (2, Operator(Div), "divide by a power of two", None),
        [b'.', b'.', ..] => (2, Operator(Sub), "`range(a, b)` counts from `a` to below `b`", None),
        [b'?', ..] => (1, Token::Question, "`if` gives a value: `if c { a } else { b }`", None),
        _ => return None,
    };
    scanner.advance(length);
    let span = scanner.span();
    let error = foreign_habit(span, format!("g2D has no `{}` operator", scanner.text()), help);
    scanner.report(fix.into_iter().fold(error, |error, fix| error.with_fix(span, fix)));
    Some(token)
}

fn block_comment(scanner: &mut Scanner) {
    scanner.advance(2);
    let help = "start each line of a comment with `//` or `#`";
    scanner.report(foreign_habit(scanner.span(), "g2D has no `/* */` comments", help));
    scanner.eat_through("*/");
}

fn number(scanner: &mut Scanner) -> Token {
    if syntax::int_before_dots(scanner) {
        return Token::Int;
    }
    match syntax::number(scanner, "g2D") {
        Number::Int => Token::Int,
        Number::Float | Number::Malformed => Token::Float,
    }
}
