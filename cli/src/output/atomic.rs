//! Files that appear whole or not at all.

use std::fs::{self, OpenOptions};
use std::io::{self, BufReader, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard};

use super::lock;

/// The temporary files that are being written.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Writes a temporary file beside `path` and renames it, making any missing folders. A file that
/// is replaced keeps its permissions.
pub(super) fn write(path: &Path, bytes: &mut dyn Read) -> io::Result<()> {
    let existing = path.symlink_metadata().ok().filter(fs::Metadata::is_file);
    if existing.as_ref().is_some_and(|metadata| metadata.permissions().readonly()) {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let folder = path.parent().unwrap_or(Path::new("."));
    if !folder.exists() {
        fs::create_dir_all(folder)?;
    }
    let mut unfinished = lock(&UNFINISHED);
    // Opened here so that it gets the permissions of any new file, and errors name no odd path.
    let create = |name: &Path| OpenOptions::new().write(true).create_new(true).open(name);
    let mut temporary = tempfile::Builder::new().prefix(".gfxc-").make_in(folder, create)?;
    let name = temporary.path().to_path_buf();
    unfinished.push(name.clone());
    drop(unfinished);

    let result = io::copy(&mut BufReader::with_capacity(1 << 17, bytes), temporary.as_file_mut())
        .and_then(|_| {
            if let Some(metadata) = existing {
                // Some file systems have no permissions to set.
                let _ = temporary.as_file().set_permissions(metadata.permissions());
            }
            temporary.persist(path).map(drop).map_err(|error| error.error)
        });
    lock(&UNFINISHED).retain(|other| *other != name);
    result
}

/// For an exit that can't wait. No new file is started while the result is kept.
pub(crate) fn remove_unfinished_files() -> MutexGuard<'static, impl Sized> {
    let unfinished = lock(&UNFINISHED);
    for path in unfinished.iter() {
        let _ = fs::remove_file(path);
    }
    unfinished
}
