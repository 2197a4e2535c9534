//! Writes a function again, with the narrowest type for each register that its fact allows.

use gfxc_ir::program::{
    BinaryOp, BlockId, Constant, Dominators, FunctionId, Instruction, Kinds, Op, Origin, Reg,
    Terminator, TrapId, Type,
};
use gfxc_ir::runtime::Fault;
use rustc_hash::FxHashMap;

use super::Guards;
use super::guards::ElementLoad;
use crate::inference::{Fact, Facts};
use crate::ssa::{Block, Body, Module};

/// A name that says "old" is of the body that is being read; other registers are of the new one.
pub struct Rewriter<'a> {
    pub module: &'a Module,
    pub facts: &'a Facts,
    pub guards: Guards,
    pub id: FunctionId,
    pub old: &'a Body,
    pub old_block: BlockId,
    pub new: Body,
    /// Where new instructions go.
    pub block: BlockId,
    /// For an old register, a guard's narrower copy, and the old block that the guard is in.
    pub guarded: FxHashMap<Reg, (BlockId, Reg)>,
    /// By old result, the loads in this block that no store has followed.
    pub element_loads: FxHashMap<Reg, ElementLoad>,
    traps: &'a mut Vec<Fault>,
    dominators: Dominators,
    names: Vec<Reg>,
    origin: Origin,
}

impl<'a> Rewriter<'a> {
    pub fn new(
        module: &'a Module,
        id: FunctionId,
        facts: &'a Facts,
        guards: Guards,
        traps: &'a mut Vec<Fault>,
    ) -> Self {
        let old = &module.bodies[id.index()];
        let blocks = vec![Block::new(Terminator::Unreachable); old.blocks.len()];
        Self {
            module,
            facts,
            guards,
            id,
            old,
            old_block: BlockId(0),
            new: Body { registers: Vec::new(), blocks },
            block: BlockId(0),
            guarded: FxHashMap::default(),
            element_loads: FxHashMap::default(),
            traps,
            dominators: Dominators::new(&old.cfg()),
            names: vec![Reg(0); old.registers.len()],
            origin: Origin::default(),
        }
    }

    pub fn run(mut self) -> Body {
        for id in self.old.block_ids() {
            for &old in &self.old[id].parameters {
                self.names[old.index()] = self.new.add_register(self.best_type(old));
                self.new[id].parameters.push(self.names[old.index()]);
            }
        }
        let mut is_reached = vec![false; self.old.blocks.len()];
        is_reached[0] = self.facts.is_called(self.id);
        for id in self.old.block_ids() {
            if is_reached[id.index()] && self.rewrite_block(id).is_some() {
                let targets = self.new[self.block].terminator.successors();
                targets.for_each(|target| is_reached[target.index()] = true);
            }
        }
        self.new
    }

    /// `None` if the block never gets to its end.
    fn rewrite_block(&mut self, id: BlockId) -> Option<()> {
        let block = &self.old[id];
        (self.old_block, self.block) = (id, id);
        self.element_loads = FxHashMap::default();
        for &parameter in &block.parameters {
            self.bind(parameter, Some(self.names[parameter.index()]))?;
        }
        for instruction in &block.instructions {
            self.origin = instruction.origin;
            let value = self.operation(instruction);
            self.forget_element_loads(&instruction.op);
            instruction.result.map_or(Some(()), |result| self.bind(result, value))?;
        }
        let terminator = match block.terminator {
            Terminator::Jump(target) => {
                let parameters = self.old[target].parameters.iter();
                let arguments = (block.arguments.iter().zip(parameters))
                    .map(|(&old, &parameter)| self.read_to_fit(old, self.best_type(parameter)))
                    .collect();
                self.new[self.block].arguments = arguments;
                block.terminator
            }
            Terminator::Branch { condition, then, otherwise } => {
                match self.fact(condition).constant() {
                    Some(Constant::Bool(holds)) => {
                        Terminator::Jump(if holds { then } else { otherwise })
                    }
                    _ => Terminator::Branch { condition: self.read(condition), then, otherwise },
                }
            }
            Terminator::Return(value) => {
                let value = value.zip(self.module.program.function(self.id).result);
                Terminator::Return(value.map(|(old, ty)| self.read_to_fit(old, ty)))
            }
            Terminator::Unreachable => Terminator::Unreachable,
        };
        self.new[self.block].terminator = terminator;
        Some(())
    }

    /// Says what holds an old register's value from here on, unless it never gets one.
    fn bind(&mut self, old: Reg, value: Option<Reg>) -> Option<()> {
        let (fact, ty) = (self.fact(old), self.best_type(old));
        let value = value.filter(|_| !fact.kinds.is_empty())?;
        self.names[old.index()] =
            match fact.constant().filter(|_| !matches!(ty, Type::I32 | Type::F32)) {
                Some(constant) => self.constant(constant),
                None => self.fit(value, ty),
            };
        Some(())
    }

    pub fn fact(&self, old: Reg) -> Fact {
        self.facts.of(self.id, old)
    }

    fn best_type(&self, old: Reg) -> Type {
        self.fact(old).narrow(self.old.type_of(old))
    }

    /// The kinds that an old register can have here.
    pub fn kinds(&self, old: Reg) -> Kinds {
        self.new.type_of(self.read(old)).kinds()
    }

    pub fn read(&self, old: Reg) -> Reg {
        let guarded = self.guarded.get(&old);
        let guarded = guarded.filter(|(home, _)| self.dominators.dominates(*home, self.old_block));
        guarded.map_or(self.names[old.index()], |&(_, narrower)| narrower)
    }

    pub fn read_as(&mut self, old: Reg, ty: Type) -> Reg {
        self.convert(self.read(old), ty)
    }

    /// An old register for a place whose type inference has found to hold it.
    pub fn read_to_fit(&mut self, old: Reg, ty: Type) -> Reg {
        self.fit(self.read(old), ty)
    }

    /// A value as a `ty`, a number being converted if need be. Any dynamic type does for another.
    pub fn convert(&mut self, value: Reg, ty: Type) -> Reg {
        match self.new.type_of(value) {
            actual if actual == ty || (actual.is_dyn() && ty.is_dyn()) => value,
            actual if ty.is_dyn() => self.value(Type::Dyn(actual.kinds()), Op::Convert(value)),
            _ => self.value(ty, Op::Convert(value)),
        }
    }

    /// A value that is known to be of the kinds of `ty`, as a `ty`.
    pub fn fit(&mut self, mut value: Reg, ty: Type) -> Reg {
        let (actual, kinds) = (self.new.type_of(value), self.new.type_of(value).kinds());
        // Unboxing says as much, unless it would have to tell ints from floats.
        let needs_cast =
            if ty.is_dyn() { !ty.kinds().contains(kinds) } else { kinds.contains(Kinds::NUMBER) };
        if actual.is_dyn() && needs_cast {
            value = self.value(Type::Dyn(ty.kinds() & kinds), Op::Convert(value));
        }
        self.convert(value, ty)
    }

    pub fn emit(&mut self, result: Option<Type>, op: Op) -> Option<Reg> {
        let result = result.map(|ty| self.new.add_register(ty));
        self.new[self.block].instructions.push(Instruction { result, op, origin: self.origin });
        result
    }

    pub fn value(&mut self, ty: Type, op: Op) -> Reg {
        self.emit(Some(ty), op).unwrap_or_default()
    }

    pub fn constant(&mut self, constant: Constant) -> Reg {
        let ty = if constant.ty().is_dyn() {
            Type::Dyn(Fact::from(constant).kinds)
        } else {
            constant.ty()
        };
        self.value(ty, Op::Const(constant))
    }

    /// An operation on two typed values.
    pub fn typed_binary(&mut self, op: BinaryOp, left: Reg, right: Reg) -> Reg {
        let ty = if op.is_comparison() { Type::Bool } else { self.new.type_of(left) };
        self.value(ty, Op::Binary(op, left, right))
    }

    pub fn trap_if(&mut self, condition: Reg, fault: Fault) {
        self.emit(None, Op::TrapIf(condition, TrapId::new(self.traps.len())));
        self.traps.push(fault);
    }

    pub fn new_block(&mut self) -> BlockId {
        self.new.add_block(Block::new(Terminator::Unreachable))
    }

    /// Goes on in a new block if `condition` holds, and jumps to `otherwise` if it doesn't.
    pub fn continue_if(&mut self, condition: Reg, otherwise: BlockId) {
        let then = self.new_block();
        self.new[self.block].terminator = Terminator::Branch { condition, then, otherwise };
        self.block = then;
    }
}
