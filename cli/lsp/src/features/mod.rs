//! One module for each thing that the server does for an editor.

pub mod colors;
pub mod completion;
pub mod diagnostics;
pub mod fixes;
pub mod hover;
pub mod navigation;
pub mod outline;
pub mod rename;
pub mod signature_help;
mod uses;

use gfxc_ide::Checked;
use lsp_types::{Documentation, MarkupContent, MarkupKind, TextDocumentPositionParams};

use crate::workspace::Workspace;

/// The buffer that a cursor is in, and its offset there.
fn cursor<'a>(
    workspace: &'a Workspace,
    at: &TextDocumentPositionParams,
) -> Option<(&'a Checked, usize)> {
    let checked = workspace.checked(&at.text_document.uri)?;
    Some((checked, workspace.offset(checked, at.position)))
}

fn markdown(value: String) -> MarkupContent {
    MarkupContent { kind: MarkupKind::Markdown, value }
}

fn documentation(prose: String) -> Option<Documentation> {
    (!prose.is_empty()).then(|| Documentation::MarkupContent(markdown(prose)))
}
