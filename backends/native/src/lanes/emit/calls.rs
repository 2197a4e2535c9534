//! Calls between a kernel's functions, the fuel that bounds them, and giving up.

use std::mem::offset_of;
use std::ops::Range;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value};
use cranelift_module::Module;
use gfxc_ir::program::FunctionId;

use super::Emitter;
use super::vectors::{Vectors, vector_count};
use crate::lanes::frame::{Abort, FUEL, Frame};
use crate::lanes::summary::work;

impl Emitter<'_, '_> {
    pub(super) fn call(
        &mut self,
        id: FunctionId,
        arguments: &[Vectors],
        mask: &Vectors,
    ) -> Option<Vectors> {
        let callee = self.linkage.program.function(id);
        let is_too_deep = self.code.ins().icmp_imm_u(IntCC::Equal, self.depth, 0);
        self.abort_if(is_too_deep, Abort::Trap);
        let mut values = vec![self.frame, self.code.ins().iadd_imm_s(self.depth, -1)];
        values.extend(mask.spread(self.vectors));
        for (argument, &ty) in arguments.iter().zip(&callee.registers) {
            values.extend(argument.spread(vector_count(ty, self.vectors)));
        }
        let reference = self.module.declare_func_in_func(self.linkage.callees[&id], self.code.func);
        self.store_fuel();
        let call = self.code.ins().call(reference, &values);
        let results = self.code.inst_results(call).to_vec();
        self.abort_with(results[0], results[0]);
        self.load_fuel();
        callee.result.map(|_| results[1..].iter().copied().collect())
    }

    pub(super) fn load_fuel(&mut self) {
        let fuel = self.field(I32, offset_of!(Frame, fuel));
        self.code.def_var(self.fuel, fuel);
    }

    pub(super) fn store_fuel(&mut self) {
        let fuel = self.code.use_var(self.fuel);
        self.set_field(fuel, offset_of!(Frame, fuel));
    }

    /// Pays for one pass over the blocks at `positions`. When the fuel runs out, it gives up if there
    /// is no more or the machine has a signal.
    pub(super) fn spend_fuel(&mut self, positions: Range<usize>) {
        let blocks = self.schedule.regions[positions].iter().map(|region| region.block);
        let code = blocks.flat_map(|id| &self.function.blocks[id.index()].instructions);
        let amount = 1 + code.map(|each| work(each, self.function)).sum::<u32>();
        let fuel = self.code.use_var(self.fuel);
        let fuel = self.code.ins().iadd_imm_s(fuel, -i64::from(amount));
        self.code.def_var(self.fuel, fuel);
        let is_empty = self.code.ins().icmp_imm_s(IntCC::SignedLessThan, fuel, 0);
        let (refill, next) = (self.code.create_block(), self.code.create_block());
        self.code.set_cold_block(refill);
        self.code.ins().brif(is_empty, refill, &[], next, &[]);

        self.enter(refill);
        let full = self.code.ins().iconst(I32, i64::from(FUEL));
        self.code.def_var(self.fuel, full);
        let refills = self.field(I32, offset_of!(Frame, refills));
        let refills = self.code.ins().iadd_imm_s(refills, -1);
        self.set_field(refills, offset_of!(Frame, refills));
        let address = self.field(I64, offset_of!(Frame, signals));
        let signals = self.code.ins().atomic_load(I32, MemFlagsData::trusted(), address);
        let is_spent = self.code.ins().ushr_imm_u(refills, 31);
        let must_stop = self.code.ins().bor(signals, is_spent);
        let status = self.code.ins().iconst(I32, Abort::Interrupted as i64);
        self.code.ins().brif(must_stop, self.abort, &[status.into()], next, &[]);
        self.enter(next);
    }

    pub(super) fn abort_if(&mut self, condition: Value, abort: Abort) {
        let status = self.code.ins().iconst(I32, abort as i64);
        self.abort_with(condition, status);
    }

    fn abort_with(&mut self, condition: Value, status: Value) {
        let (leave, next) = (self.code.create_block(), self.code.create_block());
        self.code.set_cold_block(leave);
        self.code.ins().brif(condition, leave, &[], next, &[]);
        self.enter(leave);
        self.code.ins().jump(self.abort, &[status.into()]);
        self.enter(next);
    }
}
