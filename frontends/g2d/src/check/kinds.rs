//! Flow-insensitive inference of the kinds of value that an expression can give.

use std::cell::OnceCell;

use gfxc_ir::budget;
use gfxc_ir::program::{BinaryOp, Kinds, UnaryOp, arithmetic};

use crate::builtins::{self, Predefined};
use crate::modules::Module;
use crate::names::{Meaning, Origin, Use, VariableId};
use crate::syntax::ast::{Expr, ExprKind, For};

pub const FUNCTION: Kinds = Kinds::BUILTIN.union(Kinds::CLOSURE);

/// If the fixed point takes more passes than this, nothing is assumed of any variable.
const MOST_PASSES: usize = 8;

/// The kinds of a module's expressions.
pub struct Inference<'a, 's> {
    pub module: &'a Module<'s>,
    /// Everything that each variable is ever given.
    variables: Vec<Kinds>,
    /// For each variable, whether the program looks at what it holds, as in `type(w) == "array"`.
    is_tested: Vec<bool>,
    /// What each variable is bound to, if that is all that it ever holds.
    constants: OnceCell<Vec<Kinds>>,
}

/// What gives a variable a value.
enum Source<'a, 's> {
    Value(&'a Expr<'s>),
    Loop(&'a For<'s>),
}

impl<'a, 's> Inference<'a, 's> {
    pub fn new(module: &'a Module<'s>) -> Self {
        let names = &module.names;
        let (mut writes, mut is_tested) = (Vec::new(), vec![false; names.variables.len()]);
        module.walk(&mut |expr| {
            writes.extend(write_by(expr, module));
            for_each_tested(expr, module, |tested| {
                if let ExprKind::Name(name) = tested.kind {
                    names.use_of(name).variables().for_each(|id| is_tested[id] = true);
                }
            });
        });
        let first_kinds = names.variables.iter().map(|variable| {
            let is_unknown = matches!(variable.origin, Origin::Parameter | Origin::Implicit);
            if is_unknown || variable.is_external { Kinds::ANY } else { Kinds::empty() }
        });
        let mut this = Self {
            module,
            variables: first_kinds.collect(),
            is_tested,
            constants: OnceCell::new(),
        };
        let is_stable = (0..MOST_PASSES).any(|_| !this.propagate(&writes));
        for kinds in this.variables.iter_mut().filter(|kinds| !is_stable || kinds.is_empty()) {
            *kinds = Kinds::ANY;
        }
        this
    }

    /// Tells whether any variable's kinds grew.
    fn propagate(&mut self, writes: &[(&Use, Source)]) -> bool {
        let mut has_grown = false;
        for (target, source) in writes {
            if budget::is_exhausted(target.name.span) {
                return false;
            }
            let kinds = match source {
                Source::Value(value) => self.kinds(value),
                Source::Loop(each) => match self.module.names.range_arguments(&each.items) {
                    Some(bounds) => (bounds.iter()).fold(Kinds::INT, |all, bound| {
                        arithmetic::result(BinaryOp::Sub, all, self.kinds(bound))
                    }),
                    None => Kinds::ANY,
                },
            };
            for id in target.variables() {
                has_grown |= !self.variables[id].contains(kinds);
                self.variables[id] |= kinds;
            }
        }
        has_grown
    }

    /// Everything that `expr` can give.
    pub fn kinds(&self, expr: &Expr) -> Kinds {
        self.evaluate(expr, &|id| self.variables[id])
    }

    /// [`Self::kinds`], for telling that an operation must fail. A test of a variable may keep the
    /// program from getting there, so such a variable counts as anything.
    pub fn unguarded_kinds(&self, expr: &Expr) -> Kinds {
        self.evaluate(expr, &|id| if self.is_tested[id] { Kinds::ANY } else { self.variables[id] })
    }

    /// [`Self::kinds`], from literals alone.
    pub fn literal_kinds(&self, expr: &Expr) -> Kinds {
        self.evaluate(expr, &|_| Kinds::ANY)
    }

    /// [`Self::kinds`], from literals and the variables that never change.
    pub fn constant_kinds(&self, expr: &Expr) -> Kinds {
        let constants = self.constants.get_or_init(|| {
            let names = &self.module.names;
            let mut constants = vec![Kinds::ANY; names.variables.len()];
            self.module.walk(&mut |expr| {
                if let ExprKind::Bind(name, value) = &expr.kind
                    && let Some(id) = names.use_of(*name).variables().next()
                    && !names.variables[id].changes
                {
                    constants[id] = self.evaluate(value, &|id| constants[id]);
                }
            });
            constants
        });
        self.evaluate(expr, &|id| constants[id])
    }

    fn evaluate(&self, expr: &Expr, variable: &dyn Fn(VariableId) -> Kinds) -> Kinds {
        let names = &self.module.names;
        match &expr.kind {
            ExprKind::Null => Kinds::NULL,
            ExprKind::Bool(_) | ExprKind::Prefix(UnaryOp::Not, _) => Kinds::BOOL,
            ExprKind::Int(_) => Kinds::INT,
            ExprKind::Float(_) => Kinds::FLOAT,
            ExprKind::Str(_) => Kinds::STR,
            ExprKind::Array(_) => Kinds::ARRAY,
            ExprKind::Hash(_) => Kinds::HASH,
            ExprKind::Function(_) => Kinds::CLOSURE,
            ExprKind::Prefix(_, operand) => match self.evaluate(operand, variable) {
                kinds if Kinds::NUMBER.contains(kinds) => kinds,
                _ => Kinds::NUMBER,
            },
            ExprKind::Name(name) => match names.use_of(*name).meaning() {
                Some(Meaning::Predefined(_)) if names.is_bound_later(expr) => Kinds::ANY,
                Some(Meaning::Predefined(Predefined::Function(_))) => Kinds::BUILTIN,
                Some(Meaning::Predefined(_)) => Kinds::FLOAT,
                _ => names.variable(expr).map_or(Kinds::ANY, variable),
            },
            ExprKind::Chain(first, links) => {
                let result = links.iter().try_fold(self.evaluate(first, variable), |left, link| {
                    match self.evaluate(&link.operand, variable) {
                        // A variable that has no kinds yet gets them in a later pass.
                        right if left.is_empty() || right.is_empty() => Some(Kinds::empty()),
                        right => operation(link.op, left, right),
                    }
                });
                result.unwrap_or(Kinds::ANY)
            }
            ExprKind::Postfix(callee, suffixes) if suffixes.len() == 1 => {
                let function = expr.first_call().and_then(|_| names.builtin(callee));
                (function.filter(|_| !names.is_bound_later(callee)))
                    .map_or(Kinds::ANY, |host| builtins::function(host).result())
            }
            _ => Kinds::ANY,
        }
    }
}

fn write_by<'a, 's>(
    expr: &'a Expr<'s>,
    module: &'a Module<'s>,
) -> Option<(&'a Use<'s>, Source<'a, 's>)> {
    let names = &module.names;
    match &expr.kind {
        ExprKind::Bind(name, value) => Some((names.use_of(*name), Source::Value(value))),
        ExprKind::Assign(_, equals, value) => {
            Some((names.assignment_at(*equals), Source::Value(value)))
        }
        ExprKind::For(each) => Some((names.use_of(each.variable), Source::Loop(each))),
        _ => None,
    }
}

/// Visits those operands of `expr` whose kind it can tell, without failing on any.
fn for_each_tested<'s>(expr: &Expr<'s>, module: &Module<'s>, mut visit: impl FnMut(&Expr<'s>)) {
    match &expr.kind {
        ExprKind::If(..)
        | ExprKind::While(_)
        | ExprKind::Switch(_)
        | ExprKind::Prefix(UnaryOp::Not, _) => {
            expr.for_each_child(visit);
        }
        ExprKind::Chain(first, links) => {
            let tests = links.iter().enumerate().filter(|(_, link)| takes_anything(link.op));
            for (position, link) in tests {
                if position == 0 {
                    visit(first);
                }
                visit(&link.operand);
            }
        }
        // The program's own functions may be tests too, as in `isArray(w)`.
        ExprKind::Postfix(first, suffixes) => {
            let names = &module.names;
            if matches!(names.builtin_call(expr), None | Some(("type" | "bool", _))) {
                let is_other = |argument: &&Expr| names.variable(argument) != names.variable(first);
                let calls = suffixes.iter().filter(|each| each.is_call());
                calls.flat_map(|call| call.operands()).filter(is_other).for_each(visit);
            }
        }
        _ => {}
    }
}

fn takes_anything(op: BinaryOp) -> bool {
    matches!(op, BinaryOp::And | BinaryOp::Or | BinaryOp::Eq | BinaryOp::Ne)
}

/// What `op` can give for such operands, unless it is certain to fail.
pub fn operation(op: BinaryOp, left: Kinds, right: Kinds) -> Option<Kinds> {
    let result = match op {
        _ if takes_anything(op) => return Some(Kinds::BOOL),
        // An int divided by zero is left out.
        BinaryOp::Div => arithmetic::result(BinaryOp::Mul, left, right),
        _ => arithmetic::result(op, left, right),
    };
    Some(result).filter(|kinds| !kinds.is_empty())
}
