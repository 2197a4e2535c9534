//! The grammar. `'t` is the life of the tokens, and `'s` that of the source, which the tree borrows.

use chumsky::prelude::*;
use gfxc_frontend::syntax::{
    self, BoxedRule, Rule, Trailing, block, enclosed, expect, file, lexeme, list, position,
};
use gfxc_ir::program::{BinaryOp, UnaryOp};

use super::ast::{Arm, Block, Case, Expr, ExprKind, For, Function, Link, Name, Suffix, SuffixKind};
use super::build::{self, Clause, hole};
use super::strings;
use super::token::{RESERVED, Token};

pub(super) type Boxed<'t, O> = BoxedRule<'t, Token, O>;
pub(super) type Input<'t, 'p> = syntax::Input<'t, 'p, Token>;

/// The rules that the others are made from.
#[derive(Clone)]
pub(super) struct Grammar<'t, 's> {
    pub text: &'s str,
    expression: Boxed<'t, Expr<'s>>,
}

/// The grammar of the program whose source is `text`.
pub fn program<'t, 's: 't>(text: &'s str) -> Boxed<'t, Block<'s>> {
    let expression = recursive(|inner| Grammar { text, expression: inner.boxed() }.assignment());
    let statement = Grammar { text, expression: expression.boxed() }.statement();
    file(statement, "a statement").map(without_gaps).boxed()
}

fn without_gaps<T>(items: Vec<Option<T>>) -> Vec<T> {
    build::compact(items.into_iter().flatten().collect())
}

impl<'t, 's: 't> Grammar<'t, 's> {
    /// A statement, or a `;`.
    pub fn statement(&self) -> Boxed<'t, Option<Expr<'s>>> {
        let returning = (just(Token::Return).ignore_then(self.expression.clone().or_not()))
            .located(|value, span| Expr { kind: ExprKind::Return(value.map(Box::new)), span });
        let jump =
            select! { Token::Break => ExprKind::Break, Token::Continue => ExprKind::Continue };
        let statement = choice((
            returning,
            jump.located(|kind, span| Expr { kind, span }),
            self.expression.clone(),
        ));
        just(Token::Semicolon).to(None).or(statement.map(Some)).boxed()
    }

    /// An expression that must come next.
    pub fn value(&self) -> Boxed<'t, Expr<'s>> {
        self.expression.clone().or_missing("a value", hole).boxed()
    }

    /// [`Self::value`] where no bracket counts the nesting.
    fn nested_value(&self) -> Boxed<'t, Expr<'s>> {
        self.value().nested().boxed()
    }

    fn values(&self, opener: Token) -> Boxed<'t, Vec<Expr<'s>>> {
        let values =
            list(opener, self.expression.clone(), "a value", Token::Comma, Trailing::Allowed);
        values.located(build::items).boxed()
    }

    pub fn block(&self) -> Boxed<'t, Block<'s>> {
        block(Token::OpenBrace, self.statement(), "a statement").map(without_gaps).boxed()
    }

    /// A block that must come next.
    fn body(&self) -> Boxed<'t, Block<'s>> {
        self.block().or(self.misplaced_body()).boxed()
    }

    fn name(&self) -> Boxed<'t, Name<'s>> {
        let text = self.text;
        just(Token::Name).located(move |_, span| Name { text: &text[span.range()], span }).boxed()
    }

    fn assignment(&self) -> Boxed<'t, Expr<'s>> {
        let operator =
            any().filter(|token| matches!(token, Token::Bind | Token::Assign | Token::Update(_)));
        let right = operator.located(|token, span| (token, span)).then(self.nested_value());
        let assignment = self.chain().then(right.or_not());
        (assignment.checked(|(target, right), span, state| match right {
            Some((operator, value)) => {
                Expr { kind: build::assignment(target, operator, value, state), span }
            }
            None => target,
        }))
        .boxed()
    }

    fn chain(&self) -> Boxed<'t, Expr<'s>> {
        let operand = self.prefixed();
        let link = (select! { Token::Operator(op) => op }.located(|op, span| (op, span)))
            .then(operand.clone().or_missing("a value", hole))
            .map(|((op, op_span), operand)| Link { op, op_span, operand });
        (operand.then(link.repeated().collect::<Vec<_>>()))
            .map(|(first, links)| build::chain(first, &mut links.into_iter().peekable(), 0))
            .boxed()
    }

    fn prefixed(&self) -> Boxed<'t, Expr<'s>> {
        let operator = select! {
            Token::Operator(BinaryOp::Sub) | Token::Step => UnaryOp::Neg,
            Token::Not => UnaryOp::Not,
        };
        recursive(|operand| {
            (operator.then(operand.or_missing("a value", hole).nested()))
                .located(|(op, operand), span| Expr { kind: build::prefix(op, operand), span })
                .or(self.postfixed())
        })
        .boxed()
    }

    fn postfixed(&self) -> Boxed<'t, Expr<'s>> {
        // Any word can be a key, keywords too.
        let key = custom(is_word).ignore_then(any()).located(|_, span| span);
        let text = self.text;
        let key =
            key.map(move |span| Expr { kind: ExprKind::Str(text[span.range()].into()), span });
        let suffix = choice((
            self.values(Token::OpenParen).map(SuffixKind::Call),
            enclosed(Token::OpenBracket, self.value()).map(SuffixKind::Index),
            just(Token::Dot).ignore_then(key.or_missing("a name", hole)).map(SuffixKind::Index),
        ));
        let suffixes = suffix.located(|kind, span| Suffix { kind, span }).repeated().collect();
        (self.atom().then(suffixes).then_ignore(just(Token::Step).or_not()))
            .map(|(first, suffixes)| build::postfix(first, suffixes))
            .boxed()
    }

    fn atom(&self) -> Boxed<'t, Expr<'s>> {
        choice([
            self.name().map(ExprKind::Name).boxed(),
            literal(),
            enclosed(Token::OpenParen, self.value()).map(|inner: Expr| inner.kind).boxed(),
            self.values(Token::OpenBracket).map(ExprKind::Array).boxed(),
            self.conditional(),
            self.while_loop(),
            self.for_loop(),
            self.import(),
            self.function(),
            self.stray_block(),
            self.hash(),
            self.switch(),
            self.foreign_statement(),
            self.bare_declaration(),
            self.arrow_function(),
        ])
        .located(|kind, span| Expr { kind, span })
        .boxed()
    }

    fn hash(&self) -> Boxed<'t, ExprKind<'s>> {
        let entry = self.expression.clone().then_ignore(expect(Token::Colon)).then(self.value());
        list(Token::OpenBrace, entry.map(<[_; 2]>::from), "a key", Token::Comma, Trailing::Allowed)
            .map(|entries| ExprKind::Hash(entries.into_iter().flatten().flatten().collect()))
            .boxed()
    }

    /// A function. One with a name after `fn` has been reported, and is read as a binding.
    fn function(&self) -> Boxed<'t, ExprKind<'s>> {
        let parameters =
            list(Token::OpenParen, self.name(), "a parameter", Token::Comma, Trailing::Allowed)
                .map(without_gaps)
                .or_missing(Token::OpenParen, |_| Vec::new());
        (just(Token::Fn).ignore_then(self.name().or_not()).then(parameters).then(self.body()))
            .located(|((name, parameters), body), span| {
                let kind = ExprKind::Function(Function { parameters, body, span }.into());
                match name {
                    Some(name) => ExprKind::Bind(name, Expr { kind, span }.into()),
                    None => kind,
                }
            })
            .boxed()
    }

    fn arm(&self) -> Boxed<'t, Arm<'s>> {
        self.nested_value()
            .then(self.body())
            .map(|(condition, body)| Arm { condition, body })
            .boxed()
    }

    fn conditional(&self) -> Boxed<'t, ExprKind<'s>> {
        let else_if = just(Token::Else).ignore_then(just(Token::If)).or(just(Token::Elif));
        let arms = self.arm().separated_by(else_if).at_least(1).collect();
        let otherwise = just(Token::Else).ignore_then(self.body()).or_not();
        (just(Token::If).ignore_then(arms).then(otherwise))
            .map(|(arms, otherwise)| ExprKind::If(arms, otherwise))
            .boxed()
    }

    fn while_loop(&self) -> Boxed<'t, ExprKind<'s>> {
        let text = self.text;
        (just(Token::While).ignore_then(self.arm()))
            .checked(move |arm, _, state| build::while_loop(arm, text, state))
            .boxed()
    }

    fn for_loop(&self) -> Boxed<'t, ExprKind<'s>> {
        (just(Token::For).ignore_then(self.name()).then_ignore(just(Token::In)).then(self.arm()))
            .map(|(variable, Arm { condition: items, body })| {
                ExprKind::For(For { variable, items, body }.into())
            })
            .boxed()
    }

    fn import(&self) -> Boxed<'t, ExprKind<'s>> {
        let text = self.text;
        (just(Token::Import).ignore_then(self.values(Token::OpenParen)))
            .checked(move |arguments, span, state| build::import(arguments, span, text, state))
            .boxed()
    }

    fn switch(&self) -> Boxed<'t, ExprKind<'s>> {
        let default = (just(Token::Case).or_not().ignore_then(lexeme(Token::Default)))
            .then(self.body())
            .map(|((_, span), body)| Clause::Default(span, body));
        let values = self.value().separated_by(just(Token::Comma)).collect();
        let case = (just(Token::Case).ignore_then(values).then(self.body()))
            .map(|(values, body)| Clause::Case(Case { values, body }));
        let clause = default.or(case).map(Some).or(just(Token::Semicolon).to(None)).boxed();
        let clauses = block(Token::OpenBrace, clause, "`case` or `default`")
            .or_missing(Token::OpenBrace, |_| Vec::new());
        let subject = self.missing_subject().or(self.nested_value());
        (just(Token::Switch).ignore_then(subject).then(clauses))
            .checked(|(subject, clauses), _, state| {
                build::switch(subject, clauses.into_iter().flatten(), state)
            })
            .boxed()
    }
}

fn is_word(input: &mut Input) -> Result<(), EmptyErr> {
    let (at, tokens) = (position(input), input.state().tokens);
    let is_keyword = RESERVED.contains(&tokens.text(at)) && !tokens.starts_line(at);
    (is_keyword || input.peek() == Some(Token::Name)).then_some(()).ok_or(EmptyErr::default())
}

fn literal<'t, 's: 't>() -> Boxed<'t, ExprKind<'s>> {
    choice((
        lexeme(Token::Int).checked(|(digits, _), span, state| build::int(digits, span, state)),
        // A malformed number has been reported.
        lexeme(Token::Float)
            .map(|(text, _)| text.parse().map_or(ExprKind::Error(Vec::new()), ExprKind::Float)),
        lexeme(Token::String).checked(|(text, _), span, state| {
            ExprKind::Str(strings::decode(text, span, |error| state.report(error)))
        }),
        select! {
            Token::True => ExprKind::Bool(true),
            Token::False => ExprKind::Bool(false),
            Token::Null => ExprKind::Null,
        },
    ))
    .boxed()
}
