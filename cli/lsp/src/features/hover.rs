//! What the thing under the pointer is.

use lsp_types::{Hover, HoverContents, HoverParams};

use super::cursor;
use crate::workspace::Workspace;

pub fn hover(workspace: &Workspace, params: HoverParams) -> Option<Hover> {
    let (checked, offset) = cursor(workspace, &params.text_document_position_params);
    let (span, text) = gfxc_ide::hover::hover(checked, offset)?;
    let contents = HoverContents::Markup(workspace.client.hover_markup.content(text));
    Some(Hover { contents, range: Some(workspace.range(checked, span)) })
}
