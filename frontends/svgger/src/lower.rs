//! From a checked tree to the program IR. A routine's position in the file is its function's id.

use gfxc_frontend::{Countdown, Executable};
use gfxc_ir::budget;
use gfxc_ir::codes::DIVISION_BY_ZERO;
use gfxc_ir::program::{
    BinaryOp, Constant, FunctionBuilder, FunctionId, Op, Program, Reg, TrapId, Type, UnaryOp,
};
use gfxc_ir::runtime::Fault;
use gfxc_ir::source::Span;

use crate::command::Command;
use crate::names::{Callee, Module, Scope};
use crate::runtime::{Host, Pen};
use crate::tree::{Call, Expression, ExpressionKind, Statement, StatementKind};
use crate::turtle::Turtle;

/// Lowers a program that has no errors.
pub fn lower(module: &Module, (width, height): (u32, u32)) -> Executable {
    let mut program = Program { hosts: Host::declarations(), ..Program::default() };
    let turtle = &Turtle::new(&mut program);
    let division_by_zero = program.add_trap(
        Fault::new(DIVISION_BY_ZERO, "division by zero").with_label("the right side of `/` is 0"),
    );
    for routine in &module.routines {
        let types = vec![Type::I32; routine.parameters.items.len()];
        let mut code = FunctionBuilder::new(routine.name.text, &types, None);
        code.at(routine.name.span);
        if routine.is_program {
            let size = [width, height].map(|side| code.constant(Constant::I32(side as i32)));
            code.effect(Op::CallHost(Host::Canvas.id(), size.into()));
            turtle.face_east(&mut code);
        }
        let parameters = Scope::of_parameters(routine);
        let mut lowering = Lowering { module, turtle, division_by_zero, parameters, code };
        lowering.statement(&routine.body);
        lowering.code.ret(None);
        program.functions.push(lowering.code.finish());
    }
    Executable {
        program,
        new_runtime: Box::new(|| Box::new(Pen::default())),
        picture_names: Vec::new(),
        parameter_names: Some(Vec::new()),
    }
}

struct Lowering<'a> {
    module: &'a Module<'a>,
    turtle: &'a Turtle,
    division_by_zero: TrapId,
    parameters: Scope<'a>,
    code: FunctionBuilder,
}

impl Lowering<'_> {
    fn statement(&mut self, statement: &Statement) {
        if budget::is_exhausted(statement.span) {
            return;
        }
        match &statement.kind {
            StatementKind::Block(statements) => statements.iter().for_each(|it| self.statement(it)),
            StatementKind::Repeat(count, body) => {
                let head = Span { end: count.span.end, ..statement.span };
                let count = self.expression(count);
                let countdown = Countdown::open(&mut self.code, count, head);
                self.statement(body);
                countdown.close(&mut self.code);
            }
            StatementKind::Call(call) => self.call(call),
        }
    }

    fn call(&mut self, call: &Call) {
        let arguments: Box<[Reg]> =
            call.arguments.items.iter().map(|it| self.expression(it)).collect();
        self.code.at(call.span);
        match self.module.callee(call.name.text) {
            Some(Callee::Function(position)) => {
                self.code.effect(Op::Call(FunctionId::new(position), arguments))
            }
            Some(Callee::Command(definition)) => self.command(definition.command, arguments),
            None => {}
        }
    }

    fn command(&mut self, command: Command, arguments: Box<[Reg]>) {
        let (turtle, code) = (self.turtle, &mut self.code);
        match command {
            Command::Move => turtle.advance(code, arguments[0]),
            Command::GoTo => turtle.go_to(code, [arguments[0], arguments[1]]),
            Command::TurnLeft => turtle.turn_left(code),
            Command::TurnRight => turtle.turn_right(code),
            Command::PenDown => turtle.set_pen(code, true),
            Command::PenUp => turtle.set_pen(code, false),
            Command::SetColor => code.effect(Op::CallHost(Host::Color.id(), arguments)),
            Command::SetRandomColor => code.effect(Op::CallHost(Host::RandomColor.id(), arguments)),
            Command::SetWidth => code.effect(Op::CallHost(Host::Width.id(), arguments)),
            Command::ReturnIfZero => {
                let is_zero = code.binary_with(BinaryOp::Eq, arguments[0], Constant::I32(0));
                let after = code.new_block();
                code.continue_if(is_zero, after);
                code.ret(None);
                code.switch_to(after);
            }
        }
    }

    fn expression(&mut self, expression: &Expression) -> Reg {
        match &expression.kind {
            ExpressionKind::Number(value) => {
                self.code.at(expression.span).constant(Constant::I32(*value))
            }
            ExpressionKind::Parameter(name) => {
                Reg::new(self.parameters.find(name.text).unwrap_or(0))
            }
            ExpressionKind::Negate(operand) => {
                let operand = self.expression(operand);
                self.code.at(expression.span).unary(UnaryOp::Neg, operand)
            }
            ExpressionKind::Chain(first, links) => {
                links.iter().fold(self.expression(first), |left, (op, operand)| {
                    let right = self.expression(operand);
                    self.code.at(first.span.to(operand.span));
                    if *op == BinaryOp::Div {
                        let is_zero = self.code.binary_with(BinaryOp::Eq, right, Constant::I32(0));
                        self.code.effect(Op::TrapIf(is_zero, self.division_by_zero));
                    }
                    self.code.binary(*op, left, right)
                })
            }
            ExpressionKind::Error => self.code.constant(Constant::I32(0)),
        }
    }
}
