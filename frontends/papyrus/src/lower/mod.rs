//! From a checked program to program IR. A colour is an `I32` laid out as an image's pixel.

mod builtin;
mod color;
mod constant;
mod expression;
mod loops;
mod noise;
mod power;
mod setup;
#[cfg(test)]
mod tests;

use gfxc_ir::codes::DIVISION_BY_ZERO;
use gfxc_ir::program::{self as ir, FunctionBuilder, Op, Reg, TrapId};
use gfxc_ir::runtime::Fault;
use gfxc_ir::source::Span;

use crate::codes;
use crate::modules::ModuleId;
use crate::runtime::{HostCall, no_canvas};
use crate::typed::{Expression, FunctionId, Program, Statement, Type};
pub use constant::{Constants, evaluate_constants};
use loops::Targets;
use setup::Setup;

/// What lowering needs besides the program.
#[derive(Clone, Copy)]
pub struct Settings<'a> {
    pub trace_pixels: bool,
    /// The name of the file at a path, which stands at a place in the source.
    pub resolve: &'a dyn Fn(&str, Span) -> String,
}

/// Lowers `main` and the functions that it reaches. `program` must have no errors.
pub fn lower(
    program: &Program,
    constants: Constants,
    main: FunctionId,
    settings: Settings,
) -> ir::Program {
    let mut shared = Shared::new(program, constants, settings);
    let is_reached = program.reachable([main], |id| program.callees(id));
    let functions = (0..program.functions.len())
        .filter(|&id| is_reached[id] && !program.functions[id].is_constant);
    for id in functions.clone() {
        shared.ids[id] = shared.output.declare();
    }
    // `main` comes last, because it does the setup that the others ask for.
    for id in functions.filter(|&id| id != main) {
        let code = Lowering::function(id, &mut shared).code;
        shared.output.define(shared.ids[id], code.finish());
    }
    let code = Lowering::function(main, &mut shared).finish_with_setup();
    shared.output.entry = shared.ids[main];
    shared.output.define(shared.ids[main], code);
    shared.output
}

/// What is the same for every function.
struct Shared<'a> {
    program: &'a Program<'a>,
    constants: Constants,
    settings: Settings<'a>,
    output: ir::Program,
    ids: Vec<ir::FunctionId>,
    traps: Traps,
    setup: Setup,
}

impl<'a> Shared<'a> {
    fn new(program: &'a Program<'a>, constants: Constants, settings: Settings<'a>) -> Self {
        let mut output = ir::Program { hosts: HostCall::declarations(), ..ir::Program::default() };
        let (ids, traps) =
            (vec![Default::default(); program.functions.len()], Traps::add_to(&mut output));
        Self { program, constants, settings, output, ids, traps, setup: Setup::default() }
    }
}

struct Traps {
    no_canvas: TrapId,
    quotient: TrapId,
    remainder: TrapId,
    power: TrapId,
    no_canvas_below: TrapId,
    zero_step: TrapId,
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
            no_canvas_below: program.add_trap(
                Fault::new(codes::NO_CANVAS_BELOW, "there is no canvas under the top one")
                    .with_label("this needs two canvases")
                    .with_help(
                        "call `create_canvas(w, h)` or `copy_canvas()` first, or use `sample`",
                    ),
            ),
            zero_step: program.add_trap(
                Fault::new(codes::ZERO_STEP, "the step of a `range` is 0")
                    .with_label("this would never reach its end"),
            ),
        }
    }
}

/// The state of lowering one function. Variable `n` is register `n`.
struct Lowering<'s, 'a> {
    shared: &'s mut Shared<'a>,
    module: ModuleId,
    code: FunctionBuilder,
    /// How many `subcanvas` blocks a `return` here leaves.
    open_subcanvases: usize,
    /// Where `break` and `continue` go.
    innermost_loop: Option<Targets>,
}

fn ir_type(ty: Type) -> ir::Type {
    match ty {
        Type::Float => ir::Type::F32,
        Type::Bool => ir::Type::Bool,
        Type::Text => ir::Type::DYN,
        Type::Int | Type::Color | Type::Void | Type::Unknown => ir::Type::I32,
    }
}

impl<'s, 'a> Lowering<'s, 'a> {
    fn function(id: FunctionId, shared: &'s mut Shared<'a>) -> Self {
        let function = &shared.program.functions[id];
        let types: Vec<_> =
            function.body.variables.iter().map(|variable| ir_type(variable.ty)).collect();
        let (parameters, locals) = types.split_at(function.parameters.len());
        let result = (function.result != Type::Void).then(|| ir_type(function.result));
        let mut code = FunctionBuilder::new(function.name, parameters, result);
        for &ty in locals {
            code.register(ty);
        }
        code.at(function.name_span);
        let module = function.module;
        let mut lowering = Self { shared, module, code, open_subcanvases: 0, innermost_loop: None };
        lowering.block(&function.body.statements);
        if result.is_none() {
            lowering.code.ret(None);
        }
        lowering
    }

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
                self.end_subcanvases(0);
                self.code.ret(value);
            }
            Statement::Block(body) => self.block(body),
            Statement::If(branches, otherwise) => self.conditional(branches, otherwise),
            Statement::While(condition, body) => self.while_loop(condition, body),
            Statement::For(each) => self.for_loop(each),
            Statement::Break => self.leave_iteration(|targets| targets.exit),
            Statement::Continue => self.leave_iteration(|targets| targets.latch),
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

    /// Ends all but the first `kept` of the open subcanvases, on the way out of their blocks.
    fn end_subcanvases(&mut self, kept: usize) {
        for _ in kept..self.open_subcanvases {
            self.call_host(HostCall::EndSubcanvas, &[]);
        }
    }

    fn call_host(&mut self, function: HostCall, arguments: &[Reg]) {
        self.code.effect(Op::CallHost(function.id(), arguments.into()));
    }
}
