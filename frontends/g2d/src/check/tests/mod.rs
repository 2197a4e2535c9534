mod fixes;

use gfxc_frontend::testing;

use crate::testing::{checked, findings, fixed};

#[track_caller]
fn is_clean(text: &str) {
    assert_eq!(findings(text), [""; 0]);
}

#[test]
fn an_unknown_name_gets_the_nearest_in_scope() {
    assert_eq!(fixed("radius := 1 print(raduis, Pi, ture)"), "radius := 1 print(radius, PI, true)");
    assert_eq!(fixed("print({name: 1})"), "print({\"name\": 1})");
    assert_eq!(findings("f := fn() { secret := 1 } f() print(secret)"), ["E0105 secret"]);
}

#[test]
fn an_assignment_without_a_binding_is_one_error() {
    assert_eq!(findings("n = 1 n = n + 1 print(n)"), ["E1001 n"]);
    assert_eq!(fixed("n = 1 print(n)"), "n := 1 print(n)");
    assert_eq!(fixed("total := 0 totl = 1"), "total := 0 total = 1");
    assert_eq!(findings("sin = 1"), ["E1001 sin"]);
}

#[test]
fn a_use_above_its_binding_is_a_warning_since_it_may_never_run() {
    assert_eq!(findings("if false { print(late) } late := 1"), ["W1001 late"]);
    is_clean("f := fn() { late } late := 1 f()");
}

#[test]
fn calls_of_built_ins_are_checked() {
    assert_eq!(findings("print(sqrt(1, 2))"), ["E0107 sqrt(1, 2)"]);
    assert_eq!(
        findings("s := \"1\" sqrt(s) sqrt(str(1)) len(1 + 2)"),
        ["E1501 s", "E1501 str(1)", "E1501 1 + 2"]
    );
}

#[test]
fn a_call_that_may_succeed_is_left_alone() {
    is_clean("sqrt := fn(a, b) { a + b } sqrt(1, 2)");
    is_clean("f := fn() { sqrt(1, 2) } sqrt := max f()");
    is_clean("s := \"1\" f := fn() { s = 1 } f() sqrt(s)");
    is_clean("f := fn(a, b) { len(a + b) } f(\"a\", \"b\", \"extra\")");
    is_clean("f := fn(a) { a } f = fn() { 1 } f()");
}

#[test]
fn too_few_arguments_to_a_known_function() {
    assert_eq!(findings("f := fn(a, b) { a + b } f(1)"), ["W1005 f(1)"]);
}

#[test]
fn unused_names() {
    assert_eq!(findings("a := 1 a = 2 f := fn(n) { f(1) } _b := 3"), ["W0101 a", "W0101 f"]);
}

#[test]
fn unreachable_code() {
    assert_eq!(findings("if 1 { return } else { exit() } print(1) 2"), ["W0102 print(1) 2"]);
    assert_eq!(findings("while (true) {} 1"), ["W0102 1"]);
    is_clean(
        "if 1 { return } f := fn() { return } while (f()) { return } switch 1 { case 1 { return } } 2",
    );
    assert_eq!(fixed("for i in range(9, 0) {}"), "for i in range(9, 0, -1) {}");
    is_clean("exit := print exit() 1");
}

#[test]
fn a_path_that_is_never_painted() {
    assert_eq!(findings("f := fn() { circle(1, 1, 1) } f()"), ["W1002 circle"]);
    assert_eq!(findings("circle(1, 1, 1) fill() rect(1, 1, 1, 1) snapshot()"), ["W1002 rect"]);
    is_clean("paint := stroke circle(1, 1, 1) paint()");
    is_clean("paint := fn() { fill() } circle(1, 1, 1) paint()");
    is_clean("moveTo(1, 2) print(xpos())");
}

#[test]
fn a_path_that_is_painted_after_it_was_dropped() {
    assert_eq!(
        fixed("if 1 { point(1, 1) fill() pensize(2) stroke() }"),
        "if 1 { point(1, 1) fill(true) pensize(2) stroke() }"
    );
    is_clean("f := fn() { point(1, 1) } f() fill() f() fill() if 1 { point(1, 1) } stroke()");
}

#[test]
fn angles_in_degrees() {
    assert_eq!(
        fixed("rotate(-90) rotate(22.5, 1, 1)"),
        "rotate(radians(-90)) rotate(radians(22.5), 1, 1)"
    );
    is_clean("rotate(3) rotate(6.28) rotate(12.566) rotate(90 * PI / 180)");
}

#[test]
fn an_assignment_as_a_condition() {
    assert_eq!(fixed("n := 1 if n = 2 { print(n) }"), "n := 1 if n == 2 { print(n) }");
}

#[test]
fn literal_picture_names_are_found() {
    let text = "f := fn(n) { snapshot(\"a.svg\") snapshot(n) } snapshot() snapshot(\"b.png\")";
    assert_eq!(checked(text, |checked| checked.picture_names()), ["a.svg", "b.png"]);
}

#[test]
fn statements_that_do_nothing() {
    assert_eq!(
        fixed("a := [] n := 0 append(a, 1) n == 2 f := fn() { if a { clear } n } f"),
        "a := [] n := 0 a = append(a, 1) n = 2 f := fn() { if a { clear() } n } f()"
    );
    is_clean("f := fn(a) { if a { append(a, 1) } else { sin } } a := f([]) a && f(a) push()");
}

#[test]
fn operations_that_must_fail() {
    assert_eq!(
        findings(
            "n := 1 a := [] print(\"n\" + n, width / 2, 0 < n < 2, PI(), a.length, n[0], a[0.5])"
        ),
        ["W1008 +", "W1008 /", "W1008 <", "W1008 PI", "W1008 a.length", "W1008 n[0]", "W1008 0.5"]
    );
    is_clean("n := 1 n = \"1\" print(\"n\" + n, 1 < 2 == true, int(n) + 1, keys({})[len(n) / 2])");
    is_clean("f := fn(a, b) { print(a + b + \"!\", a.x(b), (a + b)[0], {}.x, \"a\" < b) } f(1, 2)");
}

#[test]
fn a_loop_whose_counter_stands_still() {
    assert_eq!(
        findings(
            "a := [1] i := 0 while (i < 2) { i = i + 1 } while (i < len(a) * 1) {} while (i < len(a)) {}"
        ),
        ["W0103 (i < len(a))"]
    );
    is_clean("i := 0 n := 9 while (i < n - 1) { n := n - 1 }");
    is_clean("i := 0 step := fn() { i = i + 1 } while (i < 3) { step() }");
    is_clean("f := fn(i) { while (i < 3) { return } while (i < 4) { exit() } } f(0)");
    is_clean("h := {} i := 3 while (i > len(h)) { h[len(h)] = 0 } while (i > randi(9)) {}");
}

#[test]
fn channels_on_the_wrong_scale() {
    assert_eq!(
        findings("fillColor(255, 0, 0, 0.5) pencolor(0, 128, 0)"),
        ["W1010 0.5", "W1010 128"]
    );
    assert_eq!(
        fixed("fillColor(300, 0, 0) strokeColor(0, -20, 0)"),
        "fillColor(255, 0, 0) strokeColor(0, 0, 0)"
    );
    assert_eq!(
        fixed("fillColor(hsl(9, 1, 0.55)) fillColor(hsl(9, 9, 9, 0.2)) pencolor([9, 9, 9, 0.2])"),
        "fillColor(hsl(9, 100, 55)) fillColor(hsl(9, 9, 9, 51)) pencolor([9, 9, 9, 51])"
    );
    assert_eq!(findings("opacity(50) opacity(1) print(hsl(0, 0, 0), hsl(0, 90, 1))"), ["W1010 50"]);
    is_clean("fillColor(0, 1, 127.5, 255) pencolor(0.2, 1, 0)");
}

#[test]
fn a_fill_colour_that_is_set_for_text() {
    assert_eq!(
        fixed(
            "fillColor(9, 9, 9) fontSize(9) for s in [] { text(s, 1, 1) } fillColor(1, 1, 1) clear()"
        ),
        "strokeColor(9, 9, 9) fontSize(9) for s in [] { text(s, 1, 1) } fillColor(1, 1, 1) clear()"
    );
    assert_eq!(
        findings("f := fn(s) { fillColor(s) text(s, 1, 1) } f(args()[0])"),
        ["W1502 text(s, 1, 1)"]
    );
    for text in [
        "fillColor(9, 9, 9) text(s, 1, 1) if s { point(1, 1) fill() }",
        "fillColor(9, 9, 9) text(s, 1, 1) s()",
        "fillColor(9, 9, 9) clear() text(s, 1, 1)",
        "strokeColor(1, 1, 1) fillColor(9, 9, 9) text(s, 1, 1) text(s, 2, 2)",
        "strokeColor(s) if s { fillColor(s) text(s, 1, 1) }",
        "fillColor(0, 0, 0) text(s, 1, 1) fillColor(\"black\") text(s, 1, 1)",
    ] {
        is_clean(&format!("s := args()[0] {text}"));
    }
}

#[test]
fn keys_without_quotes() {
    assert_eq!(
        fixed("x := 1 y := 0.5 p := {x: x, y: y, size: 3} print(p.x)"),
        "x := 1 y := 0.5 p := {\"x\": x, \"y\": y, \"size\": 3} print(p.x)"
    );
    is_clean("x := 1 key := \"x\" print({key: 1, (x): 2}.x, {key: x}[key])");
}

#[test]
fn a_comparator_is_no_key() {
    assert_eq!(findings("print(sort([], fn(a, b) { a - b }))"), ["W1005 fn(a, b) { a - b }"]);
}

#[test]
fn names_from_other_libraries() {
    assert_eq!(fixed("lineWidth(length([TAU]))"), "strokeWeight(len([TWO_PI]))");
}

#[test]
fn a_call_is_only_an_error_if_nothing_can_guard_it() {
    assert_eq!(findings("w := 2 if len(args()) > 0 { len(w) len(2) }"), ["W1008 w", "E1501 2"]);
    assert_eq!(findings("w := 2 w += 1 len(w)"), ["W1008 w"]);
}

#[test]
fn a_jump_needs_a_loop_of_its_own_function() {
    assert_eq!(
        findings("while (true) { fn() { continue }() break } if 1 { break }"),
        ["E1003 continue", "E1003 break"]
    );
    assert_eq!(
        findings("while (true) { for x in [] { break print(x) } } 1"),
        ["W0102 print(x)", "W0102 1"]
    );
    is_clean("i := 0 while (i < 3) { if randf() < 0.5 { break } } for unread in range(3) {}");
}

#[test]
fn divisions_that_drop_a_wanted_fraction() {
    assert_eq!(
        fixed(
            "n := 8 print(1 / 2 * 100, 4 / 3 * PI, 1 / n) for i in range(n) { print(i / n, i / 9) }"
        ),
        "n := 8 print(1.0 / 2 * 100, 4.0 / 3 * PI, 1.0 / n) for i in range(n) { print(float(i) / n, float(i) / 9) }"
    );
    assert_eq!(
        findings(
            "a := [1] i := 0 while (i < len(a)) { print(i / len(a)) i += 1 } print(i / len(a))"
        ),
        ["W1012 i / len(a)"]
    );
    is_clean(
        "print(7 / 2, 4 / 2 * 3, 7 / 2 * 2, 0 / 3, 1 / 0, 100 * 1 / 2, 1 / 2.0, 1023 / 2 * PI)",
    );
    is_clean(
        "for i in range(3) { print(i / 2) } for i in range(9) { print(i / 3) } for x in range(4.0) { print(x / 4) } for i in range(9, 2, -1) { print(i / 2) }",
    );
    assert_eq!(
        findings("n := 8 for i in range(n) { print(i / (n - 1), i / 7, i / (n - 2), i / 6) }"),
        ["W1012 i / (n - 1)", "W1012 i / 7"]
    );
    is_clean("f := fn(n) { for i in range(n) { print(i / n) } } f(2.0)");
}

#[test]
fn numbers_as_conditions() {
    assert_eq!(
        fixed("n := 3 while (n) { n -= 1 if n % 2 && len([]) || !n {} else if (n + 1) {} }"),
        "n := 3 while (n != 0) { n -= 1 if n % 2 != 0 && len([]) != 0 || (n == 0) {} else if (n + 1 != 0) {} }"
    );
    is_clean("n := null n = 1 if n {} if int(input()) {} if [1][0] {} while (1) { break }");
}

#[test]
fn entry_points_that_nothing_calls() {
    assert_eq!(
        fixed("draw := fn() {} setup := fn() {}"),
        "draw := fn() {} setup := fn() {}\nsetup()\ndraw()\n"
    );
    assert_eq!(findings("setup := fn() {} draw := fn() {} setup()"), ["W1014 draw"]);
}

#[test]
fn indices_past_the_end() {
    assert_eq!(
        fixed(
            "a := [1, 2] print(a[len(a)], a[randi(2)], a[randi(0, len(a))], a[int(randf(2))], a[randf(2)])"
        ),
        "a := [1, 2] print(a[len(a) - 1], a[randi(2 - 1)], a[randi(0, len(a) - 1)], a[floor(randf(2))], a[floor(randf(2))])"
    );
    is_clean("a := [1, 2] h := {} h[len(h)] = 1 print(h[len(h)], a[randi(1)], a[len(h)], a[2.0])");
}

#[test]
fn additions_are_not_portable() {
    let portable =
        |text| checked(text, |checked| testing::findings(text, &checked.with_additions()));
    assert_eq!(
        portable("a := [1] for i in range(2) { i += 1 a[0.0] *= 2 if i > 1 { break } continue }"),
        ["for i", "range", "+=", "0.0", "*=", "break", "continue"]
            .map(|text| format!("W0104 {text}"))
    );
    assert_eq!(
        portable("fillColor(\"red\") pencolor([1, 2, 3]) snapshot(\"a.svg\") snapshot(\"a.PNG\")"),
        ["W0104 \"red\"", "W0104 [1, 2, 3]", "W0104 \"a.svg\""]
    );
    assert_eq!(
        portable(
            "a := \"red\" b := [\"f00\", [1, 2, 3]] c := [\"f00\"] pencolor(a) pencolor(b[1]) pencolor(c[0])"
        ),
        ["W0104 a", "W0104 b[1]"]
    );
    assert_eq!(
        portable("printf(\"%% %v %.1f\", push([], 1), 2)"),
        ["W0104 push([], 1)", "W0104 2"]
    );
    assert_eq!(
        portable("range := fn(break) { break } x := range(1) x = x + 1 fillColor(\"#f00\")"),
        [""; 0]
    );
}
