//! The causes of a blank or wrong picture that show only in a run.

use crate::support::{Folder, report};

const NIGHT: &str = "size(60) fillColor(\"#111\") clear()\n";

fn codes(source: &str) -> String {
    let finished = Folder::with("a.g2d", source).gfxc("run --diagnostic-format short a.g2d");
    let stderr = finished.success().stderr;
    let codes = stderr.lines().filter_map(|line| line.split(['[', ']']).nth(1));
    codes.collect::<Vec<_>>().join(" ")
}

#[test]
fn each_cause_is_named() {
    let programs = [
        "size(20)\ncircle(500, 500, 5) fill()",
        "circle(9, 9, 5) fill()\nsize(20)",
        "size(20) circle(9, 9, 5) fill()\nviewport(0, 1, 0, 1)",
        "size(20) snapshot()\ncircle(9, 9, 5) fill()",
        "size(20)\nline(1, 2, 15, 9) line(3, 3, 3, 9) fill()",
        "size(20) strokeWeight(0)\ncircle(9, 9, 5) stroke()",
        "size(20) opacity(0)\ncircle(9, 9, 5) fill()",
        "size(20) rect(0, 0, 2, 2) clip()\ncircle(9, 9, 5) fill()",
        "size(4) rect(0, 0, 2, 2) fill() snapshot(\"p.png\")\nimage(imageGet(\"p.png\"), 0, 0, 200, 200)",
        &format!("{NIGHT}fillColor(\"#fff\") text(\"hi\", 30, 30)"),
        &format!("{NIGHT}text(\"hi\", 30, 30)"),
        &format!("{NIGHT}circle(9, 9, 5) fill()"),
        "size(20) pencolor(\"red\") clear()\ncircle(9, 9, 5) stroke()",
        "size(20) fillColor(255, 0, 0, 1)\ncircle(9, 9, 5) fill()",
        "size(20) fillColor(255, 0, 0)\nfill()",
        "size(20) level := len(args()) + 300\nfillColor(level, 0, 0) clear()",
    ];
    insta::assert_snapshot!(programs.map(|source| report("a.g2d", source)).join("\n"));
}

#[test]
fn hidden_text_is_found_among_other_drawing() {
    let stars = "i := 0 while (i < 900) { point(i % 60, i / 15) fill() i = i + 1 }";
    for source in [
        format!("{NIGHT} fillColor(\"red\") circle(5, 5, 4) fill() text(\"hi\", 40, 40)"),
        format!("{NIGHT} {stars} fillColor(\"red\") text(\"hi\", 40, 40)"),
        "size(60) fillColor(\"#000\") rect(0, 0, 60, 60) fill() text(\"hi\", 40, 40)".into(),
        "size(60) fillColor(\"navy\") clear() text(\"hi\", 40, 40)".into(),
        "fillColor(linearGradient(0, 0, 9, 9, [\"#123\", \"#000\"])) clear() text(\"hi\", 40, 40)"
            .into(),
        "size(60) pencolor(\"#fc0\") clear() text(\"hi\", 40, 40)".into(),
    ] {
        assert_eq!(codes(&source), "W1502", "{source}");
    }
}

#[test]
fn what_may_well_be_meant_gets_no_warning() {
    let times = |body| format!("i := 0 while (i < 9) {{ {body} i = i + 1 }}");
    for body in [
        // Something is off the canvas, or only at first.
        "fillColor(\"red\") circle(500, 500, 5) fill() circle(9, 9, 5) fill()".into(),
        times(
            "fillColor(0, 0, 0) clear() fillColor(\"red\") circle(i * 9 - 40, 9, 5) fill() snapshot()",
        ),
        "fillColor(\"red\") circle(9, 9, 5) fill() snapshot() clear() size(9)".into(),
        "line(1, 2, 15, 9) fillAndStroke()".into(),
        // Faint shapes that add up.
        "fillColor(255, 0, 0, 1) for _ in range(99) { circle(9, 9, 5) fill() }".into(),
        // Black text on a panel, and text that fades in.
        "fillColor(\"#fff\") rect(9, 9, 40, 40) fill() text(\"a\", 30, 30)".into(),
        times("clear() strokeColor(i * 30, 0, 0) text(\"a\", 30, 30) snapshot()"),
        // Channels that go round and round.
        times("fillColor(i * 100, 0, 0) clear()"),
    ] {
        assert_eq!(codes(&format!("{NIGHT}{body}")), "", "{body}");
    }
}

#[test]
fn a_mistake_that_the_checker_has_seen_is_not_reported_again() {
    assert_eq!(codes("size(20) fillColor(300, 0, 0) clear()"), "W1010");
}
