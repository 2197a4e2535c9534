//! Shapes that painters are known to get wrong, as pixels and as SVG.

use std::f64::consts::PI;

use super::{BLACK, assert_ink, g2d_as_png_and_svg, ink};
use crate::support::Folder;

#[test]
fn a_vast_dashed_line_shows_its_visible_dashes() {
    let line = |end| format!("size(10) dashes(2, 1) line(0, 5, {end}, 5) stroke()");
    let short = g2d_as_png_and_svg(&line("20"));
    let long = g2d_as_png_and_svg(&line("100000000"));
    assert_eq!(long[0], short[0]);
    for picture in long {
        let alpha = |x| picture.pixel(x, 5)[3];
        assert!([2, 5, 8].into_iter().all(|gap| alpha(gap) < alpha(gap - 1)));
    }
}

#[test]
fn huge_numbers_draw_the_part_that_is_in_sight() {
    for far in ["100000000", "pow(10, 20)", "pow(10, 300)"] {
        let program = |shape| format!("size(20) far := {far} strokeWeight(2) {shape}");
        assert_ink(&program("line(-far, 10, far, 10) stroke()"), 40.0);
        assert_ink(&program("circle(10, 10, far) fill()"), 400.0);
        assert_ink(&program("dashes(1, 3) circle(10, 10, far) stroke()"), 0.0);
        assert_ink(&program("triangle(-far, -far, far, far, far, -far) fill()"), 200.0);
        assert_ink(&program("strokeWeight(far) dashes(2, 1) line(1, 1, 9, 9) stroke()"), 400.0);
        assert_ink(&program("dashes(far, 1) line(-5, 10, 25, 10) stroke()"), 40.0);
        assert_ink(&program("dashes(1.0 / far) line(-5, 10, 25, 10) stroke()"), 40.0);
        assert_ink(&program("scale(far, far) rect(0, 0, 1, 1) fill()"), 400.0);
        assert_ink(&program("fontSize(far) text(\"A\", 30, -5)"), 0.0);
    }
}

#[test]
fn what_is_not_finite_is_left_out_with_one_warning() {
    for bad in ["sqrt(-1)", "1.0 / 0", "-1.0 / 0"] {
        for shape in [
            "line(0, 0, bad, 5) stroke()",
            "circle(5, 5, bad) fill()",
            "rect(bad, bad, 5, 5) fill()",
            "text(\"A\", bad, 9)",
        ] {
            let source = format!(
                "size(20) bad := {bad} i := 0 while (i < 3) {{ {shape} i = i + 1 }} \
                 rect(0, 0, 4, 4) fill()"
            );
            assert_ink(&source, 16.0);
            let warnings = Folder::with("a.g2d", &source).gfxc("run a.g2d").success().stderr;
            assert_eq!(warnings.matches("W0051").count(), 1, "{source}\n{warnings}");
        }
    }
}

#[test]
fn a_line_of_no_length_is_a_round_dot() {
    for shape in [
        "line(10, 10, 10, 10)",
        "dashes(3, 30) line(10, 10, 10, 10)",
        "dashes(0, 30) line(10, 10, 30, 10)",
        "line(10, 10, 10.0001, 10)",
        "moveTo(10, 10) lineTo(10, 10) closePath()",
        "rect(10, 10, 0, 0)",
    ] {
        assert_ink(&format!("size(20) strokeWeight(8) {shape} stroke()"), PI * 16.0);
    }
}

#[test]
fn a_pen_wider_than_its_circle_leaves_no_hole() {
    assert_ink("size(50) strokeWeight(30) circle(25, 25, 5) stroke()", PI * 400.0);
}

#[test]
fn thin_strokes_have_their_true_weight() {
    // As a hairline it would have one pixel in each column.
    assert_ink("size(60) line(-4, 2, 64, 53) stroke()", 75.0);
    assert_ink("size(60) strokeWeight(0) line(0, 0, 60, 60) stroke()", 0.0);
}

#[test]
fn soft_edges_keep_their_colour() {
    for picture in g2d_as_png_and_svg("size(40) circle(20, 20, 15) fill()") {
        let edge: Vec<_> = picture.pixels.iter().filter(|it| (1..255).contains(&it[3])).collect();
        assert!(edge.len() > 60 && edge.iter().all(|pixel| pixel[..3] == [255; 3]));
    }
}

#[test]
fn a_translucent_stroke_does_not_darken_where_it_crosses_itself() {
    let source = "size(40) strokeColor(0, 0, 0, 100) strokeWeight(6)
        line(0, 20, 40, 20) line(20, 0, 20, 40) stroke()";
    for picture in g2d_as_png_and_svg(source) {
        assert_eq!(picture.pixel(20, 20), picture.pixel(5, 20));
    }
}

#[test]
fn a_character_that_the_font_lacks_is_a_box_with_one_warning() {
    let source = "size(60) text(\"A漢\", 30, 30) text(\"漢\", -99, 0)";
    let warnings = Folder::with("a.g2d", source).gfxc("run a.g2d").success().stderr;
    assert_eq!(warnings.matches("W0050").count(), 1, "{warnings}");
    assert!(warnings.contains("`漢` (U+6F22)"), "{warnings}");
    let letter = g2d_as_png_and_svg("size(60) text(\"A \", 30, 30)");
    for (both, letter) in g2d_as_png_and_svg(source).iter().zip(&letter) {
        assert!(ink(letter) > 15.0 && ink(both) > ink(letter) + 15.0);
        assert!((0..60).all(|y| (0..30).all(|x| both.pixel(x, y) == letter.pixel(x, y))));
    }
}

#[test]
fn clearing_replaces_even_opaque_paint() {
    let source =
        "size(4) fillColor(0, 0, 0) clear() fillColor(0, 0, 0, 51) clear() fillColor(0, 0, 0)
        rect(0, 0, 1, 1) fill()";
    for picture in g2d_as_png_and_svg(source) {
        assert_eq!([picture.pixel(0, 0), picture.pixel(2, 2)], [BLACK, [0, 0, 0, 51]]);
    }
}
