//! Problems that have no place in a program's source, and the exit status of everything.

use std::fmt::Display;
use std::io;
use std::path::Path;

/// The process's exit status.
pub(crate) type Status = u8;

pub(crate) const SUCCESS: Status = 0;
/// An error in a program, or a limit that it hit.
pub(crate) const PROGRAM_ERROR: Status = 1;
/// Bad usage, or a file or URL that can't be read or written.
pub(crate) const ENVIRONMENT_ERROR: Status = 2;
/// What a shell reports for Ctrl-C.
pub(crate) const INTERRUPTED: Status = 130;

/// Why gfxc can't do what was asked, when no line of a program is to blame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Failure {
    pub message: String,
    pub help: Option<String>,
    /// The file or URL that it is about.
    pub file: Option<String>,
    pub status: Status,
}

impl Failure {
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), help: None, file: None, status: ENVIRONMENT_ERROR }
    }

    pub fn unreadable(name: &str, cause: impl Display) -> Self {
        Self { file: Some(name.into()), ..Self::new(format!("can't read {name}: {cause}")) }
    }

    pub fn unwritable(path: &Path, cause: impl Display) -> Self {
        let name = path.display();
        Self { file: Some(name.to_string()), ..Self::new(format!("can't write {name}: {cause}")) }
    }

    /// A fault in gfxc itself.
    pub fn internal(what: impl Display) -> Self {
        Self::new(format!("internal error: {what}"))
            .with_help("this is a bug in gfxc; please report it, with the program")
            .with_status(PROGRAM_ERROR)
    }

    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub fn with_status(self, status: Status) -> Self {
        Self { status, ..self }
    }
}

/// The system's words for an error, without its number.
pub(crate) fn cause(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error ").next().unwrap_or_default().into()
}
