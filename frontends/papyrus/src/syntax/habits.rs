//! What people bring from other languages. These rules report it and read it as what was meant,
//! so that the rest is still checked. None of them matches correct Papyrus.

use chumsky::prelude::*;
use gfxc_frontend::report::foreign_habit;
use gfxc_frontend::syntax::{Rule, Tokens, lexeme};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use super::ast::{Binding, Expression, ExpressionKind, StatementKind};
use super::expression::{name, required};
use super::item::ITEM;
use super::statement::annotation;
use super::token::Token;
use super::{Boxed, State};

const TYPES: &[&str] = &["int", "float", "bool", "color"];

fn word<'a>(words: &'static [&str]) -> impl Rule<'a, Token, (&'a str, Span)> {
    lexeme(Token::Name).filter(|(text, _)| words.contains(text))
}

/// The error for `found` where Papyrus has `spelling`.
pub fn respelling(found: &str, spelling: &str, span: Span) -> Diagnostic {
    foreign_habit(span, format!("Papyrus has no `{found}`"), format!("write `{spelling}`"))
        .with_fix(span, spelling)
}

/// `function f(`, `void f(` and `int f(`.
pub fn function_keyword<'a>() -> Boxed<'a, ()> {
    (lexeme(Token::Name).then_ignore(just([Token::Name, Token::OpenParen]).rewind()))
        .checked(|(text, _), span, state| {
            let error = foreign_habit(span, "a function starts with `def`", "write `def`");
            state.report(match TYPES.contains(&text) {
                true => error.with_help(format!("put `: {text}` after the parameters")),
                false => error.with_fix(span, "def"),
            });
        })
        .boxed()
}

/// `int x`.
pub fn parameter<'a>() -> Boxed<'a, Binding> {
    (word(TYPES).then(lexeme(Token::Name)))
        .checked(|((ty_text, ty), (name_text, name)), span, state| {
            let mended = format!("{name_text}: {ty_text}");
            let help = format!("write `{mended}`");
            state.report(
                foreign_habit(span, "a type comes after its name", help).with_fix(span, mended),
            );
            Binding { name, ty }
        })
        .boxed()
}

/// `int x`, `let x` and `var x: int`.
pub fn declaration<'a>() -> Boxed<'a, Binding> {
    let keyword = word(&["let", "var", "const", "auto"]);
    let introduced = (keyword.then(lexeme(Token::Name)).then(annotation().or_not())).checked(
        |(((keyword, at), (text, name)), ty), _, state| {
            let help = format!("a declaration is a name and its type, as in `{text}: int = 1;`");
            let error = foreign_habit(at, format!("Papyrus has no `{keyword}`"), help);
            state.report(match ty {
                Some(_) => error.with_fix(Span { end: name.start, ..at }, ""),
                None => error,
            });
            Binding { name, ty: ty.unwrap_or(Span { start: name.end, ..name }) }
        },
    );
    parameter().or(introduced).boxed()
}

/// `i++`, `i--` and `i += 2`.
pub fn update<'a>(value: Boxed<'a, Expression>) -> Boxed<'a, StatementKind> {
    let decrement = just([Token::MINUS; 2]).then(just(Token::Semicolon).rewind());
    let step = (just(Token::Increment).to("++").or(decrement.to("--")))
        .located(|operator, span| ((operator, span), None));
    let compound = lexeme(Token::CompoundAssign).then(required(value).map(Some));
    (name().then(step.or(compound)))
        .checked(|(name, ((operator, at), amount)), span, state: &mut State| {
            let amount = match amount {
                None => "1".into(),
                Some(Expression { kind: ExpressionKind::Chain(..), span }) => {
                    format!("({})", state.tokens.source(span))
                }
                Some(Expression { span, .. }) => state.tokens.source(span).into(),
            };
            let variable = state.tokens.source(name);
            let mended = format!("{variable} = {variable} {} {amount}", &operator[..1]);
            state.report(respelling(operator, &mended, at).with_fix(span, mended));
            StatementKind::Assign(name, Expression::error(span))
        })
        .boxed()
}

/// `elif` after a block, unless it is a call.
pub fn else_if<'a>() -> Boxed<'a, ()> {
    (word(&["elif", "elsif", "elseif"]).then_ignore(block_after_parentheses()))
        .checked(|(text, _), span, state| state.report(respelling(text, "else if", span)))
        .boxed()
}

/// `for (…) { … }` and `for i in … { … }`, which are skipped.
pub fn for_loop<'a>() -> Boxed<'a, StatementKind> {
    let head = block_after_parentheses().or(just(Token::Name).ignored().rewind());
    let skipped = custom(|input| {
        let state: &mut State = input.state();
        let (tokens, start) = (state.tokens, *input.cursor().inner());
        let ends_head = |&at: &usize| tokens.kind(at) == Some(Token::OpenBrace);
        let on_line = (start..tokens.kinds().len()).take_while(|&at| !tokens.starts_line(at));
        let mut end = start;
        let opener = on_line.inspect(|at| end = at + 1).find(ends_head).unwrap_or(end);
        let end = tokens.partner(opener).map_or(end, |closer| closer + 1);
        (start..end).for_each(|_| input.skip());
        Ok(())
    });
    (word(&["for", "foreach"]).then_ignore(head).then_ignore(skipped))
        .checked(|(text, span), _, state| {
            let help = "count with `while`: `i: int = 0; while (i < n) { ... i = i + 1; }`";
            state.report(foreign_habit(span, format!("Papyrus has no `{text}`"), help));
            StatementKind::Error
        })
        .boxed()
}

/// Looks ahead for `(…) {`.
fn block_after_parentheses<'a>() -> Boxed<'a, ()> {
    custom(|input| {
        let state: &mut State = input.state();
        let (tokens, at): (_, usize) = (state.tokens, *input.cursor().inner());
        let closer = tokens.partner(at).filter(|_| tokens.kind(at) == Some(Token::OpenParen));
        let found = closer.filter(|closer| tokens.kind(closer + 1) == Some(Token::OpenBrace));
        found.map(drop).ok_or_else(EmptyErr::default)
    })
    .boxed()
}

/// A better report than `error` for the unexpected token at `at`.
pub fn explain(tokens: &Tokens<Token>, at: usize, error: Diagnostic) -> Diagnostic {
    let (text, span) = (tokens.text(at), tokens.span(at));
    let previous = at.checked_sub(1).and_then(|before| tokens.kind(before));
    let expects = |what| error.label.as_ref().is_some_and(|label| label.ends_with(what));
    match (tokens.kind(at), text) {
        (Some(Token::CloseBrace), _) if expects(ITEM) => error.with_help("no `{` is open here"),
        (Some(Token::Semicolon), _) if expects(ITEM) || expects("a statement") => {
            error.with_help("remove it").with_fix(span, "")
        }
        _ if expects(ITEM) => {
            error.with_help("statements stand in functions; a program starts at `def main() { }`")
        }
        (Some(Token::Name), "and") => respelling(text, "&&", span),
        (Some(Token::Name), "or") => respelling(text, "||", span),
        (Some(Token::Assign), _) if previous == Some(Token::Colon) => {
            let help = "name the type between the two, as in `x: int = 1;`";
            foreign_habit(tokens.span(at - 1).to(span), "Papyrus has no `:=`", help)
        }
        (Some(Token::Assign), _) if expects("`)`") => {
            error.with_help("`=` assigns; `==` compares").with_fix(span, "==")
        }
        (Some(Token::Increment | Token::CompoundAssign), _) => {
            let help = "assign in a statement of its own, as in `i = i + 1;`";
            foreign_habit(span, format!("Papyrus has no `{text}`"), help)
        }
        (Some(Token::Foreign), _) => {
            let (what, help) = match text {
                "[" | "]" => {
                    ("arrays", "a canvas can hold a table: `put` stores and `sample` reads")
                }
                "?" => ("`?` operator", "choose with `if` and `else`"),
                _ => ("operators on bits", "multiply or divide by a power of two"),
            };
            foreign_habit(span, format!("Papyrus has no {what}"), help)
        }
        (Some(Token::As), _) => error.with_help("convert with `int(x)` or `float(n)`"),
        (Some(Token::Colon), _) if expects("`{`") => {
            error.with_help("a block stands between `{` and `}`, with no `:` before it")
        }
        (Some(Token::Else), _) => error.with_help("`else` comes straight after the `}` of an `if`"),
        (Some(Token::String), _) => error.with_help("Papyrus has strings only in imports"),
        _ => error,
    }
}
