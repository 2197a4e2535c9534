//! The small rules and combinators that a recovering grammar is made of.

use chumsky::input::InputRef;
use chumsky::prelude::*;
use gfxc_ir::budget;
use gfxc_ir::source::Span;

use super::{Expected, Extra, Role, State, Token};

/// A chumsky parser from the tokens `T` to an `O`.
pub trait Rule<'a, T: Token, O>: Parser<'a, &'a [T], O, Extra<'a, T>> + Clone + 'a {
    /// Maps the output along with the source that it came from.
    fn located<U: 'a>(self, map: impl Fn(O, Span) -> U + Clone + 'a) -> impl Rule<'a, T, U>
    where
        O: 'a,
    {
        self.map_with(move |output, extra| {
            let run = extra.span().into_range();
            map(output, extra.state().tokens.span_of(run))
        })
    }

    /// [`Self::located`] for a function that may report errors.
    fn checked<U: 'a>(
        self,
        map: impl Fn(O, Span, &mut State<'a, T>) -> U + Clone + 'a,
    ) -> impl Rule<'a, T, U>
    where
        O: 'a,
    {
        self.validate(move |output, extra, _| {
            let run = extra.span().into_range();
            let span = extra.state().tokens.span_of(run);
            map(output, span, extra.state())
        })
    }

    /// Where this rule doesn't start, reports that `what` was expected, reads nothing, and gives
    /// `placeholder` of the empty span at the end of the token before. Fails only out of budget.
    fn or_missing(
        self,
        what: impl Into<Expected<T>>,
        placeholder: impl Fn(Span) -> O + Clone + 'a,
    ) -> impl Rule<'a, T, O>
    where
        O: 'a,
    {
        let what = what.into();
        in_budget().ignore_then(self.or(custom(move |input: &mut Input<'a, '_, T>| {
            let at = position(input);
            input.state().expected(what, at);
            Ok(placeholder(input.state().tokens.gap_before(at)))
        })))
    }

    /// Counts this rule as one level of nesting. Every cycle in a grammar must pass through one,
    /// which bounds the depth of the tree and so of every walk over it. [`enclosed`](super::enclosed),
    /// [`list`](super::list) and [`block`](super::block) count themselves.
    fn nested(self) -> impl Rule<'a, T, O>
    where
        O: 'a,
    {
        custom(move |input| deeper(input, |input| input.parse(&self)))
    }
}

impl<'a, T: Token, O, P: Parser<'a, &'a [T], O, Extra<'a, T>> + Clone + 'a> Rule<'a, T, O> for P {}

/// Reads nothing, and fails once the compilation is out of budget. Whatever repeats must pass
/// through it, or through [`Rule::or_missing`] or [`Rule::nested`].
pub fn in_budget<'a, T: Token>() -> impl Rule<'a, T, ()> {
    custom(|input: &mut Input<'a, '_, T>| {
        let at = position(input);
        budget::spend(0, input.state().tokens.span(at)).map_err(|_| EmptyErr::default())
    })
}

/// A token of this kind, as its text and its span.
pub fn lexeme<'a, T: Token>(kind: T) -> impl Rule<'a, T, (&'a str, Span)> {
    just(kind).map_with(|_, extra| {
        let span: SimpleSpan = extra.span();
        let state: &State<T> = extra.state();
        (state.tokens.text(span.start), state.tokens.span(span.start))
    })
}

/// A token that must come next. Never fails: reports its absence and gives `false`.
pub fn expect<'a, T: Token>(kind: T) -> impl Rule<'a, T, bool> {
    custom(move |input: &mut Input<'a, '_, T>| {
        let found = eat(input, kind);
        if !found {
            let at = position(input);
            let is_omitted = input.state().tokens.starts_line(at);
            input.state().missing(kind, at, is_omitted, None);
        }
        Ok(found)
    })
}

/// The token that ends a statement. Never fails: at the end of a line or a block it is reported
/// as left out, and elsewhere the rest of the statement is skipped.
pub fn terminator<'a, T: Token>(kind: T) -> impl Rule<'a, T, ()> {
    custom(move |input: &mut Input<'a, '_, T>| {
        if !eat(input, kind) {
            let (at, tokens) = (position(input), input.state().tokens);
            let is_omitted = tokens.starts_line(at) || ends_block(input);
            input.state().missing(kind, at, is_omitted, None);
            if !is_omitted {
                skip_statement(input);
            }
        }
        Ok(())
    })
}

/// What a `custom` rule reads from.
pub type Input<'a, 'p, T> = InputRef<'a, 'p, &'a [T], Extra<'a, T>>;

/// The position of the next token.
pub fn position<T: Token>(input: &Input<T>) -> usize {
    *input.cursor().inner()
}

pub(super) fn eat<T: Token>(input: &mut Input<T>, kind: T) -> bool {
    let found = input.peek() == Some(kind);
    if found {
        input.skip();
    }
    found
}

/// Runs `parse` one level deeper, or fails if that is too deep.
pub(super) fn deeper<'a, 'p, T: Token, O>(
    input: &mut Input<'a, 'p, T>,
    parse: impl FnOnce(&mut Input<'a, 'p, T>) -> Result<O, EmptyErr>,
) -> Result<O, EmptyErr> {
    let at = position(input);
    if !input.state().descend(at) {
        return Err(EmptyErr::default());
    }
    let output = parse(input);
    input.state().ascend();
    output
}

/// Whether the next token is one at which the innermost block ends.
pub(super) fn ends_block<T: Token>(input: &mut Input<T>) -> bool {
    match input.peek() {
        None => true,
        Some(kind) => kind.role() == Role::Heading || input.state().block_closer == Some(kind),
    }
}

/// Skips a token, or a whole pair of brackets.
pub(super) fn skip_one<T: Token>(input: &mut Input<T>) {
    let at = position(input);
    let last = input.state().tokens.partner(at).unwrap_or(at);
    (at..=last).for_each(|_| input.skip());
    input.state().resume(last);
}

/// Skips at least one token, and on to where another statement is likely to start.
pub(super) fn skip_statement<T: Token>(input: &mut Input<T>) {
    let tokens = input.state().tokens;
    loop {
        let was_last = tokens.role(position(input)) == Some(Role::Terminator);
        skip_one(input);
        if was_last || tokens.starts_line(position(input)) || ends_block(input) {
            return;
        }
    }
}
