//! What the server offers an editor, and what it asks to be told.

use gfxc_frontend::Frontend;
use lsp_types::notification::{DidChangeWatchedFiles, Notification};
use lsp_types::{CodeActionKind, TextDocumentSyncKind, WatchKind};
use serde_json::{Value, json};

use crate::client::{Client, FixSupport};
use crate::features::fixes;

/// The answer to `initialize`.
pub fn introduction(client: Client) -> Value {
    let any_file_or_folder =
        json!({ "filters": [{ "scheme": "file", "pattern": { "glob": "**/*" } }] });
    let mut capabilities = json!({
        "positionEncoding": client.encoding.kind(),
        "textDocumentSync": {
            "openClose": true,
            "change": TextDocumentSyncKind::INCREMENTAL,
            "save": true,
        },
        "completionProvider": { "triggerCharacters": ["."] },
        "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
        "hoverProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "renameProvider": true,
        "documentSymbolProvider": true,
        "colorProvider": true,
        "workspace": {
            "workspaceFolders": { "supported": true, "changeNotifications": true },
            "fileOperations": {
                "didCreate": any_file_or_folder,
                "didRename": any_file_or_folder,
                "didDelete": any_file_or_folder,
            },
        },
    });
    // The protocol allows these two to have options only if the editor knows of them.
    if client.prepares_renames {
        capabilities["renameProvider"] = json!({ "prepareProvider": true });
    }
    match client.fixes {
        FixSupport::Literal => {
            capabilities["codeActionProvider"] =
                json!({ "codeActionKinds": [CodeActionKind::QUICKFIX] });
        }
        FixSupport::Command => {
            capabilities["codeActionProvider"] = json!(true);
            capabilities["executeCommandProvider"] = json!({ "commands": [fixes::COMMAND] });
        }
        FixSupport::Unsupported => {}
    }
    json!({
        "serverInfo": { "name": "gfxc", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": capabilities,
    })
}

/// Registers for changes to files that aren't open, since they may be imported.
pub fn file_watchers(frontends: &[&dyn Frontend]) -> Value {
    let programs = (frontends.iter())
        .map(|frontend| json!({ "globPattern": format!("**/*.{}", frontend.extension()) }));
    // When a folder is renamed or deleted, editors report the folder but not the files in it.
    let folders = json!({ "globPattern": "**/*", "kind": WatchKind::Create | WatchKind::Delete });
    let watchers: Vec<_> = programs.chain([folders]).collect();
    let method = DidChangeWatchedFiles::METHOD;
    let registration =
        json!({ "id": method, "method": method, "registerOptions": { "watchers": watchers } });
    json!({ "registrations": [registration] })
}
