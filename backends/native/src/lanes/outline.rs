//! Makes the functions that are compiled for lanes. Each has one return, in its last block.

use std::collections::BTreeMap;

use gfxc_ir::program::{
    Block, BlockId, Constant, Function, Instruction, Op, Reg, Terminator, Type, Usage,
};

/// One iteration of a loop as a function, which gives whether the loop goes on.
pub struct Outlined {
    pub function: Function,
    /// For each parameter, the register of the loop's own function.
    pub inputs: Vec<Reg>,
    /// How many of the first parameters the loop writes.
    pub carried: usize,
    /// Where the back edges lead.
    pub latch: BlockId,
    /// Where the edges out of the loop lead.
    pub exit: BlockId,
}

/// `blocks` are the loop's, with the header first, and `live` is what is live on entry to it.
pub fn outline(source: &Function, usage: &Usage, blocks: &[BlockId], live: &[Reg]) -> Outlined {
    // Each register that the loop mentions, and whether it writes it.
    let mut mentioned = BTreeMap::new();
    for block in blocks.iter().map(|id| &source.blocks[id.index()]) {
        for instruction in &block.instructions {
            instruction.op.for_each_operand(|reg| _ = mentioned.entry(reg).or_insert(false));
            mentioned.extend(instruction.result.map(|reg| (reg, true)));
        }
        block.terminator.operand().inspect(|&reg| _ = mentioned.entry(reg).or_insert(false));
    }
    let is_input = |reg: &Reg| live.binary_search(reg).is_ok() && usage.constant(*reg).is_none();
    let mut order: Vec<_> = mentioned.keys().copied().collect();
    order.sort_by_key(|reg| (!is_input(reg), !mentioned[reg]));
    let inputs: Vec<_> = order.iter().copied().take_while(is_input).collect();
    let new_reg: BTreeMap<_, _> = order.iter().copied().zip((0..).map(Reg)).collect();

    let [latch, exit] = [1, 2].map(|after| BlockId::new(blocks.len() + after));
    let mut new_block: BTreeMap<_, _> = blocks.iter().copied().zip((1..).map(BlockId)).collect();
    new_block.insert(blocks[0], latch);

    let mut function = Function {
        parameters: inputs.len(),
        result: Some(Type::Bool),
        registers: order.iter().map(|&reg| source.type_of(reg)).collect(),
        ..Function::default()
    };
    let constants = (order.iter().filter(|reg| !mentioned[reg])).filter_map(|reg| {
        Some(Instruction::unplaced(new_reg[reg], Op::Const(usage.constant(*reg)?)))
    });
    let entry =
        Block { instructions: constants.collect(), terminator: Terminator::Jump(BlockId(1)) };
    function.blocks.push(entry);
    for id in blocks {
        let mut block = source.blocks[id.index()].clone();
        block.map_registers(|reg| new_reg[&reg]);
        block.terminator.map_successors(|to| new_block.get(&to).copied().unwrap_or(exit));
        function.blocks.push(block);
    }
    for goes_on in [true, false] {
        let result = function.add_register(Type::Bool);
        let instructions = vec![Instruction::unplaced(result, Op::Const(Constant::Bool(goes_on)))];
        function.blocks.push(Block { instructions, terminator: Terminator::Return(Some(result)) });
    }
    let carried = inputs.iter().filter(|reg| mentioned[reg]).count();
    Outlined { function: with_one_return(function), inputs, carried, latch, exit }
}

/// Lanes that return early then wait like any others, and their results are merged like any variable.
pub fn with_one_return(mut function: Function) -> Function {
    let (last, result) = (BlockId::new(function.blocks.len()), function.result);
    let result = result.map(|ty| function.add_register(ty));
    for block in &mut function.blocks {
        if let Terminator::Return(value) = block.terminator {
            let copy = result
                .zip(value)
                .map(|(result, value)| Instruction::unplaced(result, Op::Convert(value)));
            block.instructions.extend(copy);
            block.terminator = Terminator::Jump(last);
        }
    }
    function
        .blocks
        .push(Block { instructions: Vec::new(), terminator: Terminator::Return(result) });
    function
}
