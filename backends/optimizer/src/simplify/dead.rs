//! Removes instructions that make no difference.

use gfxc_ir::program::{Function, Instruction, Op, Reg, Type, UnaryOp, Usage};

/// Removes whatever has no effect and feeds nothing that has one, dead cycles included.
pub fn remove_dead_code(function: &mut Function) {
    let mut pending = Vec::new();
    // Each pure instruction, linked to the previous one with the same result.
    let mut writers: Vec<(&Op, Option<usize>)> = Vec::new();
    let mut last_writer = vec![None; function.registers.len()];
    for block in &function.blocks {
        pending.extend(block.terminator.operand());
        for instruction in &block.instructions {
            match pure_result(instruction, &function.registers) {
                Some(result) => {
                    let previous = last_writer[result.index()].replace(writers.len());
                    writers.push((&instruction.op, previous));
                }
                None => instruction.op.for_each_operand(|reg| pending.push(reg)),
            }
        }
    }
    let mut needed = vec![false; function.registers.len()];
    while let Some(reg) = pending.pop() {
        needed[reg.index()] = true;
        while let Some(writer) = last_writer[reg.index()] {
            let (op, previous) = writers[writer];
            last_writer[reg.index()] = previous;
            op.for_each_operand(|reg| pending.push(reg));
        }
    }
    for block in &mut function.blocks {
        block.instructions.retain(|instruction| {
            pure_result(instruction, &function.registers)
                .is_none_or(|result| needed[result.index()])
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
