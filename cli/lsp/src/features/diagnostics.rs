//! Errors and warnings, pushed to the editor as they change.

use std::collections::{BTreeMap, BTreeSet};

use gfxc_ide::Checked;
use gfxc_ide::diagnostics::{self, full_message, is_dead_code};
use gfxc_ir::diagnostic::Diagnostic;
use lsp_types::{
    DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, NumberOrString,
    PublishDiagnosticsParams, Uri,
};

use crate::workspace::Workspace;

/// Remembers what the editor shows, by file name.
#[derive(Default)]
pub struct Publisher {
    shown: BTreeMap<String, (Uri, Vec<lsp_types::Diagnostic>)>,
}

impl Publisher {
    /// The messages that bring the editor up to date. A problem in a module shows in the module's
    /// file, open or not, for as long as an open buffer imports it.
    pub fn updates(&mut self, workspace: &Workspace) -> Vec<PublishDiagnosticsParams> {
        let rechecked: BTreeSet<_> = workspace.stale().collect();
        let mut previous = std::mem::take(&mut self.shown);
        let mut updates = Vec::new();
        for (name, diagnostics) in by_file(workspace) {
            let Some(uri) = workspace.uri(&name) else { continue };
            let is_same = previous.remove(&name).is_some_and(|(_, shown)| shown == diagnostics);
            if !is_same || rechecked.contains(&name) {
                let version = workspace.version(&name);
                updates.push(PublishDiagnosticsParams::new(
                    uri.clone(),
                    diagnostics.clone(),
                    version,
                ));
            }
            self.shown.insert(name, (uri, diagnostics));
        }
        let cleared = previous.into_values().map(|(uri, _)| uri);
        updates.extend(cleared.map(|uri| PublishDiagnosticsParams::new(uri, Vec::new(), None)));
        updates
    }
}

fn by_file(workspace: &Workspace) -> BTreeMap<String, Vec<lsp_types::Diagnostic>> {
    let mut files = BTreeMap::<_, Vec<_>>::new();
    for checked in workspace.all_checked() {
        files.entry(checked.source().name().into()).or_default();
        for diagnostic in diagnostics::shown(checked) {
            let file = files.entry(checked.file_name(diagnostic.span).into()).or_default();
            let converted = convert(workspace, checked, diagnostic);
            // Each importer finds a module's problems again.
            if !file.contains(&converted) {
                file.push(converted);
            }
        }
    }
    files
}

/// A diagnostic in the protocol's terms.
pub fn convert(
    workspace: &Workspace,
    checked: &Checked,
    diagnostic: &Diagnostic,
) -> lsp_types::Diagnostic {
    let related: Vec<_> = (diagnostic.related.iter())
        .filter_map(|label| {
            let location = workspace.location(checked, label.span)?;
            Some(DiagnosticRelatedInformation { location, message: label.message.clone() })
        })
        .collect();
    let severity =
        if diagnostic.is_error() { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING };
    lsp_types::Diagnostic {
        range: workspace.range(checked, diagnostic.span),
        severity: Some(severity),
        code: Some(NumberOrString::String(diagnostic.code.to_string())),
        source: Some("gfxc".into()),
        message: full_message(diagnostic),
        related_information: (!related.is_empty()).then_some(related),
        tags: is_dead_code(diagnostic).then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Default::default()
    }
}
