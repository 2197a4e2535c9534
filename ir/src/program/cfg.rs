//! The control-flow graph of a function.

use super::{BlockId, Function, Terminator};

/// The blocks that can be reached from a function's entry, and the edges between them.
#[derive(Clone, Debug)]
pub struct Cfg {
    terminators: Vec<Terminator>,
    order: Vec<BlockId>,
    positions: Vec<usize>,
    predecessors: Groups<BlockId>,
}

impl Cfg {
    /// The graph of a function.
    pub fn new(function: &Function) -> Self {
        Self::from_terminators(function.blocks.iter().map(|block| block.terminator).collect())
    }

    /// The graph of blocks that end in these ways. The first is the entry.
    pub fn from_terminators(terminators: Vec<Terminator>) -> Self {
        let order = reverse_postorder(&terminators);
        let mut positions = vec![usize::MAX; terminators.len()];
        let mut edges = Vec::new();
        for (position, &block) in order.iter().enumerate() {
            positions[block.index()] = position;
            edges.extend(terminators[block.index()].successors().map(|to| (to.index(), block)));
        }
        let predecessors = Groups::new(terminators.len(), &edges);
        Self { terminators, order, positions, predecessors }
    }

    /// The number of blocks, reachable or not.
    pub fn block_count(&self) -> usize {
        self.terminators.len()
    }

    /// The reachable blocks in reverse postorder: each comes before its successors, except along
    /// back edges. A branch's `then` side comes first, so a loop's body follows its header.
    pub fn order(&self) -> &[BlockId] {
        &self.order
    }

    /// Where a reachable block is in [`Self::order`].
    pub fn position(&self, block: BlockId) -> usize {
        self.positions[block.index()]
    }

    /// The reachable source of each edge into a block, in reverse postorder.
    pub fn predecessors(&self, block: BlockId) -> &[BlockId] {
        self.predecessors.get(block.index())
    }

    /// The blocks that may run next.
    pub fn successors(&self, block: BlockId) -> impl Iterator<Item = BlockId> + use<> {
        self.terminators[block.index()].successors()
    }
}

fn reverse_postorder(terminators: &[Terminator]) -> Vec<BlockId> {
    let successors = |block: BlockId| terminators[block.index()].successors();
    let mut order = Vec::new();
    let mut seen = vec![false; terminators.len()];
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

/// A list for each of a range of keys, all in one allocation.
#[derive(Clone, Debug)]
pub struct Groups<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> Groups<T> {
    /// Groups items by their keys, which are below `keys`. Each group keeps its order.
    pub fn new(keys: usize, pairs: &[(usize, T)]) -> Self {
        let mut starts = vec![0; keys + 1];
        pairs.iter().for_each(|&(key, _)| starts[key] += 1);
        (1..=keys).for_each(|key| starts[key] += starts[key - 1]);
        let mut items = vec![T::default(); pairs.len()];
        for &(key, item) in pairs.iter().rev() {
            starts[key] -= 1;
            items[starts[key] as usize] = item;
        }
        Self { starts, items }
    }

    /// The items with this key.
    pub fn get(&self, key: usize) -> &[T] {
        &self.items[self.starts[key] as usize..self.starts[key + 1] as usize]
    }
}
