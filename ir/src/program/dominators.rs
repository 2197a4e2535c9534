//! The dominator tree, by Cooper, Harvey and Kennedy's iteration.

use std::ops::Range;

use super::{BlockId, Cfg, Groups};

/// A block dominates another if every path from the entry to the other passes through it.
#[derive(Clone, Debug)]
pub struct Dominators {
    parents: Vec<Option<BlockId>>,
    children: Groups<BlockId>,
    preorder: Vec<BlockId>,
    /// The positions in `preorder` of the blocks that each block dominates.
    subtrees: Vec<Range<usize>>,
}

impl Dominators {
    /// The tree of the reachable blocks.
    pub fn new(cfg: &Cfg) -> Self {
        let parents = immediate_dominators(cfg);
        let edge = |&block: &BlockId| Some((parents[block.index()]?.index(), block));
        let edges: Vec<_> = cfg.order().iter().filter_map(edge).collect();
        let children = Groups::new(parents.len(), &edges);
        let mut sizes = vec![1; parents.len()];
        edges.iter().rev().for_each(|&(parent, block)| sizes[parent] += sizes[block.index()]);
        let (mut preorder, mut subtrees) = (Vec::new(), vec![0..0; parents.len()]);
        let mut pending = vec![BlockId(0)];
        while let Some(block) = pending.pop() {
            subtrees[block.index()] = preorder.len()..preorder.len() + sizes[block.index()];
            preorder.push(block);
            pending.extend(children.get(block.index()).iter().rev());
        }
        Self { parents, children, preorder, subtrees }
    }

    /// The nearest other block that dominates this one. The entry has none.
    pub fn immediate(&self, block: BlockId) -> Option<BlockId> {
        self.parents[block.index()]
    }

    /// Whether `ancestor` dominates a reachable `block`. Every block dominates itself.
    pub fn dominates(&self, ancestor: BlockId, block: BlockId) -> bool {
        self.subtrees[ancestor.index()].contains(&self.subtrees[block.index()].start)
    }

    /// The blocks that this one immediately dominates, in reverse postorder.
    pub fn children(&self, block: BlockId) -> &[BlockId] {
        self.children.get(block.index())
    }

    /// The reachable blocks, each followed at once by those that it dominates. Like reverse
    /// postorder, it has a block after its predecessors, except along back edges.
    pub fn preorder(&self) -> &[BlockId] {
        &self.preorder
    }
}

fn immediate_dominators(cfg: &Cfg) -> Vec<Option<BlockId>> {
    let mut parents = vec![None; cfg.block_count()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &block in &cfg.order()[1..] {
            let is_placed = |from: &BlockId| from.0 == 0 || parents[from.index()].is_some();
            // Deepest first, so that the join of a long `else if` chain costs one step for each arm.
            let placed = cfg.predecessors(block).iter().copied().rev().filter(is_placed);
            let parent = placed.reduce(|mut a, mut b| {
                while a != b {
                    let deeper = if cfg.position(a) > cfg.position(b) { &mut a } else { &mut b };
                    *deeper = parents[deeper.index()].unwrap_or_default();
                }
                a
            });
            changed |= std::mem::replace(&mut parents[block.index()], parent) != parent;
        }
    }
    parents
}
