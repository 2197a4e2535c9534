//! Lowers calls of built-ins. Only what works on a whole canvas goes to the runtime.

use gfxc_ir::drawing::Color;
use gfxc_ir::program::Constant::I32;
use gfxc_ir::program::{BinaryOp, Op, Reg, Type, UnaryOp};

use super::Lowering;
use crate::builtins::Builtin;
use crate::runtime::HostCall;

impl Lowering<'_> {
    /// The result, if the built-in has one. The checker has counted the arguments.
    pub(super) fn builtin(&mut self, builtin: Builtin, arguments: &[Reg]) -> Option<Reg> {
        let trap = self.shared.traps.no_canvas;
        let [x, y, pixel] = [0, 1, 2].map(|at| arguments.get(at).copied().unwrap_or_default());
        let mut host = |function| {
            self.call_host(function, arguments);
            None
        };
        Some(match builtin {
            Builtin::CreateCanvas => return host(HostCall::CreateCanvas),
            Builtin::SaveCanvas => return host(HostCall::SaveCanvas),
            Builtin::Subcanvas => return host(HostCall::BeginSubcanvas),
            Builtin::Resize => return host(HostCall::Resize),
            Builtin::Fill => return host(HostCall::Fill),
            Builtin::Put => {
                match self.shared.trace_pixels {
                    true => self.call_host(HostCall::TracedPut, arguments),
                    false => self.code.effect(Op::StorePixel { x, y, pixel, trap }),
                }
                return None;
            }
            Builtin::Sample => self.code.value(Type::I32, Op::LoadPixel { x, y, trap }),
            Builtin::Width => self.code.value(Type::I32, Op::SurfaceWidth(trap)),
            Builtin::Height => self.code.value(Type::I32, Op::SurfaceHeight(trap)),
            Builtin::Rgb => self.pack(Color::BLACK, arguments),
            Builtin::Rgba => self.pack(Color::TRANSPARENT, arguments),
            Builtin::Red => self.channel(x, 0),
            Builtin::Green => self.channel(x, 8),
            Builtin::Blue => self.channel(x, 16),
            Builtin::Alpha => self.channel(x, 24),
            Builtin::ToFloat => self.code.convert(Type::F32, x),
            Builtin::ToInt => self.code.convert(Type::I32, x),
            Builtin::Floor => self.round(UnaryOp::Floor, x),
            Builtin::Ceil => self.round(UnaryOp::Ceil, x),
            Builtin::Sin => self.code.unary(UnaryOp::Sin, x),
            Builtin::Cos => self.code.unary(UnaryOp::Cos, x),
        })
    }

    /// `base` with its first channels set to `channels`, clamped.
    fn pack(&mut self, base: Color, channels: &[Reg]) -> Reg {
        let base = self.code.constant(I32(base.to_pixel().cast_signed()));
        let mut parts = [base; 4];
        for ((part, &channel), shift) in parts.iter_mut().zip(channels).zip([0, 8, 16, 24]) {
            let channel = self.code.binary_with(BinaryOp::Max, channel, I32(0));
            let channel = self.code.binary_with(BinaryOp::Min, channel, I32(255));
            *part = self.shift(BinaryOp::ShiftLeft, channel, shift);
        }
        // In pairs, because a filter's next pixel often waits for this one.
        let [low, high] = [0, 2].map(|at| self.code.binary(BinaryOp::Or, parts[at], parts[at + 1]));
        self.code.binary(BinaryOp::Or, low, high)
    }

    fn channel(&mut self, pixel: Reg, shift: i32) -> Reg {
        let shifted = self.shift(BinaryOp::ShiftRight, pixel, shift);
        self.code.binary_with(BinaryOp::And, shifted, I32(255))
    }

    fn shift(&mut self, op: BinaryOp, value: Reg, bits: i32) -> Reg {
        if bits == 0 { value } else { self.code.binary_with(op, value, I32(bits)) }
    }

    fn round(&mut self, op: UnaryOp, value: Reg) -> Reg {
        let rounded = self.code.unary(op, value);
        self.code.convert(Type::I32, rounded)
    }
}
