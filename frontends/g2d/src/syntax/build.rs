//! Makes nodes out of what the grammar has read.

use std::iter::Peekable;

use gfxc_frontend::codes::{BAD_LITERAL, SYNTAX};
use gfxc_frontend::syntax::State;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::program::{BinaryOp, UnaryOp};
use gfxc_ir::source::Span;

use super::ast::{Arm, Block, Case, Expr, ExprKind, Link, Store, Suffix, SuffixKind, Switch};
use super::strings;
use super::token::Token;

/// What stands for an expression that is missing.
pub fn hole<'s>(span: Span) -> Expr<'s> {
    Expr { kind: ExprKind::Error(Vec::new()), span }
}

/// Most lists have one or two items, so spare room would be over half of the tree.
pub fn compact<T>(mut list: Vec<T>) -> Vec<T> {
    list.shrink_to_fit();
    list
}

/// The items of a list that covers `span`, with holes for those that couldn't be read.
pub fn items<'s>(items: Vec<Option<Expr<'s>>>, span: Span) -> Vec<Expr<'s>> {
    compact(items.into_iter().map(|item| item.unwrap_or_else(|| hole(span))).collect())
}

pub fn int<'s>(digits: &str, span: Span, state: &mut State<Token>) -> ExprKind<'s> {
    digits.parse().map(ExprKind::Int).unwrap_or_else(|_| {
        // Full-width digits have been reported.
        if !digits.is_ascii() {
            return ExprKind::Error(Vec::new());
        }
        state.report(
            Diagnostic::new(BAD_LITERAL, span, "this number is too large for an int")
                .with_label(format!("expected at most {}", i64::MAX))
                .with_help("add `.0` to make it a float")
                .with_fix(Span { start: span.end, ..span }, ".0"),
        );
        ExprKind::Error(Vec::new())
    })
}

/// A minus before a number is part of the literal.
pub fn prefix<'s>(op: UnaryOp, operand: Expr<'s>) -> ExprKind<'s> {
    match (op, &operand.kind) {
        (UnaryOp::Neg, ExprKind::Int(int)) => ExprKind::Int(int.wrapping_neg()),
        (UnaryOp::Neg, ExprKind::Float(float)) => ExprKind::Float(-float),
        _ => ExprKind::Prefix(op, operand.into()),
    }
}

pub fn postfix<'s>(first: Expr<'s>, mut suffixes: Vec<Suffix<'s>>) -> Expr<'s> {
    let Some(last) = suffixes.last() else { return first };
    let span = first.span.to(last.span);
    if matches!(first.kind, ExprKind::Name(_)) {
        suffixes[0].span = first.span.to(suffixes[0].span);
    }
    Expr { kind: ExprKind::Postfix(first.into(), compact(suffixes)), span }
}

fn precedence(op: BinaryOp) -> u8 {
    match op {
        BinaryOp::Or => 0,
        BinaryOp::And => 1,
        BinaryOp::Eq | BinaryOp::Ne => 2,
        BinaryOp::Lt | BinaryOp::Le | BinaryOp::Gt | BinaryOp::Ge => 3,
        BinaryOp::Add | BinaryOp::Sub => 4,
        _ => 5,
    }
}

/// Groups the operators that bind at least as tightly as `loosest`. No operator of a chain binds
/// tighter than the one before it, so they apply from left to right.
pub fn chain<'s>(
    first: Expr<'s>,
    rest: &mut Peekable<impl Iterator<Item = Link<'s>>>,
    loosest: u8,
) -> Expr<'s> {
    let mut links = Vec::new();
    while let Some(link) = rest.next_if(|link| precedence(link.op) >= loosest) {
        links.push(Link { operand: chain(link.operand, rest, precedence(link.op) + 1), ..link });
    }
    let Some(last) = links.last() else { return first };
    Expr {
        span: first.span.to(last.operand.span),
        kind: ExprKind::Chain(first.into(), compact(links)),
    }
}

/// `target := value`, `target = value` or a compound assignment.
pub fn assignment<'s>(
    target: Expr<'s>,
    (operator, operator_span): (Token, Span),
    value: Expr<'s>,
    state: &mut State<Token>,
) -> ExprKind<'s> {
    let is_index = |suffix: &Suffix| matches!(suffix.kind, SuffixKind::Index(_));
    let update = if let Token::Update(op) = operator { Some((op, operator_span)) } else { None };
    match target.kind {
        ExprKind::Name(name) if operator == Token::Bind => ExprKind::Bind(name, value.into()),
        ExprKind::Name(name) => {
            let value = match update {
                Some((op, op_span)) => Expr {
                    span: target.span.to(value.span),
                    kind: ExprKind::Chain(
                        target.into(),
                        vec![Link { op, op_span, operand: value }],
                    ),
                },
                None => value,
            };
            ExprKind::Assign(name, operator_span, value.into())
        }
        ExprKind::Postfix(first, mut suffixes) if suffixes.last().is_some_and(is_index) => {
            if operator == Token::Bind {
                state.report(
                    Diagnostic::new(SYNTAX, operator_span, "`:=` can only bind a name")
                        .with_label("expected `=`")
                        .with_help("an element of an array or a hash is set with `=`")
                        .with_fix(operator_span, "="),
                );
            }
            let Some(Suffix { kind: SuffixKind::Index(index), span: index_span }) = suffixes.pop()
            else {
                return ExprKind::Error(Vec::new());
            };
            let target = postfix(*first, suffixes);
            ExprKind::Store(Store { target, index, index_span, operator: update, value }.into())
        }
        ExprKind::Error(_) => ExprKind::Error(vec![target, value]),
        _ => {
            let help = match target.kind {
                ExprKind::Array(_) => "take one element at a time: `x := pair[0]  y := pair[1]`",
                _ => "to compare two values, write `==`",
            };
            state.report(
                Diagnostic::new(SYNTAX, target.span, "this cannot be given a value")
                    .with_label("expected a name, `a[i]` or `h.name`")
                    .with_help(help),
            );
            ExprKind::Error(vec![target, value])
        }
    }
}

/// `while`, whose condition must be in parentheses. `text` is the source.
pub fn while_loop<'s>(arm: Arm<'s>, text: &str, state: &mut State<Token>) -> ExprKind<'s> {
    let span = arm.condition.span;
    let written = &text[span.range()];
    if !written.is_empty() && !written.starts_with('(') {
        state.report(
            Diagnostic::new(SYNTAX, span, "`while` needs parentheses round its condition")
                .with_label("expected `(` before this and `)` after it")
                .with_help("write `while (condition) { ... }`")
                .with_fix(span, format!("({written})")),
        );
    }
    ExprKind::While(arm.into())
}

/// `import(arguments)`, which covers `span`. `text` is the source.
pub fn import<'s>(
    arguments: Vec<Expr<'s>>,
    span: Span,
    text: &str,
    state: &mut State<Token>,
) -> ExprKind<'s> {
    match &arguments[..] {
        [Expr { kind: ExprKind::Str(_), span }] if !text[span.range()].starts_with('(') => {
            return ExprKind::Import(strings::inside_quotes(*span, text));
        }
        [Expr { kind: ExprKind::Error(_), .. }] => {}
        _ => state.report(
            Diagnostic::new(SYNTAX, span, "an import's path must be a string literal")
                .with_label("expected one path in quotes")
                .with_help(
                    "modules are found before the program runs: write `import(\"lib/shapes\")`",
                ),
        ),
    }
    ExprKind::Error(arguments)
}

/// A part of a `switch`.
#[derive(Clone)]
pub enum Clause<'s> {
    Case(Case<'s>),
    /// With the span of its keyword.
    Default(Span, Block<'s>),
}

pub fn switch<'s>(
    subject: Expr<'s>,
    clauses: impl Iterator<Item = Clause<'s>>,
    state: &mut State<Token>,
) -> ExprKind<'s> {
    let mut cases = Vec::new();
    let mut default: Option<(Span, Block)> = None;
    for clause in clauses {
        match (clause, &default) {
            (Clause::Case(case), _) => cases.push(case),
            (Clause::Default(span, body), None) => default = Some((span, body)),
            (Clause::Default(span, body), Some((first, _))) => {
                state.report(
                    Diagnostic::new(SYNTAX, span, "a `switch` can have only one `default`")
                        .with_label("expected `case`")
                        .with_related(*first, "the first is here"),
                );
                cases.push(Case { values: Vec::new(), body });
            }
        }
    }
    ExprKind::Switch(Switch { subject, cases, default: default.map(|(_, body)| body) }.into())
}
