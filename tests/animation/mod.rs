//! Animations, each decoded again.

mod decode;
mod mp4;
mod reveal;

use crate::support::Folder;
use decode::Animation;

const GREY: [u8; 4] = [128, 128, 128, 255];
const RED: [u8; 4] = [255, 0, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];
const NOTHING: [u8; 4] = [0; 4];

const THREE_COLOURS: &str = "size(15, 9)
    fillColor(128, 128, 128) clear() snapshot()
    fillColor(255, 0, 0) clear() snapshot()
    fillColor(0, 0, 255) clear() snapshot()";

/// Runs a program as a GIF and as an APNG, and gives each with what the run said.
#[track_caller]
fn as_gif_and_apng(name: &str, source: &str, options: &str) -> [(Animation, String); 2] {
    let folder = Folder::with(name, source);
    ["out.gif", "out.apng"].map(|output| {
        let finished = folder.gfxc(&format!("run {name} -o {output} {options}")).success();
        (Animation::decode(&folder.read(output)), finished.stderr)
    })
}

#[test]
fn colours_that_first_appear_in_a_later_frame_survive() {
    for (animation, _) in as_gif_and_apng("a.g2d", THREE_COLOURS, "") {
        assert_eq!(animation.at(7, 4), [GREY, RED, BLUE]);
        assert_eq!((animation.milliseconds, animation.loops), (120, true));
    }
}

#[test]
fn the_frame_rate_holds_on_average() {
    for (fps, milliseconds) in [("30", 100), ("0.5", 6000), ("12.5", 240)] {
        for (animation, _) in as_gif_and_apng("a.g2d", THREE_COLOURS, &format!("--fps {fps}")) {
            assert_eq!(animation.milliseconds, milliseconds);
        }
    }
}

#[test]
fn a_rate_too_high_for_players_keeps_the_length_and_the_last_frame_with_a_warning() {
    let source =
        "size(1) i := 0 while (i < 120) { fillColor(i, 0, 0) clear() snapshot() i = i + 1 }";
    let [gif, apng] = as_gif_and_apng("a.g2d", source, "--fps 120");
    for ((animation, said), frames) in [(gif, 50), (apng, 90)] {
        let shown = animation.at(0, 0);
        assert_eq!((shown.len(), shown.last()), (frames, Some(&[119, 0, 0, 255])));
        assert!(animation.milliseconds.abs_diff(1000) <= 10 && said.contains("[W0070]"), "{said}");
    }
    for (animation, said) in as_gif_and_apng("a.g2d", source, "--fps 50") {
        assert_eq!((animation.at(0, 0).len(), said.contains("warning")), (120, false));
    }
}

#[test]
fn a_moving_shape_leaves_no_trail_on_transparency() {
    let source = "x := 0 while (x < 3) {
        size(3, 1) fillColor(255, 0, 0) rect(x, 0, 1, 1) fill() snapshot() x = x + 1 }";
    for (animation, _) in as_gif_and_apng("a.g2d", source, "") {
        assert_eq!(animation.at(0, 0), [RED, NOTHING, NOTHING]);
        assert_eq!(animation.at(1, 0), [NOTHING, RED, NOTHING]);
    }
    for (animation, _) in as_gif_and_apng("a.g2d", source, "--background blue") {
        assert_eq!(animation.at(1, 0), [BLUE, RED, BLUE]);
    }
}

#[test]
fn frames_of_other_sizes_are_placed_on_the_first_with_one_warning() {
    let source = "def main() {
        create_canvas(4, 4); fill(#808080ff); save_canvas();
        create_canvas(2, 2); fill(#ff0000ff); save_canvas();
        create_canvas(9, 5); fill(#0000ffff); save_canvas();
    }";
    for (animation, said) in as_gif_and_apng("a.pprs", source, "") {
        assert_eq!(animation.frames[2].size(), (4, 4));
        assert_eq!(animation.at(1, 1), [GREY, RED, BLUE]);
        assert_eq!(animation.at(3, 3), [GREY, NOTHING, BLUE]);
        assert_eq!(said.matches("W0052").count(), 1, "{said}");
    }
}

#[test]
fn a_gif_of_many_colours_stays_close() {
    let source = "size(64) i := 0 while (i < 4096) {
        fillColor(i % 64 * 4, i / 64 * 4, 90) rect(i % 64, i / 64, 1, 1) fill() i = i + 1 }";
    let [(gif, _), (exact, _)] = as_gif_and_apng("a.g2d", source, "");
    let [gif, exact] = [&gif, &exact].map(|it| it.frames[0].pixels.as_flattened());
    assert!(gif.iter().zip(exact).all(|(ours, theirs)| ours.abs_diff(*theirs) <= 16));
}

#[test]
fn the_frames_before_an_error_or_the_time_limit_are_kept() {
    for (ending, options) in [("print(1 % len(args()))", ""), ("while (true) { }", "--timeout 2")] {
        let folder = Folder::with("a.g2d", format!("{THREE_COLOURS} {ending}"));
        folder.gfxc(&format!("run a.g2d -o a.gif {options}")).fails(1, "error");
        assert_eq!(Animation::decode(&folder.read("a.gif")).at(0, 0), [GREY, RED, BLUE]);
    }
}
