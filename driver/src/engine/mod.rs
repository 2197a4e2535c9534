//! Runs a program on the engine that suits it.

#[cfg(feature = "native")]
mod native;

use std::time::Duration;

use gfxc_ir::program::Program;
use gfxc_ir::runtime::{Halt, LoopReport, Machine, Runtime};

use crate::{Platform, Timings};

/// What runs a program. Every engine gives the same results, errors included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Engine {
    /// Native code for whatever runs long enough to repay compiling it.
    #[default]
    Auto,
    /// The interpreter.
    Interpret,
    /// Native code from the start, unless this build or this processor lacks it or the program is huge.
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
    #[cfg_attr(not(feature = "native"), expect(unused_mut))]
    let (start, mut log) = (platform.now(), Log::default());
    let mut result = match engine {
        #[cfg(feature = "native")]
        Engine::Auto | Engine::Native => {
            native::run(program, runtime, machine, engine, platform, &mut log)
        }
        _ => gfxc_interpreter::run(program, runtime, machine),
    };
    if matches!(result, Ok(()) | Err(Halt::Exit(_))) {
        result = runtime.finish(machine).map_err(|stop| stop.at(machine.span)).and(result);
    }
    timings.phases.extend(log.generating.map(|time| ("generate code", time)));
    let running = (platform.now() - start).saturating_sub(log.generating.unwrap_or_default());
    timings.phases.push((log.phase.unwrap_or("run (interpreted)"), running));
    timings.notes.extend(log.notes);
    timings.loops.extend(log.loops);
    result
}

/// What `--timings` says of native code.
#[derive(Default)]
struct Log {
    generating: Option<Duration>,
    /// The name of the run, if any of it was native.
    phase: Option<&'static str>,
    notes: Vec<String>,
    loops: Vec<LoopReport>,
}
