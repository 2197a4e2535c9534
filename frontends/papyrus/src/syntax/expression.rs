//! The grammar of expressions.

use chumsky::pratt::{infix, left};
use chumsky::prelude::*;
use gfxc_frontend::codes::BAD_LITERAL;
use gfxc_frontend::syntax::{Rule, Tokens, Trailing, enclosed, lexeme, list, position, unquoted};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::drawing::Color;
use gfxc_ir::source::Span;

use super::ast::{Call, Expression, ExpressionKind, Literal, Operator, Prefix, Step};
use super::token::Token;
use super::{Boxed, State, habits};

pub const VALUE: &str = "a value";

pub fn name<'a>() -> impl Rule<'a, Token, Span> {
    lexeme(Token::Name).map(|(_, span)| span)
}

/// A name with one of these spellings: a contextual keyword, or another language's.
pub fn word<'a>(words: &'static [&str]) -> impl Rule<'a, Token, (&'a str, Span)> {
    lexeme(Token::Name).filter(|(text, _)| words.contains(text))
}

/// What is between a string's quotes.
pub fn string<'a>() -> impl Rule<'a, Token, Span> {
    lexeme(Token::String).map(|(text, span)| {
        let start = span.start as usize + text.chars().next().map_or(0, char::len_utf8);
        Span::new(span.file, start..start + unquoted(text).len())
    })
}

/// Reads nothing, and succeeds if `test` holds for the position of the next token.
pub fn ahead<'a>(test: fn(&Tokens<Token>, usize) -> bool) -> Boxed<'a, ()> {
    custom(move |input| {
        let (at, tokens) = (position::<Token>(input), input.state().tokens);
        test(tokens, at).then_some(()).ok_or_else(EmptyErr::default)
    })
    .boxed()
}

/// `rule`, or an error in its place.
pub fn required<'a>(rule: impl Rule<'a, Token, Expression>) -> Boxed<'a, Expression> {
    rule.or_missing(VALUE, Expression::error).boxed()
}

pub fn arguments<'a>(
    value: impl Rule<'a, Token, Expression>,
) -> Boxed<'a, Vec<Option<Expression>>> {
    let text = string().located(|text, span| Expression { kind: ExpressionKind::Text(text), span });
    let argument = choice((habits::named_argument(value.clone()), text, value));
    list(Token::OpenParen, argument, VALUE, Token::Comma, Trailing::Refused).boxed()
}

pub fn expression<'a>() -> Boxed<'a, Expression> {
    use Operator::*;
    recursive(|expression| {
        let level = |power, operators| {
            infix(left(power), operator(operators), |left, operator, right, _: &mut _| {
                apply(left, (operator, right))
            })
        };
        let chain = required(operand(expression.boxed())).pratt((
            level(1, &[Or]),
            level(2, &[And]),
            level(3, &[Equal, NotEqual]),
            level(4, &[Less, LessOrEqual, Greater, GreaterOrEqual]),
            level(5, &[Add, Subtract]),
            level(6, &[Multiply, Divide, Remainder]),
        ));
        any().filter(starts_expression).rewind().ignore_then(chain)
    })
    .boxed()
}

fn starts_expression(token: &Token) -> bool {
    use Token::*;
    matches!(
        *token,
        Name | Int | Float | Color | Malformed | True | False | OpenParen | Not | Token::MINUS
    )
}

/// What binds tighter than `*`: prefixes, and powers under them.
fn operand<'a>(expression: Boxed<'a, Expression>) -> Boxed<'a, Expression> {
    let parenthesized =
        enclosed(Token::OpenParen, required(expression.clone())).located(|inner, span| {
            Expression { kind: ExpressionKind::Parenthesized(Box::new(inner)), span }
        });
    let atom = choice((name_or_call(expression), literal(), parenthesized)).boxed();
    recursive(|operand| {
        let prefix = select! { Token::MINUS => Prefix::Negate, Token::Not => Prefix::Not };
        let prefixed = (prefix.then(required(operand).nested()))
            .located(|(prefix, operand), span| Expression {
                kind: ExpressionKind::Prefix(prefix, Box::new(operand)),
                span,
            })
            .boxed();
        let exponent = required(atom.clone().or(prefixed.clone()));
        atom.foldl(operator(&[Operator::Power]).then(exponent).repeated(), apply).or(prefixed)
    })
    .boxed()
}

fn operator<'a>(operators: &'static [Operator]) -> impl Rule<'a, Token, (Operator, Span)> {
    select! { Token::Operator(operator) if operators.contains(&operator) => operator }
        .located(|operator, span| (operator, span))
}

/// Every operator groups left, so one more step can always go on the end of a chain.
fn apply(
    left: Expression,
    ((operator, at), operand): ((Operator, Span), Expression),
) -> Expression {
    let span = left.span.to(operand.span);
    let step = Step { operator, span: at, operand };
    let kind = match left.kind {
        ExpressionKind::Chain(first, mut steps) => {
            steps.push(step);
            ExpressionKind::Chain(first, steps)
        }
        _ => ExpressionKind::Chain(Box::new(left), vec![step]),
    };
    Expression { kind, span }
}

fn name_or_call<'a>(expression: Boxed<'a, Expression>) -> Boxed<'a, Expression> {
    let member = just(Token::Dot).ignore_then(name().or_missing("a name", |gap| gap));
    group((name(), member.or_not(), arguments(expression).or_not()))
        .located(|(first, member, arguments), span| {
            let kind = match (member, arguments) {
                (None, None) => ExpressionKind::Name,
                (Some(member), None) => ExpressionKind::Member(first, member),
                (_, Some(arguments)) => {
                    let (module, name) = (member.and(Some(first)), member.unwrap_or(first));
                    ExpressionKind::Call(Box::new(Call { module, name, arguments, span }))
                }
            };
            Expression { kind, span }
        })
        .boxed()
}

fn literal<'a>() -> Boxed<'a, Expression> {
    let number = |kind| {
        let signed = (lexeme(Token::MINUS).then(lexeme(kind)))
            .filter(|((_, minus), (_, digits))| minus.end == digits.start)
            .map(|(_, (digits, _))| (true, digits));
        lexeme(kind).map(|(digits, _)| (false, digits)).or(signed)
    };
    let float = |(is_negative, digits): (bool, &str)| {
        let value: f32 = digits.parse().ok()?;
        Some(Literal::Float(if is_negative { -value } else { value }))
    };
    let color = |(text, _): (&str, Span)| {
        let channels = u32::from_str_radix(text.strip_prefix('#')?, 16).ok()?;
        Some(Literal::Color(Color::from_pixel(channels.swap_bytes())))
    };
    let word = select! {
        Token::True => Some(Literal::Bool(true)),
        Token::False => Some(Literal::Bool(false)),
        Token::Malformed => None,
    };
    choice((
        number(Token::Int).checked(int),
        number(Token::Float).map(float),
        lexeme(Token::Color).map(color),
        word,
    ))
    .located(|literal, span| Expression {
        kind: literal.map_or(ExpressionKind::Error, ExpressionKind::Literal),
        span,
    })
    .boxed()
}

fn int((is_negative, digits): (bool, &str), span: Span, state: &mut State) -> Option<Literal> {
    let value = digits.parse::<i64>().ok().map(|value| if is_negative { -value } else { value });
    let value = value.and_then(|value| i32::try_from(value).ok());
    // Full-width digits have been reported.
    if value.is_none() && digits.is_ascii() {
        state.report(
            Diagnostic::new(BAD_LITERAL, span, "this number doesn't fit in an `int`")
                .with_label(format!("expected {} to {}", i32::MIN, i32::MAX))
                .with_help("add `.0` to make it a `float`"),
        );
    }
    value.map(Literal::Int)
}
