//! Still pictures: formats, options, hard shapes and limits.

mod hard_shapes;
mod images;
mod limits;
mod options;
mod paint;
mod svg;

use crate::support::{Folder, Picture};

const BLACK: [u8; 4] = [0, 0, 0, 255];
const WHITE: [u8; 4] = [255; 4];
const RED: [u8; 4] = [255, 0, 0, 255];

/// Runs a program once for each of two files, `out.png` and `out.svg`, and draws them both.
#[track_caller]
fn as_png_and_svg(folder: &Folder, line: &str) -> [Picture; 2] {
    ["out.png", "out.svg"].map(|name| {
        folder.gfxc(&format!("run {line} -o {name}")).success();
        folder.picture(name)
    })
}

#[track_caller]
fn g2d_as_png_and_svg(source: &str) -> [Picture; 2] {
    as_png_and_svg(&Folder::with("a.g2d", source), "a.g2d")
}

/// How many pixels' worth of paint there is.
fn ink(picture: &Picture) -> f64 {
    picture.pixels.iter().map(|pixel| f64::from(pixel[3]) / 255.0).sum()
}

/// Edges are sampled differently by each renderer, so a twentieth either way is allowed.
#[track_caller]
fn assert_ink(source: &str, expected: f64) {
    for (picture, format) in g2d_as_png_and_svg(source).iter().zip(["PNG", "SVG"]) {
        let ink = ink(picture);
        assert!((ink - expected).abs() <= expected / 20.0, "{ink} in the {format} of {source}");
    }
}
