//! From a checked program to program IR. A colour is an `I32` laid out as an image's pixel.

mod builtin;
mod expression;
mod power;

use gfxc_ir::codes::DIVISION_BY_ZERO;
use gfxc_ir::program::{self as ir, FunctionBuilder, Op, Reg, TrapId};
use gfxc_ir::runtime::Fault;

use crate::runtime::{HostCall, no_canvas};
use crate::typed::{Expression, Function, FunctionId, Program, Statement, Type};

/// Lowers `main` and the functions that it reaches. `program` must have no errors.
pub fn lower(program: &Program, main: FunctionId, trace_pixels: bool) -> ir::Program {
    let mut output = ir::Program { hosts: HostCall::declarations(), ..ir::Program::default() };
    let is_reached = program.reachable([main], |id| program.callees(id));
    let ids = (is_reached.iter())
        .map(|&is_reached| if is_reached { output.declare() } else { ir::FunctionId::default() })
        .collect();
    let shared = Shared { ids, traps: Traps::add_to(&mut output), trace_pixels };
    for (id, function) in program.functions.iter().enumerate().filter(|&(id, _)| is_reached[id]) {
        output.define(shared.ids[id], lower_function(function, &shared));
    }
    output.entry = shared.ids[main];
    output
}

/// What is the same for every function.
struct Shared {
    ids: Vec<ir::FunctionId>,
    traps: Traps,
    trace_pixels: bool,
}

struct Traps {
    no_canvas: TrapId,
    quotient: TrapId,
    remainder: TrapId,
    power: TrapId,
}

impl Traps {
    fn add_to(program: &mut ir::Program) -> Self {
        let no_canvas = program.add_trap(no_canvas());
        let mut by_zero = |message: &str, label: &str| {
            program.add_trap(Fault::new(DIVISION_BY_ZERO, message).with_label(label))
        };
        Self {
            no_canvas,
            quotient: by_zero("division by zero", "the right side is 0"),
            remainder: by_zero("remainder of a division by zero", "the right side is 0"),
            power: by_zero("0 to a negative power", "this divides by zero"),
        }
    }
}

/// The state of lowering one function. Variable `n` is register `n`.
struct Lowering<'a> {
    shared: &'a Shared,
    code: FunctionBuilder,
    /// How many `subcanvas` blocks a `return` here leaves.
    open_subcanvases: usize,
}

fn ir_type(ty: Type) -> ir::Type {
    match ty {
        Type::Float => ir::Type::F32,
        Type::Bool => ir::Type::Bool,
        Type::Int | Type::Color | Type::Void | Type::Unknown => ir::Type::I32,
    }
}

fn lower_function(function: &Function, shared: &Shared) -> ir::Function {
    let types: Vec<_> =
        function.body.variables.iter().map(|variable| ir_type(variable.ty)).collect();
    let (parameters, locals) = types.split_at(function.parameters.len());
    let result = (function.result != Type::Void).then(|| ir_type(function.result));
    let mut code = FunctionBuilder::new(function.name, parameters, result);
    for &ty in locals {
        code.register(ty);
    }
    code.at(function.name_span);
    let mut lowering = Lowering { shared, code, open_subcanvases: 0 };
    lowering.block(&function.body.statements);
    if result.is_none() {
        lowering.code.ret(None);
    }
    lowering.code.finish()
}

impl Lowering<'_> {
    fn block(&mut self, statements: &[Statement]) {
        statements.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Assign(variable, value) => {
                let value = self.value(value);
                self.code.assign(Reg::new(*variable), value);
            }
            Statement::Evaluate(expression) => self.evaluate(expression),
            Statement::Return(value) => {
                let value = value.as_ref().map(|value| self.value(value));
                for _ in 0..self.open_subcanvases {
                    self.call_host(HostCall::EndSubcanvas, &[]);
                }
                self.code.ret(value);
            }
            Statement::Block(body) => self.block(body),
            Statement::If(branches, otherwise) => self.conditional(branches, otherwise),
            Statement::While(condition, body) => self.repetition(condition, body),
            Statement::Subcanvas(opening, body) => {
                self.evaluate(opening);
                self.open_subcanvases += 1;
                self.block(body);
                self.open_subcanvases -= 1;
                self.code.at(opening.span);
                self.call_host(HostCall::EndSubcanvas, &[]);
            }
        }
    }

    fn conditional(&mut self, branches: &[(Expression, Vec<Statement>)], otherwise: &[Statement]) {
        let end = self.code.new_block();
        for (condition, body) in branches {
            let next = self.code.new_block();
            self.continue_if(condition, next);
            self.block(body);
            self.code.jump(end);
            self.code.switch_to(next);
        }
        self.block(otherwise);
        self.code.continue_in(end);
    }

    fn repetition(&mut self, condition: &Expression, body: &[Statement]) {
        let (header, end) = (self.code.new_block(), self.code.new_block());
        self.code.continue_in(header);
        if !condition.is_always_true() {
            self.continue_if(condition, end);
        }
        self.block(body);
        self.code.at(condition.span).loop_back(header);
        self.code.switch_to(end);
    }

    fn call_host(&mut self, function: HostCall, arguments: &[Reg]) {
        self.code.effect(Op::CallHost(function.id(), arguments.into()));
    }
}
