//! Makes a record in one step where the program makes a hash and then adds fields to it, as in
//! `p := {} p.x = 1 p.y = 2`. Nothing can see the hash in between.

use gfxc_ir::program::{Constant, Op, Reg};
use rustc_hash::FxHashMap;

use super::Change;
use crate::inference::Layout;
use crate::ssa::Body;

/// Keys are searched in turn.
const MOST_FIELDS: usize = 64;

pub fn merge_stores(body: &mut Body) -> Change {
    if !body.instructions().any(|instruction| matches!(instruction.op, Op::SetIndex { .. })) {
        return Change::None;
    }
    let constants = body.constants();
    let name = |key: Reg| constants[key.index()].filter(|key| matches!(key, Constant::Str(_)));
    let mut changed = false;
    for block in &mut body.blocks {
        // Where each hash is made that nothing has read yet.
        let mut unseen = FxHashMap::<Reg, usize>::default();
        let mut code = Vec::with_capacity(block.instructions.len());
        for mut instruction in std::mem::take(&mut block.instructions) {
            if let Op::SetIndex { target, index, value } = instruction.op
                && name(index).is_some()
                && value != target
                && let Some(literal) =
                    unseen.remove(&target).and_then(|at| Option::take(&mut code[at]))
            {
                instruction = literal;
                if let Op::NewHash(entries) = &mut instruction.op {
                    let mut list = entries.to_vec();
                    match list
                        .as_chunks_mut()
                        .0
                        .iter_mut()
                        .find(|[key, _]| name(*key) == name(index))
                    {
                        Some(entry) => entry[1] = value,
                        None => list.extend([index, value]),
                    }
                    *entries = list.into();
                }
                changed = true;
            }
            instruction.op.for_each_operand(|reg| _ = unseen.remove(&reg));
            if let (Some(hash), Op::NewHash(entries)) = (instruction.result, &instruction.op)
                && entries.len() < 2 * MOST_FIELDS
                && Layout::of_literal(&instruction.op, &constants).is_some()
            {
                unseen.insert(hash, code.len());
            }
            code.push(Some(instruction));
        }
        block.instructions = code.into_iter().flatten().collect();
    }
    changed.into()
}
