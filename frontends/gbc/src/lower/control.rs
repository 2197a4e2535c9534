//! Loops, conditions, and the operations that evaluate only what they need.

use gfxc_frontend::Countdown;
use gfxc_ir::program::{BinaryOp, BlockId, Reg, Type};
use gfxc_ir::source::Span;

use super::Lowering;
use crate::arithmetic::Arithmetic;
use crate::tree::Node;

impl Lowering<'_> {
    /// `L`.
    pub(super) fn repeat(&mut self, count: &Node, body: &[Node], span: Span) {
        let head = Span { end: count.span.end, ..span };
        let count = self.value(count);
        let countdown = Countdown::open(&mut self.code, count, head);
        let outer_exit = self.loop_exit.replace(countdown.exit);
        self.items(body);
        self.loop_exit = outer_exit;
        countdown.close(&mut self.code);
    }

    /// `i`.
    pub(super) fn conditional(&mut self, condition: &Node, body: &[Node]) {
        let after = self.code.new_block();
        self.continue_if(condition, after);
        self.items(body);
        self.code.continue_in(after);
    }

    /// `I`.
    pub(super) fn choose(&mut self, condition: &Node, then: &Node, otherwise: &Node) -> Reg {
        let result = self.code.register(Type::F64);
        let (other, after) = (self.code.new_block(), self.code.new_block());
        self.continue_if(condition, other);
        self.value_into(result, then);
        self.code.jump(after);
        self.code.switch_to(other);
        self.value_into(result, otherwise);
        self.code.continue_in(after);
        result
    }

    /// `&` and `A`: `value`, or 0 as soon as a condition is 0.
    pub(super) fn guarded<'a>(
        &mut self,
        conditions: impl IntoIterator<Item = &'a Node>,
        value: &Node,
        span: Span,
    ) -> Reg {
        self.code.at(span);
        let (result, after) = (self.code.literal(0.0), self.code.new_block());
        conditions.into_iter().for_each(|condition| self.continue_if(condition, after));
        self.value_into(result, value);
        self.code.continue_in(after);
        result
    }

    /// `|` and `T`: the first candidate that isn't 0, or else `otherwise`.
    pub(super) fn first_nonzero<'a>(
        &mut self,
        candidates: impl IntoIterator<Item = &'a Node>,
        otherwise: &Node,
    ) -> Reg {
        let (result, after) = (self.code.register(Type::F64), self.code.new_block());
        for candidate in candidates {
            self.value_into(result, candidate);
            let is_zero = self.code.against_zero(BinaryOp::Eq, result);
            self.code.continue_if(is_zero, after);
        }
        self.value_into(result, otherwise);
        self.code.continue_in(after);
        result
    }

    fn continue_if(&mut self, condition: &Node, otherwise: BlockId) {
        let value = self.value(condition);
        let holds = self.code.truth(value);
        self.code.continue_if(holds, otherwise);
    }

    fn value_into(&mut self, target: Reg, node: &Node) {
        let value = self.value(node);
        self.code.assign(target, value);
    }
}
