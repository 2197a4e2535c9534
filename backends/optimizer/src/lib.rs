//! Makes gfxc's program IR faster without changing what it does. Both engines run the result.
//!
//! The optimiser takes the register IR into [SSA form](ssa), runs its [passes](passes) there, and
//! gives register IR back. Every pass takes time in proportion to the program: one that could cost
//! more has a [budget](budget), and leaves the code as it is when that is spent.

#![forbid(unsafe_code)]

mod budget;
mod inference;
mod passes;
mod pipeline;
mod specialize;
mod ssa;
#[cfg(test)]
mod tests;

use gfxc_ir::program::{Op, Program};
use gfxc_ir::runtime::{Control, Stop};

use pipeline::Pipeline;

/// More instructions than this take seconds.
const LARGEST_PROGRAM: usize = 1_000_000;
/// An upper estimate of the memory that one instruction takes while it is optimised.
const BYTES_FOR_EACH_INSTRUCTION: usize = 600;

/// A faster program, and what was left undone.
#[derive(Debug, Default)]
pub struct Optimized {
    /// The new program, unless the old one is to run as it is. It can't be extended, as a REPL's is.
    pub program: Option<Program>,
    /// A sentence for each budget that was spent.
    pub notes: Vec<String>,
}

/// Optimises a verified, whole program, within the time and the memory that `control` allows.
pub fn optimize(program: &Program, control: &Control) -> Result<Optimized, Stop> {
    let skipped =
        |reason| Optimized { program: None, notes: vec![format!("not optimised: {reason}")] };
    // Without loops and calls no instruction runs twice, so running is cheaper than optimising.
    if !program.ops().any(|op| op.is_call() || *op == Op::Poll) {
        return Ok(Optimized::default());
    }
    let (size, mut charge) = (program.size(), control.charge());
    if size > LARGEST_PROGRAM {
        return Ok(skipped("the program is too large"));
    }
    if charge.set(size * BYTES_FOR_EACH_INSTRUCTION).is_err() {
        return Ok(skipped("the memory limit leaves too little room"));
    }
    let Ok(module) = ssa::Module::new(program) else {
        return Ok(skipped("too many variables meet in too many places"));
    };
    Pipeline::new(module, control).run()
}
