//! The worklist. An instruction is looked at again whenever something that it has read grows.

use std::collections::VecDeque;

use gfxc_ir::program::{
    BlockId, CellId, Constant, FunctionId, GlobalId, Groups, Kinds, Op, Reg, Terminator,
};
use gfxc_ir::runtime::{Control, Stop};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Facts;
use super::bounds::loads_in_bounds;
use super::fact::Fact;
use super::initialized::initialized_globals;
use super::objects::{self, Part};
use super::sites::{SiteId, SiteSet, Sites};
use crate::budget::{Budget, Spent};
use crate::ssa::Module;

/// Somewhere other than a register that values pass through.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Global(GlobalId),
    Result(FunctionId),
    Capture(FunctionId, u32),
    Cell(CellId),
    Inside(SiteId, Part),
    /// Has a kind once the site has escaped, so that its readers learn of that.
    Escape(SiteId),
    /// This operand of any call whose callee isn't known.
    UnknownCallOperand(usize),
    /// The result of any function that has escaped.
    UnknownCallResult,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Task {
    /// An instruction by its position in its block, or just past the last, the terminator.
    Code(FunctionId, BlockId, u32),
    Escape(SiteId),
}

#[derive(Default)]
struct Shared {
    fact: Fact,
    readers: Vec<u32>,
}

struct Frame {
    facts: Vec<Fact>,
    found: Vec<Kinds>,
    /// For the result of an allocation, the fact of its site.
    made: FxHashMap<Reg, Fact>,
    /// The tasks that read each register.
    readers: Groups<u32>,
    /// The first task of each block.
    starts: Vec<u32>,
    is_reached: Vec<bool>,
}

pub struct Solver<'a> {
    pub module: &'a Module,
    pub sites: Sites,
    pub in_bounds: Vec<FxHashSet<Reg>>,
    frames: Vec<Frame>,
    places: FxHashMap<Place, Shared>,
    subscriptions: FxHashSet<(Place, u32)>,
    tasks: Vec<Task>,
    /// Whether each task is in the queue, or in a block that hasn't been reached.
    is_held: Vec<bool>,
    queue: VecDeque<u32>,
    current: u32,
    /// Steps taken since the budget was last charged.
    work: usize,
}

impl<'a> Solver<'a> {
    pub fn new(module: &'a Module) -> Self {
        let (mut sites, mut tasks, mut closures) = (Sites::new(), Vec::new(), FxHashMap::default());
        let mut frames = Vec::new();
        for (function, body) in (0..).map(FunctionId).zip(&module.bodies) {
            let (mut reads, mut starts) = (Vec::new(), Vec::new());
            for id in body.block_ids() {
                starts.push(tasks.len() as u32);
                for position in 0..body[id].size() {
                    let read = |reg: Reg| reads.push((reg.index(), tasks.len() as u32));
                    match body[id].instructions.get(position) {
                        Some(instruction) => instruction.op.for_each_operand(read),
                        None => body[id].exit_operands().for_each(read),
                    }
                    tasks.push(Task::Code(function, id, position as u32));
                }
            }
            frames.push(Frame {
                facts: vec![Fact::default(); body.registers.len()],
                found: vec![Kinds::empty(); body.registers.len()],
                made: objects::add_sites(
                    function,
                    body,
                    &module.program.hosts,
                    &mut sites,
                    &mut closures,
                ),
                readers: Groups::new(body.registers.len(), &reads),
                starts,
                is_reached: vec![false; body.blocks.len()],
            });
        }
        Self {
            module,
            sites,
            in_bounds: module.bodies.iter().map(loads_in_bounds).collect(),
            frames,
            places: FxHashMap::default(),
            subscriptions: FxHashSet::default(),
            is_held: vec![true; tasks.len()],
            tasks,
            queue: VecDeque::new(),
            current: 0,
            work: 0,
        }
    }

    pub fn solve(mut self, control: &Control) -> Result<Result<Facts, Spent>, Stop> {
        self.start_globals();
        self.reach(self.module.program.entry, BlockId(0));
        let mut budget = Budget::linear(100, self.tasks.len());
        while let Some(task) = self.queue.pop_front() {
            control.check()?;
            (self.is_held[task as usize], self.current) = (false, task);
            match self.tasks[task as usize] {
                Task::Code(function, block, position) => self.visit(function, block, position),
                Task::Escape(site) => self.follow_escape(site),
            }
            if let Err(spent) = budget.spend(1 + std::mem::take(&mut self.work)) {
                return Ok(Err(spent));
            }
        }
        let fact = |place| self.places.get(&place).map(|shared| shared.fact).unwrap_or_default();
        let (functions, globals) = (0..self.frames.len(), 0..self.module.program.globals.len());
        let results = functions.map(|index| fact(Place::Result(FunctionId::new(index)))).collect();
        let globals = globals.map(|index| fact(Place::Global(GlobalId::new(index)))).collect();
        let is_called = self.frames.iter().map(|frame| frame.is_reached[0]).collect();
        let (registers, found) = self.frames.into_iter().map(|it| (it.facts, it.found)).unzip();
        Ok(Ok(Facts {
            registers,
            found,
            in_bounds: self.in_bounds,
            results,
            globals,
            is_called,
            sites: self.sites,
        }))
    }

    fn start_globals(&mut self) {
        let program = &self.module.program;
        let mut code = self.module.bodies.iter().flat_map(|body| body.instructions());
        let hosts_reach_them = code.any(|instruction| match instruction.op {
            Op::CallHost(id, _) | Op::Const(Constant::Builtin(id)) => {
                program.hosts[id.index()].writes_globals
            }
            _ => false,
        });
        for (index, is_initialized) in initialized_globals(self.module).into_iter().enumerate() {
            let ty = program.globals[index].ty;
            let kinds = match (hosts_reach_them || !ty.is_dyn() && !is_initialized, is_initialized)
            {
                (true, _) => ty.kinds() - Kinds::CELL,
                (false, true) => Kinds::empty(),
                (false, false) => ty.kinds() & Kinds::UNSET,
            };
            self.add(Place::Global(GlobalId::new(index)), kinds.into());
        }
    }

    fn visit(&mut self, function: FunctionId, id: BlockId, position: u32) {
        let body = &self.module.bodies[function.index()];
        let block = &body[id];
        if let Some(instruction) = block.instructions.get(position as usize) {
            let fact = self.transfer(function, instruction);
            instruction.result.inspect(|&result| self.assign(function, result, fact));
            return;
        }
        match block.terminator {
            Terminator::Jump(target) => {
                for (&parameter, &argument) in body[target].parameters.iter().zip(&block.arguments)
                {
                    self.assign(function, parameter, self.fact(function, argument));
                }
                self.reach(function, target);
            }
            Terminator::Branch { condition, then, otherwise } => {
                let condition = self.fact(function, condition);
                for (target, excluded) in [(then, false), (otherwise, true)] {
                    if !condition.kinds.is_empty()
                        && condition.constant() != Some(Constant::Bool(excluded))
                    {
                        self.reach(function, target);
                    }
                }
            }
            Terminator::Return(Some(value)) => {
                self.add(Place::Result(function), self.fact(function, value));
            }
            Terminator::Return(None) | Terminator::Unreachable => {}
        }
    }

    pub fn reach(&mut self, function: FunctionId, block: BlockId) {
        let frame = &mut self.frames[function.index()];
        if !std::mem::replace(&mut frame.is_reached[block.index()], true) {
            let start = frame.starts[block.index()];
            self.queue
                .extend(start..start + self.module.bodies[function.index()][block].size() as u32);
        }
    }

    pub fn fact(&self, function: FunctionId, reg: Reg) -> Fact {
        self.frames[function.index()].facts[reg.index()]
    }

    /// The object that the allocation with this result makes.
    pub fn made(&self, function: FunctionId, result: Option<Reg>) -> Fact {
        result
            .and_then(|reg| self.frames[function.index()].made.get(&reg).copied())
            .unwrap_or_default()
    }

    pub fn note_found(&mut self, function: FunctionId, result: Reg, kinds: Kinds) {
        self.frames[function.index()].found[result.index()] |= kinds;
    }

    /// Notes that a value reaches a register.
    pub fn assign(&mut self, function: FunctionId, reg: Reg, fact: Fact) {
        let declared = self.module.bodies[function.index()].type_of(reg).kinds();
        let before = self.fact(function, reg);
        let after = self.join(before, fact.within(declared));
        if after.exceeds(before) {
            let frame = &mut self.frames[function.index()];
            frame.facts[reg.index()] = after;
            self.work += frame.readers.get(reg.index()).len();
            wake(frame.readers.get(reg.index()), &mut self.is_held, &mut self.queue);
        }
    }

    /// What a place holds. The current task will be done again if that grows.
    pub fn get(&mut self, place: Place) -> Fact {
        self.work += 1;
        let shared = self.places.entry(place).or_default();
        if self.subscriptions.insert((place, self.current)) {
            shared.readers.push(self.current);
        }
        shared.fact
    }

    /// Notes that a value reaches a place.
    pub fn add(&mut self, place: Place, fact: Fact) {
        let before = self.places.get(&place).map(|shared| shared.fact).unwrap_or_default();
        let after = self.join(before, fact);
        if after.exceeds(before) {
            let shared = self.places.entry(place).or_default();
            shared.fact = after;
            self.work += shared.readers.len();
            wake(&shared.readers, &mut self.is_held, &mut self.queue);
        }
    }

    pub fn join(&mut self, a: Fact, b: Fact) -> Fact {
        self.work += 1;
        let sites = self.sites.union(a.sites, b.sites);
        if sites == SiteSet::UNKNOWN {
            self.escape(a);
            self.escape(b);
        }
        a.join(b, sites)
    }

    /// Notes that a value goes where it isn't followed.
    pub fn escape(&mut self, value: Fact) {
        for index in 0..self.sites.members(value.sites).len() {
            let site = self.sites.members(value.sites)[index];
            self.work += 1;
            if site != SiteId::UNKNOWN
                && !std::mem::replace(&mut self.sites[site].has_escaped, true)
            {
                self.queue.push_back(self.tasks.len() as u32);
                self.tasks.push(Task::Escape(site));
                self.is_held.push(true);
                self.add(Place::Escape(site), Kinds::NULL.into());
            }
        }
    }
}

fn wake(tasks: &[u32], is_held: &mut [bool], queue: &mut VecDeque<u32>) {
    queue.extend(
        tasks.iter().filter(|&&task| !std::mem::replace(&mut is_held[task as usize], true)),
    );
}
