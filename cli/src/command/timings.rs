//! `--timings`.

use std::time::{Duration, Instant};

use crate::engine::Engine;
use crate::report::harmless;
use crate::run::Outcome;

/// Where one program's time went.
pub(super) struct Timings {
    start: Instant,
    phases: Vec<(&'static str, Duration)>,
}

impl Timings {
    pub fn start() -> Self {
        Self { start: Instant::now(), phases: Vec::new() }
    }

    pub fn elapsed(&self) -> Duration {
        self.start.elapsed()
    }

    pub fn add(&mut self, phase: &'static str, time: Duration) {
        self.phases.push((phase, time));
    }

    pub fn add_run(&mut self, outcome: &Outcome) {
        let execution = &outcome.execution;
        self.add("optimise", execution.optimize);
        if execution.engine == Engine::Native {
            self.add("generate code", execution.codegen);
            self.add("run (native)", execution.run);
        } else {
            self.add("run (interpreted)", execution.run);
        }
        self.add("paint", outcome.paint);
        self.add("encode", outcome.encode);
    }

    pub fn table(&self, program: &str) -> String {
        let row = |(phase, time): (&str, Duration)| {
            format!("  {phase:<18}{:>10.2} ms\n", time.as_secs_f64() * 1000.0)
        };
        let rows = self.phases.iter().copied().chain([("total", self.elapsed())]).map(row);
        format!("timings of {}:\n{}", harmless(program), rows.collect::<String>())
    }
}
