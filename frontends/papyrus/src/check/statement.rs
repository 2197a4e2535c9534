//! Checks statements, scopes and the paths through a function.

use gfxc_frontend::report;
use gfxc_ir::budget;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use super::Checker;
use crate::codes;
use crate::syntax::ast::{self, StatementKind};
use crate::typed::{Body, Expression, Role, Statement, Type};

/// Whether a piece of code can end and let the next one run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Flow {
    Continues,
    Stops,
}

impl<'a> Checker<'_, 'a> {
    pub(super) fn check(mut self, definition: &ast::Function) -> Body<'a> {
        if definition.is_constant {
            return self.check_constant(definition);
        }
        if self.text(definition.keyword) == "fn" {
            self.body.additions.push((definition.keyword, "`fn`"));
        }
        let function = self.function;
        let bindings = definition.parameters.iter().flatten();
        for (binding, &(_, ty)) in bindings.zip(&function.parameters) {
            if budget::is_exhausted(binding.name) {
                break;
            }
            let parameter = self.declare(binding.name, ty, binding.name.to(binding.ty));
            self.body.variables[parameter].role = Role::Parameter;
        }
        let (statements, flow) = self.block(&definition.body);
        if let Some(result) = definition.result
            && flow == Flow::Continues
            && !function.result.fits(Type::Void)
            && !self.is_broken()
        {
            let message = format!("`{}` can end without returning a value", function.name);
            let closing_brace = Span { start: function.span.end - 1, ..function.span };
            self.diagnostics.push(
                Diagnostic::new(codes::MISSING_RETURN, result, message)
                    .with_label(format!("every path must return {}", function.result))
                    .with_related(closing_brace, "a path gets here")
                    .with_help("add a `return` at the end"),
            );
        }
        Body { statements, ..self.body }
    }

    pub(super) fn block(&mut self, block: &ast::Block) -> (Vec<Statement>, Flow) {
        let (outer, outer_names) =
            (std::mem::replace(&mut self.block, block.span), self.declared.len());
        let mut statements = Vec::with_capacity(block.statements.len());
        let mut stop = None;
        for (position, statement) in block.statements.iter().enumerate() {
            if budget::is_exhausted(statement.span) {
                break;
            }
            let (checked, flow) = self.statement(statement);
            statements.push(checked);
            stop = stop.or((flow == Flow::Stops).then_some(position));
        }
        if let Some([cause, first, rest @ ..]) = stop.map(|position| &block.statements[position..])
            && !self.is_broken()
        {
            let span = first.span.to(rest.last().unwrap_or(first).span);
            self.diagnostics.push(report::unreachable(span, cause.span));
        }
        self.end_scope(outer_names);
        self.block = outer;
        (statements, if stop.is_some() { Flow::Stops } else { Flow::Continues })
    }

    fn statement(&mut self, statement: &ast::Statement) -> (Statement, Flow) {
        let span = statement.span;
        let simple = match &statement.kind {
            StatementKind::Declare(binding, value) => self.declaration(*binding, value, span),
            StatementKind::Assign(name, value) => self.assignment(*name, value, span),
            StatementKind::Update(name, step) => self.update(*name, step, span),
            StatementKind::For(each) => self.for_loop(each),
            StatementKind::Break => return self.jump(Statement::Break, span),
            StatementKind::Continue => return self.jump(Statement::Continue, span),
            StatementKind::Expression(expression) => self.lone_expression(expression, span),
            StatementKind::Error => Statement::Evaluate(Expression::error(span)),
            StatementKind::Return(value) => {
                return (self.return_statement(value, span), Flow::Stops);
            }
            StatementKind::If(branches, otherwise) => return self.conditional(branches, otherwise),
            StatementKind::While(condition, body) => return self.while_loop(condition, body),
            StatementKind::Block(block) => {
                let (body, flow) = self.block(block);
                return (Statement::Block(body), flow);
            }
            StatementKind::Subcanvas(call, body) => {
                let opening = self.call(call);
                let outer = self.subcanvas.replace(call.name);
                let (body, flow) = self.block(body);
                self.subcanvas = outer;
                return (Statement::Subcanvas(opening, body), flow);
            }
        };
        (simple, Flow::Continues)
    }

    fn lone_expression(&mut self, expression: &ast::Expression, span: Span) -> Statement {
        let earlier = self.diagnostics.len();
        let checked = self.expression(expression);
        // A word before a syntax error may have been meant as anything.
        if matches!(expression.kind, ast::ExpressionKind::Name) && self.source.damage.touches(span)
        {
            self.diagnostics.truncate(earlier);
        }
        let is_call = matches!(expression.kind, ast::ExpressionKind::Call(_));
        if !is_call && !self.is_broken() && self.diagnostics.len() == earlier {
            let error =
                Diagnostic::new(codes::NOT_A_STATEMENT, expression.span, "this does nothing")
                    .with_label("expected a call, an assignment or a declaration");
            self.diagnostics.push(match &expression.kind {
                ast::ExpressionKind::Chain(_, steps)
                    if let [step] = &steps[..]
                        && step.operator == ast::Operator::Equal =>
                {
                    error.with_help("`==` compares; `=` assigns").with_fix(step.span, "=")
                }
                _ => error,
            });
        }
        Statement::Evaluate(checked)
    }

    fn return_statement(&mut self, value: &Option<ast::Expression>, span: Span) -> Statement {
        let (name, result, name_span) =
            (self.function.name, self.function.result, self.function.name_span);
        self.last_return = span.start;
        let returns = format!("`{name}` returns {result}");
        let Some(value) = value else {
            if !result.fits(Type::Void) && !self.source.damage.touches(span) {
                let error = Diagnostic::new(codes::TYPE_MISMATCH, span, returns);
                self.diagnostics
                    .push(error.with_label(format!("expected {result} after `return`")));
            }
            return Statement::Return(None);
        };
        if result != Type::Void {
            return Statement::Return(Some(self.expect(
                value,
                result,
                Some((name_span, &returns)),
            )));
        }
        let value = self.expression(value);
        if value.ty != Type::Unknown && !self.source.damage.touches(span) {
            let help = match value.ty {
                Type::Void => "make the call first, then `return;`".into(),
                ty => format!("to return it, put `: {}` after the parameters", ty.name()),
            };
            let error = Diagnostic::new(codes::TYPE_MISMATCH, value.span, returns);
            self.diagnostics.push(error.with_label("expected `;` after `return`").with_help(help));
        }
        Statement::Return(None)
    }

    fn conditional(
        &mut self,
        branches: &[(ast::Expression, ast::Block)],
        otherwise: &Option<ast::Block>,
    ) -> (Statement, Flow) {
        let mut any_continues = false;
        let mut checked = Vec::with_capacity(branches.len());
        for (condition, block) in branches {
            let condition = self.condition(condition);
            let (body, flow) = self.block(block);
            any_continues |= flow == Flow::Continues;
            checked.push((condition, body));
        }
        let (otherwise, flow) = match otherwise {
            Some(block) => self.block(block),
            None => (Vec::new(), Flow::Continues),
        };
        (Statement::If(checked, otherwise), if any_continues { Flow::Continues } else { flow })
    }

    pub(super) fn condition(&mut self, condition: &ast::Expression) -> Expression {
        let inner = match &condition.kind {
            ast::ExpressionKind::Parenthesized(inner) => inner,
            _ => condition,
        };
        let checked = self.value(inner);
        // What is left of `(x = 1)` after its syntax error is no bool, and needs no second report.
        if !self.source.damage.touches(condition.span) {
            self.require(&checked, Type::Bool, None);
        }
        checked
    }
}
