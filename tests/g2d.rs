//! The g2D language: names, evaluation order, control flow, and how its errors read.

use crate::support::{Folder, printed, report};

fn run(source: &str) -> String {
    printed("a.g2d", source)
}

#[test]
fn a_name_means_the_nearest_binding_made_so_far() {
    let source = "n := 1
        f := fn() { i := 0 while (i < 3) { print(n) n := n * 2 i = i + 1 } }
        f() f() print(n)";
    assert_eq!(run(source), "1241241");
}

#[test]
fn assignment_reaches_the_nearest_binding_made_so_far() {
    let source = "n := 0
        f := fn(own) { if own { n := 0 } fn() { n = n + 1 }() n }
        print(f(false), f(true), f(false), n)";
    assert_eq!(run(source), "1122");
}

#[test]
fn a_built_in_is_shadowed_from_the_moment_of_the_binding() {
    assert_eq!(run("f := fn() { abs(-1) } print(f()) abs := fn(x) { x } print(f())"), "1-1");
}

#[test]
fn a_predefined_number_can_be_updated() {
    assert_eq!(
        run("size(8) f := fn() { WIDTH = WIDTH + 1 } print(WIDTH) f() f() print(WIDTH)"),
        "810"
    );
}

#[test]
fn closures_of_one_call_share_its_variables() {
    let source = "make := fn() {
            all := []
            while (len(all) < 2) { k := len(all) all = append(all, fn() { fn() { k }() }) }
            all
        }
        print(make()[0](), make()[1]())";
    assert_eq!(run(source), "11");
}

#[test]
fn local_functions_can_call_themselves_and_each_other() {
    let source = "parity := fn(n) {
            even := fn(k) { k == 0 || odd(k - 1) }
            odd := fn(k) { k != 0 && even(k - 1) }
            even(n)
        }
        print(parity(10), parity(7))";
    assert_eq!(run(source), "truefalse");
}

#[test]
fn an_operand_keeps_the_value_that_it_had_when_it_was_evaluated() {
    assert_eq!(run("x := 1 print(x + if true { x = 10 x }, [x, x = 3, x])"), "11[10, null, 3]");
    assert_eq!(run("x := 1 f := fn() { x = 5 0 } print(x + f(), x)"), "15");
    assert_eq!(run("a := [0] b := a a[0] = if true { a = [1] 7 } print(a, b)"), "[1][7]");
    assert_eq!(run("x := 1 switch x { case x = 2 {} case 1 { print(x) } }"), "2");
}

#[test]
fn a_case_matches_its_subject_in_type_and_value_or_is_true() {
    let source = r#"f := fn(v) {
            switch v { default { "d" } case 1, "one" { "a" } case 1.0, [1] { "b" } case v == null { "c" } }
        }
        print(f(1), f("one"), f(1.0), f([1]), f(null), f(2))"#;
    assert_eq!(run(source), "aabbcd");
}

#[test]
fn a_loop_gives_the_last_value_of_its_body() {
    assert_eq!(
        run("i := 0 print(while (i < 3) { i = i + 1 i * 10 }, while (false) { 1 })"),
        "30null"
    );
}

#[test]
fn the_last_of_two_parameters_with_one_name_counts() {
    assert_eq!(run("print(fn(a, a) { fn() { a } }(1, 2)())"), "2");
}

#[test]
fn a_run_time_error_is_on_the_line_of_the_operation() {
    let folder = Folder::with("a.g2d", "h := {\"a\": [1]}\nprint(1 +\n  h\n    .b\n    [0])");
    folder.gfxc("run --diagnostic-format short a.g2d").fails(1, "a.g2d:5:5: error[E0205]");
}

macro_rules! reports {
    ($($name:ident: $source:expr,)*) => {$(
        #[test]
        fn $name() {
            insta::assert_snapshot!(report("a.g2d", $source));
        }
    )*};
}

reports! {
    report_syntax_errors: "a := (3 * ) + 1\nwhile a < 3 { a = a + 1 }\nprint(a, [1 2])",
    report_bad_literals: "print(\"C:\\images\", .5)\nprint(\"open)\nprint(\"closed\")",
    report_foreign_habits:
        "let n = 0\nfor (i = 0; i < 9; i++) { n += i }\nfunction twice(x) { 2 * x }\nprint(n ** 2, 'a')",
    report_unknown_names:
        "radius := 5\nsetUp := fn() { depth := 2 }\nprint(raduis, depth)\ntotal = 0",
    report_built_in_calls: "circle(10, 10)\ntext(42, 10, 10)\nfill(255, 0, 0)",
    report_warnings:
        "spare := 1\nf := fn(x) {\n    return x\n    print(x)\n}\nrotate(90)\ncircle(f(), 2, 3)",
    report_syntax_hints:
        "a := [1, 2]\n[a, a]\nf := fn(n = 1) { a[0:n] }\nif f(1) > 2: fillColor(#f00)\nswitch { default {} }",
    report_unclosed_block:
        "f := fn(n) {\n    if n > 0 {\n        print(n)\n    n\n}\nf(1)",
    report_certain_failures:
        "size := 64\nsize(size)\nprint(width / 2, 0 < size < 99, [size].length)",
    report_wasted_work:
        "n := 0\ngrow := fn() { n := n + 1 }\nwhile (n < 3) {\n    grow()\n    (print)(n)\n}\npencolor(255, 0, 0)\nclear",
    report_unbound_at_run_time: "show := fn() { print(title) }\nshow()\ntitle := \"late\"",
    report_call_trace:
        "label := fn(n) { \"item \" + n }\nlist := fn(n) { label(n) }\nprint(list(1))",
}
