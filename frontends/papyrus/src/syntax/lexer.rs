//! From text to tokens.

use gfxc_frontend::codes::BAD_LITERAL;
use gfxc_frontend::report::foreign_habit;
use gfxc_frontend::syntax::{self, Number, Role, Scanner, Token as _};
use gfxc_ir::diagnostic::Diagnostic;

use super::ast::Operator;
use super::token::Token;

/// Reads a token, or what lies between tokens.
pub fn next_token(scanner: &mut Scanner) -> Option<Token> {
    match scanner.rest().as_bytes() {
        [space, ..] if space.is_ascii_whitespace() => {
            scanner.eat_while(|c| c.is_ascii_whitespace());
            None
        }
        [b'/', b'/' | b'*', ..] => {
            comment(scanner);
            None
        }
        [b'#', rest @ ..] if is_comment(rest) => {
            comment(scanner);
            None
        }
        text @ [b'0'..=b'9', ..] if lacks_hash(text) => Some(color(scanner)),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => Some(number(scanner)),
        [b'#', ..] => Some(color(scanner)),
        [b'"', ..] => Some(string(scanner)),
        [b'\'', ..] => single_quoted(scanner),
        _ => word(scanner).or_else(|| respelled(scanner)).or_else(|| symbol(scanner)),
    }
}

/// `fn` is a keyword only before a name, since the original lets programs use it as one.
pub fn release_fn(kinds: &mut [Token]) {
    for at in 1..kinds.len() {
        if kinds[at - 1] == Token::Fn && kinds[at] != Token::Name {
            kinds[at - 1] = Token::Name;
        }
    }
}

/// With one `}` too many, the rest of a function would stand outside it and go unchecked.
pub fn mark_extra_braces(kinds: &mut [Token]) {
    for item in kinds.split_mut(|kind| kind.role() == Role::Heading) {
        let mut header = item.iter().take_while(|&&kind| kind != Token::OpenBrace);
        if header.any(|kind| matches!(kind, Token::Semicolon | Token::If | Token::While)) {
            // The function's own `{` is missing, which is the error.
            continue;
        }
        let (mut depth, mut last_closer) = (0, None);
        for at in 0..item.len() {
            match (item[at], depth, last_closer) {
                (Token::OpenBrace, ..) => depth += 1,
                (Token::CloseBrace, 0, Some(early)) => {
                    item[early] = Token::ExtraBrace;
                    last_closer = Some(at);
                }
                (Token::CloseBrace, 1.., _) => (depth, last_closer) = (depth - 1, Some(at)),
                _ => {}
            }
        }
    }
}

/// Whether what follows a `#` reads as a comment rather than as a colour.
fn is_comment(rest: &[u8]) -> bool {
    let word = rest.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
    let ends_word = rest.get(word).is_none_or(|byte| b" \n!#".contains(byte));
    ends_word && (word == 0 || hex_length(rest) < word)
}

/// Whether a word is a colour but for its `#`, and can't be a number.
fn lacks_hash(text: &[u8]) -> bool {
    let digits = text.strip_prefix(b"0x").unwrap_or(text);
    let length = hex_length(digits);
    matches!(length, 6 | 8)
        && (digits.len() < text.len() || text[..length].iter().any(u8::is_ascii_alphabetic))
}

fn comment(scanner: &mut Scanner) {
    if scanner.eat("/*") {
        let opener = scanner.span();
        scanner.eat_through("*/");
        let help = "start each line of a comment with `//`";
        scanner.report(foreign_habit(opener, "Papyrus has no block comments", help));
    } else if scanner.eat("#") {
        let (span, help) = (scanner.span(), "a comment starts with `//`");
        let error = foreign_habit(span, "`#` starts a colour, not a comment", help);
        scanner.report(error.with_fix(span, "//"));
        scanner.eat_while(|c| c != '\n');
    } else {
        scanner.eat_while(|c| c != '\n');
    }
}

fn word(scanner: &mut Scanner) -> Option<Token> {
    Some(match scanner.word() {
        "" => return None,
        "as" => Token::As,
        "def" => Token::Def,
        "else" => Token::Else,
        "false" => Token::False,
        "fn" => Token::Fn,
        "if" => Token::If,
        "import" => Token::Import,
        "pub" => Token::Pub,
        "return" => Token::Return,
        "subcanvas" => Token::Subcanvas,
        "true" => Token::True,
        "while" => Token::While,
        _ => Token::Name,
    })
}

fn symbol(scanner: &mut Scanner) -> Option<Token> {
    use Operator::*;
    let (length, token) = match scanner.rest().as_bytes() {
        [b'<', b'<', ..] | [b'>', b'>', ..] => (2, Token::Foreign),
        [b'.', b'.', ..] => (2, Token::Foreign),
        [b'[' | b']' | b'?', ..] => (1, Token::Foreign),
        [b'|', b'|', ..] => (2, Token::Operator(Or)),
        [b'&', b'&', ..] => (2, Token::Operator(And)),
        [b'=', b'=', ..] => (2, Token::Operator(Equal)),
        [b'!', b'=', ..] => (2, Token::Operator(NotEqual)),
        [b'<', b'=', ..] => (2, Token::Operator(LessOrEqual)),
        [b'>', b'=', ..] => (2, Token::Operator(GreaterOrEqual)),
        [b'+', b'=', ..] => (2, Token::CompoundAssign(Add)),
        [b'-', b'=', ..] => (2, Token::CompoundAssign(Subtract)),
        [b'*', b'=', ..] => (2, Token::CompoundAssign(Multiply)),
        [b'/', b'=', ..] => (2, Token::CompoundAssign(Divide)),
        [b'%', b'=', ..] => (2, Token::CompoundAssign(Remainder)),
        [b'^', b'=', ..] => (2, Token::CompoundAssign(Power)),
        [b'+', b'+', ..] => (2, Token::Increment),
        [b'<', ..] => (1, Token::Operator(Less)),
        [b'>', ..] => (1, Token::Operator(Greater)),
        [b'+', ..] => (1, Token::Operator(Add)),
        [b'-', ..] => (1, Token::Operator(Subtract)),
        [b'*', ..] => (1, Token::Operator(Multiply)),
        [b'/', ..] => (1, Token::Operator(Divide)),
        [b'%', ..] => (1, Token::Operator(Remainder)),
        [b'^', ..] => (1, Token::Operator(Power)),
        [b'!', ..] => (1, Token::Not),
        [b'=', ..] => (1, Token::Assign),
        [b'(', ..] => (1, Token::OpenParen),
        [b')', ..] => (1, Token::CloseParen),
        [b'{', ..] => (1, Token::OpenBrace),
        [b'}', ..] => (1, Token::CloseBrace),
        [b',', ..] => (1, Token::Comma),
        [b'.', ..] => (1, Token::Dot),
        [b':', ..] => (1, Token::Colon),
        [b';', ..] => (1, Token::Semicolon),
        _ => return None,
    };
    scanner.advance(length);
    Some(token)
}

/// Reports another language's spelling of a token, and reads it as that token.
fn respelled(scanner: &mut Scanner) -> Option<Token> {
    use Operator::*;
    let (length, spelling, token) = match scanner.rest().as_bytes() {
        [b'*', b'*', ..] => (2, "^", Token::Operator(Power)),
        [b'-', b'>', ..] => (2, ":", Token::Colon),
        [b':', b':', ..] => (2, ".", Token::Dot),
        [b'=', b'=', b'=', ..] => (3, "==", Token::Operator(Equal)),
        [b'!', b'=', b'=', ..] => (3, "!=", Token::Operator(NotEqual)),
        [b'<', b'>', ..] => (2, "!=", Token::Operator(NotEqual)),
        [b'=', b'<', ..] => (2, "<=", Token::Operator(LessOrEqual)),
        [b'=', b'>', ..] => (2, ">=", Token::Operator(GreaterOrEqual)),
        [b'|', b'|', ..] | [b'&', b'&', ..] => return None,
        [b'|', ..] => (1, "||", Token::Operator(Or)),
        [b'&', ..] => (1, "&&", Token::Operator(And)),
        _ => return None,
    };
    scanner.advance(length);
    scanner.report(super::habits::respelling(scanner.text(), spelling, scanner.span()));
    Some(token)
}

fn number(scanner: &mut Scanner) -> Token {
    if syntax::int_before_dots(scanner) {
        return Token::Int;
    }
    match syntax::number(scanner, "Papyrus") {
        Number::Int => Token::Int,
        Number::Float => Token::Float,
        Number::Malformed => Token::Malformed,
    }
}

fn hex_length(text: &[u8]) -> usize {
    text.iter().take_while(|byte| byte.is_ascii_hexdigit()).count()
}

fn color(scanner: &mut Scanner) -> Token {
    let has_hash = !scanner.eat("0x") && scanner.eat("#");
    let digits = scanner.eat_while(|c| c.is_ascii_alphanumeric());
    let doubled = || digits.chars().flat_map(|digit| [digit, digit]).collect::<String>();
    let fixed = match digits.len() {
        _ if !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) => None,
        8 if has_hash => return Token::Color,
        8 => Some(format!("#{digits}")),
        6 => Some(format!("#{digits}ff")),
        4 => Some(format!("#{}", doubled())),
        3 => Some(format!("#{}ff", doubled())),
        _ => None,
    };
    let label = "expected `#` and 8 hex digits: two each for red, green, blue and alpha";
    malformed(scanner, "malformed colour", label, fixed)
}

fn string(scanner: &mut Scanner) -> Token {
    scanner.advance(1);
    scanner.eat_while(|c| c != '"' && c != '\n');
    if scanner.eat("\"") {
        return Token::String;
    }
    malformed(scanner, "this string is never closed", "expected `\"` before the line ends", None)
}

fn single_quoted(scanner: &mut Scanner) -> Option<Token> {
    let rest = &scanner.rest()[1..];
    let end = rest.find(['\'', '\n']).filter(|&end| rest[end..].starts_with('\''))?;
    scanner.advance(end + 2);
    let fixed = Some(format!("\"{}\"", &rest[..end]));
    Some(malformed(scanner, "a string stands in double quotes", "expected `\"`", fixed))
}

fn malformed(scanner: &mut Scanner, message: &str, label: &str, fixed: Option<String>) -> Token {
    let error = Diagnostic::new(BAD_LITERAL, scanner.span(), message).with_label(label);
    scanner.report(match fixed {
        Some(text) => error.with_help(format!("write `{text}`")).with_fix(scanner.span(), text),
        None => error,
    });
    Token::Malformed
}
