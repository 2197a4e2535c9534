//! One JSON object for each diagnostic.

use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::failure::Failure;
use gfxc_ir::source::{Sources, Span};
use serde::Serialize;

use super::text::visible;
use super::{severity_name, trace};

#[derive(Default, Serialize)]
struct Record<'a> {
    #[serde(flatten)]
    place: Place<'a>,
    severity: &'a str,
    code: Option<&'a str>,
    message: &'a str,
    labels: Vec<Label<'a>>,
    help: Option<String>,
    fix: Option<Fix<'a>>,
    trace: Vec<TraceLine<'a>>,
}

#[derive(Default, Serialize)]
struct Place<'a> {
    file: Option<&'a str>,
    line: Option<usize>,
    column: Option<usize>,
    end_line: Option<usize>,
    end_column: Option<usize>,
}

#[derive(Serialize)]
struct Label<'a> {
    #[serde(flatten)]
    place: Place<'a>,
    message: &'a str,
    primary: bool,
}

#[derive(Serialize)]
struct Fix<'a> {
    #[serde(flatten)]
    place: Place<'a>,
    replacement: &'a str,
}

#[derive(Serialize)]
struct TraceLine<'a> {
    #[serde(flatten)]
    place: Place<'a>,
    function: Option<&'a str>,
    message: String,
}

pub(super) fn render(diagnostic: &Diagnostic, sources: &Sources) -> String {
    let place = |span: Span| {
        let file = &sources[span.file];
        let [start, end] = [span.start, span.end].map(|offset| file.line_column(offset as usize));
        Place {
            file: Some(file.name()),
            line: Some(start.line),
            column: Some(start.column),
            end_line: Some(end.line),
            end_column: Some(end.column),
        }
    };
    let primary = diagnostic.label.iter().map(|message| (diagnostic.span, message, true));
    let related = diagnostic.related.iter().map(|label| (label.span, &label.message, false));
    let steps = trace::fold(&diagnostic.trace);
    to_line(&Record {
        place: place(diagnostic.span),
        severity: severity_name(diagnostic.severity()),
        code: Some(diagnostic.code.0),
        message: &diagnostic.message,
        labels: (primary.chain(related))
            .map(|(span, message, primary)| Label { place: place(span), message, primary })
            .collect(),
        help: (!diagnostic.help.is_empty()).then(|| diagnostic.help.join("\n")),
        fix: (diagnostic.fix.as_ref())
            .map(|fix| Fix { place: place(fix.span), replacement: &fix.replacement }),
        trace: (steps.iter())
            .map(|step| TraceLine {
                place: step.call().map(|call| place(call.span)).unwrap_or_default(),
                function: step.call().map(|call| call.function.as_str()),
                message: step.describe(sources),
            })
            .collect(),
    })
}

pub(super) fn render_failure(failure: &Failure) -> String {
    to_line(&Record {
        place: Place { file: failure.file.as_deref(), ..Place::default() },
        severity: "error",
        message: &failure.message,
        help: failure.help.clone(),
        ..Record::default()
    })
}

fn to_line(record: &Record) -> String {
    let mut line = String::new();
    // JSON lets C1 controls through as they are, and some terminals obey them.
    for character in serde_json::to_string(record).unwrap_or_default().chars() {
        if visible(character) == character {
            line.push(character);
        } else {
            line += &format!("\\u{:04x}", u32::from(character));
        }
    }
    line + "\n"
}
