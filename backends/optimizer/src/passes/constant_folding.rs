//! Constant folding with constant and copy propagation, in one walk that skips the edges which
//! constant conditions rule out.

use gfxc_ir::program::{
    BinaryOp, BlockId, Constant, Instruction, Op, Reg, Terminator, Type, UnaryOp,
};
use gfxc_ir::runtime::scalar;

use super::Change;
use crate::ssa::{self, Body};

/// Reports a change only if another walk may find more: if an edge or a parameter has gone.
pub fn fold_constants(body: &mut Body) -> Change {
    let cfg = body.cfg();
    let mut folder = Folder {
        names: ssa::identity(body),
        definitions: vec![None; body.registers.len()],
        types: std::mem::take(&mut body.registers),
    };
    let mut is_reached = vec![false; body.blocks.len()];
    is_reached[0] = true;
    let (mut has_lost_edge, mut has_lost_parameter) = (false, false);
    for id in body.block_ids() {
        if !is_reached[id.index()] {
            continue;
        }
        let mut code = Vec::with_capacity(body[id].instructions.len());
        for (position, &parameter) in body[id].parameters.iter().enumerate() {
            let may_run = |from: &&BlockId| is_reached[from.index()] || **from >= id;
            let sources = cfg.predecessors(id).iter().filter(may_run);
            let arguments = sources.map(|&from| folder.name(body[from].arguments[position]));
            if let Some(only) = folder.only_value(arguments.filter(|&reg| reg != parameter)) {
                // Equal constants from several edges have no definition that dominates this block.
                folder.names[parameter.index()] = folder.constant(only).map_or(only, |constant| {
                    folder.emit(folder.type_of(only), Op::Const(constant), &mut code)
                });
                has_lost_parameter |= cfg.predecessors(id).len() > 1;
            }
        }
        for mut instruction in std::mem::take(&mut body[id].instructions) {
            instruction.op.map_operands(|reg| folder.name(reg));
            let is_needed = match (instruction.result, &instruction.op) {
                (Some(result), _) => folder.fold(result, &mut instruction.op, &mut code),
                (None, &Op::TrapIf(condition, _)) => folder.bits(condition) != Some(0),
                (None, _) => true,
            };
            code.extend(is_needed.then_some(instruction));
        }
        let block = &mut body[id];
        block.instructions = code;
        block.map_exit_operands(|reg| folder.name(reg));
        if let Terminator::Branch { condition, then, otherwise } = block.terminator
            && let Some(bits) = folder.bits(condition)
        {
            block.terminator = Terminator::Jump(if bits != 0 { then } else { otherwise });
            has_lost_edge = true;
        }
        block.terminator.successors().for_each(|target| is_reached[target.index()] = true);
    }
    body.registers = folder.types;
    if has_lost_edge {
        body.normalize();
    }
    (has_lost_edge || has_lost_parameter).into()
}

struct Folder {
    types: Vec<Type>,
    /// The register to read in place of each one.
    names: Vec<Reg>,
    /// The operations that a rule below looks through.
    definitions: Vec<Option<Op>>,
}

impl Folder {
    /// Simplifies an operation, and says whether it is still needed. New operands go to `code`.
    fn fold(&mut self, result: Reg, op: &mut Op, code: &mut Vec<Instruction>) -> bool {
        let ty = self.type_of(result);
        if let Some(bits) = self.evaluate(op, ty) {
            *op = Op::Const(scalar::to_constant(ty, bits));
        } else if let Some(simpler) = self.reduce(op, ty) {
            *op = simpler;
        } else if let Some(extreme) = self.extreme_of_ints(op, code) {
            *op = Op::Convert(extreme);
        } else if let Op::Binary(BinaryOp::Div, left, right) = *op
            && let Some(reciprocal) = self.exact_reciprocal(right)
        {
            *op = Op::Binary(BinaryOp::Mul, left, self.emit(ty, Op::Const(reciprocal), code));
        }
        match *op {
            Op::Convert(from) if is_copy(self.type_of(from), ty) => {
                self.names[result.index()] = from;
                return false;
            }
            Op::Const(_)
            | Op::Convert(_)
            | Op::NewClosure(..)
            | Op::Binary(BinaryOp::Lt | BinaryOp::Gt, ..) => {
                self.definitions[result.index()] = Some(op.clone());
            }
            _ => {}
        }
        true
    }

    fn evaluate(&self, op: &Op, result: Type) -> Option<u64> {
        match *op {
            _ if result.is_dyn() => None,
            Op::Convert(a) => Some(scalar::convert(self.type_of(a), result, self.bits(a)?)),
            Op::Unary(op, a) => Some(scalar::unary(op, result, self.bits(a)?)),
            Op::Binary(op, a, b) => {
                Some(scalar::binary(op, self.type_of(a), self.bits(a)?, self.bits(b)?))
            }
            _ => None,
        }
    }

    fn reduce(&self, op: &Op, result: Type) -> Option<Op> {
        use BinaryOp::{Add, Eq, Mul, Ne, Pow, Sub};
        let is_two =
            |reg| matches!(self.constant(reg), Some(Constant::F32(2.0) | Constant::F64(2.0)));
        let is_int = |reg, value| result.is_int() && self.bits(reg) == Some(value);
        Some(match *op {
            Op::Select { then, otherwise, .. } if then == otherwise => Op::Convert(then),
            Op::Select { condition, then, otherwise } => {
                Op::Convert(if self.bits(condition)? != 0 { then } else { otherwise })
            }
            // Boxing a value and unboxing it again.
            Op::Convert(boxed) if self.type_of(boxed).is_dyn() && !result.is_dyn() => {
                let value = self.converted(boxed)?;
                let is_exact = matches!(self.type_of(value), Type::I64 | Type::F64 | Type::Bool);
                let fits = (result == Type::Bool) == (self.type_of(value) == Type::Bool);
                (is_exact && fits).then_some(Op::Convert(value))?
            }
            Op::Unary(UnaryOp::Round | UnaryOp::Floor | UnaryOp::Ceil, float) => {
                self.int_source(float).map(|_| Op::Convert(float))?
            }
            Op::LoadCapture { function, closure, index } => {
                match &self.definitions[closure.index()] {
                    Some(Op::NewClosure(made, captures)) if *made == function => {
                        Op::Convert(*captures.get(index as usize)?)
                    }
                    _ => return None,
                }
            }
            Op::Binary(Add | Sub, a, zero) | Op::Binary(Add, zero, a) if is_int(zero, 0) => {
                Op::Convert(a)
            }
            Op::Binary(Mul, a, one) | Op::Binary(Mul, one, a) if is_int(one, 1) => Op::Convert(a),
            // These are exact, and a sum has less latency than a product.
            Op::Binary(Mul, a, two) | Op::Binary(Mul, two, a) if is_two(two) => {
                Op::Binary(Add, a, a)
            }
            Op::Binary(Pow, a, two) if is_two(two) => Op::Binary(Mul, a, a),
            Op::Binary(op @ (Eq | Ne), number, zero) if self.bits(zero) == Some(0) => {
                let flag = self.converted(number).filter(|&reg| self.type_of(reg) == Type::Bool)?;
                if op == Ne { Op::Convert(flag) } else { Op::Unary(UnaryOp::Not, flag) }
            }
            _ => return None,
        })
    }

    /// g2D's `min` and `max` give floats. Converting keeps the order of ints, so the lesser or the
    /// greater of two can be chosen before it, and a rounding that follows can go.
    fn extreme_of_ints(&mut self, op: &Op, code: &mut Vec<Instruction>) -> Option<Reg> {
        let &Op::Select { condition, then, otherwise } = op else { return None };
        let &Op::Binary(test, left, right) = self.definitions[condition.index()].as_ref()? else {
            return None;
        };
        let extreme = match (test, left == then && right == otherwise) {
            (BinaryOp::Lt, true) => BinaryOp::Min,
            (BinaryOp::Gt, true) => BinaryOp::Max,
            _ => return None,
        };
        let ints = [self.int_source(otherwise)?, self.int_source(then)?];
        let [left, right] = ints.map(|int| self.emit(Type::I64, int, code));
        Some(self.emit(Type::I64, Op::Binary(extreme, left, right), code))
    }

    /// What gives an `I64` that converts to this `F64`.
    fn int_source(&self, float: Reg) -> Option<Op> {
        let is_int = |value: f64| (value as i64 as f64).to_bits() == value.to_bits();
        match (self.definitions[float.index()].as_ref()?, self.type_of(float)) {
            (&Op::Convert(int), Type::F64) if self.type_of(int) == Type::I64 => {
                Some(Op::Convert(int))
            }
            (&Op::Const(Constant::F64(value)), _) if is_int(value) => {
                Some(Op::Const(Constant::I64(value as i64)))
            }
            _ => None,
        }
    }

    /// Dividing by a power of two is multiplying by its reciprocal.
    fn exact_reciprocal(&self, divisor: Reg) -> Option<Constant> {
        let (ty, value) = (self.type_of(divisor), f64::from_bits(self.bits(divisor)?));
        let is_power_of_two = value.to_bits() << 12 == 0 && (1e-30..1e30).contains(&value.abs());
        (ty.is_float() && is_power_of_two).then(|| scalar::to_constant(ty, value.recip().to_bits()))
    }

    /// One of these registers, if they are all the same register or the same constant.
    fn only_value(&self, mut regs: impl Iterator<Item = Reg>) -> Option<Reg> {
        let first = regs.next()?;
        let is_equal = |reg| self.bits(reg).is_some() && self.bits(reg) == self.bits(first);
        regs.all(|reg| reg == first || is_equal(reg)).then_some(first)
    }

    fn emit(&mut self, ty: Type, op: Op, code: &mut Vec<Instruction>) -> Reg {
        let reg = Reg::new(self.types.len());
        self.types.push(ty);
        self.names.push(reg);
        self.definitions.push(Some(op.clone()));
        code.push(Instruction::unplaced(reg, op));
        reg
    }

    fn name(&self, reg: Reg) -> Reg {
        self.names[reg.index()]
    }

    fn type_of(&self, reg: Reg) -> Type {
        self.types[reg.index()]
    }

    fn converted(&self, reg: Reg) -> Option<Reg> {
        if let Some(Op::Convert(from)) = self.definitions[reg.index()] { Some(from) } else { None }
    }

    fn constant(&self, reg: Reg) -> Option<Constant> {
        if let Some(Op::Const(constant)) = self.definitions[reg.index()] {
            Some(constant)
        } else {
            None
        }
    }

    fn bits(&self, reg: Reg) -> Option<u64> {
        self.constant(reg).filter(|constant| !constant.ty().is_dyn()).map(scalar::from_constant)
    }
}

/// A conversion to fewer kinds isn't a copy: it records what a test has shown.
fn is_copy(from: Type, to: Type) -> bool {
    from == to || from.is_dyn() && to.is_dyn() && to.kinds().contains(from.kinds())
}
