//! Checks a `while`, and warns if its counting was forgotten.

use gfxc_frontend::report;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use super::Checker;
use super::statement::Flow;
use crate::builtins::Builtin;
use crate::syntax::ast;
use crate::typed::{CallSite, Callee, Statement, Type};

impl Checker<'_, '_> {
    pub(super) fn repetition(
        &mut self,
        condition: &ast::Expression,
        body: &ast::Block,
    ) -> (Statement, Flow) {
        let earlier = self.diagnostics.len();
        let (first_use, first_call) = (self.body.variable_uses.len(), self.body.calls.len());
        let condition = self.condition(condition);
        let (uses, last_call) = (first_use..self.body.variable_uses.len(), self.body.calls.len());
        let statements = self.block(body).0;

        let start = body.span.start;
        let mut inputs =
            self.body.variable_uses[uses].iter().map(|&(_, id)| &self.body.variables[id]);
        let is_certain = self.diagnostics.len() == earlier && !self.is_broken();
        let may_end = may_vary(&self.body.calls[first_call..], last_call - first_call)
            || self.last_return > start
            || inputs.clone().any(|input| input.last_assignment > start);
        if let Some(input) = inputs.next().filter(|_| is_certain && !may_end) {
            self.diagnostics.push(endless_loop(condition.span, input.name, input.ty));
        }
        let flow = if condition.is_always_true() { Flow::Stops } else { Flow::Continues };
        (Statement::While(condition, statements), flow)
    }
}

/// Whether the first `count` of a loop's `calls`, those of its condition, may change their results.
fn may_vary(calls: &[CallSite], count: usize) -> bool {
    let is_size =
        |call: &CallSite| matches!(call.callee, Callee::Builtin(Builtin::Width | Builtin::Height));
    let may_resize = |call: &CallSite| match call.callee {
        Callee::Builtin(builtin) => {
            matches!(builtin, Builtin::CreateCanvas | Builtin::SaveCanvas | Builtin::Resize)
        }
        Callee::Function(_) => true,
    };
    !calls[..count].iter().all(is_size) || (count > 0 && calls.iter().any(may_resize))
}

/// The warning for a loop whose `condition` reads a variable, and can never change.
fn endless_loop(condition: Span, name: &str, ty: Type) -> Diagnostic {
    let warning = report::endless_loop(condition, name);
    match ty.is_number() {
        true => warning,
        false => Diagnostic { help: vec![format!("assign to `{name}` in the body")], ..warning },
    }
}
