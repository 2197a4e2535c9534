//! Declares, reads and assigns variables.

use gfxc_frontend::report;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use super::declarations::named_type;
use super::{Checker, errors, hints};
use crate::builtins::Builtin;
use crate::codes;
use crate::syntax::ast::{self, Step};
use crate::typed::{
    Expression, ExpressionKind, FunctionId, Role, Statement, Type, Variable, VariableId,
};

/// How many declarations back to look for one whose block has ended.
const REACH: usize = 200;

impl<'a> Checker<'_, 'a> {
    pub(super) fn declaration(
        &mut self,
        binding: ast::Binding,
        value: &Option<ast::Expression>,
        span: Span,
    ) -> Statement {
        let ty = named_type(binding.ty, self.module.text, self.diagnostics);
        let value = match value {
            Some(value) => self.expect(value, ty, Some((binding.ty, "expected because of this"))),
            None => Expression { kind: ExpressionKind::Zero, ty, span },
        };
        Statement::Assign(self.declare(binding.name, ty, span), value)
    }

    pub(super) fn declare(&mut self, name_span: Span, ty: Type, declaration: Span) -> VariableId {
        let (name, id) = (self.text(name_span), self.body.variables.len());
        let first = self.visible.get(name).copied();
        if let Some(first) = first {
            let first = &mut self.body.variables[first];
            let error = report::duplicate("variable", name, name_span, first.name_span);
            let help = format!("choose another name, or assign with `{name} = ...`");
            self.diagnostics.push(error.with_help(help));
            // Later uses may mean either.
            first.is_read = true;
            first.ty = if first.ty == ty { ty } else { Type::Unknown };
        } else {
            if let Some(&constant) = self.namespace().constants.get(name) {
                let first = self.program.functions[constant].name_span;
                let error = report::duplicate("name", name, name_span, first);
                self.diagnostics.push(error.with_help("a constant has this name; choose another"));
            }
            self.visible.insert(name, id);
            self.declared.push(name);
        }
        self.body.variables.push(Variable {
            name,
            ty,
            name_span,
            declaration,
            scope: Span { start: declaration.end.min(self.block.end), ..self.block },
            role: Role::Local,
            is_read: first.is_some(),
            last_assignment: 0,
        });
        id
    }

    /// Takes all but the first `count` names out of scope.
    pub(super) fn end_scope(&mut self, count: usize) {
        for name in self.declared.drain(count..) {
            self.visible.remove(name);
        }
    }

    pub(super) fn assignment(
        &mut self,
        name: Span,
        value: &ast::Expression,
        span: Span,
    ) -> Statement {
        if let Some(id) = self.variable(name) {
            self.note_assignment(id, name);
            let Variable { ty, name_span, .. } = self.body.variables[id];
            let value = self.expect(value, ty, Some((name_span, "declared here")));
            return Statement::Assign(id, value);
        }
        let value = self.value(value);
        if let Some(&id) = self.namespace().constants.get(self.text(name)) {
            self.constant(id, name, name);
            self.assigned_constant(id, name);
        } else if !self.is_covered(name) {
            let error =
                self.out_of_scope(name).unwrap_or_else(|| self.undeclared(name, value.ty, span));
            self.diagnostics.push(error);
        }
        Statement::Evaluate(value)
    }

    /// `name += value` and the like, which is `name = name + (value)`.
    pub(super) fn update(
        &mut self,
        name: Span,
        step: &Step<ast::Expression>,
        span: Span,
    ) -> Statement {
        self.body.additions.push((step.span, "compound assignment"));
        let target = self.read(name);
        let (ty, id) = match target.kind {
            ExpressionKind::Variable(id) => (target.ty, id),
            ExpressionKind::Constant(id) => {
                self.assigned_constant(id, name);
                return Statement::Evaluate(self.value(&step.operand));
            }
            _ => return Statement::Evaluate(self.value(&step.operand)),
        };
        self.note_assignment(id, name);
        let value = self.operations(target, std::slice::from_ref(step), span);
        if !value.ty.fits(ty) {
            let error = errors::mismatch(ty, self.found(step.operand.span, value.ty));
            self.diagnostics
                .push(error.with_related(self.body.variables[id].name_span, "declared here"));
        }
        Statement::Assign(id, value)
    }

    fn note_assignment(&mut self, id: VariableId, name: Span) {
        let variable = &mut self.body.variables[id];
        variable.last_assignment = name.start;
        if variable.role == Role::Counter {
            let error =
                read_only(variable.name, name, variable.name_span, "the counter of a `for`");
            self.diagnostics.push(error.with_help("give `range` a step, or count with `while`"));
        }
    }

    fn assigned_constant(&mut self, id: FunctionId, name: Span) {
        let constant = &self.program.functions[id];
        let error = read_only(constant.name, name, constant.name_span, "a constant");
        self.diagnostics.push(error.with_help("copy it into a variable, and change that"));
    }

    pub(super) fn read(&mut self, span: Span) -> Expression {
        if let Some(id) = self.variable(span) {
            let variable = &mut self.body.variables[id];
            variable.is_read = true;
            return Expression { kind: ExpressionKind::Variable(id), ty: variable.ty, span };
        }
        if let Some(&id) = self.namespace().constants.get(self.text(span)) {
            return self.constant(id, span, span);
        }
        if !self.is_covered(span) {
            let error = self.out_of_scope(span).or_else(|| self.something_else(span));
            let error = error.unwrap_or_else(|| self.misspelled(span));
            self.diagnostics.push(error);
        }
        Expression::error(span)
    }

    /// The variable whose name is at `span`.
    fn variable(&mut self, span: Span) -> Option<VariableId> {
        let id = *self.visible.get(self.text(span))?;
        self.body.variable_uses.push((span, id));
        Some(id)
    }

    /// Whether another error accounts for an unknown name: a declaration that is out of place,
    /// or its first use in a function where a syntax error may have cost the declaration.
    fn is_covered(&mut self, span: Span) -> bool {
        let name = self.text(span);
        self.namespace().stray_names.contains(name)
            || (self.is_broken() && !self.unknown.insert(name))
    }

    fn unknown_variable(&self, span: Span, names: impl IntoIterator<Item = &'a str>) -> Diagnostic {
        errors::unknown("variable", self.text(span), span, names, None, self.diagnostics)
    }

    fn out_of_scope(&self, span: Span) -> Option<Diagnostic> {
        let mut recent = self.body.variables.iter().rev().take(REACH);
        let ended = recent.find(|variable| variable.name == self.text(span))?;
        Some(
            self.unknown_variable(span, [])
                .with_related(ended.name_span, "this one ended with its block")
                .with_help("declare it before that block"),
        )
    }

    /// The error for a name that is a function's, or that other languages predefine.
    fn something_else(&self, span: Span) -> Option<Diagnostic> {
        let (name, error) = (self.text(span), self.unknown_variable(span, []));
        let is_defined = self.namespace().overloads.contains_key(name);
        if let Some(literal) = hints::literal(name).filter(|_| !is_defined) {
            let help = format!("`{name}` isn't predefined: write `{literal}`, or define a `const`");
            return Some(error.with_help(help).with_fix(span, literal));
        }
        if is_defined || Builtin::named(name).any(|builtin| !builtin.is_range()) {
            return Some(
                error.with_help(format!("`{name}` is a function: call it as `{name}(...)`")),
            );
        }
        hints::for_variable(name).map(|hint| error.with_help(hint))
    }

    fn misspelled(&mut self, span: Span) -> Diagnostic {
        let items = self.program.functions[self.module.functions.clone()].iter();
        let constants = items.filter(|each| each.is_constant).map(|each| each.name);
        let names = self.declared.iter().rev().copied().chain(constants).chain(["true", "false"]);
        let error = self.unknown_variable(span, names);
        if let Some(&meant) = error.fix.as_ref().and_then(|fix| self.visible.get(&*fix.replacement))
        {
            self.body.variables[meant].is_read = true;
        }
        error
    }

    /// The error for assigning to a new name. It is declared, so that its uses cause no more.
    fn undeclared(&mut self, name: Span, ty: Type, statement: Span) -> Diagnostic {
        let mut error = self.misspelled(name);
        let id = self.declare(name, ty, statement);
        self.body.variables[id].is_read = true;
        if ty != Type::Unknown {
            let declaration = format!("{}: {}", self.text(name), ty.name());
            error = error.with_help(format!("to declare it, write `{declaration} = ...`"));
            // `dy` is one letter from `dx`, but is no typo for it.
            if error.fix.is_none() || self.text(name).len() <= 2 {
                error = error.with_fix(name, declaration);
            }
        }
        error
    }
}

fn read_only(name: &str, span: Span, definition: Span, what: &str) -> Diagnostic {
    Diagnostic::new(codes::READ_ONLY, span, format!("`{name}` can't be assigned"))
        .with_label(format!("this is {what}"))
        .with_related(definition, "declared here")
}
