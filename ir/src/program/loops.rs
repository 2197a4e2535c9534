//! Natural loops, and how they nest.

use std::ops::Index;

use super::{BlockId, Cfg, Dominators, Groups};
use crate::id::id;

id!(
    /// A loop of a [`LoopTree`].
    LoopId, "l"
);

/// A header, and the blocks that can reach a back edge to it without passing through it.
#[derive(Clone, Debug)]
pub struct Loop {
    /// The only way in. It dominates the loop.
    pub header: BlockId,
    /// The innermost loop around this one.
    pub parent: Option<LoopId>,
    /// 1 for an outermost loop.
    pub depth: u32,
    /// The blocks that jump back to the header.
    pub latches: Vec<BlockId>,
}

/// The loops of a function. A cycle with two ways in, which no frontend makes, isn't among them.
#[derive(Clone, Debug)]
pub struct LoopTree {
    loops: Vec<Loop>,
    innermost: Vec<Option<LoopId>>,
    children: Groups<LoopId>,
    /// The blocks of each loop that are in none inside it, each after its position in the graph.
    own_blocks: Groups<(usize, BlockId)>,
}

impl LoopTree {
    /// Finds the loops.
    pub fn new(cfg: &Cfg, dominators: &Dominators) -> Self {
        let mut loops = Vec::new();
        for &header in cfg.order() {
            let sources = cfg.predecessors(header).iter().copied();
            let latches: Vec<_> =
                sources.filter(|&from| dominators.dominates(header, from)).collect();
            if !latches.is_empty() {
                loops.push(Loop { header, parent: None, depth: 1, latches });
            }
        }
        let innermost = nest(&mut loops, cfg);
        let mut children = Vec::new();
        for index in 0..loops.len() {
            if let Some(parent) = loops[index].parent {
                loops[index].depth = loops[parent.index()].depth + 1;
                children.push((parent.index(), LoopId::new(index)));
            }
        }
        let blocks = cfg.order().iter().copied().enumerate();
        let blocks: Vec<_> =
            blocks.filter_map(|each| Some((innermost[each.1.index()]?.index(), each))).collect();
        let (children, own_blocks) =
            (Groups::new(loops.len(), &children), Groups::new(loops.len(), &blocks));
        Self { loops, innermost, children, own_blocks }
    }

    /// [`Self::new`], for a caller that has no other use for the dominators.
    pub fn of(cfg: &Cfg) -> Self {
        Self::new(cfg, &Dominators::new(cfg))
    }

    /// Every loop, in the reverse postorder of the headers: an outer one before those inside it.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = LoopId> + ExactSizeIterator + use<> {
        (0..self.loops.len()).map(LoopId::new)
    }

    /// The innermost loop that a block is in.
    pub fn innermost(&self, block: BlockId) -> Option<LoopId> {
        self.innermost[block.index()]
    }

    /// The loop whose header this is.
    pub fn headed_by(&self, block: BlockId) -> Option<LoopId> {
        self.innermost(block).filter(|&id| self[id].header == block)
    }

    /// The loops that a block is in, from the innermost out.
    pub fn around(&self, block: BlockId) -> impl Iterator<Item = LoopId> {
        std::iter::successors(self.innermost(block), |&id| self[id].parent)
    }

    /// How many loops a block is in.
    pub fn depth(&self, block: BlockId) -> u32 {
        self.innermost(block).map_or(0, |id| self[id].depth)
    }

    /// Whether a block is in a loop, or in one inside it.
    pub fn contains(&self, id: LoopId, block: BlockId) -> bool {
        self.around(block).find(|&outer| outer <= id) == Some(id)
    }

    /// Whether no loop is inside this one.
    pub fn is_innermost(&self, id: LoopId) -> bool {
        self.children.get(id.index()).is_empty()
    }

    /// The blocks of a loop and of those inside it, in reverse postorder.
    pub fn blocks(&self, id: LoopId) -> Vec<BlockId> {
        let (mut blocks, mut pending) = (Vec::new(), vec![id]);
        while let Some(id) = pending.pop() {
            blocks.extend_from_slice(self.own_blocks.get(id.index()));
            pending.extend(self.children.get(id.index()));
        }
        blocks.sort_unstable();
        blocks.into_iter().map(|(_, block)| block).collect()
    }

    /// The edges that leave a loop, each as its source and its target.
    pub fn exits(&self, id: LoopId, cfg: &Cfg) -> Vec<(BlockId, BlockId)> {
        let edges = |from| cfg.successors(from).map(move |to| (from, to));
        let edges = self.blocks(id).into_iter().flat_map(edges);
        edges.filter(|&(_, to)| !self.contains(id, to)).collect()
    }
}

impl Index<LoopId> for LoopTree {
    type Output = Loop;

    fn index(&self, id: LoopId) -> &Loop {
        &self.loops[id.index()]
    }
}

/// Sets each loop's parent, and gives each block's innermost loop. It walks back from the latches
/// of inner loops first, so that an outer one can step over them.
fn nest(loops: &mut [Loop], cfg: &Cfg) -> Vec<Option<LoopId>> {
    let mut innermost = vec![None; cfg.block_count()];
    for id in (0..loops.len()).rev().map(LoopId::new) {
        innermost[loops[id.index()].header.index()] = Some(id);
        let mut pending = loops[id.index()].latches.clone();
        while let Some(block) = pending.pop() {
            let around = |inner: &LoopId| loops[inner.index()].parent;
            match std::iter::successors(innermost[block.index()], around).last() {
                None => {
                    innermost[block.index()] = Some(id);
                    pending.extend(cfg.predecessors(block));
                }
                Some(inner) if inner != id => {
                    loops[inner.index()].parent = Some(id);
                    pending.extend(cfg.predecessors(loops[inner.index()].header));
                }
                Some(_) => {}
            }
        }
    }
    innermost
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::program::{Reg, Terminator};
    use crate::runtime::Random;

    /// Any graph at all, irreducible ones included.
    fn random_graph(random: &mut Random) -> Cfg {
        let count = random.between(2, 12);
        let mut terminator = |_| {
            let [then, otherwise] = [(); 2].map(|()| BlockId(random.between(1, count - 1) as u32));
            match random.between(0, 5) {
                0 => Terminator::Return(None),
                1 | 2 => Terminator::Jump(then),
                _ => Terminator::Branch { condition: Reg(0), then, otherwise },
            }
        };
        Cfg::from_terminators((0..count).map(&mut terminator).collect())
    }

    fn reaches(cfg: &Cfg, from: BlockId, to: BlockId, avoided: BlockId) -> bool {
        let (mut seen, mut pending) = (vec![avoided], vec![from]);
        while let Some(block) = pending.pop() {
            if !seen.contains(&block) {
                seen.push(block);
                pending.extend(cfg.successors(block));
            }
        }
        seen[1..].contains(&to)
    }

    #[test]
    fn dominators_and_loops_meet_their_definitions() {
        let mut random = Random::new(7);
        for _ in 0..2_000 {
            let cfg = random_graph(&mut random);
            let dominators = Dominators::new(&cfg);
            let loops = LoopTree::new(&cfg, &dominators);
            for &block in cfg.order() {
                for &other in cfg.order() {
                    let is_unavoidable = !reaches(&cfg, BlockId(0), block, other);
                    assert_eq!(dominators.dominates(other, block), is_unavoidable, "{cfg:?}");
                }
                let mut depth = 0;
                for id in loops.ids() {
                    let Loop { header, latches, .. } = &loops[id];
                    let is_inside = block == *header
                        || latches.iter().any(|&latch| reaches(&cfg, block, latch, *header));
                    assert_eq!(loops.contains(id, block), is_inside, "{cfg:?}");
                    assert_eq!(loops.blocks(id).contains(&block), is_inside, "{cfg:?}");
                    depth += u32::from(is_inside);
                }
                assert_eq!(loops.depth(block), depth, "{cfg:?}");
            }
        }
    }
}
