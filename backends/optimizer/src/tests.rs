//! What the optimiser must achieve. That it changes no result is tested end to end, on generated
//! programs.

use gfxc_ir::program::{
    BinaryOp, Constant, Flow, FunctionBuilder, FunctionId, Op, Program, Reg, Type, UnaryOp, verify,
};

use super::optimize;

fn dynamic(code: &mut FunctionBuilder, constant: Constant) -> Reg {
    let typed = code.constant(constant);
    code.convert(Type::DYN, typed)
}

/// Adds an entry that runs `body` for a dynamic counter from 0 to 9, and optimises the program.
fn optimize_loop(mut program: Program, body: impl FnOnce(&mut FunctionBuilder, Reg)) -> Program {
    let mut code = FunctionBuilder::new("main", &[], None);
    let counter = dynamic(&mut code, Constant::I64(0));
    let (header, exit) = (code.new_block(), code.new_block());
    code.continue_in(header);
    let [one, ten] = [1, 10].map(|value| dynamic(&mut code, Constant::I64(value)));
    let goes_on = code.binary(BinaryOp::Lt, counter, ten);
    code.continue_if(goes_on, exit);
    body(&mut code, counter);
    code.push(Some(counter), Op::Binary(BinaryOp::Add, counter, one));
    code.loop_back(header);
    code.switch_to(exit);
    code.ret(None);
    program.entry = program.declare();
    program.define(program.entry, code.finish());
    verify(&program).unwrap();
    optimize(&mut program);
    verify(&program).unwrap();
    program
}

/// A closure's function that negates its argument, and then calls itself if `recurses`.
fn negation(program: &mut Program, recurses: bool) -> FunctionId {
    let id = program.declare();
    let mut code = FunctionBuilder::closure("negate", 1);
    let negated = code.unary(UnaryOp::Neg, Reg(1));
    if recurses {
        code.effect(Op::CallValue(Reg(0), [negated].into()));
    }
    code.ret(Some(negated));
    program.define(id, code.finish());
    id
}

fn entry_has(program: &Program, test: impl Fn(&Op) -> bool) -> bool {
    program.function(program.entry).instructions().any(|instruction| test(&instruction.op))
}

#[test]
fn a_known_closure_is_inlined_and_its_result_unboxed() {
    let mut program = Program::default();
    let (function, global) = (negation(&mut program, false), program.add_global("x", Type::DYN));
    let program = optimize_loop(program, |code, counter| {
        let closure = code.value(Type::DYN, Op::NewClosure(function, [].into()));
        let result = code.value(Type::DYN, Op::CallValue(closure, [counter].into()));
        code.effect(Op::StoreGlobal(global, result));
    });
    assert!(
        !entry_has(&program, |op| op.is_call() || matches!(op, Op::NewClosure(..))),
        "{program}"
    );
    assert!(program.to_string().contains(": i64 = neg"), "{program}");
}

#[test]
fn a_function_gets_a_typed_signature_unless_an_unknown_call_may_pass_it_something_else() {
    for (escapes, signature) in
        [(false, "r1: i64) -> i64"), (true, "r1: dyn<int|float>) -> dyn<int|float>")]
    {
        let mut program = Program::default();
        let function = negation(&mut program, true);
        let program = optimize_loop(program, |code, counter| {
            let closure = code.value(Type::DYN, Op::NewClosure(function, [].into()));
            code.effect(Op::CallValue(closure, [counter].into()));
            if escapes {
                let table = code.value(Type::DYN, Op::NewHash([counter, closure].into()));
                let found = code.value(Type::DYN, Op::GetIndex { target: table, index: counter });
                let half = code.constant(Constant::F64(0.5));
                let half = code.value(Type::DYN, Op::Convert(half));
                code.effect(Op::CallValue(found, [half].into()));
            }
        });
        assert!(program.to_string().contains(signature), "{program}");
    }
}

#[test]
fn a_loop_loads_a_global_before_it_and_stores_it_after() {
    let mut program = Program::default();
    let global = program.add_global("sum", Type::F64);
    let program = optimize_loop(program, |code, _| {
        let sum = code.value(Type::F64, Op::LoadGlobal(global));
        let sum = code.binary_with(BinaryOp::Add, sum, Constant::F64(0.5));
        code.effect(Op::StoreGlobal(global, sum));
    });
    let entry = program.function(program.entry);
    let flow = Flow::new(entry);
    let in_loop = flow.order[flow.loops[0].clone()]
        .iter()
        .flat_map(|id| &entry.blocks[id.index()].instructions);
    let mut ops = in_loop.map(|instruction| &instruction.op);
    assert!(!ops.any(|op| matches!(op, Op::LoadGlobal(_) | Op::StoreGlobal(..))), "{program}");
    assert!(entry_has(&program, |op| matches!(op, Op::StoreGlobal(..))), "{program}");
}
