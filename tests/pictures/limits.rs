//! Painting and encoding keep to the limits, and memory doesn't grow with the work.

use crate::support::Folder;

/// One stroke with thousands of millions of dashes' worth of pixels to visit.
const LONG_CALL: &str = "size(2000) strokeWeight(0.5) dashes(1, 1)
    i := 0 while (i < 100000) { lineTo(i % 2 * 2000, i % 1999) i = i + 1 }
    stroke()";

#[test]
fn one_long_drawing_call_meets_the_time_and_memory_limits() {
    let folder = Folder::with("a.g2d", LONG_CALL);
    for output in ["-o a.png -j 1", "-o a.png -j 2", "-o a.svg", "--reveal 1"] {
        folder.gfxc(&format!("run a.g2d {output} --timeout 0.5")).fails(1, "E0208");
        folder.gfxc(&format!("run a.g2d {output} --max-memory 64M")).fails(1, "E0207");
    }
    assert_eq!(folder.files(), ["a.g2d"]);
}

#[test]
fn shapes_and_frames_do_not_pile_up() {
    let source = "size(200) i := 0
        while (i < 30000) {
            rect(i % 200, i / 200, 1, 1) fill()
            if i % 1000 == 0 { snapshot() }
            i = i + 1
        }";
    let folder = Folder::with("a.g2d", source);
    for format in ["png", "gif", "apng"] {
        folder.gfxc(&format!("run a.g2d -f {format} -j 4 --max-memory 1M")).success();
    }
}

#[test]
fn a_picture_that_cannot_be_written_ends_a_program_that_draws_no_more() {
    let folder = Folder::with("a.g2d", "size(2) clear() snapshot(\"file/a.png\") while (true) { }");
    folder.and("file", "").gfxc("run a.g2d -j 2").fails(2, "file/a.png");
}

#[test]
fn only_a_canvas_that_is_used_counts() {
    let folder = Folder::with("a.g2d", "size(2) clear()");
    folder.gfxc("run a.g2d --scale 100 --max-memory 1M").success();
    assert_eq!(folder.picture("a.png").size(), (200, 200));
}

#[test]
fn a_canvas_that_the_scale_makes_too_large_is_blamed_where_it_is_made() {
    let folder = Folder::with("a.g2d", "size(2) snapshot()\nsize(20000, 2)\nsnapshot()");
    folder.gfxc("run a.g2d --scale 2 --diagnostic-format short").fails(1, ":2:1: error[E0209]");
    assert_eq!(folder.files(), ["a.g2d", "a_0001.png"]);
}
