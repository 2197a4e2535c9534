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

/// What a program prints, which must be the same on both engines.
fn run_on_both_engines(source: &str) -> String {
    let folder = Folder::with("a.g2d", source);
    let [interpreted, native] = ["interpret", "native"].map(|engine| {
        folder.gfxc(&format!("run --max-memory 64 --engine {engine} a.g2d")).success().stdout
    });
    assert_eq!(interpreted, native);
    native
}

#[test]
fn a_loop_over_a_range_gives_the_elements_of_its_array() {
    let cases = [
        ("3", "[0, 1, 2] int"),
        ("2.5", "[0, 1, 2] float"),
        ("1, 3.0", "[1, 2] float"),
        ("5, 0, -2", "[5, 3, 1] int"),
        ("0, 3, -1", "[] null"),
        ("0, 0 / 0", "[] null"),
        ("0.7, 1.05, 0.1", "[0.7, 0.7999999999999999, 0.8999999999999999, 1] float"),
        ("1, 9223372036854775807, 9223372036854775000", "[1, 9223372036854775001] int"),
        ("-1, -9223372036854775807, -9223372036854775000", "[-1, -9223372036854775001] int"),
    ];
    for (arguments, expected) in cases {
        // Through an array, nothing is known of the arguments before the run.
        let hidden: Vec<_> = (0..arguments.split(',').count()).map(|n| format!("b[{n}]")).collect();
        let source = format!(
            "show := fn(a) {{ print(a, \" \", type(a[0]), \"\\n\") }}  show(range({arguments}))
            a := [] for x in range({arguments}) {{ a = append(a, x) }} show(a)
            a = [] b := [{arguments}, null] for x in range({}) {{ a = append(a, x) }} show(a)",
            hidden.join(", ")
        );
        assert_eq!(run_on_both_engines(&source), format!("{expected}\n").repeat(3), "{arguments}");
    }
}

#[test]
fn a_range_in_a_loop_makes_no_array() {
    let source =
        "for i in range(1000000000000) { if i == 2 { break } } for x in range(0, 1 / 0) { break }";
    assert_eq!(run_on_both_engines(&format!("{source} print(i, x)")), "20");
    Folder::with("a.g2d", "print(range(1000000000000))").gfxc("run a.g2d").fails(1, "E0207");
}

#[test]
fn a_range_that_may_be_shadowed_makes_no_array_until_it_is() {
    let source = "f := fn() { for i in range(1, 1000000000000) { print(i) if i == 3 { break } } }
        f() range := fn(a, b) { [b, a] } f() range = fn() { {\"k\": 1} } f()";
    assert_eq!(run_on_both_engines(source), "12310000000000001k");
}

#[test]
fn a_float_between_two_shortest_forms_prints_as_the_even_one() {
    let source = "x := pow(2, 50) + 0.25 printf(\"%s %v\", str(x), x)";
    assert_eq!(run(source), "1125899906842624.2 1.1258999068426242e+15");
}

#[test]
fn a_range_that_cannot_be_counted_is_an_error() {
    for (arguments, code) in [
        ("0, 3, 0", "E1506"),
        ("0, 3, zero * 1.0", "E1506"),
        ("0, 3, zero", "E1506"),
        ("0 / zero, 3", "E1506"),
        ("[\"3\"][0]", "E1501"),
    ] {
        for form in ["print(range(ARGUMENTS))", "for i in range(ARGUMENTS) { print(i) }"] {
            let source = format!("zero := 0 print(zero) {}", form.replace("ARGUMENTS", arguments));
            Folder::with("a.g2d", source).gfxc("run a.g2d").fails(1, code);
        }
    }
}

#[test]
fn what_a_loop_goes_over_is_fixed_at_its_start() {
    assert_eq!(run_on_both_engines("n := 3 for i in range(n) { print(i) n = 9 i = 7 }"), "012");
    assert_eq!(run_on_both_engines("h := {1: 1, 2: 2} for k in h { h[k + 2] = 0 print(k) }"), "12");
    assert_eq!(
        run_on_both_engines("a := [1, 2] for x in a { a[1] = 5 a = [0, 0] print(x) }"),
        "15"
    );
    assert_eq!(
        run_on_both_engines("n := 2 fn() { for n in range(n) { print(n) } }() print(n)"),
        "012"
    );
}

#[test]
fn a_jump_acts_on_the_innermost_loop_and_gives_null() {
    let source = "for i in range(3) { j := 0 while (true) { j += 1 if j == 2 { continue } if j > 3 { break } print(j) } if i == 1 { break } }";
    assert_eq!(run_on_both_engines(source), "1313");
    let source = "i := 0 print(while (true) { i += 1 if i > 2 { break } i }, for x in [1] { x })";
    assert_eq!(run_on_both_engines(source), "nullnull");
}

#[test]
fn a_compound_assignment_reads_its_target_first() {
    assert_eq!(run("x := 1 x += if true { x = 10 2 } s := \"a\" s += \"b\" print(x, s)"), "3ab");
    assert_eq!(
        run("a := [7] a[0] -= if true { a[0] = 0 2 } a[0] %= 3 PI *= 0 print(a, PI)"),
        "[2]0"
    );
}

#[test]
fn a_whole_float_is_an_index() {
    let source = "a := [1, 2] for i in range(2.0) { a[i] = \"s\" } print(a[1.0], a[2.0], \"añ\"[1.0], a[0] + a[1])";
    assert_eq!(run_on_both_engines(source), "snullñss");
    Folder::with("a.g2d", "fn(i) { [1][i] }(0.5)").gfxc("run a.g2d").fails(1, "`floor(x)`");
}

#[test]
fn a_program_that_binds_a_new_word_keeps_its_meaning() {
    for (source, expected) in [
        ("f := fn(for, in, x) { for x in x {} } print(f(1, 2, 3))", "{}"),
        ("f := fn(for, in, x) { for x in x {x: 1} } print(f(1, 2, 3))", "{3: 1}"),
        ("f := fn(for, in, x) { for x in if x { 4 } } print(f(1, 2, 3))", "4"),
        (
            "f := fn() { while (true) { return [break, continue] } } break := 1 continue := 2 print(f())",
            "[1, 2]",
        ),
        ("f := fn() { import(\"a\") } import := len print(f())", "1"),
        ("(break) := 3 print(if true { break })", "3"),
        (
            "h := {} h.for = 1 h.in = 2 h.break = 3 h.import = str print(h.import(h.for + h.in + h.break))",
            "6",
        ),
        ("if false { len(range) range(1, 2, 3, 4) } range := 5 print(range)", "5"),
        // Where the old grammar had no reading, the loop is one all the same.
        ("for := 1 in := 2 for x in [for, in] { print(x) }", "12"),
        ("f := fn() { for x in range(2) { print(x) } } f() range := fn(n) { [n] } f()", "012"),
    ] {
        assert_eq!(run(source), expected, "{source}");
    }
}

#[test]
fn a_call_that_a_test_guards_runs() {
    for guard in [
        "if type(w) == \"array\" { print(len(w)) }",
        "switch type(w) { case \"array\" { print(len(w)) } }",
        "type(w) == \"array\" && len(w) > 0;",
        "isList := fn(x) { type(x) == \"array\" } f := fn() { if !isList(w) { return } len(w) } f()",
        "while (w == []) { print(w[0] + \"s\", w(), len(w)) }",
    ] {
        let finished = Folder::with("a.g2d", format!("w := 2 {guard} print(w)")).gfxc("run a.g2d");
        assert_eq!(
            (&*finished.stdout, finished.stderr.contains("W1008"), finished.status),
            ("2", false, 0),
            "{guard}"
        );
    }
}

#[test]
fn a_run_time_error_is_on_the_line_of_the_operation() {
    let folder = Folder::with("a.g2d", "h := {\"a\": [1]}\nprint(1 +\n  h\n    .b\n    [0])");
    folder.gfxc("run --diagnostic-format short a.g2d").fails(1, "a.g2d:5:5: error[E0205]");
}

/// Each line of the short report of a run that fails, without the file's name.
fn failure(name: &str, source: &str) -> Vec<String> {
    let finished = Folder::with(name, source)
        .gfxc(&format!("run -o out.png --diagnostic-format short {name}"))
        .fails(1, "error");
    finished.stderr.lines().filter_map(|line| Some(line.strip_prefix(name)?.to_owned())).collect()
}

#[test]
fn a_predicted_failure_is_reported_once() {
    for (name, source) in [
        ("a.g2d", "print(\"n\" + 1)"),
        ("a.g2d", "print(late) late := 1"),
        ("a.g2d", "f := fn(a) { a } f()"),
        ("a.g2d", "print(PI(), 2)"),
        ("a.g2d", "print(1)\n(print)(2)"),
        ("a.g2d", "inks := [\"#f00\"] fillColor(inks[len(inks)])"),
        ("a.g2d", "inks := [1] print(inks[randf(1)])"),
        ("a.g2d", "for i in 3 {}"),
        ("a.svgger", "PROGRAM P { PEN_DOWN. SET_WIDTH(-1). MOVE(1). }"),
        ("a.gbc", "dq1"),
    ] {
        assert_eq!(failure(name, source).len(), 1, "{:?}", failure(name, source));
    }
}

#[test]
fn a_prediction_that_does_not_come_true_stays_a_warning() {
    let source = "if len(args()) > 0 { print(\"n\" + 1) } print(1 % 0)";
    let lines = failure("a.g2d", source);
    assert!(
        matches!(&lines[..], [warning, error] if warning.contains("W1008") && error.contains("E0201"))
    );
    Folder::with("a.g2d", source).gfxc("emit-ir a.g2d").fails(0, "W1008");
}

#[test]
fn a_channel_out_of_range_is_reported_once() {
    let finished = Folder::with("a.g2d", "size(2) fillColor(300, 0, 0) clear()").gfxc("run a.g2d");
    assert_eq!(finished.stderr.matches("W1010").count(), 1, "{}", finished.stderr);
}

#[test]
fn a_variable_that_hides_a_built_in_is_blamed_once() {
    for source in [
        "for line in [\"a\"] { print(line) }\nline(1, 1, 2, 2)",
        "label := fn(text) {\ntext(text, 1, 1) } label(\"a\")",
        "size := 8\nsize(size)",
    ] {
        let report = Folder::with("a.g2d", source).gfxc("run a.g2d").fails(1, "E0203").stderr;
        assert_eq!(report.matches("this hides the built-in").count(), 1, "{report}");
    }
}

#[test]
fn a_division_that_makes_a_call_fail_is_reported_once() {
    let folder = Folder::with("a.g2d", "for t in range(0, 1, 1 / 10) { print(t) }");
    let report = folder.gfxc("run a.g2d").fails(1, "E1506").stderr;
    assert!(report.contains("`1.0 / 10`") && !report.contains("warning"), "{report}");
}

#[test]
fn a_null_is_blamed_on_the_lookup_that_gave_it() {
    for (statement, lookup) in [
        ("sqrt(a[i])", "a[i]"),
        ("2 * float(\"two\")", "float(\"two\")"),
        ("lerp(1, a[0], h.r)", "h.r"),
        ("a[0] * a[i] + 1", "a[i]"),
        ("-h.list[i]", "h.list[i]"),
        ("a[i][0]", "a[i]"),
        ("h.draw()", "h.draw"),
        ("h.none.x = 1", "h.none"),
        ("h.count += 1", "h.count"),
        ("for x in h.none {}", "h.none"),
        ("for x in range(h.n) {}", "h.n"),
        ("while (true) { x := a[i] print(x < 1) }", "a[i]"),
    ] {
        let source = format!("f := fn(a, h, i) {{ {statement} }} f([1], {{\"list\": []}}, 5)");
        let lines = failure("a.g2d", &source);
        assert!(lines[0].contains(&format!("]: `{lookup}` is null")), "{statement}: {lines:?}");
    }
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
    report_wrong_pictures:
        "setup := fn() { fillColor(300, 0, 0) }\ndraw := fn() {\n    for i in range(8) {\n        if i % 2 { circle(i / 8 * WIDTH, 4 / 3 * PI, 5) fill() }\n    }\n}",
    report_null_from_an_index: "inks := [\"#f00\"]\nfor i in range(2) { fillColor(inks[i]) }",
    report_null_from_a_variable: "dot := {\"x\": 1}\ny := dot.y\nprint(dot.x + y)",
    report_unbound_at_run_time: "show := fn() { print(title) }\nshow()\ntitle := \"late\"",
    report_call_trace:
        "label := fn(n) { \"item \" + n }\nlist := fn(n) { label(n) }\nprint(list(1))",
}
