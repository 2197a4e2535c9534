//! The editor's questions, which `gfxc_ide` answers as it does for the language server.

use gfxc_ide::completion::{self, CompletionKind};
use gfxc_ide::{Checked, hover, signature_help};
use gfxc_ir::drawing::Color;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::place::{Place, Position};
use crate::problem;
use crate::project::Project;

#[derive(Deserialize)]
#[serde(tag = "about", rename_all = "snake_case")]
pub enum Question {
    /// The problems, and the colour literals.
    Check,
    Completion {
        at: Position,
    },
    Hover {
        at: Position,
    },
    Signature {
        at: Position,
    },
    /// How to write another colour in place of a literal.
    Color {
        at: Position,
        rgba: [u8; 4],
    },
}

pub fn answer(project: &Project, file: &str, question: Question) -> Result<Value, String> {
    let source = project.file(file).map_err(|failure| failure.message)?;
    let checked = &Checked::new(source.language, file, &source.text, &project.resources());
    let offset = |at: Position| at.offset(checked.source());
    let answer = match question {
        Question::Check => Some(check(checked)),
        Question::Completion { at } => complete(checked, offset(at)),
        Question::Hover { at } => hover::hover(checked, offset(at)).map(
            |(span, text)| json!({ "place": Place::new(span, &checked.sources), "text": text }),
        ),
        Question::Signature { at } => signature(checked, offset(at)),
        Question::Color { at, rgba: [red, green, blue, alpha] } => {
            checked.tightest(offset(at), &checked.index.colors, |it| it.span).map(|literal| {
                let text = (literal.spell)(Color::new(red, green, blue, alpha));
                json!({ "place": Place::new(literal.span, &checked.sources), "text": text })
            })
        }
    };
    Ok(answer.unwrap_or_default())
}

fn check(checked: &Checked) -> Value {
    let own = checked.index.colors.iter().filter(|literal| literal.span.file == checked.file);
    let colors = own.map(|literal| {
        let rgba = literal.color.to_pixel().to_le_bytes();
        json!({ "place": Place::new(literal.span, &checked.sources), "rgba": rgba })
    });
    json!({
        "problems": problem::from_diagnostics(&checked.diagnostics, &checked.sources),
        "colors": colors.collect::<Value>(),
    })
}

fn complete(checked: &Checked, offset: usize) -> Option<Value> {
    let found = completion::complete(checked, offset)?;
    let items = found.items.into_iter().map(|item| {
        let kind = match item.kind {
            CompletionKind::Function => "function",
            CompletionKind::Variable => "variable",
            CompletionKind::Module => "namespace",
            CompletionKind::Constant => "constant",
            CompletionKind::Keyword => "keyword",
        };
        json!({
            "label": item.label,
            "kind": kind,
            "signature": item.signature,
            "documentation": item.documentation,
        })
    });
    let place = Place::new(found.typed, &checked.sources);
    Some(json!({ "place": place, "items": items.collect::<Value>() }))
}

/// The form that fits best, in three parts, of which the parameter at the caret is the second.
fn signature(checked: &Checked, offset: usize) -> Option<Value> {
    let help = signature_help::help(checked, offset)?;
    let form = help.forms.get(help.active_form)?;
    let text = &form.signature.text;
    let active = form.signature.parameters.get(help.active_parameter);
    let active = active.cloned().unwrap_or(text.len()..text.len());
    let parts = [text.get(..active.start)?, text.get(active.clone())?, text.get(active.end..)?];
    Some(json!({ "parts": parts, "documentation": form.prose }))
}
