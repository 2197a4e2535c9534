//! Variables, definitions and calls.

use std::mem;

use gfxc_ir::program::{FunctionBuilder, FunctionId, GlobalId, Op, Reg, Type};
use gfxc_ir::source::Span;

use super::{Code, Lowering};
use crate::arithmetic::Arithmetic;
use crate::name::Name;
use crate::runtime::{Host, undefined_function};
use crate::tree::Node;

/// An operand that names a variable or a function, once it has been evaluated.
#[derive(Clone, Copy)]
enum Place {
    Constant(Name),
    Computed(Reg),
}

impl Lowering<'_> {
    pub(super) fn read_variable(&mut self, name: &Node, span: Span) -> Reg {
        let load = match self.place(name) {
            Place::Constant(name) => Op::LoadGlobal(self.variable(name)),
            Place::Computed(name) => self.code.host_call(Host::Load, &[name]),
        };
        self.code.at(span).value(Type::F64, load)
    }

    pub(super) fn write_variable(&mut self, name: &Node, value: &Node, span: Span) -> Reg {
        let (place, value) = (self.place(name), self.value(value));
        self.code.at(span);
        self.store(place, value);
        value
    }

    pub(super) fn define_function(&mut self, id: &Node, body: &[Node], span: Span) {
        let place = self.place(id);
        let title = match place {
            Place::Constant(id) => format!("function {id}"),
            Place::Computed(_) => "function".into(),
        };
        self.define(place, title, body, span);
    }

    pub(super) fn define_lambda(&mut self, lambda: &Node) {
        let place = self.place(lambda);
        let body = lambda.applied().map(|(_, body)| body).unwrap_or_default();
        self.define(place, "lambda".into(), body, lambda.span);
    }

    pub(super) fn call(&mut self, id: &Node, arguments: &[Node], span: Span) -> Reg {
        let (place, arguments) = (self.place(id), self.values(arguments));
        self.code.at(span);
        for (position, argument) in arguments.into_iter().enumerate() {
            self.store(Place::Constant(Name::of_argument(position)), argument);
        }
        let call = match (place, self.usage.only_value(id)) {
            (Place::Constant(id), _) => self.call_constant(id),
            (Place::Computed(id), Some(assigned)) => return self.call_kept(id, assigned),
            (Place::Computed(id), None) => {
                let find = self.code.host_call(Host::Find, &[id]);
                Op::CallValue(self.code.value(Type::DYN, find), Box::new([]))
            }
        };
        let result = self.code.value(Type::DYN, call);
        self.code.convert(Type::F64, result)
    }

    /// Calls an `id` that is `assigned` or still 0, as that of a lambda kept in a variable is. Both
    /// calls are by constants, so they can be inlined.
    fn call_kept(&mut self, id: Reg, assigned: Name) -> Reg {
        let result = self.code.register(Type::DYN);
        let (early, after) = (self.code.new_block(), self.code.new_block());
        let is_assigned = self.code.truth(id);
        self.code.continue_if(is_assigned, early);
        let call = self.call_constant(assigned);
        self.code.push(Some(result), call);
        self.code.jump(after);
        self.code.switch_to(early);
        let call = self.call_constant(Name::new(0.0));
        self.code.push(Some(result), call);
        self.code.continue_in(after);
        self.code.convert(Type::F64, result)
    }

    fn call_constant(&mut self, id: Name) -> Op {
        let (global, trap) = (self.function(id), self.program.add_trap(undefined_function(id)));
        let held = self.code.value(Type::DYN, Op::LoadGlobal(global));
        let closure = self.code.value(Type::DYN, Op::Require(held, trap));
        let functions = &self.usage.functions;
        if functions.writes(id).is_empty() && functions.computed.writes.is_empty() {
            // This always traps. Even an unreachable call would keep a loop's variables in memory.
            return Op::Convert(closure);
        }
        // The optimiser can't see this once a computed assignment may write to any global.
        match functions.only_write(id) {
            Some(definition) => Op::Call(self.body(definition.span), Box::new([closure])),
            None => Op::CallValue(closure, Box::new([])),
        }
    }

    fn define(&mut self, place: Place, title: String, body: &[Node], span: Span) {
        let outer = mem::replace(&mut self.code, Code(FunctionBuilder::closure(title, 0)));
        self.code.at(span);
        let result = self.items(body).unwrap_or_else(|| self.code.literal(0.0));
        let result = self.code.number(result);
        let result = self.code.convert(Type::DYN, result);
        self.code.ret(Some(result));
        let function = self.body(span);
        self.program.define(function, mem::replace(&mut self.code, outer).0.finish());

        let closure = self.code.at(span).value(Type::DYN, Op::NewClosure(function, Box::new([])));
        let store = match place {
            Place::Constant(id) => Op::StoreGlobal(self.function(id), closure),
            Place::Computed(id) => self.code.host_call(Host::Define, &[id, closure]),
        };
        self.code.effect(store);
    }

    fn store(&mut self, place: Place, value: Reg) {
        match place {
            Place::Constant(name) => {
                let global = self.variable(name);
                self.code.store(global, value);
            }
            Place::Computed(name) => self.code.host(Host::Store, &[name, value]),
        }
    }

    fn place(&mut self, name: &Node) -> Place {
        match name.constant {
            Some(number) => Place::Constant(Name::new(number)),
            None => Place::Computed(self.value(name)),
        }
    }

    fn variable(&mut self, name: Name) -> GlobalId {
        let add = || self.program.add_global(format!("a{name}"), Type::F64);
        *self.variables.entry(name).or_insert_with(add)
    }

    fn function(&mut self, id: Name) -> GlobalId {
        let add = || self.program.add_global(format!("q{id}"), Type::DYN);
        *self.functions.entry(id).or_insert_with(add)
    }

    fn body(&mut self, definition: Span) -> FunctionId {
        *self.bodies.entry(definition).or_insert_with(|| self.program.declare())
    }
}
