//! Each file in `cases` is the IR before a pass, and its snapshot is the verified IR after it. That
//! no pass changes a result is tested end to end, on generated programs.

mod parser;

use gfxc_ir::program::{FunctionId, HostFunction, Program, verify};
use gfxc_ir::runtime::{Control, Stop};

use crate::budget::Budget;
use crate::inference::{Facts, infer};
use crate::specialize::{Guards, narrow_after_tests, specialize};
use crate::ssa::{Body, Module};
use crate::{optimize, passes};
use parser::parse;

macro_rules! cases {
    ($($name:ident => $pass:expr;)+) => {$(
        #[test]
        fn $name() {
            let mut module = parse(include_str!(concat!("cases/", stringify!($name), ".ir")));
            module.bodies.iter_mut().for_each(Body::repair);
            let pass: fn(&mut Module) = $pass;
            assert_eq!(module.verify(), Ok(()));
            pass(&mut module);
            assert_eq!(module.verify(), Ok(()), "{module}");
            insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false, snapshot_path => "cases" }, {
                insta::assert_snapshot!(module);
            });
        }
    )+};
}

cases! {
    ssa_construction => |_| {};
    constant_folding => |module| alone(module, |body, _| passes::fold_constants(body));
    dead_code => |module| alone(module, passes::remove_dead_code);
    simplify_cfg => |module| alone(module, |body, _| passes::simplify_cfg(body));
    value_numbering => |module| simplified(module, passes::number_values);
    invariant_motion => |module| alone(module, passes::hoist_invariants);
    if_conversion => |module| simplified(module, |body, _| passes::convert_ifs(body));
    strength_reduction => |module| simplified(module, |body, _| passes::reduce_strength(body));
    extremes_of_ints => |module| {
        alone(module, passes::simplify);
        simplified(module, |body, _| passes::reduce_strength(body));
    };
    store_merging => |module| alone(module, |body, _| passes::merge_stores(body));
    loop_peeling => |module| simplified(module, |body, _| passes::peel_loops(body));
    inlining => |module| _ = passes::inline(module, &Control::default()).unwrap();
    cloning => |module| {
        let facts = facts(module);
        passes::clone_functions(module, &facts, &mut Budget::new(100)).unwrap();
    };
    register_promotion => |module| {
        let globals = module.program.globals.clone();
        simplified(module, |body, hosts| passes::promote_globals(body, &globals, hosts));
    };
    scalar_replacement_local => |module| simplified(module, |body, _| passes::replace_local(body));
    scalar_replacement_immutable => |module| {
        let facts = facts(module);
        simplified(module, |body, _| passes::replace_immutable(body, FunctionId(0), &facts));
    };
    specialize_calls => |module| specialized(module, Guards::Without);
    specialize_guards => |module| specialized(module, Guards::With);
}

fn alone<T>(module: &mut Module, pass: impl Fn(&mut Body, &[HostFunction]) -> T) {
    module.bodies.iter_mut().for_each(|body| _ = pass(body, &module.program.hosts));
}

fn simplified<T>(module: &mut Module, pass: impl Fn(&mut Body, &[HostFunction]) -> T) {
    alone(module, pass);
    alone(module, passes::simplify);
}

fn facts(module: &Module) -> Facts {
    infer(module, &Control::default()).unwrap().unwrap()
}

fn specialized(module: &mut Module, guards: Guards) {
    module.bodies.iter_mut().for_each(narrow_after_tests);
    let facts = facts(module);
    specialize(module, &facts, guards);
    alone(module, passes::simplify);
}

fn program(text: &str) -> Program {
    parse(text).into_program().0
}

#[test]
fn ssa_destruction() {
    let program = program(include_str!("cases/ssa_destruction.ir"));
    verify(&program).unwrap();
    insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false, snapshot_path => "cases" }, {
        insta::assert_snapshot!(program);
    });
}

#[test]
fn the_verifier_refuses_what_is_not_ssa() {
    let fault = |code: &str| parse(&format!("fn main\nb0:\n{code}")).verify().unwrap_err();
    assert!(fault("r0: i64 = const 1\nr0 = const 2\nreturn").ends_with("is defined twice"));
    assert!(fault("r0: i64 = neg r0\nreturn").contains("doesn't dominate"));
    assert!(fault("jump b1\nb1(r0: i64):\nreturn").contains("don't fit"));
    assert!(
        fault("r0: bool = const true\nbranch r0, b1, b2\nb1:\njump b2\nb2:\nreturn")
            .ends_with("critical")
    );
}

#[test]
fn unrelated_literals_do_not_blur_what_an_array_holds() {
    let mut text =
        String::from("fn main\nb0:\nr0: i64 = const 0\nr1 = convert r0\nr2 = const null\n");
    text += "r3 = new_array r1\n";
    for count in 1..200 {
        text += &format!("r{} = new_array{}\n", 10 + count, " r2".repeat(count));
    }
    let module = parse(&(text + "r4 = get_index r3, r1\nreturn"));
    let loaded = facts(&module).of(FunctionId(0), gfxc_ir::program::Reg(4));
    assert_eq!(loaded.kinds, gfxc_ir::program::Kinds::INT);
}

#[test]
fn it_keeps_to_the_limits_of_the_run() {
    let program = program(include_str!("cases/ssa_destruction.ir"));
    let cramped = optimize(&program, &Control::new(100)).unwrap();
    assert!(cramped.program.is_none() && cramped.notes[0].contains("memory limit"), "{cramped:?}");
    let control = Control::default();
    assert!(optimize(&program, &control).unwrap().program.is_some());
    control.cancel();
    assert_eq!(optimize(&program, &control).unwrap_err(), Stop::Cancelled);
}

#[test]
fn a_spent_budget_is_noted() {
    let calls = "call f1\n".repeat(100);
    let prints = "call_host print\n".repeat(100);
    let text =
        format!("fn main\nb0:\njump b1\nb1:\n{calls}poll\njump b1\nfn callee\nb0:\n{prints}return");
    let notes = optimize(&program(&text), &Control::default()).unwrap().notes;
    assert_eq!(notes, ["inlining spent its budget, so some code may run more slowly"]);
}
