//! How a run ended.

use gfxc_frontend::Frontend;
use gfxc_ir::codes::TIMEOUT;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::failure::Failure;
use gfxc_ir::parameter::Parameter;
use gfxc_ir::runtime::Halt;
use gfxc_ir::source::Sources;

use crate::codes::limit_hint;
use crate::{LayerLengths, Timings};

/// What a run gave, besides its printing and its pictures.
#[must_use = "the run may have ended with an error"]
pub struct Outcome {
    /// How it ended. Painting, encoding and delivering are part of a run.
    pub result: Result<Ending, RunError>,
    /// The warnings, each once, and without those that the compiler gave.
    pub warnings: Vec<Diagnostic>,
    /// The seed, if the program drew a random number.
    pub seed: Option<u64>,
    /// The parameters that the program declared, in order.
    pub parameters: Vec<Parameter>,
    /// The layers of each picture, if they were plots.
    pub plots: Vec<Vec<LayerLengths>>,
    /// Where the time went.
    pub timings: Timings,
}

/// The end of a run that had no error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The program came to its end.
    Finished,
    /// It asked to end, with this status.
    Exited(i32),
    /// It was cancelled, or nothing more of its output was wanted.
    Cancelled,
}

/// What went wrong in a run: at least one of these. Both can, since pictures are still delivered
/// after an error in the program.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RunError {
    /// The program's error, or the limit that it hit.
    pub diagnostic: Option<Box<Diagnostic>>,
    /// What failed around the program, such as writing a file.
    pub failure: Option<Box<Failure>>,
}

/// One result from the halts of the program and then of its pictures. The first error of each
/// kind is kept.
pub(super) fn combine(halts: impl IntoIterator<Item = Halt>) -> Result<Ending, RunError> {
    let (mut ending, mut error) = (Ending::Finished, RunError::default());
    for halt in halts {
        match halt {
            Halt::Exit(status) => ending = Ending::Exited(status),
            Halt::Cancelled => ending = Ending::Cancelled,
            Halt::Error(diagnostic) => _ = error.diagnostic.get_or_insert(diagnostic),
            Halt::Failed(failure) => _ = error.failure.get_or_insert(failure),
        }
    }
    if error == RunError::default() { Ok(ending) } else { Err(error) }
}

impl Outcome {
    /// Adds to the error what the run-time library can't know: the language's advice, and the
    /// option that raises a limit.
    pub(super) fn advise(&mut self, language: &dyn Frontend, sources: &Sources) {
        let Err(RunError { diagnostic: Some(error), .. }) = &mut self.result else { return };
        crate::stack::with_large_stack(|| language.advise(error, sources));
        let why = if error.code == TIMEOUT {
            "; if this should be quick, look for an endless loop"
        } else {
            ""
        };
        error.help.extend(limit_hint(error.code).map(|hint| format!("{hint}{why}")));
    }
}
