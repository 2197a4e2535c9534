//! The files that a program reads, and the sandbox's limits on them.

use std::collections::HashMap;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use gfxc_driver::text::decode_source;
use gfxc_driver::{ReadError, Resources};
use gfxc_frontend::Loader;
use gfxc_ir::failure::describe;
use gfxc_ir::work::lock;

use crate::system::paths::{real_path, tidy};

/// What one program may read, and what it has read. The default may read anything.
#[derive(Default)]
pub(crate) struct FileResources {
    access: Access,
    /// The program's own folder.
    folder: Option<PathBuf>,
    known: Mutex<Known>,
    observer: Option<Observer>,
}

type Observer = Box<dyn Fn(&Path) + Send + Sync>;

#[derive(Default)]
enum Access {
    #[default]
    Anywhere,
    /// Only under this real path.
    Under(PathBuf),
    Nowhere,
}

/// Frontends know files by name, and a path needn't be valid text.
#[derive(Default)]
struct Known {
    paths: HashMap<String, PathBuf>,
    names: HashMap<PathBuf, String>,
    /// The real paths that the program has asked for, found or not.
    sources: Vec<PathBuf>,
    assets: Vec<PathBuf>,
}

impl FileResources {
    /// For the program that messages call `name`. Without a `path` it has no folder of its own.
    pub fn new(name: &str, path: Option<&Path>, sandbox: bool) -> Self {
        let folder = path.map(|path| path.parent().unwrap_or(Path::new("")).to_path_buf());
        let access = match &folder {
            _ if !sandbox => Access::Anywhere,
            Some(folder) => Access::Under(real_path(folder)),
            None => Access::Nowhere,
        };
        let mut known = Known::default();
        known.paths.insert(name.into(), path.map(Path::to_path_buf).unwrap_or_default());
        if let Some(real) = path.map(real_path) {
            known.names.insert(real.clone(), name.into());
            known.sources.push(real);
        }
        Self { access, folder, known: known.into(), observer: None }
    }

    /// Tells `observer` the path of each file, just before trying to open it.
    pub fn with_observer(self, observer: impl Fn(&Path) + Send + Sync + 'static) -> Self {
        Self { observer: Some(Box::new(observer)), ..self }
    }

    /// The real paths of the program and of what it has tried to import.
    pub fn sources(&self) -> Vec<PathBuf> {
        lock(&self.known).sources.clone()
    }

    /// The real paths at which the program has looked for other files, such as images.
    pub fn assets(&self) -> Vec<PathBuf> {
        lock(&self.known).assets.clone()
    }

    /// The sandbox answers first, so that an error doesn't tell what exists outside it.
    fn open(&self, path: &Path, real: &Path) -> Result<File, String> {
        let allows = |path: &Path| match &self.access {
            Access::Anywhere => Ok(()),
            Access::Under(folder) if path.starts_with(folder) => Ok(()),
            Access::Under(_) => Err("the sandbox allows only files under the program's folder"),
            Access::Nowhere => Err("the sandbox allows this program no files"),
        };
        allows(real)?;
        self.observer.iter().for_each(|observer| observer(path));
        // `real` is only a guess where a part of the path was missing.
        let real = real.canonicalize().map_err(|error| describe(&error))?;
        allows(&real)?;
        // Opening a pipe or a device could wait for ever.
        if !real.is_file() {
            return Err("it isn't an ordinary file".into());
        }
        File::open(real).map_err(|error| describe(&error))
    }

    fn path_of(&self, name: &str) -> PathBuf {
        lock(&self.known).paths.get(name).cloned().unwrap_or_else(|| name.into())
    }
}

impl Loader for FileResources {
    fn resolve(&self, importer: &str, path: &str) -> String {
        let joined = self.path_of(importer).parent().unwrap_or(Path::new("")).join(path);
        let real = real_path(&joined);
        // After a link, `..` leads elsewhere than it seems to.
        let path = Some(tidy(&joined)).filter(|tidy| real_path(tidy) == real).unwrap_or(joined);
        let known = &mut *lock(&self.known);
        let name = known.names.entry(real).or_insert_with(|| path.to_string_lossy().into_owned());
        known.paths.entry(name.clone()).or_insert(path);
        name.clone()
    }

    fn read(&self, name: &str) -> Result<String, String> {
        let path = self.path_of(name);
        let real = real_path(&path);
        let file = self.open(&path, &real);
        note(&mut lock(&self.known).sources, real);
        decode_source(file?).map_err(|error| describe(&error))
    }
}

impl Resources for FileResources {
    /// A path is relative to the working directory, or else to the program's folder.
    fn read_file(&self, path: &str, most_bytes: usize) -> Result<Vec<u8>, ReadError> {
        let open = |path: &Path| {
            let real = real_path(path);
            let file = self.open(path, &real);
            note(&mut lock(&self.known).assets, real);
            file
        };
        let file = open(Path::new(path)).or_else(|why| match &self.folder {
            Some(folder) => open(&folder.join(path)),
            None => Err(why),
        });
        let file = file.map_err(ReadError::Unreadable)?;
        let length = file.metadata().map_or(0, |metadata| metadata.len());
        if length > most_bytes as u64 {
            return Err(ReadError::TooLarge);
        }
        let mut bytes = Vec::new();
        let read = file.take(length).read_to_end(&mut bytes);
        read.map(|_| bytes).map_err(|error| ReadError::Unreadable(describe(&error)))
    }
}

fn note(paths: &mut Vec<PathBuf>, path: PathBuf) {
    if !paths.contains(&path) {
        paths.push(path);
    }
}
