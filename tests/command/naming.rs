//! What pictures are called, and which format they get.

use super::{RED, THREE, papyrus_saving};
use crate::support::{Folder, Picture};

/// The files that a program leaves.
#[track_caller]
fn outputs(name: &str, source: &str, line: &str) -> Vec<String> {
    let folder = Folder::with(name, source);
    folder.gfxc(&format!("{line} {name}")).success();
    folder.files().into_iter().filter(|file| file != name).collect()
}

#[test]
fn default_names_come_from_the_program() {
    assert_eq!(outputs("in/a.b.g2d", RED, "run"), ["a.b.png"]);
    assert_eq!(outputs("a.g2d", "size(1) snapshot()", "run"), ["a_0001.png"]);
    assert_eq!(outputs("a.g2d", "print(1)", "run"), [""; 0]);
    assert_eq!(outputs("a.pprs", &papyrus_saving(1), "emit-svg"), ["a.svg"]);
    assert_eq!(outputs("a.pprs", &papyrus_saving(2), "run -f jpeg"), ["a_0001.jpg", "a_0002.jpg"]);
    assert_eq!(outputs("a.g2d", RED, "run -d x/y"), ["x/y/a.png"]);
}

#[test]
fn a_programs_names_pick_their_formats_unless_the_user_does() {
    let program =
        r#"size(2) snapshot("x/a.JPEG") snapshot("b.svg") snapshot("c") snapshot("d-1.5")"#;
    assert_eq!(outputs("p.g2d", program, "run"), ["b.svg", "c.png", "d-1.5.png", "x/a.JPEG"]);
    assert_eq!(outputs("p.g2d", program, "emit-svg"), ["b.svg", "c.svg", "d-1.5.svg", "x/a.svg"]);
    let folder = Folder::with("p.g2d", program);
    folder.gfxc("p.g2d").success();
    assert!(folder.read("x/a.JPEG").starts_with(b"\xff\xd8") && folder.picture("b.svg").width == 2);
}

#[test]
fn output_fills_in_placeholders_whatever_the_program_says() {
    let program = r#"size(1) snapshot("x.jpg") snapshot("x.jpg")"#;
    let line = "run --seed 5 -d out -o {stem}/{n}-{0n}-{i}-{seed}.png";
    assert_eq!(outputs("a.g2d", program, line), ["out/a/1-0001-0-5.png", "out/a/2-0002-1-5.png"]);
}

#[test]
fn a_fresh_seed_in_a_name_is_the_one_that_was_used() {
    let folder = Folder::with("a.g2d", format!("{RED} print(randi(1000000000))"));
    let first = folder.gfxc("a.g2d -o {seed}.png").success();
    let seed = folder.files()[0].replace(".png", "");
    assert_eq!(folder.gfxc(&format!("a.g2d --seed {seed}")).stdout, first.stdout);
}

#[test]
fn several_pictures_are_numbered_and_leave_the_plain_name_alone() {
    assert_eq!(outputs("a.g2d", THREE, "run -o b.png"), ["b_0001.png", "b_0002.png", "b_0003.png"]);
    let folder = Folder::with("a.g2d", THREE).and("b.png", "precious");
    let finished = folder.gfxc("a.g2d -o b.png").success();
    assert_eq!(finished.stderr, "wrote b_0001.png\nwrote b_0002.png\nwrote b_0003.png\n");
    assert_eq!([1, 2, 3].map(|n| folder.picture(&format!("b_000{n}.png")).width), [1, 2, 3]);
    assert_eq!(folder.read("b.png"), b"precious");
}

#[test]
fn an_animation_is_one_file() {
    let named = |a, b| format!("size(2) snapshot({a:?}) snapshot({b:?})");
    assert_eq!(outputs("a.pprs", &papyrus_saving(3), "run -f gif"), ["a.gif"]);
    assert_eq!(outputs("a.pprs", &papyrus_saving(3), "run -f apng -o b.png"), ["b.png"]);
    assert_eq!(outputs("a.g2d", &named("1.png", "2.png"), "run -f gif"), ["a.gif"]);
    assert_eq!(outputs("a.g2d", &named("b.png", "b.png"), "run -f gif"), ["b.gif"]);
    assert_eq!(outputs("a.g2d", &named("b.gif", "b.gif"), "run --deny-warnings"), ["b.gif"]);
    assert_eq!(outputs("a.g2d", RED, "run --reveal 0.2"), ["a.gif"]);
}

#[test]
fn the_later_of_two_pictures_with_one_name_wins_with_a_warning() {
    let folder = Folder::with("a.g2d", r#"size(999) snapshot("b.png") size(2) snapshot("b.png")"#);
    folder.gfxc("a.g2d -j 4").fails(0, "W0001");
    assert_eq!(folder.picture("b.png").width, 2);
}

#[test]
fn a_dash_sends_pictures_to_standard_output_and_printing_to_standard_error() {
    let folder = Folder::with("a.g2d", format!("{RED} print(\"hello\")")).and("b.g2d", THREE);
    let output = folder.command(["a.g2d", "-o", "-"]).output().unwrap();
    assert_eq!(Picture::decode(&output.stdout).pixel(0, 0), [255, 0, 0, 255]);
    assert_eq!(output.stderr, b"hello");
    assert_eq!(folder.gfxc("emit-svg b.g2d -o -").success().stdout.matches("<svg").count(), 3);
    folder.gfxc("a.g2d b.g2d -o -").fails(2, "standard output");
    assert_eq!(folder.files(), ["a.g2d", "b.g2d"]);
}

#[test]
fn a_name_that_contradicts_the_format_or_has_none_is_refused() {
    let folder = Folder::with("a.g2d", RED).and("out/keep", "");
    folder.gfxc("emit-svg a.g2d -o b.png").fails(2, "must agree");
    folder.gfxc("emit-svg a.g2d -f png").fails(2, "only SVG");
    folder.gfxc("run a.g2d -o b.bmp").fails(2, "no known format");
    folder.gfxc("run a.g2d -o out").fails(2, "it is a folder");
    for name in ["", "..", "x/", "a\\x00.png"] {
        let folder = Folder::with("a.g2d", format!("size(1) snapshot(\"{name}\")"));
        folder.gfxc("a.g2d").fails(1, "E0001");
    }
}
