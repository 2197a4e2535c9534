//! Times `--plot` beside vpype's `linemerge linesort` on 100,000 short lines, and compares their
//! travel with the pen up. `docs/print.md` says how to run it.

#![allow(clippy::unwrap_used)]

use std::path::Path;
use std::process::{Command, ExitCode};
use std::time::Instant;

/// The fastest of this many runs counts.
const RUNS: usize = 3;
/// The most that gfxc may take of vpype's time, and of its travel.
const TARGETS: [f64; 2] = [1.0, 1.1];
const GFXC: &str = env!("CARGO_BIN_EXE_gfxc");

fn main() -> ExitCode {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path();
    std::fs::write(folder.join("plot.g2d"), include_str!("programs/plot.g2d")).unwrap();
    run(folder, GFXC, "emit-svg plot.g2d --seed 1 -o plain.svg");
    let contenders = [
        (GFXC, "run plot.g2d --seed 1 --plot -o ours.svg"),
        ("vpype", "read plain.svg linemerge linesort write theirs.svg"),
    ];
    let mut seconds = [f64::MAX; 2];
    for _ in 0..RUNS {
        for (fastest, (program, words)) in seconds.iter_mut().zip(contenders) {
            let start = Instant::now();
            run(folder, program, words);
            *fastest = fastest.min(start.elapsed().as_secs_f64());
        }
    }
    let [(our_lines, our_travel), (lines, travel)] =
        ["ours.svg", "theirs.svg"].map(|name| lengths(folder, name));
    assert!((our_lines / lines - 1.0).abs() < 0.01, "{our_lines} m of lines, not {lines}");

    println!("| | gfxc | vpype | ratio | target |\n{}|", "| --- ".repeat(5));
    let mut all_met = true;
    let rows = [("time, s", seconds), ("pen up, m", [our_travel, travel])];
    for ((name, [ours, theirs]), target) in rows.into_iter().zip(TARGETS) {
        println!("| {name} | {ours:.2} | {theirs:.2} | {:.3} | {target} |", ours / theirs);
        all_met &= ours / theirs <= target;
    }
    if all_met { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// A file's lengths with the pen down and up, in metres, as vpype measures them.
fn lengths(folder: &Path, name: &str) -> (f64, f64) {
    let statistics = run(folder, "vpype", &format!("read {name} stat"));
    let length = |label| {
        let pixels = statistics.lines().find_map(|line| line.trim().strip_prefix(label));
        pixels.unwrap().parse::<f64>().unwrap() / 96.0 * 0.0254
    };
    (length("Length: "), length("Pen-up length: "))
}

fn run(folder: &Path, program: &str, words: &str) -> String {
    let output = Command::new(program).args(words.split(' ')).current_dir(folder).output();
    let output = output.unwrap_or_else(|error| panic!("can't run {program}: {error}"));
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}
