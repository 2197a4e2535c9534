//! Which files the programs of one command read and write, so that none destroys another's.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use gfxc_driver::languages;
use gfxc_ir::work::lock;

use super::path_map::PathMap;

/// Shared by all the programs of a batch. It holds real paths.
#[derive(Clone, Default)]
pub(crate) struct OutputClaims(Arc<Mutex<Entries>>);

#[derive(Default)]
struct Entries {
    sources: HashSet<PathBuf>,
    /// The name of the program that writes each file.
    writers: PathMap<Arc<str>>,
}

impl OutputClaims {
    /// Keeps these files from being written.
    pub fn protect(&self, sources: impl IntoIterator<Item = PathBuf>) {
        lock(&self.0).sources.extend(sources);
    }

    /// How many files have been claimed.
    pub fn files(&self) -> usize {
        lock(&self.0).writers.len()
    }

    /// Whether a file has been claimed.
    pub fn has(&self, real: &Path) -> bool {
        lock(&self.0).writers.contains(real)
    }

    /// Gives a file to `program`, or says why it can't have it.
    pub(super) fn claim(&self, real: &Path, program: &Arc<str>) -> Result<(), Refusal> {
        let mut entries = lock(&self.0);
        if entries.sources.contains(real) || languages::by_extension(real).is_some() {
            return Err(Refusal::Source);
        }
        match entries.writers.try_insert(real, program.clone()) {
            Err(writer) if writer != program => Err(Refusal::Taken(writer.clone())),
            _ => Ok(()),
        }
    }

    pub(super) fn release(&self, real: &Path) {
        lock(&self.0).writers.remove(real);
    }
}

pub(super) enum Refusal {
    Source,
    /// By this program.
    Taken(Arc<str>),
}
