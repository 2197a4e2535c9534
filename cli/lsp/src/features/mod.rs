//! One module for each thing that the server does for an editor.

pub mod colors;
pub mod completion;
mod describe;
pub mod diagnostics;
pub mod fixes;
pub mod hover;
pub mod navigation;
pub mod outline;
pub mod rename;
pub mod signature_help;
mod uses;

use lsp_types::TextDocumentPositionParams;

use crate::checked::Checked;
use crate::workspace::Workspace;

/// The buffer that a cursor is in, and its offset there.
fn cursor<'a>(
    workspace: &'a Workspace,
    at: &TextDocumentPositionParams,
) -> Option<(&'a Checked, usize)> {
    let checked = workspace.checked(&at.text_document.uri)?;
    Some((checked, checked.offset(at.position)))
}
