//! Pictures that a program loads.

use png::{BitDepth, ColorType};

use super::{RED, WHITE, as_png_and_svg};
use crate::support::Folder;

const SHOW: &str = "size(2, 1) imageAt(imageGet(\"in.png\"), 0, 0, 0, 0)";

/// A PNG of two pixels.
fn png(color: ColorType, depth: BitDepth, data: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, 2, 1);
    encoder.set_color(color);
    encoder.set_depth(depth);
    if color == ColorType::Indexed {
        encoder.set_palette([&RED[..3], &WHITE[..3]].concat());
    }
    encoder.write_header().unwrap().write_image_data(data).unwrap();
    file
}

#[test]
fn each_kind_of_png_keeps_its_colours() {
    let deep = [255, 255, 0, 0, 0, 0, 16, 16, 32, 32, 48, 48];
    for (file, expected) in [
        (png(ColorType::Rgb, BitDepth::Sixteen, &deep), [RED, [16, 32, 48, 255]]),
        (png(ColorType::Grayscale, BitDepth::Four, &[0xf3]), [WHITE, [51, 51, 51, 255]]),
        (png(ColorType::Indexed, BitDepth::One, &[0x40]), [RED, WHITE]),
    ] {
        let folder = Folder::with("a.g2d", SHOW).and("in.png", file);
        for picture in as_png_and_svg(&folder, "a.g2d") {
            assert_eq!(picture.pixels, expected);
        }
    }
}

#[test]
fn a_truncated_or_gigantic_file_is_an_error_that_says_so() {
    let whole = png(ColorType::Rgb, BitDepth::Eight, &[1; 6]);
    let mut gigantic = Vec::new();
    drop(png::Encoder::new(&mut gigantic, 90_000, 90_000).write_header());
    for (file, cause) in [(&whole[..45], "truncated"), (&gigantic, "90000 x 90000 is too large")] {
        Folder::with("a.g2d", SHOW).and("in.png", file).gfxc("run a.g2d").fails(1, cause);
    }
}

#[test]
fn a_program_can_load_the_picture_that_it_has_just_output() {
    let source = "size(600) fillColor(255, 0, 0) clear() snapshot(\"first.png\")
        first := imageGet(\"first.png\")
        size(2) imageAt(first, 1, 1) snapshot(\"second.png\")";
    let folder = Folder::with("a.g2d", source);
    folder.gfxc("run -j 4 a.g2d").success();
    assert_eq!(folder.picture("second.png").pixels, [RED; 4]);
}
