//! Long, deep and mangled input.

use super::{Files, NONE, in_main, problems};

#[test]
fn long_chains_are_not_nesting() {
    let sum = format!("resize(1{}, 2{});", " + 1".repeat(100_000), " ^ 1".repeat(5_000));
    let choices = format!("if (true{}) {{ }}", " || false && true".repeat(5_000));
    assert_eq!(problems(&in_main(&(sum + &choices + &" else if (false) { }".repeat(5_000)))), NONE);
}

#[test]
fn a_long_ladder_of_constants_evaluates_each_once() {
    let rung = |at: u32| format!("pub const C{at}: int = C{0} + C{0};", at + 1);
    assert_eq!(
        problems(&((0..20_000).map(rung).collect::<String>() + "const C20000: int = 1;")),
        NONE
    );
}

#[test]
fn deep_nesting_is_refused() {
    for opening in [
        "(",
        "-",
        "!",
        "f(",
        "2 ^ -x ^ -",
        "if (true) {",
        "if (true) ",
        "if (true) { } else {",
        "{",
    ] {
        let found = problems(&in_main(&opening.repeat(20_000)));
        assert!(
            matches!(&found[..], [only] if only.starts_with("E0103")),
            "{opening}: {}",
            found.len()
        );
    }
}

#[test]
fn deep_nesting_is_refused_in_a_function_without_braces() {
    assert_eq!(problems(&format!("def main() {}", "(\n".repeat(2_000))), ["E0103 ("]);
}

#[test]
fn a_long_ladder_of_imports_loads_each_module_once() {
    let rungs = 2_000;
    let rung = |next| {
        format!("import \"{next}\" as a; import \"{next}\" as b; pub def f() {{ a.f(); b.f(); }}")
    };
    let files = Files::program(&(rung(0) + "def main() { f(); }"));
    let files = (0..rungs).fold(files, |files, at| files.and(&at.to_string(), &rung(at + 1)));
    let (analysis, sources) = files.and(&rungs.to_string(), "pub def f() { }").analyze();
    assert_eq!((analysis.diagnostics.len(), sources.iter().count()), (0, rungs + 2));
}

#[test]
fn every_cut_and_gap_in_a_program_is_survived() {
    let text = "import \"a\" as b; // é
        const K: int = 2; pub def h() { for (i in range(1, K)) { if (i > K) { break; } } }
        pub fn f(x: int, c: color): float { if (x < -1 && !true) { return 2.5 ^ -x; } else { return 1.0; } }
        def main() { n: int = 3 % 2; while (n > 0) { subcanvas(0, 0, n, 1) { b.g(f(n, #000000ff)); } n = n - 1; } }";
    let problems = |text: &str| Files::program(text).and("a", "pub def g(x: float) { }").problems();
    assert_eq!(problems(text), NONE);
    for (at, character) in text.char_indices() {
        problems(&text[..at]);
        problems(&text[at..]);
        let found = problems(&format!("{}{}", &text[..at], &text[at + character.len_utf8()..]));
        assert!(found.len() <= 5, "without byte {at}: {found:?}");
    }
}
