//! From SSA form back to registers that are assigned many times.

use gfxc_ir::program::{
    self, BlockId, Cfg, Function, Instruction, Op, Reg, Terminator, Type, Usage,
};
use rustc_hash::FxHashMap;

use super::Body;

/// Gives `function` the body's code, with copies where a jump passes arguments.
pub fn insert_copies(mut body: Body, function: &mut Function) {
    let mut constants = vec![None; body.registers.len()];
    for instruction in body.instructions() {
        if let (Some(result), &Op::Const(constant)) = (instruction.result, &instruction.op) {
            constants[result.index()] = Some(constant);
        }
    }
    for id in body.block_ids() {
        let Terminator::Jump(target) = body[id].terminator else { continue };
        let (mut copies, mut literals) = (Vec::new(), Vec::new());
        for (&to, &from) in body[target].parameters.iter().zip(&body[id].arguments) {
            match constants[from.index()] {
                Some(constant) => literals.push(Instruction::unplaced(to, Op::Const(constant))),
                None => copies.extend((to != from).then_some((to, from))),
            }
        }
        let copies = sequentialize(&copies, &mut body.registers);
        body[id].instructions.extend(copies.into_iter().chain(literals));
    }
    let parameters = std::mem::take(&mut body.blocks[0].parameters);
    function.registers = body.registers;
    function.blocks = (body.blocks.into_iter())
        .map(|block| program::Block {
            instructions: block.instructions,
            terminator: block.terminator,
        })
        .collect();
    renumber(function, &parameters);
}

/// Orders copies that happen at once, so that none overwrites what another has yet to read.
fn sequentialize(copies: &[(Reg, Reg)], registers: &mut Vec<Type>) -> Vec<Instruction> {
    let mut sources: FxHashMap<_, _> = copies.iter().copied().collect();
    let mut readers = FxHashMap::<Reg, usize>::default();
    copies.iter().for_each(|&(_, from)| *readers.entry(from).or_default() += 1);
    let mut code = Vec::new();
    for &(mut to, _) in copies {
        while readers.get(&to).is_none_or(|&count| count == 0)
            && let Some(from) = sources.remove(&to)
        {
            code.push(Instruction::unplaced(to, Op::Convert(from)));
            readers.entry(from).and_modify(|count| *count -= 1);
            to = from;
        }
    }
    // What is left are cycles.
    for &(first, _) in copies {
        if !sources.contains_key(&first) {
            continue;
        }
        let saved = Reg::new(registers.len());
        registers.push(registers[first.index()]);
        code.push(Instruction::unplaced(saved, Op::Convert(first)));
        let mut to = first;
        while let Some(from) = sources.remove(&to) {
            code.push(Instruction::unplaced(
                to,
                Op::Convert(if from == first { saved } else { from }),
            ));
            to = from;
        }
    }
    code
}

/// Drops what only SSA form needed: constants that were arguments, empty blocks, unused registers.
pub fn compact(function: &mut Function) {
    let usage = Usage::new(function);
    for block in &mut function.blocks {
        block.instructions.retain(|each| {
            !matches!((&each.op, each.result), (Op::Const(_), Some(reg)) if usage.reads(reg) == 0)
        });
    }
    for index in (0..function.blocks.len()).rev() {
        let mut terminator = function.blocks[index].terminator;
        terminator.map_successors(|target| match &function.blocks[target.index()] {
            program::Block { instructions, terminator: Terminator::Jump(further) }
                if instructions.is_empty() =>
            {
                *further
            }
            _ => target,
        });
        function.blocks[index].terminator = terminator;
    }
    let cfg = Cfg::new(function);
    let mut blocks: Vec<_> = std::mem::take(&mut function.blocks).into_iter().map(Some).collect();
    function.blocks = cfg.order().iter().filter_map(|id| blocks[id.index()].take()).collect();
    for block in &mut function.blocks {
        block.terminator.map_successors(|target| BlockId::new(cfg.position(target)));
    }
    renumber(function, &(0..function.parameters).map(Reg::new).collect::<Vec<_>>());
}

/// Numbers the registers that are in use as they appear, the parameters first.
fn renumber(function: &mut Function, parameters: &[Reg]) {
    let old_types = std::mem::take(&mut function.registers);
    let mut names = vec![None; old_types.len()];
    let mut rename = |reg: Reg| {
        *names[reg.index()].get_or_insert_with(|| {
            function.registers.push(old_types[reg.index()]);
            Reg::new(function.registers.len() - 1)
        })
    };
    parameters.iter().for_each(|&reg| _ = rename(reg));
    function.blocks.iter_mut().for_each(|block| block.map_registers(&mut rename));
}
