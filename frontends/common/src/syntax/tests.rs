//! A toy language of calls and blocks, which also shows how the parts fit together.

use chumsky::prelude::*;
use gfxc_ir::source::FileId;

use super::*;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Toy {
    Name,
    String,
    Minus,
    Comma,
    Semicolon,
    OpenParen,
    CloseParen,
    OpenBrace,
    CloseBrace,
}

impl Token for Toy {
    fn describe(self) -> &'static str {
        ["a name", "a string", "`-`", "`,`", "`;`", "`(`", "`)`", "`{`", "`}`"][self as usize]
    }

    fn role(self) -> Role<Self> {
        match self {
            Self::OpenParen => Role::Opener(Self::CloseParen),
            Self::OpenBrace => Role::Opener(Self::CloseBrace),
            Self::CloseParen | Self::CloseBrace => Role::Closer,
            Self::Semicolon => Role::Terminator,
            _ => Role::Other,
        }
    }
}

fn next_token(scanner: &mut Scanner) -> Option<Toy> {
    use Toy::*;
    if !scanner.eat_while(|c| c.is_ascii_whitespace()).is_empty() {
        return None;
    }
    if scanner.eat("\"") {
        scanner.eat_while(|c| c != '"');
        scanner.eat("\"");
        return Some(String);
    }
    if !scanner.word().is_empty() {
        return Some(Name);
    }
    [Minus, Comma, Semicolon, OpenParen, CloseParen, OpenBrace, CloseBrace]
        .into_iter()
        .find(|kind| scanner.eat(kind.describe().trim_matches('`')))
}

/// Gives each statement back as text, with `?` for what is missing.
fn grammar<'a>() -> impl Rule<'a, Toy, Vec<String>> {
    let hole = || "?".to_string();
    let value = recursive(|value| {
        let due = value.or_missing("a value", move |_| hole());
        choice((
            lexeme(Toy::Name).map(|(text, _)| text.to_string()),
            lexeme(Toy::String).map(|(text, _)| unquoted(text).to_string()),
            just(Toy::Minus).ignore_then(due.clone().nested()).map(|value| format!("-{value}")),
            enclosed(Toy::OpenParen, due),
        ))
    });
    let arguments = list(Toy::OpenParen, value, "a value", Toy::Comma, Trailing::Refused)
        .or_missing("`(`", |_| Vec::new());
    let call = (lexeme(Toy::Name).then(arguments).then_ignore(terminator(Toy::Semicolon))).map(
        move |((name, _), values)| {
            let values: Vec<_> = values.into_iter().map(|v| v.unwrap_or_else(hole)).collect();
            format!("{name}({})", values.join(","))
        },
    );
    let statement = recursive(|statement| {
        let braces = block(Toy::OpenBrace, statement, "a statement");
        call.or(braces.map(|inner: Vec<String>| format!("{{{}}}", inner.join(" "))))
    });
    file(statement, "a statement")
}

fn run(text: &str) -> (String, Vec<Diagnostic>) {
    let mut diagnostics = Vec::new();
    let tokens = Tokens::scan(FileId(0), text, &mut diagnostics, next_token);
    let tree = parse(&tokens, grammar(), &mut diagnostics);
    (tree.unwrap_or_default().join(" "), diagnostics)
}

#[track_caller]
fn recovers(text: &str, tree: &str, messages: &[&str]) {
    let (found, diagnostics) = run(text);
    assert_eq!(diagnostics.iter().map(|d| d.message.as_str()).collect::<Vec<_>>(), messages);
    assert_eq!(found, tree);
}

fn fixed(text: &str) -> String {
    let mut text = text.to_string();
    for fix in run(&text).1.into_iter().rev().filter_map(|diagnostic| diagnostic.fix) {
        text.replace_range(fix.span.range(), &fix.replacement);
    }
    text
}

#[test]
fn each_mistake_gives_one_error_and_the_rest_is_read() {
    recovers("a(b, -(c)); { d(); }", "a(b,-c) {d()}", &[]);
    recovers("{ a() } b();", "{a()} b()", &["expected `;`, found `}`"]);
    recovers("a(b c d, e); f();", "a(b,?,e) f()", &["expected `,` or `)`, found `c`"]);
    recovers("a(b; c();", "a(b) c()", &["expected `)`, found `;`"]);
    recovers("a((b c)); d();", "a(b) d()", &["expected `)`, found `c`"]);
    recovers("{ a()); b(); }", "{a() b()}", &["expected `;`, found `)`"]);
    recovers("- -;\n, ,\na();", "a()", &["expected a statement, found `-`"]);
    recovers("a(b $ c);", "a(b,?)", &["unexpected character `$`"]);
    recovers("größe();", "größe()", &["unexpected character `ö` (U+00F6)"]);
}

#[test]
fn independent_mistakes_are_all_reported() {
    let messages = ["expected `;`, found `b`", "expected a value, found `)`"];
    recovers("a()\nb(-);", "a() b(-?)", &messages);
}

#[test]
fn half_typed_text_has_a_tree() {
    recovers("{ { a(b, ", "{{a(b,?)}}", &["expected a value, found the end of the file"]);
}

#[test]
fn what_is_left_out_is_put_after_the_token_before() {
    assert_eq!(fixed("a()  \n\nb(c ;"), "a();  \n\nb(c) ;");
}

#[test]
fn typographic_characters_are_named_and_read_as_their_ascii_equivalents() {
    let messages = [
        "unexpected curly quote `“` (U+201C)",
        "unexpected no-break space (U+00A0)",
        "unexpected minus sign `−` (U+2212)",
    ];
    let text = "a(“b c”,\u{a0}\u{a0}−d);";
    recovers(text, "a(b c,-d)", &messages);
    assert_eq!(fixed(text), "a(\"b c\",  -d);");
}

#[test]
fn nesting_is_limited() {
    let nest = |depth| format!("a({}b{});", "(".repeat(depth), ")".repeat(depth));
    recovers(&nest(256), "a(b)", &[]);
    let prefixes = format!("a({}b);", "-".repeat(200_000));
    for text in [nest(200_000), "{".repeat(200_000), prefixes] {
        recovers(&text, "", &["this nests too deeply"]);
    }
}
