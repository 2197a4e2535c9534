//! Hints for syntax errors, from the tokens round the unexpected one.

use gfxc_frontend::syntax::{Expected, Role, Token as _, Tokens};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::program::BinaryOp;

use super::keywords::previous;
use super::layout::{self, LOOKAROUND};
use super::token::RESERVED;
use super::token::Token::{self, *};

/// Adds a hint to the error for the unexpected token at `at`, where one is known.
pub fn explain(
    tokens: &Tokens<Token>,
    at: usize,
    expected: Expected<Token>,
    error: Diagnostic,
) -> Diagnostic {
    let is_keyword = RESERVED.contains(&tokens.text(at));
    let help = match (previous(tokens, at), tokens.kind(at), tokens.kind(at + 1)) {
        (_, _, Some(Bind | Assign | Comma | CloseParen)) if is_keyword => {
            "this word is reserved, so it can't be a name"
        }
        (Some(Assign), Some(Operator(BinaryOp::Lt)), _) => "\"at most\" is `<=`",
        (_, Some(Operator(BinaryOp::Add)), _) => {
            let help = "g2D has no `+` sign; leave it out";
            return error.with_help(help).with_fix(tokens.span(at), "");
        }
        (_, Some(Else), _) => "`else` must come straight after the `}` of an `if`",
        (_, Some(Case | Default), _) => {
            "this word belongs in `switch value { case 1 { ... } default { ... } }`"
        }
        (_, Some(Return), _) => "`return` is a statement, and can't stand inside an expression",
        (_, Some(Break | Continue), _) => {
            "this is a statement, and can't stand inside an expression"
        }
        (_, Some(Name), _) if tokens.text(at) == "in" => {
            "`in` only follows `for`; to look for a key, test `hash[key] != null`"
        }
        (Some(Else), Some(OpenParen), _) => "another condition needs `else if`",
        (Some(CloseParen), Some(Semicolon), Some(OpenBrace)) => "leave the `;` out",
        _ => return explain_in_brackets(tokens, at, expected, error),
    };
    error.with_help(help)
}

fn explain_in_brackets(
    tokens: &Tokens<Token>,
    at: usize,
    expected: Expected<Token>,
    error: Diagnostic,
) -> Diagnostic {
    let opener = innermost_opener(tokens, at);
    let bracket = opener.and_then(|opener| tokens.kind(opener));
    let is_in_parameters = bracket == Some(OpenParen)
        && opener.is_some_and(|opener| previous(tokens, opener) == Some(Fn));
    let help = match (bracket, tokens.kind(at)) {
        _ if is_in_parameters => "a parameter is a plain name, with no type and no default",
        (Some(OpenBracket), Some(Comma)) if previous(tokens, at) != Some(Comma) => {
            return match opener.filter(|&opener| layout::could_start_statement(tokens, opener)) {
                Some(opener) => layout::with_semicolon(error, tokens, opener),
                None => error,
            };
        }
        (Some(OpenBracket), Some(Colon)) => {
            "a part of an array or a string is `slice(a, from, to)`"
        }
        (None | Some(OpenBrace), Some(Colon)) => "a block is written `{ ... }`, with no `:`",
        (None | Some(OpenBrace), Some(Name)) if expected == OpenBrace.into() => {
            "a block has braces even if it is one statement"
        }
        (Some(OpenBrace), Some(Comma | CloseBrace)) if expected == Colon.into() => {
            "each entry has a key and a value: `{\"x\": x, \"y\": y}`"
        }
        (None | Some(OpenBrace), Some(Comma))
            if matches!(tokens.kind(at + 2), Some(Bind | Assign)) =>
        {
            "give one variable its value at a time: `x := 1  y := 2`"
        }
        (None | Some(OpenBrace), Some(Comma)) => "several values go in an array: `[a, b]`",
        _ => return error,
    };
    error.with_help(help)
}

fn innermost_opener(tokens: &Tokens<Token>, at: usize) -> Option<usize> {
    let mut depth = 0;
    (0..at).rev().take(LOOKAROUND).find(|&at| {
        match tokens.kind(at).map(Token::role) {
            Some(Role::Closer) => depth += 1,
            Some(Role::Opener(_)) => depth -= 1,
            _ => {}
        }
        depth < 0
    })
}
