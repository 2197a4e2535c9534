//! [`gfxc_ir::runtime::noise::Noise::at`] as program IR, operation for operation, so that a pixel loop
//! can run it across vector lanes.

use gfxc_ir::program::BinaryOp::{Add, Ge, Mul, ShiftRight, Sub, Xor};
use gfxc_ir::program::Constant::{F32, I32};
use gfxc_ir::program::{BinaryOp, Function, FunctionBuilder, GlobalId, Op, Reg, Type, UnaryOp};
use gfxc_ir::runtime::noise::{GAIN, HEIGHT_WEIGHT, MIXERS, ROTATION, STRIDES};
use gfxc_ir::source::Span;

use super::builtin::{clamp, mix};

/// A place along one axis of the lattice.
#[derive(Clone, Copy)]
struct Axis {
    /// For the lattice planes on either side, their share of the hash and the distance from them.
    sides: [(Reg, Reg); 2],
    /// The weight of the far side.
    fade: Reg,
}

/// The function of x, y and z. The globals hold the seed's keys.
pub fn function(keys: [GlobalId; 2], span: Span) -> Function {
    let mut builder = FunctionBuilder::new("noise", &[Type::F32; 3], Some(Type::F32));
    let code = builder.at(span);
    let keys = keys.map(|key| code.value(Type::I32, Op::LoadGlobal(key)));
    let point = rotate(code, [0, 1, 2].map(Reg::new));
    let [x, y, z] = [0, 1, 2].map(|at| axis(code, point[at], STRIDES[at]));
    let [near, far] = z.sides.map(|(hash, dz)| {
        let hash = code.binary(Add, keys[0], hash);
        let [top, bottom] = y.sides.map(|(share, dy)| {
            let hash = code.binary(Add, hash, share);
            let [left, right] = x.sides.map(|(share, dx)| {
                let hash = code.binary(Add, hash, share);
                corner(code, hash, keys[1], [dx, dy, dz])
            });
            mix(code, [left, right, x.fade])
        });
        mix(code, [top, bottom, y.fade])
    });
    let blend = mix(code, [near, far, z.fade]);
    let result = to_unit_range(code, blend);
    code.ret(Some(result));
    builder.finish()
}

fn rotate(code: &mut FunctionBuilder, [x, y, z]: [Reg; 3]) -> [Reg; 3] {
    let [skew, tilt] = ROTATION.map(F32);
    let sum = code.binary(Add, x, y);
    let (skewed, tilted) = (code.binary_with(Mul, sum, skew), code.binary_with(Mul, z, tilt));
    let (shift, depth) = (code.binary(Add, skewed, tilted), code.binary(Sub, z, sum));
    [code.binary(Add, x, shift), code.binary(Add, y, shift), code.binary_with(Mul, depth, tilt)]
}

fn axis(code: &mut FunctionBuilder, place: Reg, stride: u32) -> Axis {
    let floor = code.unary(UnaryOp::Floor, place);
    let (cell, fraction) = (code.convert(Type::I32, floor), code.binary(Sub, place, floor));
    let zero = code.constant(F32(0.0));
    let is_number = code.binary(Ge, fraction, zero);
    let t = code.select(is_number, fraction, zero);
    let near = code.binary_with(Mul, cell, I32(stride.cast_signed()));
    let far = code.binary_with(Add, near, I32(stride.cast_signed()));
    let sides = [(near, t), (far, code.binary_with(Sub, t, F32(1.0)))];

    let square = code.binary(Mul, t, t);
    let cube = code.binary(Mul, square, t);
    let mut quadratic = code.binary_with(Mul, t, F32(6.0));
    quadratic = code.binary_with(Sub, quadratic, F32(15.0));
    quadratic = code.binary(Mul, t, quadratic);
    quadratic = code.binary_with(Add, quadratic, F32(10.0));
    Axis { sides, fade: code.binary(Mul, cube, quadratic) }
}

/// The height of a lattice point's plane, `offsets` away from the point.
fn corner(code: &mut FunctionBuilder, hash: Reg, key: Reg, offsets: [Reg; 3]) -> Reg {
    let fold = |code: &mut FunctionBuilder, bits, shift| {
        let high = code.binary_with(ShiftRight, bits, I32(shift));
        code.binary(Xor, bits, high)
    };
    let mut bits = fold(code, hash, 16);
    bits = code.binary_with(Mul, bits, I32(MIXERS[0].cast_signed()));
    bits = code.binary(Xor, bits, key);
    bits = fold(code, bits, 15);
    bits = code.binary_with(Mul, bits, I32(MIXERS[1].cast_signed()));
    bits = fold(code, bits, 16);
    // With its top bit flipped, a signed byte reads as unsigned and 128 more.
    bits = code.binary_with(Xor, bits, I32(0x8080_8080_u32.cast_signed()));
    let [slopes @ .., height] = [0, 8, 16, 24].map(|shift| {
        let byte = code.binary_with(ShiftRight, bits, I32(shift));
        let byte = code.binary_with(BinaryOp::And, byte, I32(255));
        let byte = code.binary_with(Sub, byte, I32(128));
        code.convert(Type::F32, byte)
    });
    let height = code.binary_with(Mul, height, F32(HEIGHT_WEIGHT));
    slopes.into_iter().zip(offsets).fold(height, |sum, (slope, offset)| {
        let rise = code.binary(Mul, slope, offset);
        code.binary(Add, sum, rise)
    })
}

fn to_unit_range(code: &mut FunctionBuilder, blend: Reg) -> Reg {
    let scaled = code.binary_with(Mul, blend, F32(GAIN));
    let [low, high, slope] = [-1.0, 1.0, 0.75].map(|number| code.constant(F32(number)));
    let t = clamp(code, [scaled, low, high]);
    let square = code.binary(Mul, t, t);
    let bend = code.binary_with(Mul, square, F32(0.25));
    let factor = code.binary(Sub, slope, bend);
    let product = code.binary(Mul, t, factor);
    code.binary_with(Add, product, F32(0.5))
}
