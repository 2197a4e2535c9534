//! Finds the globals that are set before anything can read them.

use gfxc_ir::program::{FunctionId, Instruction, Op};

use crate::ssa::Module;

/// For each global, whether its first value can never be seen.
///
/// Time is counted in instructions of the entry function. A store on every path through it comes
/// before all that is later, and no function runs until the first call after it is first named.
pub fn initialized_globals(module: &Module) -> Vec<bool> {
    let (program, never) = (&module.program, usize::MAX);
    let entry = &module.bodies[program.entry.index()];
    let loops = entry.structure().loops;
    let [mut first_stores, mut first_loads] = [(); 2].map(|()| vec![never; program.globals.len()]);
    let mut is_timed = vec![false; module.bodies.len()];
    let (mut time, mut furthest_jump, mut named) = (0, 0, Vec::new());
    for id in entry.block_ids() {
        let is_on_every_path = furthest_jump <= id.0 && loops.depth(id) == 0;
        for instruction in &entry[id].instructions {
            time += 1;
            let note = |times: &mut [usize], index: usize| times[index] = times[index].min(time);
            match instruction.op {
                Op::LoadGlobal(global) => note(&mut first_loads, global.index()),
                Op::StoreGlobal(global, _) if is_on_every_path => {
                    note(&mut first_stores, global.index())
                }
                _ => named.extend(named_function(&instruction.op)),
            }
            // In a loop, a call may run what an earlier round has named further on.
            while (instruction.op.is_call() || loops.depth(id) > 0)
                && let Some(function) = named.pop()
            {
                if std::mem::replace(&mut is_timed[function.index()], true) {
                    continue;
                }
                for Instruction { op, .. } in module.bodies[function.index()].instructions() {
                    named.extend(named_function(op));
                    if let Op::LoadGlobal(global) = op {
                        note(&mut first_loads, global.index());
                    }
                }
            }
        }
        furthest_jump =
            entry[id].terminator.successors().fold(furthest_jump, |most, to| most.max(to.0));
    }
    first_stores.into_iter().zip(first_loads).map(|(store, load)| store < load).collect()
}

fn named_function(op: &Op) -> Option<FunctionId> {
    if let Op::Call(function, _) | Op::NewClosure(function, _) = *op {
        Some(function)
    } else {
        None
    }
}
