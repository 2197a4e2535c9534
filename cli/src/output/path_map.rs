//! A map from files, on disks that may ignore the case of their names.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

type Probe = fn(&Path) -> bool;

/// Two paths are one key if they are equal, or differ only in case on a disk that ignores it.
pub(super) struct PathMap<T> {
    /// By the path in lower case.
    entries: HashMap<String, Vec<(PathBuf, T)>>,
    /// Asked only about paths that differ in nothing but case, since it touches the disk.
    ignores_case: Probe,
}

impl<T> Default for PathMap<T> {
    fn default() -> Self {
        Self { entries: HashMap::new(), ignores_case }
    }
}

impl<T> PathMap<T> {
    /// Adds an entry, unless the file has one already; then it gives that one's value.
    pub fn try_insert(&mut self, path: &Path, value: T) -> Result<(), &T> {
        let alike = self.entries.entry(fold(path)).or_default();
        match alike.iter().position(|(known, _)| known == path || (self.ignores_case)(path)) {
            Some(index) => Err(&alike[index].1),
            None => {
                alike.push((path.into(), value));
                Ok(())
            }
        }
    }

    /// Whether there is an entry with just this spelling.
    pub fn contains(&self, path: &Path) -> bool {
        self.entries.get(&fold(path)).is_some_and(|alike| alike.iter().any(|it| it.0 == path))
    }

    pub fn remove(&mut self, path: &Path) {
        self.entries.entry(fold(path)).and_modify(|alike| alike.retain(|it| it.0 != path));
    }

    pub fn len(&self) -> usize {
        self.entries.values().map(Vec::len).sum()
    }
}

fn fold(path: &Path) -> String {
    path.components().collect::<PathBuf>().to_string_lossy().to_lowercase()
}

/// Tries it with a temporary file, as near to `path` as folders exist.
fn ignores_case(path: &Path) -> bool {
    let folder = path.ancestors().skip(1).find(|it| it.is_dir()).unwrap_or(Path::new("."));
    tempfile::Builder::new().prefix(".gfxc-").tempfile_in(folder).is_ok_and(|probe| {
        let name = probe.path().file_name().unwrap_or_default();
        folder.join(name.to_ascii_uppercase()).exists()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_differ_in_case_collide_only_where_the_disk_says_so() {
        let (blind, exact): (Probe, Probe) = (|_| true, |_| false);
        for (ignores_case, expected) in [(blind, Err(&1)), (exact, Ok(()))] {
            let mut map = PathMap { ignores_case, ..PathMap::default() };
            assert_eq!(map.try_insert("art/Rosé.png".as_ref(), 1), Ok(()));
            assert_eq!(map.try_insert("art/./Rosé.png".as_ref(), 2), Err(&1));
            assert_eq!(map.try_insert("ART/ROSÉ.png".as_ref(), 3), expected);
        }
    }

    #[test]
    fn the_probe_agrees_with_the_disk_and_leaves_nothing() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("a"), "").unwrap();
        let expected = folder.path().join("A").exists();
        assert_eq!(ignores_case(&folder.path().join("new/b.png")), expected);
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }
}
