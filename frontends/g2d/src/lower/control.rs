//! Statements, and everything that branches.

use gfxc_ir::budget;
use gfxc_ir::program::{BinaryOp, BlockId, Constant, Kinds, Op, Reg, Type, UnaryOp};

use super::Lowerer;
use crate::names::TOP_LEVEL;
use crate::syntax::ast::{Arm, Expr, ExprKind, Link, Store, Switch};

impl Lowerer<'_, '_> {
    /// Runs statements whose value nobody uses.
    pub(super) fn block(&mut self, block: &[Expr]) {
        block.iter().for_each(|statement| self.statement(statement, None));
    }

    /// Runs statements, and gives the value of the last.
    pub(super) fn block_value(&mut self, block: &[Expr]) -> Reg {
        let Some((last, others)) = block.split_last() else { return self.null() };
        self.block(others);
        self.value(last)
    }

    pub(super) fn block_into(&mut self, block: &[Expr], result: Option<Reg>) {
        let Some(result) = result else { return self.block(block) };
        let value = self.block_value(block);
        self.code.assign(result, value);
    }

    /// Runs `expr` for its effects. An `if`, a `while` or a `switch` leaves its value in `result`.
    pub(super) fn statement(&mut self, expr: &Expr, result: Option<Reg>) {
        if budget::is_exhausted(expr.span) {
            return;
        }
        self.code.at(expr.span);
        match &expr.kind {
            ExprKind::Bind(name, value) => {
                let value = self.value(value);
                self.write(self.names.use_of(*name), value);
            }
            ExprKind::Assign(_, equals, value) => {
                let value = self.value(value);
                self.write(self.names.assignment_at(*equals), value);
            }
            ExprKind::Store(store) => self.store_element(store),
            ExprKind::Return(value) => {
                let value = self.block_value(value.as_deref().map_or(&[], std::slice::from_ref));
                self.code.ret((self.frame.scope != TOP_LEVEL).then_some(value));
            }
            ExprKind::If(arms, otherwise) => {
                self.conditional(arms, otherwise.as_deref().unwrap_or_default(), result);
            }
            ExprKind::While(arm) => self.while_loop(arm, expr.span, result),
            ExprKind::For(each) => self.for_loop(each, expr.span),
            ExprKind::Break => self.leave_body(|innermost| innermost.exit),
            ExprKind::Continue => self.leave_body(|innermost| innermost.latch),
            ExprKind::Switch(switch) => self.switch(switch, result),
            _ => drop(self.typed_value(expr)),
        }
    }

    fn store_element(&mut self, store: &Store) {
        let (target, index) = (self.value(&store.target), self.value(&store.index));
        let value = match store.operator {
            Some((op, op_span)) => {
                let old =
                    self.code.at(store.index_span).value(Type::DYN, Op::GetIndex { target, index });
                let operand = self.value(&store.value);
                self.code.at(op_span).binary(op, old, operand)
            }
            None => self.value(&store.value),
        };
        self.code.at(store.index_span).effect(Op::SetIndex { target, index, value });
    }

    fn conditional(&mut self, arms: &[Arm], otherwise: &[Expr], result: Option<Reg>) {
        let done = self.code.new_block();
        for arm in arms {
            let next = self.code.new_block();
            self.continue_if(&arm.condition, next);
            self.block_into(&arm.body, result);
            self.code.jump(done);
            self.code.switch_to(next);
        }
        self.block_into(otherwise, result);
        self.code.continue_in(done);
    }

    fn switch(&mut self, switch: &Switch, result: Option<Reg>) {
        let subject = self.value(&switch.subject);
        let done = self.code.new_block();
        for case in &switch.cases {
            let (body, next) = (self.code.new_block(), self.code.new_block());
            case.values.iter().for_each(|value| self.jump_if_matches(subject, value, body));
            self.code.jump(next);
            self.code.switch_to(body);
            self.block_into(&case.body, result);
            self.code.jump(done);
            self.code.switch_to(next);
        }
        self.block_into(switch.default.as_deref().unwrap_or_default(), result);
        self.code.continue_in(done);
    }

    /// A case matches if its value is `true`, or is the same as the subject.
    fn jump_if_matches(&mut self, subject: Reg, case: &Expr, target: BlockId) {
        let value = self.value(case);
        let truth = self.code.at(case.span).constant(Constant::Bool(true));
        for wanted in [self.dynamic(truth), subject] {
            let (is_same, next) =
                (self.code.binary(BinaryOp::Same, value, wanted), self.code.new_block());
            self.code.branch(is_same, target, next);
            self.code.switch_to(next);
        }
    }

    /// Goes on if `condition` is true, and jumps to `otherwise` if it isn't.
    pub(super) fn continue_if(&mut self, condition: &Expr, otherwise: BlockId) {
        match &condition.kind {
            ExprKind::Chain(first, links) if links.iter().any(Link::is_logical) => {
                self.continue_if_chain(first, links, otherwise);
            }
            _ => {
                let value = self.typed_value(condition);
                self.continue_if_true(value, otherwise);
            }
        }
    }

    fn continue_if_chain(&mut self, first: &Expr, links: &[Link], otherwise: BlockId) {
        let (operations, logic) = links.split_at(links.partition_point(|link| !link.is_logical()));
        let (holds, mut fails) = (self.code.new_block(), self.code.new_block());
        let value = self.operations(first, operations);
        self.continue_if_true(value, fails);
        for link in logic {
            if link.op == BinaryOp::Or {
                self.code.jump(holds);
                self.code.switch_to(fails);
                fails = self.code.new_block();
            }
            self.continue_if(&link.operand, fails);
        }
        self.code.jump(holds);
        self.code.switch_to(fails);
        self.code.jump(otherwise);
        self.code.switch_to(holds);
    }

    /// Runs `then` if `test` goes on, and `otherwise` if it jumps to the block that it is given.
    pub(super) fn either(
        &mut self,
        test: impl FnOnce(&mut Self, BlockId),
        then: impl FnOnce(&mut Self),
        otherwise: impl FnOnce(&mut Self),
    ) {
        let (fails, done) = (self.code.new_block(), self.code.new_block());
        test(self, fails);
        then(self);
        self.code.jump(done);
        self.code.switch_to(fails);
        otherwise(self);
        self.code.continue_in(done);
    }

    pub(super) fn continue_if_kind(&mut self, value: Reg, kinds: Kinds, otherwise: BlockId) {
        let has_kind = self.code.value(Type::Bool, Op::HasKind(value, kinds));
        self.code.continue_if(has_kind, otherwise);
    }

    fn continue_if_true(&mut self, value: Reg, otherwise: BlockId) {
        let truth = self.truth(value);
        self.code.continue_if(truth, otherwise);
    }

    /// Whether `condition` is true, as a plain bool.
    pub(super) fn condition_value(&mut self, condition: &Expr) -> Reg {
        let (result, done) = (self.code.constant(Constant::Bool(false)), self.code.new_block());
        self.continue_if(condition, done);
        self.code.push(Some(result), Op::Const(Constant::Bool(true)));
        self.code.continue_in(done);
        result
    }

    /// Whether a value of any type is true, as a plain bool.
    pub(super) fn truth(&mut self, value: Reg) -> Reg {
        if self.code.type_of(value) == Type::Bool {
            return value;
        }
        let value = self.dynamic(value);
        self.code.unary(UnaryOp::Truthy, value)
    }
}
