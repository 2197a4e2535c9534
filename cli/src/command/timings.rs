//! `--timings`.

use std::time::Duration;

use gfxc_driver::Timings;
use gfxc_driver::report::{place, sanitize_line};
use gfxc_ir::runtime::{LoopMode, LoopReport};
use gfxc_ir::source::Sources;

/// Where one program's time went.
pub(super) fn table(program: &str, timings: &Timings, total: Duration) -> String {
    let row = |(phase, time): (&str, Duration)| {
        format!("  {phase:<18}{:>10.2} ms\n", time.as_secs_f64() * 1000.0)
    };
    let rows = timings.phases.iter().copied().chain([("total", total)]).map(row);
    let notes = timings.notes.iter().map(|note| format!("  note: {}\n", sanitize_line(note)));
    format!("timings of {}:\n{}", sanitize_line(program), rows.chain(notes).collect::<String>())
}

/// Whether each pixel loop took lanes and threads, and if not, what prevented it.
pub(super) fn pixel_loops(loops: &[LoopReport], sources: &Sources) -> String {
    let row = |report: &LoopReport| {
        let mode = match &report.mode {
            LoopMode::Parallel { lanes, threads: 1 } => format!("{lanes} lanes, 1 thread"),
            LoopMode::Parallel { lanes, threads } => format!("{lanes} lanes, {threads} threads"),
            LoopMode::Serial { cause, reason } if *cause == report.span => {
                format!("serial: it {reason}")
            }
            LoopMode::Serial { cause, reason } => {
                format!("serial: {} {reason}", place(*cause, sources))
            }
        };
        format!("  {}  {mode}\n", place(report.span, sources))
    };
    let heading = if loops.is_empty() { "" } else { "pixel loops:\n" };
    std::iter::once(heading.into()).chain(loops.iter().map(row)).collect()
}
