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
use lsp_types::TextDocumentPositionParams;

use crate::workspace::Workspace;

/// The active buffer, and the offset of a cursor in it.
fn cursor<'a>(workspace: &Workspace<'a>, at: &TextDocumentPositionParams) -> (&'a Checked, usize) {
    (workspace.checked(), workspace.offset(at.position))
}
