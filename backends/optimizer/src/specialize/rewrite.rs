//! Writes a function again with the narrowest types that its facts allow.
//!
//! Each old register becomes one new register for each type that it has somewhere. Where paths
//! with different types meet, the edges convert.

use gfxc_ir::program::{
    Block, BlockId, Constant, Function, FunctionBuilder, FunctionId, Instruction, Kinds, Op, Reg,
    Terminator, Type,
};
use gfxc_ir::runtime::Fault;
use rustc_hash::FxHashMap;

use super::Guards;
use super::fact::Fact;
use super::frame::{Frame, State};
use super::summary::Summary;
use super::transfer::result_of;

pub struct Rewriter<'a> {
    pub code: FunctionBuilder,
    pub summary: &'a Summary<'a>,
    pub guards: Guards,
    pub traps: &'a mut Vec<Fault>,
    id: FunctionId,
    old: &'a Function,
    frame: &'a Frame,
    state: State,
    registers: FxHashMap<(Reg, Type), Reg>,
    blocks: Vec<BlockId>,
}

pub fn rewrite(
    id: FunctionId,
    frame: &Frame,
    summary: &Summary,
    guards: Guards,
    traps: &mut Vec<Fault>,
) -> Function {
    let old = summary.program.function(id);
    let parameters: Vec<_> = (0..old.parameters).map(|n| summary.parameter_type(id, n)).collect();
    let mut code = FunctionBuilder::new(&old.name, &parameters, summary.result_type(id));
    if let Some(state) = frame.entries[0].clone() {
        let blocks = old.blocks.iter().map(|_| code.new_block()).collect();
        let registers = FxHashMap::default();
        let mut rewriter =
            Rewriter { code, summary, guards, traps, id, old, frame, state, registers, blocks };
        rewriter.body();
        code = rewriter.code;
    }
    Function { takes_closure: old.takes_closure, ..code.finish() }
}

impl Rewriter<'_> {
    pub fn fact(&self, old: Reg) -> Fact {
        self.frame.get(old, &self.state)
    }

    pub fn was_dynamic(&self, old: Reg) -> bool {
        self.old.type_of(old).is_dyn()
    }

    /// The new register that holds an old one here.
    pub fn read(&mut self, old: Reg) -> Reg {
        match self.fact(old).constant() {
            Some(constant @ Constant::Str(_)) => {
                self.code.value(Type::Dyn(Kinds::STR), Op::Const(constant))
            }
            Some(constant) => self.code.constant(constant),
            None => self.register(old, self.fact(old)),
        }
    }

    /// An old register as a `ty`. Any dynamic type does for another.
    pub fn read_as(&mut self, old: Reg, ty: Type) -> Reg {
        let value = self.read(old);
        match self.code.type_of(value) {
            actual if actual == ty || (actual.is_dyn() && ty.is_dyn()) => value,
            actual if ty.is_dyn() => self.code.convert(Type::Dyn(actual.kinds()), value),
            _ => self.code.convert(ty, value),
        }
    }

    fn register(&mut self, old: Reg, fact: Fact) -> Reg {
        let ty = fact.narrow(self.old.type_of(old));
        *self.registers.entry((old, ty)).or_insert_with(|| self.code.register(ty))
    }

    fn body(&mut self) {
        for parameter in (0..self.old.parameters).map(Reg::new) {
            let home = self.register(parameter, self.fact(parameter));
            self.code.assign(home, parameter);
        }
        self.code.jump(self.blocks[0]);
        for id in &self.frame.flow.order {
            if let Some(state) = &self.frame.entries[id.index()] {
                self.state.clone_from(state);
                self.code.switch_to(self.blocks[id.index()]);
                self.block(&self.old.blocks[id.index()]);
            }
        }
    }

    fn block(&mut self, block: &Block) {
        for instruction in &block.instructions {
            // No path writes an operand that has no kinds, so control never gets here.
            let mut is_reached = true;
            instruction.op.for_each_operand(|old| is_reached &= !self.fact(old).kinds.is_empty());
            if !is_reached {
                return;
            }
            self.instruction(instruction);
        }
        match self.frame.exit(block, &self.state) {
            Terminator::Jump(target) => self.jump(target),
            Terminator::Branch { condition, then, otherwise } => {
                let condition = self.read(condition);
                let edges = [self.code.new_block(), self.code.new_block()];
                self.code.branch(condition, edges[0], edges[1]);
                for (edge, target) in edges.into_iter().zip([then, otherwise]) {
                    self.code.switch_to(edge);
                    self.jump(target);
                }
            }
            Terminator::Return(value) => {
                let ty = self.summary.result_type(self.id);
                let value = value.zip(ty).map(|(value, ty)| self.read_as(value, ty));
                self.code.ret(value);
            }
            Terminator::Unreachable => {}
        }
    }

    fn jump(&mut self, target: BlockId) {
        let there = self.frame.entries[target.index()].as_deref().unwrap_or_default();
        for (&variable, &fact) in self.frame.variables.iter().zip(there) {
            let here = self.fact(variable);
            if here.kinds != fact.kinds && !here.kinds.is_empty() {
                let (to, from) = (self.register(variable, fact), self.register(variable, here));
                self.code.assign(to, from);
            }
        }
        self.code.jump(self.blocks[target.index()]);
    }

    fn instruction(&mut self, instruction: &Instruction) {
        self.code.at(instruction.origin);
        let Some(result) = instruction.result else {
            self.operation(&instruction.op, None);
            return;
        };
        let declared = self.old.type_of(result);
        let fact = result_of(instruction, declared, &|reg| self.fact(reg), self.summary);
        let ty = if declared.is_dyn() { Type::Dyn(fact.kinds) } else { declared };
        let value = self.operation(&instruction.op, Some(ty));
        self.frame.set_variable(result, fact, &mut self.state);
        let home = self.register(result, self.fact(result));
        value.inspect(|&value| self.code.assign(home, value));
    }
}
