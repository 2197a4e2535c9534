//! Translates `for (i: int = 0; i < n; i++)` into `for (i in range(n))`.

use std::ops::Range;

use gfxc_frontend::report::foreign_habit;
use gfxc_frontend::syntax::{Role, Token as _, Tokens};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use super::ast::Operator::*;
use super::token::Token::{
    self, Assign, Colon, Comma, CompoundAssign, Float, Increment, Int, Name, Operator, Semicolon,
};

pub const HOW_TO_COUNT: &str = "count with `for (i in range(start, stop, step)) { ... }`";

/// How many tokens before and after the head are searched for other uses of the counter.
const REACH: usize = 2_000;

/// The error for the `for` at `keyword`, whose head starts at the token `opener`.
pub fn error(tokens: &Tokens<Token>, keyword: Span, opener: usize) -> Diagnostic {
    let error = |help: &str| foreign_habit(keyword, "a `for` goes over a `range`", help);
    let translation = tokens
        .partner(opener)
        .and_then(|closer| Some((closer, translate(tokens, opener + 1..closer)?)));
    let Some((closer, (counter, head))) = translation else { return error(HOW_TO_COUNT) };
    let error = error(&format!("write `for ({head})`"));
    if is_declared_before(tokens, counter, opener) {
        error.with_help(format!("it declares `{counter}`, so remove the earlier declaration"))
    } else if is_assigned_in(tokens, counter, closer + 1) {
        error.with_help(format!("its `{counter}` is read-only; to assign it, use `while`"))
    } else {
        error.with_fix(tokens.span_of(opener + 1..closer), head)
    }
}

/// The counter and the new head, if the old one counts ints towards a bound.
fn translate<'a>(tokens: &Tokens<'a, Token>, head: Range<usize>) -> Option<(&'a str, String)> {
    let text = |run: Range<usize>| (!run.is_empty()).then(|| tokens.source(tokens.span_of(run)));
    let find = |kind, from: usize| (from..head.end).find(|&at| tokens.kind(at) == Some(kind));
    let assign = find(Assign, head.start)?;
    let test = find(Semicolon, assign)? + 1;
    let update = find(Semicolon, test)? + 1;
    let counter = tokens.text(test);
    let is_unusable = |at| {
        matches!(tokens.kind(at), Some(Float | Operator(And | Or)))
            || (at < assign && tokens.text(at) == "float")
            || (at < assign && tokens.kind(at) == Some(Comma))
    };
    let mentions = |mut run: Range<usize>| run.any(|at| tokens.text(at) == counter);
    if head.clone().any(is_unusable) || !mentions(head.start..assign) || mentions(test + 2..update)
    {
        return None;
    }
    let (start, bound) = (text(assign + 1..test - 1)?, text(test + 2..update - 1)?);
    let is_counter = |at| tokens.text(at) == counter;
    let (direction, amount) = match tokens.kinds()[update..head.end] {
        [Name, Increment] | [Increment, Name] if mentions(update..head.end) => (Add, "1"),
        [Name, Token::MINUS, Token::MINUS] | [Token::MINUS, Token::MINUS, Name]
            if mentions(update..head.end) =>
        {
            (Subtract, "1")
        }
        [Name, CompoundAssign(operator), Int | Name] if is_counter(update) => {
            (operator, tokens.text(update + 2))
        }
        [Name, Assign, Name, Operator(operator), Int | Name]
            if is_counter(update) && is_counter(update + 2) =>
        {
            (operator, tokens.text(update + 4))
        }
        _ => return None,
    };
    let (stop, sign) = match (tokens.kind(test + 1)?, direction) {
        _ if amount == counter => return None,
        (Operator(Less), Add) => (bound.into(), ""),
        (Operator(LessOrEqual), Add) => (offset(bound, 1), ""),
        (Operator(Greater), Subtract) => (bound.into(), "-"),
        (Operator(GreaterOrEqual), Subtract) => (offset(bound, -1), "-"),
        _ => return None,
    };
    let arguments = match (start, sign, amount) {
        ("0", "", "1") => stop,
        (_, "", "1") => format!("{start}, {stop}"),
        _ => format!("{start}, {stop}, {sign}{amount}"),
    };
    Some((counter, format!("{counter} in range({arguments})")))
}

fn offset(bound: &str, by: i32) -> String {
    match bound.parse::<i32>().ok().and_then(|bound| bound.checked_add(by)) {
        Some(sum) => sum.to_string(),
        None => format!("{bound} {} 1", if by < 0 { '-' } else { '+' }),
    }
}

fn is_declared_before(tokens: &Tokens<Token>, counter: &str, opener: usize) -> bool {
    let in_function =
        |&at: &usize| tokens.kind(at).is_some_and(|kind| kind.role() != Role::Heading);
    // The head of an earlier `for` is about to be translated too.
    let is_in_head = |at: usize| at >= 2 && tokens.text(at - 2) == "for";
    let mut before = (0..opener).rev().take(REACH).take_while(in_function);
    before.any(|at| {
        tokens.text(at) == counter && tokens.kind(at + 1) == Some(Colon) && !is_in_head(at)
    })
}

fn is_assigned_in(tokens: &Tokens<Token>, counter: &str, block: usize) -> bool {
    let assigns = |at| matches!(tokens.kind(at), Some(Assign | CompoundAssign(_) | Increment));
    let mut body = (block..tokens.partner(block).unwrap_or(block)).take(REACH);
    body.any(|at| tokens.text(at) == counter && assigns(at + 1))
}
