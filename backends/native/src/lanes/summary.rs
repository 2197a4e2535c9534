//! Whether code can run across lanes, and an estimate of what it costs.

use std::collections::{BTreeMap, BTreeSet};

use gfxc_ir::program::{
    BinaryOp, Cfg, Function, FunctionId, Instruction, LoopTree, Op, Program, Usage,
};

use super::{Obstacle, emit, maths};

/// A kernel with more instructions, those of its callees included, takes too long to compile.
pub const LARGEST_KERNEL: usize = 4_000;

/// Guesses at the iterations of an inner loop that puts pixels, and of any other.
const PIXEL_LOOP_TRIPS: f64 = 256.0;
const LOOP_TRIPS: f64 = 32.0;
/// A guess at the work of a recursive call.
const RECURSION_WORK: f64 = 2_000.0;

/// An estimate for one run of a function.
#[derive(Clone, Copy, Default)]
pub struct Cost {
    /// In simple instructions of serial code.
    pub work: f64,
    /// How many pixel accesses go to the log.
    pub accesses: f64,
    /// Whether it puts pixels in a loop.
    pub has_pixel_loop: bool,
}

/// What is known of the functions of a program.
pub struct Summaries<'a> {
    program: &'a Program,
    /// Whether each may put a pixel, itself or through a call.
    stores: Vec<bool>,
    /// `None` while it is being worked out.
    costs: BTreeMap<FunctionId, Option<Cost>>,
}

impl<'a> Summaries<'a> {
    pub fn new(program: &'a Program) -> Self {
        let (mut callers, mut pending) = (vec![Vec::new(); program.functions.len()], Vec::new());
        for (id, function) in program.functions.iter().enumerate() {
            for instruction in function.instructions() {
                match instruction.op {
                    Op::Call(callee, _) => callers[callee.index()].push(id),
                    Op::StorePixel { .. } => pending.push(id),
                    _ => {}
                }
            }
        }
        let mut stores = vec![false; program.functions.len()];
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut stores[id], true) {
                pending.extend(&callers[id]);
            }
        }
        Self { program, stores, costs: BTreeMap::new() }
    }

    pub fn may_store(&self, instruction: &Instruction) -> bool {
        match instruction.op {
            Op::Call(callee, _) => self.stores[callee.index()],
            Op::StorePixel { .. } => true,
            _ => false,
        }
    }

    /// For each loop of a function, whether it may put a pixel.
    pub fn pixel_loops(&self, function: &Function, cfg: &Cfg, loops: &LoopTree) -> Vec<bool> {
        let mut stores = vec![false; loops.ids().len()];
        for &block in cfg.order() {
            if function.blocks[block.index()].instructions.iter().any(|each| self.may_store(each)) {
                loops.around(block).for_each(|id| stores[id.index()] = true);
            }
        }
        stores
    }

    /// The functions that `root` may lead to, if they and it can all run across lanes.
    pub fn callees(&self, root: &Function) -> Result<Vec<FunctionId>, Obstacle> {
        let (mut found, mut pending, mut size) = (BTreeSet::new(), vec![root], root.size());
        while let Some(function) = pending.pop() {
            let usage = Usage::new(function);
            for instruction in function.instructions() {
                let obstacle = |reason: &str| Err(Obstacle::new(instruction.origin.span, reason));
                match instruction.op {
                    Op::CallHost(host, _) => {
                        return obstacle(&format!(
                            "calls `{}`",
                            self.program.hosts[host.index()].name
                        ));
                    }
                    _ if !emit::supports(instruction, function, &usage) => {
                        return obstacle("does something that has no vector form");
                    }
                    Op::Call(callee, _) if found.insert(callee) => {
                        pending.push(self.program.function(callee));
                        size += self.program.function(callee).size();
                        if size > LARGEST_KERNEL {
                            return obstacle("calls too much code");
                        }
                    }
                    _ => {}
                }
            }
        }
        Ok(found.into_iter().collect())
    }

    /// Only for a function that [`Self::callees`] accepts, which bounds the recursion here.
    pub fn cost(&mut self, function: &Function) -> Cost {
        let cfg = Cfg::new(function);
        let loops = LoopTree::of(&cfg);
        let stores = self.pixel_loops(function, &cfg, &loops);
        let mut total = Cost { has_pixel_loop: stores.contains(&true), ..Cost::default() };
        for &block in cfg.order() {
            let trips = |stores| if stores { PIXEL_LOOP_TRIPS } else { LOOP_TRIPS };
            let times: f64 =
                loops.around(block).take(4).map(|id| trips(stores[id.index()])).product();
            for instruction in &function.blocks[block.index()].instructions {
                let cost = self.instruction_cost(instruction, function);
                total.work += times * cost.work;
                total.accesses += times * cost.accesses;
                total.has_pixel_loop |= cost.has_pixel_loop;
            }
        }
        total
    }

    fn instruction_cost(&mut self, instruction: &Instruction, function: &Function) -> Cost {
        let cost = |work, accesses| Cost { work, accesses, has_pixel_loop: false };
        match instruction.op {
            Op::Call(callee, _) => {
                if let Some(known) = self.costs.get(&callee) {
                    return known.unwrap_or(cost(RECURSION_WORK, 0.0));
                }
                self.costs.insert(callee, None);
                let cost = self.cost(self.program.function(callee));
                self.costs.insert(callee, Some(cost));
                cost
            }
            Op::LoadPixel { .. } | Op::StorePixel { .. } => cost(1.0, 1.0),
            _ => cost(work(instruction, function).into(), 0.0),
        }
    }
}

/// Roughly how many simple instructions one that calls nothing is worth.
pub fn work(instruction: &Instruction, function: &Function) -> u32 {
    match instruction.op {
        Op::Const(_) | Op::Poll => 0,
        _ if maths::Function::called_by(instruction, function).is_some() => 100,
        Op::Binary(BinaryOp::Div | BinaryOp::Rem, ..) | Op::LoadBackdrop { .. } => 5,
        _ => 1,
    }
}
