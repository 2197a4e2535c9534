//! A program, the files beside it, and all else that decides what it draws.

use std::collections::BTreeMap;
use std::sync::Arc;

use gfxc_driver::text::decode_source;
use gfxc_driver::{
    Format, MemoryResources, NoFiles, ReadError, Resources, RunOptions, Source, parse_arguments,
};
use gfxc_frontend::Loader;
use gfxc_ir::failure::Failure;
use serde::Deserialize;

/// What a program can grow to. A phone's browser ends a page that takes much more.
pub const MEMORY_LIMIT: usize = 512 << 20;

#[derive(Deserialize)]
pub struct Project {
    /// The name of each attachment. The program is the first.
    names: Vec<String>,
    #[serde(skip)]
    files: Vec<(String, Arc<[u8]>)>,
    /// As text, because JavaScript's numbers can't hold every seed.
    seed: String,
    parameters: BTreeMap<String, String>,
    arguments: Vec<String>,
    pub input: String,
}

impl Project {
    /// Gives the files their contents.
    pub fn with(mut self, attachments: Vec<Vec<u8>>) -> Self {
        let contents = attachments.into_iter().map(Arc::from);
        self.files = self.names.iter().cloned().zip(contents).collect();
        self
    }

    fn program_name(&self) -> &str {
        self.names.first().map_or("", String::as_str)
    }

    /// Their names are paths from the project's folder, wherever in it the program is.
    pub fn resources(&self) -> MemoryResources<'_> {
        MemoryResources::new("", &NotAdded).with_files(&self.files)
    }

    /// One of the files, in the language of its extension.
    pub fn file(&self, name: &str) -> Result<Source, Failure> {
        let found = self.files.iter().find(|(known, _)| known == name);
        let (_, bytes) = found.ok_or_else(|| Failure::unreadable(name, NOT_ADDED))?;
        let text = decode_source(&**bytes)
            .map_err(|error| Failure::unreadable(name, error.to_string()))?;
        Source::new(name, &text)
    }

    /// The program, with its arguments.
    pub fn program(&self) -> Result<Source, Failure> {
        let source = self.file(self.program_name())?;
        let options = parse_arguments(source.language, &self.arguments)
            .map_err(|why| Failure::new(format!("bad arguments: {why}")))?;
        Ok(Source { options, ..source })
    }

    pub fn run_options(&self) -> Result<RunOptions, Failure> {
        let bad_seed = |_| Failure::new(format!("a seed is a whole number from 0 to {}", u64::MAX));
        Ok(RunOptions {
            seed: Some(self.seed.parse().map_err(bad_seed)?),
            parameters: self.parameters.clone(),
            allows_unknown_parameters: true,
            format: Some(Format::Png),
            ..RunOptions::default()
        })
    }
}

const NOT_ADDED: &str = "the sketch has no such file; drop it on the page to add it";

/// Stands behind a project's files, to say how to add one that is missing.
struct NotAdded;

impl Loader for NotAdded {
    fn resolve(&self, importer: &str, path: &str) -> String {
        NoFiles.resolve(importer, path)
    }

    fn read(&self, _name: &str) -> Result<String, String> {
        Err(NOT_ADDED.into())
    }
}

impl Resources for NotAdded {
    fn read_file(&self, _path: &str, _most_bytes: usize) -> Result<Vec<u8>, ReadError> {
        Err(ReadError::Unreadable(NOT_ADDED.into()))
    }
}
