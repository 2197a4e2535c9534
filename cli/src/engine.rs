//! Optimises a program, and runs it on the engine that suits it.

use std::time::{Duration, Instant};

use gfxc_ir::program::Program;
use gfxc_ir::runtime::{Halt, Machine, Runtime};

/// What runs a program. Every engine gives the same results, errors included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Engine {
    /// Native code, unless the program would end before it was compiled.
    #[default]
    Auto,
    /// The interpreter.
    Interpret,
    /// Native code, where this build and this processor have it; otherwise the interpreter.
    Native,
}

/// How a run ended, and where its time went.
pub(crate) struct Execution {
    pub result: Result<(), Halt>,
    /// The engine that ran the program; never `Auto`.
    pub engine: Engine,
    pub optimize: Duration,
    pub codegen: Duration,
    pub run: Duration,
}

/// Runs a verified program to its end, and then lets its runtime output what is still due.
pub(crate) fn execute(
    mut program: Program,
    runtime: &mut dyn Runtime,
    machine: &mut Machine,
    _engine: Engine,
) -> Execution {
    let start = Instant::now();
    gfxc_optimizer::optimize(&mut program);
    let optimize = start.elapsed();
    let mut result = gfxc_interpreter::run(&program, runtime, machine);
    if matches!(result, Ok(()) | Err(Halt::Exit(_))) {
        result = runtime.finish(machine).map_err(|stop| stop.at(machine.span)).and(result);
    }
    let run = start.elapsed() - optimize;
    Execution { result, engine: Engine::Interpret, optimize, codegen: Duration::ZERO, run }
}
