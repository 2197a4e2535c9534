//! The grammar of statements and blocks.

use chumsky::prelude::*;
use gfxc_frontend::codes::SYNTAX;
use gfxc_frontend::syntax::{self, Rule, lexeme, terminator};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use super::ast::{Binding, Block, Call, Expression, ExpressionKind, Statement, StatementKind};
use super::expression::{arguments, name, required};
use super::token::Token;
use super::{Boxed, State, habits};

pub const STATEMENT: &str = "a statement";

/// How many stray tokens are skipped to find a block's `{`, and which are never taken for stray.
const LONGEST_SLIP: usize = 32;
const ENDS_SLIP: [Token; 8] = {
    use Token::*;
    [OpenBrace, CloseBrace, Semicolon, If, While, Subcanvas, Def, Fn]
};

/// `: type`.
pub fn annotation<'a>() -> impl Rule<'a, Token, Span> {
    just(Token::Colon).ignore_then(name().or_missing("a type", |gap| gap))
}

/// `name: type`, and the value if there is one.
pub fn declaration<'a>(value: Boxed<'a, Expression>) -> Boxed<'a, (Binding, Option<Expression>)> {
    (name().then(annotation()).map(|(name, ty)| Binding { name, ty }))
        .or(habits::declaration())
        .then(just(Token::Assign).ignore_then(required(value)).or_not())
        .boxed()
}

/// A function's body, or an error in its place.
pub fn body<'a>(value: Boxed<'a, Expression>) -> Boxed<'a, Block> {
    let statement = recursive(|statement| {
        // Without braces, the one statement that follows was most likely meant.
        let bare = statement.clone().nested().or_not().map(Vec::from_iter);
        let block = block(statement.boxed(), bare.boxed());
        choice((compound_statement(value.clone(), block), simple_statement(value)))
            .located(|kind, span| Statement { kind, span })
    });
    // Past the nesting limit, a statement may read nothing.
    let some = statement.clone().filter(|statement: &Statement| !statement.span.range().is_empty());
    let bare = some.repeated().collect().then_ignore(just(Token::CloseBrace).or_not());
    block(statement.boxed(), bare.boxed())
}

/// A block. Where its `{` is missing, `bare` reads what was meant to be in it.
fn block<'a>(statement: Boxed<'a, Statement>, bare: Boxed<'a, Vec<Statement>>) -> Boxed<'a, Block> {
    let scope = |statements: Boxed<'a, Vec<Statement>>| {
        statements.map_with(|statements, extra| {
            let run: SimpleSpan = extra.span();
            let state: &State = extra.state();
            Block { statements, span: state.tokens.span_of_block(run.into_range()) }
        })
    };
    let braced = scope(syntax::block(Token::OpenBrace, statement, STATEMENT).boxed());
    let junk = none_of(ENDS_SLIP);
    let slip = just(Token::Semicolon).ignored().or(junk.repeated().at_most(LONGEST_SLIP));
    let after_slip = slip.ignore_then(braced.clone());
    braced.or(syntax::expect(Token::OpenBrace).ignore_then(after_slip.or(scope(bare)))).boxed()
}

fn simple_statement<'a>(value: Boxed<'a, Expression>) -> Boxed<'a, StatementKind> {
    let assignment = name().then_ignore(just(Token::Assign)).then(required(value.clone()));
    choice((
        just(Token::Return).ignore_then(value.clone().or_not()).map(StatementKind::Return),
        assignment.map(|(name, value)| StatementKind::Assign(name, value)),
        declaration(value.clone()).map(|(binding, value)| StatementKind::Declare(binding, value)),
        habits::update(value.clone()),
        value.map(StatementKind::Expression),
    ))
    .then_ignore(terminator(Token::Semicolon))
    .boxed()
}

fn compound_statement<'a>(
    value: Boxed<'a, Expression>,
    block: Boxed<'a, Block>,
) -> Boxed<'a, StatementKind> {
    let condition = value.clone().checked(parenthesized).or_missing("`(`", Expression::error);
    let guarded = condition.then(block.clone()).boxed();
    let else_if = just([Token::Else, Token::If]).ignored().or(habits::else_if());
    let conditional = (just(Token::If).ignore_then(guarded.clone()))
        .then(else_if.ignore_then(guarded.clone()).repeated().collect::<Vec<_>>())
        .then(just(Token::Else).ignore_then(block.clone()).or_not())
        .map(|((first, mut branches), otherwise)| {
            branches.insert(0, first);
            StatementKind::If(branches, otherwise)
        });
    let repetition = (just(Token::While).ignore_then(guarded))
        .map(|(condition, body)| StatementKind::While(condition, body));
    let subcanvas = (lexeme(Token::Subcanvas))
        .then(arguments(value).or_missing("`(`", |_| vec![None]))
        .located(|((_, name), arguments), span| Call { module: None, name, arguments, span })
        .then(block.clone())
        .map(|(call, body)| StatementKind::Subcanvas(call, body));
    let scope = just(Token::OpenBrace).rewind().ignore_then(block).map(StatementKind::Block);
    let skipped = just(Token::Skipped).map(|_| StatementKind::Error);
    let mistake = choice((habits::control_flow(), extra_brace(), skipped));
    choice((conditional, repetition, subcanvas, scope, mistake)).boxed()
}

fn extra_brace<'a>() -> Boxed<'a, StatementKind> {
    (just(Token::ExtraBrace))
        .checked(|_, span, state| {
            state.report(
                Diagnostic::new(SYNTAX, span, "this function has one `}` too many")
                    .with_label("this would end the function, but another `}` follows")
                    .with_help("remove a `}` here or above, or add the `{` that is missing"),
            );
            StatementKind::Error
        })
        .boxed()
}

fn parenthesized(condition: Expression, span: Span, state: &mut State) -> Expression {
    if !matches!(condition.kind, ExpressionKind::Parenthesized(_)) {
        state.report(
            Diagnostic::new(SYNTAX, span, "a condition stands in parentheses")
                .with_label("expected `(` before this and `)` after it")
                .with_fix(span, format!("({})", state.tokens.source(span))),
        );
    }
    condition
}
