//! The grammar of what stands at top level.

use chumsky::prelude::*;
use gfxc_frontend::codes::SYNTAX;
use gfxc_frontend::syntax::{self, Rule, Trailing, lexeme, list, terminator, unquoted};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use super::ast::{Binding, Expression, Function, Import, Item};
use super::expression::{expression, name, required};
use super::statement::{annotation, body, declaration};
use super::token::Token;
use super::{Boxed, habits};
use crate::codes;

pub const ITEM: &str = "a function or an import";

pub fn items<'a>() -> impl Rule<'a, Token, Vec<Item>> {
    let value = expression();
    let function = function(value.clone()).map(Item::Function);
    let item = choice((function, import().map(Item::Import), variable(value))).map(Some);
    syntax::file(item.or(just(Token::Skipped).map(|_| None)), ITEM)
        .map(|items| items.into_iter().flatten().collect())
}

fn import<'a>() -> Boxed<'a, Import> {
    let quoted = lexeme(Token::String).map(|(text, span)| {
        let start = span.start as usize + text.chars().next().map_or(0, char::len_utf8);
        Span::new(span.file, start..start + unquoted(text).len())
    });
    let bare = lexeme(Token::Name).checked(|(text, _), span, state| {
        state.report(
            Diagnostic::new(SYNTAX, span, "a path stands in double quotes")
                .with_label(format!("expected `\"{text}\"`"))
                .with_fix(span, format!("\"{text}\"")),
        );
        span
    });
    let malformed = lexeme(Token::Malformed).map(|(_, span)| Span { end: span.start, ..span });
    let path = choice((quoted, bare, malformed)).or_missing("a path in quotes", |gap| gap);
    let alias = just(Token::As).ignore_then(name().or_missing("a name for the module", |gap| gap));
    (just(Token::Import).ignore_then(path).then(alias.or_not()))
        .then_ignore(terminator(Token::Semicolon))
        .located(|(path, alias), span| Import { path, alias, span })
        .boxed()
}

fn function<'a>(value: Boxed<'a, Expression>) -> Boxed<'a, Function> {
    let keyword = one_of([Token::Def, Token::Fn]).ignored().or(habits::function_keyword());
    let public = just(Token::Pub)
        .ignored()
        .or(habits::public())
        .ignore_then(keyword.clone().or_missing("`def`", |_| ()));
    let parameter = habits::parameter().or(name()
        .then(annotation().or_missing("`:` and a type", |gap| gap))
        .map(|(name, ty)| Binding { name, ty }));
    let parameters =
        list(Token::OpenParen, parameter, "a parameter", Token::Comma, Trailing::Refused);
    group((
        public.to(true).or(keyword.to(false)).boxed(),
        name().or_missing("the function's name", |gap| gap),
        parameters.or_missing("`(`", |_| Vec::new()).boxed(),
        habits::indented_block()
            .not()
            .ignore_then(annotation())
            .or(habits::result())
            .or_not()
            .boxed(),
        body(value),
    ))
    .located(|(is_public, name, parameters, result, body), span| Function {
        is_public,
        name,
        parameters,
        result,
        body,
        span,
    })
    .boxed()
}

fn variable<'a>(value: Boxed<'a, Expression>) -> Boxed<'a, Item> {
    let assignment = name().then_ignore(just(Token::Assign)).then_ignore(required(value.clone()));
    (declaration(value).map(|(binding, _)| binding.name).or(assignment))
        .then_ignore(terminator(Token::Semicolon))
        .checked(|name, span, state| {
            let message = "a variable can't stand outside a function";
            state.report(
                Diagnostic::new(codes::TOP_LEVEL_VARIABLE, span, message)
                    .with_label(format!("expected {ITEM}"))
                    .with_help("move it into a function, or write a function that returns it"),
            );
            Item::Stray(name)
        })
        .boxed()
}
