//! Definitions, references and renaming within one file.

use super::editor::{Editor, list};

#[test]
fn navigation_and_rename_respect_scopes() {
    for (name, program, places) in [
        ("a.g2d", "n := 1\nf := fn(n) { n‸ + n }\nprint(n, ", &["1:8-9", "1:13-14", "1:17-18"][..]),
        ("a.pprs", "def f(n: int) {}\ndef main() { n: int = 1; put(‸n, }", &["1:13-14", "1:29-30"]),
        (
            "a.svgger",
            "PROGRAM P { MOVE( }\nFUNCTION F(n) MOVE(‸n).\nFUNCTION G(n) MOVE(n).",
            &["1:11-12", "1:19-20"],
        ),
    ] {
        let mut editor = Editor::with(name, program);
        let mut places: Vec<_> = places.iter().map(|place| format!("{name} {place}")).collect();
        assert_eq!(editor.definition(), places[0]);
        assert_eq!(editor.references(), places);
        assert_eq!(list(&editor.ask("documentHighlight")).len(), places.len());
        places.sort();
        assert_eq!(editor.rename("count"), Ok(places));
    }
}

#[test]
fn gbc_navigates_by_number() {
    let mut editor = Editor::with("a.gbc", "a7,1 {7d) q7 ra‸7 L");
    assert_eq!(editor.definition(), "a.gbc 0:1-2");
    assert_eq!(editor.references(), ["a.gbc 0:1-2", "a.gbc 0:15-16"]);
}

#[test]
fn rename_refuses_what_would_break_the_program() {
    let g2d = "outer := 1\nf := fn(‸n) { n + outer }\nprint(f(1))";
    let svgger = "PROGRAM P { F. G. }\nFUNCTION ‸F() {}\nFUNCTION G() {}";
    for (name, program, new_name, reason) in [
        ("a.g2d", g2d, "while", "keyword"),
        ("a.g2d", g2d, "2x", "isn't a name"),
        ("a.g2d", g2d, "", "isn't a name"),
        ("a.g2d", g2d, "circle", "built into"),
        ("a.g2d", g2d, "outer", "clash"),
        ("a.g2d", "‸print(1)", "say", "a built-in"),
        ("a.g2d", "print(1 ‸+ 1)", "plus", "no name"),
        ("a.pprs", "def main() { ‸a: int; b: int; }", "b", "can't rename"),
        ("a.pprs", "def ‸main() {}", "start", "can't"),
        ("a.svgger", svgger, "G", "can't rename"),
        ("a.svgger", svgger, "repeat", "can't rename"),
    ] {
        let refusal = Editor::with(name, program).rename(new_name).expect_err(new_name);
        assert!(refusal.contains(reason), "{new_name}: {refusal}");
    }
}

#[test]
fn rename_leaves_no_use_behind_wherever_a_stray_bracket_falls() {
    for (name, start, rest) in [
        ("a.g2d", "‸zed := 1 # zed\n", "f := fn ( a ) { if a { zed } } print ( f ( zed ) )"),
        (
            "a.pprs",
            "def ‸zed() {} // zed\n",
            "def main ( ) { if ( true ) { zed ( ) ; } zed ( ) ; }",
        ),
        ("a.svgger", "FUNCTION ‸zed() {} // zed\n", "PROGRAM P { REPEAT 2 { zed . } zed . }"),
    ] {
        let mut editor = Editor::with(name, "");
        for (gap, _) in rest.match_indices(' ') {
            for bracket in ['(', ')', '{', '}'] {
                let broken = format!("{start}{} {bracket}{}", &rest[..gap], &rest[gap..]);
                editor.retype(name, &broken);
                assert_eq!(editor.rename("other").map(|places| places.len()), Ok(3), "{broken}");
            }
        }
    }
}

#[test]
fn rename_names_the_line_where_an_error_hides_a_use() {
    let mut editor = Editor::with("a.pprs", "def ‸f() {}\ndef f(a: int) {}\n) f");
    let refusal = editor.rename("other").unwrap_err();
    assert!(refusal.contains("a.pprs:3"), "{refusal}");
}
