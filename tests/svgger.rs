//! SVG-GER, beyond the conformance cases.

use insta::assert_snapshot;

use crate::support::{Folder, picture, report};

/// The lines that a program draws, without their colour and width. Both engines must agree.
#[track_caller]
fn lines(source: &str) -> Vec<String> {
    let folder = Folder::with("a.svgger", source);
    let draw =
        |engine| folder.gfxc(&format!("emit-ir --drawing --engine {engine} a.svgger")).success();
    let (interpreted, default) = (draw("interpret").stdout, draw("auto").stdout);
    assert_eq!(interpreted, default);
    let ends = |line: &str| Some(line[line.find('(')?..=line.rfind(')')?].to_string());
    interpreted.lines().filter_map(ends).collect()
}

#[test]
fn positions_wrap() {
    let source =
        "PROGRAM P { GO_TO(2147483647, 0). PEN_DOWN. MOVE(1). MOVE((-2147483647 - 1) / -1). }";
    assert_eq!(lines(source), ["(2147483647, 0) (-2147483648, 0)", "(-2147483648, 0) (0, 0)"]);
}

#[test]
fn a_count_is_evaluated_once_and_leaves_its_parameter_alone() {
    let source = "PROGRAM P { PEN_DOWN. F(2). } FUNCTION F(n) { REPEAT n MOVE(n). MOVE(n). }";
    assert_eq!(lines(source), ["(0, 0) (2, 0)", "(2, 0) (4, 0)", "(4, 0) (6, 0)"]);
}

#[test]
fn a_function_may_share_the_programs_name() {
    let source = "PROGRAM Dash { Dash. } FUNCTION Dash() { PEN_DOWN. MOVE(3). }";
    assert_eq!(lines(source), ["(0, 0) (3, 0)"]);
}

#[test]
fn recursion_can_go_deep() {
    let source = "PROGRAM P { F(90000). PEN_DOWN. MOVE(1). }
        FUNCTION F(n) { RETURN_IF_ZERO(n). F(n - 1). MOVE(1). }";
    assert_eq!(lines(source), ["(90000, 0) (90001, 0)"]);
}

#[test]
fn random_colours_are_opaque_and_follow_the_seed() {
    let source = "PROGRAM P { SET_WIDTH(4). PEN_DOWN. REPEAT 2 { SET_RANDOM_COLOR. MOVE(4). } }";
    let folder = Folder::with("a.svgger", source);
    let colors = |seed| {
        folder.gfxc(&format!("run --seed {seed} a.svgger 8 2")).success();
        [1, 5].map(|x| folder.picture("a.png").pixel(x, 0))
    };
    let [first, second] = colors(1);
    assert!(first != second && first[3] == 255);
    assert_eq!(colors(1), [first, second]);
    assert_ne!(colors(2), [first, second]);
}

#[test]
fn a_line_as_wide_as_the_canvas_is_a_background() {
    let source =
        "PROGRAM P { SET_COLOR(1, 2, 3). SET_WIDTH(800). GO_TO(0, 400). PEN_DOWN. MOVE(800). }";
    assert!(picture("a.svgger", source).pixels.iter().all(|pixel| *pixel == [1, 2, 3, 255]));
}

#[test]
fn endless_programs_stop_at_a_limit() {
    let run =
        |source, flags| Folder::with("a.svgger", source).gfxc(&format!("run {flags} a.svgger"));
    run("PROGRAM P F. FUNCTION F() F.", "").fails(1, "E0206");
    run("PROGRAM P REPEAT 2000000000 REPEAT 2000000000 TURN_LEFT.", "--timeout 0.1")
        .fails(1, "E0208");
}

#[test]
fn reports_of_syntax() {
    let source =
        "PROGRAM P {\n  MOVE(10) TURN_LEFT.\n  GO_TO(1, ).\n  MOVE(2.5).\n  REPEAT 2 { PEN_UP }\n";
    assert_snapshot!(report("a.svgger", source));
}

#[test]
fn reports_of_names() {
    let source = "PROGRAM P {\n  Sqare(5).\n  Square.\n  GO_TO(1).\n}\n\
        FUNCTION Square(side) { MOVE(sied). }\nFUNCTION Square(a, a) {}\nFUNCTION MOVE() {}";
    assert_snapshot!(report("a.svgger", source));
}

#[test]
fn reports_of_habits() {
    let source = "PROGRAM P {\n  PEN_DOWN;\n  x = 5.\n  for (i = 0; i < 4; i++) {\n    \
        forward(10).\n    MOVE 10.\n    MOVE(7 % 2).\n  }\n}";
    assert_snapshot!(report("a.svgger", source));
}

#[test]
fn warnings() {
    let source = "PROGRAM P { Side(5, 6). }\n\
        FUNCTION Side(n, m) {\n  MOVE(n).\n  RETURN_IF_ZERO(0).\n  TURN_LEFT.\n}\n\
        FUNCTION Start() { PEN_DOWN. }";
    assert_snapshot!(report("a.svgger", source));
}

#[test]
fn report_of_a_drawing_that_misses_the_canvas() {
    let source = "PROGRAM P {\n  GO_TO(900, 20). PEN_DOWN.\n  MOVE(50). TURN_LEFT. MOVE(70).\n}";
    assert_snapshot!(report("a.svgger", source));
    assert!(Folder::with("a.svgger", source).gfxc("run a.svgger 920 30").is_clean());
}

#[test]
fn report_of_a_division_by_zero() {
    let source = "PROGRAM P { PEN_DOWN. Shrink(3). }\n\
        FUNCTION Shrink(n) {\n  MOVE(1 + 60 / n).\n  Shrink(n - 1).\n}";
    assert_snapshot!(report("a.svgger", source));
}

#[test]
fn report_of_a_channel_out_of_range() {
    let source =
        "PROGRAM P { PEN_DOWN. Shade(9). }\nFUNCTION Shade(n) { SET_COLOR(0, n * 30, 0). }";
    assert_snapshot!(report("a.svgger", source));
}
