//! The frontend as a whole, from text to reports, IR and index.

use gfxc_frontend::index::Target;
use gfxc_frontend::{NoImports, testing};
use gfxc_ir::drawing::Color;
use gfxc_ir::program::{Program, verify};

use super::*;

fn analyze(text: &str) -> Analysis {
    let mut sources = Sources::default();
    SvgGer.analyze(sources.add("test.svgger", text), &mut sources, &NoImports)
}

fn lowered(text: &str) -> Program {
    let mut sources = Sources::default();
    let file = sources.add("test.svgger", text);
    let compiled = SvgGer.compile(file, &mut sources, &NoImports, &Options::default());
    let program =
        compiled.executable.unwrap_or_else(|| panic!("{:?}", compiled.diagnostics)).program;
    verify(&program).unwrap();
    program
}

/// A whole file whose `PROGRAM` runs `statements`.
fn program(statements: &str) -> String {
    format!("PROGRAM P {{ PEN_DOWN.\n{statements}\n}}")
}

/// Each report is its code and the text that it points at.
#[track_caller]
fn reports(text: &str, expected: &[&str]) {
    assert_eq!(testing::findings(text, &analyze(text).diagnostics), expected, "{text}");
}

#[test]
fn each_mistake_gives_one_error() {
    let cases = [
        ("MOVE(1) TURN_LEFT.", "E0101 "),
        ("MOVE(1 +).", "E0101 )"),
        ("MOVE(1. TURN_LEFT.", "E0101 "),
        ("REPEAT { MOVE(1). }", "E0101 {"),
        ("REPEAT 2 { MOVE(1). }.", "E0101 ."),
        ("MOVE(1). /* open", "E3005 /*"),
        ("MOVE(5 − 1).", "E0102 −"),
        ("MOVE(2147483648).", "E0104 2147483648"),
        ("MOVE(1 “ 2).", "E0102 “"),
        ("MOVE(1.5).", "E0104 1.5"),
        ("MOVE(.5).", "E0104 .5"),
        ("PEN UP.", "E0101 PEN UP"),
        ("MOVE(size).", "E0105 size"),
        ("TURNLEFT.", "E0105 TURNLEFT"),
        ("P.", "E0105 P"),
        ("GO_TO(1).", "E0107 GO_TO(1)"),
        ("MOVE.", "E0107 MOVE"),
    ];
    for (statements, expected) in cases {
        reports(&program(statements), &[expected]);
    }
}

#[test]
fn each_habit_from_another_language_gives_one_hint() {
    let cases = [
        ("MOVE(1); TURN_LEFT.", ";"),
        ("for (i = 0; i < 4; i++) { MOVE(1). }", "for"),
        ("IF n == 0 { MOVE(1). }", "IF"),
        ("let x = 5;", "let"),
        ("x = 5.", "x"),
        ("x += 1.", "x"),
        ("i++.", "i"),
        ("RETURN.", "RETURN"),
        ("forward(10).", "forward"),
        ("MOVE 10.", "MOVE"),
        ("MOVE(7 % 2).", "%"),
        ("#a comment", "#"),
        ("SET_COLOR(#ff8000).", "#ff8000"),
        ("SET_COLOR('red').", "'red'"),
        ("REPEAT 4 TIMES { MOVE(1). }", "TIMES"),
    ];
    for (statements, expected) in cases {
        reports(&program(statements), &[&format!("E0108 {expected}")]);
    }
}

#[test]
fn other_languages_words_are_free_as_names() {
    reports("PROGRAM P { if(1). for. } FUNCTION if(let) MOVE(let). FUNCTION for() PEN_DOWN.", &[]);
}

#[track_caller]
fn fixes(text: &str, expected: &str) {
    let fixed = testing::fixed(text, &analyze(text).diagnostics);
    assert_eq!(fixed, expected);
    assert!(!report::has_errors(&analyze(&fixed).diagnostics));
}

#[test]
fn fixes_mend_statements() {
    let cases = [
        (
            "MOVE(1); MOVE(2) TURN_LFET.\nPEN_UP\n# ok",
            "MOVE(1). MOVE(2). TURN_LEFT.\nPEN_UP.\n// ok",
        ),
        ("REPEAT 4 [ go to(1, 2). ]", "REPEAT 4 { GO_TO(1, 2). }"),
        ("REPEAT 4. { PEN_UP. }", "REPEAT 4 { PEN_UP. }"),
        ("PEN_UP.;", "PEN_UP."),
    ];
    for (wrong, right) in cases {
        fixes(&program(wrong), &program(right));
    }
}

#[test]
fn fixes_mend_headings() {
    for heading in ["F(n)", "void F(n)", "FUNCTON F(n)", "FUNCTION F(int n)"] {
        let text = format!("PROGRAM P F(1). {heading} {{ MOVE(n). }}");
        assert_eq!(analyze(&text).diagnostics.len(), 1, "{heading}");
        fixes(&text, "PROGRAM P F(1). FUNCTION F(n) { MOVE(n). }");
    }
    fixes("PROGRAM P F. FUNCTION F {}", "PROGRAM P F. FUNCTION F() {}");
}

#[test]
fn constants_that_a_command_refuses_are_warned_of() {
    let text = "PROGRAM P F(1). FUNCTION F(n) { PEN_DOWN.
        SET_COLOR(n, 256, 0). SET_COLOR(n * 999, 0, 255). SET_WIDTH(1 - 2). SET_WIDTH(-n). }";
    reports(text, &["W3002 SET_COLOR(n, 256, 0)", "W3002 SET_WIDTH(1 - 2)"]);
}

#[test]
fn headings_are_checked() {
    reports("", &["E3001 "]);
    reports("FUNCTION F() {}", &["E3001 FUNCTION"]);
    reports("FUNCTION F() {} PROGRAM P F.", &["E3001 PROGRAM"]);
    reports("PROGRAM P {} program Q {}", &["E3001 program"]);
    reports("MOVE(1).", &["E0101 MOVE"]);
    reports("PROGRAM P() {}", &["E0101 ()"]);
    reports("PROGRAM P F(1). FUNCTION F { MOVE(n). }", &["E0101 {"]);
    reports("PROGRAM P { F. FUNCTION F() {}", &["E0101 "]);
    reports(
        "PROGRAM P {} FUNCTION F(a, a) {} FUNCTION F() {} FUNCTION MOVE() {}",
        &["E0106 a", "E0106 F", "E3002 MOVE"],
    );
}

#[test]
fn what_the_program_cannot_reach_is_warned_of() {
    reports(
        "PROGRAM P F(1). FUNCTION F(a) {} FUNCTION G() { PEN_DOWN. G. }",
        &["W3001 P", "W0101 a", "W0101 G"],
    );
    reports(
        &program("REPEAT 2 { RETURN_IF_ZERO(1 - 1). } PEN_UP. MOVE(1)."),
        &["W0102 PEN_UP. MOVE(1)."],
    );
    reports(&program("REPEAT 0 RETURN_IF_ZERO(0). PEN_UP."), &["W0102 RETURN_IF_ZERO(0)."]);
    reports("PROGRAM P F(0). FUNCTION F(n) { REPEAT n RETURN_IF_ZERO(0). PEN_DOWN. }", &[]);
}

#[test]
fn every_command_lowers_to_valid_ir() {
    for Definition { name, parameters, .. } in COMMANDS {
        let arguments = vec!["-n / (n + 1)"; parameters.len()].join(", ");
        let text = format!("PROGRAM P F(1). FUNCTION F(n) REPEAT n {name}({arguments}).");
        assert_eq!(lowered(&text).functions.len(), 2);
    }
}

#[test]
fn long_chains_work_and_deep_nests_are_refused() {
    let run = || {
        let sum = program(&format!("MOVE(0{}).", " + 1".repeat(100_000)));
        assert!(lowered(&sum).functions[0].size() > 100_000);
        reports(&program(&format!("MOVE({}1{}).", "(".repeat(256), ")".repeat(256))), &[]);
        for (start, opener) in [("", "{"), ("", "REPEAT 1 "), ("MOVE(", "("), ("MOVE(", "-")] {
            let found =
                analyze(&program(&format!("{start}{}", opener.repeat(200_000)))).diagnostics;
            assert_eq!(found.iter().map(|error| error.code.0).collect::<Vec<_>>(), ["E0103"]);
        }
    };
    std::thread::Builder::new().stack_size(256 << 20).spawn(run).unwrap().join().unwrap();
}

#[test]
fn half_typed_code_is_indexed() {
    let text =
        "PROGRAM P { set_color(255, 2 * 64, 0). Box(1, 2). }\nFUNCTION Box(w, h) { GO_TO(h, ";
    let index = analyze(text).index;
    let symbols: Vec<_> = index.symbols.iter().map(|symbol| &symbol.signature.text).collect();
    assert_eq!(symbols, ["P", "Box(w, h)", "w", "h"]);
    assert!(index.symbols[2].scope.touches(text.len()));
    let targets: Vec<_> = index.references.iter().map(|reference| reference.target).collect();
    let (builtin, symbol) = (Target::Builtin, Target::Symbol);
    assert_eq!(targets, [builtin("SET_COLOR"), symbol(1), symbol(3), builtin("GO_TO")]);
    let [color] = &index.colors[..] else { panic!("expected one colour") };
    assert_eq!(
        (&text[color.span.range()], color.color),
        ("255, 2 * 64, 0", Color::new(255, 128, 0, 255))
    );
}

#[test]
fn guessing_stops_after_many_errors() {
    let errors = analyze(&program(&"MOVR(1).\n".repeat(200))).diagnostics;
    assert_eq!(errors.len(), 200);
    assert!(errors[0].fix.is_some() && errors[199].fix.is_none());
}

#[test]
fn what_the_original_refuses_is_not_portable() {
    let portable = |text: &str| {
        let mut sources = Sources::default();
        let file = sources.add("test.svgger", text);
        testing::findings(text, &SvgGer.check_portable(file, &mut sources, &NoImports))
    };
    assert_eq!(
        portable(&program("move(-1 * (2 - 3)). TURN_LEFT(). REPEAT 2 {}")),
        ["PROGRAM", "move", "-", "(", "(", "{"].map(|text| format!("W0104 {text}"))
    );
    assert_eq!(portable(&(program("F(1 - 2).") + "FUNCTION F(n) { MOVE(n). }")), [""; 0]);
}
