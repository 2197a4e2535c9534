//! Lowers `while`, `for`, `break` and `continue`.

use gfxc_ir::program::Constant::{F64, I32};
use gfxc_ir::program::{BinaryOp, BlockId, Op, Reg, Type, UnaryOp};

use super::Lowering;
use crate::typed::{Expression, For, Statement};

/// Where a loop's body can jump to.
#[derive(Clone, Copy)]
pub(super) struct Targets {
    pub latch: BlockId,
    pub exit: BlockId,
    /// How many subcanvases are open round the loop.
    open_subcanvases: usize,
}

impl Lowering<'_, '_> {
    pub(super) fn while_loop(&mut self, condition: &Expression, body: &[Statement]) {
        let (header, exit) = (self.code.new_block(), self.code.new_block());
        self.code.continue_in(header);
        if !condition.is_always_true() {
            self.continue_if(condition, exit);
        }
        self.loop_body(body, exit);
        self.code.at(condition.span).loop_back(header);
        self.code.switch_to(exit);
    }

    pub(super) fn for_loop(&mut self, For { counter, range: (arguments, span), body }: &For) {
        let counter = Reg::new(*counter);
        let known_step = arguments.get(2).map_or(Some(I32(1)), |step| self.known(step));
        // Copies, since the body may assign to the variables that they name.
        let mut values = Vec::new();
        for argument in arguments {
            let value = self.value(argument);
            values.push(self.code.convert(Type::I32, value));
        }
        let code = self.code.at(*span);
        let [start, stop, step] = match values[..] {
            [stop] => [code.constant(I32(0)), stop, code.constant(I32(1))],
            [start, stop] => [start, stop, code.constant(I32(1))],
            [start, stop, step] => [start, stop, step],
            _ => return,
        };
        code.assign(counter, start);
        // A longer step could jump past the end of the ints, so a second variable counts iterations.
        let (index, comparison, limit) = match known_step {
            Some(I32(1)) => (counter, BinaryOp::Lt, stop),
            Some(I32(-1)) => (counter, BinaryOp::Gt, stop),
            _ => {
                let (index, limit) = self.iteration_count([start, stop, step]);
                (index, BinaryOp::Lt, limit)
            }
        };
        let (header, exit) = (self.code.new_block(), self.code.new_block());
        self.code.continue_in(header);
        let goes_on = self.code.binary(comparison, index, limit);
        self.code.continue_if(goes_on, exit);
        self.loop_body(body, exit);
        let code = self.code.at(*span);
        code.push(Some(counter), Op::Binary(BinaryOp::Add, counter, step));
        if index != counter {
            let one = code.constant(I32(1));
            code.push(Some(index), Op::Binary(BinaryOp::Add, index, one));
        }
        code.loop_back(header);
        code.switch_to(exit);
    }

    /// A variable, and the value that it has after 1 is added for each int of a range. It starts
    /// at the smallest int, because a range can have more ints than the largest.
    fn iteration_count(&mut self, range @ [.., step]: [Reg; 3]) -> (Reg, Reg) {
        let code = &mut self.code;
        let is_zero = code.binary_with(BinaryOp::Eq, step, I32(0));
        code.effect(Op::TrapIf(is_zero, self.shared.traps.zero_step));
        let [start, stop, step] = range.map(|value| code.convert(Type::F64, value));
        let length = code.binary(BinaryOp::Sub, stop, start);
        let steps = code.binary(BinaryOp::Div, length, step);
        let count = code.unary(UnaryOp::Ceil, steps);
        let limit = code.binary_with(BinaryOp::Add, count, F64(i32::MIN.into()));
        let smallest = code.constant(I32(i32::MIN));
        (code.convert(Type::I32, smallest), code.convert(Type::I32, limit))
    }

    /// Lowers the body, and goes on in the block that `continue` jumps to.
    fn loop_body(&mut self, body: &[Statement], exit: BlockId) {
        let (latch, open_subcanvases) = (self.code.new_block(), self.open_subcanvases);
        let outer = self.innermost_loop.replace(Targets { latch, exit, open_subcanvases });
        self.block(body);
        self.innermost_loop = outer;
        self.code.continue_in(latch);
    }

    pub(super) fn leave_iteration(&mut self, target: fn(Targets) -> BlockId) {
        if let Some(targets) = self.innermost_loop {
            self.end_subcanvases(targets.open_subcanvases);
            self.code.jump(target(targets));
        }
    }
}
