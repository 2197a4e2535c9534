//! Propagates constants and copies, and works out operations on constants.
//!
//! What is known of a register that is written once holds everywhere. What is known of a variable
//! holds until it is next written, or its block ends.

use gfxc_ir::program::{
    BinaryOp, Constant, Function, Instruction, Op, Reg, Terminator, Type, UnaryOp, Usage,
};
use gfxc_ir::runtime::scalar;

#[derive(Clone, Copy)]
enum Known {
    /// The bits of a typed constant.
    Bits(u64),
    /// The same as another register.
    CopyOf(Reg),
    /// 1 or 0 as a bool is true or false.
    NumberOf(Reg),
}

#[derive(Clone, Copy, Default)]
struct Write {
    /// Counts instructions through the function.
    time: usize,
    known: Option<Known>,
}

struct Folder<'a> {
    types: &'a [Type],
    usage: Usage,
    writes: Vec<Write>,
    block_start: usize,
}

/// The blocks must be in order, each after those that lead to it.
pub fn fold(function: &mut Function) {
    let writes = vec![Write::default(); function.registers.len()];
    let usage = Usage::new(function);
    let mut folder = Folder { types: &function.registers, usage, writes, block_start: 0 };
    let mut time = 0;
    for block in &mut function.blocks {
        folder.block_start = time;
        block.instructions.retain_mut(|instruction| {
            time += 1;
            folder.instruction(instruction, time)
        });
        if let Some(operand) = block.terminator.operand_mut() {
            *operand = folder.original(*operand);
        }
        if let Terminator::Branch { condition, then, otherwise } = block.terminator
            && let Some(bits) = folder.bits(condition)
        {
            block.terminator = Terminator::Jump(if bits != 0 { then } else { otherwise });
        }
    }
}

impl Folder<'_> {
    /// Simplifies an instruction, and says whether it is still needed.
    fn instruction(&mut self, instruction: &mut Instruction, time: usize) -> bool {
        instruction.op.map_operands(|reg| self.original(reg));
        let Some(result) = instruction.result else {
            return !matches!(instruction.op, Op::TrapIf(condition, _) if self.bits(condition) == Some(0));
        };
        let ty = self.type_of(result);
        if let Some(bits) = self.evaluate(&instruction.op, ty) {
            instruction.op = Op::Const(scalar::to_constant(ty, bits));
        } else if let Some(simpler) = self.reduce(&instruction.op) {
            instruction.op = simpler;
        }
        let known = match instruction.op {
            Op::Const(constant) if !ty.is_dyn() => {
                Some(Known::Bits(scalar::from_constant(constant)))
            }
            Op::Convert(from) if self.type_of(from) == ty => Some(Known::CopyOf(from)),
            Op::Convert(from) if self.type_of(from) == Type::Bool && !ty.is_dyn() => {
                Some(Known::NumberOf(from))
            }
            _ => None,
        };
        self.writes[result.index()] = Write { time, known };
        true
    }

    fn evaluate(&self, op: &Op, result: Type) -> Option<u64> {
        match *op {
            _ if result.is_dyn() => None,
            Op::Convert(a) => Some(scalar::convert(self.type_of(a), result, self.bits(a)?)),
            Op::Unary(op, a) => Some(scalar::unary(op, result, self.bits(a)?)),
            Op::Binary(op, a, b) => {
                Some(scalar::binary(op, self.type_of(a), self.bits(a)?, self.bits(b)?))
            }
            _ => None,
        }
    }

    fn reduce(&self, op: &Op) -> Option<Op> {
        let is_two = |reg| {
            let two = |constant| matches!(constant, Constant::F32(2.0) | Constant::F64(2.0));
            self.bits(reg).is_some_and(|bits| two(scalar::to_constant(self.type_of(reg), bits)))
        };
        match *op {
            Op::Select { condition, then, otherwise } => {
                Some(Op::Convert(if self.bits(condition)? != 0 { then } else { otherwise }))
            }
            // These are exact, and a sum has less latency than a product.
            Op::Binary(BinaryOp::Mul, a, two) | Op::Binary(BinaryOp::Mul, two, a)
                if is_two(two) =>
            {
                Some(Op::Binary(BinaryOp::Add, a, a))
            }
            Op::Binary(BinaryOp::Pow, a, two) if is_two(two) => {
                Some(Op::Binary(BinaryOp::Mul, a, a))
            }
            Op::Binary(op, a, zero) if self.bits(zero) == Some(0) => match (op, self.known(a)?) {
                (BinaryOp::Ne, Known::NumberOf(flag)) => Some(Op::Convert(flag)),
                (BinaryOp::Eq, Known::NumberOf(flag)) => Some(Op::Unary(UnaryOp::Not, flag)),
                _ => None,
            },
            _ => None,
        }
    }

    fn known(&self, reg: Reg) -> Option<Known> {
        let write = self.writes[reg.index()];
        let is_in_block = write.time > self.block_start;
        let known = write.known.filter(|_| is_in_block || !self.usage.is_variable(reg))?;
        let (Known::CopyOf(source) | Known::NumberOf(source)) = known else { return Some(known) };
        let is_unchanged = is_in_block && self.writes[source.index()].time < write.time;
        (is_unchanged || !self.usage.is_variable(source)).then_some(known)
    }

    fn original(&self, reg: Reg) -> Reg {
        match self.known(reg) {
            Some(Known::CopyOf(source)) => source,
            _ => reg,
        }
    }

    fn bits(&self, reg: Reg) -> Option<u64> {
        match self.known(reg)? {
            Known::Bits(bits) => Some(bits),
            _ => None,
        }
    }

    fn type_of(&self, reg: Reg) -> Type {
        self.types[reg.index()]
    }
}
