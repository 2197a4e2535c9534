//! Several programs in one command.

use super::{RED, papyrus_importing};
use crate::support::Folder;

fn printing(text: &str, times: usize) -> String {
    format!("i := 0 while (i < {times}) {{ print({text:?}) i = i + 1 }}")
}

#[test]
fn output_comes_whole_and_in_order_on_any_number_of_threads() {
    let folder = Folder::with("a.g2d", printing("a", 100_000))
        .and("b.g2d", printing("bbbbbbbbbb", 20_000))
        .and("c.g2d", printing("c", 3));
    let expected = "a".repeat(100_000) + &"b".repeat(200_000) + "ccc";
    for threads in [1, 3] {
        let finished =
            folder.gfxc(&format!("run -j {threads} a.g2d b.g2d c.g2d ./a.g2d")).success();
        assert!(finished.stdout == expected, "{} bytes", finished.stdout.len());
    }
}

#[test]
fn a_long_batch_is_run_to_its_end() {
    let add =
        |folder: Folder, n| folder.and(format!("in/{n:03}.g2d"), format!("print({n}, \" \")"));
    let folder = (0..450).fold(Folder::empty(), add);
    let expected: String = (0..450).map(|n| format!("{n} ")).collect();
    assert_eq!(folder.gfxc("run -j 4 in").success().stdout, expected);
}

#[test]
fn one_failing_does_not_stop_the_rest_and_the_highest_status_wins() {
    let folder =
        Folder::with("bad.g2d", "nope").and("spin.g2d", "while (true) { }").and("a.g2d", RED);
    folder.gfxc("run --timeout 1 bad.g2d spin.g2d a.g2d").fails(1, "E0105").fails(1, "E0208");
    folder.gfxc("run -d out missing.g2d bad.g2d a.g2d").fails(2, "missing.g2d").fails(2, "E0105");
    assert_eq!(folder.picture("a.png"), folder.picture("out/a.png"));
}

#[test]
fn two_programs_that_write_one_file_are_both_named() {
    let folder = Folder::with("in/ann/art.g2d", RED).and("in/bob/art.g2d", RED).and("c.g2d", RED);
    let finished = folder.gfxc("run in").fails(2, "can't write art.png: both ");
    finished.fails(2, "ann").fails(2, "bob");
    folder.gfxc("run in/ann/art.g2d c.g2d -o one.png").fails(2, "c.g2d").fails(2, "art.g2d");
    folder.gfxc("run in/ann/art.g2d c.g2d -o {stem}.jpg").success();
    folder.gfxc("run in --sandbox -d out -o {folder}/{stem}.png").success();
    assert_eq!(folder.picture("out/ann/art.png"), folder.picture("out/bob/art.png"));
}

#[test]
fn the_programs_that_failed_are_listed_at_the_end() {
    let folder = Folder::with("a.g2d", "exit(3)").and("b.g2d", RED).and("c.g2d", "nope");
    let stderr = folder.gfxc("a.g2d b.g2d c.g2d").fails(3, "E0105").stderr;
    assert!(stderr.ends_with("2 of 3 programs failed:\n  a.g2d\n  c.g2d\n"), "{stderr}");
}

#[test]
fn a_broken_module_is_checked_once_and_not_asked_for_a_main() {
    let folder = Folder::with("a.pprs", papyrus_importing("m"))
        .and("b.g2d", "nope")
        .and("c/c.pprs", papyrus_importing("../m"))
        .and("m.pprs", "pub def side(): int { return nope; }");
    for threads in [1, 4] {
        let finished = folder.gfxc(&format!("check . -j {threads} --diagnostic-format short"));
        let lines: Vec<_> = finished.stdout.lines().collect();
        assert!(matches!(lines[..], [m, b] if m.contains("m.pprs:1:30") && b.contains("b.g2d")));
        assert_eq!(finished.status, 1);
    }
    assert!(!folder.gfxc("run .").fails(1, "E0105").stderr.contains("E2005"));
}

#[test]
fn programs_in_a_batch_get_no_input() {
    let folder = Folder::with("a.g2d", "print([input()])").and("b.g2d", "print([input()])");
    assert_eq!(folder.gfxc_with_input("a.g2d b.g2d", "x\ny\n").success().stdout, "[][]");
}
