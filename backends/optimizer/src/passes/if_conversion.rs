//! Replaces a branch between a few operations on ints by doing both sides and selecting the
//! results. That costs less than one wrong guess by the processor.

use gfxc_ir::program::{BinaryOp, Constant, Instruction, Op, Reg, Terminator};

use super::Change;
use crate::ssa::Body;

/// For both sides together, constants apart.
const MOST_OPERATIONS: usize = 5;

pub fn convert_ifs(body: &mut Body) -> Change {
    let constants = body.constants();
    let mut changed = false;
    for head in body.block_ids() {
        let Terminator::Branch { condition, then, otherwise } = body[head].terminator else {
            continue;
        };
        let sides = [&body[then], &body[otherwise]];
        let pairs = sides[0].arguments.iter().copied().zip(sides[1].arguments.iter().copied());
        let costs = sides
            .iter()
            .flat_map(|side| &side.instructions)
            .map(|each| cost(each, body, &constants));
        let choices = pairs.clone().filter(|(a, b)| a != b);
        let is_cheap = matches!(sides[0].terminator, Terminator::Jump(_))
            && sides[0].terminator == sides[1].terminator
            && choices.clone().count() <= MOST_OPERATIONS
            && choices.clone().all(|(reg, _)| body.type_of(reg).is_whole())
            && costs.sum::<Option<usize>>().is_some_and(|total| total <= MOST_OPERATIONS);
        if !is_cheap {
            continue;
        }
        let pairs: Vec<_> = pairs.collect();
        for side in [then, otherwise].map(|side| body[side].take()) {
            body[head].instructions.extend(side.instructions);
            body[head].terminator = side.terminator;
        }
        for (then, otherwise) in pairs {
            let mut chosen = then;
            if then != otherwise {
                chosen = body.add_register(body.type_of(then));
                body[head]
                    .instructions
                    .push(Instruction::unplaced(chosen, Op::Select { condition, then, otherwise }));
            }
            body[head].arguments.push(chosen);
        }
        changed = true;
    }
    changed.into()
}

/// `None` for an instruction that mustn't run on the other side's account.
fn cost(instruction: &Instruction, body: &Body, constants: &[Option<Constant>]) -> Option<usize> {
    let is_whole = |reg: Reg| body.type_of(reg).is_whole();
    match instruction.op {
        _ if !instruction.result.is_some_and(is_whole) => None,
        Op::Const(_) => Some(0),
        Op::Binary(BinaryOp::Div | BinaryOp::Rem, _, divisor) => {
            constants[divisor.index()].map(|_| 2)
        }
        Op::Convert(a) | Op::Unary(_, a) | Op::Binary(_, a, _) if is_whole(a) => Some(1),
        _ => None,
    }
}
