//! Peels the first round off a loop in which a variable that starts as an int becomes a float, as
//! after `sum := 0`. In the rounds that are left it is always a float.

use gfxc_ir::program::{BlockId, Flow, Function, Kinds, Op, Type, Usage};
use rustc_hash::FxHashMap;

const LARGEST_LOOP: usize = 400;
const MOST_GROWTH: usize = 2_000;

pub fn peel_loops(function: &mut Function) {
    let (flow, usage) = (Flow::new(function), Usage::new(function));
    let mut room = MOST_GROWTH;
    for (index, range) in flow.loops.iter().enumerate() {
        let blocks = &flow.order[range.clone()];
        if !flow.is_innermost(index) || !widens_a_float(function, &usage, blocks) {
            continue;
        }
        let size: usize =
            blocks.iter().map(|id| function.blocks[id.index()].instructions.len() + 1).sum();
        if size <= LARGEST_LOOP.min(room) {
            room -= size;
            peel(function, &usage, blocks);
        }
    }
}

/// Whether a float is put in a variable that could also hold an int.
fn widens_a_float(function: &Function, usage: &Usage, blocks: &[BlockId]) -> bool {
    let mut instructions = blocks.iter().flat_map(|id| &function.blocks[id.index()].instructions);
    instructions.any(|instruction| match (instruction.result, &instruction.op) {
        (Some(to), &Op::Convert(from)) => {
            let types = (function.type_of(from), function.type_of(to));
            usage.is_variable(to) && types == (Type::F64, Type::Dyn(Kinds::NUMBER))
        }
        _ => false,
    })
}

/// Sends the jumps to the header from outside the loop to a copy, which jumps back to the original.
fn peel(function: &mut Function, usage: &Usage, blocks: &[BlockId]) {
    let header = blocks[0];
    let copies: FxHashMap<_, _> =
        blocks.iter().copied().zip((function.blocks.len()..).map(BlockId::new)).collect();
    for (index, block) in function.blocks.iter_mut().enumerate() {
        if !copies.contains_key(&BlockId::new(index)) {
            block
                .terminator
                .map_successors(|target| if target == header { copies[&header] } else { target });
        }
    }
    for id in blocks {
        let mut block = function.blocks[id.index()].clone();
        let mut temporaries = FxHashMap::default();
        for instruction in &mut block.instructions {
            instruction.op.map_operands(|reg| *temporaries.get(&reg).unwrap_or(&reg));
            if let Some(result) =
                instruction.result.as_mut().filter(|reg| usage.is_temporary(**reg))
            {
                let fresh = function.add_register(function.type_of(*result));
                temporaries.insert(std::mem::replace(result, fresh), fresh);
            }
        }
        if let Some(operand) = block.terminator.operand_mut() {
            *operand = *temporaries.get(operand).unwrap_or(operand);
        }
        block.terminator.map_successors(|target| {
            *copies.get(&target).filter(|_| target != header).unwrap_or(&target)
        });
        function.blocks.push(block);
    }
}
