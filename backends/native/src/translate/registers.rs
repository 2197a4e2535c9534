//! Maps registers to Cranelift's variables, and keeps their objects where the collector finds them.
//!
//! The collector searches the native stack for handles. Cranelift might keep only something derived
//! from a handle, so each that must outlive a poll is also stored to a stack slot of its own.

use cranelift_codegen::ir::{InstBuilder, StackSlot, StackSlotData, StackSlotKind, types};
use cranelift_frontend::Variable;
use gfxc_ir::program::{
    BlockId, Cfg, Dominators, Function, HostFunction, Kinds, Liveness, Reg, Type, Usage,
};
use rustc_hash::FxHashSet;

use super::emitter::{Emitter, Region};
use super::values::{Operand, parts};

#[derive(Clone, Default)]
struct Register {
    /// Whether it is written once, where that dominates every read. It then needs no variables.
    is_single: bool,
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
    pub fn new(
        function: &'a Function,
        cfg: &Cfg,
        dominators: &Dominators,
        hosts: &[HostFunction],
    ) -> Self {
        let mut registers = vec![Register::default(); function.registers.len()];
        find_single_assignments(function, dominators, &mut registers);
        find_roots(function, cfg, hosts, &mut registers);
        Self { function, usage: Usage::new(function), registers }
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
        if register.is_single {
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

fn find_single_assignments(
    function: &Function,
    dominators: &Dominators,
    registers: &mut [Register],
) {
    let mut homes = vec![None; registers.len()];
    homes[..function.parameters].fill(Some(BlockId(0)));
    registers.iter_mut().for_each(|register| register.is_single = true);
    for &id in dominators.preorder() {
        let block = &function.blocks[id.index()];
        let is_written =
            |home: Option<BlockId>| home.is_some_and(|home| dominators.dominates(home, id));
        for instruction in &block.instructions {
            instruction.op.for_each_operand(|reg| {
                registers[reg.index()].is_single &= is_written(homes[reg.index()])
            });
            if let Some(reg) = instruction.result {
                registers[reg.index()].is_single &= homes[reg.index()].replace(id).is_none();
            }
        }
        if let Some(reg) = block.terminator.operand() {
            registers[reg.index()].is_single &= is_written(homes[reg.index()]);
        }
    }
}

fn find_roots(function: &Function, cfg: &Cfg, hosts: &[HostFunction], registers: &mut [Register]) {
    let may_be_object = |reg: Reg| function.type_of(reg).kinds().intersects(Kinds::OBJECT);
    let Some(liveness) = Liveness::new(function, cfg, may_be_object) else {
        return registers.iter_mut().for_each(|register| register.outlives_poll = true);
    };
    for &id in cfg.order() {
        let block = &function.blocks[id.index()];
        let live_out = cfg.successors(id).flat_map(|next| liveness.live_in(next)).copied();
        let mut live: FxHashSet<_> = live_out.chain(block.terminator.operand()).collect();
        for instruction in block.instructions.iter().rev() {
            instruction.result.inspect(|reg| _ = live.remove(reg));
            if instruction.op.effects(&function.registers, hosts).polls {
                std::mem::take(&mut live)
                    .iter()
                    .for_each(|reg| registers[reg.index()].outlives_poll = true);
            }
            // A call's own operands are in the mailbox when it polls.
            instruction.op.for_each_operand(|reg| live.extend(may_be_object(reg).then_some(reg)));
        }
    }
}
