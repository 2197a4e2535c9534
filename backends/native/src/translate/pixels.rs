//! Inline access to the machine's surface.
//!
//! Its address and size are kept in variables, and read again only after a call. That lets
//! Cranelift move all the work on a row out of the loop along it.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder, Value, types};
use cranelift_frontend::Variable;
use gfxc_ir::program::{Constant, Op, TrapId, Type};

use super::Site;
use super::emitter::{Emitter, Region};
use super::values::Operand;
use crate::context::{Fields, ImageFields};

const FIELDS: [(ir::Type, usize); 3] = [
    (types::I64, offset_of!(ImageFields, pixels)),
    (types::I32, offset_of!(ImageFields, width)),
    (types::I32, offset_of!(ImageFields, height)),
];

/// A variable for each of [`FIELDS`].
#[derive(Clone, Copy)]
pub(super) struct Surface([Variable; 3]);

impl Surface {
    pub fn new(emitter: &mut Emitter) -> Self {
        let surface = Self(FIELDS.map(|(ty, _)| emitter.code.declare_var(ty)));
        surface.refresh(emitter);
        surface
    }

    /// Due after anything that may run a host function.
    pub fn refresh(self, emitter: &mut Emitter) {
        for (variable, (ty, offset)) in self.0.into_iter().zip(FIELDS) {
            let value = emitter.field(ty, offset_of!(Fields, surface) + offset);
            emitter.code.def_var(variable, value);
        }
    }

    fn read(self, emitter: &mut Emitter) -> [Value; 3] {
        self.0.map(|variable| emitter.code.use_var(variable))
    }
}

impl Emitter<'_> {
    pub(super) fn surface_side(&mut self, surface: Surface, trap: TrapId, site: Site) -> Operand {
        let [pixels, width, height] = surface.read(self);
        self.require_surface(pixels, trap, site);
        let is_width = matches!(site.instruction.op, Op::SurfaceWidth(_));
        Operand::typed(Type::I32, if is_width { width } else { height })
    }

    /// `LoadPixel` or `StorePixel`.
    pub(super) fn pixel(&mut self, surface: Surface, trap: TrapId, site: Site) -> Operand {
        let image = surface.read(self);
        self.access(image, offset_of!(Fields, surface), trap, site)
    }

    pub(super) fn load_backdrop(&mut self, trap: TrapId, site: Site) -> Operand {
        let field = offset_of!(Fields, backdrop);
        let image = FIELDS.map(|(ty, offset)| self.field(ty, field + offset));
        self.access(image, field, trap, site)
    }

    /// Loads or stores a pixel of the image in `field`. No image counts as 0 by 0, so only a miss
    /// needs to ask whether there is one.
    fn access(&mut self, image: [Value; 3], field: usize, trap: TrapId, site: Site) -> Operand {
        let (x, y) = (site.operands[0].bits, site.operands[1].bits);
        let (join, outside) = (self.join(Type::I32), self.cold_block());
        let [pixels, width, height] = image;
        let has_row = self.code.ins().icmp(IntCC::UnsignedLessThan, y, height);
        let nothing = self.number(types::I32, 0);
        let row_length = self.code.ins().select(has_row, width, nothing);
        self.require_below(x, row_length, outside);
        let start = self.code.ins().imul(y, width);
        let row = self.element(pixels, start, size_of::<u32>());
        let address = self.element(row, x, size_of::<u32>());
        let pixel = match site.operands.get(2) {
            Some(pixel) => {
                self.store(pixel.bits, Region::Pixels, address, 0);
                pixel.bits
            }
            None => self.load(types::I32, Region::Pixels, address, 0),
        };
        self.arrive(join, Operand::typed(Type::I32, pixel));

        self.enter(outside);
        // Read afresh, so that this path keeps nothing in a register.
        let pixels = self.field(types::I64, field + offset_of!(ImageFields, pixels));
        self.require_surface(pixels, trap, site);
        let transparent = self.constant(Constant::I32(0));
        self.arrive(join, transparent);
        self.meet(join)
    }

    fn require_surface(&mut self, pixels: Value, trap: TrapId, site: Site) {
        let has_none = self.code.ins().icmp_imm_u(IntCC::Equal, pixels, 0);
        self.trap_if(has_none, trap, site);
    }
}
