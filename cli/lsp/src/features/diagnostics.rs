//! Errors and warnings, pushed to the editor as they change.

#![expect(clippy::mutable_key_type, reason = "a `Uri` is ordered by its text, which is fixed")]

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use gfxc_ide::diagnostics::{self, full_message, is_dead_code};
use gfxc_ir::diagnostic::Diagnostic;
use lsp_types::{
    DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, NumberOrString,
    PublishDiagnosticsParams, Uri,
};

use crate::client::Client;
use crate::documents::Documents;
use crate::workspace::Workspace;

/// Remembers what the editor shows.
#[derive(Default)]
pub struct Publisher {
    shown: ByUri,
}

type ByUri = BTreeMap<Uri, Vec<lsp_types::Diagnostic>>;

impl Publisher {
    /// The messages that bring the editor up to date. A problem in a module shows in the module's
    /// file, open or not, for as long as an open buffer imports it.
    pub fn updates(
        &mut self,
        client: Client,
        documents: &Documents,
    ) -> Vec<PublishDiagnosticsParams> {
        let stale = documents.iter().filter(|buffer| buffer.checked.get().is_none());
        let rechecked: BTreeSet<_> = stale.map(|buffer| buffer.uri.as_str()).collect();
        let previous = std::mem::replace(&mut self.shown, by_uri(client, documents));
        // Clearing comes first, since an editor may take an old URI and a new one for the same.
        let cleared = (previous.keys().filter(|uri| !self.shown.contains_key(uri)))
            .map(|uri| PublishDiagnosticsParams::new(uri.clone(), Vec::new(), None));
        let changed = (self.shown.iter())
            .filter(|&(uri, now)| {
                previous.get(uri) != Some(now) || rechecked.contains(uri.as_str())
            })
            .map(|(uri, now)| {
                let version = documents.get(uri).map(|buffer| buffer.version);
                PublishDiagnosticsParams::new(uri.clone(), now.clone(), version)
            });
        cleared.chain(changed).collect()
    }
}

fn by_uri(client: Client, documents: &Documents) -> ByUri {
    let mut files = ByUri::new();
    for active in documents.iter() {
        let workspace = Workspace { client, documents, active };
        let checked = workspace.checked();
        files.entry(active.uri.clone()).or_default();
        for diagnostic in diagnostics::shown(&checked.diagnostics) {
            let Some(uri) = workspace.uri(checked.file_name(diagnostic.span)) else { continue };
            let (file, converted) =
                (files.entry(uri).or_default(), convert(&workspace, diagnostic));
            // Each importer finds a module's problems again.
            if !file.contains(&converted) {
                file.push(converted);
            }
        }
    }
    files
}

/// One of the active buffer's diagnostics in the protocol's terms. If the editor can't show its
/// related places, they become further lines of the message.
pub fn convert(workspace: &Workspace, diagnostic: &Diagnostic) -> lsp_types::Diagnostic {
    let (client, checked) = (workspace.client, workspace.checked());
    let mut message = full_message(diagnostic);
    let mut related = Vec::new();
    for label in &diagnostic.related {
        if !client.shows_related_places {
            let file = &checked.sources[label.span.file];
            let name = Path::new(file.name()).file_name().unwrap_or_default().display();
            let line = file.line_index(label.span.range().start) + 1;
            message += &format!("\n{name}:{line}: {}", label.message);
        } else if let Some(location) = workspace.location(checked, label.span) {
            related.push(DiagnosticRelatedInformation { location, message: label.message.clone() });
        }
    }
    let severity =
        if diagnostic.is_error() { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING };
    let is_faded = client.fades_dead_code && is_dead_code(diagnostic);
    lsp_types::Diagnostic {
        range: workspace.range(checked, diagnostic.span),
        severity: Some(severity),
        code: Some(NumberOrString::String(diagnostic.code.to_string())),
        source: Some("gfxc".into()),
        message,
        related_information: (!related.is_empty()).then_some(related),
        tags: is_faded.then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Default::default()
    }
}
