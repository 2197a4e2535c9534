//! String literals: where they end, and what they stand for.

use gfxc_frontend::codes::BAD_LITERAL;
use gfxc_frontend::report::foreign_habit;
use gfxc_frontend::syntax::{Scanner, Tokens, unquoted};
use gfxc_ir::budget;
use gfxc_ir::diagnostic::{Diagnostic, Fix};
use gfxc_ir::source::Span;

use super::token::Token;

/// The length of the literal that `text` starts with, if it has a closing quote.
fn closed_length(text: &str) -> Option<usize> {
    let mut bytes = text.bytes().enumerate().skip(1);
    while let Some((offset, byte)) = bytes.next() {
        match byte {
            b'"' => return Some(offset + 1),
            b'\\' => drop(bytes.next()),
            _ => {}
        }
    }
    None
}

/// Reads a string. One that `is_unclosed` is taken to end on its own line.
pub fn scan(scanner: &mut Scanner, is_unclosed: bool) {
    let rest = scanner.rest();
    let length = match closed_length(rest) {
        _ if is_unclosed => {
            let line = rest.lines().next().unwrap_or(rest);
            line.trim_end_matches([')', ']', '}', ';', ' ']).len()
        }
        Some(length) => return scanner.advance(length),
        None => rest.len(),
    };
    scanner.advance(length);
    let span = scanner.span();
    scanner.report(
        Diagnostic::new(BAD_LITERAL, span, "this string is never closed")
            .with_label("expected a closing `\"`")
            .with_help("add `\"` where the text ends")
            .with_fix(Span { start: span.end, ..span }, "\""),
    );
}

/// The offset of the string that lacks its closing quote, if one does.
///
/// Strings may span lines, so such a string ends at the next one's opening quote, and it is the
/// file's last that is left open. The one at fault spans lines and runs straight into more text.
pub fn find_unclosed(tokens: &Tokens<Token>, text: &str) -> Option<u32> {
    let last = tokens.kinds().len().checked_sub(1)?;
    if !tokens.text(last).starts_with('"') || closed_length(tokens.text(last)).is_some() {
        return None;
    }
    let runs_on = |&at: &usize| {
        let after = &text[tokens.span(at).end as usize..];
        tokens.text(at).contains('\n') && !after.starts_with([' ', '\n', ',', ')', ']', '}', ';'])
    };
    Some(tokens.span((0..last).find(runs_on).unwrap_or(last)).start)
}

/// Reports a string in another language's quotes and reads it, if it closes on its line.
pub fn scan_foreign(scanner: &mut Scanner) -> bool {
    let (quote, after) = scanner.rest().split_at(1);
    let end = after.find(|c| c == '\n' || quote.starts_with(c));
    let Some(end) = end.filter(|&end| after[end..].starts_with(quote)) else { return false };
    scanner.advance(end + 2);
    let (span, plain) = (scanner.span(), format!("\"{}\"", after[..end].replace('"', "\\\"")));
    if quote == "`" && plain.contains("${") {
        let error = foreign_habit(
            span,
            "g2D has no template strings",
            "`sprintf` puts each value in the place of a `%v`",
        );
        scanner.report(Diagnostic {
            fix: as_sprintf(&after[..end]).map(|replacement| Fix { span, replacement }),
            ..error
        });
        return true;
    }
    let error = foreign_habit(span, "a string needs double quotes", "put it between `\"` and `\"`");
    scanner.report(error.with_fix(span, plain));
    true
}

/// The call that gives what JavaScript's template string with this text does.
fn as_sprintf(mut rest: &str) -> Option<String> {
    let escape = |text: &str| text.replace('%', "%%").replace('"', "\\\"");
    let (mut pattern, mut values) = (String::new(), String::new());
    while let Some((before, after)) = rest.split_once("${") {
        let value;
        (value, rest) = after.split_once('}')?;
        pattern.extend([&escape(before), "%v"]);
        values.extend([", ", value]);
    }
    Some(format!("sprintf(\"{pattern}{}\"{values})", escape(rest)))
}

/// Reports and reads the colour of `fillColor(#ff0000)`, which would otherwise start a comment.
pub fn scan_bare_color(scanner: &mut Scanner) -> bool {
    let Some(digits) = scanner.rest().strip_prefix('#') else { return false };
    let count = digits.bytes().take_while(u8::is_ascii_hexdigit).count();
    if !matches!(count, 3 | 6 | 8) || !digits[count..].starts_with(')') {
        return false;
    }
    scanner.advance(1 + count);
    let (span, quoted) = (scanner.span(), format!("\"{}\"", scanner.text()));
    scanner.report(
        Diagnostic::new(BAD_LITERAL, span, "a colour needs quotes")
            .with_label("outside a string, `#` starts a comment")
            .with_help(format!("write `{quoted}`"))
            .with_fix(span, quoted),
    );
    true
}

/// The span of the literal at `span` of `text`, without its quotes.
pub fn inside_quotes(span: Span, text: &str) -> Span {
    let token = &text[span.range()];
    let start = span.start + token.chars().next().map_or(0, char::len_utf8) as u32;
    Span { start, end: start + unquoted(token).len() as u32, ..span }
}

/// The text that the literal `token` at `span` stands for.
pub fn decode(token: &str, span: Span, mut report: impl FnMut(Diagnostic)) -> String {
    let inside = unquoted(token);
    if !token.starts_with('"') || !inside.contains('\\') {
        return inside.trim_end_matches(|c| token.starts_with(c) && c != '"').into();
    }
    let mut bytes = Vec::new();
    let mut rest = inside;
    while let Some((before, escape)) = rest.split_once('\\')
        && !budget::is_exhausted(span)
    {
        bytes.extend(before.bytes());
        let (byte, length) = unescape(escape).unwrap_or_else(|| {
            let backslash = span.start as usize + inside.len() - escape.len();
            let length = escape.chars().next().map_or(0, char::len_utf8);
            report(bad_escape(Span::new(span.file, backslash..backslash + 1 + length)));
            (b'\\', 0)
        });
        bytes.push(byte);
        rest = &escape[length..];
    }
    bytes.extend(rest.bytes());
    // Escapes may spell out UTF-8. A byte that is no part of it is the character with its number.
    let characters = bytes.utf8_chunks().flat_map(|chunk| {
        chunk.valid().chars().chain(chunk.invalid().iter().copied().map(char::from))
    });
    characters.collect()
}

/// The byte meant by what follows a backslash, and the length of that.
fn unescape(escape: &str) -> Option<(u8, usize)> {
    let digit = |byte: u8| char::from(byte).to_digit(16).map(|digit| digit as u8);
    match *escape.as_bytes() {
        [byte @ (b'"' | b'\\'), ..] => Some((byte, 1)),
        [b'n', ..] => Some((b'\n', 1)),
        [b'r', ..] => Some((b'\r', 1)),
        [b't', ..] => Some((b'\t', 1)),
        [b'x', high, low, ..] => Some((digit(high)? * 16 + digit(low)?, 3)),
        _ => None,
    }
}

fn bad_escape(span: Span) -> Diagnostic {
    Diagnostic::new(BAD_LITERAL, span, "unknown escape")
        .with_label(r#"expected `\"`, `\\`, `\n`, `\r`, `\t`, or `\x` and two hex digits"#)
        .with_help(r"a backslash itself is written `\\`")
        .with_fix(Span { end: span.start, ..span }, "\\")
}
