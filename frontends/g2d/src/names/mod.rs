//! Name resolution.
//!
//! g2D looks a name up when it is evaluated, so one name may mean the function's own variable on
//! one run through and an outer one on the next. Each [`Use`] therefore lists what the name may
//! mean there. Following which bindings are certain to have run leaves nearly all with one meaning.

mod declare;
mod resolve;
#[cfg(test)]
mod tests;

use gfxc_frontend::builtin::Signature;
use gfxc_ir::program::{GlobalId, HostId};
use gfxc_ir::source::Span;
use rustc_hash::FxHashMap;

use crate::builtins::{self, Predefined};
use crate::syntax::ast::{Expr, ExprKind, Function, Name};

/// A position in [`Names::variables`].
pub type VariableId = usize;
/// A position in [`Names::scopes`].
pub type ScopeId = usize;

/// The scope of the code outside all functions.
pub const TOP_LEVEL: ScopeId = 0;

/// What kind of text is being compiled.
#[derive(Clone, Copy)]
pub enum Unit<'a> {
    /// A whole program.
    Program,
    /// A file that another imports.
    Module,
    /// A file that is only being checked, and may be either.
    Unknown,
    /// One entry of a session, with the globals that earlier entries have mentioned.
    Entry(&'a FxHashMap<String, GlobalId>),
}

impl<'a> Unit<'a> {
    /// The names that something outside this text may have bound.
    pub fn inherited(self) -> impl Iterator<Item = &'a str> {
        let globals = if let Self::Entry(globals) = self { Some(globals) } else { None };
        globals.into_iter().flat_map(|globals| globals.keys().map(String::as_str))
    }

    /// Whether something outside this text may have bound `name`.
    pub fn inherits(self, name: &str) -> bool {
        matches!(self, Self::Entry(globals) if globals.contains_key(name))
    }
}

/// The variables of a program, and what each name in it means.
#[derive(Debug, Default)]
pub struct Names<'s> {
    pub scopes: Vec<Scope<'s>>,
    pub variables: Vec<Variable<'s>>,
    /// Every name but the parameters, in the order of evaluation.
    pub uses: Vec<Use<'s>>,
    scope_at: FxHashMap<u32, ScopeId>,
    /// The position in `uses` for each offset at which a name starts, or the `=` of an assignment
    /// to one. Every check looks names up in source order, which in a hash map would miss the cache
    /// each time.
    use_at: Vec<u32>,
}

/// The top level or a function. Blocks make no scope.
#[derive(Debug, Default)]
pub struct Scope<'s> {
    pub parent: Option<ScopeId>,
    pub span: Span,
    /// The variable that the function is bound to where it is written.
    pub owner: Option<VariableId>,
    pub parameters: Vec<Name<'s>>,
    /// All its variables, parameters first.
    pub variables: Vec<VariableId>,
    by_name: FxHashMap<&'s str, VariableId>,
}

/// All the bindings of one name in one scope.
#[derive(Debug)]
pub struct Variable<'s> {
    /// The name, where it is first bound.
    pub name: Name<'s>,
    /// The whole of that binding.
    pub extent: Span,
    pub scope: ScopeId,
    pub origin: Origin,
    /// Before this offset, its own scope is certain not to have bound it.
    bound_from: u32,
    /// Whether it can take a second value.
    pub changes: bool,
    /// Whether it can change while an operator or a call waits for its other operands.
    pub changes_mid_expression: bool,
    /// Whether something may look at it before it is bound.
    pub may_be_unset: bool,
    /// Whether a function inside its scope, or another module, refers to it.
    pub is_captured: bool,
    /// Whether such a function may be made before the variable is bound.
    pub is_captured_early: bool,
    /// Whether code outside this text may give it a value.
    pub is_external: bool,
}

/// What first gives a variable a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Parameter,
    /// A binding to a function literal, which has this scope.
    Function(ScopeId),
    /// A binding to an import, with the span of its path.
    Import(Span),
    /// A binding to an array literal of this length.
    Array(usize),
    /// A `for` loop.
    Loop,
    /// Any other binding.
    Binding,
    /// An assignment to a predefined constant, or another entry of the session.
    Implicit,
}

/// What is done with a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Read,
    Bind,
    /// With the span of the `=`.
    Assign(Span),
}

/// One occurrence of a name.
#[derive(Debug)]
pub struct Use<'s> {
    pub name: Name<'s>,
    pub access: Access,
    pub scope: ScopeId,
    /// Variables that may be bound by now, nearest first. The first that is, is meant.
    pub candidates: Vec<VariableId>,
    /// What is meant if none of them is.
    pub fallback: Option<Meaning>,
    /// The scope's own variable of this name, if it is certain to be bound only later.
    pub bound_later: Option<VariableId>,
}

/// Something that is certain to have a value.
#[derive(Clone, Copy, Debug)]
pub enum Meaning {
    Variable(VariableId),
    Predefined(Predefined),
}

impl Use<'_> {
    /// Every variable that may be meant, nearest first.
    pub fn variables(&self) -> impl Iterator<Item = VariableId> {
        let certain = match self.fallback {
            Some(Meaning::Variable(variable)) => Some(variable),
            _ => None,
        };
        self.candidates.iter().copied().chain(certain)
    }

    /// The candidates that may give way to something else, and the one that can't, if any.
    pub fn split_candidates(&self) -> (&[VariableId], Option<VariableId>) {
        match (self.fallback, self.candidates.split_last()) {
            (None, Some((&last, others))) => (others, Some(last)),
            _ => (&self.candidates, None),
        }
    }

    /// What is meant, if that is known before the program runs.
    pub fn meaning(&self) -> Option<Meaning> {
        self.fallback.filter(|_| self.candidates.is_empty())
    }
}

impl<'s> Names<'s> {
    /// Resolves the names in `program`, which covers `span`.
    pub fn of(program: &[Expr<'s>], span: Span, unit: Unit) -> Self {
        let mut names = declare::declare(program, span, unit);
        resolve::resolve(program, &mut names);
        names
    }

    /// What the name that is assigned by the operator at `equals` means. In `x += 1` that needn't be
    /// what is read: `PI += 1` reads the constant and makes a global.
    pub fn assignment_at(&self, equals: Span) -> &Use<'s> {
        &self.uses[self.use_at[equals.start as usize] as usize]
    }

    /// What a name in the tree means, where it is read or bound.
    pub fn use_of(&self, name: Name) -> &Use<'s> {
        &self.uses[self.use_at[name.span.start as usize] as usize]
    }

    /// The built-in function that `expr` is certain to be, if it is a name that nothing shadows.
    pub fn builtin(&self, expr: &Expr) -> Option<HostId> {
        let ExprKind::Name(name) = expr.kind else { return None };
        match self.use_of(name).meaning()? {
            Meaning::Predefined(Predefined::Function(host)) => Some(host),
            _ => None,
        }
    }

    /// The name and the arguments of the call of a built-in that `expr` is certain to start with.
    pub fn builtin_call<'e>(&self, expr: &'e Expr<'s>) -> Option<(&'static str, &'e [Expr<'s>])> {
        let (callee, arguments, _) = expr.first_call()?;
        Some((builtins::function(self.builtin(callee)?).name, arguments))
    }

    /// Visits the arguments of each certain call of the built-in `name`. Gives whether those are
    /// all its uses, so that it is never passed around as a value.
    pub fn for_each_call(
        &self,
        name: &str,
        statements: &[Expr<'s>],
        mut visit: impl FnMut(&[Expr<'s>]),
    ) -> bool {
        let may_be_builtin = |it: &&Use| matches!(it.fallback, Some(Meaning::Predefined(_)));
        let mut uses =
            self.uses.iter().filter(may_be_builtin).filter(|it| it.name.text == name).count();
        for statement in statements {
            if uses == 0 {
                break;
            }
            statement.walk(&mut |expr| {
                if let Some((_, arguments)) = self.builtin_call(expr).filter(|it| it.0 == name) {
                    visit(arguments);
                    uses -= 1;
                }
            });
        }
        uses == 0
    }

    /// The arguments of `expr`, if it is a call of the built-in `range` with as many as that takes.
    pub fn range_arguments<'e>(&self, expr: &'e Expr<'s>) -> Option<&'e [Expr<'s>]> {
        let (callee, arguments) = self.possible_range(expr)?;
        self.builtin(callee).and(Some(arguments))
    }

    /// The callee and the arguments of `expr`, if it is such a call unless the program has bound
    /// `range` by then.
    pub fn possible_range<'e>(&self, expr: &'e Expr<'s>) -> Option<(&'e Expr<'s>, &'e [Expr<'s>])> {
        let (callee, arguments, _) = expr.first_call().filter(|_| expr.has_one_suffix())?;
        let ExprKind::Name(name @ Name { text: "range", .. }) = callee.kind else { return None };
        let may_be_builtin = matches!(self.use_of(name).fallback, Some(Meaning::Predefined(_)));
        (may_be_builtin && (1..=3).contains(&arguments.len())).then_some((callee, arguments))
    }

    /// [`Self::builtin_call`], if the call is the whole of `expr`.
    pub fn whole_builtin_call<'e>(
        &self,
        expr: &'e Expr<'s>,
    ) -> Option<(&'static str, &'e [Expr<'s>])> {
        self.builtin_call(expr).filter(|_| expr.has_one_suffix())
    }

    /// The variable that `expr` is certain to be, if it is a name.
    pub fn variable(&self, expr: &Expr) -> Option<VariableId> {
        let ExprKind::Name(name) = expr.kind else { return None };
        let found = self.use_of(name);
        match (&found.candidates[..], found.fallback) {
            (&[], Some(Meaning::Variable(variable))) | (&[variable], None) => Some(variable),
            _ => None,
        }
    }

    /// [`Self::variable`], if that variable never changes.
    pub fn fixed_variable(&self, expr: &Expr) -> Option<VariableId> {
        self.variable(expr).filter(|&variable| !self.variables[variable].changes)
    }

    /// Whether `expr` is a name that its scope binds further down. If it is a built-in so far, the
    /// program may be older than the built-in.
    pub fn is_bound_later(&self, expr: &Expr) -> bool {
        matches!(expr.kind, ExprKind::Name(name) if self.use_of(name).bound_later.is_some())
    }

    /// The scope of a function in the tree.
    pub fn scope_of(&self, function: &Function) -> ScopeId {
        self.scope_at[&function.span.start]
    }

    /// A scope and those around it, innermost first.
    pub fn enclosing(&self, scope: ScopeId) -> impl Iterator<Item = &Scope<'s>> {
        let parent = |scope: &&Scope| Some(&self.scopes[scope.parent?]);
        std::iter::successors(Some(&self.scopes[scope]), parent)
    }
}

/// Whether `name` is a predefined number, which a program may update without binding it first.
fn is_constant(name: &str) -> bool {
    matches!(builtins::lookup(name), Some(Predefined::Constant(_) | Predefined::Query(_)))
}

impl Scope<'_> {
    /// How the function is called, if it goes by `name`.
    pub fn signature(&self, name: &str) -> Signature {
        let parameters = self.parameters.iter().map(|parameter| parameter.text);
        Signature::new(&format!("{name}("), parameters, ", ", ")")
    }

    /// The scope's own variable with this name.
    pub fn get(&self, name: &str) -> Option<VariableId> {
        self.by_name.get(name).copied()
    }
}
