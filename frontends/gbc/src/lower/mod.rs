//! From a checked tree to the program IR.
//!
//! A name that is a constant becomes a global, so that the optimiser can keep a variable in a
//! register. A computed name goes through the runtime, which knows those globals too.

mod code;
mod control;
mod names;

use gfxc_frontend::Executable;
use gfxc_ir::budget;
use gfxc_ir::program::{BlockId, FunctionBuilder, FunctionId, GlobalId, Op, Program, Reg, Type};
use gfxc_ir::source::Span;
use rustc_hash::FxHashMap;

use self::code::Code;
use crate::arithmetic::Arithmetic;
use crate::name::Name;
use crate::operation::Operation;
use crate::runtime::{Host, Plotter};
use crate::tree::{Kind, Node};
use crate::usage::Usage;

/// Lowers a program that has no errors. `start` is the start of its file.
pub fn lower(items: &[Node], usage: &Usage, size: (u32, u32), start: Span) -> Executable {
    let mut program = Program { hosts: Host::declarations(), ..Program::default() };
    program.entry = program.declare();
    let mut lowering = Lowering {
        usage,
        cursor: ["cursor.x", "cursor.y"].map(|name| program.add_global(name, Type::F64)),
        program,
        variables: FxHashMap::default(),
        functions: FxHashMap::default(),
        bodies: FxHashMap::default(),
        code: Code(FunctionBuilder::new("main", &[], None)),
        loop_exit: None,
    };
    lowering.code.at(start);
    let size = [size.0, size.1].map(|side| lowering.code.literal(side.into()));
    lowering.code.host(Host::Canvas, &size);
    // A lambda's ID is a constant, so defining each once, ahead of time, changes nothing.
    usage.lambdas.iter().for_each(|lambda| lowering.define_lambda(lambda));
    lowering.items(items);
    lowering.code.ret(None);

    let Lowering { mut program, code, variables, functions, .. } = lowering;
    program.define(program.entry, code.0.finish());
    Executable {
        program,
        new_runtime: Box::new(move || Box::new(Plotter::new(variables.clone(), functions.clone()))),
        picture_names: Vec::new(),
        parameter_names: Some(Vec::new()),
    }
}

struct Lowering<'a> {
    usage: &'a Usage<'a>,
    program: Program,
    cursor: [GlobalId; 2],
    variables: FxHashMap<Name, GlobalId>,
    functions: FxHashMap<Name, GlobalId>,
    /// The IR function for the `{` or `@` at each place.
    bodies: FxHashMap<Span, FunctionId>,
    /// The function being written.
    code: Code,
    /// Where `;` goes.
    loop_exit: Option<BlockId>,
}

impl Lowering<'_> {
    /// Gives the value of the last item, if it has one.
    fn items(&mut self, items: &[Node]) -> Option<Reg> {
        items.iter().fold(None, |_, item| self.node(item))
    }

    /// Gives an `F64`, or a bool that stands for 0 or 1. Nothing writes the register afterwards.
    fn value(&mut self, node: &Node) -> Reg {
        self.node(node).unwrap_or_else(|| self.code.literal(0.0))
    }

    fn values(&mut self, nodes: &[Node]) -> Vec<Reg> {
        nodes.iter().map(|node| self.value(node)).collect()
    }

    fn node(&mut self, node: &Node) -> Option<Reg> {
        if budget::is_exhausted(node.span) {
            return None;
        }
        if let Some(constant) = node.constant {
            self.code.at(node.span);
            return Some(self.code.literal(constant));
        }
        match &node.kind {
            Kind::Apply(operator, operands) => self.apply(operator.operation, operands, node),
            Kind::Chain(first, links) => {
                links.iter().try_fold(self.value(first), |left, (operator, right)| {
                    let right = self.value(right);
                    self.code.at(operator.span);
                    self.code.apply(operator.operation, &[left, right])
                })
            }
            Kind::Number | Kind::Error(_) => None,
        }
    }

    /// The operations that decide for themselves which operands to evaluate.
    fn apply(&mut self, operation: Operation, operands: &[Node], node: &Node) -> Option<Reg> {
        use Operation::*;
        let span = node.span;
        match (operation, operands) {
            (Loop, [count, body @ ..]) => self.repeat(count, body, span),
            (If, [condition, body @ ..]) => self.conditional(condition, body),
            (Break, _) => self.code.jump(self.loop_exit?),
            (Function, [id, body @ ..]) => self.define_function(id, body, span),
            (Variable, [name]) => return Some(self.read_variable(name, span)),
            (Variable, [name, value]) => return Some(self.write_variable(name, value, span)),
            (Call, [id, arguments @ ..]) => return Some(self.call(id, arguments, span)),
            (Choose, [condition, then, otherwise]) => {
                return Some(self.choose(condition, then, otherwise));
            }
            (And, [condition, value]) => return Some(self.guarded([condition], value, span)),
            (All, _) => return Some(self.guarded(operands, &Node::number(1.0, span), span)),
            (Or, [first, otherwise]) => return Some(self.first_nonzero([first], otherwise)),
            (Any, _) => return Some(self.first_nonzero(operands, &Node::number(0.0, span))),
            _ => {
                let values = self.values(operands);
                self.code.at(span);
                return self.apply_to_values(operation, &values);
            }
        }
        None
    }

    fn apply_to_values(&mut self, operation: Operation, values: &[Reg]) -> Option<Reg> {
        match operation {
            Operation::Dot => self.draw(Host::Dot),
            Operation::Path => self.draw(Host::Path),
            Operation::Cursor => {
                (self.cursor.iter().zip(values)).for_each(|(&axis, &at)| self.code.store(axis, at))
            }
            Operation::Rgb => self.code.host(Host::Rgb, values),
            Operation::Hsl => self.code.host(Host::Hsl, values),
            Operation::Cmyk => self.code.host(Host::Cmyk, values),
            Operation::Translate => self.code.host(Host::Translate, values),
            Operation::Rotate => self.code.host(Host::Rotate, values),
            Operation::Scale => self.code.host(Host::Scale, values),
            Operation::Pop => self.code.host(Host::Pop, values),
            Operation::Clear => self.code.host(Host::Clear, values),
            _ => return self.code.apply(operation, values),
        }
        None
    }

    fn draw(&mut self, host: Host) {
        let cursor = self.cursor.map(|axis| self.code.value(Type::F64, Op::LoadGlobal(axis)));
        self.code.host(host, &cursor);
    }
}
