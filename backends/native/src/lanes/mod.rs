//! Runs the iterations of a pixel loop at once, across vector lanes and threads.
//!
//! `plan` finds the loops that only compute and put pixels, and outlines one iteration of each as a
//! function: its kernel. The serial loop stays as it is, with a call of [`enter`] at its header.
//! Once `policy` sees enough work, `emit` compiles the kernel for a group of iterations at a time, and
//! `workers` runs such groups on every thread.
//!
//! A kernel changes nothing. It appends its pixel accesses to a `log`, and logs are committed in
//! the order of the iterations. The first iteration that leaves the loop, traps or has read a
//! pixel that has changed since is not committed: the serial loop goes on from there. So all
//! that is unusual, errors included, happens in serial code.

mod emit;
mod frame;
mod kernel;
mod log;
mod maths;
mod outline;
mod pixel_loop;
mod plan;
mod policy;
mod recurrence;
mod schedule;
mod summary;
mod workers;

use gfxc_ir::source::Span;

pub use pixel_loop::{PixelLoop, PixelLoops, enter};

/// Cranelift's vectors hold four 32-bit values, and a kernel interleaves several to hide latency.
const VECTOR_LANES: usize = 4;
/// The most iterations that a kernel runs at once, as a group.
const MOST_LANES: usize = 16;

/// A 32-bit value for each lane. A bool is all ones or all zeros.
type Lanes = [u32; MOST_LANES];

/// Why a loop runs serially.
#[derive(Clone, Debug)]
struct Obstacle {
    cause: Span,
    /// What the code at `cause` does.
    reason: String,
}

impl Obstacle {
    fn new(cause: Span, reason: impl Into<String>) -> Self {
        Self { cause, reason: reason.into() }
    }
}
