//! Dead code elimination: marks what effects depend on, and sweeps the rest.

use gfxc_ir::program::{Groups, HostFunction, Reg, Terminator};

use crate::ssa::Body;

pub fn remove_dead_code(body: &mut Body, hosts: &[HostFunction]) {
    let count = body.registers.len();
    let (mut roots, mut edges, mut allocations) = (Vec::new(), Vec::new(), Vec::new());
    roots.extend(&body.blocks[0].parameters);
    for block in &body.blocks {
        for instruction in &block.instructions {
            let (op, effects) = (&instruction.op, instruction.op.effects(&body.registers, hosts));
            match instruction.result.filter(|_| effects.is_removable()) {
                Some(result) => {
                    op.for_each_operand(|reg| edges.push((result.index(), reg)));
                    allocations.extend(effects.allocates.then_some(result));
                }
                None => {
                    op.for_each_operand(|reg| roots.push(reg));
                    roots.extend(instruction.result);
                }
            }
        }
        roots.extend(block.terminator.operand());
        if let Terminator::Jump(target) = block.terminator {
            let parameters = body[target].parameters.iter().map(|reg| reg.index());
            edges.extend(parameters.zip(block.arguments.iter().copied()));
        }
    }
    let operands = Groups::new(count, &edges);
    let mut is_live = vec![false; count];
    mark(roots, &operands, &mut is_live);
    // `a = [a]` in a loop must still reach the memory limit.
    allocations.retain(|reg| !is_live[reg.index()]);
    if !allocations.is_empty() {
        let is_on_cycle = dead_cycles(&edges, &operands, &is_live);
        allocations.retain(|reg| is_on_cycle[reg.index()]);
        mark(allocations, &operands, &mut is_live);
    }

    for id in body.block_ids() {
        if let Terminator::Jump(target) = body[id].terminator {
            let mut arguments = std::mem::take(&mut body[id].arguments);
            let mut parameters = body[target].parameters.iter();
            arguments.retain(|_| parameters.next().is_some_and(|reg| is_live[reg.index()]));
            body[id].arguments = arguments;
        }
    }
    for block in &mut body.blocks {
        block.parameters.retain(|reg| is_live[reg.index()]);
        block.instructions.retain(|each| each.result.is_none_or(|reg| is_live[reg.index()]));
    }
}

fn mark(mut pending: Vec<Reg>, operands: &Groups<Reg>, is_live: &mut [bool]) {
    while let Some(reg) = pending.pop() {
        if !std::mem::replace(&mut is_live[reg.index()], true) {
            pending.extend(operands.get(reg.index()));
        }
    }
}

/// For each dead register, whether it is on a cycle of dead ones, or feeds one.
fn dead_cycles(edges: &[(usize, Reg)], operands: &Groups<Reg>, is_live: &[bool]) -> Vec<bool> {
    let mut readers = vec![0_u32; is_live.len()];
    edges.iter().for_each(|&(_, operand)| readers[operand.index()] += 1);
    let mut unread: Vec<_> =
        (0..readers.len()).filter(|&n| readers[n] == 0 && !is_live[n]).collect();
    while let Some(index) = unread.pop() {
        for operand in operands.get(index).iter().map(|reg| reg.index()) {
            readers[operand] -= 1;
            unread.extend((readers[operand] == 0 && !is_live[operand]).then_some(operand));
        }
    }
    readers.into_iter().map(|count| count > 0).collect()
}
