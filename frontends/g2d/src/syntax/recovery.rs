//! Error productions: rules that read a mistake as what was meant, to avoid cascading errors.

use chumsky::prelude::*;
use gfxc_frontend::codes::SYNTAX;
use gfxc_frontend::syntax::{Role, Rule, Token as _, Tokens, position};
use gfxc_ir::diagnostic::{Diagnostic, Fix};
use gfxc_ir::source::Span;

use super::ast::{Block, Expr, ExprKind, Function, Name};
use super::build::hole;
use super::grammar::{Boxed, Grammar, Input};
use super::habits;
use super::layout::{self, LOOKAROUND};
use super::token::Token::{self, CloseBrace, Colon, OpenBrace};

impl<'t, 's: 't> Grammar<'t, 's> {
    /// What stands where a block was expected. That is the block further along the line, if there is
    /// one, or else the rest of the line and what is indented under it.
    pub(super) fn misplaced_body(&self) -> Boxed<'t, Block<'s>> {
        let (text, block, statement) = (self.text, self.block(), self.statement().nested());
        custom(move |input: &mut Input<'t, '_>| {
            let (from, tokens) = (position(input), input.state().tokens);
            let error = input.state().expected(OpenBrace, from);
            let mut line = (from..from + LOOKAROUND).take_while(|&at| !ends_line(tokens, at));
            if let Some(brace) = line.find(|&at| tokens.kind(at) == Some(OpenBrace)) {
                (from..brace).for_each(|_| input.skip());
                return input.parse(&block);
            }
            let has_colon = input.peek() == Some(Colon);
            if has_colon {
                input.skip();
            }
            let header = layout::indentation(tokens, from.saturating_sub(1), text);
            let mut body = Vec::new();
            while !tokens.starts_line(position(input))
                || layout::indentation(tokens, position(input), text) > header
            {
                let Ok(Some(item)) = input.parse(statement.clone().or_not()) else { break };
                body.extend(item);
            }
            // Without a colon, other languages take only one statement.
            if has_colon || body.len() == 1 {
                let whole = tokens.gap_before(from).to(tokens.gap_before(position(input)));
                input.state().offer_fix(error, with_braces(&body, whole, from, tokens, text));
            }
            Ok(body)
        })
        .boxed()
    }

    /// A block where a `{` can only start a hash.
    pub(super) fn stray_block(&self) -> Boxed<'t, ExprKind<'s>> {
        let report = custom(|input: &mut Input<'t, '_>| {
            let (at, tokens) = (position(input), input.state().tokens);
            is_block(tokens, at).then_some(()).ok_or(EmptyErr::default())?;
            input.state().report(
                Diagnostic::new(SYNTAX, tokens.span(at), "a block cannot stand on its own")
                    .with_label("expected a hash, such as `{\"key\": value}`")
                    .with_help("to make a function, write `name := fn(a, b) { ... }`"),
            );
            Ok(())
        });
        report.ignore_then(self.block()).map(ExprKind::Error).boxed()
    }

    /// Stands for the subject of a `switch` that goes straight on to its cases.
    pub(super) fn missing_subject(&self) -> Boxed<'t, Expr<'s>> {
        (just(OpenBrace).then(one_of([Token::Case, Token::Default])).rewind())
            .ignore_then(empty().checked(|(), gap, state| {
                state.report(
                    Diagnostic::new(SYNTAX, gap, "`switch` needs a value")
                        .with_label("expected a value before the `{`")
                        .with_help("for cases that are conditions, write `switch true`")
                        .with_fix(gap, " true"),
                );
                hole(gap)
            }))
            .boxed()
    }

    /// A statement such as C's `for`, which has been reported. The names in its header count as bound.
    pub(super) fn foreign_statement(&self) -> Boxed<'t, ExprKind<'s>> {
        let text = self.text;
        let header = custom(move |input: &mut Input<'t, '_>| {
            let (from, tokens) = (position(input), input.state().tokens);
            let header = from..habits::end_of_header(tokens, from);
            header.clone().for_each(|_| input.skip());
            let names = header.filter(|&at| tokens.kind(at) == Some(Token::Name));
            Ok(names.map(|at| unknown_binding(tokens.span(at), text)).collect::<Vec<_>>())
        });
        (just(Token::Foreign).ignore_then(header).then(self.block().or_not()))
            .map(|(mut parts, body)| {
                parts.extend(body.into_iter().flatten());
                ExprKind::Error(parts)
            })
            .boxed()
    }

    /// The `x` of `let x`, which has been reported.
    pub(super) fn bare_declaration(&self) -> Boxed<'t, ExprKind<'s>> {
        let text = self.text;
        just(Token::Declared).located(move |_, span| unknown_binding(span, text).kind).boxed()
    }

    /// `(a, b) => body`, which has been reported.
    pub(super) fn arrow_function(&self) -> Boxed<'t, ExprKind<'s>> {
        let text = self.text;
        let word = none_of([Token::Arrow])
            .located(move |_, span| Name { text: &text[span.range()], span });
        let head =
            just(Token::Parameters).rewind().ignore_then(word.repeated().collect::<Vec<_>>());
        let body = self.block().or(self.value().nested().map(|value| vec![value]));
        (head.then_ignore(just(Token::Arrow)).then(body))
            .located(|(mut parameters, body), span| {
                parameters.retain(|word| !matches!(word.text, "(" | "," | ")"));
                ExprKind::Function(Function { parameters, body, span }.into())
            })
            .boxed()
    }
}

/// Binds the name at `span` to a value that isn't known.
fn unknown_binding(span: Span, text: &str) -> Expr<'_> {
    let name = Name { text: &text[span.range()], span };
    Expr { kind: ExprKind::Bind(name, hole(span).into()), span }
}

/// The edit that puts braces round `body`. It was read from `whole`, starting at the token `from`.
fn with_braces(
    body: &[Expr],
    whole: Span,
    from: usize,
    tokens: &Tokens<Token>,
    text: &str,
) -> Option<Fix> {
    /// Each level of nested bodies has a copy of those within it.
    const LONGEST: usize = 4_000;
    let is_case = layout::line_start(tokens, from.checked_sub(1)?)
        .is_some_and(|first| matches!(tokens.kind(first), Some(Token::Case | Token::Default)));
    let kept = match body.split_last() {
        // In g2D this would leave the loop round the `switch`.
        Some((Expr { kind: ExprKind::Break, .. }, others)) if is_case => others,
        _ => body,
    };
    let start = if tokens.kind(from) == Some(Colon) { tokens.span(from).end } else { whole.start };
    let inside = Span { start, end: kept.last()?.span.end, ..whole };
    let inside = text.get(inside.range()).filter(|inside| inside.len() <= LONGEST)?;
    let gap = match inside.contains('\n') {
        true => format!("\n{}", " ".repeat(layout::indentation(tokens, from - 1, text))),
        false => " ".into(),
    };
    Some(Fix { span: whole, replacement: format!(" {{{inside}{gap}}}") })
}

fn ends_line(tokens: &Tokens<Token>, at: usize) -> bool {
    tokens.starts_line(at) || tokens.kind(at) == Some(CloseBrace)
}

/// Whether the token at `opener` starts braces that hold something, but no entry of a hash.
fn is_block(tokens: &Tokens<Token>, opener: usize) -> bool {
    let mut at = opener + 1;
    let starts_like_hash = matches!(tokens.kind(at), Some(Token::String | Token::Int | CloseBrace));
    if tokens.kind(opener) != Some(OpenBrace) || starts_like_hash {
        return false;
    }
    loop {
        match tokens.kind(at) {
            Some(CloseBrace) => return true,
            None | Some(Colon | Token::Comma) => return false,
            Some(kind) if matches!(kind.role(), Role::Opener(_)) => match tokens.partner(at) {
                Some(closer) => at = closer + 1,
                None => return false,
            },
            Some(_) => at += 1,
        }
    }
}
