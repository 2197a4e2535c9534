//! From the program IR to bytecode.

use gfxc_ir::program::{
    BinaryOp, Block, Cfg, Constant, Function, Instruction, Kinds, LoopTree, Op, Origin, Reg,
    Terminator, Type, UnaryOp, Usage,
};
use gfxc_ir::runtime::{Machine, scalar};

use crate::bytecode::{Address, Code, Instr, Slot, Test, Three};
use crate::slots::Slots;
use crate::tiering;

/// If it `is_profiled`, the code counts its instructions and offers its hot spots.
pub fn translate(function: &Function, machine: &Machine, is_profiled: bool) -> Code {
    let (cfg, usage) = (Cfg::new(function), Usage::new(function));
    let loops = LoopTree::of(&cfg);
    let hot_spots = if is_profiled { tiering::hot_spots(function, &loops) } else { Vec::new() };
    let mut slots = Slots::new(function, &usage);
    let parameters = (0..function.parameters).map(|index| slots.pin(Reg::new(index))).collect();
    let mut translator =
        Translator { machine, usage: &usage, slots, instructions: Vec::new(), origins: Vec::new() };
    let blocks = || cfg.order().iter().map(|&id| (id, &function.blocks[id.index()]));

    // The constants of loops are written once, on entry.
    for (_, block) in blocks().filter(|&(id, _)| loops.depth(id) > 0) {
        for instruction in &block.instructions {
            if let Some(reg) = translator.constant_result(instruction) {
                translator.slots.pin(reg);
                translator.instruction(instruction);
            }
        }
    }
    let mut addresses = vec![0; function.blocks.len()];
    for (position, (id, block)) in blocks().enumerate() {
        addresses[id.index()] = translator.instructions.len() as Address;
        if is_profiled {
            let spot = tiering::spot_at(id, &loops).map(Instr::Enter);
            translator.instructions.extend(
                spot.into_iter().chain([Instr::Count(block.instructions.len() as u32 + 1)]),
            );
            translator.origins.resize(translator.instructions.len(), Origin::default());
        }
        let next = cfg.order().get(position + 1).copied();
        let falls_through = next.is_some_and(|next| block.terminator == Terminator::Jump(next));
        translator.block(block, loops.depth(id) > 0, falls_through);
    }

    let Translator { slots, mut instructions, origins, .. } = translator;
    for instruction in &mut instructions {
        let targets = match instruction {
            Instr::Jump(target) => std::slice::from_mut(target),
            Instr::Branch(_, targets)
            | Instr::BranchOnInts(.., targets)
            | Instr::BranchOnFloats(.., targets) => targets,
            _ => continue,
        };
        targets.iter_mut().for_each(|target| *target = addresses[*target as usize]);
    }
    let (frame, slots) = (slots.extent(), slots.into_assigned());
    Code { instructions, origins, parameters, frame, hot_spots, slots, addresses }
}

struct Translator<'a, 'host> {
    machine: &'a Machine<'host>,
    usage: &'a Usage,
    slots: Slots<'a>,
    instructions: Vec<Instr>,
    origins: Vec<Origin>,
}

impl Translator<'_, '_> {
    fn constant_result(&self, instruction: &Instruction) -> Option<Reg> {
        instruction.result.filter(|&reg| self.usage.constant(reg).is_some())
    }

    /// Jumps name blocks, until `translate` knows their addresses.
    fn block(&mut self, block: &Block, in_loop: bool, falls_through: bool) {
        let start = self.instructions.len();
        for instruction in &block.instructions {
            if !in_loop || self.constant_result(instruction).is_none() {
                self.instruction(instruction);
            }
        }
        let jump = match block.terminator {
            Terminator::Jump(_) if falls_through => return,
            Terminator::Jump(target) => Instr::Jump(target.0),
            Terminator::Branch { condition, then, otherwise } => {
                self.branch(condition, [then.0, otherwise.0], start)
            }
            Terminator::Return(value) => Instr::Return(value.map(|reg| self.slots.read(reg))),
            Terminator::Unreachable => Instr::Return(None),
        };
        self.instructions.push(jump);
        self.origins.resize(self.instructions.len(), Origin::default());
    }

    /// A branch takes over the comparison just before it, if nothing else reads that.
    fn branch(&mut self, condition: Reg, targets: [Address; 2], block_start: usize) -> Instr {
        let slot = self.slots.read(condition).index;
        if let Some(&Instr::Binary(op, ty, [result, left, right])) =
            self.instructions[block_start..].last()
            && op.is_comparison()
            && result == slot
            && self.usage.reads(condition) == 1
        {
            self.instructions.pop();
            let fused = if ty.is_float() { Instr::BranchOnFloats } else { Instr::BranchOnInts };
            return fused(Test::new(op), [left, right], targets);
        }
        Instr::Branch(slot, targets)
    }

    fn instruction(&mut self, instruction: &Instruction) {
        let mut operands = Vec::new();
        instruction.op.for_each_operand(|reg| operands.push(self.slots.read(reg)));
        let result = instruction.result.map(|reg| self.slots.write(reg));
        self.instructions.push(self.select(&instruction.op, result, operands.into()));
        self.origins.push(instruction.origin);
    }

    fn select(&self, op: &Op, result: Option<Slot>, operands: Box<[Slot]>) -> Instr {
        // What an operation doesn't have, it doesn't use.
        let absent = Slot { ty: Type::Bool, index: 0 };
        let target = result.unwrap_or(absent);
        let first = operands.first().copied().unwrap_or(absent);
        let [a, b, c] = [0, 1, 2].map(|n| operands.get(n).map_or(0, |slot| slot.index));
        let r = target.index;
        match *op {
            Op::Const(constant) => self.constant(r, constant),
            Op::Convert(_) => convert(target, first),
            Op::Unary(UnaryOp::Truthy, _) => Instr::Truthy(r, a),
            Op::Unary(UnaryOp::IsSet, _) => Instr::HasKind(r, a, !Kinds::UNSET),
            Op::Unary(..) if first.ty.is_dyn() => Instr::Negate(r, a),
            Op::Unary(op, _) => Instr::Unary { result: r, operand: a, op, ty: first.ty },
            Op::Binary(op, ..) => binary(op, first.ty, [r, a, b]),
            Op::Select { .. } => Instr::Select { result: r, condition: a, then: b, otherwise: c },
            Op::LoadGlobal(global) => Instr::LoadGlobal(target, global),
            Op::StoreGlobal(global, _) => Instr::StoreGlobal(global, first),
            Op::Call(function, _) => Instr::Call { result, function, arguments: operands },
            Op::CallHost(function, _) => Instr::CallHost { result, function, arguments: operands },
            Op::CallValue(..) => Instr::CallValue { result, operands },
            Op::TrapIf(_, trap) => Instr::TrapIf(a, trap),
            Op::Poll => Instr::Poll,
            Op::SurfaceWidth(trap) => Instr::SurfaceWidth(r, trap),
            Op::SurfaceHeight(trap) => Instr::SurfaceHeight(r, trap),
            Op::LoadPixel { trap, .. } => Instr::LoadPixel([r, a, b], trap),
            Op::LoadBackdrop { trap, .. } => Instr::LoadBackdrop([r, a, b], trap),
            Op::StorePixel { trap, .. } => Instr::StorePixel([a, b, c], trap),
            Op::HasKind(_, kinds) => Instr::HasKind(r, a, kinds),
            Op::Require(_, trap) => Instr::Require(r, a, trap),
            Op::NewArray(_) => Instr::NewArray(r, operands),
            Op::NewHash(_) => Instr::NewHash(r, operands),
            Op::GetIndex { .. } => Instr::GetIndex([r, a, b]),
            Op::SetIndex { .. } => Instr::SetIndex([a, b, c]),
            Op::ArrayLength(_) => Instr::ArrayLength(r, a),
            Op::Append { .. } => Instr::Append([r, a, b]),
            Op::NewCell(..) => Instr::NewCell(r, a),
            Op::LoadCell(..) => Instr::LoadCapture { result: r, holder: a, index: 0 },
            Op::StoreCell { .. } => Instr::StoreCell { cell: a, value: b },
            Op::NewClosure(function, _) => Instr::NewClosure(r, function, operands),
            Op::LoadCapture { index, .. } => Instr::LoadCapture { result: r, holder: a, index },
            Op::InBounds { .. } => Instr::InBounds([r, a, b]),
            Op::Storage(_) => Instr::Storage(r, a),
            Op::LoadElement { .. } => Instr::LoadElement([r, b, c]),
            Op::LoadField { position, .. } => Instr::LoadField { result: r, record: a, position },
            Op::StoreField { position, .. } => Instr::StoreField { record: a, position, value: b },
        }
    }

    fn constant(&self, result: u32, constant: Constant) -> Instr {
        if constant.ty().is_dyn() {
            Instr::ConstValue(result, self.machine.constant(constant))
        } else {
            Instr::Const(result, scalar::from_constant(constant))
        }
    }
}

fn convert(result: Slot, operand: Slot) -> Instr {
    match (operand.ty, result.ty) {
        (_, Type::Dyn(_)) => Instr::ToValue(result.index, operand),
        (Type::Dyn(_), _) => Instr::FromValue(result, operand.index),
        (from, to) if from == to => Instr::Copy(result.index, operand.index),
        (from, to) => Instr::Convert { result: result.index, operand: operand.index, from, to },
    }
}

fn binary(op: BinaryOp, ty: Type, slots: Three) -> Instr {
    use BinaryOp::{Add, Mul, Sub};
    match (op, ty) {
        (_, Type::Dyn(_)) if op.is_comparison() => Instr::Compare(op, slots),
        (_, Type::Dyn(_)) => Instr::Arithmetic(op, slots),
        (Add, Type::I32) => Instr::AddI32(slots),
        (Sub, Type::I32) => Instr::SubI32(slots),
        (Mul, Type::I32) => Instr::MulI32(slots),
        (Add, Type::I64) => Instr::AddI64(slots),
        (Sub, Type::I64) => Instr::SubI64(slots),
        (Mul, Type::I64) => Instr::MulI64(slots),
        (Add, Type::F32) => Instr::AddF32(slots),
        (Sub, Type::F32) => Instr::SubF32(slots),
        (Mul, Type::F32) => Instr::MulF32(slots),
        (Add, Type::F64) => Instr::AddF64(slots),
        (Sub, Type::F64) => Instr::SubF64(slots),
        (Mul, Type::F64) => Instr::MulF64(slots),
        _ => Instr::Binary(op, ty, slots),
    }
}
