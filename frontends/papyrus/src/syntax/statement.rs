//! The grammar of statements and blocks.

use chumsky::prelude::*;
use gfxc_frontend::codes::SYNTAX;
use gfxc_frontend::syntax::{self, Rule, enclosed, lexeme, terminator};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use super::ast::{
    Binding, Block, Call, Expression, ExpressionKind, For, Operator, Statement, StatementKind, Step,
};
use super::expression::{ahead, arguments, name, required, word};
use super::token::Token;
use super::{Boxed, State, habits};

pub const STATEMENT: &str = "a statement";

/// How many tokens recovery skips to find a block's `{`, and the tokens that it never skips.
const MOST_SKIPPED: usize = 32;
const SYNCHRONIZING: [Token; 8] = {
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
    let junk = none_of(SYNCHRONIZING);
    let skipped = just(Token::Semicolon).ignored().or(junk.repeated().at_most(MOST_SKIPPED));
    let recovered = skipped.ignore_then(braced.clone());
    braced.or(syntax::expect(Token::OpenBrace).ignore_then(recovered.or(scope(bare)))).boxed()
}

fn simple_statement<'a>(value: Boxed<'a, Expression>) -> Boxed<'a, StatementKind> {
    let assignment = name().then_ignore(just(Token::Assign)).then(required(value.clone()));
    let operator =
        select! { Token::CompoundAssign(operator) if operator != Operator::Power => operator };
    let update = group((
        name(),
        operator.located(|operator, span| (operator, span)),
        required(value.clone()),
    ))
    .map(|(name, (operator, span), operand)| {
        StatementKind::Update(name, Step { operator, span, operand })
    });
    choice((
        jump(),
        update,
        just(Token::Return).ignore_then(value.clone().or_not()).map(StatementKind::Return),
        assignment.map(|(name, value)| StatementKind::Assign(name, value)),
        declaration(value.clone()).map(|(binding, value)| StatementKind::Declare(binding, value)),
        habits::update(value.clone()),
        value.map(StatementKind::Expression),
    ))
    .then_ignore(terminator(Token::Semicolon))
    .boxed()
}

/// `break` and `continue`, which are keywords only where they are a whole statement.
fn jump<'a>() -> Boxed<'a, StatementKind> {
    let ends_statement = ahead(|tokens, at| match tokens.kind(at) {
        Some(Token::Semicolon | Token::CloseBrace) => true,
        Some(Token::Name | Token::If | Token::While | Token::Return) => tokens.starts_line(at),
        _ => false,
    });
    (word(&["break", "continue"]).then_ignore(ends_statement))
        .map(
            |(text, _)| {
                if text == "break" { StatementKind::Break } else { StatementKind::Continue }
            },
        )
        .boxed()
}

/// `for` is a keyword only before a name and `in`, which no call or declaration has.
fn for_loop<'a>(value: Boxed<'a, Expression>, block: Boxed<'a, Block>) -> Boxed<'a, StatementKind> {
    let has_in = ahead(|tokens, at| {
        let counter = at + usize::from(tokens.kind(at) == Some(Token::OpenParen));
        let is_typed = tokens.kind(counter + 1) == Some(Token::Colon);
        tokens.kind(counter) == Some(Token::Name)
            && tokens.text(counter + if is_typed { 3 } else { 1 }) == "in"
    });
    let head = (name().then_ignore(habits::counter_type().or_not()))
        .then_ignore(word(&["in"]))
        .then(required(value))
        .boxed();
    let head = enclosed(Token::OpenParen, head.clone()).or(head.checked(habits::bare_head));
    group((word(&["for"]).then_ignore(has_in), head, block))
        .map(|((_, keyword), (counter, range), body)| {
            StatementKind::For(Box::new(For { keyword, counter, range, body }))
        })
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
    let counting = for_loop(value.clone(), block.clone());
    let subcanvas = (lexeme(Token::Subcanvas))
        .then(arguments(value).or_missing("`(`", |_| vec![None]))
        .located(|((_, name), arguments), span| Call { module: None, name, arguments, span })
        .then(block.clone())
        .map(|(call, body)| StatementKind::Subcanvas(call, body));
    let scope = just(Token::OpenBrace).rewind().ignore_then(block).map(StatementKind::Block);
    let skipped = just(Token::Skipped).map(|_| StatementKind::Error);
    let mistake = choice((habits::control_flow(), extra_brace(), skipped));
    choice((conditional, repetition, counting, subcanvas, scope, mistake)).boxed()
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
