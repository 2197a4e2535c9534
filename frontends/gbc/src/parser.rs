//! The grammar. It takes any tuple after a prefix and any items in a block; the checker counts them.
//!
//! The white-space rules fall out of two choices: a prefix takes one [`Token::Space`] after its
//! tuple, and only a chain that is a whole item lets white space stand before an infix.

use chumsky::prelude::*;
use gfxc_frontend::syntax::{self, BoxedRule, Rule, State, Tokens, in_budget, lexeme, position};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::{FileId, Span};

use crate::lexer::{self, Token};
use crate::operation::{Form, Operation};
use crate::tree::{Node, Operator};
use crate::{codes, hints};

type NodeRule<'a> = BoxedRule<'a, Token, Node>;

/// A file's items.
pub struct Parsed {
    pub items: Vec<Node>,
    /// The error at the first `T` that could be read either way. From there on the tree is a guess.
    pub ambiguity: Option<Box<Diagnostic>>,
}

pub fn parse(file: FileId, text: &str, diagnostics: &mut Vec<Diagnostic>) -> Parsed {
    let mut tokens = lexer::scan(file, text, diagnostics);
    let ambiguity = lexer::settle_tangents(&mut tokens).err();
    let items = syntax::parse(&tokens, program(&tokens), diagnostics).unwrap_or_default();
    Parsed { items, ambiguity }
}

fn program<'a>(tokens: &Tokens<Token>) -> impl Rule<'a, Token, Vec<Node>> + use<'a> {
    let unclosed = lexer::first_unclosed(tokens);
    // After either of these, there is no telling which `)` is spare.
    let doubtful = [unclosed, hints::misspelt_opener(tokens)].into_iter().flatten().min();
    let doubtful = doubtful.map(|at| tokens.span(at));
    let operand = recursive(|operand| {
        let operand = operand.boxed();
        let number = lexeme(Token::Number)
            .map(|(text, span)| Node::number(text.parse().unwrap_or(0.0), span));
        let unknown = (just(Token::Unknown).ignore_then(tuple(&operand).or_not().nested()))
            .located(|parts, span| Node::error(parts.unwrap_or_default(), span))
            .boxed();
        let known = choice((number, prefix(false, &operand), value_block(&operand, unclosed)));
        // An unknown character may have been meant to continue the operand before it.
        spoilable(known.boxed(), unknown)
    });
    let unmatched = just(Token::Close).checked(move |_, span, state| {
        if doubtful.is_some_and(|opener| opener < span) {
            return Node::error(Vec::new(), span);
        }
        state.report(
            Diagnostic::new(codes::UNMATCHED_BRACKET, span, "unmatched `)`")
                .with_label("no block or group is open here")
                .with_help("delete it; a prefix is closed by white space, not by `)`")
                .with_fix(span, ""),
        );
        Node::error(Vec::new(), span)
    });
    items(item(&operand.boxed()).or(unmatched))
}

fn items<'a>(item: impl Rule<'a, Token, Node>) -> impl Rule<'a, Token, Vec<Node>> {
    in_budget().ignore_then(item).then_ignore(spaces()).repeated().collect()
}

fn item<'a>(operand: &NodeRule<'a>) -> NodeRule<'a> {
    recursive(|item| {
        let bare = operator(|found| found.form() == Form::Bare)
            .map(|operator| Node::apply(operator, Vec::new(), operator.span));
        let left_out = infix().rewind().ignore_then(due(operand));
        let chain = chain(operand.clone().or(left_out), spaces(), operand);
        let block = block(|found| found.definition().is_statement, items(item));
        let whole = choice((chain.clone(), bare, prefix(true, operand), block));
        spoilable(whole.boxed(), stray_commas(chain))
    })
    .boxed()
}

/// `node`, `mistake`, or both as one error, so that the checker reports no cascading error.
fn spoilable<'a>(node: NodeRule<'a>, mistake: NodeRule<'a>) -> NodeRule<'a> {
    let both = node.then(mistake.clone().or_not()).map(|(node, mistake)| match mistake {
        None => node,
        Some(mistake) => {
            let span = node.span.to(mistake.span);
            Node::error(vec![node, mistake], span)
        }
    });
    both.or(mistake).boxed()
}

/// Commas that no prefix is left to take, and what follows them.
fn stray_commas<'a>(chain: NodeRule<'a>) -> NodeRule<'a> {
    let first = spaces().then(just(Token::Comma).validate(|_, extra, _| {
        let at = SimpleSpan::into_range(extra.span()).start;
        let state: &mut State<Token> = extra.state();
        state.report(hints::stray_comma(state.tokens, at));
    }));
    let rest = chain.or_not().separated_by(spaces().then(just(Token::Comma))).collect::<Vec<_>>();
    (first.ignore_then(rest))
        .located(|parts, span| Node::error(parts.into_iter().flatten().collect(), span))
        .boxed()
}

fn prefix<'a>(is_statement: bool, operand: &NodeRule<'a>) -> NodeRule<'a> {
    let operands = tuple(&due(operand)).nested();
    operator(move |found| {
        found.form() == Form::Prefix && found.definition().is_statement == is_statement
    })
    .then(operands)
    .map(|(operator, operands)| {
        let span = operands.last().map_or(operator.span, |last| operator.span.to(last.span));
        Node::apply(operator, operands, span)
    })
    .boxed()
}

/// From the token that opens an `unclosed` block on, a block ends at the first thing that it can't
/// hold. It would otherwise take the `)` of the loop round it, and that would get the blame.
fn value_block<'a>(operand: &NodeRule<'a>, unclosed: Option<usize>) -> NodeRule<'a> {
    let any_items = block(|found| !found.definition().is_statement, items(item(operand)));
    let Some(unclosed) = unclosed else { return any_items };
    let is_inside = custom(move |input| {
        (position::<Token>(input) >= unclosed).then_some(()).ok_or_else(EmptyErr::default)
    });
    let value = chain(operand.clone(), spaces(), operand);
    let one_value = value.clone().then_ignore(spaces()).or_not().map(Vec::from_iter);
    let group = block(|found| found == Operation::Group, one_value);
    let values = block(|found| !found.holds_statements(), items(value));
    is_inside.ignore_then(group.or(values)).or(any_items).boxed()
}

fn block<'a>(fits: fn(Operation) -> bool, items: impl Rule<'a, Token, Vec<Node>>) -> NodeRule<'a> {
    operator(move |found| found.form() == Form::Block && fits(found))
        .then(items.nested())
        .then(just(Token::Close).or_not())
        .checked(|((opener, items), close), span, state| {
            if close.is_some() {
                return Node::apply(opener, items, span);
            }
            let message = format!("this `{}` is never closed", opener.operation.symbol());
            state.report(
                Diagnostic::new(codes::UNMATCHED_BRACKET, opener.span, message)
                    .with_label("expected a `)` for this")
                    .with_help("add `)` where it should end")
                    .with_fix(Span { start: span.end, ..span }, ")"),
            );
            match opener.operation {
                // What it holds may have taken commas from after it, and isn't to be counted.
                Operation::Group => Node::error(items, span),
                _ => Node::error(vec![Node::apply(opener, items, span)], span),
            }
        })
        .boxed()
}

/// A prefix's operands, and the white space that closes it.
fn tuple<'a>(operand: &NodeRule<'a>) -> impl Rule<'a, Token, Vec<Node>> + use<'a> {
    (chain(operand.clone(), empty(), operand)
        .separated_by(just(Token::Comma))
        .at_least(1)
        .collect())
    .then_ignore(just(Token::Space).or_not())
}

/// `gap` is what may stand before each infix.
fn chain<'a>(
    first: impl Rule<'a, Token, Node>,
    gap: impl Rule<'a, Token, ()>,
    operand: &NodeRule<'a>,
) -> NodeRule<'a> {
    let links = gap.ignore_then(infix()).then(due(operand)).repeated().collect();
    first.then(links).map(|(first, links)| Node::chain(first, links)).boxed()
}

fn due<'a>(operand: &NodeRule<'a>) -> NodeRule<'a> {
    operand.clone().or_missing("a value", |span| Node::error(Vec::new(), span)).boxed()
}

fn infix<'a>() -> impl Rule<'a, Token, Operator> {
    operator(|found| found.form() == Form::Infix)
}

fn operator<'a>(fits: impl Fn(Operation) -> bool + Clone + 'a) -> impl Rule<'a, Token, Operator> {
    let symbol = any().filter_map(move |token| match token {
        Token::Symbol(operation) if fits(operation) => Some(operation),
        _ => None,
    });
    symbol.located(|operation, span| Operator { operation, span })
}

fn spaces<'a>() -> impl Rule<'a, Token, ()> {
    just(Token::Space).repeated()
}
