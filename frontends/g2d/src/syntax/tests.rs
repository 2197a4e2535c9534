use super::ast::{Expr, ExprKind};
use super::is_incomplete;
use crate::testing::{checked, findings, fixed};

/// The source of `expr`, with parentheses round each operation.
fn grouped(expr: &Expr, text: &str) -> String {
    match &expr.kind {
        ExprKind::Chain(first, links) => links.iter().fold(grouped(first, text), |left, link| {
            format!("({left} {} {})", &text[link.op_span.range()], grouped(&link.operand, text))
        }),
        ExprKind::Prefix(op, operand) => format!("({op:?} {})", grouped(operand, text)),
        ExprKind::Bind(name, value) => format!("({} := {})", name.text, grouped(value, text)),
        _ => text[expr.span.range()].into(),
    }
}

fn statements(text: &str) -> Vec<String> {
    checked(text, |checked| {
        checked.modules[0].parsed.statements.iter().map(|each| grouped(each, text)).collect()
    })
}

fn string(literal: &str) -> String {
    checked(literal, |checked| match &checked.modules[0].parsed.statements[0].kind {
        ExprKind::Str(text) => text.clone(),
        other => panic!("not a string: {other:?}"),
    })
}

#[test]
fn operators_group_by_precedence_and_then_to_the_left() {
    assert_eq!(statements("a - b * c % d - e"), ["((a - ((b * c) % d)) - e)"]);
    assert_eq!(statements("a || b && c == d < e + f"), ["(a || (b && (c == (d < (e + f)))))"]);
    assert_eq!(
        statements("a := b := !c[0] == -d(1)"),
        ["(a := (b := ((Not c[0]) == (Neg d(1)))))"]
    );
    assert_eq!(statements("a--b"), ["(a - (Neg b))"]);
    assert_eq!(statements("a := --\nb"), ["(a := (Neg (Neg b)))"]);
}

#[test]
fn a_line_break_is_white_space() {
    assert_eq!(statements("f\n(1) g(2);; h\n- 1"), ["f\n(1)", "g(2)", "(h - 1)"]);
    assert_eq!(statements("return\n1"), ["return\n1"]);
}

#[test]
fn escapes_stand_for_bytes() {
    assert_eq!(string(r#""a\"\\\n\r\t\x41""#), "a\"\\\n\r\tA");
    assert_eq!(string(r#""\xc3\xa9 \xe9""#), "é é");
    assert_eq!(string(r#""ends in \"""#), "ends in \"");
    assert_eq!(findings(r#"print("é\q \x4")"#), [r"E0104 \q", r"E0104 \x"]);
}

#[test]
fn the_string_that_lacks_its_quote_is_the_one_blamed() {
    let text = "print(\"two\nlines\")\nprint(\"open)\nprint(\"closed\")";
    assert_eq!(findings(text), ["E0104 \"open"]);
    assert_eq!(fixed(text), text.replace("open", "open\""));
}

#[test]
fn independent_mistakes_are_each_reported_once() {
    let text = "print(1 +)\nprint(2 3)\na := [1, , 2]\nwhile a { a[0] := nope }";
    assert_eq!(
        findings(text),
        ["E0101 )", "E0101 3", "E0101 ,", "E0101 a", "E0101 :=", "E0105 nope"]
    );
}

#[test]
fn a_mistake_in_a_header_or_a_block_has_no_cascading_errors() {
    for (text, culprits) in [
        ("f := fn(a) -> int { a }", &["-"][..]),
        ("while (true); { print(1); print(2) }", &[";"]),
        ("if 1 {} else (2) { print(2) }", &["("]),
        ("if (1) print(1) else print(2)", &["print", "print"]),
        ("f := fn(w):\n  if w:\n    print(w)\n  else:\n    print(w)\nf(1)", &[":", ":", ":"]),
        ("switch 1 {\n case 1:\n  print(1)\n default:\n  print(2)\n}", &[":", ":"]),
        ("draw() { print(1); print(2) }\ndraw()", &["{"]),
        ("f := fn(int n) { n }", &["n"]),
        ("a, b := 1\nprint(a, b)", &[","]),
        ("circle(1, sin(2)\nfill()", &[""]),
    ] {
        let expected: Vec<_> = culprits.iter().map(|culprit| format!("E0101 {culprit}")).collect();
        assert_eq!(findings(text), expected, "{text}");
    }
}

#[test]
fn a_line_that_continues_by_accident() {
    let text = "f := fn(x) {\n  print(x)\n  (x)\n  [0]\n  -x\n}\nf(1)";
    assert_eq!(findings(text), ["W1007 (", "W1007 [", "W1007 -"]);
    let meant = "x := 1\n  -2\n  - 3\nprint(x,\n(x),\n[x], {x: 1}, {str(x): 2});\n(print)(x)";
    assert_eq!(findings(meant), [""; 0]);
}

#[test]
fn a_habit_from_another_language_is_one_error() {
    for (text, habit) in [
        ("for (let i = 0; i < 3; i++) { print(i) }", "for"),
        ("for (x of [1, 2]) {\n print(x)\n}", "for"),
        ("for i, x in [1, 2] { print(i, x) }", "for"),
        ("for i in 0..3 { print(i) }", ".."),
        ("let a, b; print(a, b)", "let"),
        ("print(2 ** 3)", "**"),
        ("print(1 > 2 ? 3 : 4)", "?"),
        ("/* a\n b */ print(1)", "/*"),
        ("a := [0] print(a[0]++)", "++"),
        ("print(not true)", "not"),
        ("do { print(1) } while (false)", "do"),
        ("repeat 4 { print(1); print(2) }", "repeat"),
        ("f := x => x * 2", "=>"),
        ("f := (a, b) => { print(a); print(b) }", "=>"),
        ("a := 1 if (a => 2) {}", "=>"),
        ("let a = 1, b, c = [a, 2]; print(a, b, c)", "let"),
        ("class A {\n constructor(x) { this.x = x; }\n show() {}\n}", "class"),
        ("import shapes\nshapes.dot()", "import"),
    ] {
        assert_eq!(findings(text), [format!("E0108 {habit}")]);
    }
}

#[test]
fn fixes_give_programs_with_nothing_wrong() {
    for (wrong, right) in [
        ("let x = 1 const y := x print(y)", "x := 1 y := x print(y)"),
        ("i := [0]; i[0]++; n := 1; n --; ++n", "i := [0]; i[0] += 1; n := 1; n -= 1; n += 1"),
        ("function f(a) { a } fn g() { f } g()", "f := fn(a) { a } g := fn() { f } g()"),
        ("if 1 === 2 {} elif 1 <> 2 and True {}", "if 1 == 2 {} else if 1 != 2 && true {}"),
        ("let a = 1, b, c = a; print(b, c)", "a := 1  b := null  c := a; print(b, c)"),
        (
            "print((a, b) => a + b, x => { x }, () => 1)",
            "print(fn(a, b) { a + b }, fn(x) { x }, fn() { 1 })",
        ),
        ("print(`${1}% of \"${2}\"`)", r#"print(sprintf("%v%% of \"%v\"", 1, 2))"#),
        ("if (true) print(1); else print(2);", "if (true) { print(1) } else { print(2) }"),
        (
            "for i in range(2):\n  print(i)\n  print(i)\nprint(1)",
            "for i in range(2) {\n  print(i)\n  print(i)\n}\nprint(1)",
        ),
        (
            "switch 1 {\n case 1:\n  print(1);\n  break;\n}",
            "switch 1 {\n case 1 {\n  print(1)\n }\n}",
        ),
        ("let x; x = 1 print(x)", "x := null; x = 1 print(x)"),
        ("int n = 1; void f() { n } f()", "n := 1; f := fn() { n } f()"),
        (
            "switch { default { fillColor(#f00) } }",
            "switch true { default { fillColor(\"#f00\") } }",
        ),
        ("n := 1 print(n)\n[n, n]\n", "n := 1 print(n);\n[n, n]\n"),
        ("print('a \"b\"')", r#"print("a \"b\"")"#),
        ("print(.5, 5., 1e3, 25e-2, 0xff, 1_000)", "print(0.5, 5.0, 1000.0, 0.25, 255, 1000)"),
        ("print(99999999999999999999)", "print(99999999999999999999.0)"),
        ("i : = 0 while i < 3 { i = i + 1 }", "i := 0 while (i < 3) { i = i + 1 }"),
    ] {
        assert_eq!(fixed(wrong), right);
        assert_eq!(findings(right), [""; 0]);
    }
}

#[test]
fn other_languages_for_loops_are_rewritten() {
    for (wrong, right) in [
        ("(let i = 0; i < 9; i++)", "i in range(9)"),
        ("(int i = 1; i <= n; ++i)", "i in range(1, n + 1)"),
        ("(i = n - 1; i >= 0; i--)", "i in range(n - 1, -1, -1)"),
        ("(let i = n; i > 0; i -= n / 2)", "i in range(n, 0, -(n / 2))"),
        ("(var i = 0; i <= 1; i = i + 0.25)", "i in range(0, 1 + 0.125, 0.25)"),
        ("(let i = 0; i < a.length; i += 2)", "i in range(0, len(a), 2)"),
        ("i := 0; i < n; i++", "i in range(n)"),
        ("(const i of a)", "i in a"),
        ("(i in a)", "i in a"),
    ] {
        let program = |header| format!("n := 4 a := [n] for {header} {{ print(a, i) }}");
        assert_eq!(fixed(&program(wrong)), program(right));
        assert_eq!(findings(&program(right)), [""; 0]);
    }
    assert_eq!(
        fixed("for (let i = 1; i < 9; i *= 2) { print(i) }"),
        "i := 1  while (i < 9) { print(i)  i *= 2 }"
    );
    assert_eq!(fixed("for (;;) { break }"), "while (true) { break }");
}

#[test]
fn the_keywords_of_other_languages_are_plain_names() {
    let text =
        "for := fn(or, not) { or(not) } let := 1 for(print, let) h := {} print(h.def, h.default)";
    assert_eq!(findings(text), [""; 0]);
}

#[test]
fn every_kind_of_nesting_is_limited() {
    for opener in [
        "(",
        "[",
        "{",
        "-",
        "!",
        "if ",
        "while ",
        "switch ",
        "a := ",
        "a += ",
        "a := x => ",
        "for x in ",
        "a[",
        "fn() {",
        "if 1: ",
    ] {
        let text = opener.repeat(5_000) + "1";
        let parse = move || checked(&text, |checked| checked.diagnostics);
        let errors = std::thread::Builder::new().stack_size(256 << 20).spawn(parse).unwrap();
        let mut codes: Vec<_> = errors.join().unwrap().iter().map(|error| error.code.0).collect();
        // Each arrow is also a mistake of its own.
        codes.retain(|&code| code != "E0108" || !opener.contains("=>"));
        assert_eq!(codes, ["E0103"], "{opener}");
    }
}

#[test]
fn any_prefix_of_a_program_can_be_checked() {
    let text = "f := fn(a, b) { switch a { case 1, 2 { return } default { b.c[\"é\\n\"] = {1: -2.5} } } }
        if !f(1, [2]) { x := 1 } else if 2 >= 3 { while (x) { x += 'a' } } else { for y in import(\"m\") { break } for (let i = 0; i <= 2; i += 1) {} } /**/";
    for (end, _) in text.char_indices() {
        // This slices the text by each span, which fails if the span isn't a valid one.
        assert!(findings(&text[..end]).len() <= 8, "{}", &text[..end]);
    }
}

#[test]
fn an_entry_is_incomplete_if_more_can_mend_it() {
    for text in [
        "f(1,",
        "x := ",
        "1 +",
        "\"a",
        "if x { [",
        "while (x)",
        "if x {} else",
        "h.",
        "for x in a",
        "x +=",
    ] {
        assert!(is_incomplete(text), "{text}");
    }
    for text in ["", "f(1)", "f(1]", "\"(\" # (", "if x {}", "}"] {
        assert!(!is_incomplete(text), "{text}");
    }
}

#[test]
fn a_full_width_digit_is_one_error() {
    assert_eq!(findings("print(１)"), ["E0102 １"]);
}
