//! The programs under a folder.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use gfxc_driver::languages;
use gfxc_ir::failure::{Failure, describe};
use walkdir::{DirEntry, WalkDir};

/// The files with a language's extension, by name, and the folders that couldn't be read. Hidden
/// files and folders are left out, and a folder that links lead to again is read once.
pub(super) fn programs(folder: &Path, follow_links: bool) -> Vec<Result<PathBuf, Failure>> {
    let mut visited = HashSet::new();
    let is_wanted = |entry: &DirEntry| {
        let is_hidden = entry.depth() > 0 && entry.file_name().as_encoded_bytes().starts_with(b".");
        let mut is_new = || entry.path().canonicalize().is_ok_and(|real| visited.insert(real));
        !is_hidden && (!entry.file_type().is_dir() || is_new())
    };
    let walk = WalkDir::new(folder).follow_links(follow_links).sort_by_file_name();
    (walk.into_iter().filter_entry(is_wanted))
        .filter_map(|entry| match entry {
            Ok(entry) => (entry.file_type().is_file())
                .then(|| entry.into_path())
                .filter(|path| languages::by_extension(path).is_some())
                .map(Ok),
            Err(error) => {
                // A link that loops or leads nowhere holds no program.
                let path = error.path().filter(|path| path.is_dir())?;
                let cause = describe(error.io_error()?);
                Some(Err(Failure::unreadable(&path.display().to_string(), cause)))
            }
        })
        .collect()
}
