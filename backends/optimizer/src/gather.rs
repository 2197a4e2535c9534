//! Makes a record in one step where the program makes a hash and then adds fields to it, as in
//! `p := {} p.x = 1 p.y = 2`. Nothing can see the hash in between.

use gfxc_ir::program::{Constant, Function, Instruction, Op, Reg, Type, Usage};
use rustc_hash::FxHashMap;

/// A hash whose making has been put off.
struct Record {
    literal: Instruction,
    /// Where in the block it is to be made: at the last field so far.
    position: usize,
    entries: Vec<Reg>,
}

pub fn gather_records(function: &mut Function) {
    let usage = Usage::new(function);
    let Function { blocks, registers, .. } = function;
    let is_name = |key: &Reg| matches!(usage.constant(*key), Some(Constant::Str(_)));
    for block in blocks {
        let (mut open, mut closed) = (FxHashMap::<Reg, Record>::default(), Vec::new());
        let mut code = Vec::with_capacity(block.instructions.len());
        for instruction in std::mem::take(&mut block.instructions) {
            let (hash, entries) = match instruction.op {
                Op::NewHash(ref entries) if entries.iter().step_by(2).all(is_name) => {
                    (instruction.result, entries.to_vec())
                }
                Op::SetIndex { target, index, value }
                    if is_name(&index) && value != target && open.contains_key(&target) =>
                {
                    (Some(target), vec![index, value])
                }
                _ => (None, Vec::new()),
            };
            let is_field = instruction.result.is_none();
            instruction.op.for_each_operand(|reg| {
                closed
                    .extend((!is_field || hash != Some(reg)).then(|| open.remove(&reg)).flatten());
            });
            closed.extend(instruction.result.and_then(|result| open.remove(&result)));
            let Some(hash) = hash else {
                code.push(Some(instruction));
                continue;
            };
            let origin = instruction.origin;
            let record = (open.entry(hash)).or_insert(Record {
                literal: instruction,
                position: 0,
                entries: Vec::new(),
            });
            for mut operand in entries {
                // A variable may have changed by the time the record is made.
                if usage.is_variable(operand) {
                    let (copy, op) = (Reg::new(registers.len()), Op::Convert(operand));
                    registers.push(Type::DYN);
                    code.push(Some(Instruction { result: Some(copy), op, origin }));
                    operand = copy;
                }
                record.entries.push(operand);
            }
            record.position = code.len();
            code.push(None);
        }
        for Record { literal, position, entries } in closed.into_iter().chain(open.into_values()) {
            code[position] = Some(Instruction { op: Op::NewHash(entries.into()), ..literal });
        }
        block.instructions = code.into_iter().flatten().collect();
    }
}
