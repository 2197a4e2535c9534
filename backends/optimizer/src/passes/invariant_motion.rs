//! Loop-invariant code motion.

use gfxc_ir::program::{
    BinaryOp, HostFunction, Instruction, Kinds, LoopTree, Memory, Op, Reg, Type, UnaryOp,
};

use super::Change;
use crate::budget::{Budget, Spent};
use crate::ssa::Body;

pub fn hoist_invariants(body: &mut Body, hosts: &[HostFunction]) -> Result<Change, Spent> {
    let structure = body.structure();
    let (loops, mut homes) = (&structure.loops, body.defining_blocks());
    let loop_writes = writes_of_loops(body, loops, hosts);
    let mut budget = Budget::linear(10, body.size());
    let mut in_loop = vec![None; body.blocks.len()];
    for id in loops.ids().rev() {
        let Some(preheader) = structure.preheader(id) else { continue };
        let blocks = loops.blocks(id);
        budget.spend(blocks.iter().map(|&block| body[block].size()).sum())?;
        blocks.iter().for_each(|block| in_loop[block.index()] = Some(id));
        // What an inner loop still holds varies in it, or mustn't leave it.
        for block in blocks.into_iter().filter(|&block| loops.innermost(block) == Some(id)) {
            let mut latches = loops[id].latches.iter();
            let runs_every_time =
                latches.all(|&latch| structure.dominators.dominates(block, latch));
            let Body { registers, blocks } = body;
            let is_hoisted = |instruction: &mut Instruction| {
                let Some(result) = instruction.result else { return false };
                let (op, effects) = (&instruction.op, instruction.op.effects(registers, hosts));
                let mut is_invariant = !effects.reads.intersects(loop_writes[id.index()]);
                op.for_each_operand(|reg| {
                    is_invariant &= in_loop[homes[reg.index()].index()] != Some(id)
                });
                let is_hoisted = is_invariant
                    && effects.writes.is_empty()
                    && !(effects.may_fail || effects.allocates)
                    && !relies_on_a_test(op, registers[result.index()], registers)
                    && (runs_every_time || is_cheap(op, registers));
                if is_hoisted {
                    homes[result.index()] = preheader;
                }
                is_hoisted
            };
            let hoisted: Vec<_> =
                blocks[block.index()].instructions.extract_if(.., is_hoisted).collect();
            body[preheader].instructions.extend(hoisted);
        }
    }
    Ok(Change::None)
}

/// For each loop, all that it may write.
pub fn writes_of_loops(body: &Body, loops: &LoopTree, hosts: &[HostFunction]) -> Vec<Memory> {
    let mut writes = vec![Memory::empty(); loops.ids().len()];
    for block in body.block_ids() {
        let Some(id) = loops.innermost(block) else { continue };
        for instruction in &body[block].instructions {
            writes[id.index()] |= instruction.op.effects(&body.registers, hosts).writes;
        }
    }
    for id in loops.ids().rev() {
        if let Some(parent) = loops[id].parent {
            writes[parent.index()] = writes[parent.index()] | writes[id.index()];
        }
    }
    writes
}

/// Whether the operation is valid only because of a branch before it, which its types don't show.
fn relies_on_a_test(op: &Op, result: Type, registers: &[Type]) -> bool {
    let may_not_be = |reg: Reg, kinds: Kinds| !kinds.contains(registers[reg.index()].kinds());
    match *op {
        Op::Convert(from) if result.is_dyn() || result == Type::Bool => {
            may_not_be(from, result.kinds())
        }
        Op::Convert(from) => may_not_be(from, Kinds::NUMBER | Kinds::BOOL),
        Op::ArrayLength(value) => may_not_be(value, Kinds::ARRAY | Kinds::STR),
        Op::Storage(array) => may_not_be(array, Kinds::ARRAY),
        Op::LoadField { record, .. } => may_not_be(record, Kinds::HASH),
        Op::LoadCell(_, cell) => may_not_be(cell, Kinds::CELL),
        Op::LoadCapture { closure, .. } => may_not_be(closure, Kinds::CLOSURE),
        Op::LoadElement { .. } => true,
        _ => false,
    }
}

/// Whether doing it once for nothing does no harm.
fn is_cheap(op: &Op, registers: &[Type]) -> bool {
    use BinaryOp::{Atan2, Div, Hypot, Pow, Rem};
    match *op {
        Op::Unary(op, _) => matches!(op, UnaryOp::Neg | UnaryOp::Not | UnaryOp::Abs),
        Op::Binary(op, left, _) => {
            !matches!(op, Div | Rem | Pow | Atan2 | Hypot) && !registers[left.index()].is_dyn()
        }
        Op::GetIndex { .. } => false,
        _ => true,
    }
}
