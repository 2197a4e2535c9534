//! Inline access to the machine's surface.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, types};
use gfxc_ir::program::{Constant, Op, TrapId, Type};

use super::Site;
use super::emitter::{Emitter, Region};
use super::values::Operand;
use crate::context::Fields;

impl Emitter<'_> {
    pub(super) fn surface_side(&mut self, trap: TrapId, site: Site) -> Operand {
        self.require_surface(trap, site);
        let is_width = matches!(site.instruction.op, Op::SurfaceWidth(_));
        let offset = if is_width { offset_of!(Fields, width) } else { offset_of!(Fields, height) };
        Operand::typed(Type::I32, self.field(types::I32, offset))
    }

    /// `LoadPixel` or `StorePixel`. No surface counts as 0 by 0, so only a miss needs to ask.
    pub(super) fn pixel(&mut self, trap: TrapId, site: Site) -> Operand {
        let (x, y) = (site.operands[0].bits, site.operands[1].bits);
        let (join, outside) = (self.join(Type::I32), self.cold_block());
        let width = self.field(types::I32, offset_of!(Fields, width));
        let height = self.field(types::I32, offset_of!(Fields, height));
        let pixels = self.field(types::I64, offset_of!(Fields, pixels));
        self.require_below(x, width, outside);
        self.require_below(y, height, outside);
        let row = self.code.ins().imul(y, width);
        let index = self.code.ins().iadd(row, x);
        let address = self.element(pixels, index, size_of::<u32>());
        let pixel = match site.operands.get(2) {
            Some(pixel) => {
                self.store(pixel.bits, Region::Pixels, address, 0);
                pixel.bits
            }
            None => self.load(types::I32, Region::Pixels, address, 0),
        };
        self.arrive(join, Operand::typed(Type::I32, pixel));

        self.enter(outside);
        self.require_surface(trap, site);
        let transparent = self.constant(Constant::I32(0));
        self.arrive(join, transparent);
        self.meet(join)
    }

    fn require_surface(&mut self, trap: TrapId, site: Site) {
        let has_surface = self.field(types::I32, offset_of!(Fields, has_surface));
        let has_none = self.code.ins().icmp_imm_u(IntCC::Equal, has_surface, 0);
        self.trap_if(has_none, trap, site);
    }
}
