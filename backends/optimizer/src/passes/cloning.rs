//! Procedure cloning. Inference keeps one fact for each parameter and allocation site, so a helper
//! such as `filled(count, value)` blurs all that it is used for. This gives each use its own copy.

use std::collections::BTreeMap;

use gfxc_ir::program::{BlockId, Function, FunctionId, Op};

use crate::budget::{Budget, Spent};
use crate::inference::Facts;
use crate::ssa::Module;

const LARGEST_CALLEE: usize = 600;
/// More copies of an allocation would soon be more sites than inference follows.
const MOST_COPIES: usize = 8;

#[derive(Clone, Copy)]
struct Call {
    caller: FunctionId,
    block: BlockId,
    position: usize,
}

/// Whether [`clone_functions`] could do anything, which is cheaper to find than its facts.
pub fn has_shared_functions(module: &Module) -> bool {
    !shared_functions(module).is_empty()
}

pub fn clone_functions(
    module: &mut Module,
    facts: &Facts,
    growth: &mut Budget,
) -> Result<(), Spent> {
    for (callee, mut calls) in shared_functions(module) {
        calls.retain(|call| facts.is_called(call.caller));
        let groups = if calls.len() <= MOST_COPIES && facts.gives_own_container(callee) {
            calls.into_iter().map(|call| vec![call]).collect()
        } else {
            group_by_arguments(calls, module, facts)
        };
        if groups.len() > MOST_COPIES {
            continue;
        }
        // The first group keeps the original.
        for group in groups.into_iter().skip(1) {
            growth.spend(module.bodies[callee.index()].size())?;
            let copy = add_copy(module, callee);
            for Call { caller, block, position } in group {
                let call = &mut module.bodies[caller.index()][block].instructions[position].op;
                redirect(call, callee, copy);
            }
        }
    }
    Ok(())
}

/// The small functions that take or give dynamic values and have several calls from outside.
fn shared_functions(module: &Module) -> BTreeMap<FunctionId, Vec<Call>> {
    let mut calls = BTreeMap::<_, Vec<_>>::new();
    for (caller, body) in (0..).map(FunctionId).zip(&module.bodies) {
        for block in body.block_ids() {
            for (position, instruction) in body[block].instructions.iter().enumerate() {
                if let Op::Call(callee, _) = instruction.op
                    && callee != caller
                {
                    calls.entry(callee).or_default().push(Call { caller, block, position });
                }
            }
        }
    }
    calls.retain(|&id, calls| {
        let (function, body) = (module.program.function(id), &module.bodies[id.index()]);
        let parameters = body.blocks[0].parameters.iter().skip(function.takes_closure.into());
        let mut types = parameters.map(|&reg| body.type_of(reg)).chain(function.result);
        calls.len() > 1 && body.size() <= LARGEST_CALLEE && types.any(|ty| ty.is_dyn())
    });
    calls
}

/// Puts together the calls whose arguments are of the same kinds and come from the same sites.
fn group_by_arguments(calls: Vec<Call>, module: &Module, facts: &Facts) -> Vec<Vec<Call>> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for call @ Call { caller, block, position } in calls {
        let mut signature = Vec::new();
        let op = &module.bodies[caller.index()][block].instructions[position].op;
        op.for_each_operand(|reg| signature.push(facts.of(caller, reg).class()));
        groups.entry(signature).or_default().push(call);
    }
    groups.into_values().collect()
}

/// The copy recurses into itself. Closures go on naming the original.
fn add_copy(module: &mut Module, original: FunctionId) -> FunctionId {
    let (copy, function) = (module.program.declare(), module.program.function(original).clone());
    module.program.define(copy, Function { takes_closure: false, ..function });
    let mut body = module.bodies[original.index()].clone();
    for instruction in body.blocks.iter_mut().flat_map(|block| &mut block.instructions) {
        redirect(&mut instruction.op, original, copy);
    }
    module.bodies.push(body);
    copy
}

fn redirect(op: &mut Op, from: FunctionId, to: FunctionId) {
    if let Op::Call(callee, _) = op
        && *callee == from
    {
        *callee = to;
    }
}
