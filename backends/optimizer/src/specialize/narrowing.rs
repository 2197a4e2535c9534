//! Gives a value a new name wherever a branch has tested its kind, so that inference, which keeps
//! one fact for each name, can use what the test has shown. These are the π-nodes of extended SSA.

use gfxc_ir::program::{
    BinaryOp, BlockId, Constant, Dominators, Instruction, Kinds, Op, Reg, Terminator, Type, UnaryOp,
};
use rustc_hash::FxHashMap;

use crate::ssa::{self, Body};

pub fn narrow_after_tests(body: &mut Body) {
    let tests = kind_tests(body);
    if tests.is_empty() {
        return;
    }
    let cfg = body.cfg();
    let dominators = Dominators::new(&cfg);
    let mut names = ssa::identity(body);
    let mut shadowed: Vec<(BlockId, Reg, Reg)> = Vec::new();
    for &id in dominators.preorder() {
        while let Some((_, reg, name)) =
            shadowed.pop_if(|(home, ..)| !dominators.dominates(*home, id))
        {
            names[reg.index()] = name;
        }
        let mut narrowing = None;
        if let &[from] = cfg.predecessors(id)
            && let Terminator::Branch { condition, then, .. } = body[from].terminator
            && let Some(&(subject, [passing, failing])) = tests.get(&condition)
        {
            let wide = names[subject.index()];
            let kinds = body.type_of(wide).kinds() & if id == then { passing } else { failing };
            if kinds != body.type_of(wide).kinds() {
                names[subject.index()] = body.add_register(Type::Dyn(kinds));
                narrowing = Some(Instruction::unplaced(names[subject.index()], Op::Convert(wide)));
                shadowed.push((id, subject, wide));
            }
        }
        body[id].map_operands(|reg| names[reg.index()]);
        body[id].instructions.splice(..0, narrowing);
    }
}

/// For the result of each test, its subject, and the kinds that may pass and that may fail.
fn kind_tests(body: &Body) -> FxHashMap<Reg, (Reg, [Kinds; 2])> {
    let (constants, mut tests) = (body.constants(), FxHashMap::<_, (Reg, [Kinds; 2])>::default());
    let exactly = |subject, kinds: Kinds| Some((subject, [kinds, !kinds]));
    for instruction in body.instructions() {
        let test = match instruction.op {
            Op::HasKind(subject, kinds) => exactly(subject, kinds),
            Op::Unary(UnaryOp::IsSet, subject) => exactly(subject, !Kinds::UNSET),
            Op::Unary(UnaryOp::Truthy, subject) => {
                Some((subject, [Kinds::MAY_BE_TRUE, Kinds::MAY_BE_FALSE]))
            }
            Op::Unary(UnaryOp::Not, test) => {
                tests.get(&test).map(|&(subject, [a, b])| (subject, [b, a]))
            }
            Op::Binary(op @ (BinaryOp::Eq | BinaryOp::Ne), subject, other)
                if constants[other.index()] == Some(Constant::Null) =>
            {
                exactly(subject, if op == BinaryOp::Eq { Kinds::NULL } else { !Kinds::NULL })
            }
            _ => None,
        };
        tests.extend(instruction.result.zip(test));
    }
    tests
}
