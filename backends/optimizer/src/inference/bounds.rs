//! Finds the loads whose index is certainly within the array: a counter that starts at 0 or above,
//! only grows, and has been compared with the length. An array's length never changes.

use gfxc_ir::program::{BinaryOp, BlockId, Constant, Op, Reg, Terminator, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ssa::{self, Body};

/// The results of those `GetIndex`es, whose targets are arrays or strings.
pub fn loads_in_bounds(body: &Body) -> FxHashSet<Reg> {
    if !body.instructions().any(|instruction| matches!(instruction.op, Op::ArrayLength(_))) {
        return FxHashSet::default();
    }
    let (structure, constants) = (body.structure(), body.constants());
    let (mut originals, mut ops) = (ssa::identity(body), vec![None; body.registers.len()]);
    for instruction in body.instructions() {
        let Some(result) = instruction.result else { continue };
        ops[result.index()] = Some(&instruction.op);
        if let Op::Convert(from) = instruction.op
            && body.type_of(result).is_dyn()
        {
            originals[result.index()] = originals[from.index()];
        }
    }
    let is_small =
        |reg: Reg| matches!(constants[reg.index()], Some(Constant::I64(0..=0xffff_ffff)));

    // For each counter, the sequence that bounds it, and the block from which on that is known.
    let mut counters = FxHashMap::<Reg, (Reg, BlockId)>::default();
    for id in structure.loops.ids() {
        let (header, loops) = (structure.loops[id].header, &structure.loops);
        if let Terminator::Branch { condition, then, otherwise } = body[header].terminator
            && let Some(&Op::Binary(BinaryOp::Lt, counter, length)) = ops[condition.index()]
            && let Some(&Op::ArrayLength(sequence)) = ops[length.index()]
            && let Some(position) = body[header].parameters.iter().position(|&reg| reg == counter)
            && body.type_of(counter) == Type::I64
            && !loops.contains(id, otherwise)
            && structure.cfg.predecessors(header).iter().all(|&from| {
                let next = body[from].arguments[position];
                match ops[next.index()] {
                    Some(&Op::Binary(BinaryOp::Add, base, step)) => {
                        base == counter && is_small(step)
                    }
                    _ => is_small(next),
                }
            })
        {
            counters.insert(counter, (originals[sequence.index()], then));
        }
    }
    let mut loads = FxHashSet::default();
    for id in body.block_ids() {
        for instruction in &body[id].instructions {
            if let Op::GetIndex { target, index } = instruction.op
                && let Some(&(sequence, inside)) = counters.get(&originals[index.index()])
                && sequence == originals[target.index()]
                && structure.dominators.dominates(inside, id)
            {
                loads.extend(instruction.result);
            }
        }
    }
    loads
}
