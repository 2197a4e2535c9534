//! Simplifies control flow.

use gfxc_ir::program::{Block, BlockId, Flow, Function, Terminator};

/// Skips empty blocks, merges chains, drops what is unreachable, and puts the rest in order.
pub fn tidy(function: &mut Function) {
    let order = Flow::new(function).order;
    skip_empty_blocks(function, &order);
    merge_chains(function);
    let flow = Flow::new(function);
    let mut blocks: Vec<_> = flow.order.iter().map(|&id| take(function, id)).collect();
    for block in &mut blocks {
        block.terminator.map_successors(|target| BlockId::new(flow.position(target)));
    }
    function.blocks = blocks;
}

/// A jump to a lone branch becomes that branch. Where the jumping block has just set the condition,
/// as the short side of `a && b` does, folding then decides it.
fn skip_empty_blocks(function: &mut Function, order: &[BlockId]) {
    for id in order.iter().rev() {
        let lone_terminator = |target: BlockId| {
            let block = &function.blocks[target.index()];
            block.instructions.is_empty().then_some(block.terminator)
        };
        let mut terminator = function.blocks[id.index()].terminator;
        terminator.map_successors(|target| match lone_terminator(target) {
            Some(Terminator::Jump(further)) => further,
            _ => target,
        });
        function.blocks[id.index()].terminator = match terminator {
            Terminator::Jump(target) => lone_terminator(target).unwrap_or(terminator),
            Terminator::Branch { then, otherwise, .. } if then == otherwise => {
                Terminator::Jump(then)
            }
            _ => terminator,
        };
    }
}

fn merge_chains(function: &mut Function) {
    let flow = Flow::new(function);
    let incoming = flow.count_entries(function);
    for id in flow.order {
        while let Terminator::Jump(next) = function.blocks[id.index()].terminator
            && incoming[next.index()] == 1
        {
            let next = take(function, next);
            let block = &mut function.blocks[id.index()];
            block.instructions.extend(next.instructions);
            block.terminator = next.terminator;
        }
    }
}

fn take(function: &mut Function, id: BlockId) -> Block {
    let empty = Block { instructions: Vec::new(), terminator: Terminator::Unreachable };
    std::mem::replace(&mut function.blocks[id.index()], empty)
}
