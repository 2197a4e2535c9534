//! Where programs come from: files, folders, standard input and URLs.

mod folder;
mod not_found;
mod url;

use std::collections::HashSet;
use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use gfxc_driver::languages;
use gfxc_driver::text::decode_source;
use gfxc_frontend::Frontend;
use gfxc_ir::failure::Failure;

use crate::system::paths::real_path;
pub(crate) use not_found::{meant_program, unreadable};

/// How the words of a command line are taken as programs.
#[derive(Clone, Copy, Default)]
pub(crate) struct Selection<'a> {
    /// The language of every program that is named, whatever its extension.
    pub language: Option<&'static dyn Frontend>,
    pub stdin_name: Option<&'a Path>,
    /// Whether a folder is someone else's, so that its links aren't to be followed.
    pub sandbox: bool,
}

/// A program that hasn't been read yet.
#[derive(Clone)]
pub(crate) struct Input {
    /// What messages call it.
    pub name: String,
    pub language: &'static dyn Frontend,
    pub origin: Origin,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    File(PathBuf),
    /// A file that wasn't named but found, and so may be a mere module.
    InFolder(PathBuf),
    /// With the path that it stands for, if any.
    Stdin(Option<PathBuf>),
    Url,
}

impl Selection<'_> {
    /// The programs that `words` stand for, each once, in order.
    pub fn inputs(&self, words: &[impl AsRef<OsStr>]) -> Vec<Result<Input, Failure>> {
        let mut inputs: Vec<_> = words.iter().flat_map(|word| self.expand(word.as_ref())).collect();
        if inputs.len() > 1 {
            let mut seen = HashSet::new();
            inputs.retain(|input| match input {
                Ok(input) => seen.insert(input.real_path().unwrap_or_else(|| (&input.name).into())),
                Err(_) => true,
            });
        }
        inputs
    }

    /// The one program that `word` names.
    pub fn input(&self, word: &OsStr) -> Result<Input, Failure> {
        let (name, origin) = match word.to_str() {
            Some("-") => {
                let name = self.stdin_name.map_or("<stdin>".into(), Path::to_string_lossy);
                (name.into_owned(), Origin::Stdin(self.stdin_name.map(Path::to_path_buf)))
            }
            Some(url) if url::is_url(url) => (url.into(), Origin::Url),
            _ => (word.to_string_lossy().into_owned(), Origin::File(word.into())),
        };
        let by_extension = || languages::by_extension(&origin.file_name(&name));
        match self.language.or_else(by_extension) {
            Some(language) => Ok(Input { name, language, origin }),
            None => Err(not_found::unknown_language(&name, &origin)),
        }
    }

    fn expand(&self, word: &OsStr) -> Vec<Result<Input, Failure>> {
        let path = Path::new(word);
        if word == "-" || !path.is_dir() {
            return vec![self.input(word)];
        }
        let found = |path: PathBuf| {
            Ok(Input { origin: Origin::InFolder(path.clone()), ..self.input(path.as_os_str())? })
        };
        let programs = folder::programs(path, !self.sandbox);
        if programs.is_empty() {
            return vec![Err(not_found::empty_folder(path))];
        }
        programs.into_iter().map(|path| path.and_then(found)).collect()
    }
}

/// Whether a word after the first names a program rather than an argument.
pub(crate) fn has_program_extension(word: &OsStr) -> bool {
    let url = word.to_str().filter(|word| url::is_url(word));
    let path = url.map_or_else(|| PathBuf::from(word), |url| url::file_name(url).into());
    languages::by_extension(&path).is_some()
}

impl Origin {
    fn path(&self) -> Option<&Path> {
        match self {
            Self::File(path) | Self::InFolder(path) => Some(path),
            Self::Stdin(path) => path.as_deref(),
            Self::Url => None,
        }
    }

    fn file_name(&self, name: &str) -> PathBuf {
        match self {
            Self::Url => url::file_name(name).into(),
            _ => self.path().unwrap_or(Path::new("stdin")).into(),
        }
    }
}

impl Input {
    /// Where the program is, or is said to be.
    pub fn path(&self) -> Option<&Path> {
        self.origin.path()
    }

    /// [`Self::path`] in the one spelling that the file has, if it exists.
    pub fn real_path(&self) -> Option<PathBuf> {
        self.path()?.canonicalize().ok()
    }

    /// The name that its pictures are called after.
    pub fn stem(&self) -> OsString {
        let file = self.origin.file_name(&self.name);
        // The stem of `...g2d` is `..`, which would lead out of a folder.
        let stem = file.file_stem().filter(|stem| Path::new(stem).file_name().is_some());
        stem.unwrap_or("program".as_ref()).into()
    }

    /// The name of the folder that it is in. Without one, its [`Self::stem`].
    pub fn folder_name(&self) -> OsString {
        let folder = self.path().and_then(Path::parent).map(real_path);
        folder.and_then(|folder| Some(folder.file_name()?.into())).unwrap_or_else(|| self.stem())
    }

    /// Its text. `timeout` shortens the time limit of a download.
    pub fn read(&self, timeout: Option<Duration>) -> Result<String, Failure> {
        let text = match &self.origin {
            Origin::File(path) | Origin::InFolder(path) => File::open(path).and_then(decode_source),
            Origin::Stdin(_) => decode_source(io::stdin()),
            Origin::Url => return url::fetch(&self.name, timeout),
        };
        text.map_err(|error| unreadable(&self.name, self.path(), &error))
    }
}
