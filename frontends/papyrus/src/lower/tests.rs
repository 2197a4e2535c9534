//! The IR forms of shared functions give the same bits as the functions themselves.

use gfxc_ir::program::{Constant, Function, FunctionBuilder, GlobalId, Op, Program, Reg, Type};
use gfxc_ir::runtime::Random;
use gfxc_ir::runtime::noise::Noise;
use gfxc_ir::source::Span;

use super::constant::run;
use super::{color, noise};

/// Points within `reach` of the origin, and some that aren't numbers or are huge.
fn points(reach: f64) -> impl Iterator<Item = [f32; 3]> {
    let mut random = Random::new(1);
    let odd = [f32::NAN, f32::INFINITY, f32::MIN, 3e9, -0.0, -1e-30];
    let ordinary =
        (0..3000).map(move |_| [(); 3].map(|()| ((random.unit() * 2.0 - 1.0) * reach) as f32));
    ordinary.chain(odd.into_iter().flat_map(|x| [[x, 50.0, 50.0], [9.0, x, 50.0], [9.0, 50.0, x]]))
}

fn call(function: &Function, point: [f32; 3]) -> Constant {
    run(function, &point.map(Constant::F32), &Program::default()).unwrap().unwrap()
}

#[test]
fn noise_is_the_shared_noise() {
    let shared = Noise::new(7);
    let mut function = noise::function([GlobalId(0), GlobalId(1)], Span::default());
    for instruction in &mut function.blocks[0].instructions {
        if let Op::LoadGlobal(key) = instruction.op {
            instruction.op = Op::Const(Constant::I32(shared.keys[key.index()].cast_signed()));
        }
    }
    for point in points(40.0) {
        assert_eq!(call(&function, point), Constant::F32(shared.at(point)), "{point:?}");
    }
}

#[test]
fn hsl_is_the_shared_hsl() {
    let mut code = FunctionBuilder::new("hsl", &[Type::F32; 3], Some(Type::I32));
    let pixel = color::hsl(&mut code, [0, 1, 2].map(Reg::new));
    code.ret(Some(pixel));
    let function = code.finish();
    for [h, s, l] in points(60.0).map(|[h, s, l]| [h * 9.0, s + 50.0, l + 50.0]) {
        let expected = gfxc_frontend::color::hsl(h, s, l).to_pixel().cast_signed();
        assert_eq!(call(&function, [h, s, l]), Constant::I32(expected), "{h} {s} {l}");
    }
}
