//! The turtle, as globals of the IR and the code that changes them. Only a line that is drawn
//! costs a host call.

use gfxc_ir::program::{
    BinaryOp, Constant, FunctionBuilder, GlobalId, Op, Program, Reg, Type, UnaryOp,
};

use crate::runtime::Host;

pub struct Turtle {
    position: [GlobalId; 2],
    /// One step forwards.
    heading: [GlobalId; 2],
    pen_is_down: GlobalId,
}

impl Turtle {
    pub fn new(program: &mut Program) -> Self {
        Self {
            position: ["x", "y"].map(|name| program.add_global(name, Type::I32)),
            heading: ["dx", "dy"].map(|name| program.add_global(name, Type::I32)),
            pen_is_down: program.add_global("pen_is_down", Type::Bool),
        }
    }

    /// Globals start as zero, which is right for all but the heading.
    pub fn face_east(&self, code: &mut FunctionBuilder) {
        let step = [1, 0].map(|length| code.constant(Constant::I32(length)));
        store(code, self.heading, step);
    }

    pub fn turn_left(&self, code: &mut FunctionBuilder) {
        let [dx, dy] = load(code, self.heading);
        let turned = [dy, code.unary(UnaryOp::Neg, dx)];
        store(code, self.heading, turned);
    }

    pub fn turn_right(&self, code: &mut FunctionBuilder) {
        let [dx, dy] = load(code, self.heading);
        let turned = [code.unary(UnaryOp::Neg, dy), dx];
        store(code, self.heading, turned);
    }

    pub fn set_pen(&self, code: &mut FunctionBuilder, is_down: bool) {
        let is_down = code.constant(Constant::Bool(is_down));
        code.effect(Op::StoreGlobal(self.pen_is_down, is_down));
    }

    pub fn advance(&self, code: &mut FunctionBuilder, distance: Reg) {
        let (from, heading) = (load(code, self.position), load(code, self.heading));
        let to = [0, 1].map(|axis| {
            let offset = code.binary(BinaryOp::Mul, heading[axis], distance);
            code.binary(BinaryOp::Add, from[axis], offset)
        });
        self.travel(code, from, to);
    }

    pub fn go_to(&self, code: &mut FunctionBuilder, to: [Reg; 2]) {
        let from = load(code, self.position);
        self.travel(code, from, to);
    }

    fn travel(&self, code: &mut FunctionBuilder, from: [Reg; 2], to: [Reg; 2]) {
        store(code, self.position, to);
        let after = code.new_block();
        let is_down = code.value(Type::Bool, Op::LoadGlobal(self.pen_is_down));
        code.continue_if(is_down, after);
        code.effect(Op::CallHost(Host::Line.id(), [from, to].concat().into()));
        code.continue_in(after);
    }
}

fn load(code: &mut FunctionBuilder, globals: [GlobalId; 2]) -> [Reg; 2] {
    globals.map(|global| code.value(Type::I32, Op::LoadGlobal(global)))
}

fn store(code: &mut FunctionBuilder, globals: [GlobalId; 2], values: [Reg; 2]) {
    for (global, value) in globals.into_iter().zip(values) {
        code.effect(Op::StoreGlobal(global, value));
    }
}
