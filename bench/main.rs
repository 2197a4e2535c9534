//! Times gfxc beside a twin of each workload, in alternating runs, and checks that both give the
//! same result. `docs/performance.md` says how to run it.

#![allow(clippy::unwrap_used)]

#[allow(dead_code)]
#[path = "../tests/conformance/compare.rs"]
mod compare;
mod results;
#[allow(dead_code)]
#[path = "../tests/support/picture.rs"]
mod support;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::time::{Duration, Instant};

/// The fastest of this many runs counts.
const RUNS: usize = 5;

/// A program, its twin, the most that gfxc may take of the twin's wall time, and the words that
/// follow the program's name.
const WORKLOADS: &[(&str, &str, f64, &str)] = &[
    ("mandelbrot.pprs", "mandelbrot.c", 1.3, PNG),
    ("diffuse.pprs", "diffuse.c", 2.0, PNG),
    ("divisors.pprs", "divisors.c", 2.0, PNG),
    ("julia.gbc", "julia.c", 1.5, PNG),
    ("calls.g2d", "calls.js", 1.0, PNG),
    ("attractor.g2d", "attractor.js", 0.8, PNG),
    ("records.g2d", "records.js", 3.0, PNG),
    ("grids.g2d", "grids.js", 3.0, PNG),
    ("callbacks.g2d", "callbacks.js", 3.0, PNG),
    ("strokes.g2d", "strokes.js", 0.5, PNG),
    ("pixels.g2d", "pixels.js", 0.5, PNG),
    ("frames.g2d", "frames.js", 0.1, PNG),
    ("hilbert.svgger", "hilbert.c", 0.5, "2050 2050 -o {n}.svg"),
    ("startup.g2d", "startup.js", 0.05, PNG),
];
const PNG: &str = "-o {n}.png";

fn main() -> ExitCode {
    let names: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let mut all_met = true;
    println!("| workload | twin | gfxc, s | twin, s | ratio | target |\n{}|", "| --- ".repeat(6));
    for &(program, twin, target, words) in WORKLOADS {
        if !names.is_empty() && !names.iter().any(|name| program.starts_with(name)) {
            continue;
        }
        let scratch = tempfile::tempdir().unwrap();
        let mut gfxc = Command::new(env!("CARGO_BIN_EXE_gfxc"));
        gfxc.arg("run").arg(folder().join("programs").join(program)).args(words.split(' '));
        let mut ours = Contender::new(gfxc, scratch.path().join("gfxc"));
        let mut theirs =
            Contender::new(twin_command(twin, scratch.path()), scratch.path().join("twin"));
        for _ in 0..RUNS {
            ours.run();
            theirs.run();
        }
        let verdict = match ours.printed == theirs.printed {
            true => results::compare(&ours.folder, &theirs.folder, program),
            false => Err("the printed text differs".into()),
        };
        let [our_time, their_time] = [ours, theirs].map(|each| each.fastest.as_secs_f64());
        let ratio = our_time / their_time;
        all_met &= verdict.is_ok() && ratio <= target;
        let wrong = verdict.err().map(|why| format!(" WRONG: {why}")).unwrap_or_default();
        println!(
            "| {program} | {twin} | {our_time:.3} | {their_time:.3} | {ratio:.3} | {target} |{wrong}"
        );
    }
    if all_met { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../bench")
}

fn twin_command(name: &str, scratch: &Path) -> Command {
    let source = folder().join("twins").join(name);
    if name.ends_with(".js") {
        let mut node = Command::new("node");
        node.arg(source);
        return node;
    }
    let binary = scratch.join("compiled");
    let mut gcc = Command::new("gcc");
    gcc.args(["-O2", "-ffp-contract=off", "-o"]).arg(&binary).arg(source);
    assert!(gcc.status().expect("gcc").success());
    Command::new(binary)
}

/// One side of a comparison, and what its runs gave.
struct Contender {
    command: Command,
    folder: PathBuf,
    fastest: Duration,
    printed: Vec<u8>,
}

impl Contender {
    fn new(mut command: Command, folder: PathBuf) -> Self {
        fs::create_dir(&folder).unwrap();
        command.current_dir(&folder);
        Self { command, folder, fastest: Duration::MAX, printed: Vec::new() }
    }

    fn run(&mut self) {
        fs::remove_dir_all(&self.folder).and_then(|()| fs::create_dir(&self.folder)).unwrap();
        let start = Instant::now();
        let output = self.command.output().unwrap();
        self.fastest = self.fastest.min(start.elapsed());
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        self.printed = output.stdout;
    }
}
