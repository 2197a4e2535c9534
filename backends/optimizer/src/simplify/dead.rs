//! Removes instructions that make no difference.

use gfxc_ir::program::{Function, Instruction, Op, Reg, Type, UnaryOp, Usage};

/// Removes whatever has no effect and whose result nothing reads.
///
/// What feeds only itself stays, because `a = [a]` in a loop must still reach the memory limit.
pub fn remove_dead_code(function: &mut Function) {
    let mut reads = vec![0_u32; function.registers.len()];
    // Each pure instruction, linked to the previous one with the same result.
    let mut writers: Vec<(&Op, Option<usize>)> = Vec::new();
    let mut last_writer = vec![None; function.registers.len()];
    for block in &function.blocks {
        block.terminator.operand().inspect(|reg| reads[reg.index()] += 1);
        for instruction in &block.instructions {
            instruction.op.for_each_operand(|reg| reads[reg.index()] += 1);
            if let Some(result) = pure_result(instruction, &function.registers) {
                let previous = last_writer[result.index()].replace(writers.len());
                writers.push((&instruction.op, previous));
            }
        }
    }
    let mut unread: Vec<_> = (0..reads.len()).filter(|&index| reads[index] == 0).collect();
    while let Some(index) = unread.pop() {
        while let Some(writer) = last_writer[index] {
            let (op, previous) = writers[writer];
            last_writer[index] = previous;
            op.for_each_operand(|reg| {
                reads[reg.index()] -= 1;
                unread.extend((reads[reg.index()] == 0).then_some(reg.index()));
            });
        }
    }
    for block in &mut function.blocks {
        block.instructions.retain(|instruction| {
            pure_result(instruction, &function.registers)
                .is_none_or(|result| reads[result.index()] > 0)
        });
    }
}

/// The result of an instruction that does nothing but give one.
fn pure_result(instruction: &Instruction, types: &[Type]) -> Option<Reg> {
    let is_pure = match instruction.op {
        Op::Unary(UnaryOp::Neg, operand) | Op::Binary(_, operand, _) => {
            !types[operand.index()].is_dyn()
        }
        Op::Const(_)
        | Op::Convert(_)
        | Op::Unary(..)
        | Op::Select { .. }
        | Op::LoadGlobal(_)
        | Op::HasKind(..)
        | Op::NewArray(_)
        | Op::ArrayLength(_)
        | Op::Append { .. }
        | Op::NewCell(..)
        | Op::LoadCell(..)
        | Op::NewClosure(..)
        | Op::LoadCapture { .. } => true,
        _ => false,
    };
    instruction.result.filter(|_| is_pure)
}

/// Turns `t = op; x = t` into `x = op` where nothing else reads `t`.
pub fn coalesce_copies(function: &mut Function) {
    let usage = Usage::new(function);
    let types = &function.registers;
    for block in &mut function.blocks {
        block.instructions.dedup_by(|copy, previous| {
            let (Op::Convert(from), Some(to)) = (&copy.op, copy.result) else { return false };
            let is_needless = previous.result == Some(*from)
                && usage.reads(*from) == 1
                && types[from.index()] == types[to.index()];
            if is_needless {
                previous.result = Some(to);
            }
            is_needless
        });
    }
}
