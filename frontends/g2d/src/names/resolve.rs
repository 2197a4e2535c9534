//! The second pass: follows the order of evaluation, to learn which variables are certain to be
//! bound at each name.

use gfxc_ir::budget;
use gfxc_ir::program::BinaryOp;

use super::{Access, Meaning, Names, Origin, ScopeId, TOP_LEVEL, Use, VariableId, is_constant};
use crate::builtins;
use crate::syntax::ast::{Expr, ExprKind, Function, Name};

pub(super) fn resolve<'s>(program: &[Expr<'s>], names: &mut Names<'s>) {
    let is_bound = names.variables.iter().map(|each| each.origin == Origin::Parameter).collect();
    let mut resolver = Resolver {
        names,
        scope: TOP_LEVEL,
        is_bound,
        trail: Vec::new(),
        is_unreachable: false,
        in_operand: false,
    };
    resolver.block(program);
}

struct Resolver<'a, 's> {
    names: &'a mut Names<'s>,
    scope: ScopeId,
    /// For each variable, whether every way to get here has bound it.
    is_bound: Vec<bool>,
    /// The variables in the order that they became so, to undo at the end of a branch.
    trail: Vec<VariableId>,
    /// Whether every path to here has jumped away, by `return`, `break` or `continue`.
    is_unreachable: bool,
    in_operand: bool,
}

impl<'s> Resolver<'_, 's> {
    fn block(&mut self, block: &[Expr<'s>]) {
        block.iter().for_each(|statement| self.expression(statement));
    }

    fn operand(&mut self, expr: &Expr<'s>) {
        let outer = std::mem::replace(&mut self.in_operand, true);
        self.expression(expr);
        self.in_operand = outer;
    }

    fn expression(&mut self, expr: &Expr<'s>) {
        if budget::is_exhausted(expr.span) {
            return;
        }
        match &expr.kind {
            ExprKind::Name(name) => self.record(*name, Access::Read, name.span.start),
            ExprKind::Function(function) => self.function(function),
            // Nothing can call a function between its making and its binding.
            ExprKind::Bind(name, value) if matches!(value.kind, ExprKind::Function(_)) => {
                self.bind(*name);
                self.operand(value);
            }
            ExprKind::Bind(name, value) => {
                self.operand(value);
                self.bind(*name);
            }
            ExprKind::Assign(name, equals, value) => {
                self.operand(value);
                self.record(*name, Access::Assign(*equals), value.span.end);
            }
            ExprKind::Chain(first, links) => {
                self.operand(first);
                for link in links {
                    match link.op {
                        BinaryOp::And | BinaryOp::Or => {
                            self.perhaps(|this| this.operand(&link.operand));
                        }
                        _ => self.operand(&link.operand),
                    }
                }
            }
            ExprKind::If(arms, otherwise) => {
                // The first condition is always evaluated.
                arms.iter().take(1).for_each(|arm| self.operand(&arm.condition));
                let branches = arms.iter().enumerate().map(|(position, arm)| {
                    let tests = std::slice::from_ref(&arm.condition);
                    (if position == 0 { &[] } else { tests }, &arm.body[..])
                });
                self.choice(branches, otherwise.as_deref());
            }
            ExprKind::Switch(switch) => {
                self.operand(&switch.subject);
                let branches = switch.cases.iter().map(|case| (&case.values[..], &case.body[..]));
                self.choice(branches, switch.default.as_deref());
            }
            ExprKind::While(arm) => {
                self.operand(&arm.condition);
                self.perhaps(|this| this.block(&arm.body));
            }
            ExprKind::For(each) => {
                self.operand(&each.items);
                self.perhaps(|this| {
                    this.bind(each.variable);
                    this.block(&each.body);
                });
            }
            _ => expr.for_each_child(|child| self.operand(child)),
        }
        self.is_unreachable |=
            matches!(expr.kind, ExprKind::Return(_) | ExprKind::Break | ExprKind::Continue);
    }

    fn function(&mut self, function: &Function<'s>) {
        let outer = (self.scope, self.in_operand);
        (self.scope, self.in_operand) = (self.names.scope_of(function), false);
        self.perhaps(|this| {
            this.is_unreachable = false;
            this.block(&function.body);
        });
        (self.scope, self.in_operand) = outer;
    }

    /// Visits code that may not run, and then forgets what it bound.
    fn perhaps(&mut self, visit: impl FnOnce(&mut Self)) {
        let (mark, was_unreachable) = (self.trail.len(), self.is_unreachable);
        visit(self);
        for variable in self.trail.drain(mark..) {
            self.is_bound[variable] = false;
        }
        self.is_unreachable = was_unreachable;
    }

    /// Visits branches, each with its tests, of which exactly one runs. Afterwards a variable is
    /// bound if every branch that doesn't jump away has bound it.
    fn choice<'e>(
        &mut self,
        branches: impl Iterator<Item = (&'e [Expr<'s>], &'e [Expr<'s>])>,
        otherwise: Option<&'e [Expr<'s>]>,
    ) where
        's: 'e,
    {
        let mut bound_by_all: Option<Vec<VariableId>> = None;
        for (tests, body) in branches.chain([(&[][..], otherwise.unwrap_or_default())]) {
            tests.iter().for_each(|test| self.perhaps(|this| this.operand(test)));
            self.perhaps(|this| {
                let mark = this.trail.len();
                this.block(body);
                if !this.is_unreachable {
                    let common = bound_by_all.get_or_insert_with(|| this.trail[mark..].to_vec());
                    common.retain(|&variable| this.is_bound[variable]);
                }
            });
        }
        self.is_unreachable |= bound_by_all.is_none();
        bound_by_all.into_iter().flatten().for_each(|variable| self.mark_bound(variable));
    }

    fn bind(&mut self, name: Name<'s>) {
        if let Some(variable) = self.names.scopes[self.scope].get(name.text) {
            self.mark_bound(variable);
        }
        self.record(name, Access::Bind, name.span.start);
    }

    fn mark_bound(&mut self, variable: VariableId) {
        if !std::mem::replace(&mut self.is_bound[variable], true) {
            self.trail.push(variable);
        }
    }

    /// `now` is the offset that evaluation has reached: an assignment follows its right side.
    fn record(&mut self, name: Name<'s>, access: Access, now: u32) {
        let found = self.look_up(name, access, now);
        for id in found.variables() {
            let variable = &mut self.names.variables[id];
            variable.may_be_unset |= !self.is_bound[id];
            variable.changes |= matches!(access, Access::Assign(_));
            variable.changes_mid_expression |= access != Access::Read && self.in_operand;
            if variable.scope != self.scope {
                variable.is_captured = true;
                variable.is_captured_early |= !self.is_bound[id] || now < variable.bound_from;
            }
        }
        let key = if let Access::Assign(equals) = access { equals } else { name.span };
        self.names.use_at[key.start as usize] = self.names.uses.len() as u32;
        self.names.uses.push(found);
    }

    fn look_up(&self, name: Name<'s>, access: Access, now: u32) -> Use<'s> {
        let scope = self.scope;
        let mut found =
            Use { name, access, scope, candidates: Vec::new(), fallback: None, bound_later: None };
        for id in self.names.enclosing(scope).filter_map(|scope| scope.get(name.text)) {
            let variable = &self.names.variables[id];
            if self.is_bound[id] {
                return Use { fallback: Some(Meaning::Variable(id)), ..found };
            } else if variable.scope == scope && now < variable.bound_from {
                found.bound_later = Some(id);
            } else {
                found.candidates.push(id);
            }
        }
        match access {
            Access::Read => found.fallback = builtins::lookup(name.text).map(Meaning::Predefined),
            // Assigning to a predefined constant makes the global that was declared for it.
            _ if is_constant(name.text) => {
                found.fallback = found.candidates.pop().map(Meaning::Variable);
            }
            _ => {}
        }
        found
    }
}
