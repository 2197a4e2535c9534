//! Replaces an array or a hash by one register for each of its values, where it is only ever
//! indexed by constants that it has. Inlining leaves many: the points and vectors in between.

use gfxc_ir::program::{Constant, Function, Instruction, Op, Reg, Type, Usage};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key<'a> {
    Int(i64),
    Str(&'a str),
}

pub fn split_containers(function: &mut Function, strings: &[String]) {
    let usage = Usage::new(function);
    let keys = constant_keys(function, &usage, strings);
    let entries = |op: &Op| -> Option<Vec<(Key, Reg)>> {
        match op {
            Op::NewArray(elements) => {
                Some((0..).map(Key::Int).zip(elements.iter().copied()).collect())
            }
            Op::NewHash(list) => list
                .as_chunks()
                .0
                .iter()
                .map(|[key, value]| Some((*keys.get(key)?, *value)))
                .collect(),
            _ => None,
        }
    };
    let access = |op: &Op| match *op {
        Op::GetIndex { target, index } | Op::SetIndex { target, index, .. } => {
            Some((target, *keys.get(&index)?))
        }
        _ => None,
    };

    // Each value's register, once it has one, and how many of each container's reads are others.
    let mut fields = FxHashMap::default();
    let mut other_reads = FxHashMap::default();
    for instruction in function.instructions() {
        if let Some(container) = instruction.result.filter(|&reg| !usage.is_variable(reg))
            && let Some(entries) = entries(&instruction.op)
        {
            fields.extend(entries.into_iter().map(|(key, _)| ((container, key), None)));
            other_reads.insert(container, usage.reads(container));
        } else if let Some(field) =
            access(&instruction.op).filter(|field| fields.contains_key(field))
        {
            other_reads.entry(field.0).and_modify(|count| *count -= 1);
        }
    }
    let is_split = |container| other_reads.get(&container) == Some(&0);

    let Function { blocks, registers, .. } = function;
    let mut register_of = |field| {
        *fields.entry(field).or_default().get_or_insert_with(|| {
            registers.push(Type::DYN);
            Reg::new(registers.len() - 1)
        })
    };
    for block in blocks {
        for instruction in std::mem::take(&mut block.instructions) {
            let copy = |result, from| Instruction {
                result,
                op: Op::Convert(from),
                origin: instruction.origin,
            };
            if let Some(container) = instruction.result.filter(|&reg| is_split(reg)) {
                let entries = entries(&instruction.op).into_iter().flatten();
                block.instructions.extend(
                    entries.map(|(key, value)| copy(Some(register_of((container, key))), value)),
                );
                continue;
            }
            block.instructions.push(
                match (access(&instruction.op).filter(|field| is_split(field.0)), &instruction.op) {
                    (Some(field), &Op::SetIndex { value, .. }) => {
                        copy(Some(register_of(field)), value)
                    }
                    (Some(field), _) => copy(instruction.result, register_of(field)),
                    (None, _) => instruction,
                },
            );
        }
    }
}

fn constant_keys<'a>(
    function: &Function,
    usage: &Usage,
    strings: &'a [String],
) -> FxHashMap<Reg, Key<'a>> {
    let key = |instruction: &Instruction| {
        let result = instruction
            .result
            .filter(|&reg| !usage.is_variable(reg) && function.type_of(reg).is_dyn())?;
        let source = if let Op::Convert(source) = instruction.op { source } else { result };
        match usage.constant(source)? {
            Constant::I64(index) => Some((result, Key::Int(index))),
            Constant::Str(id) => Some((result, Key::Str(&strings[id.index()]))),
            _ => None,
        }
    };
    function.instructions().filter_map(key).collect()
}
