//! g2D's hints for the run-time errors of dynamic operations.
//!
//! A null is made where an index or a key misses, but only fails where it is used. To point at the
//! first place the file is parsed again after the error, which costs a run nothing.

use gfxc_ir::diagnostic::{Cause, Diagnostic};
use gfxc_ir::source::{Sources, Span};

use crate::names::{Access, Names, Unit};
use crate::syntax::ast::{Expr, ExprKind, Suffix, SuffixKind};
use crate::syntax::{self, Parsed};

const SOURCES_OF_NULL: &str =
    "null comes from a missing key, an index out of range, or a call with no result";

pub const NO_METHODS: &str =
    "there are no methods: write `len(a)`, `a = append(a, x)`, `for x in a { ... }`";

pub fn advise(error: &mut Diagnostic, sources: &Sources) {
    let hint = match error.cause {
        None => return,
        Some(cause @ (Cause::NullOperand(_) | Cause::NullArgument(_))) => {
            if blame_lookup(error, cause, sources).is_some() {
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

/// `target[key]` or `target.key`.
#[derive(Clone, Copy)]
struct Lookup<'a, 's> {
    target: Span,
    key: &'a Expr<'s>,
    span: Span,
}

/// What gave a null.
enum Operand<'a, 's> {
    Whole(&'a Expr<'s>),
    /// A part of an expression that has no node of its own.
    Lookup(Lookup<'a, 's>),
}

/// Points `error` at the lookup that gave the null, if that is evident.
fn blame_lookup(error: &mut Diagnostic, cause: Cause, sources: &Sources) -> Option<()> {
    let file = &sources[error.span.file];
    let (parsed, _) = syntax::parse(error.span.file, file.text(), |_| false);
    let lookup = match find(&parsed, |expr| operand_of(expr, error.span, cause))? {
        Operand::Lookup(lookup) => lookup,
        Operand::Whole(operand) => last_lookup(operand).or_else(|| {
            let whole = Span::new(error.span.file, 0..file.text().len());
            last_lookup(only_value_of(operand, &parsed, whole)?)
        })?,
    };
    let target = sources.slice(lookup.target)?;
    let (reason, help) = match &lookup.key.kind {
        ExprKind::Str(key) => (
            format!("`{target}` has no value for the key `{key}`"),
            format!("`keys({target})` lists the keys that it has"),
        ),
        _ => (
            "its index is out of range, or has no value".into(),
            format!("an array's indices run from 0 to `len({target}) - 1`"),
        ),
    };
    let message = format!("`{}` is null: {reason}", sources.slice(lookup.span)?);
    error.help = vec![help];
    // The error stays on the line of the operation that failed.
    let line = |span: Span| file.line_index(span.start as usize);
    if line(lookup.span) == line(error.span) && !message.contains('\n') {
        let failure = std::mem::replace(&mut error.message, message);
        let operation = std::mem::replace(&mut error.span, lookup.span);
        *error = error.clone().with_label("this gives null").with_related(operation, failure);
    } else {
        *error =
            error.clone().with_related(lookup.span, format!("the null comes from here: {reason}"));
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

/// The lookup that `expr` ends with, if it does.
fn last_lookup<'a, 's>(expr: &'a Expr<'s>) -> Option<Lookup<'a, 's>> {
    let ExprKind::Postfix(first, suffixes) = &expr.kind else { return None };
    lookup_in(first, suffixes)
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
