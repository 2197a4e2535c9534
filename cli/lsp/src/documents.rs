//! The open buffers, and which of their analyses are still good.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use gfxc_frontend::{Frontend, Loader};
use gfxc_ide::Checked;
use lsp_types::{DidChangeTextDocumentParams, TextDocumentItem, Uri};

use crate::position::Encoding;
use crate::{NewLoader, uri};

/// A buffer. One file may be open in several, for instance through a link.
pub struct Document {
    pub uri: Uri,
    pub path: Option<PathBuf>,
    /// What imports of its file resolve to. A buffer with no file goes by its URI.
    pub name: String,
    pub version: i32,
    pub frontend: &'static dyn Frontend,
    pub text: String,
    /// Empty until it is needed, so a burst of changes costs one analysis.
    pub checked: OnceCell<Checked>,
    /// The files that the analysis read, or tried to.
    pub imports: RefCell<BTreeSet<String>>,
}

impl Document {
    fn forget_analysis(&mut self) {
        self.checked.take();
        self.imports.take();
    }
}

/// Everything that the editor has open.
pub struct Documents {
    pub folders: Vec<PathBuf>,
    /// The one that was opened or edited last is last.
    buffers: Vec<Document>,
    disk: Box<dyn Loader>,
    new_loader: NewLoader,
}

impl Documents {
    pub fn new(folders: Vec<PathBuf>, new_loader: NewLoader) -> Self {
        Self { folders, buffers: Vec::new(), disk: new_loader(), new_loader }
    }

    /// Takes a buffer in, unless it is in none of the languages.
    pub fn open(&mut self, item: TextDocumentItem, frontends: &[&'static dyn Frontend]) {
        let TextDocumentItem { uri, language_id, version, text } = item;
        let frontend = (frontends.iter().find(|frontend| frontend.id() == language_id))
            .or_else(|| frontends.iter().find(|&&frontend| has_extension(uri.as_str(), frontend)));
        let Some(&frontend) = frontend else { return };
        self.buffers.retain(|buffer| buffer.uri != uri);
        let (path, name) = (uri::to_path(&uri), uri.as_str().into());
        let (checked, imports) = Default::default();
        self.buffers.push(Document { uri, path, name, version, frontend, text, checked, imports });
        self.reread_disk();
    }

    pub fn change(&mut self, params: DidChangeTextDocumentParams, encoding: Encoding) {
        let Some(index) = self.position(&params.text_document.uri) else { return };
        let mut changed = self.buffers.remove(index);
        changed.version = params.text_document.version;
        for change in params.content_changes {
            encoding.apply(&mut changed.text, change);
        }
        changed.forget_analysis();
        for buffer in &mut self.buffers {
            if buffer.imports.get_mut().contains(&changed.name) {
                buffer.forget_analysis();
            }
        }
        self.buffers.push(changed);
    }

    pub fn close(&mut self, uri: &Uri) {
        if let Some(index) = self.position(uri) {
            self.buffers.remove(index);
            self.reread_disk();
        }
    }

    /// Forgets whatever depends on another file, and which paths lead to the same file.
    pub fn reread_disk(&mut self) {
        self.disk = (self.new_loader)();
        for buffer in &mut self.buffers {
            let name = buffer.path.as_ref().map(|path| file_name(&*self.disk, path));
            let new_name = name.filter(|name| *name != buffer.name);
            if new_name.is_some() || !buffer.imports.get_mut().is_empty() {
                buffer.forget_analysis();
            }
            if let Some(name) = new_name {
                buffer.name = name;
            }
        }
    }

    /// Editors don't always spell a URI the same way twice, so its path will also do.
    fn position(&self, uri: &Uri) -> Option<usize> {
        self.buffers.iter().position(|buffer| buffer.uri == *uri).or_else(|| {
            let path = uri::to_path(uri)?;
            self.buffers.iter().position(|buffer| buffer.path.as_ref() == Some(&path))
        })
    }

    pub fn get(&self, uri: &Uri) -> Option<&Document> {
        self.position(uri).map(|index| &self.buffers[index])
    }

    /// The buffer of a file that was opened or edited last.
    pub fn latest(&self, name: &str) -> Option<&Document> {
        self.buffers.iter().rfind(|buffer| buffer.name == name)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Document> {
        self.buffers.iter()
    }

    pub fn disk(&self) -> &dyn Loader {
        &*self.disk
    }
}

/// The one name of the file at a path.
pub fn file_name(disk: &dyn Loader, path: &Path) -> String {
    disk.resolve("", &path.to_string_lossy())
}

pub fn has_extension(name: &str, frontend: &dyn Frontend) -> bool {
    name.rsplit_once('.').is_some_and(|(_, found)| found.eq_ignore_ascii_case(frontend.extension()))
}
