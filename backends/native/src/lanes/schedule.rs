//! Linearises a function's control flow, so that all lanes can go through it together.
//!
//! The blocks run in one fixed order, each under a mask of the lanes that have reached it. The
//! other lanes wait at later blocks, so a write must be masked only if its register is live at one
//! of those. A register that is never masked, and never computed from one that varies, is uniform:
//! one vector serves for all lanes.

use std::ops::Range;

use gfxc_ir::program::{
    BlockId, Cfg, Dominators, Function, Liveness, LoopId, LoopTree, Op, Reg, Terminator,
};

use super::summary::work;

/// Testing a mask, and mispredicting the test, cost about this much work.
const WORK_WORTH_SKIPPING: u32 = 20;

pub struct Schedule {
    /// A preorder of the dominator tree in which each loop is contiguous. The entry is first.
    pub regions: Vec<Region>,
    /// For each block, its position in `regions`.
    positions: Vec<usize>,
    /// For each register, the positions at which waiting lanes need its value.
    protected: Vec<Vec<Range<usize>>>,
    is_uniform: Vec<bool>,
}

/// A block, and the regions of the blocks that only it leads to.
pub struct Region {
    pub block: BlockId,
    /// The position after its last block.
    pub end: usize,
    /// If the block is a loop's header, the position after the loop.
    pub loop_end: Option<usize>,
    /// Whether every lane that enters the parent region comes here.
    pub reconverges: bool,
    /// Whether to skip it if no lane is active. That is what ends a recursion.
    pub is_guarded: bool,
}

impl Schedule {
    /// The parameters from `first_uniform` on are the same in every lane. `None` if the function
    /// is too large, or has a cycle that isn't a natural loop.
    pub fn new(function: &Function, first_uniform: usize) -> Option<Self> {
        let cfg = Cfg::new(function);
        let dominators = Dominators::new(&cfg);
        let loops = LoopTree::new(&cfg, &dominators);
        let mut children = vec![Vec::new(); function.blocks.len()];
        for &block in &cfg.order()[1..] {
            let dominator = dominators.immediate(block)?;
            // What follows a loop runs once, after the last lane has left it.
            let parent =
                outermost_left(&loops, dominator, block).map_or(dominator, |id| loops[id].header);
            children[parent.index()].push(block);
        }
        let mut schedule = Self {
            regions: Vec::new(),
            positions: vec![usize::MAX; function.blocks.len()],
            protected: vec![Vec::new(); function.registers.len()],
            is_uniform: (0..function.registers.len()).map(|at| at >= first_uniform).collect(),
        };
        schedule.place(BlockId(0), &children, &loops);
        schedule.protect(&cfg, &loops, &Liveness::new(function, &cfg, |_| true)?)?;
        schedule.find_guards(function);
        schedule.find_varying(function);
        Some(schedule)
    }

    pub fn position(&self, block: BlockId) -> usize {
        self.positions[block.index()]
    }

    /// The regions that lie side by side in a range of positions.
    pub fn siblings(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        let next = |&at: &usize| self.regions.get(at).map(|region| region.end);
        std::iter::successors(Some(range.start), next).take_while(move |&at| at < range.end)
    }

    /// Whether a write to the register, in the block at `position`, must spare the inactive lanes.
    pub fn is_protected(&self, reg: Reg, position: usize) -> bool {
        self.protected[reg.index()].iter().any(|range| range.contains(&position))
    }

    pub fn is_uniform(&self, reg: Reg) -> bool {
        self.is_uniform[reg.index()]
    }

    fn place(&mut self, block: BlockId, children: &[Vec<BlockId>], loops: &LoopTree) {
        let at = self.regions.len();
        self.positions[block.index()] = at;
        self.regions.push(Region {
            block,
            end: at,
            loop_end: None,
            reconverges: false,
            is_guarded: false,
        });
        let own_loop = loops.headed_by(block);
        let (inside, after): (Vec<_>, Vec<_>) = (children[block.index()].iter())
            .partition(|&&child| own_loop.is_none_or(|id| loops.contains(id, child)));
        inside.into_iter().for_each(|child| self.place(child, children, loops));
        self.regions[at].loop_end = own_loop.map(|_| self.regions.len());
        after.into_iter().for_each(|child| self.place(child, children, loops));
        self.regions[at].end = self.regions.len();
    }

    /// Follows the lanes that take each edge for as long as they wait.
    fn protect(&mut self, cfg: &Cfg, loops: &LoopTree, liveness: &Liveness) -> Option<()> {
        for &target in cfg.order() {
            let position = self.position(target);
            // Lanes that leave a loop wait through its later iterations.
            let wait_start = |&from: &BlockId| match outermost_left(loops, from, target) {
                Some(id) => self.position(loops[id].header),
                None => self.position(from) + 1,
            };
            let (forward, back): (Vec<_>, Vec<_>) =
                cfg.predecessors(target).iter().partition(|&&from| self.position(from) < position);
            let loop_end = self.regions[position].loop_end.unwrap_or(position);
            if back.iter().any(|&from| self.position(from) >= loop_end) {
                return None;
            }
            let waits = [(forward, position), (back, loop_end)]
                .map(|(sources, end)| sources.iter().map(wait_start).min().unwrap_or(end)..end);
            for wait in waits.into_iter().filter(|wait| !wait.is_empty()) {
                liveness
                    .live_in(target)
                    .iter()
                    .for_each(|reg| self.protected[reg.index()].push(wait.clone()));
            }
        }
        Some(())
    }

    fn find_guards(&mut self, function: &Function) {
        let block = |region: &Region| &function.blocks[region.block.index()];
        let mut work_before = vec![0];
        for region in &self.regions {
            let own = block(region).instructions.iter().map(|each| match each.op {
                Op::Call(..) | Op::LoadPixel { .. } | Op::StorePixel { .. } => WORK_WORTH_SKIPPING,
                _ => work(each, function),
            });
            let repeats = if region.loop_end.is_some() { WORK_WORTH_SKIPPING } else { 0 };
            work_before.push(work_before[work_before.len() - 1] + own.sum::<u32>() + repeats);
        }
        for parent in 0..self.regions.len() {
            let Region { end, loop_end, .. } = self.regions[parent];
            for child in self.siblings(parent + 1..end).collect::<Vec<_>>() {
                let first_target =
                    if loop_end.is_some_and(|end| child >= end) { parent } else { parent + 1 };
                let stays = |region: &Region| {
                    let terminator = block(region).terminator;
                    !matches!(terminator, Terminator::Return(_) | Terminator::Unreachable)
                        && terminator
                            .successors()
                            .all(|to| (first_target..=child).contains(&self.position(to)))
                };
                let reconverges = self.regions[parent..child].iter().all(stays);
                let region = &mut self.regions[child];
                region.reconverges = reconverges;
                region.is_guarded = !reconverges
                    && work_before[region.end] - work_before[child] >= WORK_WORTH_SKIPPING;
            }
        }
    }

    fn find_varying(&mut self, function: &Function) {
        let mut readers = vec![Vec::new(); function.registers.len()];
        let mut pending: Vec<_> =
            (0..function.parameters).map(Reg::new).filter(|&reg| !self.is_uniform(reg)).collect();
        for (position, region) in self.regions.iter().enumerate() {
            for instruction in &function.blocks[region.block.index()].instructions {
                let Some(result) = instruction.result else { continue };
                instruction.op.for_each_operand(|reg| readers[reg.index()].push(result));
                let depends_on_mask = matches!(
                    instruction.op,
                    Op::Call(..) | Op::LoadPixel { .. } | Op::LoadBackdrop { .. }
                );
                if depends_on_mask || self.is_protected(result, position) {
                    pending.push(result);
                }
            }
        }
        while let Some(reg) = pending.pop() {
            self.is_uniform[reg.index()] = false;
            pending.append(&mut readers[reg.index()]);
        }
    }
}

/// The outermost loop that has `from` in it but not `to`.
fn outermost_left(loops: &LoopTree, from: BlockId, to: BlockId) -> Option<LoopId> {
    loops.around(from).take_while(|&id| !loops.contains(id, to)).last()
}
