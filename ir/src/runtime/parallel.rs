//! How an engine may run pixel loops in parallel, and what came of it.

use crate::source::Span;

/// The settings for loops whose iterations can run at once. None of them changes a result.
#[derive(Clone, Copy, Debug)]
pub struct Parallelism {
    /// The most threads that one loop may use.
    pub threads: usize,
    /// Whether to use lanes and threads even where that is slower, as tests do.
    pub ignores_cost: bool,
}

impl Default for Parallelism {
    fn default() -> Self {
        Self { threads: 1, ignores_cost: false }
    }
}

/// How a loop that writes pixels was run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LoopReport {
    /// The loop's head.
    pub span: Span,
    /// How it was run.
    pub mode: LoopMode,
}

/// Whether a loop's iterations ran at once.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LoopMode {
    /// Most of them did.
    Parallel {
        /// How many each thread ran at once.
        lanes: usize,
        /// The most threads that were used.
        threads: usize,
    },
    /// They ran in turn.
    Serial {
        /// The code that prevented it.
        cause: Span,
        /// What that code does, such as "calls `random`".
        reason: String,
    },
}
