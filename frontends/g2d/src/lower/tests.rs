use gfxc_ir::program::{Cfg, Instruction, Op, Program, UnaryOp, verify};

use super::Output;
use crate::testing::checked;

fn lower(text: &str) -> Program {
    let mut output = Output::default();
    checked(text, |checked| {
        assert!(checked.can_run(), "{:?}", checked.diagnostics);
        output.add_program(&checked.modules);
    });
    verify(&output.program).unwrap();
    output.program
}

fn count(text: &str, is_counted: fn(&Op) -> bool) -> usize {
    let program = lower(text);
    let instructions = program.functions.iter().flat_map(|function| function.instructions());
    instructions.filter(|instruction| is_counted(&instruction.op)).count()
}

#[test]
fn only_what_a_function_refers_to_is_a_global() {
    let program = lower("a := 1 b := 2 f := fn() { a := 3 a + b }");
    assert_eq!(program.globals.iter().map(|global| &global.name).collect::<Vec<_>>(), ["b"]);
}

#[test]
fn only_a_captured_variable_that_changes_needs_a_cell() {
    let cells = |text| count(text, |op| matches!(op, Op::NewCell(..)));
    assert_eq!(cells("fn(a) { b := 1 fn() { fn() { a + b } } }"), 0);
    assert_eq!(cells("fn(a) { fn() { a = 1 } }"), 1);
    assert_eq!(cells("fn() { f := fn() { f() + late } late := 1 }"), 2);
    assert_eq!(cells("fn() { while (1) { a := 1 fn() { a } } }"), 1);
}

#[test]
fn ordinary_code_looks_nothing_up() {
    let text = "i := 0 while (i < 9) { if i > 4 { k := 1 } else { k := 2 } i = i + int(k) }";
    let is_lookup =
        |op: &Op| matches!(op, Op::Require(..) | Op::Unary(UnaryOp::IsSet, _) | Op::CallValue(..));
    assert_eq!(count(text, is_lookup), 0);
}

#[test]
fn long_chains_need_no_stack() {
    for text in [
        format!("1{}", " + 1".repeat(20_000)),
        format!("1{}", " && 1 || 1".repeat(5_000)),
        format!("if 1 {{}}{}", " else if 1 {}".repeat(5_000)),
        format!("f := 1 f{}", "().a".repeat(5_000)),
    ] {
        assert!(lower(&text).functions[0].size() > 5_000);
    }
}

#[test]
fn a_loop_over_a_range_of_ints_calls_nothing() {
    let program = lower("for i in range(9) { for j in range(2, 0, -1) {} }");
    let main = program.function(program.entry);
    let mut reached = Cfg::new(main).order().to_vec().into_iter();
    let is_call = |each: &Instruction| matches!(each.op, Op::CallHost(..) | Op::CallValue(..));
    assert!(!reached.any(|block| main.blocks[block.index()].instructions.iter().any(is_call)));
}
