//! The grammar.

use chumsky::prelude::*;
use gfxc_frontend::codes::SYNTAX;
use gfxc_frontend::syntax::{
    self, BoxedRule, Rule, State, Tokens, Trailing, block, enclosed, file, lexeme, list, position,
    terminator,
};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::program::BinaryOp;
use gfxc_ir::source::Span;

use crate::hints;
use crate::lexer::Token;
use crate::tree::{
    Call, Expression, ExpressionKind, List, Name, Routine, Statement, StatementKind,
};

/// What is expected at the top level of a file.
pub const ROUTINE: &str = "`PROGRAM` or `FUNCTION`";

/// The routines in the order written, or `None` if they nest too deeply.
pub fn parse<'a>(
    tokens: &'a Tokens<'a, Token>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Vec<Routine<'a>>> {
    syntax::parse(tokens, file(routine(), ROUTINE), diagnostics)
}

fn routine<'a>() -> BoxedRule<'a, Token, Routine<'a>> {
    let title = name().or_missing("a name", |span| Name { text: "", span }).boxed();
    let parameters = list(Token::OpenParen, name(), "a parameter", Token::Comma, Trailing::Refused)
        .map(List::from_iter)
        .boxed();
    let needless = parameters.clone().checked(|parameters, span, state| {
        let error = Diagnostic::new(SYNTAX, span, "`PROGRAM` takes no parameters");
        state.report(error.with_label("expected a statement").with_fix(span, ""));
        parameters
    });
    let keyword = |token| lexeme(token).map(|(_, span)| span);
    let program = (keyword(Token::Program).then(title.clone()).map(|head| (true, head)))
        .then(needless.or(empty().map(|()| List::from_iter([]))));
    let function = (keyword(Token::Function).or(hinted(hints::mistaken_heading)).then(title))
        .map(|head| (false, head))
        .then(parameters.or_missing(Token::OpenParen, |_| List::from_iter([None])));
    (program.or(function).then(required_statement(statement())))
        .located(|(((is_program, (keyword, name)), parameters), body), span| Routine {
            is_program,
            keyword,
            name,
            parameters,
            body,
            span,
        })
        .boxed()
}

fn statement<'a>() -> BoxedRule<'a, Token, Statement<'a>> {
    let expression = expression();
    recursive(|statement| {
        let braces = block(Token::OpenBrace, statement.clone(), "a statement").boxed();
        let repeat = (just(Token::Repeat).ignore_then(required_expression(expression.clone())))
            .then(required_statement(statement.boxed()).nested())
            .map(|(count, body)| StatementKind::Repeat(count, Box::new(body)));
        let foreign = hinted(foreign_statement).ignore_then(braces.clone().or_not());
        choice((
            foreign.map(|body| StatementKind::Block(body.unwrap_or_default())),
            call(expression).map(StatementKind::Call),
            braces.map(StatementKind::Block),
            repeat,
        ))
        .located(|kind, span| Statement { kind, span })
        .boxed()
    })
    .boxed()
}

fn call<'a>(expression: BoxedRule<'a, Token, Expression<'a>>) -> BoxedRule<'a, Token, Call<'a>> {
    let arguments = list(Token::OpenParen, expression, "a value", Token::Comma, Trailing::Refused);
    let semicolon =
        just(Token::Semicolon).checked(|_, span, state| state.report(hints::semicolon(span)));
    // The next statement starts here, so recovery has nothing to skip.
    let left_out = one_of([Token::Name, Token::Repeat]).rewind().ignore_then(empty().checked(
        |(), gap, state: &mut State<Token>| {
            let error = Diagnostic::new(SYNTAX, gap, "expected `.` after the call");
            state.report(error.with_label("expected `.`").with_help("add `.`").with_fix(gap, "."));
        },
    ));
    (name().then(arguments.or_not()))
        .located(|(name, arguments), span| Call {
            name,
            arguments: arguments.into_iter().flatten().collect(),
            span,
        })
        .then_ignore(choice((semicolon, left_out, terminator(Token::Dot))))
        .boxed()
}

/// A mistake that starts at a token: its error, and the token at which to go on.
type Hint = fn(&Tokens<Token>, usize) -> Option<(Diagnostic, usize)>;

/// Reports and skips the mistake that `hint` finds next, and gives its place.
fn hinted<'a>(hint: Hint) -> BoxedRule<'a, Token, Span> {
    custom(move |input| {
        let start = position(input);
        let state: &mut State<Token> = input.state();
        let (error, end) = hint(state.tokens, start).ok_or(EmptyErr::default())?;
        let span = error.span;
        state.report(error);
        (start..end).for_each(|_| input.skip());
        Ok(span)
    })
    .boxed()
}

/// A statement from another language, up to its end or its block.
fn foreign_statement(tokens: &Tokens<Token>, start: usize) -> Option<(Diagnostic, usize)> {
    let is_name = tokens.kind(start) == Some(Token::Name);
    let error = is_name.then(|| hints::foreign_statement(tokens, start)).flatten()?;
    Some((error, end_of_foreign(tokens, start)))
}

fn end_of_foreign(tokens: &Tokens<Token>, start: usize) -> usize {
    let mut at = start + 1;
    loop {
        match tokens.kind(at) {
            Some(Token::OpenBrace | Token::CloseBrace) => return at,
            _ if tokens.starts_line(at) => return at,
            Some(Token::Dot | Token::Semicolon) => return at + 1,
            _ => at = tokens.partner(at).unwrap_or(at) + 1,
        }
    }
}

fn expression<'a>() -> BoxedRule<'a, Token, Expression<'a>> {
    recursive(|expression| {
        let factor = recursive(|factor| {
            let number = lexeme(Token::Number).map(|(text, _)| {
                text.parse().map_or(ExpressionKind::Error, ExpressionKind::Number)
            });
            let group = enclosed(Token::OpenParen, required_expression(expression.boxed()));
            let negated =
                just(Token::Minus).ignore_then(required_expression(factor.boxed()).nested());
            choice((
                number,
                name().map(ExpressionKind::Parameter),
                group.map(|inner| inner.kind),
                negated.map(|operand| ExpressionKind::Negate(Box::new(operand))),
            ))
            .located(|kind, span| Expression { kind, span })
            .boxed()
        });
        let term =
            chain(factor.boxed(), [(Token::Star, BinaryOp::Mul), (Token::Slash, BinaryOp::Div)]);
        chain(term, [(Token::Plus, BinaryOp::Add), (Token::Minus, BinaryOp::Sub)])
    })
    .boxed()
}

fn chain<'a>(
    operand: BoxedRule<'a, Token, Expression<'a>>,
    operators: [(Token, BinaryOp); 2],
) -> BoxedRule<'a, Token, Expression<'a>> {
    let operator = choice(operators.map(|(token, op)| just(token).to(op)));
    let links = operator.then(required_expression(operand.clone())).repeated().collect::<Vec<_>>();
    (operand.then(links))
        .located(|(first, links), span| match links[..] {
            [] => first,
            _ => Expression { kind: ExpressionKind::Chain(Box::new(first), links), span },
        })
        .boxed()
}

fn required_expression<'a>(
    expression: BoxedRule<'a, Token, Expression<'a>>,
) -> BoxedRule<'a, Token, Expression<'a>> {
    expression
        .or_missing("a value", |span| Expression { kind: ExpressionKind::Error, span })
        .boxed()
}

fn required_statement<'a>(
    statement: BoxedRule<'a, Token, Statement<'a>>,
) -> BoxedRule<'a, Token, Statement<'a>> {
    let nothing = |span: Span| Statement { kind: StatementKind::Block(Vec::new()), span };
    statement.or_missing("a statement", nothing).boxed()
}

fn name<'a>() -> impl Rule<'a, Token, Name<'a>> {
    lexeme(Token::Name).map(|(text, span)| Name { text, span })
}
