//! Checks the definitions and uses of constants.

use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use super::{Checker, errors};
use crate::codes;
use crate::syntax::ast;
use crate::typed::{Body, CallSite, Callee, Expression, ExpressionKind, FunctionId, Statement};

impl<'a> Checker<'_, 'a> {
    pub(super) fn check_constant(mut self, definition: &ast::Function) -> Body<'a> {
        self.body.additions.push((definition.keyword, "`const`"));
        let reason = definition.result.map(|ty| (ty, "expected because of this"));
        for statement in &definition.body.statements {
            if let ast::StatementKind::Return(Some(value)) = &statement.kind {
                let value = self.expect(value, self.function.result, reason);
                self.body.statements.push(Statement::Return(Some(value)));
            }
        }
        let impure = self.body.calls.iter().find(|call| match call.callee {
            Callee::Function(id) => !self.program.functions[id].is_constant,
            Callee::Builtin(builtin) => !builtin.is_pure(),
        });
        let error = impure.map(|call| self.not_constant(call, definition.body.statements[0].span));
        self.diagnostics.extend(error);
        self.body
    }

    fn not_constant(&self, call: &CallSite, value: Span) -> Diagnostic {
        let message = format!("a constant can't call `{}`", self.text(call.name_span));
        let (name, ty) = (self.function.name, self.function.result.name());
        let function = format!("def {name}(): {ty} {{ return {}; }}", self.text(value));
        Diagnostic::new(codes::NOT_CONSTANT, call.span, message)
            .with_label("expected literals, constants, and built-ins on numbers and colours")
            .with_help(format!("make it a function, `{function}`, and use it as `{name}()`"))
    }

    /// A use of the constant `id`, whose name is at `name_span`.
    pub(super) fn constant(&mut self, id: FunctionId, name_span: Span, span: Span) -> Expression {
        self.record(Callee::Function(id), name_span, span);
        let ty = self.program.functions[id].result;
        Expression { kind: ExpressionKind::Constant(id), ty, span }
    }

    /// `module.NAME`.
    pub(super) fn member(&mut self, module: Span, name_span: Span) -> Expression {
        let (name, span) = (self.text(name_span), module.to(name_span));
        let Some(target) = self.imported(module).filter(|_| !name.is_empty()) else {
            return Expression::error(span);
        };
        if let Some(&id) = self.namespaces[target].constants.get(name) {
            self.check_public(id, name_span);
            self.body.additions.push((span, "constants"));
            return self.constant(id, name_span, span);
        }
        let items = &self.program.functions[self.program.modules[target].functions.clone()];
        let names = items.iter().filter(|each| each.is_constant && each.is_public);
        let hint = (self.namespaces[target].overloads.contains_key(name))
            .then(|| format!("it is a function: call it as `{}(...)`", self.text(span)));
        let names = names.map(|each| each.name);
        let error =
            errors::unknown("constant", name, name_span, names, hint.as_deref(), self.diagnostics);
        self.diagnostics
            .push(error.with_label(format!("`{}` has no such constant", self.text(module))));
        Expression::error(span)
    }
}
