//! The open buffers, laid over the files on disk.

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use gfxc_frontend::{Frontend, Loader};
use gfxc_ide::Checked;
use gfxc_ir::source::Span;
use lsp_types::{DidChangeTextDocumentParams, Location, Position, Range, TextDocumentItem, Uri};
use walkdir::{DirEntry, WalkDir};

use crate::client::Client;
use crate::uri;

/// Folders that are large and hold nobody's programs.
const BUILD_FOLDERS: [&str; 2] = ["node_modules", "target"];

/// Texts by file name, which stand in for both buffer and disk.
pub type Drafts = BTreeMap<String, String>;

/// Everything that the editor is working on.
pub struct Workspace<'a> {
    pub client: Client,
    pub frontends: &'a [&'static dyn Frontend],
    pub folders: Vec<PathBuf>,
    disk: &'a dyn Loader,
    /// By the names that imports resolve to.
    documents: BTreeMap<String, Document>,
}

struct Document {
    uri: Uri,
    version: i32,
    frontend: &'static dyn Frontend,
    text: String,
    /// Empty until it is needed, so a burst of changes costs one analysis.
    checked: OnceCell<Checked>,
    /// The files that the analysis read, or tried to.
    imports: RefCell<BTreeSet<String>>,
}

impl<'a> Workspace<'a> {
    pub fn new(
        client: Client,
        frontends: &'a [&'static dyn Frontend],
        folders: Vec<PathBuf>,
        disk: &'a dyn Loader,
    ) -> Self {
        Self { client, frontends, folders, disk, documents: BTreeMap::new() }
    }

    /// Takes a buffer in, unless it is in none of the languages.
    pub fn open(&mut self, item: TextDocumentItem) {
        let TextDocumentItem { uri, language_id, version, text } = item;
        let name = self.name(&uri);
        let frontends = || self.frontends.iter().copied();
        let frontend = (frontends().find(|frontend| frontend.id() == language_id))
            .or_else(|| frontends().find(|&frontend| has_extension(uri.as_str(), frontend)));
        if let Some(frontend) = frontend {
            self.invalidate(&name);
            let (checked, imports) = Default::default();
            self.documents
                .insert(name, Document { uri, version, frontend, text, checked, imports });
        }
    }

    pub fn change(&mut self, params: DidChangeTextDocumentParams) {
        let name = self.name(&params.text_document.uri);
        self.invalidate(&name);
        if let Some(document) = self.documents.get_mut(&name) {
            document.version = params.text_document.version;
            for change in params.content_changes {
                self.client.encoding.apply(&mut document.text, change);
            }
        }
    }

    pub fn close(&mut self, uri: &Uri) {
        let name = self.name(uri);
        self.invalidate(&name);
        self.documents.remove(&name);
    }

    /// Forgets whatever depends on another file, because files may have changed on disk.
    pub fn reread_disk(&mut self) {
        self.forget(|_, imports| !imports.is_empty());
    }

    /// Forgets what was found in a file and in all that import it.
    fn invalidate(&mut self, changed: &str) {
        self.forget(|name, imports| name == changed || imports.contains(changed));
    }

    fn forget(&mut self, is_stale: impl Fn(&str, &BTreeSet<String>) -> bool) {
        for (name, document) in &mut self.documents {
            if is_stale(name, document.imports.get_mut()) {
                document.checked.take();
                document.imports.take();
            }
        }
    }

    /// The analysis of an open buffer.
    pub fn checked(&self, uri: &Uri) -> Option<&Checked> {
        let (name, document) = self.documents.get_key_value(&self.name(uri))?;
        Some(self.analysis_of(name, document))
    }

    /// The analyses of all open buffers.
    pub fn all_checked(&self) -> impl Iterator<Item = &Checked> {
        self.documents.iter().map(|(name, document)| self.analysis_of(name, document))
    }

    /// The names of the buffers whose analyses are out of date.
    pub fn stale(&self) -> impl Iterator<Item = &String> {
        let stale = self.documents.iter().filter(|(_, document)| document.checked.get().is_none());
        stale.map(|(name, _)| name)
    }

    fn analysis_of<'d>(&self, name: &str, document: &'d Document) -> &'d Checked {
        document.checked.get_or_init(|| {
            let drafts = Drafts::new();
            let overlay = Overlay { workspace: self, drafts: &drafts, read: &document.imports };
            Checked::new(document.frontend, name, &document.text, &overlay)
        })
    }

    /// A new analysis of any file, open or not.
    pub fn check(
        &self,
        name: &str,
        frontend: &'static dyn Frontend,
        drafts: &Drafts,
    ) -> Option<Checked> {
        let overlay = Overlay { workspace: self, drafts, read: &RefCell::default() };
        let text = overlay.read(name).ok()?;
        Some(Checked::new(frontend, name, &text, &overlay))
    }

    /// A file's text as the user sees it.
    pub fn text(&self, name: &str) -> Result<String, String> {
        match self.documents.get(name) {
            Some(document) => Ok(document.text.clone()),
            None => self.disk.read(name),
        }
    }

    /// The files that might import `module`: those of its language that are open, in one of the
    /// editor's folders, or beside it.
    pub fn possible_importers(&self, module: &str, frontend: &dyn Frontend) -> BTreeSet<String> {
        let beside = Path::new(module).parent().map(|folder| WalkDir::new(folder).max_depth(1));
        let on_disk = (self.folders.iter().map(WalkDir::new).chain(beside))
            .flat_map(|walk| walk.into_iter().filter_entry(is_worth_searching).flatten())
            .filter(|entry| has_extension(&entry.file_name().to_string_lossy(), frontend))
            .filter(|entry| entry.path().is_file())
            .map(|entry| self.path_name(entry.path()));
        let open = self.documents.iter().filter(|(_, open)| open.frontend.id() == frontend.id());
        on_disk.chain(open.map(|(name, _)| name.clone())).collect()
    }

    /// The one name of the file behind a URI. A buffer with no file goes by its URI.
    pub fn name(&self, uri: &Uri) -> String {
        uri::to_path(uri).map_or_else(|| uri.as_str().into(), |path| self.path_name(&path))
    }

    fn path_name(&self, path: &Path) -> String {
        self.disk.resolve("", &path.to_string_lossy())
    }

    /// The URI of a file, in the editor's own spelling if it is open.
    pub fn uri(&self, name: &str) -> Option<Uri> {
        match self.documents.get(name) {
            Some(document) => Some(document.uri.clone()),
            None => uri::from_path(&std::path::absolute(name).ok()?),
        }
    }

    pub fn version(&self, name: &str) -> Option<i32> {
        self.documents.get(name).map(|document| document.version)
    }

    pub fn location(&self, checked: &Checked, span: Span) -> Option<Location> {
        Some(Location::new(self.uri(checked.file_name(span))?, self.range(checked, span)))
    }

    pub fn range(&self, checked: &Checked, span: Span) -> Range {
        let file = &checked.sources[span.file];
        let position = |offset| self.client.encoding.position(file, offset as usize);
        Range::new(position(span.start), position(span.end))
    }

    /// The offset of a position in the checked file itself.
    pub fn offset(&self, checked: &Checked, position: Position) -> usize {
        self.client.encoding.offset(checked.source(), position)
    }
}

fn has_extension(name: &str, frontend: &dyn Frontend) -> bool {
    name.rsplit_once('.').is_some_and(|(_, found)| found.eq_ignore_ascii_case(frontend.extension()))
}

fn is_worth_searching(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy();
    entry.depth() == 0 || !(name.starts_with('.') || BUILD_FOLDERS.contains(&&*name))
}

/// Reads drafts before buffers before the disk, and notes what was asked for.
struct Overlay<'a> {
    workspace: &'a Workspace<'a>,
    drafts: &'a Drafts,
    read: &'a RefCell<BTreeSet<String>>,
}

impl Loader for Overlay<'_> {
    fn resolve(&self, importer: &str, path: &str) -> String {
        self.workspace.disk.resolve(importer, path)
    }

    fn read(&self, name: &str) -> Result<String, String> {
        self.read.borrow_mut().insert(name.into());
        self.drafts.get(name).cloned().map_or_else(|| self.workspace.text(name), Ok)
    }
}
