//! What kinds of value an expression can give, as far as that is evident without running it.

use gfxc_ir::program::{BinaryOp, Kinds, UnaryOp};

use crate::builtins::{self, Predefined};
use crate::names::{Meaning, Names};
use crate::syntax::ast::{Expr, ExprKind};

pub const FUNCTION: Kinds = Kinds::BUILTIN.union(Kinds::CLOSURE);

/// The kinds of a program's expressions.
pub struct Evident<'a, 's> {
    pub names: &'a Names<'s>,
    /// What each variable's binding gives it. This only counts for those that never change.
    variables: Vec<Kinds>,
}

impl<'a, 's> Evident<'a, 's> {
    pub fn new(names: &'a Names<'s>) -> Self {
        Self { names, variables: vec![Kinds::ANY; names.variables.len()] }
    }

    /// Takes note of `expr`, if it is a binding.
    pub fn learn(&mut self, expr: &Expr) {
        if let ExprKind::Bind(name, value) = &expr.kind
            && let Some(variable) = self.names.use_of(*name).variables().next()
        {
            self.variables[variable] = self.kinds(value);
        }
    }

    /// Everything that `expr` can give.
    pub fn kinds(&self, expr: &Expr) -> Kinds {
        match &expr.kind {
            ExprKind::Null => Kinds::NULL,
            ExprKind::Bool(_) | ExprKind::Prefix(UnaryOp::Not, _) => Kinds::BOOL,
            ExprKind::Int(_) => Kinds::INT,
            ExprKind::Float(_) => Kinds::FLOAT,
            ExprKind::Str(_) => Kinds::STR,
            ExprKind::Array(_) => Kinds::ARRAY,
            ExprKind::Hash(_) => Kinds::HASH,
            ExprKind::Function(_) => Kinds::CLOSURE,
            ExprKind::Prefix(..) => Kinds::NUMBER,
            ExprKind::Name(name) => match self.names.use_of(*name).meaning() {
                Some(Meaning::Predefined(Predefined::Function(_))) => Kinds::BUILTIN,
                Some(Meaning::Predefined(_)) => Kinds::FLOAT,
                _ => self.names.fixed_variable(expr).map_or(Kinds::ANY, |id| self.variables[id]),
            },
            ExprKind::Chain(first, links) => {
                let result = links.iter().try_fold(self.kinds(first), |left, link| {
                    operation(link.op, left, self.kinds(&link.operand))
                });
                result.unwrap_or(Kinds::ANY)
            }
            ExprKind::Postfix(callee, suffixes) if suffixes.len() == 1 => {
                let function = expr.first_call().and_then(|_| self.names.builtin(callee));
                function.map_or(Kinds::ANY, |host| builtins::function(host).result())
            }
            _ => Kinds::ANY,
        }
    }
}

/// The kinds of which `op` needs two alike, unless it takes anything.
pub fn operands(op: BinaryOp) -> Option<&'static [Kinds]> {
    match op {
        BinaryOp::And | BinaryOp::Or | BinaryOp::Eq | BinaryOp::Ne => None,
        _ if op == BinaryOp::Add || op.is_comparison() => Some(&[Kinds::NUMBER, Kinds::STR]),
        _ => Some(&[Kinds::NUMBER]),
    }
}

/// What `op` can give for such operands, unless it is certain to fail.
pub fn operation(op: BinaryOp, left: Kinds, right: Kinds) -> Option<Kinds> {
    let Some(choices) = operands(op) else { return Some(Kinds::BOOL) };
    let fits = |kinds: &Kinds| kinds.intersects(left) && kinds.intersects(right);
    let shared: Kinds = choices.iter().copied().filter(fits).collect();
    (!shared.is_empty()).then_some(if op.is_comparison() { Kinds::BOOL } else { shared })
}
