//! Compiling a program one entry at a time, as a REPL does.

use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::program::Program;
use gfxc_ir::source::{FileId, Sources};

use crate::check::Checked;
use crate::lower::Output;
use crate::names::Unit;
use crate::syntax;

/// A program that grows by one entry after another.
///
/// Its functions, globals, strings and traps are only ever appended to, so one machine can run
/// each new entry with the values that the earlier ones left.
#[derive(Debug, Default)]
pub struct Session {
    output: Output,
}

impl Session {
    /// Whether `text` stops where more must follow: in a bracket or a string, or after an operator.
    pub fn is_incomplete(text: &str) -> bool {
        syntax::is_incomplete(text)
    }

    /// Makes `file` the program's entry, which echoes its value, and gives the warnings.
    ///
    /// # Errors
    /// The errors and warnings, if there is an error. The session is then unchanged.
    pub fn compile(
        &mut self,
        file: FileId,
        sources: &Sources,
    ) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        let checked = Checked::new(file, sources, Unit::Entry(&self.output.globals));
        if !checked.can_run() {
            return Err(checked.diagnostics);
        }
        self.output.add_entry(&checked.statements, &checked.names);
        Ok(checked.diagnostics)
    }

    /// Everything compiled so far.
    pub fn program(&self) -> &Program {
        &self.output.program
    }
}
