//! Keeps globals in registers through loops in which nothing else can change them.
//!
//! A host function may read a global, so stores go to it as well. Only a loop that calls none puts
//! its stores off until it ends.

use gfxc_ir::program::{
    BlockId, Global, GlobalId, HostFunction, Instruction, LoopId, Memory, Op, Reg,
};

use super::Change;
use crate::ssa::{Body, Structure};

/// More would only be spilled.
const MOST_PROMOTED: usize = 24;
/// Each way out of a loop gets its own copy of the stores.
const MOST_EXITS: usize = 16;

/// What a loop does to the globals through calls.
#[derive(Clone, Copy, Default)]
struct Calls {
    read: bool,
    write: bool,
}

pub fn promote_globals(body: &mut Body, globals: &[Global], hosts: &[HostFunction]) -> Change {
    let structure = body.structure();
    let (loops, calls) = (&structure.loops, calls_of_loops(body, &structure, hosts));
    let registers_before = body.registers.len();
    // The globals that each loop has in registers, by its own doing or an outer loop's.
    let mut promoted: Vec<Option<Vec<(GlobalId, Reg)>>> = vec![None; calls.len()];
    for id in loops.ids().filter(|id| !calls[id.index()].write) {
        let inherited = loops[id].parent.and_then(|parent| promoted[parent.index()].clone());
        promoted[id.index()] = inherited.or_else(|| promote(body, id, &structure, globals));
    }
    for id in loops.ids() {
        let sinks = |id: LoopId| promoted[id.index()].as_ref().filter(|_| !calls[id.index()].read);
        if let (Some(copies), None) = (sinks(id), loops[id].parent.and_then(sinks)) {
            sink_stores(body, id, &structure, copies);
        }
    }
    let changed = body.registers.len() > registers_before;
    if changed {
        body.repair();
    }
    changed.into()
}

fn calls_of_loops(
    body: &Body,
    Structure { loops, .. }: &Structure,
    hosts: &[HostFunction],
) -> Vec<Calls> {
    let mut calls = vec![Calls::default(); loops.ids().len()];
    for block in body.block_ids() {
        let Some(id) = loops.innermost(block) else { continue };
        let ops = body[block].instructions.iter().map(|instruction| &instruction.op);
        for op in ops.filter(|op| !matches!(op, Op::LoadGlobal(_) | Op::StoreGlobal(..))) {
            let effects = op.effects(&body.registers, hosts);
            calls[id.index()].read |= effects.reads.contains(Memory::GLOBALS);
            calls[id.index()].write |= effects.writes.contains(Memory::GLOBALS);
        }
    }
    for id in loops.ids().rev() {
        if let (Some(parent), Calls { read, write }) = (loops[id].parent, calls[id.index()]) {
            calls[parent.index()].read |= read;
            calls[parent.index()].write |= write;
        }
    }
    calls
}

/// Makes a loop read copies of the globals that it loads, those of its innermost loops first.
fn promote(
    body: &mut Body,
    id: LoopId,
    structure: &Structure,
    globals: &[Global],
) -> Option<Vec<(GlobalId, Reg)>> {
    let preheader = structure.preheader(id)?;
    let mut blocks = structure.loops.blocks(id);
    blocks.sort_by_key(|&block| std::cmp::Reverse(structure.loops.depth(block)));
    let mut copies = Vec::new();
    for &block in &blocks {
        for position in 0..body[block].instructions.len() {
            if let Op::LoadGlobal(global) = body[block].instructions[position].op
                && copies.len() < MOST_PROMOTED
                && copy_of(global, &copies).is_none()
            {
                let copy = body.add_register(globals[global.index()].ty);
                body[preheader]
                    .instructions
                    .push(Instruction::unplaced(copy, Op::LoadGlobal(global)));
                copies.push((global, copy));
            }
        }
    }
    blocks.into_iter().for_each(|block| use_copies(body, block, &copies));
    Some(copies)
}

fn copy_of(global: GlobalId, copies: &[(GlobalId, Reg)]) -> Option<Reg> {
    copies.iter().find(|(promoted, _)| *promoted == global).map(|&(_, copy)| copy)
}

fn use_copies(body: &mut Body, block: BlockId, copies: &[(GlobalId, Reg)]) {
    let code = &mut body[block].instructions;
    for mut instruction in std::mem::take(code) {
        match instruction.op {
            Op::LoadGlobal(global) => {
                instruction.op = copy_of(global, copies).map_or(instruction.op, Op::Convert);
            }
            Op::StoreGlobal(global, value) => {
                code.extend(
                    copy_of(global, copies)
                        .map(|copy| Instruction::unplaced(copy, Op::Convert(value))),
                );
            }
            _ => {}
        }
        code.push(instruction);
    }
}

/// Moves the stores of promoted globals out of a loop, to each way of leaving it.
fn sink_stores(body: &mut Body, id: LoopId, structure: &Structure, copies: &[(GlobalId, Reg)]) {
    let exits = structure.loops.exits(id, &structure.cfg);
    if exits.len() > MOST_EXITS {
        return;
    }
    let mut stored = Vec::new();
    for block in structure.loops.blocks(id) {
        body[block].instructions.retain(|instruction| {
            let Op::StoreGlobal(global, _) = instruction.op else { return true };
            copy_of(global, copies).map(|copy| stored.push((global, copy))).is_none()
        });
    }
    stored.sort_unstable();
    stored.dedup();
    for (_, target) in exits {
        let stores = stored
            .iter()
            .map(|&(global, copy)| Instruction::unplaced(None, Op::StoreGlobal(global, copy)));
        body[target].instructions.splice(..0, stores);
    }
}
