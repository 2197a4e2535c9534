//! Swatches on colour literals, and what a colour picker writes back.

use gfxc_ir::drawing::Color;
use lsp_types::{
    ColorInformation, ColorPresentation, ColorPresentationParams, DocumentColorParams, TextEdit,
};

use crate::workspace::Workspace;

pub fn swatches(workspace: &Workspace, _: DocumentColorParams) -> Vec<ColorInformation> {
    let checked = workspace.checked();
    let own = checked.index.colors.iter().filter(|literal| literal.span.file == checked.file);
    let swatches = own.map(|literal| {
        let Color { red, green, blue, alpha } = literal.color;
        let [red, green, blue, alpha] = [red, green, blue, alpha].map(|c| f32::from(c) / 255.0);
        let color = lsp_types::Color { red, green, blue, alpha };
        ColorInformation { range: workspace.range(checked, literal.span), color }
    });
    swatches.collect()
}

pub fn spellings(workspace: &Workspace, params: ColorPresentationParams) -> Vec<ColorPresentation> {
    let lsp_types::Color { red, green, blue, alpha } = params.color;
    let [red, green, blue, alpha] = [red, green, blue, alpha].map(|c| (c * 255.0).round() as u8);
    let (checked, offset) = (workspace.checked(), workspace.offset(params.range.start));
    let literal = checked.tightest(offset, &checked.index.colors, |literal| literal.span);
    let spelling = literal.map(|literal| {
        let label = (literal.spell)(Color::new(red, green, blue, alpha));
        let text_edit = Some(TextEdit::new(workspace.range(checked, literal.span), label.clone()));
        ColorPresentation { label, text_edit, additional_text_edits: None }
    });
    spelling.into_iter().collect()
}
