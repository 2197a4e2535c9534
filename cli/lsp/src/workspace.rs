//! The files as one buffer sees them: the open buffers, laid over the disk.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path};

use gfxc_frontend::{Frontend, Loader};
use gfxc_ide::Checked;
use gfxc_ir::source::{SourceFile, Span};
use lsp_types::{Location, Position, Range, Uri};
use walkdir::{DirEntry, WalkDir};

use crate::client::Client;
use crate::documents::{Document, Documents, file_name, has_extension};
use crate::uri;

/// Folders that are large and hold nobody's programs.
const BUILD_FOLDERS: [&str; 2] = ["node_modules", "target"];

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// Texts by file name, which stand in for both buffer and disk.
pub type Drafts = BTreeMap<String, String>;

/// The view from one buffer.
pub struct Workspace<'a> {
    pub client: Client,
    pub documents: &'a Documents,
    /// The buffer that a request or a check is about. It outranks its file's other buffers.
    pub active: &'a Document,
}

impl<'a> Workspace<'a> {
    /// The analysis of the active buffer.
    pub fn checked(&self) -> &'a Checked {
        let Document { frontend, name, text, checked, imports, .. } = self.active;
        checked.get_or_init(|| {
            let overlay = Overlay { workspace: self, drafts: &Drafts::new(), read: imports };
            Checked::new(*frontend, name, text, &overlay)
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

    fn buffer(&self, name: &str) -> Option<&'a Document> {
        if self.active.name == name { Some(self.active) } else { self.documents.latest(name) }
    }

    /// A file's text as the user sees it.
    pub fn text(&self, name: &str) -> Result<String, String> {
        match self.buffer(name) {
            Some(buffer) => Ok(buffer.text.clone()),
            None => self.documents.disk().read(name),
        }
    }

    /// The files that might import `module`: those of its language that are open, in one of the
    /// editor's folders, or beside it.
    pub fn possible_importers(&self, module: &str, frontend: &dyn Frontend) -> BTreeSet<String> {
        let beside = Path::new(module).parent().map(|folder| WalkDir::new(folder).max_depth(1));
        let on_disk = (self.documents.folders.iter().map(WalkDir::new).chain(beside))
            .flat_map(|walk| walk.into_iter().filter_entry(is_worth_searching).flatten())
            .filter(|entry| has_extension(&entry.file_name().to_string_lossy(), frontend))
            .filter(|entry| entry.path().is_file())
            .map(|entry| file_name(self.documents.disk(), entry.path()));
        let open = self.documents.iter().filter(|open| open.frontend.id() == frontend.id());
        on_disk.chain(open.map(|open| open.name.clone())).collect()
    }

    /// The URI of a file, in the editor's own spelling if it is open.
    pub fn uri(&self, name: &str) -> Option<Uri> {
        if let Some(buffer) = self.buffer(name) {
            return Some(buffer.uri.clone());
        }
        // A name keeps a `..` that follows a link, which in a URI would only cancel the link.
        let climbs = Path::new(name).components().any(|part| part == Component::ParentDir);
        let path = if climbs { std::fs::canonicalize(name) } else { std::path::absolute(name) };
        uri::from_path(&path.ok()?)
    }

    pub fn location(&self, checked: &Checked, span: Span) -> Option<Location> {
        Some(Location::new(self.uri(checked.file_name(span))?, self.range(checked, span)))
    }

    pub fn range(&self, checked: &Checked, span: Span) -> Range {
        let file = &checked.sources[span.file];
        let position = |offset| {
            let Position { line, character } = self.client.encoding.position(file, offset as usize);
            Position::new(line, character + self.hidden_columns(file, line))
        };
        Range::new(position(span.start), position(span.end))
    }

    /// The offset of a position in the active buffer.
    pub fn offset(&self, Position { line, character }: Position) -> usize {
        let file = self.checked().source();
        let character = character.saturating_sub(self.hidden_columns(file, line));
        self.client.encoding.offset(file, Position::new(line, character))
    }

    /// The columns at the start of a line that the editor counts and a [`SourceFile`] lacks: those
    /// of a byte-order mark. Editors drop the mark from a file that they open to apply an edit.
    fn hidden_columns(&self, file: &SourceFile, line: u32) -> u32 {
        let has_mark = |buffer: &Document| buffer.text.starts_with(BYTE_ORDER_MARK);
        if line == 0 && self.buffer(file.name()).is_some_and(has_mark) {
            self.client.encoding.width(BYTE_ORDER_MARK, BYTE_ORDER_MARK.len())
        } else {
            0
        }
    }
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
    /// The active buffer imports from beside its own path, as a run of that path would. Its name
    /// may be that of a link to it in another folder.
    fn resolve(&self, importer: &str, path: &str) -> String {
        let Workspace { documents, active, .. } = self.workspace;
        let own_path = active.path.as_deref().filter(|_| active.name == importer);
        documents.disk().resolve(own_path.and_then(Path::to_str).unwrap_or(importer), path)
    }

    fn read(&self, name: &str) -> Result<String, String> {
        self.read.borrow_mut().insert(name.into());
        self.drafts.get(name).cloned().map_or_else(|| self.workspace.text(name), Ok)
    }
}
