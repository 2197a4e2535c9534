//! Names that can't have a value where they stand.

use gfxc_frontend::color;
use gfxc_frontend::suggest::{closest, unknown_name, while_worthwhile};
use gfxc_ir::budget;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::foreign::{self, Site};
use super::kinds::Inference;
use crate::builtins::{self, Predefined};
use crate::codes;
use crate::modules::Module;
use crate::names::{Access, Unit, Use};
use crate::syntax::ast::Name;
use crate::syntax::{CONTEXTUAL, KEYWORDS};

/// The keywords that make sense wherever a name does.
const LITERALS: [&str; 3] = ["true", "false", "null"];

/// Reports such names, and tells whether something binds every name. It is silent about those that
/// text with a syntax error may have been meant to bind.
pub fn check(
    module: &Module,
    inference: &Inference,
    unit: Unit,
    diagnostics: &mut Vec<Diagnostic>,
) -> bool {
    let names = &module.names;
    let mut unknown = Vec::new();
    for found in names.uses.iter().filter(|found| found.variables().next().is_none()) {
        match (found.fallback, found.bound_later) {
            _ if budget::is_exhausted(found.name.span) => return false,
            (Some(_), _) => {}
            (None, Some(later)) => {
                diagnostics.push(too_early(found, names.variables[later].name.span))
            }
            (None, None) if module.parsed.doubtful_names.contains(found.name.text) => {}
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
    let context = Context { inference, unit, elsewhere, sites: Site::all(inference.module) };
    for (count, found) in unknown.into_iter().enumerate() {
        let candidates = while_worthwhile(count, context.names_in_scope(found));
        match found.access {
            _ if budget::is_exhausted(found.name.span) => break,
            Access::Assign(equals) => {
                if let Some(error) = context.foreign_property(found) {
                    diagnostics.push(error);
                } else if reported.insert((found.scope, found.name.text)) {
                    diagnostics.push(context.assignment(found, equals, candidates));
                }
            }
            _ if !assigned.contains(found.name.text) => {
                diagnostics.push(context.read(found, candidates))
            }
            _ => {}
        }
    }
    false
}

struct Context<'a, 's> {
    inference: &'a Inference<'a, 's>,
    unit: Unit<'a>,
    /// A binding of each name in the program, whatever its scope.
    elsewhere: FxHashMap<&'a str, Span>,
    /// By the span of the name that each starts with.
    sites: FxHashMap<Span, Site<'a, 's>>,
}

impl<'a> Context<'a, '_> {
    /// Nearest first.
    fn names_in_scope(&self, found: &Use) -> impl Iterator<Item = &'a str> {
        let names = &self.inference.module.names;
        let variables = names.enclosing(found.scope).flat_map(|scope| &scope.variables);
        // A statement's keyword is only likely in a name that is long enough to tell.
        let keywords = KEYWORDS
            .iter()
            .copied()
            .filter(|word| word.len() > 4 || *word == "else" || LITERALS.contains(word));
        let predefined = builtins::names().chain(keywords);
        (variables.map(|&id| names.variables[id].name.text).chain(self.unit.inherited()))
            .chain(predefined.map(|name| -> &'a str { name }))
    }

    fn read(&self, found: &Use, candidates: impl Iterator<Item = &'a str>) -> Diagnostic {
        let (name, span) = (found.name.text, found.name.span);
        let plain = || unknown_name("name", name, span, []);
        let after = &self.inference.module.text[span.end as usize..];
        if after.starts_with(':') && !after.starts_with(":=") {
            let key = format!("\"{name}\"");
            return plain()
                .with_help(format!("a key is a value: write `{key}`"))
                .with_fix(span, key);
        }
        match self.elsewhere.get(name) {
            Some(&binding) if CONTEXTUAL.contains(&name) => plain()
                .with_related(binding, "this makes it a plain name throughout the file")
                .with_help(format!("to use the keyword `{name}`, rename that variable")),
            Some(&binding) => plain()
                .with_related(binding, "this one belongs to its function")
                .with_help(format!("to share it, bind `{name}` outside and update it with `=`")),
            None => {
                let site = self.sites.get(&span).copied().unwrap_or(Site::bare(name, span));
                foreign::error(site, self.inference)
                    .unwrap_or_else(|| self.misspelt(site, found, candidates))
            }
        }
    }

    /// The error with the nearest name, which is a fix only if the program could use it there.
    fn misspelt(
        &self,
        site: Site,
        found: &Use,
        candidates: impl Iterator<Item = &'a str>,
    ) -> Diagnostic {
        let Name { text, span } = found.name;
        let mut error = unknown_name("name", text, span, candidates);
        let is_near_variable =
            error.fix.as_ref().is_some_and(|fix| self.elsewhere.contains_key(&*fix.replacement));
        if !is_near_variable && !site.is_call() && color::is_name(text) {
            let new = format!("\"{}\"", text.to_ascii_lowercase());
            error.help = vec![format!("a colour's name goes in quotes: `{new}`")];
            return error.with_fix(span, new);
        }
        error.fix.take_if(|fix| match builtins::lookup(&fix.replacement) {
            _ if self.elsewhere.contains_key(&*fix.replacement) => false,
            Some(Predefined::Function(_)) => !site.fits(&fix.replacement, self.inference),
            Some(_) => site.is_call(),
            None => {
                KEYWORDS.contains(&&*fix.replacement)
                    && !LITERALS.contains(&&*fix.replacement)
                    && site.is_call()
            }
        });
        error
    }

    fn foreign_property(&self, found: &Use) -> Option<Diagnostic> {
        foreign::property_error(*self.sites.get(&found.name.span)?, self.inference)
    }

    fn assignment(
        &self,
        found: &Use,
        equals: Span,
        candidates: impl Iterator<Item = &'a str>,
    ) -> Diagnostic {
        let (name, span) = (found.name.text, found.name.span);
        let operator = self.inference.module.source(equals);
        let message = format!("cannot update `{name}`, which nothing binds");
        let error = Diagnostic::new(codes::ASSIGNMENT_WITHOUT_BINDING, span, message)
            .with_label(format!("`{operator}` needs a variable that exists"));
        let is_variable =
            |name: &&str| self.elsewhere.contains_key(name) || self.unit.inherits(name);
        match closest(name, candidates.filter(is_variable)) {
            Some(guess) => error
                .with_help(format!("did you mean `{guess}`? A new variable is made with `:=`"))
                .with_fix(span, guess),
            None if operator == "=" => {
                error.with_help("write `:=` to make a new one").with_fix(equals, ":=")
            }
            None => error.with_help(format!("give it a first value above, as in `{name} := 0`")),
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
