//! Checks `while`, `for`, `break` and `continue`, and warns of a loop that can't end.

use gfxc_frontend::report;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use super::Checker;
use super::call::Position;
use super::division::Counter;
use super::statement::Flow;
use crate::builtins::Builtin;
use crate::codes;
use crate::syntax::ast::{self, Literal};
use crate::typed::{CallSite, Callee, Expression, ExpressionKind, For, Role, Statement, Type};

impl Checker<'_, '_> {
    pub(super) fn while_loop(
        &mut self,
        condition: &ast::Expression,
        body: &ast::Block,
    ) -> (Statement, Flow) {
        let earlier = self.diagnostics.len();
        let (first_use, first_call) = (self.body.variable_uses.len(), self.body.calls.len());
        let condition = self.condition(condition);
        let (uses, last_call) = (first_use..self.body.variable_uses.len(), self.body.calls.len());
        let (statements, has_break) = self.loop_body(body, Counter::of_condition(&condition));

        let start = body.span.start;
        let mut inputs =
            self.body.variable_uses[uses].iter().map(|&(_, id)| &self.body.variables[id]);
        let is_certain = self.diagnostics.len() == earlier && !self.is_broken();
        let may_end = has_break
            || self.may_vary(&self.body.calls[first_call..], last_call - first_call)
            || self.last_return > start
            || inputs.clone().any(|input| input.last_assignment > start);
        if let Some(input) = inputs.next().filter(|_| is_certain && !may_end) {
            self.diagnostics.push(endless_loop(condition.span, input.name, input.ty));
        }
        let flow =
            if condition.is_always_true() && !has_break { Flow::Stops } else { Flow::Continues };
        (Statement::While(condition, statements), flow)
    }

    pub(super) fn for_loop(&mut self, each: &ast::For) -> Statement {
        self.body.additions.push((each.keyword, "`for`"));
        let range = (self.range(each), each.range.span);
        if let [start, stop] = &range.0[..]
            && let (Some(Literal::Int(from)), Some(Literal::Int(to))) =
                (start.literal(), stop.literal())
            && from > to
        {
            self.diagnostics.push(report::falling_range(start.span, stop.span));
        }
        let outer_names = self.declared.len();
        let counter = self.declare(each.counter, Type::Int, each.counter);
        let variable = &mut self.body.variables[counter];
        (variable.role, variable.scope) = (Role::Counter, each.body.span);
        let body = self.loop_body(&each.body, Counter::of_range(counter, &range.0)).0;
        self.end_scope(outer_names);
        Statement::For(Box::new(For { counter, range, body }))
    }

    /// The arguments of the `range` in a loop's head.
    fn range(&mut self, each: &ast::For) -> Vec<Expression> {
        if let ast::ExpressionKind::Call(call) = &each.range.kind
            && call.module.is_none()
            && self.text(call.name) == "range"
        {
            return match self.call_at(call, Position::ForHead).kind {
                ExpressionKind::Call(_, arguments) => arguments,
                _ => Vec::new(),
            };
        }
        let value = self.value(&each.range);
        if value.ty != Type::Unknown && !self.source.damage.touches(each.keyword.to(value.span)) {
            let error =
                Diagnostic::new(codes::NOT_A_RANGE, value.span, "a `for` goes over a `range`")
                    .with_label(format!("this is {}", value.ty))
                    .with_help("write `range(stop)` or `range(start, stop, step)`");
            self.diagnostics.push(match value.ty {
                Type::Int => {
                    error.with_fix(value.span, format!("range({})", self.text(value.span)))
                }
                _ => error,
            });
        }
        Vec::new()
    }

    /// The checked body, and whether a `break` leaves it.
    fn loop_body(&mut self, body: &ast::Block, counter: Option<Counter>) -> (Vec<Statement>, bool) {
        let outer = self.loop_has_break.replace(false);
        let outer_counters = self.counters.len();
        self.counters.extend(counter);
        let statements = self.block(body).0;
        self.counters.truncate(outer_counters);
        (statements, std::mem::replace(&mut self.loop_has_break, outer) == Some(true))
    }

    /// Checks a `break` or a `continue`.
    pub(super) fn jump(&mut self, statement: Statement, span: Span) -> (Statement, Flow) {
        let is_break = matches!(statement, Statement::Break);
        let keyword = if is_break { "`break`" } else { "`continue`" };
        self.body.additions.push((span, keyword));
        let Some(has_break) = &mut self.loop_has_break else {
            if !self.is_broken() {
                self.diagnostics.push(
                    Diagnostic::new(
                        codes::OUTSIDE_LOOP,
                        span,
                        format!("{keyword} is outside any loop"),
                    )
                    .with_label("expected this in a `for` or a `while` of this function")
                    .with_help("`return` leaves a function"),
                );
            }
            return (statement, Flow::Continues);
        };
        *has_break |= is_break;
        (statement, Flow::Stops)
    }

    /// Whether the first `count` of a loop's `calls`, those of its condition, may change their results.
    fn may_vary(&self, calls: &[CallSite], count: usize) -> bool {
        let may_resize = |call: &CallSite| match call.callee {
            Callee::Builtin(builtin) => {
                builtin.pushes_canvas() || matches!(builtin, Builtin::SaveCanvas | Builtin::Resize)
            }
            Callee::Function(id) => !self.program.functions[id].is_constant,
        };
        let size_may_vary = count > 0 && calls.iter().any(may_resize);
        calls[..count].iter().any(|call| match call.callee {
            Callee::Builtin(Builtin::Width | Builtin::Height) => size_may_vary,
            Callee::Builtin(builtin) => !builtin.is_pure(),
            Callee::Function(id) => !self.program.functions[id].is_constant,
        })
    }
}

/// The warning for a loop whose `condition` reads a variable, and can never change.
fn endless_loop(condition: Span, name: &str, ty: Type) -> Diagnostic {
    let warning = report::endless_loop(condition, name);
    match ty.is_number() {
        true => warning,
        false => Diagnostic { help: vec![format!("assign to `{name}` in the body")], ..warning },
    }
}
