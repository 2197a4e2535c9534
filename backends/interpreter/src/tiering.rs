//! Finds hot code by sampling, and hands it to native code.
//!
//! A loop or a function is compiled once interpreting it has taken about as long as compiling it
//! will. So no program takes more than about twice as long as it would on the better engine.

use std::cell::{Cell, OnceCell, RefCell};

use gfxc_ir::program::{
    BlockId, Cfg, Constant, Function, FunctionId, GlobalId, LoopId, LoopTree, Program, Reg,
    Terminator,
};
use gfxc_ir::runtime::{Halt, Machine, Runtime, Value};

use crate::bytecode::{Address, Code, Extent, Slot};
use crate::calls::Stack;
use crate::outline::{Exchange, outline};
use crate::step::Executor;

/// Instructions between two samples.
pub const SAMPLE: u64 = 2_000;
/// What it costs to compile nothing, and each further function, as instructions to compile.
const FIXED_COST: usize = 150;
const FUNCTION_COST: usize = 10;
/// Copying this many instructions of the rest of the program costs as much as compiling one.
const COPIES_FOR_ONE: usize = 50;
/// What it costs to go to native code and back, as instructions to interpret.
const ENTRY_COST: u64 = 40;

/// Runs a program on the machine that it was compiled for. It may nest so many calls.
pub type CompiledCode = Box<dyn FnMut(&mut dyn Runtime, &mut Machine, u32) -> Result<(), Halt>>;

/// What makes native code.
pub struct Compiler<'a> {
    /// Compiles a program that extends the one on the machine, unless it can't.
    pub compile: &'a mut dyn FnMut(Program, &mut Machine) -> Option<CompiledCode>,
    /// How many instructions to interpret for each that would have to be compiled.
    pub patience: u64,
}

impl Compiler<'_> {
    /// Compiling an instruction takes about as long as interpreting this many.
    pub const PATIENCE: u64 = 2_000;
}

/// A function, or one of its loops.
pub struct HotSpot {
    /// `None` for the function.
    looped: Option<LoopId>,
    parent: Option<u32>,
    /// How many instructions have been interpreted in it.
    heat: Cell<u64>,
    /// As instructions to compile. Callees are counted only once the rest has been paid for.
    own_cost: usize,
    whole_cost: OnceCell<usize>,
    /// Set once compiling has been tried.
    native: OnceCell<Option<Native>>,
}

impl HotSpot {
    #[inline(always)]
    pub fn is_compiled(&self) -> bool {
        matches!(self.native.get(), Some(Some(_)))
    }
}

/// The function, and then its loops.
pub fn hot_spots(function: &Function, loops: &LoopTree) -> Vec<HotSpot> {
    let spot = |looped: Option<LoopId>| HotSpot {
        looped,
        parent: looped.map(|id| number(loops[id].parent)),
        heat: Cell::new(0),
        own_cost: FIXED_COST,
        whole_cost: OnceCell::new(),
        native: OnceCell::new(),
    };
    let mut spots: Vec<_> = std::iter::once(None).chain(loops.ids().map(Some)).map(spot).collect();
    for (id, block) in (0..).map(BlockId).zip(&function.blocks) {
        spots[number(loops.innermost(id)) as usize].own_cost += block.instructions.len() + 1;
    }
    for index in (1..spots.len()).rev() {
        let (parent, size) = (spots[index].parent.unwrap_or(0), spots[index].own_cost - FIXED_COST);
        spots[parent as usize].own_cost += size;
    }
    spots.iter_mut().for_each(|spot| spot.own_cost += function.registers.len() / COPIES_FOR_ONE);
    spots
}

fn number(looped: Option<LoopId>) -> u32 {
    looped.map_or(0, |id| id.0 + 1)
}

/// The hot spot that starts at a block.
pub fn spot_at(block: BlockId, loops: &LoopTree) -> Option<u32> {
    if block.0 == 0 { Some(0) } else { loops.headed_by(block).map(|id| number(Some(id))) }
}

/// Takes the sample that is due, and gives the native code for a hot spot if it has any by now.
pub fn visit<'code>(
    function: FunctionId,
    code: &'code Code,
    index: u32,
    executor: &mut Executor,
    compiler: &mut Compiler,
) -> Option<&'code Native> {
    let spot = &code.hot_spots[index as usize];
    if executor.count >= SAMPLE {
        // A compiler that has no patience is offered everything.
        executor.count = if compiler.patience == 0 { SAMPLE } else { 0 };
        let parent = |spot: &&HotSpot| spot.parent.map(|index| &code.hot_spots[index as usize]);
        std::iter::successors(Some(spot), parent)
            .for_each(|spot| spot.heat.update(|heat| heat + SAMPLE));
    }
    let program = executor.program;
    let has_paid = |cost: usize| spot.heat.get() >= cost as u64 * compiler.patience;
    if spot.native.get().is_none()
        && has_paid(spot.own_cost)
        && has_paid(*spot.whole_cost.get_or_init(|| whole_cost(program, function, spot)))
    {
        spot.native.get_or_init(|| Native::new(function, code, spot, executor, compiler));
    }
    spot.native.get()?.as_ref()
}

fn blocks_of(function: &Function, spot: &HotSpot) -> Vec<BlockId> {
    let cfg = Cfg::new(function);
    match spot.looped {
        Some(id) => LoopTree::of(&cfg).blocks(id),
        None => cfg.order().into(),
    }
}

fn whole_cost(program: &Program, id: FunctionId, spot: &HotSpot) -> usize {
    let function = program.function(id);
    let blocks = blocks_of(function, spot);
    let code = blocks.iter().flat_map(|block| &function.blocks[block.index()].instructions);
    let callees = program
        .reachable_from(code)
        .0
        .into_iter()
        .map(|id| program.function(id).size() + FUNCTION_COST);
    let tables = program.functions.len()
        + program.globals.len()
        + program.strings.len()
        + program.traps.len();
    spot.own_cost + callees.sum::<usize>() + 4 * tables / COPIES_FOR_ONE
}

/// How the interpreter goes on after native code.
#[derive(Clone, Copy)]
pub enum Exit {
    Jump(Address),
    Return(Option<Slot>),
}

/// A hot spot in native code.
pub struct Native {
    code: RefCell<CompiledCode>,
    /// The first of the globals that carry values, and what they all start as. Native code doesn't
    /// store the tag of a typed one.
    first_global: usize,
    zeros: Vec<Value>,
    inputs: Vec<(Slot, GlobalId)>,
    exit: GlobalId,
    exits: Vec<(Exit, Vec<(Slot, GlobalId)>)>,
}

impl Native {
    fn new(
        id: FunctionId,
        code: &Code,
        spot: &HotSpot,
        executor: &mut Executor,
        compiler: &mut Compiler,
    ) -> Option<Self> {
        let (function, first_global) =
            (executor.program.function(id), executor.program.globals.len());
        let outlined = outline(executor.program, id, &blocks_of(function, spot))?;
        let slot =
            |reg: Reg| Some(Slot { ty: function.type_of(reg), index: code.slots[reg.index()]? });
        let slots = |list: Vec<Exchange>| -> Option<Vec<_>> {
            list.into_iter().map(|(reg, global)| Some((slot(reg)?, global))).collect()
        };
        let exit = |(continuation, outputs)| {
            let exit = match continuation {
                Terminator::Jump(target) => Exit::Jump(code.addresses[target.index()]),
                _ => Exit::Return(continuation.operand().and_then(slot)),
            };
            Some((exit, slots(outputs)?))
        };
        let carriers = outlined.program.globals[first_global..].iter();
        Some(Self {
            first_global,
            zeros: carriers
                .map(|global| executor.machine.constant(Constant::zero(global.ty)))
                .collect(),
            inputs: slots(outlined.inputs)?,
            exit: outlined.exit,
            exits: outlined.exits.into_iter().map(exit).collect::<Option<_>>()?,
            code: RefCell::new((compiler.compile)(outlined.program, executor.machine)?),
        })
    }

    /// Runs it on the registers of the frame at `base`.
    pub fn run(
        &self,
        stack: &mut Stack,
        base: Extent,
        executor: &mut Executor,
        depth_left: u32,
    ) -> Result<Exit, Halt> {
        let machine = &mut *executor.machine;
        machine.globals[self.first_global..][..self.zeros.len()].copy_from_slice(&self.zeros);
        for &(slot, global) in &self.inputs {
            machine.globals[global.index()] = stack.registers(base).get(slot);
        }
        std::mem::swap(&mut machine.outer_values, &mut stack.values);
        let result = self.code.borrow_mut()(executor.runtime, machine, depth_left);
        std::mem::swap(&mut machine.outer_values, &mut stack.values);
        result?;
        let taken = machine.globals[self.exit.index()].as_number().unwrap_or_default();
        let (exit, outputs) = &self.exits[taken as usize];
        for &(slot, global) in outputs {
            stack.registers(base).set(slot, machine.globals[global.index()]);
        }
        executor.count += ENTRY_COST;
        Ok(*exit)
    }
}
