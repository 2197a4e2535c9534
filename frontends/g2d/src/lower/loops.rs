//! `while`, `for`, `break` and `continue`.
//!
//! A `for` tests the kinds of what it goes over, and takes a plain path for ints and for arrays.
//! Where the optimiser knows the kinds it drops the other paths, which leaves a `while` loop's code.

use gfxc_ir::program::{BinaryOp, BlockId, Constant, Kinds, Op, Reg, Type};
use gfxc_ir::source::Span;

use super::Lowerer;
use crate::builtins::iteration::{INDEXABLE, LEN};
use crate::syntax::ast::{Arm, Expr, For};

/// Where the jumps in a loop's body go.
#[derive(Clone, Copy)]
pub(super) struct Loop {
    header: BlockId,
    /// Moves on to the next iteration.
    pub latch: BlockId,
    pub exit: BlockId,
    /// What takes the loop's value, if that is used.
    result: Option<Reg>,
}

impl Lowerer<'_, '_> {
    pub(super) fn while_loop(&mut self, arm: &Arm, span: Span, result: Option<Reg>) {
        self.block_into(&[], result);
        let this = self.open_loop(result);
        self.continue_if(&arm.condition, this.exit);
        self.body(&arm.body, this);
        self.close_loop(this, Span { end: arm.condition.span.end, ..span });
    }

    pub(super) fn for_loop(&mut self, each: &For, span: Span) {
        let header = Span { end: each.items.span.end, ..span };
        match self.names.possible_range(&each.items) {
            Some((callee, arguments)) => self.over_range(each, callee, arguments, header),
            None => self.over_elements(each, header),
        }
    }

    /// `break` or `continue`. The checker has refused one that is outside a loop.
    pub(super) fn leave_body(&mut self, target: fn(Loop) -> BlockId) {
        if let Some(innermost) = self.frame.innermost_loop {
            self.block_into(&[], innermost.result);
            self.code.jump(target(innermost));
        }
    }

    pub(super) fn open_loop(&mut self, result: Option<Reg>) -> Loop {
        let [header, latch, exit] = [(); 3].map(|()| self.code.new_block());
        self.code.continue_in(header);
        Loop { header, latch, exit, result }
    }

    /// Lowers the body, and goes on in the latch.
    pub(super) fn body(&mut self, body: &[Expr], this: Loop) {
        let outer = self.frame.innermost_loop.replace(this);
        self.block_into(body, this.result);
        self.frame.innermost_loop = outer;
        self.code.continue_in(this.latch);
    }

    /// A timeout points at `span`.
    pub(super) fn close_loop(&mut self, this: Loop, span: Span) {
        self.code.at(span).loop_back(this.header);
        self.code.switch_to(this.exit);
    }

    fn over_elements(&mut self, each: &For, header: Span) {
        let items = self.copy_of(&each.items);
        let count = self.make_indexable(items, each.items.span);
        let position = self.code.constant(Constant::I64(0));

        let this = self.open_loop(None);
        let has_more = self.code.binary(BinaryOp::Lt, position, count);
        self.code.continue_if(has_more, this.exit);
        let index = self.dynamic(position);
        let element = self.code.value(Type::DYN, Op::GetIndex { target: items, index });
        self.write(self.names.use_of(each.variable), element);
        self.body(&each.body, this);
        self.increment(position);
        self.close_loop(this, header);
    }

    /// Puts what a loop indexes to go over `items` in their place, and gives its length.
    pub(super) fn make_indexable(&mut self, items: Reg, span: Span) -> Reg {
        let count = self.code.at(span).constant(Constant::I64(0));
        self.either(
            |this, otherwise| this.continue_if_kind(items, Kinds::ARRAY, otherwise),
            |this| this.code.push(Some(count), Op::ArrayLength(items)),
            |this| {
                let indexable = this.call_host(*INDEXABLE, [items].into());
                // That has failed for any other kind, but the optimiser can't know.
                this.either(
                    |this, otherwise| {
                        this.continue_if_kind(items, Kinds::HASH | Kinds::STR, otherwise)
                    },
                    |this| {
                        this.code.assign(items, indexable);
                        let length = this.call_host(*LEN, [items].into());
                        this.code.assign(count, length);
                    },
                    |_| {},
                );
            },
        );
        count
    }

    /// The value of `expr` in a register of its own, since the body may change a variable's.
    pub(super) fn copy_of(&mut self, expr: &Expr) -> Reg {
        let value = self.typed_value(expr);
        self.code.convert(Type::DYN, value)
    }

    pub(super) fn increment(&mut self, counter: Reg) {
        let one = self.code.constant(Constant::I64(1));
        self.code.push(Some(counter), Op::Binary(BinaryOp::Add, counter, one));
    }
}
