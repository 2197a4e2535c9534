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

/// Every place at which a change alters what `path` names: each symbolic link on the way, and the
/// file at the end, which needn't exist.
pub(crate) fn link_chain(path: &Path) -> Vec<PathBuf> {
    /// Linux gives up after this many too.
    const MOST_LINKS: usize = 40;
    let (mut chain, mut path) = (Vec::new(), path.to_path_buf());
    while chain.len() < MOST_LINKS
        && let Some(link) = path.ancestors().filter(|it| it.is_symlink()).last()
        && let (Some(folder), Some(name), Ok(target), Ok(rest)) =
            (link.parent(), link.file_name(), link.read_link(), path.strip_prefix(link))
    {
        let folder = real_path(folder);
        chain.push(folder.join(name));
        path = folder.join(target).components().chain(rest.components()).collect();
    }
    chain.push(real_path(&path));
    chain
}
