//! `--reveal`.

use super::{Animation, BLUE, NOTHING, RED, THREE_COLOURS, as_gif_and_apng};
use crate::support::{Folder, picture};

/// The frames of a reveal that lasts a second.
#[track_caller]
fn revealed(name: &str, source: &str, fps: u32) -> Animation {
    let folder = Folder::with(name, source);
    folder.gfxc(&format!("run {name} --seed 1 --reveal 1 --fps {fps} -o a.apng")).success();
    Animation::decode(&folder.read("a.apng"))
}

#[test]
fn every_language_grows_into_its_still_picture() {
    for (name, source) in [
        ("a.g2d", "size(40) strokeColor(0, 0, 0, 99) strokeWeight(3) circle(20, 20, 15) stroke()"),
        ("a.g2d", "size(90, 20) text(\"typewriter\", 2, 14)"),
        ("a.svgger", "PROGRAM P { PEN_DOWN. REPEAT 3 { MOVE(30). TURN_LEFT. } }"),
        ("a.gbc", include_str!("../conformance/cases/gbc/lines-straight.gbc")),
        ("a.pprs", include_str!("../conformance/cases/papyrus/put-and-fill.pprs")),
    ] {
        let Animation { frames, milliseconds, .. } = revealed(name, source, 4);
        assert_eq!((frames.len(), milliseconds), (4, 1000));
        assert!(frames.windows(2).all(|pair| pair[0] != pair[1]), "{source} stands still");
        assert_eq!(frames[3], picture(name, source), "{source}");
    }
}

#[test]
fn shapes_come_in_the_order_drawn_and_a_line_at_an_even_pace() {
    let source = "size(40, 8) strokeWeight(2) strokeColor(255, 0, 0) line(40, 6, 0, 6) stroke()
        strokeColor(0, 0, 255) line(0, 2, 40, 2) stroke()";
    let animation = revealed("a.g2d", source, 4);
    assert_eq!(animation.at(25, 6), [RED; 4]);
    assert_eq!(animation.at(15, 6), [NOTHING, RED, RED, RED]);
    assert_eq!(animation.at(15, 2), [NOTHING, NOTHING, BLUE, BLUE]);
    assert_eq!(animation.at(25, 2), [NOTHING, NOTHING, NOTHING, BLUE]);
}

#[test]
fn a_growing_stroke_has_the_paint_dashes_and_clip_of_the_finished_one() {
    let source = "size(80, 8) rect(0, 0, 80, 5) clip() opacity(0.5) dashes(7, 4) lineCap(\"butt\")
        strokeColor(linearGradient(0, 0, 80, 0, [\"red\", \"blue\"])) strokeWeight(4)
        for x in range(81) { lineTo(x, 4) } stroke()";
    let frames = revealed("a.g2d", source, 8).frames;
    for (frame, tip) in frames.iter().zip((10..).step_by(10)) {
        for (x, y) in (0..80).flat_map(|x| [(x, 3), (x, 5)]) {
            let expected = if x < tip { frames[7].pixel(x, y) } else { NOTHING };
            assert_eq!(frame.pixel(x, y), expected, "({x}, {y}) with the pen at {tip}");
        }
    }
    assert_eq!([2, 8].map(|x| frames[7].pixel(x, 3)[3]), [128, 0]);
}

#[test]
fn it_lasts_as_long_as_asked_even_past_the_frame_rate_of_a_gif() {
    for (animation, _) in as_gif_and_apng("a.g2d", "size(2) clear()", "--reveal 0.5 --fps 100") {
        assert_eq!(animation.milliseconds, 500);
    }
}

#[test]
fn of_several_pictures_the_last_is_shown_with_a_warning() {
    let source = format!("{THREE_COLOURS} fillColor(0, 255, 0) clear()");
    for (animation, said) in as_gif_and_apng("a.g2d", &source, "--reveal 0.08") {
        assert_eq!(animation.at(0, 0), [BLUE; 2]);
        assert_eq!(said.matches("W0053").count(), 1, "{said}");
    }
}
