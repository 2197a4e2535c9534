//! Copy coalescing, after Chaitin: the two sides of a copy become one register unless they
//! interfere, that is, unless one is written while the other is live.

use gfxc_ir::program::{Cfg, Function, Instruction, Liveness, LoopTree, Op, Reg};
use rustc_hash::FxHashMap;

use crate::budget::{Budget, Spent};

pub fn coalesce_copies(function: &mut Function) -> Result<(), Spent> {
    let cfg = Cfg::new(function);
    let loops = LoopTree::of(&cfg);
    let mut copies = Vec::new();
    for &id in cfg.order() {
        let instructions = function.blocks[id.index()].instructions.iter();
        copies
            .extend(instructions.filter_map(|each| Some((loops.depth(id), copy(each, function)?))));
    }
    if copies.is_empty() {
        return Ok(());
    }
    copies.sort_by_key(|&(depth, _)| std::cmp::Reverse(depth));

    let mut related = Partition::new(function.registers.len());
    copies.iter().for_each(|&(_, (to, from))| _ = related.union(to, from));
    let mut neighbours = interference(function, &cfg, &related)?;
    let mut merged = Partition::new(function.registers.len());
    for (_, (to, from)) in copies {
        let mut sides = [to, from].map(|reg| merged.find(reg));
        sides.sort_by_key(|reg| neighbours[reg.index()].len());
        let [small, large] = sides;
        if small != large && neighbours[small.index()].iter().all(|&reg| merged.find(reg) != large)
        {
            let [few, mut many] = sides.map(|reg| std::mem::take(&mut neighbours[reg.index()]));
            many.extend(few);
            neighbours[merged.union(small, large).index()] = many;
        }
    }

    // A parameter keeps its number.
    let mut names: Vec<_> = (0..function.registers.len()).map(Reg::new).collect();
    (0..function.parameters).map(Reg::new).for_each(|reg| names[merged.find(reg).index()] = reg);
    for block in &mut function.blocks {
        block.map_registers(|reg| names[merged.find(reg).index()]);
        block.instructions.retain(|each| each.result.is_none_or(|to| each.op != Op::Convert(to)));
    }
    Ok(())
}

/// The target and the source of a plain copy.
fn copy(instruction: &Instruction, function: &Function) -> Option<(Reg, Reg)> {
    let (Some(to), &Op::Convert(from)) = (instruction.result, &instruction.op) else { return None };
    (function.type_of(to) == function.type_of(from)).then_some((to, from))
}

/// For each register, those that interfere with it among the ones that copies relate it to.
fn interference(
    function: &Function,
    cfg: &Cfg,
    related: &Partition,
) -> Result<Vec<Vec<Reg>>, Spent> {
    let is_copied = |reg| !related.is_alone(reg);
    let liveness = Liveness::new(function, cfg, is_copied).ok_or(Spent)?;
    let mut budget = Budget::linear(20, function.size());
    let mut neighbours = vec![Vec::new(); function.registers.len()];
    let mut connect = |a: Reg, b: Reg| {
        neighbours[a.index()].push(b);
        neighbours[b.index()].push(a);
    };
    for &id in cfg.order() {
        let block = &function.blocks[id.index()];
        let mut live = FxHashMap::<Reg, Vec<Reg>>::default();
        let read = |reg: Reg, live: &mut FxHashMap<Reg, Vec<Reg>>| {
            if is_copied(reg) {
                let group = live.entry(related.find(reg)).or_default();
                group.extend((!group.contains(&reg)).then_some(reg));
            }
        };
        let live_out = cfg.successors(id).flat_map(|next| liveness.live_in(next)).copied();
        live_out.chain(block.terminator.operand()).for_each(|reg| read(reg, &mut live));
        for instruction in block.instructions.iter().rev() {
            if let Some(result) = instruction.result
                && let Some(group) = live.get_mut(&related.find(result))
            {
                budget.spend(group.len())?;
                group.retain(|&reg| reg != result);
                let source = copy(instruction, function).map(|(_, from)| from);
                group
                    .iter()
                    .filter(|&&reg| Some(reg) != source)
                    .for_each(|&reg| connect(result, reg));
            }
            instruction.op.for_each_operand(|reg| read(reg, &mut live));
        }
    }
    let parameters: Vec<_> =
        (0..function.parameters).map(Reg::new).filter(|&reg| is_copied(reg)).collect();
    for (index, &parameter) in parameters.iter().enumerate() {
        budget.spend(index)?;
        parameters[..index].iter().for_each(|&other| connect(parameter, other));
    }
    Ok(neighbours)
}

/// Disjoint sets of registers. Union by size keeps the paths short.
struct Partition {
    parents: Vec<Reg>,
    sizes: Vec<u32>,
}

impl Partition {
    fn new(count: usize) -> Self {
        Self { parents: (0..count).map(Reg::new).collect(), sizes: vec![1; count] }
    }

    fn find(&self, mut reg: Reg) -> Reg {
        while self.parents[reg.index()] != reg {
            reg = self.parents[reg.index()];
        }
        reg
    }

    fn is_alone(&self, reg: Reg) -> bool {
        self.parents[reg.index()] == reg && self.sizes[reg.index()] == 1
    }

    fn union(&mut self, a: Reg, b: Reg) -> Reg {
        let mut roots = [a, b].map(|reg| self.find(reg));
        roots.sort_by_key(|root| self.sizes[root.index()]);
        let [small, large] = roots;
        if small != large {
            self.parents[small.index()] = large;
            self.sizes[large.index()] += self.sizes[small.index()];
        }
        large
    }
}
