//! What `main` fetches from the runtime before its first statement: the keys of the noise, and each
//! `param` whose arguments are known. They wait in globals, so a loop that uses them calls no host.

use gfxc_ir::program::{self as ir, Constant, FunctionBuilder, GlobalId, Op, Reg, Type};
use gfxc_ir::source::Span;

use super::{Lowering, noise};
use crate::runtime::HostCall;

#[derive(Default)]
pub(super) struct Setup {
    fetches: Vec<Fetch>,
    noise: Option<ir::FunctionId>,
}

/// A call of a host function whose result goes to a global.
struct Fetch {
    global: GlobalId,
    function: HostCall,
    arguments: Vec<Constant>,
    span: Span,
}

impl Lowering<'_, '_> {
    /// Has the setup call `function`, and gives the global that holds the result.
    fn fetch(&mut self, function: HostCall, arguments: Vec<Constant>, span: Span) -> GlobalId {
        let output = &mut self.shared.output;
        let host = &output.hosts[function.id().index()];
        let global = output.add_global(host.name, host.result.unwrap_or(Type::I32));
        self.shared.setup.fetches.push(Fetch { global, function, arguments, span });
        global
    }

    /// A call of `function` whose result never changes, if its arguments don't.
    pub(super) fn call_once(
        &mut self,
        function: HostCall,
        arguments: Vec<Constant>,
        ty: Type,
        span: Span,
    ) -> Reg {
        let global = self.fetch(function, arguments, span);
        self.code.at(span).value(ty, Op::LoadGlobal(global))
    }

    /// The function of x, y and z that gives the noise. `span` is a call that needs it.
    pub(super) fn noise_function(&mut self, span: Span) -> ir::FunctionId {
        if let Some(id) = self.shared.setup.noise {
            return id;
        }
        let keys = [0, 1].map(|key| self.fetch(HostCall::NoiseKey, vec![Constant::I32(key)], span));
        let id = self.shared.output.declare();
        self.shared.output.define(id, noise::function(keys, span));
        *self.shared.setup.noise.insert(id)
    }

    /// The finished function, with the setup at its start.
    pub(super) fn finish_with_setup(self) -> ir::Function {
        let mut function = self.code.finish();
        let mut code = FunctionBuilder::new("", &function.registers, None);
        for Fetch { global, function, arguments, span } in &self.shared.setup.fetches {
            let arguments = arguments.iter().map(|&each| code.at(*span).constant(each)).collect();
            let ty = self.shared.output.globals[global.index()].ty;
            let value = code.value(ty, Op::CallHost(function.id(), arguments));
            code.effect(Op::StoreGlobal(*global, value));
        }
        let mut setup = code.finish();
        function.registers = setup.registers;
        function.blocks[0].instructions.splice(..0, setup.blocks.swap_remove(0).instructions);
        function
    }
}
