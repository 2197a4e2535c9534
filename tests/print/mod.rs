//! Paper, PDF, plots and several seeds.

mod library;
mod paper;
mod pdf;
mod plot;
mod seeds;

use std::fs;

use crate::support::{Folder, Picture, repository};

const RED: [u8; 4] = [255, 0, 0, 255];
const WHITE: [u8; 4] = [255; 4];

/// A program in each language, under `examples`,.
const LANGUAGES: [&str; 4] =
    ["g2d/dahlia.g2d", "papyrus/newton.pprs", "svgger/tree.svgger", "gbc/spirograph.gbc"];

/// A folder with a copy of an example and of the modules that it needs, and its path there.
fn example(path: &str) -> (Folder, String) {
    let (examples, folder) = (repository().join("examples"), Folder::empty());
    let copy =
        |folder: Folder, path: &str| folder.and(path, fs::read(examples.join(path)).unwrap());
    let files = [path, "papyrus/lib/math.pprs", "papyrus/lib/paint.pprs"];
    (files.into_iter().fold(folder, copy), path.into())
}

/// The left, top, right and bottom of the pixels that have a colour.
fn extent(picture: &Picture, color: [u8; 4]) -> [u32; 4] {
    let places = (0..).zip(&picture.pixels).filter(|(_, pixel)| **pixel == color);
    places.fold([u32::MAX, u32::MAX, 0, 0], |[left, top, right, bottom], (place, _): (u32, _)| {
        let (x, y) = (place % picture.width, place / picture.width);
        [left.min(x), top.min(y), right.max(x + 1), bottom.max(y + 1)]
    })
}

#[track_caller]
fn assert_near(actual: [u32; 4], expected: [u32; 4]) {
    assert!(
        actual.iter().zip(expected).all(|(a, b)| a.abs_diff(b) <= 1),
        "{actual:?} {expected:?}"
    );
}
