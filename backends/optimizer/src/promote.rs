//! Keeps globals in registers through loops in which nothing else can change them.
//!
//! Stores still go to the global as well, so a host function or an error sees it up to date. It is
//! the loads that would hold a loop up.

use gfxc_ir::program::{
    BlockId, Flow, Function, Global, GlobalId, HostFunction, Instruction, Op, Program, Reg,
};

use crate::simplify::simplify;

/// More would only be spilled.
const MOST_PROMOTED: usize = 24;

pub fn promote_globals(program: &mut Program) {
    for function in &mut program.functions {
        if promote_in(function, &program.globals, &program.hosts) {
            simplify(function);
        }
    }
}

fn promote_in(function: &mut Function, globals: &[Global], hosts: &[HostFunction]) -> bool {
    let flow = Flow::new(function);
    let may_write_globals = |instruction: &Instruction| match instruction.op {
        Op::CallHost(host, _) => hosts[host.index()].writes_globals,
        ref op => op.is_call(),
    };
    let mut barriers_before = vec![0];
    let mut predecessors = vec![Vec::new(); function.blocks.len()];
    for (position, &id) in flow.order.iter().enumerate() {
        let block = &function.blocks[id.index()];
        let is_barrier = block.instructions.iter().any(may_write_globals);
        barriers_before.push(barriers_before[position] + usize::from(is_barrier));
        block.terminator.successors().for_each(|target| predecessors[target.index()].push(id));
    }

    let registers_before = function.registers.len();
    let mut first_free = 0;
    for range in &flow.loops {
        let (start, end) = (*range.start(), range.end() + 1);
        if start < first_free || barriers_before[start] != barriers_before[end] {
            continue;
        }
        first_free = end;
        let blocks = &flow.order[start..end];
        let entries = blocks.iter().flat_map(|block| &predecessors[block.index()]);
        let entries: Vec<_> =
            entries.filter(|&&block| !range.contains(&flow.position(block))).collect();
        for global in hottest_globals(function, &flow, blocks) {
            let copy = function.add_register(globals[global.index()].ty);
            for entry in &entries {
                let (op, origin) = (Op::LoadGlobal(global), Default::default());
                let load = Instruction { result: Some(copy), op, origin };
                function.blocks[entry.index()].instructions.push(load);
            }
            for block in blocks {
                use_copy(&mut function.blocks[block.index()].instructions, global, copy);
            }
        }
    }
    function.registers.len() > registers_before
}

/// The globals that these blocks load, those of the innermost loops first.
fn hottest_globals(function: &Function, flow: &Flow, blocks: &[BlockId]) -> Vec<GlobalId> {
    let mut blocks = blocks.to_vec();
    blocks.sort_by_key(|&block| std::cmp::Reverse(flow.loop_depth(block)));
    let mut hottest = Vec::new();
    for instruction in blocks.iter().flat_map(|block| &function.blocks[block.index()].instructions)
    {
        if let Op::LoadGlobal(global) = instruction.op
            && hottest.len() < MOST_PROMOTED
            && !hottest.contains(&global)
        {
            hottest.push(global);
        }
    }
    hottest
}

fn use_copy(instructions: &mut Vec<Instruction>, global: GlobalId, copy: Reg) {
    for mut instruction in std::mem::take(instructions) {
        match instruction.op {
            Op::LoadGlobal(id) if id == global => instruction.op = Op::Convert(copy),
            Op::StoreGlobal(id, value) if id == global => {
                let origin = instruction.origin;
                instructions.push(Instruction {
                    result: Some(copy),
                    op: Op::Convert(value),
                    origin,
                });
            }
            _ => {}
        }
        instructions.push(instruction);
    }
}
