//! The diagnostics about names and calls that several languages have.

use gfxc_ir::budget;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use crate::codes;

/// The warning for something that is defined and never used. `noun` is such as "variable".
pub fn unused(noun: &str, name: &str, span: Span) -> Diagnostic {
    let help = "remove it, or start its name with `_` if it is meant to be unused";
    unused_with_help(noun, name, span, help)
}

/// [`unused`] with other help, for where a `_` is impossible or beside the point.
pub fn unused_with_help(noun: &str, name: &str, span: Span, help: impl Into<String>) -> Diagnostic {
    Diagnostic::new(codes::UNUSED, span, format!("unused {noun} `{name}`"))
        .with_label("this is never used")
        .with_help(help)
}

/// Whether a name says that it may go unused.
pub fn may_be_unused(name: &str) -> bool {
    name.starts_with('_')
}

/// The warning for the code at `span`, which can't run because of that at `cause`.
pub fn unreachable(span: Span, cause: Span) -> Diagnostic {
    Diagnostic::new(codes::UNREACHABLE, span, "unreachable code")
        .with_label("this never runs")
        .with_related(cause, "the program never gets past this")
}

/// The warning for a `range` whose `stop` is below its `start`, and which has no step.
pub fn falling_range(start: Span, stop: Span) -> Diagnostic {
    Diagnostic::new(codes::UNREACHABLE, start.to(stop), "this loop never runs")
        .with_label("a range counts upwards unless its step is negative")
        .with_help("to count down, add a step of `-1`")
        .with_fix(Span { start: stop.end, ..stop }, ", -1")
}

/// The warning for a loop that changes neither `counter` nor anything else in its `condition`.
pub fn endless_loop(condition: Span, counter: &str) -> Diagnostic {
    Diagnostic::new(codes::ENDLESS_LOOP, condition, "once begun, this loop never ends")
        .with_label("nothing in the loop changes this")
        .with_help(format!("update it in the body, as in `{counter} = {counter} + 1`"))
}

/// The error for a second definition, at `span`, of what is defined at `first`.
pub fn duplicate(noun: &str, name: &str, span: Span, first: Span) -> Diagnostic {
    Diagnostic::new(codes::DUPLICATE_NAME, span, format!("{noun} `{name}` is defined twice"))
        .with_label("defined again here")
        .with_related(first, "first defined here")
}

/// The error for a call with `found` arguments. `expected` is such as [`count`] gives.
pub fn argument_count(name: &str, expected: &str, found: usize, span: Span) -> Diagnostic {
    let message = format!("`{name}` takes {expected}, but got {found}");
    Diagnostic::new(codes::ARGUMENT_COUNT, span, message).with_label(format!("expected {expected}"))
}

/// The error for a way of writing that belongs to another language.
pub fn foreign_habit(
    span: Span,
    message: impl Into<String>,
    help: impl Into<String>,
) -> Diagnostic {
    Diagnostic::new(codes::FOREIGN_HABIT, span, message)
        .with_label("this is from another language")
        .with_help(help)
}

/// The warning of `check --portable` for a use of an addition. `what` is such as "`for` loops".
pub fn not_portable(language: &str, what: &str, span: Span) -> Diagnostic {
    Diagnostic::new(codes::NOT_PORTABLE, span, format!("the original {language} has no {what}"))
        .with_label("this is an addition of gfxc")
}

/// A number of things in words: "no arguments", "1 argument", "2 arguments".
pub fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}

/// Whether the compilation is out of budget at `span`. If so, it adds an error, which keeps
/// later phases from what earlier ones left unfinished.
pub fn stop_if_exhausted(diagnostics: &mut Vec<Diagnostic>, span: Span) -> bool {
    budget::spend(0, span).map_err(|exhausted| diagnostics.push(exhausted.into())).is_err()
}

/// Ends a stream of diagnostics when the compilation's budget does.
pub fn while_in_budget(
    diagnostics: impl IntoIterator<Item = Diagnostic>,
) -> impl Iterator<Item = Diagnostic> {
    diagnostics.into_iter().take_while(|each| !budget::is_exhausted(each.span))
}

/// Puts diagnostics in source order, and keeps one of each kind at any one place.
pub fn sort(diagnostics: &mut Vec<Diagnostic>) {
    diagnostics.sort_by_cached_key(|diagnostic| (diagnostic.span, diagnostic.code));
    diagnostics.dedup_by_key(|diagnostic| (diagnostic.span, diagnostic.code));
}

/// Whether any of the diagnostics stops the program.
pub fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(Diagnostic::is_error)
}
