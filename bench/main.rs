//! Times gfxc beside a twin of each workload, in alternating runs, and checks that both give the
//! same result. `docs/performance.md` says how to run it.

#![allow(clippy::unwrap_used)]

mod cliffs;
#[allow(dead_code)]
#[path = "../tests/conformance/compare.rs"]
mod compare;
mod contender;
mod results;
mod rivals;
#[allow(dead_code)]
#[path = "../tests/support/picture.rs"]
mod support;

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use contender::{Contender, race};
use rivals::Peer;

struct Workload {
    program: &'static str,
    /// The most that gfxc may take of the twin's wall time.
    target: f64,
    /// What follows the program's name.
    words: &'static str,
    /// The fastest other way known to do this work.
    peer: Option<Peer>,
    /// How far a channel may be from a C twin's, whose sine may be rounded differently.
    slack: u8,
}

const fn workload(program: &'static str, target: f64) -> Workload {
    Workload { program, target, words: "-o {n}.png", peer: None, slack: 0 }
}

const fn beside(peer: Peer, program: &'static str, target: f64) -> Workload {
    Workload { peer: Some(peer), ..workload(program, target) }
}

const WORKLOADS: &[Workload] = &[
    beside(Peer::Ispc, "mandelbrot.pprs", 0.2),
    beside(Peer::Ispc, "march.pprs", 0.25),
    Workload { slack: 1, ..beside(Peer::Ispc, "plasma.pprs", 0.25) },
    workload("diffuse.pprs", 1.5),
    workload("divisors.pprs", 1.3),
    workload("julia.gbc", 1.1),
    workload("calls.g2d", 0.6),
    workload("attractor.g2d", 0.5),
    workload("flock.g2d", 0.8),
    workload("records.g2d", 1.0),
    workload("trees.g2d", 1.0),
    workload("reaction.g2d", 0.8),
    workload("grids.g2d", 1.0),
    workload("lsystem.g2d", 0.8),
    workload("callbacks.g2d", 1.0),
    beside(Peer::Vello, "strokes.g2d", 0.3),
    beside(Peer::Vello, "threads.g2d", 0.2),
    beside(Peer::Vello, "washes.g2d", 0.25),
    workload("pixels.g2d", 0.5),
    workload("frames.g2d", 0.1),
    Workload { words: "2050 2050 -o {n}.svg", ..workload("hilbert.svgger", 0.5) },
    workload("startup.g2d", 0.05),
];

fn main() -> ExitCode {
    let (flags, names): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|word| word.starts_with('-'));
    let is_chosen = |name: &str| names.is_empty() || names.iter().any(|it| name.starts_with(it));
    let with_peers = flags.iter().any(|flag| flag == "--peers");
    let mut all_met = true;
    println!("| workload | twin | gfxc, s | twin, s | ratio | target | of the peer |");
    println!("{}|", "| --- ".repeat(7));
    for workload in WORKLOADS.iter().filter(|workload| is_chosen(workload.program)) {
        all_met &= measure(workload, with_peers);
    }
    if is_chosen("cliffs") {
        all_met &= cliffs::measure();
    }
    if all_met { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// Prints a row, and says whether the result is right and the target met.
fn measure(&Workload { program, target, words, peer, slack }: &Workload, with_peers: bool) -> bool {
    let scratch = tempfile::tempdir().unwrap();
    let (name, _) = program.split_once('.').unwrap();
    let (twin_name, twin) = rivals::twin(name, scratch.path());
    let ours = gfxc(&folder().join("programs").join(program), words);
    let peer = peer.filter(|_| with_peers);
    let commands = [ours, twin].into_iter().chain(peer.map(|it| it.command(name, scratch.path())));
    let mut contenders: Vec<_> = commands.map(Contender::new).collect();
    race(&mut contenders);

    let (ours, twin) = (&contenders[0], &contenders[1]);
    let verdict = match ours.printed == twin.printed {
        true => results::compare(ours.folder(), twin.folder(), slack, program),
        false => Err("the printed text differs".into()),
    };
    let (our_time, twin_time) = (ours.seconds, twin.seconds);
    let ratio = our_time / twin_time;
    let of_peer =
        peer.map(|it| format!("{:.2} of {}", our_time / contenders[2].seconds, it.name()));
    let wrong = verdict.as_ref().err().map(|why| format!(" WRONG: {why}")).unwrap_or_default();
    println!(
        "| `{program}` | {twin_name} | {our_time:.3} | {twin_time:.3} | {ratio:.2} | {target} | {} |{wrong}",
        of_peer.unwrap_or_default()
    );
    verdict.is_ok() && ratio <= target
}

fn gfxc(program: &Path, words: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gfxc"));
    command.arg("run").arg(program).args(words.split_whitespace());
    command
}

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../bench")
}
