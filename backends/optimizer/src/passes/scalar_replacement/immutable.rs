//! An object that nothing ever stores to can't be told from a copy. So its loads can read what it
//! was made from, a block can take its fields in its place, as when a vector is carried round a
//! loop, and it need only be made where it escapes.

use gfxc_ir::program::{
    BlockId, Constant, FunctionId, Instruction, LoopTree, Op, Origin, Reg, Terminator, Type,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{MOST_FIELDS, initial_values};
use crate::inference::{Facts, Layout};
use crate::passes::Change;
use crate::ssa::Body;

/// An object whose fields are in registers.
struct Object<'a> {
    layout: &'a Layout,
    fields: Vec<Reg>,
    /// Whether it is made anew wherever it escapes, so that its definition dies.
    is_virtual: bool,
    /// A literal from which it may come, to blame if memory runs out.
    origin: Origin,
}

type Objects<'a> = FxHashMap<Reg, Object<'a>>;

pub fn replace_immutable(body: &mut Body, id: FunctionId, facts: &Facts) -> Change {
    let layout_of =
        |reg| facts.immutable_layout(facts.of(id, reg)).filter(|it| it.len() <= MOST_FIELDS);
    let mut objects = find_objects(body, layout_of);
    if objects.is_empty() {
        return Change::None;
    }
    let constants = body.constants();
    // A copy of an object on a cycle would print differently.
    choose_virtual(body, &mut objects, &constants, |reg| !facts.may_nest(facts.of(id, reg)));
    for block in body.block_ids() {
        for parameter in body[block].parameters.clone() {
            let Some(object) = objects.get_mut(&parameter) else { continue };
            object.fields =
                (0..object.layout.len()).map(|_| body.add_register(Type::DYN)).collect();
        }
    }
    for block in body.block_ids() {
        rewrite_block(body, block, &objects, &constants);
    }
    for block in &mut body.blocks {
        let objects = block.parameters.iter().filter_map(|parameter| objects.get(parameter));
        let fields: Vec<_> = objects.flat_map(|object| object.fields.iter().copied()).collect();
        block.parameters.extend(fields);
    }
    Change::Made
}

/// The literals, and the block parameters that a literal may reach.
fn find_objects<'a>(body: &Body, layout_of: impl Fn(Reg) -> Option<&'a Layout>) -> Objects<'a> {
    let mut objects = Objects::default();
    for Instruction { result, op, origin } in body.instructions() {
        if let (&Some(result), Op::NewArray(_) | Op::NewHash(_)) = (result, op)
            && let Some(layout) = layout_of(result)
        {
            let fields = initial_values(op);
            objects.insert(result, Object { layout, fields, is_virtual: false, origin: *origin });
        }
    }
    let mut receivers = FxHashMap::<Reg, Vec<Reg>>::default();
    for (_, parameter, argument) in edges(body) {
        receivers.entry(argument).or_default().push(parameter);
    }
    let mut pending: Vec<_> = objects.iter().map(|(&reg, object)| (reg, object.origin)).collect();
    while let Some((argument, origin)) = pending.pop() {
        for parameter in receivers.remove(&argument).unwrap_or_default() {
            if let Some(layout) = layout_of(parameter) {
                objects.insert(
                    parameter,
                    Object { layout, fields: Vec::new(), is_virtual: true, origin },
                );
                pending.push((parameter, origin));
            }
        }
    }
    objects
}

/// Each argument of a jump, after the block that jumps and the parameter that takes it.
fn edges(body: &Body) -> impl Iterator<Item = (BlockId, Reg, Reg)> {
    body.block_ids().flat_map(move |id| {
        let targets = body[id].terminator.successors();
        let parameters = targets.flat_map(move |target| &body[target].parameters);
        parameters
            .zip(&body[id].arguments)
            .map(move |(&parameter, &argument)| (id, parameter, argument))
    })
}

/// Keeps the parameters that escape only after their loop, and marks the literals that escape in
/// just one later block. Either way, no more objects are made than before.
fn choose_virtual(
    body: &Body,
    objects: &mut Objects,
    constants: &[Option<Constant>],
    may_copy: impl Fn(Reg) -> bool,
) {
    let (loops, homes) = (body.structure().loops, body.defining_blocks());
    let mut pending = Vec::new();
    for id in body.block_ids() {
        for Instruction { op, .. } in &body[id].instructions {
            if field_load(op, objects, constants).is_none() {
                op.for_each_operand(|reg| pending.push((reg, id)));
            }
        }
        pending.extend(body[id].terminator.operand().map(|reg| (reg, id)));
    }
    let mut inputs = FxHashMap::<Reg, Vec<(Reg, BlockId)>>::default();
    for (block, parameter, argument) in edges(body) {
        match objects.contains_key(&parameter) {
            true => inputs.entry(parameter).or_default().push((argument, block)),
            false => pending.push((argument, block)),
        }
    }
    let mut escapes = FxHashMap::<Reg, FxHashSet<BlockId>>::default();
    while let Some((reg, block)) = pending.pop() {
        if !objects.contains_key(&reg) {
            continue;
        }
        escapes.entry(reg).or_default().insert(block);
        if !(may_copy(reg) && is_after_loop(block, homes[reg.index()], &loops))
            && let Some(arguments) = inputs.remove(&reg)
        {
            objects.remove(&reg);
            pending.extend(arguments);
        }
    }
    for (reg, object) in objects.iter_mut().filter(|(_, object)| !object.is_virtual) {
        let home = homes[reg.index()];
        object.is_virtual = escapes.get(reg).is_some_and(|blocks| {
            let is_rarer =
                |&block| block != home && loops.innermost(block) == loops.innermost(home);
            blocks.len() == 1 && blocks.iter().all(is_rarer) && may_copy(*reg)
        });
    }
}

/// Whether `block` is outside the loop that `home` is in, and in no loop that `home` isn't in.
fn is_after_loop(block: BlockId, home: BlockId, loops: &LoopTree) -> bool {
    loops.depth(block) < loops.depth(home)
        && loops.innermost(block).is_none_or(|id| loops.contains(id, home))
}

/// The object that an operation loads from, and the position.
fn field_load(op: &Op, objects: &Objects, constants: &[Option<Constant>]) -> Option<(Reg, usize)> {
    let &Op::GetIndex { target, index } = op else { return None };
    Some((target, objects.get(&target)?.layout.position(constants[index.index()]?)?))
}

fn rewrite_block(body: &mut Body, id: BlockId, objects: &Objects, constants: &[Option<Constant>]) {
    let mut block = body[id].clone();
    let mut writer = Writer { body, objects, code: Vec::new(), made: FxHashMap::default() };
    for mut instruction in std::mem::take(&mut block.instructions) {
        match field_load(&instruction.op, objects, constants) {
            Some((object, position)) => {
                instruction.op = Op::Convert(objects[&object].fields[position])
            }
            None => instruction.op.map_operands(|reg| writer.real(reg)),
        }
        writer.code.push(instruction);
    }
    if let Some(operand) = block.terminator.operand_mut() {
        *operand = writer.real(*operand);
    }
    if let Terminator::Jump(target) = block.terminator {
        for (position, parameter) in writer.body[target].parameters.clone().into_iter().enumerate()
        {
            let argument = block.arguments[position];
            match objects.get(&parameter) {
                Some(object) => block.arguments.extend(writer.fields(argument, object.layout)),
                None => block.arguments[position] = writer.real(argument),
            }
        }
    }
    block.instructions = writer.code;
    body[id] = block;
}

struct Writer<'a> {
    body: &'a mut Body,
    objects: &'a Objects<'a>,
    code: Vec<Instruction>,
    /// The virtual objects that this block has made.
    made: FxHashMap<Reg, Reg>,
}

impl Writer<'_> {
    /// The value itself, made now if it is virtual.
    fn real(&mut self, reg: Reg) -> Reg {
        let Some(object) = self.objects.get(&reg).filter(|object| object.is_virtual) else {
            return reg;
        };
        if let Some(&made) = self.made.get(&reg) {
            return made;
        }
        let op = match object.layout {
            Layout::Tuple(_) => Op::NewArray(object.fields.as_slice().into()),
            layout => {
                let entry = |(position, &field)| [self.key(layout, position), field];
                Op::NewHash(object.fields.iter().enumerate().flat_map(entry).collect())
            }
        };
        let made = self.body.add_register(self.body.type_of(reg));
        self.code.push(Instruction { result: Some(made), op, origin: object.origin });
        self.made.insert(reg, made);
        made
    }

    /// The fields of a value with this layout, loaded now if they aren't in registers.
    fn fields(&mut self, reg: Reg, layout: &Layout) -> Vec<Reg> {
        if let Some(object) = self.objects.get(&reg) {
            return object.fields.clone();
        }
        let load = |position| {
            let index = self.key(layout, position);
            self.value(Type::DYN, Op::GetIndex { target: reg, index })
        };
        (0..layout.len()).map(load).collect()
    }

    fn key(&mut self, layout: &Layout, position: usize) -> Reg {
        let key = layout.key(position);
        let key = self.value(key.ty(), Op::Const(key));
        self.value(Type::DYN, Op::Convert(key))
    }

    fn value(&mut self, ty: Type, op: Op) -> Reg {
        let result = self.body.add_register(ty);
        self.code.push(Instruction::unplaced(result, op));
        result
    }
}
