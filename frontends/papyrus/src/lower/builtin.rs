//! Lowers calls of built-ins. Only what needs the state of the run goes to the runtime.

use gfxc_ir::drawing::Color;
use gfxc_ir::program::{BinaryOp, Constant, FunctionBuilder, Op, Reg, Type, UnaryOp};
use gfxc_ir::source::Span;

use super::{Lowering, color, ir_type};
use crate::builtins::Builtin;
use crate::runtime::HostCall;
use crate::typed::{self, Expression, ExpressionKind};

impl Lowering<'_, '_> {
    /// The result, if the built-in has one. The checker has counted the arguments.
    pub(super) fn builtin(
        &mut self,
        builtin: Builtin,
        arguments: &[Expression],
        span: Span,
    ) -> Option<Reg> {
        use Builtin::*;
        if builtin.is_param() {
            return Some(self.param(builtin.header().result, arguments, span));
        }
        let values: Vec<_> = match (builtin, arguments) {
            (LoadCanvas, &[Expression { kind: ExpressionKind::Text(path), .. }]) => {
                // What was written on Windows means the same file everywhere.
                let text = self.shared.program.text(self.module, path).replace('\\', "/");
                let name =
                    self.shared.output.add_string((self.shared.settings.resolve)(&text, path));
                vec![self.code.at(span).constant(Constant::Str(name))]
            }
            _ => arguments.iter().map(|each| self.value(each)).collect(),
        };
        let trap = self.shared.traps.no_canvas;
        let all @ [x, y, z] = [0, 1, 2].map(|at| values.get(at).copied().unwrap_or_default());
        let code = self.code.at(span);
        let mut host = |function: HostCall| {
            code.effect(Op::CallHost(function.id(), values[..].into()));
            None
        };
        Some(match builtin {
            CreateCanvas => return host(HostCall::CreateCanvas),
            LoadCanvas => return host(HostCall::LoadCanvas),
            CopyCanvas => return host(HostCall::CopyCanvas),
            SaveCanvas => return host(HostCall::SaveCanvas),
            Subcanvas => return host(HostCall::BeginSubcanvas),
            Resize => return host(HostCall::Resize),
            Fill => return host(HostCall::Fill),
            Put if self.shared.settings.trace_pixels => return host(HostCall::TracedPut),
            Put => {
                code.effect(Op::StorePixel { x, y, pixel: z, trap });
                return None;
            }
            Sample => code.value(Type::I32, Op::LoadPixel { x, y, trap }),
            SampleBelow => {
                let trap = self.shared.traps.no_canvas_below;
                code.value(Type::I32, Op::LoadBackdrop { x, y, trap })
            }
            Width => code.value(Type::I32, Op::SurfaceWidth(trap)),
            Height => code.value(Type::I32, Op::SurfaceHeight(trap)),

            Rgb => color::pack(code, Color::BLACK, &values),
            Rgba => color::pack(code, Color::TRANSPARENT, &values),
            Red => color::channel(code, x, 0),
            Green => color::channel(code, x, 1),
            Blue => color::channel(code, x, 2),
            Alpha => color::channel(code, x, 3),
            Hsl => color::hsl(code, all),
            MixColors => color::mix(code, all),

            ToFloat => code.convert(Type::F32, x),
            ToInt => code.convert(Type::I32, x),
            Floor => round(code, UnaryOp::Floor, x),
            Ceil => round(code, UnaryOp::Ceil, x),
            Sin => code.unary(UnaryOp::Sin, x),
            Cos => code.unary(UnaryOp::Cos, x),
            Tan => code.unary(UnaryOp::Tan, x),
            Asin => code.unary(UnaryOp::Asin, x),
            Acos => code.unary(UnaryOp::Acos, x),
            Atan2 => code.binary(BinaryOp::Atan2, x, y),
            Sqrt => code.unary(UnaryOp::Sqrt, x),
            Exp => code.unary(UnaryOp::Exp, x),
            Log => code.unary(UnaryOp::Log, x),
            Fract => {
                let floor = code.unary(UnaryOp::Floor, x);
                code.binary(BinaryOp::Sub, x, floor)
            }
            Mix => mix(code, all),
            Abs | AbsInt => code.unary(UnaryOp::Abs, x),
            Min | MinInt => min(code, x, y),
            Max | MaxInt => max(code, x, y),
            Clamp | ClampInt => clamp(code, all),

            Random => code.value(Type::F32, Op::CallHost(HostCall::Random.id(), [].into())),
            Noise2 | Noise3 => {
                let z = if builtin == Noise2 { code.constant(Constant::F32(0.0)) } else { z };
                let function = self.noise_function(span);
                self.code.value(Type::F32, Op::Call(function, [x, y, z].into()))
            }
            // These are lowered above, or with their loop.
            ParamInt | ParamIntIn | ParamFloat | ParamFloatIn | ParamBool | ParamColor
            | RangeTo | Range | RangeBy => return None,
        })
    }

    fn param(&mut self, ty: typed::Type, arguments: &[Expression], span: Span) -> Reg {
        let function = match ty {
            typed::Type::Float => HostCall::FloatParam,
            typed::Type::Bool => HostCall::BoolParam,
            typed::Type::Color => HostCall::ColorParam,
            _ => HostCall::IntParam,
        };
        if let Some(known) = arguments.iter().map(|each| self.known(each)).collect() {
            return self.call_once(function, known, ir_type(ty), span);
        }
        let arguments = arguments.iter().map(|each| self.value(each)).collect();
        self.code.at(span).value(ir_type(ty), Op::CallHost(function.id(), arguments))
    }
}

fn round(code: &mut FunctionBuilder, op: UnaryOp, value: Reg) -> Reg {
    let rounded = code.unary(op, value);
    code.convert(Type::I32, rounded)
}

pub fn mix(code: &mut FunctionBuilder, [from, to, amount]: [Reg; 3]) -> Reg {
    let distance = code.binary(BinaryOp::Sub, to, from);
    let way = code.binary(BinaryOp::Mul, distance, amount);
    code.binary(BinaryOp::Add, from, way)
}

fn min(code: &mut FunctionBuilder, a: Reg, b: Reg) -> Reg {
    if code.type_of(a).is_int() {
        return code.binary(BinaryOp::Min, a, b);
    }
    let is_less = code.binary(BinaryOp::Lt, b, a);
    code.select(is_less, b, a)
}

fn max(code: &mut FunctionBuilder, a: Reg, b: Reg) -> Reg {
    if code.type_of(a).is_int() {
        return code.binary(BinaryOp::Max, a, b);
    }
    let is_greater = code.binary(BinaryOp::Lt, a, b);
    code.select(is_greater, b, a)
}

pub fn clamp(code: &mut FunctionBuilder, [x, low, high]: [Reg; 3]) -> Reg {
    let x = max(code, x, low);
    min(code, x, high)
}
