//! Where the time went.

use std::time::Duration;

use gfxc_ir::runtime::LoopReport;

use crate::Platform;

/// The phases of some work, in order.
#[derive(Clone, Debug, Default)]
pub struct Timings {
    /// The name and the duration of each.
    pub phases: Vec<(&'static str, Duration)>,
    /// How native code ran the loops that put pixels.
    pub loops: Vec<LoopReport>,
    /// What made the program slower than it could be, such as a budget that was spent.
    pub notes: Vec<String>,
}

impl Timings {
    /// Does `work` as a phase.
    pub fn measure<T>(
        &mut self,
        phase: &'static str,
        platform: &dyn Platform,
        work: impl FnOnce() -> T,
    ) -> T {
        let start = platform.now();
        let result = work();
        self.phases.push((phase, platform.now() - start));
        result
    }

    /// Adds the phases of later work.
    pub fn extend(&mut self, later: Self) {
        self.phases.extend(later.phases);
        self.loops.extend(later.loops);
        self.notes.extend(later.notes);
    }
}
