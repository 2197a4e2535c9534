//! Abstract interpretation of the whole program, until nothing more is learnt.

use gfxc_ir::program::{Constant, FunctionId, GlobalId, Kinds, Op, Program, Reg, Terminator};

use super::fact::{Fact, Identity};
use super::frame::{Frame, State};
use super::initialized::initialized_globals;
use super::summary::{Place, Summary};
use super::transfer::{note_effects, result_of};

/// The facts for every function, or `None` if finding them would take too long.
pub fn infer(program: &Program) -> Option<(Summary<'_>, Vec<Frame>)> {
    let mut summary = Summary::new(program);
    let mut frames: Vec<_> = program.functions.iter().map(Frame::new).collect();
    summary.note_call(program.entry);
    for (index, is_initialized) in initialized_globals(program).into_iter().enumerate() {
        let (place, ty) = (Place::Global(GlobalId::new(index)), program.globals[index].ty);
        if !ty.is_dyn() {
            summary.add(place, ty.kinds().into());
        } else if !is_initialized {
            summary.add(place, Fact::from(Constant::Unset).within(ty.kinds()));
        }
    }
    if hosts_reach_globals(program) {
        for (index, global) in program.globals.iter().enumerate() {
            let anything = global.ty.kinds() - Kinds::CELL;
            summary.add(Place::Global(GlobalId::new(index)), anything.into());
        }
    }
    let mut budget = 10_000_000 + 20 * program.size();
    while std::mem::take(&mut summary.changed) {
        for (index, frame) in frames.iter_mut().enumerate() {
            let id = FunctionId::new(index);
            let work = if summary.may_run(id) { visit(id, frame, &mut summary) } else { 1 };
            budget = budget.checked_sub(work + summary.lookups.take())?;
        }
    }
    Some((summary, frames))
}

fn hosts_reach_globals(program: &Program) -> bool {
    program.ops().any(|op| {
        let (Op::CallHost(id, _) | Op::Const(Constant::Builtin(id))) = op else {
            return false;
        };
        let host = &program.hosts[id.index()];
        host.writes_globals || host.result.is_some_and(|ty| ty.kinds().contains(Kinds::CLOSURE))
    })
}

/// Goes through a function once, and says how much work that was.
fn visit(id: FunctionId, frame: &mut Frame, summary: &mut Summary) -> usize {
    let function = summary.program.function(id);
    let write = |reg, fact, frame: &mut Frame, state: &mut State, summary: &mut Summary| {
        if !frame.set_variable(reg, fact, state) {
            summary.grow(frame.fact_mut(reg), fact);
        }
    };
    if summary.has_escaped(id) {
        summary.add_escaping(Place::UnknownCallResult, summary.get(Place::Result(id)));
        summary.add(Place::Parameter(id, 0), Identity::Closure(id).into());
        for index in 1..function.parameters {
            summary.add(Place::Parameter(id, index), summary.get(Place::UnknownCallOperand(index)));
        }
    }
    let mut state = vec![Fact::default(); frame.variables.len()];
    for index in 0..function.parameters {
        write(Reg::new(index), summary.parameter(id, index), frame, &mut state, summary);
    }
    frame.entries[0] = Some(state);

    let mut work = 0;
    for position in 0..frame.flow.order.len() {
        let index = frame.flow.order[position].index();
        let Some(mut state) = frame.entries[index].clone() else { continue };
        let block = &function.blocks[index];
        work += 1 + block.instructions.len() + state.len() / 2;
        for instruction in &block.instructions {
            let read = |reg| frame.get(reg, &state);
            note_effects(instruction, &read, summary);
            if let Some(result) = instruction.result {
                let fact = result_of(instruction, function.type_of(result), &read, summary);
                write(result, fact, frame, &mut state, summary);
            }
        }
        let exit = frame.exit(block, &state);
        if let Terminator::Return(Some(value)) = exit {
            summary.add(Place::Result(id), frame.get(value, &state));
        }
        for target in exit.successors() {
            let entry = frame.entries[target.index()].get_or_insert_with(|| {
                summary.changed = true;
                state.clone()
            });
            for (known, &fact) in
                entry.iter_mut().zip(&state).filter(|(known, fact)| *known != *fact)
            {
                summary.grow(known, fact);
            }
        }
    }
    work
}
