//! The shape of a function's control flow.

use std::ops::RangeInclusive;

use super::{BlockId, Function, Terminator};

/// The reachable blocks of a function in reverse postorder, and its loops.
///
/// A branch's `then` side comes first, so a loop's body follows its header. A loop is taken to be
/// all that lies between its header and its last jump back, which may include a little more.
#[derive(Clone, Debug)]
pub struct Flow {
    /// The reachable blocks. Each comes before its successors, except for jumps back in loops.
    pub order: Vec<BlockId>,
    /// The positions in `order` that each loop covers, by the position of its header.
    pub loops: Vec<RangeInclusive<usize>>,
    positions: Vec<usize>,
    depths: Vec<u32>,
}

impl Flow {
    /// Analyses a function.
    pub fn new(function: &Function) -> Self {
        let order = reverse_postorder(function);
        let mut positions = vec![usize::MAX; function.blocks.len()];
        let mut loop_ends = vec![None; order.len()];
        for (position, block) in order.iter().enumerate() {
            positions[block.index()] = position;
            for target in function.blocks[block.index()].terminator.successors() {
                if let Some(end) = loop_ends.get_mut(positions[target.index()]) {
                    *end = Some(position);
                }
            }
        }
        let loops: Vec<_> =
            loop_ends.iter().enumerate().filter_map(|(start, &end)| Some(start..=end?)).collect();
        let mut steps = vec![0_i32; order.len() + 1];
        for range in &loops {
            steps[*range.start()] += 1;
            steps[range.end() + 1] -= 1;
        }
        let mut depths = vec![0; function.blocks.len()];
        let mut depth = 0_u32;
        for (block, step) in order.iter().zip(steps) {
            depth = depth.saturating_add_signed(step);
            depths[block.index()] = depth;
        }
        Self { order, loops, positions, depths }
    }

    /// Where a reachable block is in `order`.
    pub fn position(&self, block: BlockId) -> usize {
        self.positions[block.index()]
    }

    /// For each block of the analysed function, how many jumps from reachable blocks lead to it.
    pub fn count_entries(&self, function: &Function) -> Vec<u32> {
        let mut entries = vec![0; function.blocks.len()];
        let jumps = self.order.iter().map(|id| function.blocks[id.index()].terminator);
        jumps.flat_map(Terminator::successors).for_each(|target| entries[target.index()] += 1);
        entries
    }

    /// Whether no other loop starts inside the one at this index of `loops`.
    pub fn is_innermost(&self, index: usize) -> bool {
        self.loops.get(index + 1).is_none_or(|next| next.start() > self.loops[index].end())
    }

    /// How many loops a block is in.
    pub fn loop_depth(&self, block: BlockId) -> u32 {
        self.depths[block.index()]
    }
}

fn reverse_postorder(function: &Function) -> Vec<BlockId> {
    let successors = |block: BlockId| function.blocks[block.index()].terminator.successors();
    let mut order = Vec::new();
    let mut seen = vec![false; function.blocks.len()];
    let mut stack = vec![(BlockId(0), successors(BlockId(0)))];
    while let Some((block, unvisited)) = stack.last_mut() {
        match unvisited.next_back() {
            Some(next) if std::mem::replace(&mut seen[next.index()], true) => {}
            Some(next) => stack.push((next, successors(next))),
            None => {
                order.push(*block);
                stack.pop();
            }
        }
    }
    order.reverse();
    order
}
