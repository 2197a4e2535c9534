//! One run of a compiled program, wherever its text and pictures go.

mod easel;
mod transcript;
mod watchdog;
mod world;

use std::time::Duration;

use gfxc_frontend::Executable;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::runtime::Machine;

use crate::engine::{self, Engine, Execution};
use crate::stack::with_large_stack;
pub(crate) use easel::{Easel, Painter};
pub(crate) use transcript::Transcript;
pub(crate) use watchdog::Watchdog;
pub(crate) use world::{Console, World, fresh_seed};

/// The time limit under `--sandbox`, unless `--timeout` gives another.
pub(crate) const SANDBOX_TIMEOUT: Duration = Duration::from_secs(60);

/// How a run ended.
pub(crate) struct Outcome {
    /// Its `result` covers painting too.
    pub execution: Execution,
    /// The warnings of the run, each once.
    pub warnings: Vec<Diagnostic>,
    /// The seed, if the program drew a random number.
    pub seed: Option<u64>,
    pub paint: Duration,
    pub encode: Duration,
}

impl Outcome {
    /// Drops the warnings that the compiler has given already.
    pub fn drop_warnings_among<'a>(&mut self, known: impl IntoIterator<Item = &'a Diagnostic>) {
        for old in known {
            self.warnings.retain(|new| (new.code, new.span) != (old.code, old.span));
        }
    }
}

/// Runs a program to its end, and delivers the pictures that it finished, also after an error.
pub(crate) fn run(executable: Executable, mut world: World, engine: Engine) -> Outcome {
    let Executable { program, mut runtime, .. } = executable;
    let control = world.control.clone();
    let mut execution = with_large_stack(|| {
        engine::execute(program, runtime.as_mut(), &mut Machine::new(&mut world, control), engine)
    });
    // What the runtime holds may be the memory that the last pictures need.
    drop(runtime);
    let summary = world.settle(&mut execution.result);
    Outcome {
        execution,
        seed: world.seed_used(),
        warnings: summary.warnings,
        paint: summary.paint,
        encode: summary.encode,
    }
}
