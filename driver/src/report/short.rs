//! One line for each diagnostic.

use std::ops::Range;

use codespan_reporting::diagnostic as codespan;
use codespan_reporting::files::{Error, Files, Location};
use codespan_reporting::term::{self, Config, DisplayStyle};
use gfxc_ir::diagnostic::{Diagnostic, Severity};
use gfxc_ir::source::{FileId, Sources};

use super::{sanitize_line, trace};

pub(super) fn render(diagnostic: &Diagnostic, sources: &Sources) -> String {
    let severity = match diagnostic.severity() {
        Severity::Error => codespan::Severity::Error,
        Severity::Warning => codespan::Severity::Warning,
    };
    let mut message = sanitize_line(&diagnostic.message);
    for step in trace::fold(&diagnostic.trace) {
        message += "; ";
        message += &step.describe(sources);
    }
    let report = codespan::Diagnostic::new(severity)
        .with_code(diagnostic.code)
        .with_message(&message)
        .with_label(codespan::Label::primary(diagnostic.span.file, diagnostic.span.range()));
    let config = Config { display_style: DisplayStyle::Short, ..Config::default() };
    term::emit_into_string(&config, &SourceFiles(sources), &report).unwrap_or(message)
}

struct SourceFiles<'a>(&'a Sources);

impl<'a> Files<'a> for SourceFiles<'a> {
    type FileId = FileId;
    type Name = String;
    type Source = &'a str;

    fn name(&'a self, file: FileId) -> Result<String, Error> {
        Ok(sanitize_line(self.0[file].name()))
    }

    fn source(&'a self, file: FileId) -> Result<&'a str, Error> {
        Ok(self.0[file].text())
    }

    fn line_index(&'a self, file: FileId, offset: usize) -> Result<usize, Error> {
        Ok(self.0[file].line_index(offset))
    }

    fn line_range(&'a self, file: FileId, line: usize) -> Result<Range<usize>, Error> {
        Ok(self.0[file].line_range(line))
    }

    // The default walks the line, which is quadratic on one long line full of errors.
    fn location(&'a self, file: FileId, offset: usize) -> Result<Location, Error> {
        let position = self.0[file].line_column(offset);
        Ok(Location { line_number: position.line, column_number: position.column })
    }
}
