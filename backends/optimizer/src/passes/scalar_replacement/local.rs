//! An object that is only ever indexed by constants that it has, and a cell that is only loaded and
//! stored, becomes one variable for each of its values.

use gfxc_ir::program::{Constant, Instruction, Op, Reg, Type};
use rustc_hash::FxHashMap;

use super::{MOST_FIELDS, initial_values};
use crate::inference::Layout;
use crate::passes::Change;
use crate::ssa::Body;

pub fn replace_local(body: &mut Body) -> Change {
    let constants = body.constants();
    let mut layouts = FxHashMap::default();
    for instruction in body.instructions() {
        let layout = match instruction.op {
            Op::NewCell(..) => Some(Layout::Tuple(1)),
            ref op => Layout::of_literal(op, &constants),
        };
        layouts.extend(instruction.result.zip(layout.filter(|layout| layout.len() <= MOST_FIELDS)));
    }
    for block in &body.blocks {
        for instruction in &block.instructions {
            // The object of an access is its first operand.
            let mut is_harmless = access(&instruction.op, &layouts, &constants).is_some();
            instruction.op.for_each_operand(|reg| {
                if !std::mem::take(&mut is_harmless) {
                    layouts.remove(&reg);
                }
            });
        }
        block.exit_operands().for_each(|reg| _ = layouts.remove(&reg));
    }
    if layouts.is_empty() {
        return Change::None;
    }

    let mut variables = FxHashMap::default();
    for id in body.block_ids() {
        for instruction in std::mem::take(&mut body[id].instructions) {
            let mut variable =
                |field| *variables.entry(field).or_insert_with(|| body.add_register(Type::DYN));
            let copies = match (instruction.result, access(&instruction.op, &layouts, &constants)) {
                (Some(object), _) if layouts.contains_key(&object) => {
                    (initial_values(&instruction.op))
                        .into_iter()
                        .enumerate()
                        .map(|(position, value)| (variable((object, position)), value))
                        .collect()
                }
                (Some(result), Some((field, _))) => vec![(result, variable(field))],
                (None, Some((field, Some(value)))) => vec![(variable(field), value)],
                _ => {
                    body[id].instructions.push(instruction);
                    continue;
                }
            };
            body[id].instructions.extend(
                copies.into_iter().map(|(to, from)| Instruction::unplaced(to, Op::Convert(from))),
            );
        }
    }
    body.repair();
    Change::Made
}

/// The object and the position that an operation loads or stores, and the value that it stores.
fn access(
    op: &Op,
    layouts: &FxHashMap<Reg, Layout>,
    constants: &[Option<Constant>],
) -> Option<((Reg, usize), Option<Reg>)> {
    let (object, key, stored) = match *op {
        Op::GetIndex { target, index } => (target, constants[index.index()]?, None),
        Op::SetIndex { target, index, value } => (target, constants[index.index()]?, Some(value)),
        Op::LoadCell(_, cell) => (cell, Constant::I64(0), None),
        Op::StoreCell { cell, value, .. } => (cell, Constant::I64(0), Some(value)),
        _ => return None,
    };
    Some(((object, layouts.get(&object)?.position(key)?), stored))
}
