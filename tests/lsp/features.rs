//! Each feature in each language. Most of these programs have a syntax error, as they do while
//! they are being typed.

use serde_json::{Value, json};

use super::editor::{Editor, list, range, span, text};

#[test]
fn completion_offers_what_is_in_scope() {
    for (name, program, offered, hidden) in [
        (
            "a.g2d",
            "f := fn(theirs) { theirs }\ng := fn(mine) {\n  circle(m‸",
            &["mine", "f", "circle", "PI", "while"][..],
            "theirs",
        ),
        (
            "a.pprs",
            "def f() { theirs: int; }\ndef main() {\n  mine: int = 1;\n  put(‸\n}",
            &["mine", "f", "create_canvas", "subcanvas"],
            "theirs",
        ),
        (
            "a.svgger",
            "PROGRAM P {}\nFUNCTION F(theirs) {}\nFUNCTION G(mine) { MOVE(‸",
            &["mine", "F", "PEN_DOWN", "REPEAT"],
            "theirs",
        ),
        ("a.gbc", "L20‸", &["C", "d", "s"], "z"),
    ] {
        let found = Editor::with(name, program).completions();
        for label in offered {
            assert!(found.iter().any(|each| each == label), "{name}: no {label} in {found:?}");
        }
        assert!(!found.iter().any(|each| each == hidden), "{name}");
    }
}

#[test]
fn locals_are_offered_on_a_new_line_of_an_unclosed_function() {
    for (name, program) in [
        ("a.g2d", "f := fn() {\n  mine := 1\n  ‸"),
        ("a.pprs", "def main() {\n  mine: int = 1;\n  ‸"),
        ("a.svgger", "FUNCTION F(mine) {\n  PEN_UP.\n  ‸"),
    ] {
        assert_eq!(Editor::with(name, program).completions()[0], "mine", "{name}");
    }
}

#[test]
fn completion_keeps_out_of_comments_strings_and_literals() {
    for (name, program) in [
        ("a.g2d", "# ci‸"),
        ("a.g2d", "print(\"ci‸\")"),
        ("a.g2d", "h := {}\nh.ci‸"),
        ("a.pprs", "def main() { fill(#f‸"),
        ("a.svgger", "PROGRAM P { /*\nMO‸ */ }"),
        ("a.svgger", "PROGRAM P { PEN_DOWN.‸ }"),
    ] {
        assert_eq!(Editor::with(name, program).completions(), [""; 0], "{program}");
    }
}

#[test]
fn hover_shows_declarations_comments_and_built_ins() {
    for (name, program, parts) in [
        ("a.g2d", "# Of a box.\narea := fn(w, h) { w * h }\nar‸ea(1, ", &["w, h", "Of a box."][..]),
        ("a.g2d", "cir‸cle(1, ", &["circle(x, y"]),
        ("a.pprs", "def main() { count: int = 1; put(cou‸nt, }", &["count: int"]),
        ("a.pprs", "def main() { sam‸ple(1, 1) }", &["sample(", "color"]),
        ("a.svgger", "PROGRAM P { go_‸to(1, }", &["GO_TO("]),
        ("a.gbc", "p‸sa0 +1 ,2 L", &["Sine"]),
        ("a.gbc", "r1+2‸*3", &["(1 + 2) * 3"]),
    ] {
        let hover = Editor::with(name, program).hover();
        assert!(parts.iter().all(|part| hover.contains(part)), "{program}: {hover}");
    }
}

#[test]
fn signature_help_follows_a_half_typed_call() {
    for (name, program, label, parameter) in [
        ("a.g2d", "circle(max(1, 2), ‸", "circle(", 1),
        ("a.g2d", "print(1, 2, \",\", ‸", "print(", 0),
        ("a.g2d", "circle := fn(mine, too) {}\ncircle(1, ‸", "mine, too", 1),
        ("a.pprs", "def main() { put(1, 2, ‸ }", "put(", 2),
        (
            "a.pprs",
            "def f(a: int) {}\ndef f(a: int, b: bool) {}\ndef main() { f(1, ‸",
            "b: bool",
            1,
        ),
        ("a.svgger", "PROGRAM P { set_color(1, ‸ }", "SET_COLOR(", 1),
        ("a.svgger", "PROGRAM P { F(‸ }\nFUNCTION F(side) {}", "F(side)", 0),
        ("a.gbc", "C255,a0 ,‸", "C", 2),
    ] {
        let (found, active) = Editor::with(name, program).signature().expect(program);
        assert!(found.contains(label) && active == parameter, "{program}: {found}, {active}");
    }
    assert_eq!(Editor::with("a.g2d", "circle(1, 2, 3)‸").signature(), None);
}

#[test]
fn the_outline_nests_locals_in_their_functions() {
    fn names(symbols: &Value) -> String {
        let each = list(symbols).iter().map(|symbol| match names(&symbol["children"]).as_str() {
            "" => text(&symbol["name"]).to_owned(),
            inner => format!("{}[{inner}]", text(&symbol["name"])),
        });
        each.collect::<Vec<_>>().join(" ")
    }
    for (name, program, outline) in [
        ("a.g2d", "n := 1\nf := fn(p) { local := p }\nprint(", "n f[local]"),
        ("a.pprs", "def f(p: int) { local: int = ; }\ndef main() {", "f[local] main"),
        ("a.svgger", "PROGRAM P { MOVE( }\nFUNCTION F(p) {}", "P F"),
        ("a.gbc", "{1d) L", "1"),
    ] {
        assert_eq!(names(&Editor::with(name, program).ask("documentSymbol")), outline);
    }
}

#[test]
fn colours_have_swatches_that_can_be_edited() {
    let colour = |red, blue| json!({ "red": red, "green": 0.0, "blue": blue, "alpha": 1.0 });
    for (name, program) in [
        ("a.g2d", "fillColor(\"#f00\") print("),
        ("a.g2d", "strokeColor(255, 0, 0)"),
        ("a.pprs", "def main() { fill(#ff0000ff) }"),
        ("a.svgger", "PROGRAM P { SET_COLOR(255, 0, 0). MOVE( }"),
        ("a.gbc", "C255,0,0 dL"),
        ("a.gbc", "K0,255,255,0 dL"),
    ] {
        let mut editor = Editor::with(name, program);
        let swatch = editor.ask("documentColor")[0].clone();
        assert_eq!(swatch["color"], colour(1.0, 0.0), "{program}");
        let picked = json!({ "range": swatch["range"], "color": colour(0.0, 1.0) });
        let edit = &editor.ask_with("colorPresentation", picked)[0]["textEdit"];
        editor.change(name, json!([{ "range": edit["range"], "text": edit["newText"] }]));
        assert_eq!(editor.ask("documentColor")[0]["color"], colour(0.0, 1.0), "{program}");
    }
}

#[test]
fn quick_fixes_mend_their_errors() {
    for (name, program) in [
        ("a.g2d", "radius := 1 print(\"😀\", raduis)"),
        ("a.g2d", "x = 1 print(x)"),
        ("a.pprs", "def main() { create_canvs(1, 1); save_canvas(); }"),
        ("a.svgger", "PROGRAM P { PEN_DOWN; MOVE(1). }"),
        ("a.gbc", "p2–1,0 d"),
    ] {
        let mut editor = Editor::with(name, program);
        assert_ne!(editor.errors(name), [""; 0]);
        let line = json!({ "range": span([0, 0], [0, 99]), "context": { "diagnostics": [] } });
        let action = &editor.ask_with("codeAction", line)[0];
        assert_eq!(action["kind"], "quickfix", "{program}");
        let edit = &action["edit"]["changes"][editor.uri(name)][0];
        editor.change(name, json!([{ "range": edit["range"], "text": edit["newText"] }]));
        assert_eq!(editor.errors(name), [""; 0], "{program}");
    }
}

#[test]
fn a_diagnostic_carries_its_help_and_dims_dead_code() {
    let mut editor = Editor::with("a.g2d", "f := fn() { idle := 1 2 }\nprnt(f())");
    let unknown = editor.diagnostics("a.g2d").pop().unwrap();
    assert_eq!(range(&unknown["range"]), "1:0-4");
    assert!(text(&unknown["message"]).contains("did you mean `print`?"));
    editor.change("a.g2d", json!([{ "range": unknown["range"], "text": "print" }]));
    let [unused] = &editor.diagnostics("a.g2d")[..] else { panic!("expected one") };
    assert_eq!((&unused["severity"], &unused["tags"]), (&json!(2), &json!([1])));
    editor.retype("a.g2d", "print(1 + )");
    assert_eq!(text(&editor.diagnostics("a.g2d")[0]["message"]).matches("expected").count(), 1);
}
