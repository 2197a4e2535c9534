//! Abstract interpretation of the whole program, until nothing more is learnt.

use gfxc_ir::program::{
    BinaryOp, Constant, FunctionId, GlobalId, HostId, Intrinsic, Kinds, Op, Program, Reg,
    Terminator, Type, UnaryOp,
};

use super::fact::{Fact, Identity};
use super::frame::{Frame, State};
use super::initialized::initialized_globals;
use super::summary::{Place, Summary};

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
    let mut budget = 8_000_000 + 12 * program.size();
    while std::mem::take(&mut summary.changed) {
        for (index, frame) in frames.iter_mut().enumerate() {
            let id = FunctionId::new(index);
            let work = if summary.may_run(id) { visit(id, frame, &mut summary) } else { 1 };
            budget = budget.checked_sub(work)?;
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
        summary.escape(summary.get(Place::Result(id)));
        summary.add(Place::Parameter(id, 0), Identity::Closure(id).into());
        (1..function.parameters)
            .for_each(|n| summary.add(Place::Parameter(id, n), Summary::unknown()));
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
            note_effects(&instruction.op, &read, summary);
            if let Some(result) = instruction.result {
                let fact = result_of(&instruction.op, function.type_of(result), &read, summary);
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

/// Notes where an operation sends its operands.
fn note_effects(op: &Op, read: &impl Fn(Reg) -> Fact, summary: &mut Summary) {
    match *op {
        Op::StoreGlobal(global, value) => summary.add(Place::Global(global), read(value)),
        Op::NewCell(id, value) | Op::StoreCell { id, value, .. } => {
            summary.add(Place::Cell(id), read(value))
        }
        Op::NewClosure(function, ref captures) => {
            for (&capture, index) in captures.iter().zip(0..) {
                summary.add(Place::Capture(function, index), read(capture));
            }
        }
        Op::Call(function, _) => note_call(function, op, read, summary),
        Op::CallValue(callee, ref arguments) => {
            match summary.direct_callee(read(callee), arguments.len()) {
                Some(function) => note_call(function, op, read, summary),
                // Nothing is known to get here yet.
                None if read(callee).kinds.is_empty() => {}
                None => op.for_each_operand(|reg| summary.escape(read(reg))),
            }
        }
        Op::CallHost(..) | Op::NewArray(_) | Op::NewHash(_) | Op::SetIndex { .. } => {
            op.for_each_operand(|reg| summary.escape(read(reg)));
        }
        _ => {}
    }
}

fn note_call(function: FunctionId, op: &Op, read: &impl Fn(Reg) -> Fact, summary: &mut Summary) {
    summary.note_call(function);
    let mut parameters = 0..summary.program.function(function).parameters;
    op.for_each_operand(|argument| {
        if let Some(index) = parameters.next() {
            summary.add(Place::Parameter(function, index), read(argument));
        }
    });
}

/// What an operation gives to a register of type `declared`.
pub fn result_of(op: &Op, declared: Type, read: &impl Fn(Reg) -> Fact, summary: &Summary) -> Fact {
    let fact = match *op {
        Op::Const(constant) => return constant.into(),
        _ if !declared.is_dyn() => return declared.kinds().into(),
        Op::Convert(value) => read(value),
        Op::Unary(UnaryOp::Neg, value) => (read(value).kinds & Kinds::NUMBER).into(),
        Op::Binary(op, left, right) => arithmetic(op, read(left), read(right)).into(),
        Op::LoadGlobal(global) => summary.get(Place::Global(global)),
        Op::LoadCell(id, _) => summary.get(Place::Cell(id)),
        Op::LoadCapture { function, index, .. } => summary.get(Place::Capture(function, index)),
        Op::Require(value, _) => read(value).within(!Kinds::UNSET),
        Op::Call(function, _) => summary.get(Place::Result(function)),
        Op::CallHost(host, ref arguments) => host_result(host, arguments, read, summary.program),
        Op::CallValue(callee, ref arguments) => {
            let callee = read(callee);
            match (summary.direct_callee(callee, arguments.len()), callee.certain()) {
                (Some(function), _) => summary.get(Place::Result(function)),
                (_, Some(Identity::Builtin(host))) => {
                    host_result(host, arguments, read, summary.program)
                }
                _ if callee.kinds.is_empty() => Fact::default(),
                _ => Summary::unknown(),
            }
        }
        Op::GetIndex { target, .. } => match read(target).kinds {
            kinds if kinds.intersects(Kinds::ARRAY | Kinds::HASH) => Summary::unknown(),
            kinds => (kinds & Kinds::STR).into(),
        },
        Op::NewArray(_) => Kinds::ARRAY.into(),
        Op::NewHash(_) => Kinds::HASH.into(),
        Op::NewCell(..) => Kinds::CELL.into(),
        Op::NewClosure(function, _) => Identity::Closure(function).into(),
        _ => Summary::unknown(),
    };
    fact.within(declared.kinds())
}

fn arithmetic(op: BinaryOp, left: Fact, right: Fact) -> Kinds {
    let both = |kinds| left.kinds.intersects(kinds) && right.kinds.intersects(kinds);
    let may_divide_by_zero = op == BinaryOp::Div && !is_nonzero_int(right);
    let mut kinds = Kinds::empty();
    kinds.set(Kinds::INT, both(Kinds::INT));
    kinds.set(Kinds::STR, both(Kinds::STR) && op == BinaryOp::Add);
    let has_float = (left.kinds | right.kinds).contains(Kinds::FLOAT);
    kinds.set(Kinds::FLOAT, both(Kinds::NUMBER) && (has_float || may_divide_by_zero));
    if right.kinds.is_empty() { Kinds::empty() } else { kinds }
}

pub fn is_nonzero_int(fact: Fact) -> bool {
    matches!(fact.identity, Some(Identity::Int(value)) if value != 0)
}

fn host_result(
    host: HostId,
    arguments: &[Reg],
    read: &impl Fn(Reg) -> Fact,
    program: &Program,
) -> Fact {
    let host = &program.hosts[host.index()];
    let declared = host.result.map_or(Kinds::NULL, Type::kinds) & Kinds::ANY;
    let (Some(intrinsic), &[only]) = (host.intrinsic, arguments) else { return declared.into() };
    let argument = read(only).kinds;
    match intrinsic {
        _ if argument.is_empty() => argument,
        Intrinsic::Abs if Kinds::NUMBER.contains(argument) => argument,
        Intrinsic::ToInt if Kinds::NUMBER.contains(argument) => Kinds::INT,
        Intrinsic::ToFloat if Kinds::NUMBER.contains(argument) => Kinds::FLOAT,
        _ => declared,
    }
    .into()
}
