//! `--scale`, `--background`, `--quality` and `-j`.

use super::{BLACK, RED, WHITE, as_png_and_svg};
use crate::support::Folder;

const LINE: &str = "size(20) line(0, 0, 20, 20) stroke()";
const PIXELS: &str = "def main() {
    create_canvas(3, 1);
    put(0, 0, #ff0000ff); put(1, 0, #12345601); put(2, 0, #abcdef00);
    save_canvas();
}";

#[test]
fn jpeg_has_white_under_the_picture() {
    let folder = Folder::with("a.g2d", LINE);
    folder.gfxc("run a.g2d -o a.jpg").success();
    let picture = folder.picture("a.jpg");
    assert!(picture.pixel(10, 10)[0] < 60 && picture.pixel(17, 2)[0] > 245);
}

#[test]
fn a_lower_quality_makes_a_smaller_jpeg() {
    let folder = Folder::with("a.g2d", LINE);
    folder.gfxc("run a.g2d --scale 8 -o fine.jpg").success();
    folder.gfxc("run a.g2d --scale 8 --quality 5 -o coarse.jpg").success();
    assert!(folder.read("coarse.jpg").len() < folder.read("fine.jpg").len());
}

#[test]
fn the_background_lies_under_everything_even_a_clear() {
    let source = "size(3, 1) fillColor(0, 0, 0, 0) clear()
        fillColor(0, 0, 0) rect(0, 0, 1, 1) fill()
        fillColor(0, 0, 0, 51) rect(1, 0, 1, 1) fill()";
    let folder = Folder::with("a.g2d", source);
    for picture in as_png_and_svg(&folder, "a.g2d --background red") {
        assert_eq!(picture.pixels, [BLACK, [204, 0, 0, 255], RED]);
    }
}

#[test]
fn a_translucent_background_in_a_jpeg_has_white_under_it() {
    let folder = Folder::with("a.g2d", "size(8) clear()");
    folder.gfxc("run a.g2d --background #00000080 -o a.jpg").success();
    assert!(folder.picture("a.jpg").pixel(4, 4)[0].abs_diff(127) <= 1);
}

#[test]
fn scaled_shapes_are_drawn_again() {
    let folder = Folder::with("a.g2d", "size(4, 2) rect(0.25, 0, 1, 2) fill()");
    for picture in as_png_and_svg(&folder, "a.g2d --scale 4") {
        assert_eq!(picture.size(), (16, 8));
        assert_eq!([0, 1, 4, 5].map(|x| picture.pixel(x, 3)), [[0; 4], WHITE, WHITE, [0; 4]]);
    }
}

#[test]
fn papyrus_pixels_are_exact_at_any_scale() {
    let exact = [RED, [0x12, 0x34, 0x56, 1], [0xab, 0xcd, 0xef, 0]];
    let folder = Folder::with("a.pprs", PIXELS);
    folder.gfxc("run a.pprs").success();
    assert_eq!(folder.picture("a.png").pixels, exact);
    let [png, svg] = as_png_and_svg(&folder, "a.pprs --scale 3");
    assert_eq!(png.pixels, exact.map(|pixel| [pixel; 3]).as_flattened().repeat(3));
    assert_eq!([svg.pixel(2, 1), svg.pixel(6, 1)], [RED, [0; 4]]);
}

#[test]
fn files_are_the_same_for_any_number_of_threads() {
    let source = "size(600, 500) strokeWeight(2) i := 0
        while (i < 3000) {
            strokeColor(i, 2 * i, 200, 90) fillColor(255, i, 3 * i, 40)
            lineTo(randf(600), randf(500)) routeTo(30, i) routeTo(9, -i) stroke()
            circle(randf(600), randf(500), 6) fill()
            if i % 1400 == 50 { text(\"frame\", 9, i / 9) snapshot() }
            i = i + 1
        }";
    for format in ["png", "svg", "gif", "apng"] {
        let [one, many] = [1, 5].map(|jobs| {
            let folder = Folder::with("a.g2d", source);
            folder.gfxc(&format!("run a.g2d --seed 1 -f {format} -j {jobs}")).success();
            folder.files().iter().map(|name| folder.read(name)).collect::<Vec<_>>()
        });
        assert!(one.len() > 1 && one == many, "{format} differs");
    }
}
