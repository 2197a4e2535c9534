//! Lowers the built-ins on colours.

use gfxc_ir::drawing::Color;
use gfxc_ir::program::BinaryOp::{
    Add, And, Div, Gt, Lt, Max, Min, Mul, Or, ShiftLeft, ShiftRight, Sub,
};
use gfxc_ir::program::Constant::{F32, I32};
use gfxc_ir::program::{BinaryOp, FunctionBuilder, Reg, Type, UnaryOp};

use super::builtin;

const SHIFTS: [i32; 4] = [0, 8, 16, 24];

/// `base` with its first channels set to `channels`, clamped.
pub fn pack(code: &mut FunctionBuilder, base: Color, channels: &[Reg]) -> Reg {
    let base = code.constant(I32(base.to_pixel().cast_signed()));
    let mut parts = [base; 4];
    for ((part, &channel), bits) in parts.iter_mut().zip(channels).zip(SHIFTS) {
        let channel = code.binary_with(Max, channel, I32(0));
        let channel = code.binary_with(Min, channel, I32(255));
        *part = shift(code, ShiftLeft, channel, bits);
    }
    // In pairs, because a filter's next pixel often waits for this one.
    let [low, high] = [0, 2].map(|at| code.binary(Or, parts[at], parts[at + 1]));
    code.binary(Or, low, high)
}

/// Red, green, blue or alpha, by its position.
pub fn channel(code: &mut FunctionBuilder, pixel: Reg, position: usize) -> Reg {
    let shifted = shift(code, ShiftRight, pixel, SHIFTS[position]);
    code.binary_with(And, shifted, I32(255))
}

fn shift(code: &mut FunctionBuilder, op: BinaryOp, value: Reg, bits: i32) -> Reg {
    if bits == 0 { value } else { code.binary_with(op, value, I32(bits)) }
}

pub fn mix(code: &mut FunctionBuilder, [from, to, amount]: [Reg; 3]) -> Reg {
    let channels = [0, 1, 2, 3].map(|position| {
        let [from, to] = [from, to].map(|pixel| {
            let level = channel(code, pixel, position);
            code.convert(Type::F32, level)
        });
        let level = builtin::mix(code, [from, to, amount]);
        // With a whole half, the float just below one half would round up.
        let level = code.binary_with(Add, level, F32(0.5_f32.next_down()));
        code.convert(Type::I32, level)
    });
    pack(code, Color::TRANSPARENT, &channels)
}

/// [`gfxc_frontend::color::hsl`], operation for operation, so that a pixel loop can run it across
/// vector lanes.
pub fn hsl(code: &mut FunctionBuilder, [hue, saturation, lightness]: [Reg; 3]) -> Reg {
    let lightness = within(code, lightness, 0.0, 100.0);
    let saturation = within(code, saturation, 0.0, 100.0);
    let reach = tent(code, lightness, 50.0);
    let swing = code.binary(Mul, saturation, reach);
    let swing = code.binary_with(Div, swing, F32(100.0));

    let turns = code.binary_with(Div, hue, F32(360.0));
    let turns = code.unary(UnaryOp::Floor, turns);
    let whole = code.binary_with(Mul, turns, F32(360.0));
    let hue = code.binary(Sub, hue, whole);
    let hue = within(code, hue, 0.0, 360.0);

    let channels = [0.0, 120.0, 240.0].map(|primary| {
        let apart = code.binary_with(Sub, hue, F32(primary));
        let apart = code.unary(UnaryOp::Abs, apart);
        let (apart, quarter_turn) = (tent(code, apart, 180.0), code.constant(F32(90.0)));
        let share = code.binary(Sub, quarter_turn, apart);
        let share = code.binary_with(Div, share, F32(30.0));
        let share = within(code, share, -1.0, 1.0);
        let change = code.binary(Mul, swing, share);
        let percent = code.binary(Add, lightness, change);
        let level = code.binary_with(Mul, percent, F32(255.0));
        let level = code.binary_with(Div, level, F32(100.0));
        let level = code.binary_with(Add, level, F32(0.5));
        code.convert(Type::I32, level)
    });
    pack(code, Color::BLACK, &channels)
}

/// `peak - abs(x - peak)`.
fn tent(code: &mut FunctionBuilder, x: Reg, peak: f32) -> Reg {
    let peak = code.constant(F32(peak));
    let offset = code.binary(Sub, x, peak);
    let distance = code.unary(UnaryOp::Abs, offset);
    code.binary(Sub, peak, distance)
}

/// Clamps `x`, and takes NaN for `low`.
fn within(code: &mut FunctionBuilder, x: Reg, low: f32, high: f32) -> Reg {
    [(Gt, low), (Lt, high)].into_iter().fold(x, |x, (comparison, bound)| {
        let bound = code.constant(F32(bound));
        let is_inside = code.binary(comparison, x, bound);
        code.select(is_inside, x, bound)
    })
}
