//! The one type for every error and warning, at compile time and at run time.

use std::fmt;

use crate::budget;
use crate::source::Span;

/// A stable name for a kind of problem: `E` for an error or `W` for a warning, and four digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Code(pub &'static str);

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.0)
    }
}

/// The codes that a crate defines, with the text that `gfxc explain` shows for them.
#[derive(Clone, Copy, Debug)]
pub struct Catalog {
    /// Every code.
    pub codes: &'static [Code],
    /// Markdown with a `## CODE: title` section for each code.
    pub explanations: &'static str,
}

/// Defines a constant for each code, and a `CATALOG` of them all that is explained by the
/// `codes.md` beside the calling file.
#[macro_export]
macro_rules! codes {
    ($($name:ident = $code:literal,)*) => {
        $(
            #[doc = concat!("`", $code, "`")]
            pub const $name: $crate::diagnostic::Code = $crate::diagnostic::Code($code);
        )*

        /// These codes and their explanations.
        pub const CATALOG: $crate::diagnostic::Catalog = $crate::diagnostic::Catalog {
            codes: &[$($name),*],
            explanations: include_str!("codes.md"),
        };
    };
}

/// Whether a problem stops the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// It does.
    Error,
    /// It doesn't.
    Warning,
}

/// A remark about a piece of source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    /// The piece.
    pub span: Span,
    /// The remark.
    pub message: String,
}

/// An edit that an editor can apply to mend a problem.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// What to replace; empty for an insertion.
    pub span: Span,
    /// What to put there.
    pub replacement: String,
}

/// One step of a call trace, with direct repeats of it counted rather than listed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    /// The name of the function that was called.
    pub function: String,
    /// The call.
    pub span: Span,
    /// How many times in a row it stands in the trace.
    pub times: usize,
}

/// The circumstance of a run-time error, from which its language chooses a hint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The operand at this position was null. What is indexed or called is operand 0.
    NullOperand(usize),
    /// The argument at this position of a host function was null.
    NullArgument(usize),
    /// A string was added to a value of another kind.
    StringAddition,
    /// A store was outside an array.
    StoreOutOfRange,
    /// A float was used as an index.
    FloatIndex,
    /// A string was used as the index of an array or a string.
    StringIndex,
}

/// An error or a warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Its kind, which decides its severity.
    pub code: Code,
    /// What is wrong: short, in lower case, with no full stop.
    pub message: String,
    /// Where.
    pub span: Span,
    /// What to say at `span`, such as what was expected there.
    pub label: Option<String>,
    /// Other places that bear on it.
    pub related: Vec<Label>,
    /// How to mend it.
    pub help: Vec<String>,
    /// The edit that does what the help says, if there is just one.
    pub fix: Option<Fix>,
    /// The calls that led to a run-time error, innermost first.
    pub trace: Vec<Call>,
    /// What lay behind a run-time error, if a hint could build on it.
    pub cause: Option<Cause>,
}

impl Diagnostic {
    /// A diagnostic with nothing but its message.
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        // A file can have an error for each character, and the list of them has spare room.
        let _ = budget::spend(2 * size_of::<Self>(), span);
        Self {
            code,
            message: charged(message, span),
            span,
            label: None,
            related: Vec::new(),
            help: Vec::new(),
            fix: None,
            trace: Vec::new(),
            cause: None,
        }
    }

    /// Sets what to say at the span.
    pub fn with_label(mut self, label: impl Into<String>) -> Self {
        self.label = Some(charged(label, self.span));
        self
    }

    /// Points at another place.
    pub fn with_related(mut self, span: Span, message: impl Into<String>) -> Self {
        self.related.push(Label { span, message: charged(message, span) });
        self
    }

    /// Adds a hint.
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help.push(charged(help, self.span));
        self
    }

    /// Offers an edit.
    pub fn with_fix(mut self, span: Span, replacement: impl Into<String>) -> Self {
        self.fix = Some(Fix { span, replacement: charged(replacement, span) });
        self
    }

    /// Whether this is an error or a warning.
    pub fn severity(&self) -> Severity {
        if self.code.0.starts_with('W') { Severity::Warning } else { Severity::Error }
    }

    /// Whether this stops the program.
    pub fn is_error(&self) -> bool {
        self.severity() == Severity::Error
    }
}

/// Counts a text against the compilation's limit. One that quotes the source can be any length.
fn charged(text: impl Into<String>, span: Span) -> String {
    /// The allocator's share, and the text's place in a list.
    const OVERHEAD: usize = 64;
    let text = text.into();
    let _ = budget::spend(text.capacity() + OVERHEAD, span);
    text
}
