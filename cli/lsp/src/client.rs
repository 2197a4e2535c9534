//! What the editor says about itself when it connects.

use std::path::PathBuf;

use lsp_types::{CompletionItemKind, DiagnosticTag};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::markup::Markup;
use crate::position::Encoding;
use crate::uri;

/// The editor's capabilities. It has none that it doesn't state.
#[derive(Clone, Copy, Debug)]
pub struct Client {
    pub encoding: Encoding,
    pub hover_markup: Markup,
    pub completion_markup: Markup,
    pub signature_markup: Markup,
    pub fixes: FixSupport,
    /// Whether a fix may be marked as the preferred one.
    pub prefers_fixes: bool,
    /// Whether it asks what can be renamed before it asks the user for a name.
    pub prepares_renames: bool,
    /// Whether a completion may be of the kind "constant", which early versions lack.
    pub completes_constants: bool,
    /// Whether it shows the other places that a diagnostic is about.
    pub shows_related_places: bool,
    /// Whether it fades code that a diagnostic tags as unnecessary.
    pub fades_dead_code: bool,
    /// Whether it shows an outline as a tree.
    pub nests_symbols: bool,
    /// Whether it takes a signature's parameters as offsets, rather than searching for their text.
    pub takes_label_offsets: bool,
    /// Whether it can be asked to report changes on disk.
    pub watches_files: bool,
}

/// How a quick fix reaches the editor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FixSupport {
    /// As a code action that carries its edit.
    Literal,
    /// As a command, on which the server asks the editor to apply the edit.
    Command,
    Unsupported,
}

impl Client {
    /// Each capability is read by itself, so that one oddity doesn't refuse the whole editor.
    pub fn new(initialize: &Value) -> Self {
        let capabilities = &initialize["capabilities"];
        let document = &capabilities["textDocument"];
        let markup = |pointer| Markup::negotiate(&field::<Vec<_>>(document, pointer));
        let fixes = if document["codeAction"]["codeActionLiteralSupport"].is_object() {
            FixSupport::Literal
        } else if field(capabilities, "/workspace/applyEdit") {
            FixSupport::Command
        } else {
            FixSupport::Unsupported
        };
        let encodings: Vec<_> = field(capabilities, "/general/positionEncodings");
        let kinds: Vec<_> = field(document, "/completion/completionItemKind/valueSet");
        let tags: Vec<_> = field(document, "/publishDiagnostics/tagSupport/valueSet");
        Self {
            encoding: Encoding::negotiate(&encodings),
            hover_markup: markup("/hover/contentFormat"),
            completion_markup: markup("/completion/completionItem/documentationFormat"),
            signature_markup: markup("/signatureHelp/signatureInformation/documentationFormat"),
            fixes,
            prefers_fixes: field(document, "/codeAction/isPreferredSupport"),
            prepares_renames: field(document, "/rename/prepareSupport"),
            completes_constants: kinds.contains(&CompletionItemKind::CONSTANT),
            shows_related_places: field(document, "/publishDiagnostics/relatedInformation"),
            fades_dead_code: tags.contains(&DiagnosticTag::UNNECESSARY),
            nests_symbols: field(document, "/documentSymbol/hierarchicalDocumentSymbolSupport"),
            takes_label_offsets: field(
                document,
                "/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            watches_files: field(
                capabilities,
                "/workspace/didChangeWatchedFiles/dynamicRegistration",
            ),
        }
    }
}

/// The folders that the editor has open, in any of the protocol's three ways to tell them.
pub fn folders(initialize: &Value) -> Vec<PathBuf> {
    let mut folders = folder_paths(&initialize["workspaceFolders"]);
    let root_path = || initialize["rootPath"].as_str().map(PathBuf::from);
    folders.extend(path(&initialize["rootUri"]).or_else(root_path));
    folders.sort();
    folders.dedup();
    folders
}

/// The paths of a list of workspace folders.
pub fn folder_paths(folders: &Value) -> Vec<PathBuf> {
    folders.as_array().into_iter().flatten().filter_map(|folder| path(&folder["uri"])).collect()
}

fn path(uri: &Value) -> Option<PathBuf> {
    uri::to_path(&uri::escape(uri.as_str()?).parse().ok()?)
}

/// The id of the editor's process.
pub fn process_id(initialize: &Value) -> Option<u32> {
    field(initialize, "/processId")
}

fn field<T: DeserializeOwned + Default>(value: &Value, pointer: &str) -> T {
    value
        .pointer(pointer)
        .and_then(|field| Deserialize::deserialize(field).ok())
        .unwrap_or_default()
}
