//! A temporary folder to run gfxc in.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::Duration;

use tempfile::TempDir;
use walkdir::WalkDir;

use super::Picture;

/// Only there to turn a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(300);

/// A folder that goes when it is dropped.
pub struct Folder(TempDir);

/// How a run of gfxc ended.
#[derive(Debug, PartialEq, Eq)]
pub struct Finished {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn empty() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn with(name: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> Self {
        Self::empty().and(name, contents)
    }

    /// Adds a file, and any folders that it needs.
    pub fn and(self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> Self {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
        self
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    /// Runs gfxc here with empty input. `line` is split at spaces.
    pub fn gfxc(&self, line: &str) -> Finished {
        self.gfxc_with_input(line, "")
    }

    pub fn gfxc_with_input(&self, line: &str, input: impl AsRef<[u8]>) -> Finished {
        Finished::of(self.command(line.split_whitespace()), input.as_ref())
    }

    /// The command that runs gfxc here, for a test that needs more control.
    pub fn command(&self, words: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_gfxc"));
        command.current_dir(self.0.path()).args(words);
        // The tests' servers are on this machine, whatever proxy it has.
        command.env("NO_PROXY", "*").env("no_proxy", "*");
        command
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> Vec<u8> {
        match fs::read(self.path(name)) {
            Ok(bytes) => bytes,
            Err(error) => panic!("can't read {name}: {error}; there are {:?}", self.files()),
        }
    }

    /// Decodes a PNG or a JPEG, or draws an SVG.
    #[track_caller]
    pub fn picture(&self, name: &str) -> Picture {
        let bytes = self.read(name);
        if name.ends_with(".svg") { Picture::from_svg(&bytes) } else { Picture::decode(&bytes) }
    }

    /// The names of all the files under it, hidden ones too, in order and with `/`.
    pub fn files(&self) -> Vec<String> {
        (WalkDir::new(self.0.path()).sort_by_file_name().into_iter().map(Result::unwrap))
            .filter(|entry| !entry.file_type().is_dir())
            .map(|entry| {
                let name = entry.path().strip_prefix(self.0.path()).unwrap();
                name.to_string_lossy().replace('\\', "/")
            })
            .collect()
    }
}

impl Finished {
    /// Runs a command to its end.
    pub fn of(command: Command, input: &[u8]) -> Self {
        let mut command = assert_cmd::Command::from_std(command);
        command.write_stdin(input).timeout(PATIENCE).output().unwrap().into()
    }

    #[track_caller]
    pub fn success(self) -> Self {
        assert_eq!(self.status, 0, "{}", self.stderr);
        self
    }

    /// Whether it succeeded without a warning.
    pub fn is_clean(&self) -> bool {
        self.status == 0 && !self.stderr.contains("warning[") && !self.stdout.contains("warning[")
    }

    /// Asserts the exit status, and that standard error holds `text`.
    #[track_caller]
    pub fn fails(self, status: i32, text: &str) -> Self {
        assert_eq!(self.status, status, "{}", self.stderr);
        assert!(self.stderr.contains(text), "expected {text:?} in:\n{}", self.stderr);
        self
    }
}

impl From<Output> for Finished {
    fn from(output: Output) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let (stdout, stderr) = (text(&output.stdout), text(&output.stderr));
        assert!(!stderr.contains("panicked at"), "{stderr}");
        let status = output.status.code().unwrap_or_else(|| panic!("{}: {stderr}", output.status));
        Self { status, stdout, stderr }
    }
}
