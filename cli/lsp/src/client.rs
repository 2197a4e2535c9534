//! What the editor says about itself when it connects.

use std::path::PathBuf;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::position::Encoding;
use crate::uri;

/// The editor's abilities.
#[derive(Clone, Copy, Debug)]
pub struct Client {
    pub encoding: Encoding,
    /// Whether it shows an outline as a tree.
    pub nests_symbols: bool,
    /// Whether it takes a signature's parameters as offsets, rather than searching for their text.
    pub takes_label_offsets: bool,
    /// Whether it can be asked to report changes on disk.
    pub watches_files: bool,
}

impl Client {
    /// Each ability is read by itself, so that one oddity doesn't refuse the whole editor.
    pub fn new(initialize: &Value) -> Self {
        let has = |path: &str| field(initialize, &format!("/capabilities/{path}"));
        let encodings: Vec<_> = field(initialize, "/capabilities/general/positionEncodings");
        Self {
            encoding: Encoding::negotiate(&encodings),
            nests_symbols: has("textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            takes_label_offsets: has(
                "textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            watches_files: has("workspace/didChangeWatchedFiles/dynamicRegistration"),
        }
    }
}

/// The folders that the editor has open.
pub fn folders(initialize: &Value) -> Vec<PathBuf> {
    let listed: Vec<Value> = field(initialize, "/workspaceFolders");
    let uris = listed.iter().map(|folder| &folder["uri"]).chain([&initialize["rootUri"]]);
    let mut folders: Vec<_> =
        uris.filter_map(|text| uri::to_path(&uri::escape(text.as_str()?).parse().ok()?)).collect();
    folders.sort();
    folders.dedup();
    folders
}

fn field<T: DeserializeOwned + Default>(value: &Value, pointer: &str) -> T {
    value
        .pointer(pointer)
        .and_then(|field| Deserialize::deserialize(field).ok())
        .unwrap_or_default()
}
