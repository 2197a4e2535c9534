//! g2D's hints for the run-time errors of dynamic operations.
//!
//! A null is made where an index or a key misses, but only fails where it is used. To point at the
//! first place the file is parsed again after the error, which costs a run nothing.

use gfxc_ir::codes::NOT_CALLABLE;
use gfxc_ir::diagnostic::{Cause, Diagnostic};
use gfxc_ir::source::{Sources, Span};

use crate::builtins;
use crate::names::{Access, Names, Unit};
use crate::syntax::ast::{Expr, ExprKind, Suffix, SuffixKind};
use crate::syntax::{self, Parsed};

const SOURCES_OF_NULL: &str = "null comes from a missing key, an index out of range, a call with no \
    result, or `int` or `float` of a word";

pub const NO_METHODS: &str =
    "there are no methods: write `len(a)`, `a = append(a, x)`, `for x in a { ... }`";

pub fn advise(error: &mut Diagnostic, sources: &Sources) {
    if error.code == NOT_CALLABLE && blame_shadowing(error, sources).is_some() {
        return;
    }
    let hint = match error.cause {
        None => return,
        Some(cause @ (Cause::NullOperand(_) | Cause::NullArgument(_))) => {
            if blame(error, cause, sources).is_some() {
                return;
            }
            SOURCES_OF_NULL
        }
        Some(Cause::StringAddition) => "`str(x)` turns any value into a string",
        Some(Cause::StoreOutOfRange) => "assignment doesn't lengthen an array; `append` does",
        Some(Cause::FloatIndex) => "`floor(x)` rounds a float down to a whole number",
        Some(Cause::StringIndex) => NO_METHODS,
    };
    error.help.push(hint.into());
}

/// Adds the advice for a call of a variable that hides a built-in, which is bound at `binding`.
pub fn with_hidden_builtin(report: Diagnostic, binding: Span) -> Diagnostic {
    report
        .with_related(binding, "this hides the built-in")
        .with_help("give the variable another name")
}

/// Points `error` at the variable that was called in place of a built-in, as after `for line in`.
fn blame_shadowing(error: &mut Diagnostic, sources: &Sources) -> Option<()> {
    let (file, text) = (error.span.file, sources[error.span.file].text());
    let (parsed, _) = syntax::parse(file, text, |_| false);
    let (callee, ..) = find(&parsed, |expr| expr.first_call().filter(|call| call.2 == error.span))?;
    let ExprKind::Name(name) = callee.kind else { return None };
    builtins::lookup(name.text)?;
    let names = Names::of(&parsed.statements, Span::new(file, 0..text.len()), Unit::Program);
    let variable = names.use_of(name).variables().next()?;
    *error = with_hidden_builtin(error.clone(), names.variables[variable].name.span);
    Some(())
}

/// `target[key]` or `target.key`.
#[derive(Clone, Copy)]
struct Lookup<'a, 's> {
    target: Span,
    key: &'a Expr<'s>,
    span: Span,
}

impl Lookup<'_, '_> {
    fn culprit(self, sources: &Sources) -> Option<Culprit> {
        let target = sources.slice(self.target)?;
        let (reason, help) = match &self.key.kind {
            ExprKind::Str(key) => (
                format!("`{target}` has no value for the key `{key}`"),
                format!("`keys({target})` lists the keys that it has"),
            ),
            _ => (
                "its index is out of range, or has no value".into(),
                format!("an array's indices run from 0 to `len({target}) - 1`"),
            ),
        };
        Some(Culprit { span: self.span, reason, help })
    }
}

/// What gave a null, and why.
struct Culprit {
    span: Span,
    reason: String,
    help: String,
}

/// The operand that was null.
enum Operand<'a, 's> {
    Whole(&'a Expr<'s>),
    /// A part of an expression that has no node of its own.
    Lookup(Lookup<'a, 's>),
}

/// Points `error` at the lookup or the conversion that gave the null, if that is evident.
fn blame(error: &mut Diagnostic, cause: Cause, sources: &Sources) -> Option<()> {
    let file = &sources[error.span.file];
    let (parsed, _) = syntax::parse(error.span.file, file.text(), |_| false);
    let Culprit { span, reason, help } =
        match find(&parsed, |expr| operand_of(expr, error.span, cause))? {
            Operand::Lookup(lookup) => lookup.culprit(sources)?,
            Operand::Whole(operand) => culprit(operand, sources).or_else(|| {
                let whole = Span::new(error.span.file, 0..file.text().len());
                culprit(only_value_of(operand, &parsed, whole)?, sources)
            })?,
        };
    let message = format!("`{}` is null: {reason}", sources.slice(span)?);
    error.help = vec![help];
    // The error stays on the line of the operation that failed.
    let line = |span: Span| file.line_index(span.start as usize);
    if line(span) == line(error.span) && !message.contains('\n') {
        let failure = std::mem::replace(&mut error.message, message);
        let operation = std::mem::replace(&mut error.span, span);
        *error = error.clone().with_label("this gives null").with_related(operation, failure);
    } else {
        *error = error.clone().with_related(span, format!("the null comes from here: {reason}"));
    }
    Some(())
}

fn find<'a, 's, T>(parsed: &'a Parsed<'s>, test: impl Fn(&'a Expr<'s>) -> Option<T>) -> Option<T> {
    let mut found = None;
    for statement in &parsed.statements {
        statement.walk(&mut |expr| found = found.take().or_else(|| test(expr)));
    }
    found
}

/// The operand that `cause` names, if `expr` holds the operation at `span`.
fn operand_of<'a, 's>(expr: &'a Expr<'s>, span: Span, cause: Cause) -> Option<Operand<'a, 's>> {
    use Cause::{NullArgument, NullOperand};
    Some(Operand::Whole(match (&expr.kind, cause) {
        (ExprKind::Prefix(_, operand), _) if expr.span == span => operand,
        (ExprKind::For(each), NullOperand(_)) if each.items.span == span => &each.items,
        (ExprKind::Chain(first, links), NullOperand(side)) => {
            let link = links.iter().find(|link| link.op_span == span)?;
            if side == 0 { first } else { &link.operand }
        }
        (ExprKind::Postfix(first, suffixes), _) => {
            let position = suffixes.iter().position(|suffix| suffix.span == span)?;
            match cause {
                NullArgument(argument) => suffixes[position].operands().get(argument)?,
                NullOperand(0) if position == 0 => first,
                NullOperand(0) => {
                    return lookup_in(first, &suffixes[..position]).map(Operand::Lookup);
                }
                _ => suffixes[position].operands().first()?,
            }
        }
        (ExprKind::Store(store), NullOperand(side)) if store.index_span == span => {
            if side == 0 {
                &store.target
            } else {
                &store.index
            }
        }
        (ExprKind::Store(store), NullOperand(side)) if store.operator?.1 == span => {
            let (target, key) = (store.target.span, &store.index);
            let element = Lookup { target, key, span: target.to(store.index_span) };
            return Some(if side == 0 {
                Operand::Lookup(element)
            } else {
                Operand::Whole(&store.value)
            });
        }
        _ => return None,
    }))
}

/// The lookup that `expr` ends with, or the conversion that it is.
fn culprit(expr: &Expr, sources: &Sources) -> Option<Culprit> {
    let ExprKind::Postfix(first, suffixes) = &expr.kind else { return None };
    if let Some(lookup) = lookup_in(first, suffixes) {
        return lookup.culprit(sources);
    }
    let (what, help) = match sources.slice(first.span).filter(|_| expr.has_one_suffix())? {
        "int" => {
            ("an int", "`float` reads fractions too; neither skips spaces or a table's heading")
        }
        "float" => (
            "a number",
            "a space, a unit or a table's heading makes it null; test it with `!= null`",
        ),
        _ => return None,
    };
    Some(Culprit {
        span: expr.inner_span(),
        reason: format!("its argument isn't {what}"),
        help: help.into(),
    })
}

fn lookup_in<'a, 's>(first: &Expr, suffixes: &'a [Suffix<'s>]) -> Option<Lookup<'a, 's>> {
    let (Suffix { kind: SuffixKind::Index(key), span }, earlier) = suffixes.split_last()? else {
        return None;
    };
    let target = earlier.last().map_or(first.span, |last| first.span.to(last.span));
    Some(Lookup { target, key, span: target.to(*span) })
}

/// What the variable that `expr` names is bound to, if nothing else gives it a value.
fn only_value_of<'a, 's>(
    expr: &Expr<'s>,
    parsed: &'a Parsed<'s>,
    whole: Span,
) -> Option<&'a Expr<'s>> {
    let names = Names::of(&parsed.statements, whole, Unit::Program);
    let id = names.variable(expr)?;
    let writes = names
        .uses
        .iter()
        .filter(|found| found.access != Access::Read && found.variables().any(|each| each == id));
    (writes.count() == 1).then_some(())?;
    find(parsed, |binding| match &binding.kind {
        ExprKind::Bind(name, value) if name.span == names.variables[id].name.span => Some(&**value),
        _ => None,
    })
}
