//! `--timings`.

use std::time::Duration;

use gfxc_driver::Timings;
use gfxc_driver::report::sanitize_line;

/// Where one program's time went.
pub(super) fn table(program: &str, timings: &Timings, total: Duration) -> String {
    let row = |(phase, time): (&str, Duration)| {
        format!("  {phase:<18}{:>10.2} ms\n", time.as_secs_f64() * 1000.0)
    };
    let rows = timings.phases.iter().copied().chain([("total", total)]).map(row);
    format!("timings of {}:\n{}", sanitize_line(program), rows.collect::<String>())
}
