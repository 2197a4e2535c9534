//! The part of a loop that hands values from one iteration to the next: usually just a counter.
//!
//! It is run ahead of the rest, to give each lane its inputs and to tell how long the loop is.

use gfxc_ir::program::{
    BinaryOp, BlockId, Cfg, Dominators, Function, Instruction, LoopTree, Op, Reg, Terminator, Type,
    Usage,
};
use gfxc_ir::runtime::{Machine, scalar};
use gfxc_ir::source::Span;

use super::frame::to_lane;
use super::outline::Outlined;
use super::{Lanes, Obstacle};

/// How far [`Recurrence::iterations_left`] looks ahead, with a closed form and without one.
const FARTHEST_JUMP: u32 = 1 << 26;
const MOST_STEPS: u32 = 1 << 12;

pub struct Recurrence {
    /// The slice of the kernel that computes the carried values and the exit tests, in order.
    steps: Vec<Step>,
    /// The slice's instructions that read nothing but the machine.
    prologue: Vec<Instruction>,
    carried: usize,
    /// Whether an iteration only adds a fixed amount to each carried value, all of them ints.
    is_affine: bool,
}

enum Step {
    Compute(Reg, Op),
    /// The loop ends if the register has this value.
    ExitIf(Reg, bool),
}

/// The kernel's registers as an iteration starts, in the form of [`scalar`].
#[derive(Clone)]
pub struct State {
    values: Vec<u64>,
    /// In an affine recurrence, what an iteration adds to each carried value.
    strides: Vec<u32>,
}

impl Recurrence {
    /// Fails if a carried value depends on a branch, an inner loop, a call or a pixel.
    pub fn new(kernel: &Outlined, head: Span) -> Result<Self, Obstacle> {
        let function = &kernel.function;
        let cfg = Cfg::new(function);
        let dominators = Dominators::new(&cfg);
        let loops = LoopTree::new(&cfg, &dominators);
        let runs_once =
            |id: &BlockId| loops.depth(*id) == 0 && dominators.dominates(*id, kernel.latch);
        let mut slice = Slice::new(function, &cfg, runs_once);
        for reg in (0..kernel.carried).map(Reg::new) {
            if function.type_of(reg) == Type::F64 || !slice.add(reg) {
                return Err(carried_value(kernel, reg, head));
            }
        }
        let exit_test = |id: BlockId| match function.blocks[id.index()].terminator {
            Terminator::Branch { condition, then, otherwise }
                if [then, otherwise].contains(&kernel.exit) =>
            {
                Some((condition, then == kernel.exit))
            }
            _ => None,
        };
        let blocks: Vec<_> = cfg.order().iter().copied().filter(runs_once).collect();
        let tests: Vec<_> = blocks
            .iter()
            .map(|&id| exit_test(id).filter(|&(condition, _)| slice.add(condition)))
            .collect();

        let (usage, mut steps, mut prologue) = (Usage::new(function), Vec::new(), Vec::new());
        for (id, test) in blocks.into_iter().zip(tests) {
            for instruction in &function.blocks[id.index()].instructions {
                match instruction.result.filter(|reg| slice.members[reg.index()]) {
                    Some(reg)
                        if reads_machine(&instruction.op) || usage.constant(reg).is_some() =>
                    {
                        prologue.push(instruction.clone());
                    }
                    Some(reg) => steps.push(Step::Compute(reg, instruction.op.clone())),
                    None => {}
                }
            }
            steps.extend(test.map(|(condition, value)| Step::ExitIf(condition, value)));
        }
        let is_affine = is_affine(&steps, kernel);
        Ok(Self { steps, prologue, carried: kernel.carried, is_affine })
    }

    /// How many instructions are interpreted for each iteration.
    pub fn serial_steps(&self) -> usize {
        if self.is_affine { 0 } else { self.steps.len() }
    }

    /// The state for these values of the kernel's parameters.
    pub fn start(
        &self,
        kernel: &Function,
        inputs: impl Iterator<Item = u64>,
        machine: &Machine,
    ) -> State {
        let mut values = vec![0; kernel.registers.len()];
        values.iter_mut().zip(inputs).for_each(|(value, input)| *value = input);
        let (width, height) =
            machine.surface.as_ref().map_or((0, 0), |image| (image.width, image.height));
        for Instruction { result, op, .. } in &self.prologue {
            let Some(result) = result else { continue };
            values[result.index()] = match *op {
                Op::Const(constant) => scalar::from_constant(constant),
                Op::LoadGlobal(id) => {
                    scalar::from_value(kernel.type_of(*result), machine.globals[id.index()])
                }
                Op::SurfaceWidth(_) => width.into(),
                _ => height.into(),
            };
        }
        let mut strides = Vec::new();
        if self.is_affine {
            strides.extend(values[..self.carried].iter().map(|&value| value as u32));
            self.step(kernel, &mut values);
            for (stride, value) in strides.iter_mut().zip(&mut values) {
                let first = std::mem::replace(stride, (*value as u32).wrapping_sub(*stride));
                *value = widen(first);
            }
        }
        State { values, strides }
    }

    /// Runs one iteration, and gives whether the loop goes on as far as the slice can tell.
    fn step(&self, kernel: &Function, values: &mut [u64]) -> bool {
        let mut goes_on = true;
        for step in &self.steps {
            match step {
                Step::Compute(result, op) => {
                    let value = scalar::evaluate(op, *result, kernel, |reg| values[reg.index()]);
                    values[result.index()] = value.unwrap_or(0);
                }
                Step::ExitIf(condition, value) => {
                    goes_on &= (values[condition.index()] != 0) != *value
                }
            }
        }
        goes_on
    }

    /// An estimate, which is usually at least half the true number. No result depends on it.
    pub fn iterations_left(&self, kernel: &Function, state: &State) -> u32 {
        let mut values = state.values.clone();
        if !self.is_affine {
            let count = (0..MOST_STEPS).find(|_| !self.step(kernel, &mut values));
            return count.unwrap_or(16 * MOST_STEPS);
        }
        let mut lasts = |count: &u32| {
            for (at, stride) in state.strides.iter().enumerate() {
                values[at] =
                    widen((state.values[at] as u32).wrapping_add(stride.wrapping_mul(count - 1)));
            }
            self.step(kernel, &mut values)
        };
        (0..=FARTHEST_JUMP.ilog2())
            .map(|power| 1 << power)
            .take_while(&mut lasts)
            .last()
            .unwrap_or(0)
    }

    /// Writes the carried values for the next `count` iterations, and moves past them.
    pub fn next_group(
        &self,
        kernel: &Function,
        state: &mut State,
        count: usize,
        carried: &mut [Lanes],
    ) {
        if self.is_affine {
            for ((lanes, value), &stride) in
                carried.iter_mut().zip(&mut state.values).zip(&state.strides)
            {
                let at =
                    |lane: usize| (*value as u32).wrapping_add(stride.wrapping_mul(lane as u32));
                *lanes = std::array::from_fn(at);
                *value = widen(at(count));
            }
            return;
        }
        for lane in 0..count {
            for ((lanes, &value), &ty) in
                carried.iter_mut().zip(&state.values).zip(&kernel.registers)
            {
                lanes[lane] = to_lane(ty, value) as u32;
            }
            self.step(kernel, &mut state.values);
        }
    }
}

/// The obstacle that a carried register is. The optimiser's copies and selects have no place in the
/// source, so they are traced back to what has one, or else the loop's `head` is blamed.
pub fn carried_value(kernel: &Outlined, reg: Reg, head: Span) -> Obstacle {
    let (mut sources, mut next) = (vec![reg], 0);
    let mut cause = None;
    while let (None, Some(&source)) = (cause, sources.get(next)) {
        for write in kernel.function.instructions().filter(|each| each.result == Some(source)) {
            cause = cause.or(Some(write.origin.span).filter(|&span| span != Span::default()));
            write
                .op
                .for_each_operand(|reg| sources.extend((!sources.contains(&reg)).then_some(reg)));
        }
        next += 1;
    }
    Obstacle::new(cause.unwrap_or(head), "computes a value that the next iteration needs")
}

fn widen(int: u32) -> u64 {
    i64::from(int.cast_signed()).cast_unsigned()
}

fn reads_machine(op: &Op) -> bool {
    matches!(op, Op::SurfaceWidth(_) | Op::SurfaceHeight(_) | Op::LoadGlobal(_))
}

/// A set of registers that are computed from each other, by arithmetic that every iteration runs once.
struct Slice<'a> {
    members: Vec<bool>,
    /// For each register, what writes it; `None` if any of that can't be in the slice.
    writes: Vec<Option<Vec<&'a Op>>>,
}

impl<'a> Slice<'a> {
    fn new(function: &'a Function, cfg: &Cfg, runs_once: impl Fn(&BlockId) -> bool) -> Self {
        let (usage, mut writes) =
            (Usage::new(function), vec![Some(Vec::new()); function.registers.len()]);
        for id in cfg.order() {
            for Instruction { result, op, .. } in &function.blocks[id.index()].instructions {
                let Some(result) = *result else { continue };
                let is_arithmetic = matches!(
                    op,
                    Op::Const(_)
                        | Op::Convert(_)
                        | Op::Unary(..)
                        | Op::Binary(..)
                        | Op::Select { .. }
                );
                let fits = is_arithmetic || (reads_machine(op) && !usage.is_variable(result));
                match &mut writes[result.index()] {
                    Some(ops) if fits && runs_once(id) => ops.push(op),
                    other => *other = None,
                }
            }
        }
        Self { members: vec![false; writes.len()], writes }
    }

    /// Adds a register and all that it is computed from, or else nothing.
    fn add(&mut self, reg: Reg) -> bool {
        let (mut members, mut pending) = (self.members.clone(), vec![reg]);
        while let Some(reg) = pending.pop() {
            if !std::mem::replace(&mut members[reg.index()], true) {
                let Some(ops) = &self.writes[reg.index()] else { return false };
                ops.iter().for_each(|op| op.for_each_operand(|operand| pending.push(operand)));
            }
        }
        self.members = members;
        true
    }
}

fn is_affine(steps: &[Step], kernel: &Outlined) -> bool {
    #[derive(Clone, Copy, PartialEq)]
    enum Form {
        Invariant,
        /// The carried value at this position, plus something invariant.
        Offset(usize),
        Other,
    }
    use Form::*;
    let types = &kernel.function.registers;
    let start = |at| if at < kernel.carried { Offset(at) } else { Invariant };
    let mut forms: Vec<_> = (0..types.len()).map(start).collect();
    for step in steps {
        let Step::Compute(result, op) = step else { continue };
        let form = |reg: Reg| forms[reg.index()];
        let mut is_invariant = true;
        op.for_each_operand(|reg| is_invariant &= form(reg) == Invariant);
        forms[result.index()] = match *op {
            _ if is_invariant => Invariant,
            _ if types[result.index()] != Type::I32 => Other,
            Op::Convert(x) => form(x),
            Op::Binary(BinaryOp::Add | BinaryOp::Sub, x, y) if form(y) == Invariant => form(x),
            Op::Binary(BinaryOp::Add, x, y) if form(x) == Invariant => form(y),
            _ => Other,
        };
    }
    (0..kernel.carried).all(|at| forms[at] == Offset(at) && types[at] == Type::I32)
}
