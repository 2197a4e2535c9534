//! The one door through which a program reads files: its imports and its images.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fs::File;
use std::io::Read;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use gfxc_frontend::Loader;
use gfxc_ir::codes::UNREADABLE_IMAGE;
use gfxc_ir::drawing::Image;
use gfxc_ir::runtime::{Control, Fault};
use gfxc_ir::source::Sources;

use crate::failure::cause;
use crate::input::read_source;

/// What one program may read, and what it has read. The default may read anything.
#[derive(Default)]
pub(crate) struct Files {
    access: Access,
    /// The program's own folder.
    folder: Option<PathBuf>,
    known: RefCell<Known>,
    /// Texts that stand in for the files with these names.
    texts: HashMap<String, Arc<str>>,
    observer: Option<Observer>,
}

type Observer = Box<dyn Fn(&Path) + Send>;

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
    images: Vec<PathBuf>,
}

impl Files {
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
        Self { access, folder, known: known.into(), ..Self::default() }
    }

    /// Gives modules the text that they had in an earlier compilation.
    pub fn with_sources(self, sources: &Sources) -> Self {
        let texts = sources.iter().map(|(_, file)| (file.name().into(), file.text().clone()));
        Self { texts: texts.collect(), ..self }
    }

    /// Tells `observer` the real path of each file, just before trying to open it.
    pub fn with_observer(self, observer: impl Fn(&Path) + Send + 'static) -> Self {
        Self { observer: Some(Box::new(observer)), ..self }
    }

    /// The real paths of the program and of what it has tried to import.
    pub fn sources(&self) -> Vec<PathBuf> {
        self.known.borrow().sources.clone()
    }

    /// The real paths at which the program has looked for images.
    pub fn images(&self) -> Vec<PathBuf> {
        self.known.borrow().images.clone()
    }

    /// Reads an image, relative to the working directory or else to the program's folder.
    pub fn image(&self, name: &str, control: &Control) -> Result<Image, Fault> {
        let unreadable = |why: String| {
            Fault::new(UNREADABLE_IMAGE, format!("can't read the image `{name}`: {why}"))
                .with_label("expected the path of a PNG or JPEG file")
        };
        let open = |path: &Path| {
            let real = real_path(path);
            let file = self.open(&real);
            note(&mut self.known.borrow_mut().images, real);
            file
        };
        let file = open(Path::new(name)).or_else(|why| match &self.folder {
            Some(folder) => open(&folder.join(name)),
            None => Err(why),
        });
        let mut file = file.map_err(unreadable)?;
        let length = file.metadata().map_or(0, |metadata| metadata.len());
        let mut charge = control.charge();
        charge.set(usize::try_from(length).unwrap_or(usize::MAX))?;
        let mut bytes = Vec::new();
        let mut whole = file.by_ref().take(length);
        whole.read_to_end(&mut bytes).map_err(|error| unreadable(cause(&error)))?;
        gfxc_codecs::decode(&bytes, control.memory_left()).map_err(|error| match error {
            gfxc_codecs::DecodeError::OutOfMemory => control.out_of_memory(),
            error => unreadable(error.to_string()),
        })
    }

    /// The sandbox answers first, so that an error doesn't tell what exists outside it.
    fn open(&self, real: &Path) -> Result<File, String> {
        let allows = |path: &Path| match &self.access {
            Access::Anywhere => Ok(()),
            Access::Under(folder) if path.starts_with(folder) => Ok(()),
            Access::Under(_) => Err("the sandbox allows only files under the program's folder"),
            Access::Nowhere => Err("the sandbox allows this program no files"),
        };
        allows(real)?;
        self.observer.iter().for_each(|observer| observer(real));
        // `real` is only a guess where a part of the path was missing.
        let real = real.canonicalize().map_err(|error| cause(&error))?;
        allows(&real)?;
        // Opening a pipe or a device could wait for ever.
        if !real.is_file() {
            return Err("it isn't an ordinary file".into());
        }
        File::open(real).map_err(|error| cause(&error))
    }

    fn path_of(&self, name: &str) -> PathBuf {
        self.known.borrow().paths.get(name).cloned().unwrap_or_else(|| name.into())
    }
}

impl Loader for Files {
    fn resolve(&self, importer: &str, path: &str) -> String {
        let joined = self.path_of(importer).parent().unwrap_or(Path::new("")).join(path);
        let real = real_path(&joined);
        // After a link, `..` leads elsewhere than it seems to.
        let path = Some(tidy(&joined)).filter(|tidy| real_path(tidy) == real).unwrap_or(joined);
        let known = &mut *self.known.borrow_mut();
        let name = known.names.entry(real).or_insert_with(|| path.to_string_lossy().into_owned());
        known.paths.entry(name.clone()).or_insert(path);
        name.clone()
    }

    fn read(&self, name: &str) -> Result<String, String> {
        if let Some(text) = self.texts.get(name) {
            return Ok(text.to_string());
        }
        let real = real_path(&self.path_of(name));
        let file = self.open(&real);
        note(&mut self.known.borrow_mut().sources, real);
        read_source(file?).map_err(|error| cause(&error))
    }
}

fn note(paths: &mut Vec<PathBuf>, path: PathBuf) {
    if !paths.contains(&path) {
        paths.push(path);
    }
}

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
fn tidy(path: &Path) -> PathBuf {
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
