//! From a pixel to the source that drew it.

use serde_json::Value;

use super::session::Session;
use crate::support::{Folder, Picture};

/// `file:line` for each shape, from the top down.
#[track_caller]
fn places(session: &Session, query: &str) -> Vec<String> {
    let place = |hit: &Value| format!("{}:{}", hit["file"].as_str().unwrap(), hit["line"]);
    session.json(&format!("/source?{query}")).as_array().unwrap().iter().map(place).collect()
}

const SHAPES: &str = "size(100) fillColor(255, 255, 255) clear()
fillColor(255, 0, 0) rect(10, 10, 40, 40) fill()
fillColor(0, 255, 0) circle(50, 50, 20) fill()
fillColor(0, 0, 255, 100) rect(45, 45, 10, 10) fill()
strokeWeight(0.5) line(0, 90.2, 100, 90.2) stroke()
fillColor(0, 0, 0, 0) rect(0, 0, 100, 100) fill()
fontSize(20) text(\"█\", 85, 15)
circle(85, 60, 10) stroke()";

#[test]
fn the_shapes_that_show_in_a_pixel_are_found() {
    let session = Session::of("a.g2d", SHAPES);
    assert_eq!(places(&session, "x=10&y=10"), ["a.g2d:2"]);
    assert_eq!(places(&session, "x=9&y=10"), ["a.g2d:1"]);
    assert_eq!(places(&session, "x=40&y=40"), ["a.g2d:3"]);
    assert_eq!(places(&session, "x=48&y=48"), ["a.g2d:4", "a.g2d:3"]);
    assert_eq!(places(&session, "x=85&y=15"), ["a.g2d:7"]);
    assert_eq!(places(&session, "x=85&y=60"), ["a.g2d:1"]);
    assert_eq!(session.json("/source?x=40&y=40")[0]["marked"], "circle(50, 50, 20)");
}

#[test]
fn a_thin_line_is_found_from_nearby() {
    let session = Session::of("a.g2d", SHAPES);
    assert_eq!(places(&session, "x=5&y=90")[0], "a.g2d:5");
    assert_eq!(places(&session, "x=5&y=93"), ["a.g2d:1"]);
    assert_eq!(places(&session, "x=5&y=93&reach=4"), ["a.g2d:5", "a.g2d:1"]);
}

#[test]
fn the_frame_the_scale_and_the_seed_are_those_of_the_picture() {
    let program = "size(50) fillColor(0, 0, 0)\n\
        rect(randi(49), 0, 1, 50) fill() snapshot()\n\
        rect(0, 0, 50, 50) fill() snapshot()";
    let session = Session::start(Folder::with("a.g2d", program), "a.g2d --scale 3");
    let first = Picture::decode(&session.get("/picture.png?frame=0"));
    let x = first.pixels.iter().position(|pixel| pixel[3] > 0).unwrap();
    assert_eq!(places(&session, &format!("frame=0&x={}&y=149", x + 2)), ["a.g2d:2"]);
    assert!(places(&session, &format!("frame=0&x={}&y=149", (x + 3) % 150)).is_empty());
    assert_eq!(places(&session, &format!("frame=1&x={x}&y=0")), ["a.g2d:3"]);
}

#[test]
fn in_papyrus_it_is_the_last_write_even_after_the_source_has_changed() {
    let main = "import \"dot\";
        def main() {
            create_canvas(4, 4);
            fill(#ffffffff);
            put(1, 1, #ff0000ff);
            put(2, 1, #ff0000ff);
            dot.dot(2, 1);
            save_canvas();
        }";
    let module = "pub def dot(x: int, y: int) {\nput(x, y, #ff0000ff);\n}";
    let session = Session::start(Folder::with("a.pprs", main).and("dot.pprs", module), "a.pprs");
    session.save("dot.pprs", "pub def dot(x: int, y: int) { nope; }");
    session.until_error("nope");
    assert_eq!(places(&session, "x=0&y=1&reach=4"), ["a.pprs:4"]);
    assert_eq!(places(&session, "x=1&y=1"), ["a.pprs:5"]);
    assert_eq!(places(&session, "x=2&y=1"), ["dot.pprs:2"]);
    assert_eq!(Picture::from_svg(&session.get("/picture.svg")), session.picture());
}

#[test]
fn every_painted_pixel_of_a_turtle_or_gbc_picture_has_a_source() {
    let turtle = "PROGRAM P { SET_WIDTH(3). GO_TO(2, 3). PEN_DOWN.\nGO_TO(20, 17). }";
    for (name, program) in [("a.svgger", turtle), ("a.gbc", "p2,3\nC255,0,0 d p20,17 P")] {
        let session = Session::start(Folder::with(name, program), &format!("{name} --size 24x24"));
        let picture = session.picture();
        let mut drawn = 0;
        for (x, y) in (0..24).flat_map(|y| (0..24).map(move |x| (x, y))) {
            if picture.pixel(x, y) != picture.pixel(23, 0) {
                assert_eq!(places(&session, &format!("x={x}&y={y}"))[0], format!("{name}:2"));
                drawn += 1;
            }
        }
        assert!(drawn >= 8, "{name}");
    }
}
