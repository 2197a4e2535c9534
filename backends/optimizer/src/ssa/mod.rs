//! Static single assignment form: the program IR's instructions, in blocks that take parameters.
//!
//! Each register is defined once, and its definition dominates its uses. Every edge out of a branch
//! leads to a block that has no other predecessor and no parameters, so only jumps pass arguments
//! and there is always a place for code on an edge. Between passes, every block is reachable and
//! the blocks are in reverse postorder.
//!
//! A pass may assign a register several times, and then call [`Body::repair`].

mod coalesce;
mod construct;
mod destruct;
mod print;
mod verify;

use gfxc_ir::program::{
    BlockId, Cfg, Constant, Dominators, Function, Instruction, LoopId, LoopTree, Op, Program, Reg,
    StringId, Terminator, Type,
};
use rustc_hash::FxHashMap;

use crate::budget::{Budget, Spent};

/// A whole program in SSA form.
#[derive(Clone)]
pub struct Module {
    /// All but the code: its functions have names and results, but no registers and no blocks.
    pub program: Program,
    pub bodies: Vec<Body>,
}

/// The code of one function. The parameters of its first block are the function's.
#[derive(Clone, Default)]
pub struct Body {
    pub registers: Vec<Type>,
    pub blocks: Vec<Block>,
}

#[derive(Clone)]
pub struct Block {
    pub parameters: Vec<Reg>,
    pub instructions: Vec<Instruction>,
    pub terminator: Terminator,
    /// For the parameters of the block that a `Jump` leads to.
    pub arguments: Vec<Reg>,
}

/// The analyses of a body's control flow.
pub struct Structure {
    pub cfg: Cfg,
    pub dominators: Dominators,
    pub loops: LoopTree,
}

impl Module {
    /// Takes a program into SSA form. Equal strings get one id.
    pub fn new(program: &Program) -> Result<Self, Spent> {
        let mut first_with_text = FxHashMap::default();
        let texts = program.strings.iter().zip((0..).map(StringId));
        let strings: Vec<_> =
            texts.map(|(text, id)| *first_with_text.entry(text).or_insert(id)).collect();
        let mut budget = Budget::linear(10, program.size());
        let mut program = program.clone();
        let mut bodies = Vec::new();
        for function in &mut program.functions {
            let mut body = Body::take_from(function);
            for instruction in body.blocks.iter_mut().flat_map(|block| &mut block.instructions) {
                if let Op::Const(Constant::Str(id)) = &mut instruction.op {
                    *id = strings[id.index()];
                }
            }
            construct::construct(&mut body, &mut budget)?;
            bodies.push(body);
        }
        Ok(Self { program, bodies })
    }

    /// The register form, and whether all the copies that could go were looked at.
    pub fn into_program(self) -> (Program, Result<(), Spent>) {
        let (mut program, mut outcome) = (self.program, Ok(()));
        for (function, body) in program.functions.iter_mut().zip(self.bodies) {
            destruct::insert_copies(body, function);
            outcome = coalesce::coalesce_copies(function).and(outcome);
            destruct::compact(function);
        }
        (program, outcome)
    }

    pub fn size(&self) -> usize {
        self.bodies.iter().map(Body::size).sum()
    }
}

impl Body {
    fn take_from(function: &mut Function) -> Self {
        let blocks = std::mem::take(&mut function.blocks).into_iter();
        let mut blocks: Vec<_> = blocks
            .map(|block| Block { instructions: block.instructions, ..Block::new(block.terminator) })
            .collect();
        blocks[0].parameters = (0..function.parameters).map(Reg::new).collect();
        Self { registers: std::mem::take(&mut function.registers), blocks }
    }

    /// Restores SSA form after a pass has assigned some registers more than once.
    pub fn repair(&mut self) {
        // A pass bounds how many registers it assigns, so there is no need for another bound here.
        _ = construct::construct(self, &mut Budget::new(usize::MAX));
    }

    pub fn type_of(&self, reg: Reg) -> Type {
        self.registers[reg.index()]
    }

    pub fn add_register(&mut self, ty: Type) -> Reg {
        self.registers.push(ty);
        Reg::new(self.registers.len() - 1)
    }

    pub fn add_block(&mut self, block: Block) -> BlockId {
        self.blocks.push(block);
        BlockId::new(self.blocks.len() - 1)
    }

    pub fn block_ids(&self) -> impl DoubleEndedIterator<Item = BlockId> + use<> {
        (0..self.blocks.len()).map(BlockId::new)
    }

    pub fn instructions(&self) -> impl Iterator<Item = &Instruction> {
        self.blocks.iter().flat_map(|block| &block.instructions)
    }

    pub fn size(&self) -> usize {
        self.blocks.iter().map(Block::size).sum()
    }

    pub fn cfg(&self) -> Cfg {
        Cfg::from_terminators(self.blocks.iter().map(|block| block.terminator).collect())
    }

    pub fn structure(&self) -> Structure {
        let cfg = self.cfg();
        let dominators = Dominators::new(&cfg);
        Structure { loops: LoopTree::new(&cfg, &dominators), cfg, dominators }
    }

    /// For each register, the block that defines it.
    pub fn defining_blocks(&self) -> Vec<BlockId> {
        let mut homes = vec![BlockId(0); self.registers.len()];
        for id in self.block_ids() {
            self[id].definitions().for_each(|reg| homes[reg.index()] = id);
        }
        homes
    }

    /// For each register, the constant that it is, or is the dynamic form of.
    pub fn constants(&self) -> Vec<Option<Constant>> {
        let mut constants = vec![None; self.registers.len()];
        for instruction in self.instructions() {
            let Some(result) = instruction.result else { continue };
            constants[result.index()] = match instruction.op {
                Op::Const(constant) => Some(constant),
                Op::Convert(from) if self.type_of(result).is_dyn() => constants[from.index()],
                _ => None,
            };
        }
        constants
    }

    /// Gives each edge from a branch a target of its own, drops the blocks that can't be reached,
    /// and puts the rest in reverse postorder.
    pub fn normalize(&mut self) {
        let mut cfg = self.cfg();
        for &id in cfg.order() {
            let mut terminator @ Terminator::Branch { .. } = self[id].terminator else { continue };
            terminator.map_successors(|target| match cfg.predecessors(target) {
                [_] => target,
                _ => self.add_block(Block::new(Terminator::Jump(target))),
            });
            self[id].terminator = terminator;
        }
        if self.blocks.len() > cfg.block_count() {
            cfg = self.cfg();
        }
        let mut blocks: Vec<_> = cfg.order().iter().map(|&id| self[id].take()).collect();
        for block in &mut blocks {
            block.terminator.map_successors(|target| BlockId::new(cfg.position(target)));
        }
        self.blocks = blocks;
    }
}

impl std::ops::Index<BlockId> for Body {
    type Output = Block;

    fn index(&self, id: BlockId) -> &Block {
        &self.blocks[id.index()]
    }
}

impl std::ops::IndexMut<BlockId> for Body {
    fn index_mut(&mut self, id: BlockId) -> &mut Block {
        &mut self.blocks[id.index()]
    }
}

impl Block {
    /// An empty block.
    pub fn new(terminator: Terminator) -> Self {
        Self { parameters: Vec::new(), instructions: Vec::new(), terminator, arguments: Vec::new() }
    }

    /// Leaves an empty block with no way out.
    pub fn take(&mut self) -> Self {
        std::mem::replace(self, Self::new(Terminator::Unreachable))
    }

    pub fn size(&self) -> usize {
        self.instructions.len() + 1
    }

    pub fn definitions(&self) -> impl Iterator<Item = Reg> {
        let results = self.instructions.iter().filter_map(|instruction| instruction.result);
        self.parameters.iter().copied().chain(results)
    }

    /// What the terminator reads, arguments included.
    pub fn exit_operands(&self) -> impl Iterator<Item = Reg> {
        self.terminator.operand().into_iter().chain(self.arguments.iter().copied())
    }

    pub fn map_exit_operands(&mut self, mut map: impl FnMut(Reg) -> Reg) {
        let operands = self.terminator.operand_mut().into_iter().chain(&mut self.arguments);
        operands.for_each(|reg| *reg = map(*reg));
    }

    pub fn for_each_operand(&self, mut visit: impl FnMut(Reg)) {
        self.instructions.iter().for_each(|each| each.op.for_each_operand(&mut visit));
        self.exit_operands().for_each(visit);
    }

    pub fn map_operands(&mut self, mut map: impl FnMut(Reg) -> Reg) {
        self.instructions.iter_mut().for_each(|each| each.op.map_operands(&mut map));
        self.map_exit_operands(map);
    }
}

impl Structure {
    /// The one block outside a loop that jumps to its header, unless there are several.
    pub fn preheader(&self, id: LoopId) -> Option<BlockId> {
        let sources = self.cfg.predecessors(self.loops[id].header);
        (sources.len() == self.loops[id].latches.len() + 1).then(|| sources[0])
    }
}

/// Each register itself, as the start of a table of replacements.
pub fn identity(body: &Body) -> Vec<Reg> {
    (0..body.registers.len()).map(Reg::new).collect()
}
