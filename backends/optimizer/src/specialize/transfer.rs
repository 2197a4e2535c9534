//! What each instruction does to the facts.

use gfxc_ir::program::{
    BinaryOp, FunctionId, HostId, Instruction, Intrinsic, Kinds, Op, Reg, Type, UnaryOp,
};

use super::fact::{Fact, Identity};
use super::summary::{Place, Summary};

/// Notes where an instruction sends its operands.
pub fn note_effects(instruction: &Instruction, read: &impl Fn(Reg) -> Fact, summary: &mut Summary) {
    let op = &instruction.op;
    let any_index = Fact::from(Kinds::INT);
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
        Op::NewArray(ref elements) => {
            let array = summary.container(Kinds::ARRAY, instruction.origin);
            elements.iter().for_each(|&element| summary.store(array, any_index, read(element)));
        }
        Op::NewHash(ref entries) => {
            let hash = summary.container(Kinds::HASH, instruction.origin);
            entries
                .as_chunks()
                .0
                .iter()
                .for_each(|&[key, value]| summary.store(hash, read(key), read(value)));
        }
        Op::SetIndex { target, index, value } => {
            summary.store(read(target), read(index), read(value))
        }
        Op::Append { array, element } => summary.store(read(array), any_index, read(element)),
        Op::Call(function, _) => note_call(function, op, read, summary),
        Op::CallHost(host, ref arguments) => note_host_call(host, arguments, read, summary),
        Op::CallValue(callee, ref arguments) => {
            let callee = read(callee);
            match (summary.direct_callee(callee, arguments.len()), callee.certain()) {
                (Some(function), _) => note_call(function, op, read, summary),
                (_, Some(Identity::Builtin(host))) => {
                    note_host_call(host, arguments, read, summary)
                }
                _ if callee.kinds.is_empty() => {}
                _ => {
                    summary.escape(callee);
                    for (&argument, index) in arguments.iter().zip(1..) {
                        summary.add_escaping(Place::UnknownCallOperand(index), read(argument));
                    }
                }
            }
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

fn note_host_call(
    host: HostId,
    arguments: &[Reg],
    read: &impl Fn(Reg) -> Fact,
    summary: &mut Summary,
) {
    arguments.iter().for_each(|&argument| summary.escape(read(argument)));
    if let (Some(Intrinsic::Append), &[array, element]) =
        (summary.program.hosts[host.index()].intrinsic, arguments)
    {
        summary.store(read(array), Kinds::INT.into(), read(element));
    }
}

/// What an instruction gives to a register of type `declared`.
pub fn result_of(
    instruction: &Instruction,
    declared: Type,
    read: &impl Fn(Reg) -> Fact,
    summary: &Summary,
) -> Fact {
    let fact = match instruction.op {
        Op::Const(constant) => return summary.constant(constant),
        _ if !declared.is_dyn() => return declared.kinds().into(),
        Op::Convert(value) => read(value),
        Op::Unary(UnaryOp::Neg, value) => (read(value).kinds & Kinds::NUMBER).into(),
        Op::Binary(op, left, right) => arithmetic(op, read(left), read(right)).into(),
        Op::LoadGlobal(global) => summary.get(Place::Global(global)),
        Op::LoadCell(id, _) => summary.get(Place::Cell(id)),
        Op::LoadCapture { function, index, .. } => summary.get(Place::Capture(function, index)),
        Op::Require(value, _) => read(value).within(!Kinds::UNSET),
        Op::Call(function, _) => summary.get(Place::Result(function)),
        Op::CallHost(host, ref arguments) => host_result(host, arguments, read, summary),
        Op::CallValue(callee, ref arguments) => {
            let callee = read(callee);
            match (summary.direct_callee(callee, arguments.len()), callee.certain()) {
                (Some(function), _) => summary.get(Place::Result(function)),
                (_, Some(Identity::Builtin(host))) => host_result(host, arguments, read, summary),
                _ if callee.kinds.contains(Kinds::BUILTIN) => Kinds::ANY.into(),
                _ if callee.kinds.contains(Kinds::CLOSURE) => summary.get(Place::UnknownCallResult),
                _ => Fact::default(),
            }
        }
        Op::GetIndex { target, index } => summary.load(read(target), read(index)),
        Op::NewArray(_) => summary.container(Kinds::ARRAY, instruction.origin),
        Op::NewHash(_) => summary.container(Kinds::HASH, instruction.origin),
        Op::Append { array, .. } => read(array).within(Kinds::ARRAY),
        Op::NewCell(..) => Kinds::CELL.into(),
        Op::NewClosure(function, _) => Identity::Closure(function).into(),
        _ => Kinds::ANY.into(),
    };
    fact.within(declared.kinds())
}

fn arithmetic(op: BinaryOp, left: Fact, right: Fact) -> Kinds {
    let both = |kinds| left.kinds.intersects(kinds) && right.kinds.intersects(kinds);
    let has_float = (left.kinds | right.kinds).contains(Kinds::FLOAT);
    let may_divide_by_zero = op == BinaryOp::Div && !is_nonzero_int(right);
    let mut kinds = Kinds::empty();
    kinds.set(Kinds::INT, both(Kinds::INT));
    kinds.set(Kinds::FLOAT, both(Kinds::NUMBER) && (has_float || may_divide_by_zero));
    kinds.set(Kinds::STR, both(Kinds::STR) && op == BinaryOp::Add);
    kinds
}

pub fn is_nonzero_int(fact: Fact) -> bool {
    matches!(fact.identity, Some(Identity::Int(value)) if value != 0)
}

fn host_result(
    host: HostId,
    arguments: &[Reg],
    read: &impl Fn(Reg) -> Fact,
    summary: &Summary,
) -> Fact {
    let host = &summary.program.hosts[host.index()];
    let declared = host.result.map_or(Kinds::NULL, Type::kinds) & Kinds::ANY;
    let Some((intrinsic, &first)) = host.intrinsic.zip(arguments.first()) else {
        return declared.into();
    };
    let kinds = read(first).kinds;
    match (intrinsic, arguments.len()) {
        (Intrinsic::Append, 2) => return read(first).within(Kinds::ARRAY),
        (Intrinsic::Abs, 1) => kinds & Kinds::NUMBER,
        (Intrinsic::ToInt | Intrinsic::ToFloat, 1) if kinds.is_empty() => kinds,
        (Intrinsic::ToInt, 1) if Kinds::NUMBER.contains(kinds) => Kinds::INT,
        (Intrinsic::ToFloat, 1) if Kinds::NUMBER.contains(kinds) => Kinds::FLOAT,
        (Intrinsic::Clamp, 3) => {
            let bounds = arguments[1..].iter().map(|&bound| read(bound));
            bounds.fold(kinds, |x, bound| arithmetic(BinaryOp::Sub, x.into(), bound))
        }
        _ => declared,
    }
    .into()
}
