//! How frontends write functions.

use super::{
    BinaryOp, Block, BlockId, Constant, Function, Instruction, Op, Origin, Reg, Terminator, Type,
    UnaryOp,
};
use crate::budget;

/// Appends instructions to the current block of a function under construction.
///
/// After a jump or a return, code goes to a block that nothing reaches, so a frontend can lower
/// dead code like any other.
#[derive(Debug)]
pub struct FunctionBuilder {
    function: Function,
    /// `None` after a terminator, until a block is chosen or needed.
    current: Option<BlockId>,
    origin: Origin,
}

impl FunctionBuilder {
    /// Starts a function. Parameter `n` is `Reg::new(n)`.
    pub fn new(name: impl Into<String>, parameters: &[Type], result: Option<Type>) -> Self {
        let function = Function {
            name: name.into(),
            parameters: parameters.len(),
            result,
            registers: parameters.to_vec(),
            ..Function::default()
        };
        let mut builder = Self { function, current: None, origin: Origin::default() };
        builder.current = Some(builder.new_block());
        builder
    }

    /// Starts a function that can be made into a closure. Register 0 is the closure, and `arity`
    /// dynamic parameters follow.
    pub fn closure(name: impl Into<String>, arity: usize) -> Self {
        let mut builder = Self::new(name, &vec![Type::DYN; arity + 1], Some(Type::DYN));
        builder.function.takes_closure = true;
        builder
    }

    /// Sets the span of the instructions that follow.
    pub fn at(&mut self, origin: impl Into<Origin>) -> &mut Self {
        self.origin = origin.into();
        self
    }

    /// A new register, for a variable or for the value of a branching expression.
    pub fn register(&mut self, ty: Type) -> Reg {
        self.function.add_register(ty)
    }

    /// The type of a register.
    pub fn type_of(&self, reg: Reg) -> Type {
        self.function.type_of(reg)
    }

    /// Appends an operation whose result goes to a new register of type `ty`.
    pub fn value(&mut self, ty: Type, op: Op) -> Reg {
        let result = self.register(ty);
        self.push(Some(result), op);
        result
    }

    /// Appends an operation whose result, if it has one, is dropped.
    pub fn effect(&mut self, op: Op) {
        self.push(None, op);
    }

    /// Appends an operation.
    pub fn push(&mut self, result: Option<Reg>, op: Op) {
        let origin = self.origin;
        // A list has up to as much room again as it uses.
        if budget::spend(2 * size_of::<Instruction>(), origin.span).is_ok() {
            self.block().instructions.push(Instruction { result, op, origin });
        }
    }

    /// Copies `value` into `target`, converting it if their types differ.
    pub fn assign(&mut self, target: Reg, value: Reg) {
        self.push(Some(target), Op::Convert(value));
    }

    /// A copy of `value` as a `ty`.
    pub fn convert(&mut self, ty: Type, value: Reg) -> Reg {
        self.value(ty, Op::Convert(value))
    }

    /// A literal.
    pub fn constant(&mut self, constant: Constant) -> Reg {
        self.value(constant.ty(), Op::Const(constant))
    }

    /// An operation on one value. [`verify`](super::verify) reports an operand that doesn't fit.
    pub fn unary(&mut self, op: UnaryOp, operand: Reg) -> Reg {
        let ty = self.type_of(operand);
        self.value(op.result(ty).unwrap_or(ty), Op::Unary(op, operand))
    }

    /// An operation on two values. [`verify`](super::verify) reports operands that don't fit.
    pub fn binary(&mut self, op: BinaryOp, left: Reg, right: Reg) -> Reg {
        let ty = self.type_of(left);
        self.value(op.result(ty).unwrap_or(ty), Op::Binary(op, left, right))
    }

    /// An operation on a value and a literal.
    pub fn binary_with(&mut self, op: BinaryOp, left: Reg, right: Constant) -> Reg {
        let right = self.constant(right);
        self.binary(op, left, right)
    }

    /// `then` if `condition` holds, else `otherwise`.
    pub fn select(&mut self, condition: Reg, then: Reg, otherwise: Reg) -> Reg {
        self.value(self.type_of(then), Op::Select { condition, then, otherwise })
    }

    /// A new, empty block.
    pub fn new_block(&mut self) -> BlockId {
        // The first instruction that a block takes makes room for four.
        let _ = budget::spend(size_of::<(Block, [Instruction; 2])>(), self.origin.span);
        let block = Block { instructions: Vec::new(), terminator: Terminator::Unreachable };
        self.function.blocks.push(block);
        BlockId::new(self.function.blocks.len() - 1)
    }

    /// Makes `block` the current block.
    pub fn switch_to(&mut self, block: BlockId) {
        self.current = Some(block);
    }

    /// Ends the current block with a jump.
    pub fn jump(&mut self, target: BlockId) {
        self.terminate(Terminator::Jump(target));
    }

    /// Ends the current block with a jump to `block`, and goes on there.
    pub fn continue_in(&mut self, block: BlockId) {
        self.jump(block);
        self.switch_to(block);
    }

    /// Ends the body of a loop: polls, and jumps back to `header`.
    pub fn loop_back(&mut self, header: BlockId) {
        self.effect(Op::Poll);
        self.jump(header);
    }

    /// Ends the current block with a choice.
    pub fn branch(&mut self, condition: Reg, then: BlockId, otherwise: BlockId) {
        self.terminate(Terminator::Branch { condition, then, otherwise });
    }

    /// Goes on in a new block if `condition` holds, and jumps to `otherwise` if it doesn't.
    pub fn continue_if(&mut self, condition: Reg, otherwise: BlockId) {
        let then = self.new_block();
        self.branch(condition, then, otherwise);
        self.switch_to(then);
    }

    /// Ends the current block by leaving the function.
    pub fn ret(&mut self, value: Option<Reg>) {
        self.terminate(Terminator::Return(value));
    }

    /// The finished function. A block that was never ended counts as unreachable.
    pub fn finish(self) -> Function {
        self.function
    }

    fn terminate(&mut self, terminator: Terminator) {
        if let Some(current) = self.current.take() {
            self.function.blocks[current.index()].terminator = terminator;
        }
    }

    fn block(&mut self) -> &mut Block {
        let current = self.current.unwrap_or_else(|| self.new_block());
        self.current = Some(current);
        &mut self.function.blocks[current.index()]
    }
}
