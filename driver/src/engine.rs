//! Runs a program on the engine that suits it.

use std::time::Duration;

use gfxc_ir::program::Program;
use gfxc_ir::runtime::{Halt, Machine, Runtime};

use crate::{Platform, Timings};

/// What runs a program. Every engine gives the same results, errors included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Engine {
    /// Native code, unless the program would end before it was compiled.
    #[default]
    Auto,
    /// The interpreter.
    Interpret,
    /// Native code, unless this build or this processor lacks it or the program is huge.
    Native,
}

/// Runs a verified program to its end, and then lets its runtime output what is still due.
pub(crate) fn execute(
    program: &Program,
    runtime: &mut dyn Runtime,
    machine: &mut Machine,
    engine: Engine,
    platform: &dyn Platform,
    timings: &mut Timings,
) -> Result<(), Halt> {
    let start = platform.now();
    let (phase, ready, mut result) = match run_natively(program, runtime, machine, engine, platform)
    {
        Some((ready, result)) => {
            timings.phases.push(("generate code", ready - start));
            ("run (native)", ready, result)
        }
        None => ("run (interpreted)", start, gfxc_interpreter::run(program, runtime, machine)),
    };
    if matches!(result, Ok(()) | Err(Halt::Exit(_))) {
        result = runtime.finish(machine).map_err(|stop| stop.at(machine.span)).and(result);
    }
    timings.loops.append(&mut machine.loop_reports);
    timings.phases.push((phase, platform.now() - ready));
    result
}

/// When the native code was ready and how it ended, unless the interpreter is to run the program.
#[cfg(feature = "native")]
fn run_natively(
    program: &Program,
    runtime: &mut dyn Runtime,
    machine: &mut Machine,
    engine: Engine,
    platform: &dyn Platform,
) -> Option<(Duration, Result<(), Halt>)> {
    let is_wanted = match engine {
        Engine::Auto => may_run_long(program),
        Engine::Interpret => false,
        Engine::Native => true,
    };
    let native = is_wanted.then(|| gfxc_native::Native::compile(program, runtime, machine))??;
    Some((platform.now(), native.run()))
}

/// Whether there is a loop, or a call within a call.
#[cfg(feature = "native")]
fn may_run_long(program: &Program) -> bool {
    program.functions.iter().enumerate().any(|(index, function)| {
        let is_entry = index == program.entry.index();
        function.instructions().any(|each| each.op.polls() && !(is_entry && each.op.is_call()))
    })
}

#[cfg(not(feature = "native"))]
fn run_natively(
    _: &Program,
    _: &mut dyn Runtime,
    _: &mut Machine,
    _: Engine,
    _: &dyn Platform,
) -> Option<(Duration, Result<(), Halt>)> {
    None
}
