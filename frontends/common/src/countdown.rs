//! A loop that runs a given number of times.

use gfxc_ir::program::{BinaryOp, BlockId, Constant, FunctionBuilder, Op, Reg, Type};
use gfxc_ir::source::Span;

/// A loop whose body is being written, between [`Self::open`] and [`Self::close`].
#[derive(Debug)]
pub struct Countdown {
    /// Where a jump out of the loop goes.
    pub exit: BlockId,
    header: BlockId,
    left: Reg,
    span: Span,
}

impl Countdown {
    /// Starts a loop of `count` rounds, or of none if that isn't positive. A float is truncated, and
    /// infinity is more rounds than any run has time for. A timeout points at `span`.
    pub fn open(code: &mut FunctionBuilder, count: Reg, span: Span) -> Self {
        let left = code.at(span).convert(Type::I64, count);
        let (header, exit) = (code.new_block(), code.new_block());
        code.continue_in(header);
        let goes_on = code.binary_with(BinaryOp::Gt, left, Constant::I64(0));
        code.continue_if(goes_on, exit);
        Self { exit, header, left, span }
    }

    /// Ends the body, and goes on after the loop.
    pub fn close(self, code: &mut FunctionBuilder) {
        let one = code.at(self.span).constant(Constant::I64(1));
        code.push(Some(self.left), Op::Binary(BinaryOp::Sub, self.left, one));
        code.loop_back(self.header);
        code.switch_to(self.exit);
    }
}
