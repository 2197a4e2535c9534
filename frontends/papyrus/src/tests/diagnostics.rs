//! Which problems are found, and that each is found once.

use gfxc_frontend::{Frontend, NoImports};
use gfxc_ir::source::Sources;

use super::{Files, NONE, in_main, problems};
use crate::Papyrus;

#[track_caller]
fn finds(body: &str, expected: &[&str]) {
    assert_eq!(problems(&in_main(body)), expected, "{body}");
}

#[test]
fn syntax_and_type_errors_are_reported_together() {
    let body = "a: int = 1\nb: float = a;\nput(a, , #000000ff);\nfill(b + nope);\nfill(1);";
    finds(body, &["E0101 ", "E2001 a", "E0101 ,", "E0105 nope", "E2001 1"]);
}

#[test]
fn a_syntax_error_hides_no_error_in_another_statement() {
    finds("x: int\nif (x) { return x; }", &["E0101 ", "E2001 x", "E2001 x"]);
}

#[test]
fn a_quotient_of_ints_is_not_mended_into_a_wrong_float() {
    let diagnostics = Files::program(&in_main("_t: float = 1 / 2;")).analyze().0.diagnostics;
    assert!(diagnostics[0].fix.is_none() && diagnostics[0].help[0].contains("drops the fraction"));
}

#[test]
fn a_function_in_another_languages_shape_is_one_error() {
    assert_eq!(problems("def main():\n    resize(1, 1)\n    resize(2, 2)\n"), ["E0101 :"]);
    assert_eq!(problems("def main()\n n: int; if (n > 0) { } resize(n, n); }"), ["E0101 "]);
    assert_eq!(problems("N = 3; def main() { resize(N, N); }"), ["E2007 N = 3;"]);
}

#[test]
fn a_loop_is_called_endless_only_when_that_is_certain() {
    let warns = |rest: &str| {
        let found =
            problems(&format!("pub def grow() {{ }} pub def f(x: int, y: int) {{ while {rest} }}"));
        found.iter().any(|each| each.starts_with("W0103"))
    };
    assert!(warns("(x < 8) { y = y + 1; grow(); }"));
    assert!(warns("(x < width()) { put(x, y, #000000ff); }"));
    assert!(warns("(y < 8) { while (x < 8) { x = x + 1; } }"));
    assert!(!warns("(x < y) { if (true) { y = y - 1; } }"));
    assert!(!warns("(x < 8) { while (y < 8) { return; } }"));
    assert!(!warns("(x < width()) { grow(); }"));
    assert!(!warns("(x < width()) { resize(0, 0); }"));
    assert!(!warns("(x < red(sample(0, 0))) { fill(#000000ff); }"));
    assert!(!warns("(true) { }"));
    assert!(!warns("(x < 8) { if (y > 0) { break; } }"));
    assert!(!warns("(x < 8) { x += 1; }"));
    assert!(!warns("(x < int(random() * 9)) { }"));
    assert!(warns("(x < abs(y)) { for (i in range(3)) { break; } }"));
}

#[test]
fn a_bare_block_is_a_scope() {
    assert_eq!(problems("pub def f(): int { { _x: int; } { _x: bool; return 1; } }"), NONE);
}

#[test]
fn void_names_only_a_result() {
    assert_eq!(problems("def main(): void { }"), NONE);
    finds("_x: void;", &["E0105 void"]);
}

#[test]
fn an_import_that_no_call_can_spell_asks_for_an_alias() {
    for name in ["my-lib", "3d", "if"] {
        let files = Files::program(&format!("import \"{name}\"; def main() {{ }}"));
        let diagnostics = files.and(name, "pub def f() { }").analyze().0.diagnostics;
        assert!(diagnostics[0].help[0].contains("`as`"), "{name}");
    }
}

#[test]
fn one_mistake_gives_one_error() {
    for (body, expected) in [
        ("x = 1; put(x, x, #000000ff);", "E0105 x"),
        ("radius: int = 1; resize(raduis, 1);", "E0105 raduis"),
        ("x: integer = 1; resize(x, x + 1);", "E0105 integer"),
        ("x: int; x: float; resize(x, int(x));", "E0106 x"),
        ("x: int; if (x = 1) { }", "E0101 ="),
        ("x: int; if (x > 1 { resize(x, x); }", "E0101 "),
        ("x: int; if (x > 1) resize(x, x);", "E0101 resize"),
        ("resize(1 2);", "E0101 2"),
        ("resize(1, 2;", "E0101 "),
        ("resize(1e5, 1);", "E0104 1e5"),
        ("resize(fill(#000000ff) + 1, 1);", "E2001 fill(#000000ff)"),
        ("if (1 < 2 < 3) { }", "E2002 <"),
        ("for (i: int = 0; i < 3; i++) {\n put(i, i, #000000ff);\n}", "E0108 for"),
        ("for i in 3 {\n put(i, i, #000000ff);\n}", "E0108 i in 3"),
        ("for (i in 3) { }", "E2030 3"),
        ("for (i in range(0.5)) { }", "E2001 0.5"),
        ("for (i in range(3)) { i += 1; }", "E2033 i"),
        ("for (i in range(3)) { } resize(i, 1);", "E0105 i"),
        ("i: int; i += 0.5;", "E2001 0.5"),
        ("range(3);", "E0105 range"),
        ("_t: float = 1 / 2;", "E2001 1 / 2"),
        ("const n: int = 1; resize(n, n);", "E0108 const"),
        ("fill(\"red\");", "E2001 \"red\""),
        ("resize(param(\"n\", 0, 1, 9), 1);", "E0120 param(\"n\", 0, 1, 9)"),
        ("subcanvas(0, 0, 1, 1) { copy_canvas(); }", "E2021 copy_canvas()"),
        ("let x = 1; resize(x, x);", "E0108 let"),
        ("x := 1; resize(x, x);", "E0108 :="),
        ("/* a\nb */", "E0108 /*"),
        ("x: int[3]; resize(x, x);", "E0108 ["),
        ("x: int; x[0] = 1;", "E0108 ["),
        ("x: int; resize(x[0], 1);", "E0108 ["),
        ("x: int = 1 << 3;", "E0108 <<"),
        ("x: bool; x = x ? false : true;", "E0108 ?"),
        ("width = 4; resize(width, width);", "E0105 width"),
        ("x: int; do { x = x + 1; } while (x < 3);", "E0108 do"),
        ("x: int; switch (x) { case 1: break; }", "E0108 switch"),
        ("if (true) { } } fill(#000000ff);", "E0101 }"),
        ("if (true)) { fill(#000000ff); }", "E0101 )"),
        ("fill(255, 0, 0);", "E0107 fill(255, 0, 0)"),
        ("#include this\n", "E0108 #"),
        ("if (true) { break; }", "E2032 break;"),
        ("while (true) { break }", "E0101 "),
        ("subcanvas(1, 2, 3) { }", "E0107 subcanvas(1, 2, 3)"),
        ("_x: int = 1 “ 2;", "E0102 “"),
        ("resize(１, 2);", "E0102 １"),
        ("resize(1, h = 2);", "E0108 h ="),
        ("put(0, 0, col: rgb(1, 2, 3));", "E0108 col:"),
        ("n: int; def f(a: int): int { if (a > n) { return 1; } } resize(f(n), n);", "E0101 def"),
        ("f(); pub fn f() { def g() { } }", "E0101 pub"),
        ("  import \"lib/a\"; a.f();", "E0101 import"),
        ("  import \"a\" as b; b.f();", "E0101 import"),
    ] {
        finds(body, &[expected]);
    }
}

#[test]
fn an_import_of_single_names_is_one_error() {
    for import in ["from a import f", "from \"a\" import f, g;", "import { f } from \"a\";"] {
        let found = problems(&format!("{import}\ndef main() {{ f(); a.g(); nope(); }}"));
        assert_eq!(found, [format!("E0108 {import}"), "E0105 nope".into()]);
    }
}

#[test]
fn from_is_an_ordinary_name() {
    let text = "def from(_a: int, from: int) { } import \"a\" as from; def main() { from.f(); from(1, 2); }";
    assert_eq!(Files::program(text).and("a", "pub def f() { }").problems(), NONE);
}

#[test]
fn a_missing_brace_does_not_hide_the_next_function() {
    assert_eq!(
        problems("def main() { if (true) { f(1); }\ndef f(x: float) { }"),
        ["E2001 1", "E0101 "]
    );
}

#[test]
fn fixes_give_a_sound_program() {
    let bodies = [
        "int x = 2; x += x * 2; x++; x--; resize(x ** 2, 1)",
        "var x: float = 1; resize(int(x), x);",
        "resize(int(clamp(1.5, 0, width())), int(2) + floor(3)); resize(2.0, int(float(1.5)));",
        "fill(\"tomato\"); fill(param(\"ink\", \"#f80\"));",
        "x = .5; fill(#f80); if x < 2.0 & true { }",
        "x: int; x == 2; if (x > 1.5) { } elif (x) { }",
        "fill(red); fill(WHITE); fill(0xff8800); fill(0xff880080); resize(int(PI * 1e2), 0x10);",
        "dx: int; dy = 2; if (dx === dy || dx <> 1) { }",
        "if (1 =< 2); { fill(00ff00ff); } else (1 => 2) { }",
        "for (i: int = 0; i < 3; i++) { } for (int i = 9; i >= 0; i -= 2) { }",
        "for i in range(3) { } for (j: int in range(3)) { } for (k in width()) { }",
        "x: float = 1 / 2 * 3.0; x ^= 2; ++x; x %= 2; resize(int(min(x, 1)), 1);",
        "resize(1 − 2, 3 × 4);;",
    ];
    let programs = [
        "function Main() { f(1); }\ndef f(int x) -> int { return x; }",
        "public def f() int { return 1; } main() { f(); }",
    ]
    .map(String::from);
    for mut text in bodies.map(in_main).into_iter().chain(programs) {
        for _ in 0..10 {
            let diagnostics = Files::program(&text).analyze().0.diagnostics;
            let Some(fix) = diagnostics.into_iter().find_map(|each| each.fix) else { break };
            text.replace_range(fix.span.range(), &fix.replacement);
        }
        assert_eq!(problems(&text), NONE, "{text}");
    }
}

#[test]
fn words_of_other_languages_are_ordinary_names() {
    let text = "def for(let: int) { } def elif(color: color) { }
        def main() { fn: int; int: int = fn--1; for(int); in: int; break: int = in; break -= 1;
            for (continue in range(break)) { for(continue); continue; } if (true) { } elif(#00000000); }";
    assert_eq!(problems(text), NONE);
}

#[test]
fn every_path_must_return() {
    let function = |body| problems(&format!("pub def f(a: bool): int {{ {body} }}"));
    assert_eq!(function("if (a) { return 1; } else { return 2; }"), NONE);
    assert_eq!(function("while ((true)) { }"), NONE);
    assert_eq!(function("while (true) { if (a) { break; } }"), ["E2004 int"]);
    assert_eq!(function("while (true) { while (a) { break; } continue; }"), NONE);
    assert_eq!(function("subcanvas(0, 0, 1, 1) { return 1; }"), NONE);
    assert_eq!(function("while (a) { return 1; }"), ["E2004 int"]);
    assert_eq!(function("return;"), ["E2001 return;"]);
    assert_eq!(function("return 1; a = a; a = !a;"), ["W0102 a = a; a = !a;"]);
}

#[test]
fn a_c_style_for_is_translated_only_where_that_keeps_its_meaning() {
    let fix = |head: &str, body: &str| {
        let text = format!("pub def f(n: int) {{ for ({head}) {{ {body} }} }}");
        let mut diagnostics = Files::program(&text).analyze().0.diagnostics;
        diagnostics.remove(0).fix.map(|fix| fix.replacement)
    };
    assert_eq!(fix("i: int = 0; i < n; i++", "").unwrap(), "i in range(n)");
    assert_eq!(fix("int i = 1; i <= n * 2; i = i + 3", "").unwrap(), "i in range(1, n * 2 + 1, 3)");
    assert_eq!(fix("let i = n; i >= 0; --i", "").unwrap(), "i in range(n, -1, -1)");
    assert_eq!(fix("i: int = 0; i < n; i++", "i += 1;"), None);
    assert_eq!(fix("n = 0; n < 9; n++", ""), None);
    assert_eq!(fix("i: int = 1; i < n; i *= 2", ""), None);
    assert_eq!(fix("x: float = 0; x < n; x++", ""), None);
    assert_eq!(fix(";;", ""), None);
}

#[test]
fn a_constant_is_known_before_the_run() {
    assert_eq!(problems("pub const A: int = B * 2; const B: int = red(hsl(0.0, 9.0, 9.0));"), NONE);
    assert_eq!(problems("pub const A: int = B; const B: int = A + 1;"), ["E2035 A"]);
    assert_eq!(problems("pub const A: int = 1 % (2 - 2);"), ["E0201 %"]);
    assert_eq!(problems("pub const A: float = random();"), ["E2034 random()"]);
    assert_eq!(problems("pub const A: int = f(); def f(): int { return 1; }"), ["E2034 f()"]);
    assert_eq!(problems("pub const A = 1;"), ["E0108 A"]);
    assert_eq!(problems("const A: int = 1; def main() { A = 2; A += 1; }"), ["E2033 A"; 2]);
    assert_eq!(problems("const A: int = 1; pub def f(A: int) { }"), ["E0106 A"]);
    assert_eq!(problems("const A: int = 1; def main() { }"), ["W0101 A"]);
    let files = Files::program("import \"a\"; def main() { resize(a.W, a.H); resize(a.f, 1); }");
    let files = files.and("a", "pub const W: int = 1; const H: int = 2; pub def f() { }");
    assert_eq!(files.problems(), ["E2013 H", "E0105 f"]);
}

#[test]
fn a_lost_fraction_is_pointed_out_only_where_it_was_surely_wanted() {
    finds("resize(1 / 2 * 100, int(4 / 3 * 9.0));", &["W2002 1 / 2", "W2002 4 / 3"]);
    finds("resize(100 * 1 / 2, 255 / 2 + 4 / 2 + 0 / 2);", &[]);
    finds(
        "for (x in range(width())) { resize(x / width() * 255, x * 255 / width()); }",
        &["W2002 x / width()"],
    );
    finds(
        "x: int; while (x < 9) { x += int(float(x / 9)) + x / 3; } resize(x / 9, 1);",
        &["W2002 x / 9"],
    );
    finds("for (x in range(-9, 4)) { resize(x / 4, 1); }", &[]);
}

#[test]
fn a_fraction_is_not_mended_into_an_int() {
    for body in
        ["fill(rgb(1.0, 0.5, 0.0));", "for (t in range(0.0, 1.0, 0.1)) { }", "x: int; x += 0.5;"]
    {
        let diagnostics = Files::program(&in_main(body)).analyze().0.diagnostics;
        assert!(matches!(&diagnostics[..], [error] if error.fix.is_none()), "{diagnostics:?}");
    }
}

#[test]
fn a_range_with_dots_is_one_error() {
    finds("for (x in 0..8) { }", &["E0108 .."]);
}

#[test]
fn a_falling_range_needs_its_step() {
    finds("for (i in range(9, 0)) { } for (i in range(9, 0, -1)) { }", &["W0102 9, 0"]);
}

#[test]
fn hsl_is_not_given_fractions() {
    finds("fill(hsl(0.3, 1.0, 0.5)); fill(hsl(0.0, 0.0, 0.0));", &["W2004 1.0, 0.5"]);
}

#[test]
fn portable_programs_use_no_addition() {
    let portable = |text: &str| {
        let mut sources = Sources::default();
        let file = sources.add("main.pprs", text);
        let warnings = Papyrus.check_portable(file, &mut sources, &NoImports);
        warnings.iter().map(|each| &text[each.span.range()]).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(portable("def abs(x: int): int { return x % 2; } def main() { abs(1 - 1); }"), "");
    let text = "const N: float = 1.5 % 1.0;
        fn main() { for (i in range(2)) { n: int; n += abs(i); later(N); break; } }
        def later(_x: float) { }";
    assert_eq!(portable(text), "const % fn for += abs later break;");
}

#[test]
fn only_a_module_may_lack_main() {
    assert_eq!(problems("pub def f() { }"), NONE);
    assert_eq!(problems(""), ["E2005 "]);
    assert_eq!(problems("def main(a: int) { } def main() { main(1); }"), NONE);
}

#[test]
fn what_is_unused_is_pointed_out() {
    let text = "import \"a\"; import \"a\" as b;
        def ping() { pong(); } def pong() { ping(); } def _spare(unread: int) { }
        def main() { written: int; written = 1; _kept: int; b.f(); }";
    let found = Files::program(text).and("a", "pub def f() { } pub def g() { }").problems();
    assert_eq!(found, ["W0101 a", "W0101 ping", "W0101 pong", "W0101 written"]);
}

#[test]
fn a_canvas_is_called_unsaved_only_when_that_is_certain() {
    finds(
        "create_canvas(1, 1); create_canvas(2, 2); save_canvas();",
        &["W2001 create_canvas(1, 1)"],
    );
    finds("create_canvas(1, 1); if (width() > 0) { save_canvas(); }", &[]);
    let helpers = "pub def open() { create_canvas(1, 1); } pub def close() { save_canvas(); }";
    let with_helpers = |body| problems(&format!("{helpers} {}", in_main(body)));
    assert_eq!(with_helpers("open();"), ["W2001 create_canvas(1, 1)"]);
    assert_eq!(with_helpers("open(); create_canvas(2, 2); close(); close();"), NONE);
}

#[test]
fn a_failed_import_is_one_error() {
    for (import, expected) in [
        ("\"nowhere\" as a", "E2010 nowhere"),
        ("\"a.pprs\"", "E2011 .pprs"),
        ("a", "E0101 a"),
        ("'a'", "E0104 'a'"),
        ("“a”", "E0102 “a”"),
    ] {
        let files = Files::program(&format!("import {import}; def main() {{ a.f(); }}"));
        assert_eq!(files.and("a", "pub def f() { }").problems(), [expected]);
    }
}

#[test]
fn a_backslash_separates_folders_too() {
    let files = Files::program(r#"import "lib\a"; def main() { a.f(); }"#);
    assert_eq!(files.and("lib/a", "pub def f() { }").problems(), NONE);
}

#[test]
fn a_cycle_shows_its_chain() {
    let files = Files::program("import \"a\" as _a; def main() { }")
        .and("a", "import \"b\" as _b;")
        .and("b", "import \"a\" as _a;");
    let messages: Vec<_> = files.analyze().0.diagnostics.into_iter().map(|d| d.message).collect();
    assert_eq!(messages, ["imports form a cycle: a.pprs -> b.pprs -> a.pprs"]);
}
