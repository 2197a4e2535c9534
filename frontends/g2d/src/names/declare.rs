//! The first pass: finds each scope's variables, since a name may be used above its binding.

use gfxc_ir::budget;
use gfxc_ir::source::Span;

use super::{Names, Origin, Scope, ScopeId, TOP_LEVEL, Unit, Variable, VariableId, is_constant};
use crate::syntax::ast::{Expr, ExprKind, For, Function, Name};

pub(super) fn declare<'s>(program: &[Expr<'s>], span: Span, unit: Unit) -> Names<'s> {
    let names = Names {
        scopes: vec![Scope { span, ..Scope::default() }],
        use_at: vec![0; span.end as usize],
        ..Names::default()
    };
    let mut declarer = Declarer { names, unit };
    let place = Place { scope: TOP_LEVEL, repeats_from: None };
    program.iter().for_each(|statement| declarer.expression(statement, place));
    declarer.names
}

#[derive(Clone, Copy)]
struct Place {
    scope: ScopeId,
    /// The start of the outermost construct around here in which control can move backwards.
    repeats_from: Option<u32>,
}

struct Declarer<'a, 's> {
    names: Names<'s>,
    unit: Unit<'a>,
}

impl<'s> Declarer<'_, 's> {
    fn expression(&mut self, expr: &Expr<'s>, mut place: Place) {
        if budget::is_exhausted(expr.span) {
            return;
        }
        match &expr.kind {
            ExprKind::Function(function) => return self.function(function, place.scope, None),
            ExprKind::Bind(name, value) => return self.binding(*name, value, expr.span, place),
            ExprKind::For(each) => return self.for_loop(each, place),
            ExprKind::Name(name) if self.other_entries_may_bind(*name, place) => {
                self.implicit_global(*name);
            }
            ExprKind::Assign(name, ..)
                if self.other_entries_may_bind(*name, place) || is_constant(name.text) =>
            {
                self.implicit_global(*name);
            }
            // A `default` runs after the values of the cases below it.
            ExprKind::While(_) | ExprKind::Switch(_) => {
                place.repeats_from.get_or_insert(expr.span.start);
            }
            _ => {}
        }
        expr.for_each_child(|child| self.expression(child, place));
    }

    fn other_entries_may_bind(&self, name: Name, place: Place) -> bool {
        let runs_later = matches!(self.unit, Unit::Entry(_)) && place.scope != TOP_LEVEL;
        runs_later || self.unit.inherits(name.text)
    }

    fn binding(&mut self, name: Name<'s>, value: &Expr<'s>, extent: Span, place: Place) {
        let bound_from = place.repeats_from.unwrap_or(extent.end);
        let origin = match value.kind {
            ExprKind::Function(_) => Origin::Function(self.names.scopes.len()),
            ExprKind::Import(path) => Origin::Import(path),
            ExprKind::Array(ref elements) => Origin::Array(elements.len()),
            _ => Origin::Binding,
        };
        let variable = self.variable(name, extent, place.scope, origin, bound_from);
        self.names.variables[variable].changes |= place.repeats_from.is_some();
        match &value.kind {
            ExprKind::Function(function) => self.function(function, place.scope, Some(variable)),
            _ => self.expression(value, place),
        }
    }

    fn for_loop(&mut self, each: &For<'s>, mut place: Place) {
        let For { variable: name, items, body } = each;
        self.expression(items, place);
        let bound_from = *place.repeats_from.get_or_insert(items.span.end);
        let variable = self.variable(*name, name.span, place.scope, Origin::Loop, bound_from);
        self.names.variables[variable].changes = true;
        body.iter().for_each(|statement| self.expression(statement, place));
    }

    fn function(&mut self, function: &Function<'s>, parent: ScopeId, owner: Option<VariableId>) {
        let scope = self.names.scopes.len();
        self.names.scope_at.insert(function.span.start, scope);
        self.names.scopes.push(Scope {
            parent: Some(parent),
            span: function.span,
            owner,
            parameters: function.parameters.clone(),
            ..Scope::default()
        });
        for &parameter in &function.parameters {
            self.variable(parameter, parameter.span, scope, Origin::Parameter, 0);
        }
        let place = Place { scope, repeats_from: None };
        function.body.iter().for_each(|statement| self.expression(statement, place));
    }

    fn implicit_global(&mut self, name: Name<'s>) {
        self.variable(name, name.span, TOP_LEVEL, Origin::Implicit, 0);
    }

    fn variable(
        &mut self,
        name: Name<'s>,
        extent: Span,
        scope: ScopeId,
        origin: Origin,
        bound_from: u32,
    ) -> VariableId {
        let Names { scopes, variables, .. } = &mut self.names;
        if let Some(id) = scopes[scope].get(name.text) {
            let variable = &mut variables[id];
            variable.changes = true;
            variable.bound_from = variable.bound_from.min(bound_from);
            if variable.origin == Origin::Implicit {
                (variable.name, variable.extent, variable.origin) = (name, extent, origin);
            }
            return id;
        }
        scopes[scope].by_name.insert(name.text, variables.len());
        scopes[scope].variables.push(variables.len());
        variables.push(Variable {
            name,
            extent,
            scope,
            origin,
            bound_from,
            changes: false,
            changes_mid_expression: false,
            may_be_unset: false,
            is_captured: false,
            is_captured_early: false,
            is_external: scope == TOP_LEVEL && matches!(self.unit, Unit::Entry(_)),
        });
        variables.len() - 1
    }
}
