//! What people bring from other languages. These rules report it and read it as what was meant,
//! so that the rest is still checked. None of them matches correct Papyrus.

use chumsky::prelude::*;
use gfxc_frontend::report::foreign_habit;
use gfxc_frontend::syntax::{Rule, lexeme, position};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use super::ast::{Binding, Expression, ExpressionKind, Operator, StatementKind};
use super::expression::{ahead, name, required, word};
use super::statement::annotation;
use super::token::Token;
use super::{Boxed, State, c_style_for};

const TYPES: &[&str] = &["int", "float", "bool", "color"];

/// The error for `found` where Papyrus has `spelling`.
pub fn respelling(found: &str, spelling: &str, span: Span) -> Diagnostic {
    foreign_habit(span, format!("Papyrus has no `{found}`"), format!("write `{spelling}`"))
        .with_fix(span, spelling)
}

/// `function f(`, `void f(`, `int f(`, and `f() {` with nothing before it.
pub fn function_keyword<'a>() -> Boxed<'a, ()> {
    const MESSAGE: &str = "a function starts with `def`";
    let other = (lexeme(Token::Name).then_ignore(just([Token::Name, Token::OpenParen]).rewind()))
        .checked(|(text, _), span, state| {
            let error = foreign_habit(span, MESSAGE, "write `def`");
            state.report(match TYPES.contains(&text) {
                true => error.with_help(format!("put `: {text}` after the parameters")),
                false => error.with_fix(span, "def"),
            });
        });
    let none = name().then_ignore(block_after_parentheses()).rewind().checked(|name, _, state| {
        let start = Span { end: name.start, ..name };
        state.report(foreign_habit(name, MESSAGE, "put `def` before it").with_fix(start, "def "));
    });
    other.or(none).boxed()
}

/// `public` and `export`.
pub fn public<'a>() -> Boxed<'a, ()> {
    (word(&["public", "export"]).then_ignore(one_of([Token::Def, Token::Fn]).rewind()))
        .checked(|(text, _), span, state| state.report(respelling(text, "pub", span)))
        .boxed()
}

/// `f() int {`.
pub fn result<'a>() -> Boxed<'a, Span> {
    (word(TYPES).then_ignore(just(Token::OpenBrace).rewind()))
        .checked(|(text, _), span, state| {
            let (message, fixed) = ("a result's type comes after `:`", format!(": {text}"));
            let error = foreign_habit(span, message, format!("write `{fixed}`"));
            state.report(error.with_fix(span, fixed));
            span
        })
        .boxed()
}

/// Looks ahead for a `:` that ends its line, and so was meant to open a block.
pub fn indented_block<'a>() -> Boxed<'a, ()> {
    ahead(|tokens, at| {
        tokens.kind(at) == Some(Token::Colon)
            && tokens.starts_line(at + 1)
            && tokens.kind(at + 2) != Some(Token::OpenBrace)
    })
}

/// `int x`.
pub fn parameter<'a>() -> Boxed<'a, Binding> {
    (word(TYPES).then(lexeme(Token::Name)))
        .checked(|((ty_text, ty), (name_text, name)), span, state| {
            let fixed = format!("{name_text}: {ty_text}");
            let help = format!("write `{fixed}`");
            state.report(
                foreign_habit(span, "a type comes after its name", help).with_fix(span, fixed),
            );
            Binding { name, ty }
        })
        .boxed()
}

/// The `N` of `const N = 8;`.
pub fn untyped_constant<'a>() -> Boxed<'a, Binding> {
    let literal = select! {
        Token::Int => "int",
        Token::Float => "float",
        Token::Color => "color",
        Token::True | Token::False => "bool",
    };
    let value = literal.then_ignore(just(Token::Semicolon));
    (lexeme(Token::Name).then(just(Token::Assign).ignore_then(value).rewind()))
        .checked(|((text, name), ty), _, state| {
            let fixed = format!("{text}: {ty}");
            let error =
                foreign_habit(name, "a constant needs its type", format!("write `{fixed}`"));
            state.report(error.with_fix(name, fixed));
            Binding { name, ty: Span { start: name.end, ..name } }
        })
        .boxed()
}

/// `x = 1` and `x: 1` as an argument. Its place may not be its parameter's, so it has no type.
pub fn named_argument<'a>(value: impl Rule<'a, Token, Expression>) -> Boxed<'a, Expression> {
    let label = name().then(one_of([Token::Assign, Token::Colon])).checked(|_, span, state| {
        let help = "give the values alone, in the order of the parameters";
        state.report(foreign_habit(span, "Papyrus has no named arguments", help));
    });
    label.then(required(value)).located(|_, span| Expression::error(span)).boxed()
}

/// `int x`, `let x` and `var x: int`.
pub fn declaration<'a>() -> Boxed<'a, Binding> {
    let keyword = word(&["let", "var", "const", "auto"]);
    let introduced = (keyword.then(lexeme(Token::Name)).then(annotation().or_not())).checked(
        |(((keyword, at), (text, name)), ty), _, state| {
            let error = if keyword == "const" {
                let help = "move it above the function, or leave `const` out";
                foreign_habit(at, "a constant stands outside any function", help)
            } else {
                let help =
                    format!("a declaration is a name and its type, as in `{text}: int = 1;`");
                foreign_habit(at, format!("Papyrus has no `{keyword}`"), help)
            };
            state.report(match ty {
                Some(_) => error.with_fix(Span { end: name.start, ..at }, ""),
                None => error,
            });
            Binding { name, ty: ty.unwrap_or(Span { start: name.end, ..name }) }
        },
    );
    parameter().or(introduced).boxed()
}

/// `i++`, `i--`, `++i` and `i ^= 2`.
pub fn update<'a>(value: Boxed<'a, Expression>) -> Boxed<'a, StatementKind> {
    let step = (just(Token::Increment).to("++").or(just([Token::MINUS; 2]).to("--")))
        .located(|operator, span| (operator, span));
    let prefix = step.clone().then(name()).map(|(step, name)| (name, step));
    let increment = (name().then(step).or(prefix))
        .then_ignore(one_of([Token::Semicolon, Token::CloseBrace]).rewind().ignored().or(ahead(
            |tokens, at| tokens.starts_line(at) && tokens.kind(at - 1) == Some(Token::Increment),
        )))
        .checked(|(name, (operator, at)), span, state: &mut State| {
            let fixed = format!("{} {}= 1", state.tokens.source(name), &operator[..1]);
            state.report(respelling(operator, &fixed, at).with_fix(span, fixed));
            StatementKind::Assign(name, Expression::error(span))
        });
    let power = group((name(), lexeme(Token::CompoundAssign(Operator::Power)), required(value)))
        .checked(|(name, (operator, at), exponent), span, state: &mut State| {
            let (variable, text) = (state.tokens.source(name), state.tokens.source(exponent.span));
            let fixed = match exponent.kind {
                ExpressionKind::Chain(..) => format!("{variable} = {variable} ^ ({text})"),
                _ => format!("{variable} = {variable} ^ {text}"),
            };
            state.report(respelling(operator, &fixed, at).with_fix(span, fixed));
            StatementKind::Assign(name, Expression::error(span))
        });
    increment.or(power).boxed()
}

/// The type in `for (i: int in …)`.
pub fn counter_type<'a>() -> Boxed<'a, ()> {
    (just([Token::Colon, Token::Name]))
        .checked(|_, span, state| {
            let message = "the counter of a `for` is always an `int`";
            state.report(foreign_habit(span, message, "leave the type out").with_fix(span, ""));
        })
        .boxed()
}

/// Reports the head of `for i in range(3) {`.
pub fn bare_head<T>(head: T, span: Span, state: &mut State) -> T {
    let fixed = format!("({})", state.tokens.source(span));
    let (message, help) =
        ("the head of a `for` stands in parentheses", format!("write `for {fixed}`"));
    state.report(foreign_habit(span, message, help).with_fix(span, fixed));
    head
}

/// `elif (…) {` and `else (…) {` after a block.
pub fn else_if<'a>() -> Boxed<'a, ()> {
    let keyword = word(&["elif", "elsif", "elseif"]).checked(|(text, _), span, state| {
        state.report(respelling(text, "else if", span));
    });
    let bare = just(Token::Else).checked(|_, span, state| {
        let error = foreign_habit(span, "`else` takes no condition", "write `else if`");
        state.report(error.with_fix(span, "else if"));
    });
    keyword.or(bare).then_ignore(block_after_parentheses()).boxed()
}

/// A C-style `for (…) { … }`, `foreach` and `switch (…) { … }`, which are skipped.
pub fn control_flow<'a>() -> Boxed<'a, StatementKind> {
    let head = block_after_parentheses().or(just(Token::Name).ignored().rewind());
    let skipped = custom(|input| {
        let (start, tokens) = (position::<Token>(input), input.state().tokens);
        let ends_head = |&at: &usize| tokens.kind(at) == Some(Token::OpenBrace);
        let on_line = (start..tokens.kinds().len()).take_while(|&at| !tokens.starts_line(at));
        let mut end = start;
        let opener = on_line.inspect(|at| end = at + 1).find(ends_head).unwrap_or(end);
        let end = tokens.partner(opener).map_or(end, |closer| closer + 1);
        (start..end).for_each(|_| input.skip());
        Ok(start)
    });
    (word(&["for", "foreach", "switch", "match"]).then_ignore(head).then(skipped))
        .checked(|((text, span), head), _, state| {
            let lacks = |help| foreign_habit(span, format!("Papyrus has no `{text}`"), help);
            state.report(match text {
                "for" => c_style_for::error(state.tokens, span, head),
                "foreach" => lacks(c_style_for::HOW_TO_COUNT),
                _ => lacks("choose with `if` and `else if`"),
            });
            StatementKind::Error
        })
        .boxed()
}

/// Looks ahead for `(…) {`.
fn block_after_parentheses<'a>() -> Boxed<'a, ()> {
    ahead(|tokens, at| {
        let opens_block = |closer| tokens.kind(closer + 1) == Some(Token::OpenBrace);
        tokens.kind(at) == Some(Token::OpenParen) && tokens.partner(at).is_some_and(opens_block)
    })
}
