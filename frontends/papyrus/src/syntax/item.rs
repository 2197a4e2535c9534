//! The grammar of what stands at top level.

use chumsky::prelude::*;
use gfxc_frontend::codes::SYNTAX;
use gfxc_frontend::syntax::{self, Rule, Trailing, lexeme, list, terminator};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use super::ast::{Binding, Block, Expression, Function, Import, Item, Statement, StatementKind};
use super::expression::{ahead, expression, name, required, string, word};
use super::statement::{annotation, body, declaration};
use super::token::Token;
use super::{Boxed, habits};
use crate::codes;

pub const ITEM: &str = "a function, a constant or an import";

pub fn items<'a>() -> impl Rule<'a, Token, Vec<Item>> {
    let value = expression();
    let function = constant(value.clone()).or(function(value.clone())).map(Item::Function);
    let item = choice((function, import().map(Item::Import), variable(value))).map(Some);
    syntax::file(item.or(just(Token::Skipped).map(|_| None)), ITEM)
        .map(|items| items.into_iter().flatten().collect())
}

fn import<'a>() -> Boxed<'a, Import> {
    let bare = lexeme(Token::Name).checked(|(text, _), span, state| {
        state.report(
            Diagnostic::new(SYNTAX, span, "a path stands in double quotes")
                .with_label(format!("expected `\"{text}\"`"))
                .with_fix(span, format!("\"{text}\"")),
        );
        span
    });
    let malformed = lexeme(Token::Malformed).map(|(_, span)| Span { end: span.start, ..span });
    let path = choice((string(), bare, malformed)).or_missing("a path in quotes", |gap| gap);
    let alias = just(Token::As).ignore_then(name().or_missing("a name for the module", |gap| gap));
    (just(Token::Import).ignore_then(path).then(alias.or_not()))
        .then_ignore(terminator(Token::Semicolon))
        .located(|(path, alias), span| Import { path, alias, span })
        .boxed()
}

fn binding<'a>() -> Boxed<'a, Binding> {
    let typed = name().then(annotation().or_missing("`:` and a type", |gap| gap));
    habits::parameter().or(typed.map(|(name, ty)| Binding { name, ty })).boxed()
}

fn function<'a>(value: Boxed<'a, Expression>) -> Boxed<'a, Function> {
    let keyword = one_of([Token::Def, Token::Fn]).ignored().or(habits::function_keyword());
    let keyword = keyword.located(|(), span| span);
    let public = just(Token::Pub)
        .ignored()
        .or(habits::public())
        .ignore_then(keyword.clone().or_missing("`def`", |gap| gap));
    let parameters =
        list(Token::OpenParen, binding(), "a parameter", Token::Comma, Trailing::Refused);
    group((
        public.map(|keyword| (true, keyword)).or(keyword.map(|keyword| (false, keyword))).boxed(),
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
    .located(|((is_public, keyword), name, parameters, result, body), span| Function {
        is_public,
        is_constant: false,
        keyword,
        name,
        parameters,
        result,
        body,
        span,
    })
    .boxed()
}

fn constant<'a>(value: Boxed<'a, Expression>) -> Boxed<'a, Function> {
    let keyword = word(&["const"]).then_ignore(ahead(|tokens, at| {
        tokens.kind(at) == Some(Token::Name) && tokens.kind(at + 1) != Some(Token::OpenParen)
    }));
    let value = (just(Token::Assign).ignore_then(required(value)))
        .or_missing("`=` and a value", Expression::error);
    group((just(Token::Pub).or_not(), keyword, habits::untyped_constant().or(binding()), value))
        .then_ignore(terminator(Token::Semicolon))
        .located(|(public, (_, keyword), Binding { name, ty }, value), span| {
            let statement =
                Statement { span: value.span, kind: StatementKind::Return(Some(value)) };
            Function {
                is_public: public.is_some(),
                is_constant: true,
                keyword,
                name,
                parameters: Vec::new(),
                result: Some(ty),
                body: Block { statements: vec![statement], span },
                span,
            }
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
                    .with_help(
                        "move it into a function, or make it a constant: `const SIDE: int = 8;`",
                    ),
            );
            Item::Stray(name)
        })
        .boxed()
}
