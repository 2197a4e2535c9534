//! Replaces a branch between a few operations on ints by doing both sides and selecting the
//! results. That costs less than one wrong guess by the processor.

use gfxc_ir::program::{
    BinaryOp, Block, BlockId, Flow, Function, Instruction, Op, Reg, Terminator, Usage,
};

/// For both sides together, constants apart.
const MOST_OPERATIONS: usize = 5;

/// The blocks that it empties are left unreachable.
pub fn flatten_branches(function: &mut Function) {
    let usage = Usage::new(function);
    let entries = Flow::new(function).count_entries(function);
    let mut is_touched = vec![false; function.blocks.len()];
    for head in 0..function.blocks.len() {
        let Terminator::Branch { condition, then, otherwise } = function.blocks[head].terminator
        else {
            continue;
        };
        // A side's own block, if it has one, and where it goes on.
        let side = |id: BlockId| match function.blocks[id.index()].terminator {
            Terminator::Jump(next) if entries[id.index()] == 1 && !is_touched[id.index()] => {
                (Some(id), next)
            }
            _ => (None, id),
        };
        let ((then, join), (otherwise, other_join)) = (side(then), side(otherwise));
        let sides = [then, otherwise].into_iter().flatten().map(|id| &function.blocks[id.index()]);
        if join == other_join && !usage.is_variable(condition) && is_cheap(sides, function, &usage)
        {
            flatten(function, head, condition, [then, otherwise], &usage);
            function.blocks[head].terminator = Terminator::Jump(join);
            is_touched[head] = true;
        }
    }
}

fn is_cheap<'a>(
    sides: impl Iterator<Item = &'a Block>,
    function: &Function,
    usage: &Usage,
) -> bool {
    let is_whole = |reg: Reg| function.type_of(reg).is_whole();
    let cost = |instruction: &Instruction| match instruction.op {
        _ if !instruction.result.is_some_and(is_whole) => None,
        Op::Const(_) => Some(0),
        Op::Binary(BinaryOp::Div | BinaryOp::Rem, _, divisor) => usage.constant(divisor).map(|_| 2),
        Op::Convert(a) | Op::Unary(_, a) | Op::Binary(_, a, _) if is_whole(a) => Some(1),
        _ => None,
    };
    let instructions: Vec<_> = sides.flat_map(|side| &side.instructions).take(16).collect();
    let total: Option<usize> = instructions.iter().copied().map(cost).sum();
    instructions.len() < 16 && total.is_some_and(|total| total <= MOST_OPERATIONS)
}

fn flatten(
    function: &mut Function,
    head: usize,
    condition: Reg,
    sides: [Option<BlockId>; 2],
    usage: &Usage,
) {
    // Each variable that is written, and the register that has its new value on either side.
    let mut values: Vec<(Reg, [Reg; 2])> = Vec::new();
    let mut code = Vec::new();
    for (side, id) in sides.into_iter().enumerate() {
        let Some(id) = id else { continue };
        for mut instruction in std::mem::take(&mut function.blocks[id.index()].instructions) {
            let position = |values: &[(Reg, _)], reg| values.iter().position(|each| each.0 == reg);
            instruction
                .op
                .map_operands(|reg| position(&values, reg).map_or(reg, |at| values[at].1[side]));
            if let Some(result) = instruction.result.as_mut().filter(|reg| usage.is_variable(**reg))
            {
                let at = position(&values, *result).unwrap_or_else(|| {
                    values.push((*result, [*result; 2]));
                    values.len() - 1
                });
                *result = function.add_register(function.type_of(*result));
                values[at].1[side] = *result;
            }
            code.push(instruction);
        }
    }
    code.extend(values.into_iter().map(|(variable, [then, otherwise])| Instruction {
        result: Some(variable),
        op: Op::Select { condition, then, otherwise },
        origin: Default::default(),
    }));
    function.blocks[head].instructions.append(&mut code);
}
