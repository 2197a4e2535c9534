//! Gradients, clips, opacity, stroke styles and images.

use super::{BLACK, CLEAR, WHITE};
use crate::support::{Folder, picture, printed};

const RED: [u8; 4] = [255, 0, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];

/// The pixels of a canvas that is 4 by 1.
#[track_caller]
fn strip(body: &str) -> Vec<[u8; 4]> {
    let halves = r#"[[0.5, "red"], [0.5, [0, 0, 255]]]"#;
    picture("a.g2d", &format!("size(4, 1) _halves := {halves}\n{body}")).pixels
}

#[test]
fn a_gradient_keeps_the_matrix_under_which_it_was_made() {
    let body = "translate(-1, 0) g := linearGradient(0, 0, 4, 0, _halves) identity()
        fillColor(g) translate(2, 0) rect(-2, 0, 4, 1) fill()";
    assert_eq!(strip(body), [RED, BLUE, BLUE, BLUE]);
}

#[test]
fn clear_and_viewport_lay_a_gradient_whatever_the_clip_and_the_opacity() {
    let body = "fillColor(linearGradient(0, 0, 4, 0, _halves))
        rect(0, 0, 1, 1) clip() opacity(0.5) clear()";
    assert_eq!(strip(body), [RED, RED, BLUE, BLUE]);
    let wiped = format!("{body} fillColor(\"lime\") rect(0, 0, 4, 1) fill() viewport(0, 1, 0, 1)");
    assert_eq!(strip(&wiped), [RED, RED, BLUE, BLUE]);
}

#[test]
fn clips_narrow_and_an_empty_path_leaves_nothing() {
    let cover = "rect(0, 0, 4, 1) fill()";
    let narrowed = format!("rect(0, 0, 3, 1) clip() rect(1, 0, 3, 1) clip() {cover}");
    assert_eq!(strip(&narrowed), [CLEAR, WHITE, WHITE, CLEAR]);
    let holed = format!("fillRule(\"evenodd\") rect(0, 0, 4, 1) rect(1, 0, 1, 1) clip() {cover}");
    assert_eq!(strip(&holed), [WHITE, CLEAR, WHITE, WHITE]);
    assert_eq!(strip(&format!("clip() {cover}")), [CLEAR; 4]);
    assert_eq!(strip(&format!("clip() size(4, 1) {cover}")), [WHITE; 4]);
}

#[test]
fn pop_brings_back_every_setting() {
    let scene = r#"fillColor("gold") dashes(7, 5) strokeWeight(3)
        rect(4, 4, 30, 30) rect(10, 10, 9, 9) fillAndStroke() text("Ag", 20, 20) snapshot("a.png")
        imageRect(imageGet("a.png"), 0, 0, 99, 99) snapshot("a.png")"#;
    let settings = r#"lineCap("butt") lineJoin("miter") dashOffset(3) fillRule("evenodd") opacity(0.5)
        blendMode("difference") font("serif") imageSmoothing(false) circle(9, 9, 9) clip()"#;
    let draw = |before: &str| {
        let folder = Folder::with("a.g2d", format!("size(40) {before} {scene}"));
        folder.gfxc("run a.g2d").success();
        folder.picture("a.png")
    };
    assert_eq!(draw(&format!("push() {settings} pop()")), draw(""));
    assert_ne!(draw(settings), draw(""));
}

#[test]
fn the_dash_offset_may_be_set_before_or_after_the_dashes() {
    for settings in ["dashOffset(1) dashes(2, 2)", "dashes(2, 2) dashOffset(-3)"] {
        let body = format!("{settings} lineCap(\"butt\") line(0, 0.5, 4, 0.5) stroke()");
        assert_eq!(strip(&body), [BLACK, CLEAR, CLEAR, BLACK]);
    }
}

const TWO_PIXELS: &str = r#"size(2, 1) fillColor("red") clear() fillColor("blue") rect(1, 0, 1, 1) fill()
    snapshot("two.png") two := imageGet("two.png")"#;

#[test]
fn an_image_fills_a_rectangle_and_a_negative_side_does_not_mirror_it() {
    for area in ["0, 0, 4, 1", "4, 1, -4, -1"] {
        let source = format!(
            "{TWO_PIXELS} size(4, 1) imageSmoothing(false) imageRect(two, {area}) snapshot(\"b.png\")"
        );
        let folder = Folder::with("a.g2d", source);
        folder.gfxc("run a.g2d").success();
        assert_eq!(folder.picture("b.png").pixels, [RED, RED, BLUE, BLUE]);
    }
}

#[test]
fn a_pixel_is_read_at_the_rounded_down_place() {
    let reads = "print(pixel(two, 0.9, 0), pixel(two, 1, 0.9))
        print(pixel(two, -0.1, 0), pixel(two, 2, 0), pixel(two, 0 / 0, 0), pixel(two, 4294967296, 0))";
    let expected = format!("[255, 0, 0, 255][0, 0, 255, 255]{}", "[0, 0, 0, 0]".repeat(4));
    assert_eq!(printed("a.g2d", &format!("{TWO_PIXELS} {reads}")), expected);
}

#[test]
fn nested_clips_count_against_the_memory_limit() {
    let folder = Folder::with("a.g2d", "while (true) { circle(1, 1, 1) clip() }");
    folder.gfxc("run --max-memory 16M a.g2d").fails(1, "E0207");
}

#[test]
fn an_svg_defines_a_gradient_once_however_often_it_is_set() {
    let source = r#"g := radialGradient(9, 9, 9, ["red", "blue"]) i := 0
        while (i < 5) { fillColor(g) circle(i, 9, 4) fill() fillColor("tan") point(i, 2) fill() i = i + 1 }"#;
    let svg = Folder::with("a.g2d", source).gfxc("emit-svg -o - a.g2d").success().stdout;
    assert_eq!(svg.matches("<radialGradient").count(), 1);
}
