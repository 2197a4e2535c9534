//! Reports for people, with the source lines drawn by ariadne.

use std::fmt;

use ariadne::{Cache, Color, Config, Fmt, Label, Report, ReportKind, Source};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::failure::Failure;
use gfxc_ir::source::Sources;

use super::excerpt::{Excerpt, Mark, excerpts};
use super::{place, sanitize_line, severity_name, trace};

const MOST_MARKS: usize = 12;

/// The colour that ariadne gives its frame.
const FRAME: Color = Color::Fixed(246);

pub(super) fn render(diagnostic: &Diagnostic, sources: &Sources, color: bool) -> String {
    let accent = if diagnostic.is_error() { Color::Red } else { Color::Yellow };
    let kind = format!("{}[{}]", severity_name(diagnostic.severity()), diagnostic.code);
    let text = heading(&kind, &diagnostic.message, color.then_some(accent));

    let message = diagnostic.label.as_deref().unwrap_or("here");
    let primary = Mark { span: diagnostic.span, message, is_primary: true };
    let related = (diagnostic.related.iter()).map(|label| Mark {
        span: label.span,
        message: &label.message,
        is_primary: false,
    });
    let excerpts = excerpts([primary].into_iter().chain(related).take(MOST_MARKS), sources);

    let mut report = Report::build(ReportKind::Error, (0, 0..0))
        .with_config(Config::new().with_color(color))
        .with_labels(labels(&excerpts, accent));
    report.with_helps(diagnostic.help.iter().map(|help| sanitize_lines(help)));
    let steps = trace::fold(&diagnostic.trace);
    if !steps.is_empty() {
        let lines: Vec<_> = steps.iter().map(|step| step.describe(sources)).collect();
        report.add_note(lines.join("\n"));
    }
    let mut drawn = Vec::new();
    let quotes = Quotes(excerpts.iter().map(|excerpt| excerpt.text().into()).collect());
    // Writing to memory can't fail.
    let _ = report.finish().write(quotes, &mut drawn);
    let drawn = String::from_utf8_lossy(&drawn);
    text + &renumber(&drawn, &excerpts, sources, color.then_some(FRAME))
}

/// Ariadne takes each excerpt for a whole file. This puts the true places in its headings and the
/// true line numbers in its margin, and drops its title.
fn renumber(drawn: &str, excerpts: &[Excerpt], sources: &Sources, color: Option<Color>) -> String {
    let last_line = excerpts.iter().map(|excerpt| excerpt.lines().end).max().unwrap_or_default();
    let width = last_line.to_string().len();
    let (mut excerpts, mut first_line) = (excerpts.iter(), 0);
    let mut text = String::new();
    for line in drawn.lines().skip(1) {
        let Some((at, edge)) = line.char_indices().find(|&(_, c)| !c.is_ascii() && c != '─')
        else {
            continue;
        };
        let (margin, rest) = (&line[..at], &line[at + edge.len_utf8()..]);
        // A colour code, which ends in `m`, may stand before the number.
        let number = margin.rsplit('m').next().and_then(|n| n.trim().parse::<usize>().ok());
        let number = number.map(|number| (first_line + number).to_string()).unwrap_or_default();
        let margin = format!(" {number:>width$} {edge}").fg(color);
        text += &if edge == '╯' {
            format!("{}╯", "─".repeat(width + 2)).fg(color).to_string()
        } else if let Some(excerpt) = "╭├".contains(edge).then(|| excerpts.next()).flatten() {
            first_line = excerpt.lines().start;
            let place = place(excerpt.marks[0].span, sources);
            format!("{margin}{} {place} {}", "─[".fg(color), "]".fg(color))
        } else {
            format!("{margin}{}", rest.trim_end())
        };
        text.push('\n');
    }
    text
}

pub(super) fn render_failure(failure: &Failure, color: bool) -> String {
    let mut text = heading("error", &failure.message, color.then_some(Color::Red));
    if let Some(help) = &failure.help {
        text += &heading("help", help, color.then_some(Color::Cyan));
    }
    text
}

fn heading(kind: &str, message: &str, color: Option<Color>) -> String {
    format!("{}: {}\n", kind.fg(color), sanitize_line(message))
}

fn sanitize_lines(text: &str) -> String {
    text.split('\n').map(sanitize_line).collect::<Vec<_>>().join("\n")
}

/// A label for each mark, in the order in which ariadne draws each excerpt only once.
fn labels(excerpts: &[Excerpt], accent: Color) -> Vec<Label<(usize, std::ops::Range<usize>)>> {
    let mut labels = Vec::new();
    for (index, excerpt) in excerpts.iter().enumerate() {
        let mut marks = excerpt.marks.clone();
        marks.sort_by_key(|mark| mark.span.end);
        for mark in marks {
            let label = Label::new((index, excerpt.characters(&mark)))
                .with_message(sanitize_line(mark.message))
                .with_color(if mark.is_primary { accent } else { Color::Cyan })
                .with_order(labels.len() as i32);
            labels.push(label);
        }
    }
    labels
}

/// The text of each excerpt.
struct Quotes(Vec<Source>);

impl Cache<usize> for Quotes {
    type Storage = String;

    fn fetch(&mut self, index: &usize) -> Result<&Source, impl fmt::Debug> {
        self.0.get(*index).ok_or("no such excerpt")
    }

    fn display<'a>(&self, index: &'a usize) -> Option<impl fmt::Display + 'a> {
        Some(index)
    }
}
