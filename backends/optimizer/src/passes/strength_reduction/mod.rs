//! Strength reduction of arithmetic on ints, guided by the [`Range`] of each.

mod range;

use gfxc_ir::drawing::MAX_SIDE;
use gfxc_ir::program::{BinaryOp, BlockId, Constant, Instruction, Op, Reg, Terminator, Type};
use rustc_hash::FxHashMap;

use super::Change;
use crate::ssa::{Body, Structure};
use range::{Range, Shortcut};

/// How the one instruction that reads a remainder treats a negative one.
#[derive(Clone, Copy)]
enum Negatives {
    Matter,
    /// It only compares the remainder with 0.
    AreLikePositives,
    /// It takes the greater of the remainder and 0.
    AreLikeZero,
}

pub fn reduce_strength(body: &mut Body) -> Change {
    let structure = body.structure();
    let negatives = treatment_of_negatives(body);
    let mut operations = vec![None; body.registers.len()];
    for instruction in body.instructions() {
        if let (Some(result), &Op::Binary(op, left, right)) = (instruction.result, &instruction.op)
        {
            operations[result.index()] = body.type_of(left).is_int().then_some((op, left, right));
        }
    }
    let round_trips = round_trips(body);
    let types = std::mem::take(&mut body.registers);
    let ranges = types.iter().map(|&ty| Range::of_type(ty)).collect();
    let mut reducer = Reducer { types, ranges, operations, code: Vec::new() };
    // The ranges that tests have narrowed, each with the block for which that holds.
    let mut narrowed: Vec<(BlockId, Reg, Range)> = Vec::new();
    for &id in structure.dominators.preorder() {
        while let Some((_, reg, range)) =
            narrowed.pop_if(|(home, ..)| !structure.dominators.dominates(*home, id))
        {
            reducer.ranges[reg.index()] = range;
        }
        if let &[from] = structure.cfg.predecessors(id)
            && let Terminator::Branch { condition, then, .. } = body[from].terminator
            && let Some((op, left, right)) = reducer.operations[condition.index()]
        {
            let (before, bound) = (reducer.ranges[left.index()], reducer.ranges[right.index()]);
            reducer.ranges[left.index()] = before.given(op, bound, id == then);
            narrowed.push((id, left, before));
        }
        for (position, &parameter) in body[id].parameters.iter().enumerate() {
            if let Some(range) = reducer.range_of_parameter(body, id, position, &structure) {
                reducer.ranges[parameter.index()] = range;
            }
        }
        for mut instruction in std::mem::take(&mut body[id].instructions) {
            if let Some(result) = instruction.result
                && let ty = reducer.types[result.index()]
                && ty.is_int()
            {
                if let Op::Binary(op, left, right) = instruction.op {
                    instruction.op = reducer.cheapest(op, left, right, negatives[result.index()]);
                } else if let Some(&int) = round_trips.get(&result)
                    && reducer.ranges[int.index()].is_exact_as_f64()
                {
                    instruction.op = Op::Convert(int);
                }
                reducer.ranges[result.index()] = reducer.range_of(&instruction.op, ty);
            }
            reducer.code.push(instruction);
        }
        body[id].instructions = std::mem::take(&mut reducer.code);
    }
    body.registers = reducer.types;
    Change::Made
}

struct Reducer {
    types: Vec<Type>,
    ranges: Vec<Range>,
    /// For each register that had one to begin with, its operation on two ints.
    operations: Vec<Option<(BinaryOp, Reg, Reg)>>,
    code: Vec<Instruction>,
}

impl Reducer {
    fn range_of_parameter(
        &self,
        body: &Body,
        block: BlockId,
        position: usize,
        structure: &Structure,
    ) -> Option<Range> {
        let argument = |from: BlockId| body[from].arguments[position];
        let Some(id) = structure.loops.headed_by(block) else {
            let sources = structure.cfg.predecessors(block).iter();
            return sources.map(|&from| self.ranges[argument(from).index()]).reduce(Range::union);
        };
        // An induction variable that counts up, in a loop that it ends before it could wrap.
        let counter = body[block].parameters[position];
        let Terminator::Branch { condition, otherwise, .. } = body[block].terminator else {
            return None;
        };
        let (test, tested, bound) = self.operations[condition.index()]?;
        let (&[latch], false) =
            (&structure.loops[id].latches[..], structure.loops.contains(id, otherwise))
        else {
            return None;
        };
        let (BinaryOp::Add, stepped, step) = self.operations[argument(latch).index()]? else {
            return None;
        };
        let ty = self.types[counter.index()];
        let (start, step) =
            (self.ranges[argument(structure.preheader(id)?).index()], self.ranges[step.index()]);
        let last = Range::of_type(ty).given(test, self.ranges[bound.index()], true).1 + step.1;
        (tested == counter && stepped == counter && step.0 >= 0)
            .then(|| Range(start.0, start.1.max(last)).wrapped_to(ty))
    }

    fn cheapest(&mut self, op: BinaryOp, left: Reg, right: Reg, negatives: Negatives) -> Op {
        let (ty, divisor) = (self.types[left.index()], self.ranges[right.index()]);
        let shortcut = Range::shortcut(op, self.ranges[left.index()], divisor);
        match (shortcut, negatives, divisor.power_of_two()) {
            (Some(Shortcut::Left), ..) => Op::Convert(left),
            (Some(Shortcut::With(op, value)), ..) => self.with_constant(op, left, value),
            (None, Negatives::AreLikePositives, Some(power)) => {
                self.with_constant(BinaryOp::And, left, power - 1)
            }
            (None, Negatives::AreLikeZero, Some(power)) => {
                let masking = self.with_constant(BinaryOp::And, left, power - 1);
                let otherwise = self.emit(ty, masking);
                let zero = self.emit(ty, Op::Const(int(ty, 0)));
                let condition = self.emit(Type::Bool, Op::Binary(BinaryOp::Lt, left, zero));
                Op::Select { condition, then: zero, otherwise }
            }
            _ if op == BinaryOp::Mul => self.product(left, right),
            _ => Op::Binary(op, left, right),
        }
    }

    /// By 3, 5 or 9, a shift and a sum are one quick instruction where a product is a slow one.
    fn product(&mut self, left: Reg, right: Reg) -> Op {
        for (value, factor) in [(left, right), (right, left)] {
            if let Range(least @ (3 | 5 | 9), most) = self.ranges[factor.index()]
                && least == most
            {
                let shift = self.with_constant(BinaryOp::ShiftLeft, value, least.ilog2().into());
                return Op::Binary(
                    BinaryOp::Add,
                    value,
                    self.emit(self.types[value.index()], shift),
                );
            }
        }
        Op::Binary(BinaryOp::Mul, left, right)
    }

    fn with_constant(&mut self, op: BinaryOp, left: Reg, value: i64) -> Op {
        let ty = self.types[left.index()];
        Op::Binary(op, left, self.emit(ty, Op::Const(int(ty, value))))
    }

    fn emit(&mut self, ty: Type, op: Op) -> Reg {
        let result = Reg::new(self.types.len());
        self.ranges.push(if ty.is_int() { self.range_of(&op, ty) } else { Range::of_type(ty) });
        self.types.push(ty);
        self.code.push(Instruction::unplaced(result, op));
        result
    }

    fn range_of(&self, op: &Op, ty: Type) -> Range {
        let of = |reg: Reg| self.ranges[reg.index()];
        let is_whole = |reg: Reg| self.types[reg.index()].is_whole();
        match *op {
            Op::Const(Constant::I32(value)) => Range(value.into(), value.into()),
            Op::Const(Constant::I64(value)) => Range(value.into(), value.into()),
            Op::Convert(from) if is_whole(from) => of(from).wrapped_to(ty),
            Op::Binary(op, left, right) => Range::binary(op, ty, of(left), of(right)),
            Op::Select { then, otherwise, .. } => of(then).union(of(otherwise)),
            Op::SurfaceWidth(_) | Op::SurfaceHeight(_) => Range(0, MAX_SIDE.into()),
            Op::ArrayLength(_) => Range(0, u32::MAX.into()),
            _ => Range::of_type(ty),
        }
    }
}

/// For each `I64` that comes from another by way of an `F64`, that other.
fn round_trips(body: &Body) -> FxHashMap<Reg, Reg> {
    let mut ints = FxHashMap::default();
    for instruction in body.instructions() {
        if let (Some(result), &Op::Convert(from)) = (instruction.result, &instruction.op) {
            let int = match (body.type_of(from), body.type_of(result)) {
                (Type::I64, Type::F64) => Some(from),
                (Type::F64, Type::I64) => ints.get(&from).copied(),
                _ => None,
            };
            ints.extend(int.map(|int| (result, int)));
        }
    }
    ints
}

/// For each register. It is `Matter` for all but remainders.
fn treatment_of_negatives(body: &Body) -> Vec<Negatives> {
    let (constants, mut reads) = (body.constants(), vec![0_u32; body.registers.len()]);
    body.blocks.iter().for_each(|block| block.for_each_operand(|reg| reads[reg.index()] += 1));
    let mut is_remainder = vec![false; body.registers.len()];
    let mut negatives = vec![Negatives::Matter; body.registers.len()];
    for instruction in body.instructions() {
        let (&Op::Binary(op, left, right), Some(result)) = (&instruction.op, instruction.result)
        else {
            continue;
        };
        is_remainder[result.index()] = op == BinaryOp::Rem;
        let is_zero = constants[right.index()] == Some(int(body.type_of(right), 0));
        if is_remainder[left.index()] && reads[left.index()] == 1 && is_zero {
            negatives[left.index()] = match op {
                BinaryOp::Eq | BinaryOp::Ne => Negatives::AreLikePositives,
                BinaryOp::Max => Negatives::AreLikeZero,
                _ => Negatives::Matter,
            };
        }
    }
    negatives
}

fn int(ty: Type, value: i64) -> Constant {
    if ty == Type::I32 { Constant::I32(value as i32) } else { Constant::I64(value) }
}
