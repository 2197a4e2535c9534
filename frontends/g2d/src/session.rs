//! Compiling a program one entry at a time, as a REPL does.

use gfxc_frontend::Loader;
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
    /// Whether `text` stops where more must follow: in a bracket or a string, after an operator, or
    /// before a block.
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
        sources: &mut Sources,
        loader: &dyn Loader,
    ) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        let checked = Checked::new(file, sources, loader, Unit::Entry(&self.output.globals));
        if !checked.can_run() {
            return Err(checked.diagnostics);
        }
        self.output.add_entry(&checked.modules);
        Ok(checked.diagnostics)
    }

    /// Whether an earlier entry may have bound `name`.
    pub fn may_bind(&self, name: &str) -> bool {
        self.output.globals.contains_key(name)
    }

    /// Everything compiled so far.
    pub fn program(&self) -> &Program {
        &self.output.program
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The codes that compiling `text` gives.
    fn enter(session: &mut Session, text: &str) -> Vec<&'static str> {
        let mut sources = Sources::default();
        let file = sources.add("entry", text);
        let (Ok(diagnostics) | Err(diagnostics)) =
            session.compile(file, &mut sources, &gfxc_frontend::NoImports);
        gfxc_ir::program::verify(session.program()).unwrap();
        diagnostics.iter().map(|diagnostic| diagnostic.code.0).collect()
    }

    #[test]
    fn entries_see_earlier_bindings_and_functions_may_wait_for_later_ones() {
        let session = &mut Session::default();
        for text in [
            "a := 1",
            "f := fn() { a + later }",
            "a = 2 circle(1, 1, 1)",
            "sqrt := f",
            "sqrt()",
            "while (a < 3) { f() }",
            "a + 1",
        ] {
            assert_eq!(enter(session, text), [""; 0], "{text}");
        }
    }

    #[test]
    fn an_entry_with_an_error_changes_nothing() {
        let session = &mut Session::default();
        enter(session, "a := 1");
        let before = session.program().to_string();
        assert_eq!(enter(session, "b := \"text\" nope"), ["E0105"]);
        assert_eq!(session.program().to_string(), before);
        assert_eq!(enter(session, "b"), ["E0105"]);
    }
}
