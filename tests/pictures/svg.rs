//! What is in an SVG file.

use crate::support::Folder;

#[track_caller]
fn markup(name: &str, source: &str) -> String {
    Folder::with(name, source).gfxc(&format!("emit-svg {name} -o -")).success().stdout
}

#[test]
fn what_a_clear_covers_is_dropped() {
    let rounds = |count: u32| {
        let round = "clear() circle(20, 20, 15) fill()";
        markup("a.g2d", &format!("size(40) i := 0 while (i < {count}) {{ {round} i = i + 1 }}"))
    };
    assert_eq!(rounds(10_000), rounds(1));
    assert_eq!(rounds(1).matches("<path").count(), 1);
}

#[test]
fn strings_and_file_names_add_no_markup() {
    let name = "&evil;'x='.g2d";
    let file = markup(name, r#"size(400, 40) text("</svg><script>evil()</script>\"", 0, 20)"#);
    assert!(!file.contains("evil") && !file.contains("<text") && !file.contains("font"), "{file}");
    assert_eq!(file.matches('<').count(), 3, "{file}");
}

#[test]
fn a_turtles_steps_become_few_short_paths() {
    let zigzag = "PROGRAM P { GO_TO(0, 0). PEN_DOWN.
        REPEAT 200 { MOVE(2). TURN_RIGHT. MOVE(2). TURN_LEFT. } }";
    let file = markup("a.svgger", zigzag);
    assert!(file.matches("<path").count() == 1 && file.len() < 400 * 8, "{file}");
}

#[test]
fn one_run_can_write_both_pixels_and_vectors() {
    let source = "size(4) rect(0, 0, 2, 4) fill() snapshot(\"a.svg\") snapshot(\"a.png\")
        rect(2, 0, 2, 2) fill() snapshot(\"b.png\") snapshot(\"b.svg\")";
    let folder = Folder::with("a.g2d", source);
    folder.gfxc("run a.g2d").success();
    assert_eq!(folder.picture("a.svg"), folder.picture("a.png"));
    assert_eq!(folder.picture("b.svg"), folder.picture("b.png"));
    assert_ne!(folder.picture("a.svg"), folder.picture("b.svg"));
}

#[test]
fn pixels_plotted_with_rect_are_gathered_by_colour() {
    let source = "size(64) i := 0 while (i < 4096) {
        fillColor(i % 3 * 100, 0, 0) rect(i % 64, i / 64, 1, 1) fill() i = i + 1 }";
    assert!(markup("a.g2d", source).matches("<path").count() < 30);
    let [png, svg] = super::g2d_as_png_and_svg(source);
    assert_eq!((png.pixel(1, 0), png), ([100, 0, 0, 255], svg));
}
