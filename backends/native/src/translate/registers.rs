//! Maps registers to Cranelift's variables, and keeps their objects where the collector finds them.
//!
//! The collector searches the native stack for handles. Cranelift might keep only something derived
//! from a handle, so each that must outlive a poll is also stored to a stack slot of its own.

use cranelift_codegen::ir::{InstBuilder, StackSlot, StackSlotData, StackSlotKind, types};
use cranelift_frontend::Variable;
use gfxc_ir::program::{Function, Kinds, Reg, Type, Usage};

use super::emitter::{Emitter, Region};
use super::values::{Operand, parts};

#[derive(Clone, Default)]
struct Register {
    /// The value of a temporary.
    value: Option<Operand>,
    variables: Vec<Variable>,
    outlives_poll: bool,
    root: Option<StackSlot>,
}

pub struct Registers<'a> {
    function: &'a Function,
    usage: Usage,
    registers: Vec<Register>,
}

impl<'a> Registers<'a> {
    pub fn new(function: &'a Function) -> Self {
        let usage = Usage::new(function);
        let mut registers = vec![Register::default(); function.registers.len()];
        let has_polls = function.instructions().any(|instruction| instruction.op.polls());
        let mut polls_before_write = vec![0; registers.len()];
        let mut polls = 0;
        for block in &function.blocks {
            let mut read = |reg: Reg, polls, polls_before_write: &[usize]| {
                let is_crossed = polls != polls_before_write[reg.index()];
                registers[reg.index()].outlives_poll |=
                    if usage.is_temporary(reg) { is_crossed } else { has_polls };
            };
            for instruction in &block.instructions {
                // A call's own operands are in the mailbox when it polls.
                instruction.op.for_each_operand(|reg| read(reg, polls, &polls_before_write));
                polls += usize::from(instruction.op.polls());
                instruction.result.inspect(|reg| polls_before_write[reg.index()] = polls);
            }
            block.terminator.operand().inspect(|&reg| read(reg, polls, &polls_before_write));
        }
        Self { function, usage, registers }
    }

    pub fn write_parameters(&mut self, emitter: &mut Emitter, values: Vec<Operand>) {
        (0..).map(Reg).zip(values).for_each(|(reg, value)| self.write(emitter, reg, value));
    }

    pub fn read(&mut self, emitter: &mut Emitter, reg: Reg) -> Operand {
        let ty = self.function.type_of(reg);
        let value = match (self.usage.constant(reg), self.registers[reg.index()].value) {
            (Some(constant), _) => emitter.constant(constant),
            (_, Some(value)) => value,
            _ => {
                let variables = self.variables(emitter, reg);
                let values: Vec<_> =
                    variables.iter().map(|&part| emitter.code.use_var(part)).collect();
                Operand::from_parts(ty, &values)
            }
        };
        Operand { is_dynamic: ty.is_dyn(), ..value }
    }

    pub fn write(&mut self, emitter: &mut Emitter, reg: Reg, value: Operand) {
        if self.usage.constant(reg).is_some() {
            return;
        }
        let ty = self.function.type_of(reg);
        // A value of fewer kinds than the register could hold stays as it is, and so unboxed.
        let is_narrower = ty.is_dyn()
            && ty.kinds().contains(value.ty.kinds())
            && !matches!(value.ty, Type::I32 | Type::F32);
        let value = if is_narrower { value } else { emitter.convert(value, ty) };
        let register = &mut self.registers[reg.index()];
        if register.outlives_poll && value.may_be(Kinds::OBJECT) {
            let word = StackSlotData::new(StackSlotKind::ExplicitSlot, 8, 3);
            let slot =
                *register.root.get_or_insert_with(|| emitter.code.create_sized_stack_slot(word));
            let address = emitter.code.ins().stack_addr(types::I64, slot, 0);
            emitter.store(value.bits, Region::Roots, address, 0);
        }
        if self.usage.is_temporary(reg) {
            register.value = Some(value);
        } else {
            let values = emitter.split(value, ty);
            for (&variable, part) in self.variables(emitter, reg).iter().zip(values) {
                emitter.code.def_var(variable, part);
            }
        }
    }

    fn variables(&mut self, emitter: &mut Emitter, reg: Reg) -> &[Variable] {
        let variables = &mut self.registers[reg.index()].variables;
        if variables.is_empty() {
            let parts = parts(self.function.type_of(reg));
            variables.extend(parts.iter().map(|&part| emitter.code.declare_var(part)));
        }
        variables
    }
}
