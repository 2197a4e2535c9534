//! The signatures of the call that the cursor is in.

use gfxc_frontend::builtin::Signature;
use gfxc_ide::signature_help::{self, Form};
use lsp_types::{
    ParameterInformation, ParameterLabel, SignatureHelp, SignatureHelpParams, SignatureInformation,
};

use super::cursor;
use crate::client::Client;
use crate::workspace::Workspace;

pub fn help(workspace: &Workspace, params: SignatureHelpParams) -> Option<SignatureHelp> {
    let (checked, offset) = cursor(workspace, &params.text_document_position_params);
    let help = signature_help::help(checked, offset)?;
    let forms = help.forms.into_iter();
    Some(SignatureHelp {
        active_signature: Some(help.active_form as u32),
        active_parameter: Some(help.active_parameter as u32),
        signatures: forms.map(|form| information(workspace.client, form)).collect(),
    })
}

fn information(client: Client, Form { signature, prose, .. }: Form) -> SignatureInformation {
    let Signature { text, parameters } = signature;
    let parameters = parameters.into_iter().map(|range| {
        let label = if client.takes_label_offsets {
            let ends = [range.start, range.end];
            ParameterLabel::LabelOffsets(ends.map(|end| client.encoding.width(&text, end)))
        } else {
            ParameterLabel::Simple(text.get(range).unwrap_or_default().into())
        };
        ParameterInformation { label, documentation: None }
    });
    SignatureInformation {
        parameters: Some(parameters.collect()),
        label: text,
        documentation: client.signature_markup.documentation(prose),
        active_parameter: None,
    }
}
