//! Errors that have no place in a program's source.

use std::fmt::Display;
use std::io;
use std::path::Path;

/// Why gfxc can't do what was asked, when no line of a program is to blame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    /// What is wrong: short, in lower case, with no full stop.
    pub message: String,
    /// How to mend it.
    pub help: Option<String>,
    /// The file or URL that it is about.
    pub file: Option<String>,
    /// Where the problem lies.
    pub kind: FailureKind,
}

/// The class of a [`Failure`], from which a command takes its exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FailureKind {
    /// Bad usage, or a file or URL that can't be read or written.
    Environment,
    /// The program as a whole, as when it is beyond a limit.
    Program,
    /// The user interrupted the work.
    Interrupted,
}

impl Failure {
    /// A failure of the kind [`FailureKind::Environment`].
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), help: None, file: None, kind: FailureKind::Environment }
    }

    /// The failure to read a file or a URL.
    pub fn unreadable(name: &str, cause: impl Display) -> Self {
        Self { file: Some(name.into()), ..Self::new(format!("can't read {name}: {cause}")) }
    }

    /// The failure to write a file.
    pub fn unwritable(path: &Path, cause: impl Display) -> Self {
        let name = path.display();
        Self { file: Some(name.to_string()), ..Self::new(format!("can't write {name}: {cause}")) }
    }

    /// A bug in gfxc itself.
    pub fn internal(what: impl Display) -> Self {
        Self::new(format!("internal error: {what}"))
            .with_help("this is a bug in gfxc; please report it, with the program")
            .with_kind(FailureKind::Program)
    }

    /// Sets the hint.
    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Sets the kind.
    pub fn with_kind(self, kind: FailureKind) -> Self {
        Self { kind, ..self }
    }
}

/// The system's words for an error, without its number.
pub fn describe(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error ").next().unwrap_or_default().into()
}
