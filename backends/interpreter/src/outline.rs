//! Cuts a loop or a function's body out as a program of its own, for native code to run in the
//! middle of an interpreted call. Registers pass between the two through extra globals.

use gfxc_ir::program::{
    Block, BlockId, Cfg, Constant, Function, FunctionId, GlobalId, Instruction, Liveness, Op,
    Program, Reg, Terminator, Type, Usage,
};
use rustc_hash::{FxHashMap, FxHashSet};

/// How many extra globals there may be.
pub const MOST_EXCHANGED: usize = 1_024;

/// A register, and the global that carries it.
pub type Exchange = (Reg, GlobalId);

pub struct Outlined {
    pub program: Program,
    /// What to store before it runs.
    pub inputs: Vec<Exchange>,
    /// The `I32` global that says by which of `exits` it has left.
    pub exit: GlobalId,
    /// How the interpreter goes on, with a jump or a return, and what it loads first.
    pub exits: Vec<(Terminator, Vec<Exchange>)>,
}

/// Only the first of `blocks` may be entered from outside. `None` if too much would have to pass.
pub fn outline(program: &Program, id: FunctionId, blocks: &[BlockId]) -> Option<Outlined> {
    let function = program.function(id);
    let usage = Usage::new(function);
    let (mut used, mut written) = (FxHashSet::default(), FxHashSet::default());
    for block in blocks.iter().map(|block| &function.blocks[block.index()]) {
        for instruction in &block.instructions {
            instruction.op.for_each_operand(|reg| _ = used.insert(reg));
            written.extend(instruction.result);
        }
        used.extend(block.terminator.operand());
    }
    used.extend(&written);
    // The interpreter has set the constants of loops already.
    written.retain(|&reg| usage.constant(reg).is_none());
    let liveness = Liveness::new(function, &Cfg::new(function), |reg| used.contains(&reg));
    let live_in = |block, among: &FxHashSet<Reg>| -> Vec<Reg> {
        match &liveness {
            Some(liveness) => {
                liveness.live_in(block).iter().copied().filter(|reg| among.contains(reg)).collect()
            }
            None => among.iter().copied().filter(|&reg| !usage.is_temporary(reg)).collect(),
        }
    };

    let mut outliner = Outliner::new(program, function, blocks);
    let (mut inputs, mut entry) = (Vec::new(), Vec::new());
    for reg in live_in(blocks[0], &used) {
        let op = usage.constant(reg).map(Op::Const).unwrap_or_else(|| {
            inputs.push(outliner.exchange(reg));
            Op::LoadGlobal(outliner.exchange(reg).1)
        });
        entry.push(Instruction::unplaced(Some(reg), op));
    }
    let places: FxHashMap<_, _> = blocks.iter().copied().zip((1..).map(BlockId)).collect();
    let mut code = vec![Block { instructions: entry, terminator: Terminator::Jump(BlockId(1)) }];
    for id in blocks {
        let mut block = function.blocks[id.index()].clone();
        match block.terminator {
            Terminator::Return(value) => {
                let exit = outliner.add_exit(block.terminator, value.into_iter().collect());
                block.terminator = Terminator::Jump(exit);
            }
            _ => block.terminator.map_successors(|target| {
                let leave =
                    || outliner.add_exit(Terminator::Jump(target), live_in(target, &written));
                places.get(&target).copied().unwrap_or_else(leave)
            }),
        }
        code.push(block);
    }
    let outlined = outliner.finish(code, inputs, program);
    (outlined.program.globals.len() <= program.globals.len() + MOST_EXCHANGED).then_some(outlined)
}

struct Outliner {
    /// It has no functions until the end.
    program: Program,
    registers: Vec<Type>,
    globals: FxHashMap<Reg, GlobalId>,
    exit: GlobalId,
    exits: Vec<(Terminator, Vec<Exchange>)>,
    first_exit_block: usize,
    exit_blocks: Vec<Block>,
}

impl Outliner {
    fn new(whole: &Program, function: &Function, blocks: &[BlockId]) -> Self {
        let mut program = Program {
            entry: FunctionId::new(whole.functions.len()),
            functions: Vec::new(),
            globals: whole.globals.clone(),
            hosts: whole.hosts.clone(),
            strings: whole.strings.clone(),
            traps: whole.traps.clone(),
            inlined: whole.inlined.clone(),
        };
        Self {
            exit: program.add_global("exit", Type::I32),
            program,
            registers: function.registers.clone(),
            globals: FxHashMap::default(),
            exits: Vec::new(),
            first_exit_block: 1 + blocks.len(),
            exit_blocks: Vec::new(),
        }
    }

    fn exchange(&mut self, reg: Reg) -> Exchange {
        let add = || self.program.add_global(reg.to_string(), self.registers[reg.index()]);
        (reg, *self.globals.entry(reg).or_insert_with(add))
    }

    fn add_exit(&mut self, continuation: Terminator, outputs: Vec<Reg>) -> BlockId {
        let outputs: Vec<_> = outputs.into_iter().map(|reg| self.exchange(reg)).collect();
        let number = Reg::new(self.registers.len());
        self.registers.push(Type::I32);
        let mut instructions = vec![Instruction::unplaced(
            Some(number),
            Op::Const(Constant::I32(self.exits.len() as i32)),
        )];
        let stores = outputs.iter().copied().chain([(number, self.exit)]);
        instructions.extend(
            stores.map(|(reg, global)| Instruction::unplaced(None, Op::StoreGlobal(global, reg))),
        );
        self.exits.push((continuation, outputs));
        self.exit_blocks.push(Block { instructions, terminator: Terminator::Return(None) });
        BlockId::new(self.first_exit_block + self.exit_blocks.len() - 1)
    }

    fn finish(
        mut self,
        mut blocks: Vec<Block>,
        inputs: Vec<Exchange>,
        whole: &Program,
    ) -> Outlined {
        blocks.append(&mut self.exit_blocks);
        let entry = Function {
            name: "hot".into(),
            registers: self.registers,
            blocks,
            ..Function::default()
        };
        self.program.functions = whole.functions.iter().map(without_code).collect();
        for id in whole.reachable_from(entry.instructions()).0 {
            self.program.define(id, whole.function(id).clone());
        }
        self.program.functions.push(entry);
        Outlined { program: self.program, inputs, exit: self.exit, exits: self.exits }
    }
}

fn without_code(function: &Function) -> Function {
    Function {
        name: function.name.clone(),
        registers: function.registers[..function.parameters].into(),
        blocks: vec![Block { instructions: Vec::new(), terminator: Terminator::Unreachable }],
        ..*function
    }
}
