//! Keeps globals in registers through loops in which nothing else can change them.
//!
//! A host function may read a global, so stores go to it as well. Only an innermost loop that calls
//! none puts its stores off until it ends.

use gfxc_ir::program::{
    Block, BlockId, Flow, Function, Global, GlobalId, HostFunction, Instruction, Op, Program, Reg,
    Terminator,
};

use crate::simplify::simplify;

/// More would only be spilled.
const MOST_PROMOTED: usize = 24;
/// In blocks. Each way out of the loop gets its own copy of the stores.
const LARGEST_LOOP_WITHOUT_STORES: usize = 32;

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
    let (mut copies, mut innermost) = (Vec::new(), Vec::new());
    for (index, range) in flow.loops.iter().enumerate() {
        let (start, end) = (*range.start(), range.end() + 1);
        let blocks = &flow.order[start..end];
        if start >= first_free && barriers_before[start] == barriers_before[end] {
            first_free = end;
            let entries = blocks.iter().flat_map(|block| &predecessors[block.index()]);
            let entries: Vec<_> =
                entries.filter(|&&block| !range.contains(&flow.position(block))).collect();
            copies.clear();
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
                copies.push((global, copy));
            }
        }
        if end <= first_free && flow.is_innermost(index) {
            innermost.push((blocks, copies.clone()));
        }
    }
    // Only now, because the loads for one loop may stand in the loop before it.
    innermost.into_iter().for_each(|(blocks, copies)| put_off_stores(function, blocks, &copies));
    function.registers.len() > registers_before
}

/// Moves the stores of promoted globals out of a loop, to each way of leaving it.
fn put_off_stores(function: &mut Function, blocks: &[BlockId], copies: &[(GlobalId, Reg)]) {
    let needs_globals = |id: &BlockId| {
        let block = &function.blocks[id.index()];
        matches!(block.terminator, Terminator::Return(_))
            || block.instructions.iter().any(|each| matches!(each.op, Op::CallHost(..)))
    };
    if blocks.len() > LARGEST_LOOP_WITHOUT_STORES || blocks.iter().any(needs_globals) {
        return;
    }
    let mut stores = Vec::new();
    for &(global, copy) in copies {
        let mut code = blocks.iter().flat_map(|id| &function.blocks[id.index()].instructions);
        if code.any(|instruction| instruction.op == Op::LoadGlobal(global)) {
            continue;
        }
        let mut is_stored = false;
        for id in blocks {
            let is_store =
                |each: &mut Instruction| matches!(each.op, Op::StoreGlobal(id, _) if id == global);
            is_stored |=
                function.blocks[id.index()].instructions.extract_if(.., is_store).count() > 0;
        }
        let (op, origin) = (Op::StoreGlobal(global, copy), Default::default());
        stores.extend(is_stored.then_some(Instruction { result: None, op, origin }));
    }
    for id in blocks {
        let mut terminator = function.blocks[id.index()].terminator;
        terminator.map_successors(|target| {
            if blocks.contains(&target) || stores.is_empty() {
                return target;
            }
            let terminator = Terminator::Jump(target);
            function.blocks.push(Block { instructions: stores.clone(), terminator });
            BlockId::new(function.blocks.len() - 1)
        });
        function.blocks[id.index()].terminator = terminator;
    }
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
