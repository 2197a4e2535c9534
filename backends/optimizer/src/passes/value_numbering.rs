//! Global value numbering over the dominator tree. It also removes redundant loads and checks, and
//! branches on a condition that an earlier branch has settled.

use std::mem::{Discriminant, discriminant};

use gfxc_ir::program::{BlockId, Constant, HostFunction, Memory, Op, Reg, Terminator, Type};
use gfxc_ir::runtime::scalar;
use rustc_hash::FxHashMap;

use super::Change;
use super::invariant_motion::writes_of_loops;
use crate::ssa::{self, Body, Structure};

/// Two operations with equal keys give equal results.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    op: Discriminant<Op>,
    detail: (u8, u64),
    operands: [Reg; 3],
    result: Option<Type>,
    /// The versions of the memory that it reads.
    versions: Versions,
}

/// For each part of [`Memory`], a number that changes whenever that part may have.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Versions([u32; 8]);

impl Versions {
    fn parts(memory: Memory) -> impl Iterator<Item = usize> {
        memory.iter().map(|part| part.bits().trailing_zeros() as usize)
    }

    fn only(self, memory: Memory) -> Self {
        let mut kept = Self::default();
        Self::parts(memory).for_each(|part| kept.0[part] = self.0[part]);
        kept
    }

    fn renew(&mut self, memory: Memory, clock: &mut u32) {
        *clock += 1;
        Self::parts(memory).for_each(|part| self.0[part] = *clock);
    }
}

pub fn number_values(body: &mut Body, hosts: &[HostFunction]) -> Change {
    let structure = body.structure();
    let Structure { cfg, dominators, .. } = &structure;
    let loop_writes = writes_of_loops(body, &structure.loops, hosts);
    let mut names = ssa::identity(body);
    // In preorder, an entry whose block doesn't dominate the current one is of no further use.
    let mut available = FxHashMap::<Key, (BlockId, Option<Reg>)>::default();
    let mut settled = FxHashMap::<Reg, (BlockId, bool)>::default();
    let (mut exits, mut clock) = (vec![None; body.blocks.len()], 0);
    for &id in dominators.preorder() {
        let mut versions = versions_on_entry(id, &structure, &exits, &loop_writes, &mut clock);
        if let &[from] = cfg.predecessors(id)
            && let Terminator::Branch { condition, then, .. } = body[from].terminator
        {
            settled.insert(condition, (id, id == then));
        }
        let Body { registers, blocks } = body;
        let block = &mut blocks[id.index()];
        block.instructions.retain_mut(|instruction| {
            instruction.op.map_operands(|reg| names[reg.index()]);
            let effects = instruction.op.effects(registers, hosts);
            if !effects.writes.is_empty() {
                versions.renew(effects.writes, &mut clock);
            }
            let ty = instruction.result.map(|reg| registers[reg.index()]);
            if let Some((load, value)) = load_of_store(&instruction.op) {
                let read = versions.only(effects.writes);
                let key = key(&load, Some(registers[value.index()]), read);
                available.extend(key.map(|key| (key, (id, Some(value)))));
            }
            if !effects.writes.is_empty() || effects.allocates || effects.polls {
                return true;
            }
            let Some(key) = key(&instruction.op, ty, versions.only(effects.reads)) else {
                return true;
            };
            match available.get(&key).filter(|(home, _)| dominators.dominates(*home, id)) {
                Some(&(_, earlier)) => {
                    instruction.result.zip(earlier).inspect(|&(reg, to)| names[reg.index()] = to);
                    false
                }
                None => {
                    available.insert(key, (id, instruction.result));
                    true
                }
            }
        });
        block.map_exit_operands(|reg| names[reg.index()]);
        if let Terminator::Branch { condition, then, otherwise } = block.terminator
            && let Some(&(home, holds)) = settled.get(&condition)
            && dominators.dominates(home, id)
        {
            block.terminator = Terminator::Jump(if holds { then } else { otherwise });
        }
        exits[id.index()] = Some(versions);
    }
    Change::Made
}

fn versions_on_entry(
    id: BlockId,
    Structure { cfg, dominators, loops }: &Structure,
    exits: &[Option<Versions>],
    loop_writes: &[Memory],
    clock: &mut u32,
) -> Versions {
    let mut changed = loops.headed_by(id).map_or(Memory::empty(), |id| loop_writes[id.index()]);
    let mut first = None;
    for &from in cfg.predecessors(id).iter().filter(|&&from| !dominators.dominates(id, from)) {
        changed |= exits[from.index()].map_or(Memory::all(), |exit| {
            let first: Versions = *first.get_or_insert(exit);
            Memory::all().iter().filter(|&part| exit.only(part) != first.only(part)).collect()
        });
    }
    let mut versions = first.unwrap_or_default();
    versions.renew(changed, clock);
    versions
}

/// The load that would give back what a store has stored.
fn load_of_store(op: &Op) -> Option<(Op, Reg)> {
    match *op {
        Op::StoreGlobal(id, value) => Some((Op::LoadGlobal(id), value)),
        Op::StoreCell { id, cell, value } => Some((Op::LoadCell(id, cell), value)),
        Op::StoreField { record, position, value } => {
            Some((Op::LoadField { record, position }, value))
        }
        _ => None,
    }
}

/// `None` for an operation that isn't numbered.
fn key(op: &Op, result: Option<Type>, versions: Versions) -> Option<Key> {
    let detail = match *op {
        Op::Const(Constant::Str(id)) => (1, id.0.into()),
        Op::Const(Constant::Builtin(id)) => (2, id.0.into()),
        Op::Const(Constant::Null) => (3, 0),
        Op::Const(constant) => (0, scalar::from_constant(constant)),
        Op::Unary(op, _) => (op as u8, 0),
        Op::Binary(op, ..) => (op as u8, 0),
        Op::HasKind(_, kinds) => (0, kinds.bits().into()),
        Op::LoadGlobal(id) => (0, id.0.into()),
        Op::LoadCapture { index, .. } | Op::LoadField { position: index, .. } => (0, index.into()),
        Op::Convert(_)
        | Op::Select { .. }
        | Op::TrapIf(..)
        | Op::Require(..)
        | Op::SurfaceWidth(_)
        | Op::SurfaceHeight(_)
        | Op::LoadPixel { .. }
        | Op::LoadBackdrop { .. }
        | Op::GetIndex { .. }
        | Op::ArrayLength(_)
        | Op::InBounds { .. }
        | Op::Storage(_)
        | Op::LoadElement { .. }
        | Op::LoadCell(..) => (0, 0),
        _ => return None,
    };
    let (mut operands, mut count) = ([Reg(0); 3], 0);
    op.for_each_operand(|reg| {
        operands[count] = reg;
        count += 1;
    });
    Some(Key { op: discriminant(op), detail, operands, result, versions })
}
