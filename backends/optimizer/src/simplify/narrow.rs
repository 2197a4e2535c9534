//! Follows the [`Range`] of each int, and takes the shortcuts that it allows.

use gfxc_ir::drawing::MAX_SIDE;
use gfxc_ir::program::{
    BinaryOp, Constant, Flow, Function, Instruction, Op, Reg, Terminator, Type, Usage,
};

use super::range::{Range, Shortcut};

/// How the one instruction that reads a remainder treats a negative one.
#[derive(Clone, Copy)]
enum Negatives {
    Matter,
    /// It only compares the remainder with 0.
    AreLikePositives,
    /// It takes the greater of the remainder and 0.
    AreLikeZero,
}

/// The blocks must be in order, each after those that lead to it.
pub fn narrow(function: &mut Function) {
    let usage = Usage::new(function);
    let negatives = treatment_of_negatives(function, &usage);
    let entries = Flow::new(function).count_entries(function);
    let mut known_on_entry = vec![None; entries.len()];
    let Function { blocks, registers, .. } = function;
    let ranges = registers.iter().map(|&ty| Range::of_type(ty)).collect();
    let mut narrower = Narrower { types: registers, ranges, code: Vec::new() };
    for (index, block) in blocks.iter_mut().enumerate() {
        let mut variables = Vec::new();
        let tested = known_on_entry[index].map(|(reg, range): (Reg, Range)| {
            (reg, std::mem::replace(&mut narrower.ranges[reg.index()], range))
        });
        for mut instruction in std::mem::take(&mut block.instructions) {
            if let Some(result) = instruction.result
                && let ty = narrower.types[result.index()]
                && ty.is_int()
            {
                if let Op::Binary(op, left, right) = instruction.op {
                    instruction.op = narrower.cheapest(op, left, right, negatives[result.index()]);
                }
                narrower.ranges[result.index()] = narrower.range_of(&instruction.op, ty);
                variables.extend(usage.is_variable(result).then_some((result, ty)));
            }
            narrower.code.push(instruction);
        }
        block.instructions = std::mem::take(&mut narrower.code);
        if let Terminator::Branch { condition, then, .. } = block.terminator
            && let Some(test) =
                block.instructions.last().filter(|last| last.result == Some(condition))
            && let Op::Binary(op, left, right) = test.op
            && narrower.types[left.index()].is_int()
            && entries[then.index()] == 1
        {
            let range = narrower.ranges[left.index()].given(op, narrower.ranges[right.index()]);
            known_on_entry[then.index()] = Some((left, range));
        }
        tested.inspect(|&(reg, range)| narrower.ranges[reg.index()] = range);
        // Another block may give a variable another value.
        for (variable, ty) in variables {
            narrower.ranges[variable.index()] = Range::of_type(ty);
        }
    }
}

struct Narrower<'a> {
    types: &'a mut Vec<Type>,
    ranges: Vec<Range>,
    code: Vec<Instruction>,
}

impl Narrower<'_> {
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
        self.code.push(Instruction { result: Some(result), op, origin: Default::default() });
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

/// For each register. It is `Matter` for all but remainders.
fn treatment_of_negatives(function: &Function, usage: &Usage) -> Vec<Negatives> {
    let mut is_remainder = vec![false; function.registers.len()];
    let mut negatives = vec![Negatives::Matter; function.registers.len()];
    for instruction in function.instructions() {
        let (&Op::Binary(op, left, right), Some(result)) = (&instruction.op, instruction.result)
        else {
            continue;
        };
        is_remainder[result.index()] = op == BinaryOp::Rem && !usage.is_variable(result);
        let is_zero = usage.constant(right) == Some(int(function.type_of(right), 0));
        if is_remainder[left.index()] && usage.reads(left) == 1 && is_zero {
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
