//! Peels the first round off a loop in which a variable that starts as an int becomes a float, as
//! after `sum := 0`. In the rounds that are left it is always a float.

use gfxc_ir::program::{BlockId, Kinds, Loop, Terminator, Type};
use rustc_hash::FxHashMap;

use super::Change;
use crate::budget::{Budget, Spent};
use crate::ssa::{Block, Body};

const LARGEST_LOOP: usize = 400;
const MOST_GROWTH: usize = 2_000;

pub fn peel_loops(body: &mut Body) -> Result<Change, Spent> {
    let structure = body.structure();
    let loops = &structure.loops;
    let (mut growth, mut outcome) = (Budget::new(MOST_GROWTH), Ok(Change::None));
    for id in loops.ids().filter(|&id| loops.is_innermost(id)) {
        let blocks = loops.blocks(id);
        let size = blocks.iter().map(|&block| body[block].size()).sum();
        if let Some(preheader) = structure.preheader(id)
            && size <= LARGEST_LOOP
            && settles_a_float(body, &loops[id])
        {
            outcome = growth.spend(size).map(|()| Change::Made);
            if outcome.is_err() {
                break;
            }
            peel(body, preheader, &blocks);
        }
    }
    if !matches!(outcome, Ok(Change::None)) {
        body.repair();
    }
    outcome
}

/// Whether a parameter of the header that could be an int is a float after every round.
fn settles_a_float(body: &Body, Loop { header, latches, .. }: &Loop) -> bool {
    body[*header].parameters.iter().enumerate().any(|(position, &parameter)| {
        let mut arguments = latches.iter().map(|&latch| body[latch].arguments[position]);
        body.type_of(parameter) == Type::Dyn(Kinds::NUMBER)
            && arguments.all(|argument| body.type_of(argument).kinds() == Kinds::FLOAT)
    })
}

/// Sends the way into the loop through a copy of it, which assigns the same registers.
fn peel(body: &mut Body, preheader: BlockId, blocks: &[BlockId]) {
    let header = blocks[0];
    let parameters = body[header].parameters.clone();
    let arguments = parameters.clone();
    let new_preheader =
        body.add_block(Block { parameters, arguments, ..Block::new(Terminator::Jump(header)) });
    let mut copies: FxHashMap<_, _> =
        blocks.iter().copied().zip((body.blocks.len()..).map(BlockId::new)).collect();
    body[preheader].terminator = Terminator::Jump(copies[&header]);
    copies.insert(header, new_preheader);
    for &id in blocks {
        let mut block = body[id].clone();
        block.terminator.map_successors(|target| copies.get(&target).copied().unwrap_or(target));
        body.add_block(block);
    }
}
