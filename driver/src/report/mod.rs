//! Diagnostics as text: for people, for editors' quickfix lists, and for programs.

mod excerpt;
mod human;
mod json;
mod short;
mod text;
mod trace;

use gfxc_ir::diagnostic::{Diagnostic, Severity};
use gfxc_ir::failure::Failure;
use gfxc_ir::source::{Sources, Span};

pub use text::{sanitize_line, sanitize_text};

/// Past this many reports, more of them only push the first off the screen.
const MOST_HUMAN_REPORTS: usize = 50;

/// A way to write diagnostics.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum ReportFormat {
    /// With the source lines, labels and hints
    #[default]
    Human,
    /// One line each: `path:line:column: error[CODE]: message`
    Short,
    /// One JSON object a line
    Json,
}

/// Writes diagnostics. Nothing that a program or a file name holds can act on a terminal.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reporter {
    /// The way to write them.
    pub format: ReportFormat,
    /// Whether to use a terminal's colour codes.
    pub color: bool,
}

impl Reporter {
    /// The reports of one program.
    pub fn diagnostics(self, diagnostics: &[Diagnostic], sources: &Sources) -> String {
        let all = diagnostics.iter();
        match self.format {
            ReportFormat::Human => self.human(diagnostics, sources),
            ReportFormat::Short => all.map(|each| short::render(each, sources)).collect(),
            ReportFormat::Json => all.map(|each| json::render(each, sources)).collect(),
        }
    }

    /// The report of a problem that has no place in a program.
    pub fn failure(self, failure: &Failure) -> String {
        match self.format {
            ReportFormat::Human => human::render_failure(failure, self.color),
            ReportFormat::Short => format!("error: {}\n", sanitize_line(&failure.message)),
            ReportFormat::Json => json::render_failure(failure),
        }
    }

    fn human(self, diagnostics: &[Diagnostic], sources: &Sources) -> String {
        let errors = diagnostics.iter().filter(|each| each.is_error()).count();
        // Warnings get only the room that errors leave.
        let mut error_room = MOST_HUMAN_REPORTS;
        let mut warning_room = MOST_HUMAN_REPORTS.saturating_sub(errors);
        let mut text = String::new();
        for diagnostic in diagnostics {
            let room = if diagnostic.is_error() { &mut error_room } else { &mut warning_room };
            if *room > 0 {
                *room -= 1;
                text += &human::render(diagnostic, sources, self.color);
            }
        }
        if diagnostics.len() > MOST_HUMAN_REPORTS {
            let hidden = diagnostics.len() - MOST_HUMAN_REPORTS;
            text += &format!("... and {hidden} more; `--diagnostic-format short` lists them all\n");
        }
        text
    }
}

fn severity_name(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
    }
}

/// `path:line:column`.
pub fn place(span: Span, sources: &Sources) -> String {
    let file = &sources[span.file];
    let start = file.line_column(span.start as usize);
    format!("{}:{}:{}", sanitize_line(file.name()), start.line, start.column)
}

#[cfg(test)]
mod tests;
