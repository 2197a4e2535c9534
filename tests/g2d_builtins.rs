//! g2D's built-ins in whole programs, where the conformance cases don't reach.

mod inputs;
mod paint;
mod text;
mod values;
mod warnings;

use crate::support::{Folder, picture, printed, report};

const CLEAR: [u8; 4] = [0; 4];
const BLACK: [u8; 4] = [0, 0, 0, 255];
const WHITE: [u8; 4] = [255; 4];

/// Called through an array, a built-in can't be replaced by the optimiser's own operation.
#[test]
fn a_calculation_gives_the_same_inline_and_as_a_call() {
    let inputs = ["0", "-0.0", "-7", "2.5", "-0.5", "9223372036854775807 + 1", "1 / 0", "0 / 0"];
    let mut calls = Vec::new();
    for (position, x) in inputs.iter().enumerate() {
        let unary = [
            "sin", "cos", "atan", "sqrt", "abs", "int", "float", "tan", "asin", "acos", "exp",
            "log",
        ];
        calls.extend(unary.map(|name| (name, x.to_string())));
        let y = inputs[(position * 3 + 1) % inputs.len()];
        calls.extend(["pow", "atan2", "hypot"].map(|name| (name, format!("{x}, {y}"))));
        calls.push(("dist", format!("{x}, 1, 2.5, {y}")));
        if !x.contains('/') {
            calls.extend(["floor", "ceil", "round"].map(|name| (name, x.to_string())));
        }
    }
    let run = |before: &str, after: &str| {
        let line = |(name, list): &(_, _)| format!("print({before}{name}{after}({list}), \" \")\n");
        printed("a.g2d", &calls.iter().map(line).collect::<String>())
    };
    let inline = run("", "");
    assert_eq!(inline.split_whitespace().count(), calls.len());
    assert_eq!(inline, run("[", "][0]"));
}

#[test]
fn functions_and_conversions_of_odd_values_print() {
    let source =
        r#"print([sin, fn() {}], int(true), float(false), int([]), int("2.5"), float("1e3"))"#;
    assert_eq!(printed("a.g2d", source), "[<builtin sin>, <fn>]10nullnull1000");
}

#[test]
fn values_that_contain_themselves_print_and_compare() {
    let source = r#"loop := fn(end) { a := [0, end] h := {"a": a} a[0] = h a }
        print(loop(1), " ", loop(1)[0], " ", loop(1) == loop(1), " ", loop(1) == loop(2))"#;
    assert_eq!(printed("a.g2d", source), "[{a: [...]}, 1] {a: [{...}, 1]} true false");
}

#[test]
fn one_seed_gives_one_sequence() {
    let source = r#"printf("%d %d %.4f %.4f", randi(1000), randi(9.6, 4), randf(), randf(-8, -4))"#;
    let folder = Folder::with("a.g2d", source);
    assert_eq!(folder.gfxc("run --seed 0 a.g2d").success().stdout, "324 6 0.3596 -7.9542");
}

#[test]
fn which_pictures_a_program_outputs() {
    let files = |source| {
        let folder = Folder::with("a.g2d", source);
        folder.gfxc("run --size 4x4 -d out a.g2d").success();
        folder.files()[1..].join(" ")
    };
    assert_eq!(files("size(2) viewport(0, 1, 0, 1) print(1)"), "");
    assert_eq!(files("clear()"), "out/a.png");
    assert_eq!(files("clear() exit() snapshot()"), "out/a.png");
    assert_eq!(files("snapshot() clear() size(2) clear()"), "out/a_0001.png");
}

#[test]
fn size_forgets_the_saved_pens_and_the_background() {
    let source = "size(2) fillColor(\"#f00\") clear() push()
        size(2) pop() viewport(0, 2, 0, 2) rect(0, 0, 1, 1) fill()";
    assert_eq!(picture("a.g2d", source).pixels, [CLEAR, CLEAR, WHITE, CLEAR]);
}

#[test]
fn dashes_that_make_no_pattern_are_solid() {
    for lengths in ["0, 0", "3, -1", "[]", "1 / 0, 2"] {
        let source = format!("size(9, 1) dashes({lengths}) line(-1, 0.5, 10, 0.5) stroke()");
        assert_eq!(picture("a.g2d", &source).pixels, [BLACK; 9], "{lengths}");
    }
}

#[test]
fn shapes_that_are_not_finite_leave_the_rest_of_the_picture() {
    let shapes = [
        "circle(2, 2, n)",
        "arc(2, 2, 1, 0, n)",
        "rect(0, 0, n, 2, n)",
        "star(2, 2, 5, n, 1)",
        "moveTo(0, 0) arcTo(n, 0, 3, 3, n)",
        "rotate(n) point(1, 1)",
    ];
    for number in ["1 / 0", "0 / 0"] {
        let painted =
            shapes.map(|shape| format!("push() {shape} fillAndStroke() pop()\n")).concat();
        let source = format!("size(4) n := {number}\n{painted}rect(0, 0, 1, 1) fill()");
        assert_eq!(picture("a.g2d", &source).pixel(0, 0), WHITE);
    }
}

#[test]
fn run_time_reports() {
    let programs = [
        "shapes := [circle]\nshapes[0](1, 2)\nfill()",
        "radii := [\"10\"]\ncircle(5, 5, radii[0])\nfill()",
        "print(max([1, null]))",
        "printf(\"%d%\\n\", 50)",
        "printf(\"%d\\n\", pow(2, 8))",
        "ink := \"tomatoes\"\nfillColor(ink)",
        "fillColor([255, 0])",
        "print(sort([1, \"2\"]))",
        "print(sort([{}], fn(it) { it.age }))",
        "print(choose([]))",
        "routeTo(5, 0)\nstroke()",
        "viewport(0, 0, 10, 10)",
        "size(0)",
    ];
    insta::assert_snapshot!(programs.map(|source| report("a.g2d", source)).join("\n"));
}
