//! Replaces calls of small functions by their bodies.
//!
//! Only functions that call nothing are inlined, innermost first. So no recursion loses a frame,
//! and the limit on call depth keeps its meaning.

use gfxc_ir::program::{
    Block, BlockId, Flow, Function, FunctionId, InlinedCall, InlinedId, Instruction, Op, Origin,
    Program, Reg, Terminator,
};
use rustc_hash::FxHashMap;

use crate::simplify::simplify;

const LARGEST_CALLEE: usize = 120;
const MOST_GROWTH: usize = 1_500;
const ROUNDS: usize = 6;

pub fn inline(program: &mut Program) {
    let mut room = vec![MOST_GROWTH; program.functions.len()];
    for _ in 0..ROUNDS {
        let sizes: Vec<_> = program.functions.iter().map(size_if_inlinable).collect();
        let mut changed = false;
        for (index, room) in
            room.iter_mut().enumerate().filter(|&(index, _)| sizes[index].is_none())
        {
            let mut caller = std::mem::take(&mut program.functions[index]);
            let runs_once = index == program.entry.index();
            if inline_into(&mut caller, runs_once, &sizes, room, program) {
                simplify(&mut caller);
                changed = true;
            }
            program.functions[index] = caller;
        }
        if !changed {
            break;
        }
    }
}

fn size_if_inlinable(function: &Function) -> Option<usize> {
    let is_leaf = || !function.instructions().any(|instruction| instruction.op.is_call());
    Some(function.size()).filter(|&size| size <= LARGEST_CALLEE && is_leaf())
}

fn inline_into(
    caller: &mut Function,
    runs_once: bool,
    sizes: &[Option<usize>],
    room: &mut usize,
    program: &mut Program,
) -> bool {
    let flow = Flow::new(caller);
    let mut blocks = flow.order.clone();
    blocks.retain(|&block| !runs_once || flow.loop_depth(block) > 0);
    blocks.sort_by_key(|&block| std::cmp::Reverse(flow.loop_depth(block)));
    let room_before = *room;
    for block in blocks {
        // Backwards, so that splitting the block leaves the rest of it where it is.
        for position in (0..caller.blocks[block.index()].instructions.len()).rev() {
            if let Op::Call(callee, _) = caller.blocks[block.index()].instructions[position].op
                && let Some(left) = sizes[callee.index()].and_then(|size| room.checked_sub(size))
            {
                *room = left;
                splice(caller, block, position, callee, program);
            }
        }
    }
    *room < room_before
}

/// Splits a block at a call, and puts a copy of the callee between the halves.
fn splice(
    caller: &mut Function,
    block: BlockId,
    position: usize,
    id: FunctionId,
    program: &mut Program,
) {
    let callee = &program.functions[id.index()];
    let rest = BlockId::new(caller.blocks.len());
    let first_register = caller.registers.len();
    let new_reg = |reg: Reg| Reg::new(first_register + reg.index());
    let new_block = |block: BlockId| BlockId(rest.0 + 1 + block.0);
    caller.registers.extend(&callee.registers);

    let head = &mut caller.blocks[block.index()];
    let instructions = head.instructions.split_off(position + 1);
    let call = head.instructions.remove(position);
    let copy =
        |to, from| Instruction { result: Some(to), op: Op::Convert(from), origin: call.origin };
    let mut parameters = (0..).map(Reg).map(new_reg);
    call.op.for_each_operand(|from| {
        head.instructions.extend(parameters.next().map(|to| copy(to, from)))
    });
    let terminator =
        std::mem::replace(&mut head.terminator, Terminator::Jump(new_block(BlockId(0))));
    caller.blocks.push(Block { instructions, terminator });

    let mut origins =
        Origins::new(&mut program.inlined, InlinedCall { function: id, origin: call.origin });
    for mut block in callee.blocks.iter().cloned() {
        for instruction in &mut block.instructions {
            instruction.result = instruction.result.map(new_reg);
            instruction.op.map_operands(new_reg);
            instruction.origin = origins.nest(instruction.origin);
        }
        block.terminator.map_successors(new_block);
        if let Some(operand) = block.terminator.operand_mut() {
            *operand = new_reg(*operand);
        }
        if let Terminator::Return(value) = block.terminator {
            block.instructions.extend(call.result.zip(value).map(|(to, from)| copy(to, from)));
            block.terminator = Terminator::Jump(rest);
        }
        caller.blocks.push(block);
    }
}

/// Puts the origins of a callee's instructions, some inlined already, under one more call.
struct Origins<'a> {
    calls: &'a mut Vec<InlinedCall>,
    nested: FxHashMap<Option<InlinedId>, InlinedId>,
}

impl<'a> Origins<'a> {
    fn new(calls: &'a mut Vec<InlinedCall>, call: InlinedCall) -> Self {
        calls.push(call);
        Self { nested: FxHashMap::from_iter([(None, InlinedId::new(calls.len() - 1))]), calls }
    }

    fn nest(&mut self, origin: Origin) -> Origin {
        if let Some(inner) = origin.inlined.filter(|_| !self.nested.contains_key(&origin.inlined)) {
            let call = self.calls[inner.index()];
            let call = InlinedCall { origin: self.nest(call.origin), ..call };
            self.nested.insert(origin.inlined, InlinedId::new(self.calls.len()));
            self.calls.push(call);
        }
        Origin { inlined: self.nested.get(&origin.inlined).copied(), ..origin }
    }
}
