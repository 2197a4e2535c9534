//! The call that lets [`crate::lanes`] take over a loop.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, types};

use super::emitter::{Emitter, Region};
use super::registers::Registers;
use super::values::Operand;
use crate::lanes::{self, PixelLoop};

/// Goes at the start of the loop's header. The loop then goes on with whichever iteration is next.
pub(super) fn offer(emitter: &mut Emitter, registers: &mut Registers, pixel_loop: &PixelLoop) {
    let address = emitter.address_of(&pixel_loop.countdown);
    let countdown = emitter.load(types::I32, Region::Fields, address, 0);
    let countdown = emitter.code.ins().iadd_imm_s(countdown, -1);
    emitter.store(countdown, Region::Fields, address, 0);
    let is_due = emitter.code.ins().icmp_imm_s(IntCC::SignedLessThan, countdown, 0);
    emitter.rarely(is_due, |emitter| {
        let ((inputs, carried), slots) =
            (pixel_loop.inputs(), emitter.address_of(&*pixel_loop.slots));
        let values: Vec<_> = inputs.iter().map(|&reg| registers.read(emitter, reg)).collect();
        for (at, value) in values.iter().enumerate() {
            emitter.store(value.bits, Region::Fields, slots, at * size_of::<u64>());
        }
        let service = emitter.address((lanes::enter as *const ()).expose_provenance());
        let depth = emitter.depth_left.unwrap_or_else(|| emitter.number(types::I32, 0));
        let (argument, call) =
            (emitter.address_of(pixel_loop), emitter.callee(emitter.links.preserve_all_call));
        emitter.code.ins().call(call, &[service, argument, depth]);
        for (at, (&reg, old)) in inputs[..carried].iter().zip(values).enumerate() {
            let ty = emitter.code.func.dfg.value_type(old.bits);
            let mut bits = emitter.load(ty, Region::Fields, slots, at * size_of::<u64>());
            if ty == types::I8 {
                bits = emitter.code.ins().band_imm_u(bits, 1);
            }
            registers.write(emitter, reg, Operand::typed(old.ty, bits));
        }
    });
}
