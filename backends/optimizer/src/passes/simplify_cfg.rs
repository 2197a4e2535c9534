//! Control-flow simplification: jump threading and block merging.

use gfxc_ir::program::{BlockId, Cfg, Instruction, Op, Reg, Terminator};

use rustc_hash::FxHashMap;

use super::Change;
use crate::ssa::Body;

pub fn simplify_cfg(body: &mut Body) -> Change {
    let threaded = thread_jumps(body);
    if threaded {
        body.normalize();
    }
    let merged = merge_blocks(body);
    if merged {
        body.normalize();
    }
    (threaded || merged).into()
}

/// Makes a jump to an empty block do what that block does. Where the jump passes a constant for a
/// condition, as the short side of `a && b` does, folding then decides the branch.
fn thread_jumps(body: &mut Body) -> bool {
    let (cfg, homes) = (body.cfg(), body.defining_blocks());
    let mut is_read_elsewhere = vec![false; body.registers.len()];
    for id in body.block_ids() {
        body[id].for_each_operand(|reg| is_read_elsewhere[reg.index()] |= homes[reg.index()] != id);
    }
    let mut changed = false;
    for id in body.block_ids().rev() {
        match body[id].terminator {
            Terminator::Jump(target) => {
                let next = &body[target];
                let can_skip = match next.terminator {
                    // A loop keeps its one way in.
                    Terminator::Jump(further) => !is_header(further, &cfg),
                    Terminator::Branch { condition, .. } => next.parameters == [condition],
                    Terminator::Return(_) | Terminator::Unreachable => false,
                };
                if can_skip
                    && next.instructions.is_empty()
                    && !is_header(target, &cfg)
                    && next.parameters.iter().all(|reg| !is_read_elsewhere[reg.index()])
                {
                    take_exit(body, id, target);
                    changed = true;
                }
            }
            Terminator::Branch { then, otherwise, .. } => {
                let sides = [&body[then], &body[otherwise]];
                if sides.iter().all(|side| side.instructions.is_empty())
                    && matches!(sides[0].terminator, Terminator::Jump(_))
                    && sides[0].terminator == sides[1].terminator
                    && sides[0].arguments == sides[1].arguments
                {
                    body[id].terminator = Terminator::Jump(then);
                    changed = true;
                }
            }
            Terminator::Return(_) | Terminator::Unreachable => {}
        }
    }
    changed
}

fn is_header(block: BlockId, cfg: &Cfg) -> bool {
    cfg.predecessors(block).last().is_some_and(|&from| from >= block)
}

/// Ends `from` as the empty block ends that it jumps to.
fn take_exit(body: &mut Body, from: BlockId, empty: BlockId) {
    let mut exit = body[empty].clone();
    let passed: FxHashMap<Reg, Reg> =
        body[empty].parameters.iter().copied().zip(body[from].arguments.iter().copied()).collect();
    exit.map_exit_operands(|reg| passed.get(&reg).copied().unwrap_or(reg));
    (body[from].terminator, body[from].arguments) = (exit.terminator, exit.arguments);
}

/// Joins a block to its only predecessor, if that has no other successor.
fn merge_blocks(body: &mut Body) -> bool {
    let cfg = body.cfg();
    let mut changed = false;
    for id in body.block_ids() {
        while let Terminator::Jump(target) = body[id].terminator
            && cfg.predecessors(target).len() == 1
        {
            let (next, block) = (body[target].take(), &mut body[id]);
            let passed = next.parameters.into_iter().zip(&block.arguments);
            block
                .instructions
                .extend(passed.map(|(to, &from)| Instruction::unplaced(to, Op::Convert(from))));
            block.instructions.extend(next.instructions);
            (block.terminator, block.arguments) = (next.terminator, next.arguments);
            changed = true;
        }
    }
    changed
}
