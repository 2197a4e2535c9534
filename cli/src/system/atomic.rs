//! Files that appear whole or not at all.

use std::fs::{self, OpenOptions};
use std::io::{self, BufReader, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard};

use gfxc_ir::work::lock;
use tempfile::NamedTempFile;

/// The temporary files that are being written.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// A file that goes when this is dropped, and also at an exit that can't wait for that.
pub(crate) struct Temporary {
    pub file: NamedTempFile,
    _registration: Registration,
}

/// A path's place in [`UNFINISHED`].
struct Registration(PathBuf);

impl Temporary {
    pub fn new(create: impl FnOnce() -> io::Result<NamedTempFile>) -> io::Result<Self> {
        let mut unfinished = lock(&UNFINISHED);
        let file = create()?;
        unfinished.push(file.path().into());
        Ok(Self { _registration: Registration(file.path().into()), file })
    }
}

impl Read for Temporary {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.file.read(buffer)
    }
}

impl Drop for Registration {
    fn drop(&mut self) {
        lock(&UNFINISHED).retain(|other| *other != self.0);
    }
}

/// Writes a temporary file beside `path` and renames it, making any missing folders. A file that
/// is replaced keeps its permissions.
pub(crate) fn write(path: &Path, bytes: &mut dyn Read) -> io::Result<()> {
    let existing = path.symlink_metadata().ok().filter(fs::Metadata::is_file);
    if existing.as_ref().is_some_and(|metadata| metadata.permissions().readonly()) {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let folder = path.parent().unwrap_or(Path::new("."));
    if !folder.exists() {
        fs::create_dir_all(folder)?;
    }
    // Opened here so that it gets the permissions of any new file, and errors name no odd path.
    let create = |name: &Path| OpenOptions::new().write(true).create_new(true).open(name);
    let mut temporary =
        Temporary::new(|| tempfile::Builder::new().prefix(".gfxc-").make_in(folder, create))?;
    io::copy(&mut BufReader::with_capacity(1 << 17, bytes), temporary.file.as_file_mut())?;
    if let Some(metadata) = existing {
        // Some file systems have no permissions to set.
        let _ = temporary.file.as_file().set_permissions(metadata.permissions());
    }
    temporary.file.persist(path).map(drop).map_err(|error| error.error)
}

/// For an exit that can't wait. No new file is started while the result is kept.
pub(crate) fn remove_unfinished_files() -> MutexGuard<'static, impl Sized> {
    let unfinished = lock(&UNFINISHED);
    for path in unfinished.iter() {
        let _ = fs::remove_file(path);
    }
    unfinished
}
