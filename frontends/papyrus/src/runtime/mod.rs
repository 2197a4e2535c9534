//! The host functions of a Papyrus program, and their state.

mod canvases;
mod grid;
pub mod parameters;
#[cfg(test)]
mod tests;
mod trace;

use gfxc_frontend::parameters::Parameters;
use gfxc_ir::program::{HostFunction, HostId, Type};
use gfxc_ir::runtime::{Machine, Runtime, Stop, Value};

use canvases::Canvases;
pub use canvases::{CanvasUsage, inside_subcanvas, no_canvas, unsaved_canvas};

gfxc_frontend::host_functions! {
    /// The host functions.
    pub enum HostCall {
        CreateCanvas = HostFunction::new("create_canvas", None),
        SaveCanvas = HostFunction::new("save_canvas", None),
        BeginSubcanvas = HostFunction::new("begin_subcanvas", None),
        EndSubcanvas = HostFunction::new("end_subcanvas", None),
        Resize = HostFunction::new("resize", None),
        Fill = HostFunction::new("fill", None),
        /// `put`, when pixels are traced.
        TracedPut = HostFunction::new("traced_put", None),
        LoadCanvas = HostFunction::new("load_canvas", None),
        CopyCanvas = HostFunction::new("copy_canvas", None),
        Random = HostFunction::new("random", Some(Type::F32)),
        /// One of the two keys of the seed's noise.
        NoiseKey = HostFunction::new("noise_key", Some(Type::I32)),
        IntParam = HostFunction::new("param", Some(Type::I32)),
        FloatParam = HostFunction::new("param", Some(Type::F32)),
        BoolParam = HostFunction::new("param", Some(Type::Bool)),
        ColorParam = HostFunction::new("param", Some(Type::I32)),
    }
}

pub struct PapyrusRuntime {
    canvases: Canvases,
    parameters: Parameters,
}

impl PapyrusRuntime {
    pub fn new(usage: CanvasUsage) -> Self {
        Self { canvases: Canvases::new(usage), parameters: Parameters::default() }
    }
}

impl Runtime for PapyrusRuntime {
    fn call(
        &mut self,
        id: HostId,
        arguments: &[Value],
        machine: &mut Machine,
    ) -> Result<Value, Stop> {
        use HostCall::*;
        let ints @ [a, b, c, _] = std::array::from_fn(|at| match arguments.get(at) {
            Some(&Value::Int(value)) => value as i32,
            _ => 0,
        });
        let canvases = &mut self.canvases;
        match HostCall::of(id) {
            CreateCanvas => canvases.create((a, b), machine),
            SaveCanvas => canvases.save(machine),
            BeginSubcanvas => canvases.begin_subcanvas(ints, machine),
            EndSubcanvas => canvases.end_subcanvas(machine),
            Resize => canvases.resize(a, b, machine),
            Fill => canvases.fill(a.cast_unsigned(), machine),
            TracedPut => canvases.put(a, b, c.cast_unsigned(), machine),
            LoadCanvas => canvases.load(&leading_text(arguments, machine), machine),
            CopyCanvas => canvases.copy(machine),
            Random => {
                // Rounding to the nearest `f32` could give 1.
                let steps = f64::from(1 << f32::MANTISSA_DIGITS);
                return Ok(Value::Float((machine.random().unit() * steps).floor() / steps));
            }
            NoiseKey => {
                let key = machine.noise().keys[usize::from(a != 0)];
                return Ok(Value::Int(key.cast_signed().into()));
            }
            function @ (IntParam | FloatParam | BoolParam | ColorParam) => {
                let (name, rest) =
                    (leading_text(arguments, machine), arguments.get(1..).unwrap_or(&[]));
                return Ok(parameters::value(
                    function,
                    &name,
                    rest,
                    &mut self.parameters,
                    machine.host,
                )?);
            }
        }?;
        Ok(Value::Null)
    }

    fn finish(&mut self, machine: &mut Machine) -> Result<(), Stop> {
        self.canvases.finish(machine);
        Ok(())
    }
}

/// The string that is the first argument.
fn leading_text(arguments: &[Value], machine: &Machine) -> String {
    match arguments.first() {
        Some(&Value::Str(text)) => machine.heap.str(text).into(),
        _ => String::new(),
    }
}
