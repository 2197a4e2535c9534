//! Whether two pictures are alike.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use crate::support::Picture;

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Match {
    Exact,
    #[default]
    Close,
    Text,
}

/// Both pictures are premultiplied. Ink is what differs from the expected one's commonest colour.
struct Tolerance {
    /// The side of the box that blurs the difference.
    blur: i64,
    /// A pixel is off if a channel of the blurred difference is above this.
    threshold: f32,
    /// The share of the inked pixels that may be off.
    off: f64,
    /// The share by which the total amount of ink may differ.
    ink: f64,
}

const CLOSE: Tolerance = Tolerance { blur: 3, threshold: 40.0, off: 0.005, ink: 0.10 };
const TEXT: Tolerance = Tolerance { blur: 7, threshold: 56.0, off: 0.02, ink: 0.20 };
/// Less than this is rounding, not ink.
const FAINTEST_INK: f32 = 2.0;

/// On failure, leaves a strip called after `label` to look at.
pub fn judge(actual: &Picture, expected: &Picture, rule: Match, label: &str) -> Result<(), String> {
    if actual.size() != expected.size() {
        return Err(format!("{actual:?}, not {expected:?}"));
    }
    compare(actual, expected, rule).map_err(|complaint| {
        format!("{complaint}; see {}", save_strip(actual, expected, label).display())
    })
}

fn compare(actual: &Picture, expected: &Picture, rule: Match) -> Result<(), String> {
    match rule {
        _ if actual == expected => Ok(()),
        Match::Exact => Err("pixels differ".into()),
        Match::Close => compare_loosely(actual, expected, &CLOSE),
        Match::Text => compare_loosely(actual, expected, &TEXT),
    }
}

fn compare_loosely(actual: &Picture, expected: &Picture, limit: &Tolerance) -> Result<(), String> {
    let ground = commonest(expected);
    let ink = |pixel| Some(largest(difference(pixel, ground))).filter(|&ink| ink > FAINTEST_INK);
    let (mut inked, mut actual_ink, mut expected_ink) = (0, 0.0, 0.0);
    let mut differences = Vec::new();
    for (&ours, &theirs) in actual.pixels.iter().zip(&expected.pixels) {
        if ours != ground || theirs != ground {
            inked += usize::from(ink(ours).or(ink(theirs)).is_some());
            actual_ink += f64::from(ink(ours).unwrap_or(0.0)) / 255.0;
            expected_ink += f64::from(ink(theirs).unwrap_or(0.0)) / 255.0;
        }
        differences.push(if ours == theirs { [0.0; 4] } else { difference(ours, theirs) });
    }
    let (width, height) = (expected.width.into(), expected.height.into());
    let across = blur(&differences, limit.blur, 1, width);
    let blurred = blur(&across, limit.blur, width, height);
    let off = blurred.into_iter().filter(|&pixel| largest(pixel) > limit.threshold).count();
    if off as f64 > limit.off * inked.max(1) as f64 {
        Err(format!("{off} of {inked} inked pixels are off"))
    } else if (actual_ink - expected_ink).abs() > limit.ink * expected_ink + 1.0 {
        Err(format!("the ink comes to {actual_ink:.0}, not {expected_ink:.0}"))
    } else {
        Ok(())
    }
}

/// Averages along one axis, which has `length` pixels that lie `stride` apart. Edges repeat.
fn blur(pixels: &[[f32; 4]], side: i64, stride: i64, length: i64) -> Vec<[f32; 4]> {
    let average = |index: i64| {
        let (position, mut sum) = (index / stride % length, [0.0; 4]);
        for other in position - side / 2..position + side / 2 + 1 {
            let pixel = pixels[(index + (other.clamp(0, length - 1) - position) * stride) as usize];
            sum = [sum[0] + pixel[0], sum[1] + pixel[1], sum[2] + pixel[2], sum[3] + pixel[3]];
        }
        sum.map(|channel| channel / side as f32)
    };
    (0..pixels.len() as i64).map(average).collect()
}

fn commonest(picture: &Picture) -> [u8; 4] {
    let mut counts = BTreeMap::new();
    for run in picture.pixels.chunk_by(PartialEq::eq) {
        *counts.entry(u32::from_le_bytes(run[0])).or_insert(0) += run.len();
    }
    counts.into_iter().rev().max_by_key(|&(_, count)| count).unwrap().0.to_le_bytes()
}

fn difference(one: [u8; 4], other: [u8; 4]) -> [f32; 4] {
    let premultiplied = |pixel: [u8; 4], channel: usize| {
        f32::from(pixel[channel]) * if channel < 3 { f32::from(pixel[3]) / 255.0 } else { 1.0 }
    };
    std::array::from_fn(|channel| premultiplied(one, channel) - premultiplied(other, channel))
}

fn largest([red, green, blue, alpha]: [f32; 4]) -> f32 {
    red.abs().max(green.abs()).max(blue.abs()).max(alpha.abs())
}

/// Expected, difference and actual, side by side.
fn save_strip(actual: &Picture, expected: &Picture, label: &str) -> PathBuf {
    let width = expected.width as usize;
    let mut strip: Vec<[u8; 4]> = Vec::new();
    for (ours, theirs) in actual.pixels.chunks(width).zip(expected.pixels.chunks(width)) {
        strip.extend(theirs);
        strip.extend(ours.iter().zip(theirs).map(|(&ours, &theirs)| {
            let red = if ours == theirs { 0.0 } else { 64.0 + largest(difference(ours, theirs)) };
            [red as u8, 0, 0, 255]
        }));
        strip.extend(ours);
    }
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("conformance");
    fs::create_dir_all(&folder).unwrap();
    let path = folder.join(format!("{label}.png"));
    let file = fs::File::create(&path).unwrap();
    let mut encoder = png::Encoder::new(file, expected.width * 3, expected.height);
    encoder.set_color(png::ColorType::Rgba);
    encoder.write_header().unwrap().write_image_data(strip.as_flattened()).unwrap();
    path
}

#[test]
fn close_forgives_a_softer_edge_but_not_a_moved_or_faded_shape() {
    let bar = |left: u32, edge: u8, body: u8| {
        let alpha = |x: u32| match x.wrapping_sub(left) {
            0 => edge,
            1..10 => body,
            _ => 0,
        };
        Picture {
            width: 32,
            height: 8,
            pixels: (0..256).map(|i| [0, 0, 0, alpha(i % 32)]).collect(),
        }
    };
    let expected = bar(5, 128, 255);
    assert!(compare(&bar(5, 160, 255), &expected, Match::Close).is_ok());
    assert!(compare(&bar(5, 160, 255), &expected, Match::Exact).is_err());
    assert!(compare(&bar(6, 128, 255), &expected, Match::Close).is_err());
    assert!(compare(&bar(5, 128, 220), &expected, Match::Close).is_err());
}
