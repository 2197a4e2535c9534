//! Finds the globals that are set before anything can read them.

use gfxc_ir::program::{Flow, Op, Program};

/// For each global, whether its first value can never be seen: the entry function stores to it on
/// every path, before any load of it and before the first call.
pub fn initialized_globals(program: &Program) -> Vec<bool> {
    let entry = program.function(program.entry);
    let flow = Flow::new(entry);
    let mut verdicts = vec![None; program.globals.len()];
    let mut furthest_jump = 0;
    'blocks: for (position, id) in flow.order.iter().enumerate() {
        let block = &entry.blocks[id.index()];
        let is_on_every_path = furthest_jump <= position;
        for instruction in &block.instructions {
            match instruction.op {
                Op::LoadGlobal(global) => drop(verdicts[global.index()].get_or_insert(false)),
                Op::StoreGlobal(global, _) if is_on_every_path => {
                    verdicts[global.index()].get_or_insert(true);
                }
                Op::Call(..) | Op::CallValue(..) => break 'blocks,
                _ => {}
            }
        }
        let targets = block.terminator.successors().map(|target| flow.position(target));
        furthest_jump = targets.fold(furthest_jump, usize::max);
    }
    verdicts.into_iter().map(|verdict| verdict == Some(true)).collect()
}
