//! Replaces calls of small functions by their bodies.
//!
//! Only functions that call nothing are inlined, innermost first. So no recursion loses a frame,
//! and the limit on call depth keeps its meaning.

use gfxc_ir::program::{BlockId, FunctionId, InlinedCall, InlinedId, Op, Origin, Reg, Terminator};
use gfxc_ir::runtime::{Control, Stop};
use rustc_hash::FxHashMap;

use super::{Change, simplify};
use crate::budget::{Budget, Spent};
use crate::ssa::{Block, Body, Module};

const LARGEST_CALLEE: usize = 150;
/// For each caller.
const MOST_GROWTH: usize = 2_000;
const ROUNDS: usize = 6;

pub fn inline(module: &mut Module, control: &Control) -> Result<(Change, Result<(), Spent>), Stop> {
    let mut inliner =
        Inliner { growth: Budget::linear(1, module.size()), outcome: Ok(()), sizes: Vec::new() };
    let mut rooms: Vec<_> = module.bodies.iter().map(|_| Budget::new(MOST_GROWTH)).collect();
    let mut change = Change::None;
    for _ in 0..ROUNDS {
        inliner.sizes = module.bodies.iter().map(size_if_inlinable).collect();
        let mut goes_on = false;
        for (index, room) in rooms.iter_mut().enumerate() {
            control.check()?;
            let calls =
                inliner.choose(&module.bodies[index], index == module.program.entry.index(), room);
            if calls.is_empty() {
                continue;
            }
            let mut caller = std::mem::take(&mut module.bodies[index]);
            for (block, position, callee) in calls {
                splice(&mut caller, block, position, callee, module);
            }
            simplify(&mut caller, &module.program.hosts);
            module.bodies[index] = caller;
            (change, goes_on) = (Change::Made, true);
        }
        if !goes_on {
            break;
        }
    }
    Ok((change, inliner.outcome))
}

fn size_if_inlinable(body: &Body) -> Option<usize> {
    let is_leaf = || !body.instructions().any(|instruction| instruction.op.is_call());
    Some(body.size()).filter(|&size| size <= LARGEST_CALLEE && is_leaf())
}

struct Inliner {
    /// For the whole program.
    growth: Budget,
    outcome: Result<(), Spent>,
    sizes: Vec<Option<usize>>,
}

impl Inliner {
    /// The calls to inline, those in the deepest loops first. Within a block they go backwards, so
    /// that splitting the block at one leaves the others where they are.
    fn choose(
        &mut self,
        caller: &Body,
        runs_once: bool,
        room: &mut Budget,
    ) -> Vec<(BlockId, usize, FunctionId)> {
        let mut calls = Vec::new();
        for block in caller.block_ids() {
            for (position, instruction) in caller[block].instructions.iter().enumerate().rev() {
                if let Op::Call(callee, _) = instruction.op {
                    calls.extend(self.sizes[callee.index()].map(|_| (block, position, callee)));
                }
            }
        }
        if !calls.is_empty() {
            let loops = caller.structure().loops;
            calls.retain(|&(block, ..)| !runs_once || loops.depth(block) > 0);
            calls.sort_by_key(|&(block, ..)| std::cmp::Reverse(loops.depth(block)));
        }
        calls.retain(|&(.., callee)| {
            let size = self.sizes[callee.index()].unwrap_or_default();
            let outcome = room.spend(size).and_then(|()| self.growth.spend(size));
            outcome.map_err(|spent| self.outcome = Err(spent)).is_ok()
        });
        calls
    }
}

/// Splits a block at a call, and puts a copy of the callee between the halves.
fn splice(caller: &mut Body, block: BlockId, position: usize, id: FunctionId, module: &mut Module) {
    let callee = &module.bodies[id.index()];
    let rest = BlockId::new(caller.blocks.len());
    let new_block = |block: BlockId| BlockId(rest.0 + 1 + block.0);

    let head = &mut caller[block];
    let instructions = head.instructions.split_off(position + 1);
    let call = head.instructions.remove(position);
    let terminator =
        std::mem::replace(&mut head.terminator, Terminator::Jump(new_block(BlockId(0))));
    let arguments = std::mem::take(&mut head.arguments);
    call.op.for_each_operand(|reg| head.arguments.push(reg));
    let parameters = call.result.into_iter().collect();
    caller.add_block(Block { parameters, instructions, terminator, arguments });

    let call_site = InlinedCall { function: id, origin: call.origin };
    let mut origins = Origins::new(&mut module.program.inlined, call_site);
    let mut names = FxHashMap::<Reg, Reg>::default();
    for mut block in callee.blocks.iter().cloned() {
        let mut rename = |reg: Reg| {
            *names.entry(reg).or_insert_with(|| caller.add_register(callee.type_of(reg)))
        };
        block.parameters.iter_mut().for_each(|reg| *reg = rename(*reg));
        block.map_operands(&mut rename);
        for instruction in &mut block.instructions {
            instruction.result = instruction.result.map(&mut rename);
            instruction.origin = origins.nest(instruction.origin);
        }
        block.terminator.map_successors(new_block);
        if let Terminator::Return(value) = block.terminator {
            block.arguments.extend(call.result.and(value));
            block.terminator = Terminator::Jump(rest);
        }
        caller.add_block(block);
    }
}

/// Puts the origins of a callee's instructions, some inlined already, under one more call.
struct Origins<'a> {
    calls: &'a mut Vec<InlinedCall>,
    nested: FxHashMap<Option<InlinedId>, InlinedId>,
}

impl<'a> Origins<'a> {
    fn new(calls: &'a mut Vec<InlinedCall>, call: InlinedCall) -> Self {
        calls.push(call);
        Self { nested: FxHashMap::from_iter([(None, InlinedId::new(calls.len() - 1))]), calls }
    }

    fn nest(&mut self, origin: Origin) -> Origin {
        if let Some(inner) = origin.inlined.filter(|_| !self.nested.contains_key(&origin.inlined)) {
            let call = self.calls[inner.index()];
            let call = InlinedCall { origin: self.nest(call.origin), ..call };
            self.nested.insert(origin.inlined, InlinedId::new(self.calls.len()));
            self.calls.push(call);
        }
        Origin { inlined: self.nested.get(&origin.inlined).copied(), ..origin }
    }
}
