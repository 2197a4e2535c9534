//! The interpreter for gfxc's program IR.
//!
//! Each function is translated, when it is first called, to a flat bytecode whose instructions
//! are specialised by type. Calls use a stack of frames on the heap, never the machine's own.
//! Given a [`Compiler`], it hands the loops and functions that turn out hot to native code.

#![forbid(unsafe_code)]

mod bytecode;
mod calls;
mod outline;
mod slots;
mod step;
mod tiering;
mod translate;

use gfxc_ir::program::Program;
use gfxc_ir::runtime::{Halt, Machine, Runtime, Value};

pub use tiering::{CompiledCode, Compiler};

/// Runs a verified program from its entry until it returns or stops.
pub fn run(
    program: &Program,
    runtime: &mut dyn Runtime,
    machine: &mut Machine,
) -> Result<(), Halt> {
    machine.load(program)?;
    calls::run(program, runtime, machine, None)
}

/// [`run`], but that code is compiled once it has taken about as long as compiling it will.
pub fn run_tiered(
    program: &Program,
    runtime: &mut dyn Runtime,
    machine: &mut Machine,
    compiler: Compiler,
) -> Result<(), Halt> {
    machine.load(program)?;
    // Native code counts on the globals staying where they are.
    machine.globals.resize(program.globals.len() + outline::MOST_EXCHANGED, Value::Unset);
    calls::run(program, runtime, machine, Some(compiler))
}
