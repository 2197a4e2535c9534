//! Ranges and lists of seeds, and sheets of them.

use super::{LANGUAGES, RED, WHITE, example, extent};
use crate::support::{Folder, Picture};

/// Its colour depends on the seed.
const SWATCH: &str = "size(40, 30) fillColor(randi(200), randi(200), 77) clear()";

#[test]
fn each_seed_gives_what_it_gives_alone_and_prints_in_order() {
    let folder = Folder::with("a.g2d", format!("{SWATCH} print(randi(1000), \"\")"));
    let all = folder.gfxc("run a.g2d --seed 9,2..4 -j 3 --timings").success();
    assert_eq!(folder.files(), ["a.g2d", "a_2.png", "a_3.png", "a_4.png", "a_9.png"]);
    let alone = [9, 2, 3, 4].map(|seed| {
        let printed = folder.gfxc(&format!("run a.g2d --seed {seed}")).success().stdout;
        assert_eq!(folder.read("a.png"), folder.read(&format!("a_{seed}.png")));
        printed
    });
    assert_eq!(all.stdout, alone.concat());
    let compilations = all.stderr.lines().filter(|line| line.trim_start().starts_with("compile "));
    assert_eq!(compilations.count(), 1, "{}", all.stderr);
}

#[test]
fn every_name_gets_the_seed_unless_it_has_it() {
    for (ending, options, expected) in [
        ("snapshot(\"x.jpg\")", "", ["x_5.jpg"].as_slice()),
        ("snapshot()", "", &["a_0001_5.png"]),
        ("snapshot() snapshot()", "-o x.png", &["x_0001_5.png", "x_0002_5.png"]),
        ("snapshot() snapshot()", "-f pdf", &["a_5.pdf"]),
        ("snapshot() snapshot()", "-o x.gif", &["x_5.gif"]),
        ("", "-o s{seed}/x.svg", &["s5/x.svg"]),
    ] {
        let folder = Folder::with("a.g2d", format!("{SWATCH} {ending}"));
        folder.gfxc(&format!("run a.g2d --seed 5..5 {options}")).success();
        assert_eq!(folder.files()[1..], *expected);
    }
    let folder = Folder::with("a.g2d", SWATCH).and("b.g2d", SWATCH);
    folder.gfxc("run a.g2d b.g2d --seed 1,2 -d out").success();
    assert_eq!(folder.files()[2..], ["out/a_1.png", "out/a_2.png", "out/b_1.png", "out/b_2.png"]);
}

#[test]
fn a_seed_that_fails_is_named_and_does_not_stop_the_others() {
    let dice = Folder::with("a.g2d", "print(randi(1000000))");
    let second = dice.gfxc("run a.g2d --seed 2").success().stdout;
    let source = format!("if (randi(1000000) == {second}) {{ print(args()[0] + 1) }} {SWATCH}");
    let folder = Folder::with("a.g2d", source);
    folder
        .gfxc("run a.g2d --seed 1..3")
        .fails(1, "1 of 3 seeds failed: 2")
        .fails(1, "`--seed 2` repeats");
    folder.gfxc("run a.g2d --seed 1..3 --sheet").fails(1, "1 of 3 seeds failed: 2");
    assert_eq!(folder.files(), ["a.g2d", "a.png", "a_1.png", "a_3.png"]);
}

#[test]
fn an_error_that_every_seed_has_is_shown_once() {
    let folder = Folder::with("a.g2d", "print(args()[0] + 1)");
    for (options, status) in [("", 1), ("--set x=1", 2)] {
        let run = folder.gfxc(&format!("run a.g2d --seed 1..9 {options}"));
        let run = run.fails(status, "seed 9: the same error as for seed 1");
        assert_eq!(run.stderr.lines().filter(|line| line.starts_with("error")).count(), 1);
    }
}

#[test]
fn a_warning_comes_once_for_all_the_seeds() {
    let folder =
        Folder::with("a.g2d", "size(9) x := sqrt(-1 - randi(5)) line(x, 0, 5, 5) stroke()");
    let finished = folder.gfxc("run a.g2d --seed 1..6 -j 3").success();
    assert_eq!(finished.stderr.matches("W0051").count(), 1, "{}", finished.stderr);
}

/// The pixels of the label under the picture with this extent.
fn label(sheet: &Picture, [left, _, right, bottom]: [u32; 4]) -> Vec<[u8; 4]> {
    (bottom + 2..bottom + 20).flat_map(|y| (left..right).map(move |x| sheet.pixel(x, y))).collect()
}

#[test]
fn a_sheet_is_a_labelled_grid_of_each_last_picture() {
    let source = format!("size(99) fillColor(255, 0, 0) clear() snapshot() {SWATCH} snapshot()");
    let folder = Folder::with("a.g2d", source);
    folder.gfxc("run a.g2d --seed 1..5 --sheet").success();
    assert_eq!(folder.files(), ["a.g2d", "a.png"]);
    folder.gfxc("run a.g2d --seed 1..5 -o {seed}-{n}.png").success();
    let sheet = folder.picture("a.png");
    let cells = [1, 2, 3, 4, 5]
        .map(|it| extent(&sheet, folder.picture(&format!("{it}-2.png")).pixel(0, 0)));
    let corners = [(12, 12), (64, 12), (116, 12), (12, 66), (64, 66)];
    assert_eq!(cells, corners.map(|(x, y)| [x, y, x + 40, y + 30]));
    assert!(!sheet.pixels.contains(&RED));

    let labels = cells.map(|cell| label(&sheet, cell));
    assert!(labels.iter().all(|label| label.iter().any(|pixel| *pixel != WHITE)));
    folder.gfxc("run a.g2d --seed 4,9 --sheet -j 1").success();
    let other = folder.picture("a.png");
    assert!(label(&other, cells[0]) == labels[3] && labels[0] != labels[3]);
}

#[test]
fn a_hundred_large_pictures_are_reduced_to_fit() {
    let folder = Folder::with("a.g2d", "size(1000, 20) fillColor(255, 0, 0) clear()");
    folder.gfxc("run a.g2d --seed 1..100 --sheet").success();
    let [left, _, right, _] = extent(&folder.picture("a.png"), RED);
    assert_eq!(right - left, 10 * 409 + 9 * left);
}

#[test]
fn every_language_makes_a_sheet_on_paper() {
    for (folder, name) in LANGUAGES.map(example) {
        let options = "--seed 1,2 --sheet --paper 4x2in --dpi 50";
        folder.gfxc(&format!("run {name} {options} -o out.png")).success();
        let sheet = folder.picture("out.png");
        assert_eq!((sheet.size(), sheet.pixel(0, 0)), ((200, 100), WHITE), "{name}");
        assert!(sheet.pixels.iter().filter(|pixel| **pixel != WHITE).count() > 200, "{name}");
    }
}
