//! Names that can't have a value where they stand.

use gfxc_frontend::suggest::{closest, unknown_name, while_worthwhile};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::foreign::foreign_name;
use crate::names::{Access, Names, Unit, Use};
use crate::syntax::KEYWORDS;
use crate::{builtins, codes};

/// Reports such names, and tells whether something binds every name. It is silent about the
/// `doubtful` ones.
pub fn check(
    names: &Names,
    text: &str,
    unit: Unit,
    doubtful: &FxHashSet<&str>,
    diagnostics: &mut Vec<Diagnostic>,
) -> bool {
    let mut unknown = Vec::new();
    for found in names.uses.iter().filter(|found| found.variables().next().is_none()) {
        match (found.fallback, found.bound_later) {
            (Some(_), _) => {}
            (None, Some(later)) => {
                diagnostics.push(too_early(found, names.variables[later].name.span))
            }
            (None, None) if doubtful.contains(found.name.text) => {}
            (None, None) => unknown.push(found),
        }
    }
    if unknown.is_empty() {
        return true;
    }
    // An `=` that was meant as `:=` is one mistake, however often the name is used.
    let assignments = unknown.iter().filter(|found| found.access != Access::Read);
    let assigned: FxHashSet<_> = assignments.map(|found| found.name.text).collect();
    let mut reported = FxHashSet::default();
    let elsewhere = names.variables.iter().map(|each| (each.name.text, each.name.span)).collect();
    let context = Context { names, text, unit, elsewhere };
    for (count, found) in unknown.into_iter().enumerate() {
        let candidates = while_worthwhile(count, context.names_in_scope(found));
        match found.access {
            Access::Assign(equals) if reported.insert((found.scope, found.name.text)) => {
                diagnostics.push(assignment_without_binding(found, equals, candidates));
            }
            Access::Read if !assigned.contains(found.name.text) => {
                diagnostics.push(context.unknown(found, candidates));
            }
            _ => {}
        }
    }
    false
}

struct Context<'a, 's> {
    names: &'a Names<'s>,
    text: &'a str,
    unit: Unit<'a>,
    /// A binding of each name in the program, whatever its scope.
    elsewhere: FxHashMap<&'s str, Span>,
}

impl<'a> Context<'a, '_> {
    /// Nearest first.
    fn names_in_scope(&self, found: &Use) -> impl Iterator<Item = &'a str> {
        let names = self.names;
        let variables = names.enclosing(found.scope).flat_map(|scope| &scope.variables);
        let predefined = builtins::names().chain(KEYWORDS.iter().copied());
        (variables.map(|&id| names.variables[id].name.text).chain(self.unit.inherited()))
            .chain(predefined.map(|name| -> &'a str { name }))
    }

    fn unknown(&self, found: &Use, candidates: impl Iterator<Item = &'a str>) -> Diagnostic {
        let (name, span) = (found.name.text, found.name.span);
        let plain = || unknown_name("name", name, span, []);
        let after = &self.text[span.end as usize..];
        if after.starts_with(':') && !after.starts_with(":=") {
            let key = format!("\"{name}\"");
            return plain()
                .with_help(format!("a key is a value: write `{key}`"))
                .with_fix(span, key);
        }
        match self.elsewhere.get(name) {
            Some(&binding) => plain()
                .with_related(binding, "this one belongs to its function")
                .with_help(format!("to share it, bind `{name}` outside and update it with `=`")),
            None => foreign_name(name, span)
                .unwrap_or_else(|| unknown_name("name", name, span, candidates)),
        }
    }
}

fn too_early(found: &Use, binding: Span) -> Diagnostic {
    let message = format!("`{}` is used before it is bound", found.name.text);
    Diagnostic::new(codes::USED_BEFORE_BINDING, found.name.span, message)
        .with_label("it has no value yet, so this fails")
        .with_related(binding, "it is bound here")
        .with_help("move the binding up")
}

fn assignment_without_binding<'a>(
    found: &Use,
    equals: Span,
    candidates: impl Iterator<Item = &'a str>,
) -> Diagnostic {
    let (name, span) = (found.name.text, found.name.span);
    let message = format!("cannot update `{name}`, which nothing binds");
    let error = Diagnostic::new(codes::ASSIGNMENT_WITHOUT_BINDING, span, message)
        .with_label("`=` needs a variable that exists");
    let is_variable = |name: &&str| builtins::lookup(name).is_none() && !KEYWORDS.contains(name);
    match closest(name, candidates.filter(is_variable)) {
        Some(guess) => error
            .with_help(format!("did you mean `{guess}`? A new variable is made with `:=`"))
            .with_fix(span, guess),
        None => error.with_help("write `:=` to make a new one").with_fix(equals, ":="),
    }
}
