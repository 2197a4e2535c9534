//! Where a tree can't be trusted, because the text has syntax errors.

use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

/// The places at which one file's syntax errors start.
#[derive(Debug)]
pub struct Damage(Vec<u32>);

impl Damage {
    /// The damage that these errors report.
    pub fn of(errors: &[Diagnostic]) -> Self {
        let mut starts: Vec<_> = errors.iter().map(|error| error.span.start).collect();
        starts.sort_unstable();
        Self(starts)
    }

    /// Whether the file has no syntax error.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether an error starts in `span` or at its end.
    pub fn touches(&self, span: Span) -> bool {
        let next = self.0.get(self.0.partition_point(|&start| start < span.start));
        next.is_some_and(|&start| start <= span.end)
    }
}
