//! What a program can read: modules, images, fonts and data.

use std::collections::HashMap;
use std::sync::Arc;

use gfxc_frontend::Loader;
use gfxc_ir::source::Sources;

use crate::text::decode_source;

/// The only way in which a program reads anything. Modules come through the [`Loader`].
pub trait Resources: Loader {
    /// The bytes of a file that a running program names, unless there are more than `most_bytes`.
    fn read_file(&self, path: &str, most_bytes: usize) -> Result<Vec<u8>, ReadError>;
}

/// Why [`Resources::read_file`] failed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ReadError {
    /// The file is larger than was allowed.
    TooLarge,
    /// It is missing, forbidden or broken, as described.
    Unreadable(String),
}

/// Resources with no file in them. Paths have `/` between their parts.
#[derive(Clone, Copy, Debug)]
pub struct NoFiles;

const NO_SUCH_FILE: &str = "there is no such file";

impl Loader for NoFiles {
    fn resolve(&self, importer: &str, path: &str) -> String {
        let mut parts: Vec<_> = importer.split('/').collect();
        parts.pop();
        for part in path.split('/') {
            match part {
                "" | "." => {}
                ".." if parts.last().is_some_and(|last| *last != "..") => _ = parts.pop(),
                _ => parts.push(part),
            }
        }
        parts.join("/")
    }

    fn read(&self, _name: &str) -> Result<String, String> {
        Err(NO_SUCH_FILE.into())
    }
}

impl Resources for NoFiles {
    fn read_file(&self, _path: &str, _most_bytes: usize) -> Result<Vec<u8>, ReadError> {
        Err(ReadError::Unreadable(NO_SUCH_FILE.into()))
    }
}

/// Files in memory, which hide those of other resources.
pub struct MemoryResources<'a> {
    /// The name of the program, which paths are relative to.
    program: &'a str,
    /// By resolved name.
    files: HashMap<String, Arc<[u8]>>,
    fallback: &'a dyn Resources,
}

impl<'a> MemoryResources<'a> {
    /// Resources for the program called `program`, with no files of their own yet.
    pub fn new(program: &'a str, fallback: &'a dyn Resources) -> Self {
        Self { program, files: HashMap::new(), fallback }
    }

    /// Adds files, with their paths from the program's folder.
    pub fn with_files(mut self, files: &[(String, Arc<[u8]>)]) -> Self {
        for (path, bytes) in files {
            self.files.insert(self.fallback.resolve(self.program, path), bytes.clone());
        }
        self
    }

    /// Gives modules the text that they had in an earlier compilation.
    pub fn with_sources(mut self, sources: &Sources) -> Self {
        let texts =
            sources.iter().map(|(_, file)| (file.name().into(), file.text().clone().into()));
        self.files.extend(texts);
        self
    }
}

impl Loader for MemoryResources<'_> {
    fn resolve(&self, importer: &str, path: &str) -> String {
        self.fallback.resolve(importer, path)
    }

    fn read(&self, name: &str) -> Result<String, String> {
        match self.files.get(name) {
            Some(bytes) => decode_source(&**bytes).map_err(|error| error.to_string()),
            None => self.fallback.read(name),
        }
    }
}

impl Resources for MemoryResources<'_> {
    fn read_file(&self, path: &str, most_bytes: usize) -> Result<Vec<u8>, ReadError> {
        // A path that is relative to a module comes resolved already.
        match self.files.get(&self.resolve(self.program, path)).or_else(|| self.files.get(path)) {
            Some(bytes) if bytes.len() > most_bytes => Err(ReadError::TooLarge),
            Some(bytes) => Ok(bytes.to_vec()),
            None => self.fallback.read_file(path, most_bytes),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_a_path_finds_a_file_in_memory() {
        let files = [("lib/a.txt".to_string(), Arc::from(&b"text"[..]))];
        let resources = MemoryResources::new("art/main.g2d", &NoFiles).with_files(&files);
        assert_eq!(resources.read_file("./lib/../lib//a.txt", 4), Ok(b"text".into()));
        assert_eq!(resources.read_file("lib/a.txt", 3), Err(ReadError::TooLarge));
        assert_eq!(resources.read(&resources.resolve("art/lib/b.g2d", "a.txt")), Ok("text".into()));
        assert!(resources.read_file("../../lib/a.txt", 4).is_err());
    }
}
