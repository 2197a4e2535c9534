//! Puts a run's finished files in their places, on whichever thread delivers them.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gfxc_ir::failure::{Failure, describe};
use gfxc_ir::runtime::Stop;
use tempfile::SpooledTempFile;

use super::claims::{OutputClaims, Refusal};
use super::template;
use crate::system::paths::real_path;
use crate::system::{MOST_SPOOLED_BYTES, atomic};

/// Where a file goes.
#[derive(Clone, Debug)]
pub(super) enum Target {
    Stdout,
    /// A device or a pipe, which takes every picture in turn.
    Stream(PathBuf),
    File(PathBuf),
    /// This path if the picture stays the only one, and otherwise the first numbered one.
    OnlyOrFirst(PathBuf),
}

/// A picture that went to a [`Target::OnlyOrFirst`].
enum First {
    Written(PathBuf),
    /// Kept back, so as not to destroy a file whose name it may not keep.
    Held(PathBuf, SpooledTempFile),
}

pub(super) struct FileWriter {
    program: Arc<str>,
    claims: OutputClaims,
    sandbox: bool,
    /// Goes before the extension of every file.
    suffix: Option<String>,
    first: Option<First>,
    stream: Option<File>,
    /// The paths written, in order.
    pub written: Vec<PathBuf>,
}

impl FileWriter {
    pub fn new(program: &str, claims: OutputClaims, sandbox: bool, suffix: Option<String>) -> Self {
        let (program, written) = (program.into(), Vec::new());
        Self { program, claims, sandbox, suffix, first: None, stream: None, written }
    }

    pub fn deliver(&mut self, target: Target, bytes: &mut dyn Read) -> Result<(), Stop> {
        match target {
            Target::Stdout => {
                copy_to_stream(bytes, &mut io::stdout().lock(), "standard output".as_ref())
            }
            Target::Stream(path) => self.stream(&path, bytes),
            Target::File(path) => {
                self.number_first()?;
                Ok(self.write(&path, bytes)?)
            }
            Target::OnlyOrFirst(path) => Ok(self.start(path, bytes)?),
        }
    }

    /// Writes a picture that has turned out to be the only one.
    pub fn finish(&mut self) -> Result<(), Failure> {
        match self.first.take() {
            Some(First::Held(path, mut bytes)) => self.write(&path, &mut bytes),
            Some(First::Written(_)) | None => Ok(()),
        }
    }

    fn stream(&mut self, path: &Path, bytes: &mut dyn Read) -> Result<(), Stop> {
        let open = || OpenOptions::new().write(true).open(path);
        let stream = self.stream.take().map_or_else(open, Ok).map_err(unwritable(path))?;
        copy_to_stream(bytes, self.stream.insert(stream), path)
    }

    fn start(&mut self, path: PathBuf, bytes: &mut dyn Read) -> Result<(), Failure> {
        self.first = Some(if self.suffixed(&path).symlink_metadata().is_ok() {
            let mut held = SpooledTempFile::new(MOST_SPOOLED_BYTES);
            io::copy(bytes, &mut held).and_then(|_| held.rewind()).map_err(unwritable(&path))?;
            First::Held(path, held)
        } else {
            self.write(&path, bytes)?;
            First::Written(path)
        });
        Ok(())
    }

    fn number_first(&mut self) -> Result<(), Failure> {
        match self.first.take() {
            None => Ok(()),
            Some(First::Held(path, mut bytes)) => {
                self.write(&template::numbered(&path, 1), &mut bytes)
            }
            Some(First::Written(path)) => {
                let (numbered, path) = (template::numbered(&path, 1), self.suffixed(&path));
                let mut bytes = File::open(&path).map_err(unwritable(&path))?;
                self.write(&numbered, &mut bytes)?;
                self.written.retain(|written| *written != path);
                self.claims.release(&real_path(&path));
                fs::remove_file(&path).map_err(unwritable(&path))
            }
        }
    }

    fn suffixed(&self, path: &Path) -> PathBuf {
        self.suffix.as_ref().map_or_else(|| path.into(), |it| template::with_suffix(path, it))
    }

    fn write(&mut self, path: &Path, bytes: &mut dyn Read) -> Result<(), Failure> {
        let path = &self.suffixed(path);
        let real = match (path.parent(), path.file_name()) {
            // In the sandbox a link is replaced, and never followed.
            (Some(folder), Some(name)) if self.sandbox => real_path(folder).join(name),
            _ => real_path(path),
        };
        self.claims.claim(&real, &self.program).map_err(|refusal| match refusal {
            Refusal::Source => Failure::unwritable(path, "that is the name of a source file"),
            Refusal::Taken(other) => {
                Failure::unwritable(path, format!("both {other} and {} write it", self.program))
                    .with_help("rename one, or keep them apart with `-o '{folder}/{stem}.png'`")
            }
        })?;
        if real.symlink_metadata().is_ok_and(|found| !found.is_file() && !found.is_symlink()) {
            return Err(Failure::unwritable(path, "it isn't an ordinary file"));
        }
        atomic::write(&real, bytes).map_err(unwritable(path))?;
        if self.written.last().is_none_or(|last| last != path) {
            self.written.push(path.into());
        }
        Ok(())
    }
}

/// Cancels the run if nobody is reading any more.
fn copy_to_stream(bytes: &mut dyn Read, stream: &mut dyn Write, name: &Path) -> Result<(), Stop> {
    match io::copy(bytes, stream).and_then(|_| stream.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Err(Stop::Cancelled),
        result => Ok(result.map_err(unwritable(name))?),
    }
}

fn unwritable(path: &Path) -> impl Fn(io::Error) -> Failure {
    move |error| Failure::unwritable(path, describe(&error))
}
