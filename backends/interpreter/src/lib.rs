//! The interpreter for gfxc's program IR.
//!
//! Each function is translated, when it is first called, to a flat bytecode whose instructions
//! are specialised by type. Calls use a stack of frames on the heap, never the machine's own.

#![forbid(unsafe_code)]

mod bytecode;
mod calls;
mod slots;
mod step;
mod translate;

use gfxc_ir::program::Program;
use gfxc_ir::runtime::{Halt, Machine, Runtime};

/// Runs a verified program from its entry until it returns or stops.
pub fn run(
    program: &Program,
    runtime: &mut dyn Runtime,
    machine: &mut Machine,
) -> Result<(), Halt> {
    machine.load(program)?;
    calls::run(program, runtime, machine)
}
