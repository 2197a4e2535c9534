//! Paths as the file system resolves them.

use std::path::{Component, Path, PathBuf};

/// The absolute path with every link followed, as far as the path exists.
pub(crate) fn real_path(path: &Path) -> PathBuf {
    /// No system takes a longer path, and trying each of its ancestors would be slow.
    const LONGEST: usize = 32 << 10;
    let resolve = |ancestor: &Path| {
        let existing = if ancestor.as_os_str().is_empty() { Path::new(".") } else { ancestor };
        Some(tidy(&existing.canonicalize().ok()?.join(path.strip_prefix(ancestor).ok()?)))
    };
    let is_possible = path.as_os_str().len() <= LONGEST;
    path.ancestors().take_while(|_| is_possible).find_map(resolve).unwrap_or_else(|| path.into())
}

/// The path without `.`, and without the `..` that can be cancelled.
pub(crate) fn tidy(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if tidy.file_name().is_some() => _ = tidy.pop(),
            _ => tidy.push(component),
        }
    }
    tidy
}
