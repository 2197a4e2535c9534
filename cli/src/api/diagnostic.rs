//! Errors and warnings.

use std::fmt;
use std::sync::Arc;

use gfxc_driver::report::Reporter;
use gfxc_ir::diagnostic as ir;
use gfxc_ir::failure::Failure;
use gfxc_ir::source::{LineColumn, Sources};

/// An error or a warning at a place in a program. `Display` gives the report that `gfxc` prints,
/// with its source lines and without colour.
#[derive(Clone)]
pub struct Diagnostic {
    inner: ir::Diagnostic,
    sources: Arc<Sources>,
}

/// Whether a [`Diagnostic`] stops the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// It does.
    Error,
    /// It doesn't.
    Warning,
}

/// A place in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Position {
    /// From 1.
    pub line: usize,
    /// In characters, from 1.
    pub column: usize,
}

impl Diagnostic {
    pub(super) fn all(diagnostics: Vec<ir::Diagnostic>, sources: &Arc<Sources>) -> Vec<Self> {
        diagnostics.into_iter().map(|inner| Self { inner, sources: sources.clone() }).collect()
    }

    /// Whether this is an error or a warning.
    pub fn severity(&self) -> Severity {
        if self.inner.is_error() { Severity::Error } else { Severity::Warning }
    }

    /// The kind of problem, such as `E0105`. Codes keep their meaning between releases.
    pub fn code(&self) -> &str {
        self.inner.code.0
    }

    /// What is wrong, in one line. Its wording may change between releases.
    pub fn message(&self) -> &str {
        &self.inner.message
    }

    /// Hints on how to mend it.
    pub fn help(&self) -> impl Iterator<Item = &str> {
        self.inner.help.iter().map(String::as_str)
    }

    /// The name of the program or the module that it is in.
    pub fn file(&self) -> &str {
        self.sources[self.inner.span.file].name()
    }

    /// Where it starts.
    pub fn start(&self) -> Position {
        self.position(self.inner.span.start)
    }

    /// The place just after its end.
    pub fn end(&self) -> Position {
        self.position(self.inner.span.end)
    }

    fn position(&self, offset: u32) -> Position {
        let file = &self.sources[self.inner.span.file];
        let LineColumn { line, column } = file.line_column(offset as usize);
        Position { line, column }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let report =
            Reporter::default().diagnostics(std::slice::from_ref(&self.inner), &self.sources);
        f.write_str(report.trim_end())
    }
}

impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Position { line, column } = self.start();
        write!(f, "{}:{line}:{column}: {}: {}", self.file(), self.code(), self.message())
    }
}

/// Why a program didn't compile, or didn't run to its end.
#[derive(Clone, Debug)]
pub struct Error(Cause);

#[derive(Clone, Debug)]
enum Cause {
    Program(Vec<Diagnostic>),
    Other(String),
}

impl Error {
    pub(super) fn in_program(diagnostics: Vec<Diagnostic>) -> Self {
        Self(Cause::Program(diagnostics))
    }

    pub(super) fn other(failure: Failure) -> Self {
        Self(Cause::Other(failure.message))
    }

    /// The errors, and a compiler's warnings, in source order. It is empty if no line is to blame,
    /// as for a name with an unknown extension or an impossible option.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        match &self.0 {
            Cause::Program(diagnostics) => diagnostics,
            Cause::Other(_) => &[],
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            Cause::Program(diagnostics) => {
                let reports: Vec<_> = diagnostics.iter().map(Diagnostic::to_string).collect();
                f.write_str(&reports.join("\n"))
            }
            Cause::Other(message) => f.write_str(message),
        }
    }
}

impl std::error::Error for Error {}
