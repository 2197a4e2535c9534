//! Calls of the program's functions, and of the services in [`crate::context`].

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value, types};
use gfxc_ir::program::{FunctionId, Kinds, TrapId, Type};
use gfxc_ir::runtime::layout;

use super::emitter::{Emitter, Region};
use super::values::{Operand, VALUE_SIZE};
use super::{Site, abi};
use crate::compile::ClosureEntry;
use crate::context::{self, Fields, Service};

impl Emitter<'_> {
    pub(super) fn call(&mut self, function: FunctionId, site: Site) -> Option<Operand> {
        let depth_left = self.descend(site, |emitter| emitter.post_operands(site));
        let (failed, result) = self.call_function(function, depth_left, site.operands);
        self.fail_if(failed, |emitter| {
            let function = emitter.number(types::I32, function.0.into());
            emitter.serve(context::leave, site, function);
        });
        self.refresh_heap();
        result
    }

    pub(super) fn call_value(&mut self, site: Site) -> Operand {
        let (join, not_closure) = (self.join(site.result.unwrap_or(Type::DYN)), self.cold_block());
        self.post_operands(site);
        let closure = self.require_kind(site.operands[0], Kinds::CLOSURE, not_closure);
        let cell = self.cell(closure);
        let function = self.get(cell, layout::FUNCTION);
        let entries = self.address_of(self.links.closure_entries);
        let entry = self.element(entries, function, size_of::<ClosureEntry>());
        let parameters =
            self.load(types::I64, Region::Headers, entry, offset_of!(ClosureEntry, parameters));
        let too_many = self.number(types::I64, site.operands.len() as i64 + 1);
        self.require_below(parameters, too_many, not_closure);

        let depth_left = self.descend(site, |_| {});
        let address =
            self.load(types::I64, Region::Headers, entry, offset_of!(ClosureEntry, address));
        let signature = self.code.import_signature(abi::closure_entry_signature());
        let call = self.code.ins().call_indirect(signature, address, &[depth_left]);
        let results = self.code.inst_results(call).to_vec();
        self.fail_if(results[0], |emitter| {
            let function = emitter.code.ins().ireduce(types::I32, function);
            emitter.serve(context::leave, site, function);
        });
        self.refresh_heap();
        self.arrive(join, Operand::from_parts(Type::DYN, &results[1..]));

        self.enter(not_closure);
        let result = self.ask(context::call_host, site);
        self.arrive(join, result);
        self.meet(join)
    }

    pub(super) fn call_host(&mut self, site: Site) -> Operand {
        self.hand_over(context::call_host, site)
    }

    pub(super) fn poll(&mut self, site: Site) {
        let signals = self.signals();
        self.rarely(signals, |emitter| {
            let unused = emitter.number(types::I32, 0);
            emitter.serve(context::poll, site, unused);
            emitter.pass_on_failure();
        });
    }

    pub(super) fn trap_if(&mut self, condition: Value, trap: TrapId, site: Site) {
        self.fail_if(condition, |emitter| {
            let trap = emitter.number(types::I32, trap.0.into());
            emitter.serve(context::trap, site, trap);
        });
    }

    /// Has a service do the instruction, and gives the result.
    pub(super) fn hand_over(&mut self, service: Service, site: Site) -> Operand {
        self.post_operands(site);
        self.ask(service, site)
    }

    /// Polls before a call, and gives the depth that is left for the callee.
    fn descend(&mut self, site: Site, post_operands: impl FnOnce(&mut Self)) -> Value {
        let depth_left = self.depth_left.unwrap_or_else(|| self.number(types::I32, 0));
        // Any signal is above any depth, so this one test catches both.
        let signals = self.signals();
        let must_poll = self.code.ins().icmp(IntCC::UnsignedLessThanOrEqual, depth_left, signals);
        self.rarely(must_poll, |emitter| {
            post_operands(emitter);
            emitter.serve(context::poll, site, depth_left);
            emitter.pass_on_failure();
        });
        self.code.ins().iadd_imm_s(depth_left, -1)
    }

    fn signals(&mut self) -> Value {
        let address = self.address_of(self.links.signals);
        self.code.ins().atomic_load(types::I32, MemFlagsData::trusted(), address)
    }

    fn post_operands(&mut self, site: Site) {
        let mailbox = self.address(self.links.mailbox.operands_address);
        for (index, &operand) in site.operands.iter().enumerate() {
            self.store_value(operand, Region::Operands, mailbox, index * VALUE_SIZE);
        }
    }

    fn ask(&mut self, service: Service, site: Site) -> Operand {
        let count = self.number(types::I32, site.operands.len() as i64);
        self.serve(service, site, count);
        self.pass_on_failure();
        let mailbox = self.address(self.links.mailbox.operands_address);
        self.load_value(site.result.unwrap_or(Type::DYN), Region::Operands, mailbox, 0)
    }

    pub(super) fn serve(&mut self, service: Service, site: Site, number: Value) {
        let (service, instruction) =
            (self.address(service as usize), self.address_of(site.instruction));
        if self.is_cold() {
            let preserve_all_call = self.callee(self.links.preserve_all_call);
            self.code.ins().call(preserve_all_call, &[service, instruction, number]);
        } else {
            self.call_service(service, instruction, number);
        }
    }

    /// Due after a service that may come back.
    pub(super) fn pass_on_failure(&mut self) {
        let (failed, failure) =
            (self.field(types::I32, offset_of!(Fields, failed)), self.failure());
        self.reject(failed, failure);
        self.refresh_heap();
    }
}
