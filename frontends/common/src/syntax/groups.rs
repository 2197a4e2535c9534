//! Rules for what stands between brackets. Each fails only if its opening bracket isn't next.

use chumsky::prelude::*;

use super::rules::{Input, deeper, eat, ends_block, position, skip_one, skip_statement};
use super::{Expected, Role, Rule, Token};

/// Whether a [`list`] may end with a separator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trailing {
    /// `(a, b,)` is the same as `(a, b)`.
    Allowed,
    /// An item must follow each separator.
    Refused,
}

/// `inner`, which shouldn't fail, between brackets.
pub fn enclosed<'a, T: Token, O: 'a>(opener: T, inner: impl Rule<'a, T, O>) -> impl Rule<'a, T, O> {
    bracketed(opener, move |input, brackets| {
        let output = input.parse(&inner)?;
        if brackets.has_more(input) {
            let at = position(input);
            input.state().missing(brackets.closer, at, false, Some(brackets.opener_at));
            while brackets.has_more(input) {
                skip_one(input);
            }
        }
        Ok(output)
    })
}

/// Items with separators, between brackets. `what` is an item's name, such as "a parameter".
/// An item that is missing or unreadable is `None`, so that callers don't go on to count wrongly.
pub fn list<'a, T: Token, O: 'a>(
    opener: T,
    item: impl Rule<'a, T, O>,
    what: &'static str,
    separator: T,
    trailing: Trailing,
) -> impl Rule<'a, T, Vec<Option<O>>> {
    bracketed(opener, move |input, brackets| {
        let mut items = Vec::new();
        loop {
            let may_end = items.is_empty() || trailing == Trailing::Allowed;
            if may_end && input.peek() == Some(brackets.closer) {
                return Ok(items);
            }
            let at = position(input);
            let item = attempt(input, &item);
            if item.is_none() {
                input.state().expected(what, at);
            }
            items.push(item);
            if input.peek() != Some(separator) && brackets.has_more(input) {
                let at = position(input);
                input.state().expected(Expected::Either(separator, brackets.closer), at);
                while input.peek() != Some(separator) && brackets.has_more(input) {
                    skip_one(input);
                }
                items.push(None);
            }
            if !eat(input, separator) || input.state().must_stop(at) {
                return Ok(items);
            }
        }
    })
}

/// Statements between brackets. `what` is a statement's name. What starts none is skipped.
pub fn block<'a, T: Token, O: 'a>(
    opener: T,
    item: impl Rule<'a, T, O>,
    what: &'static str,
) -> impl Rule<'a, T, Vec<O>> {
    bracketed(opener, move |input, brackets| {
        let outer = input.state().block_closer.replace(brackets.closer);
        let items = sequence(input, &item, what, ends_block);
        input.state().block_closer = outer;
        Ok(items)
    })
}

/// Items up to the end of the file. Never fails: what starts no item is skipped.
pub fn file<'a, T: Token, O: 'a>(
    item: impl Rule<'a, T, O>,
    what: &'static str,
) -> impl Rule<'a, T, Vec<O>> {
    custom(move |input| Ok(sequence(input, &item, what, |input| input.peek().is_none())))
}

fn sequence<'a, T: Token, O>(
    input: &mut Input<'a, '_, T>,
    item: &impl Rule<'a, T, O>,
    what: &'static str,
    is_over: fn(&mut Input<'a, '_, T>) -> bool,
) -> Vec<O> {
    let mut items = Vec::new();
    let mut is_recovering = false;
    while !is_over(input) {
        let at = position(input);
        if input.state().must_stop(at) {
            break;
        }
        match attempt(input, item).filter(|_| position(input) > at) {
            Some(item) => {
                items.push(item);
                is_recovering = false;
            }
            None => {
                if !std::mem::replace(&mut is_recovering, true) {
                    input.state().expected(what, at);
                }
                skip_statement(input);
            }
        }
    }
    items
}

/// Runs `rule`, and reads nothing if it fails.
fn attempt<'a, T: Token, O>(input: &mut Input<'a, '_, T>, rule: &impl Rule<'a, T, O>) -> Option<O> {
    let before = input.save();
    input.parse(rule).inspect_err(|_| input.rewind(before)).ok()
}

/// A pair of brackets of which the first has been read.
#[derive(Clone, Copy)]
struct Brackets<T> {
    opener_at: usize,
    closer: T,
}

impl<T: Token> Brackets<T> {
    /// Whether there is more before the closing bracket. If that seems to be missing, there isn't.
    fn has_more(self, input: &mut Input<T>) -> bool {
        let (at, tokens) = (position(input), input.state().tokens);
        input.peek() != Some(self.closer)
            && tokens.role(at) != Some(Role::Terminator)
            && !input.state().is_too_deep()
            && tokens.partner(self.opener_at).is_some_and(|partner| partner > at)
    }
}

fn bracketed<'a, T: Token, O: 'a>(
    opener: T,
    inside: impl Fn(&mut Input<'a, '_, T>, Brackets<T>) -> Result<O, EmptyErr> + Clone + 'a,
) -> impl Rule<'a, T, O> {
    custom(move |input: &mut Input<'a, '_, T>| {
        let opener_at = position(input);
        let (Role::Opener(closer), true) = (opener.role(), eat(input, opener)) else {
            return Err(EmptyErr::default());
        };
        let output = deeper(input, |input| inside(input, Brackets { opener_at, closer }))?;
        if !eat(input, closer) {
            let at = position(input);
            input.state().missing(closer, at, true, Some(opener_at));
        }
        Ok(output)
    })
}
