//! What a parse gathers beside its tree: errors, and how deep it is.

use chumsky::input::{Checkpoint, Cursor};
use chumsky::inspector::Inspector;
use gfxc_ir::budget;
use gfxc_ir::diagnostic::{Diagnostic, Fix};

use super::{Expected, Token, Tokens};
use crate::codes;

/// How many [`Rule::nested`](super::Rule::nested) rules may be under way at once.
pub const MAX_NESTING: usize = 1000;

/// An error within this many tokens of the last, on its line, is suppressed as a cascading error.
const CASCADE_WINDOW: usize = 2;

/// How many characters of a token a message quotes.
const LONGEST_QUOTE: usize = 24;

/// The state of a parse. Positions are those of [`Tokens`].
pub struct State<'a, T> {
    /// What is being parsed.
    pub tokens: &'a Tokens<'a, T>,
    /// The token that closes the innermost block.
    pub(super) block_closer: Option<T>,
    events: Vec<Event>,
    depth: usize,
    too_deep_at: Option<usize>,
}

/// Names an error for [`State::offer_fix`].
#[derive(Clone, Copy, Debug)]
pub struct ErrorId(usize);

/// An error, or a point at which recovery ended. One list lets backtracking undo both.
struct Event {
    /// The last token that had an error or was skipped by recovery.
    recovered_at: Option<usize>,
    diagnostic: Option<Box<Diagnostic>>,
}

impl<'a, T: Token> State<'a, T> {
    pub(super) fn new(tokens: &'a Tokens<'a, T>) -> Self {
        Self { tokens, block_closer: None, events: Vec::new(), depth: 0, too_deep_at: None }
    }

    /// Adds an error about text that the grammar has understood.
    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.events
            .push(Event { recovered_at: self.recovered_at(), diagnostic: Some(diagnostic.into()) });
    }

    /// Reports that `what` was expected at the token `at`, unless that is a cascading error.
    pub fn expected(&mut self, what: impl Into<Expected<T>>, at: usize) -> ErrorId {
        let what = what.into();
        self.syntax_error(at, what, |error| error);
        ErrorId(self.events.len() - 1)
    }

    /// Gives an earlier error the fix that recovery has found since, unless it has one.
    pub fn offer_fix(&mut self, error: ErrorId, fix: Option<Fix>) {
        if let Some(error) =
            self.events.get_mut(error.0).and_then(|event| event.diagnostic.as_mut())
        {
            error.fix = error.fix.take().or(fix);
        }
    }

    /// [`Self::expected`] for one kind of token. If `is_omitted`, the error points at the end of
    /// the token before, with a fix. `opener` is the bracket that the token would close.
    pub(super) fn missing(&mut self, kind: T, at: usize, is_omitted: bool, opener: Option<usize>) {
        let tokens = self.tokens;
        self.syntax_error(at, kind.into(), |mut error| {
            let what = kind.describe();
            if let Some(text) = what.strip_prefix('`').filter(|_| is_omitted) {
                let gap = tokens.gap_before(at);
                error = Diagnostic { span: gap, ..error }
                    .with_help(format!("add {what}"))
                    .with_fix(gap, text.trim_end_matches('`'));
            }
            match opener {
                Some(opener) => error.with_related(tokens.span(opener), "to close this"),
                None => error,
            }
        });
    }

    /// Notes that recovery has skipped to the token `at`.
    pub(super) fn resume(&mut self, at: usize) {
        self.events.push(Event { recovered_at: Some(at), diagnostic: None });
    }

    fn syntax_error(
        &mut self,
        at: usize,
        what: Expected<T>,
        refine: impl FnOnce(Diagnostic) -> Diagnostic,
    ) {
        let tokens = self.tokens;
        let is_cascading = self.recovered_at().is_some_and(|last| {
            at <= last
                || (at <= last + CASCADE_WINDOW && !(last..=at).any(|at| tokens.starts_line(at)))
        });
        let is_reported = !is_cascading && !tokens.is_at_stray(at) && !self.is_too_deep();
        let diagnostic = is_reported
            .then(|| T::explain(tokens, at, what, refine(expected(tokens, what, at))).into());
        self.events.push(Event { recovered_at: Some(at), diagnostic });
    }

    fn recovered_at(&self) -> Option<usize> {
        self.events.last().and_then(|event| event.recovered_at)
    }

    /// Goes one level deeper at the token `at`, if that is allowed.
    pub(super) fn descend(&mut self, at: usize) -> bool {
        if self.depth == MAX_NESTING {
            self.too_deep_at.get_or_insert(at);
        }
        let goes_on = !self.must_stop(at);
        self.depth += usize::from(goes_on);
        goes_on
    }

    pub(super) fn ascend(&mut self) {
        self.depth -= 1;
    }

    /// Whether the parse is given up, now that it has got to the token `at`.
    pub(super) fn must_stop(&self, at: usize) -> bool {
        self.is_too_deep() || budget::is_exhausted(self.tokens.span(at))
    }

    pub(super) fn is_too_deep(&self) -> bool {
        self.too_deep_at.is_some()
    }

    pub(super) fn into_diagnostics(self) -> Vec<Diagnostic> {
        let Some(at) = self.too_deep_at else {
            return self.events.into_iter().filter_map(|event| Some(*event.diagnostic?)).collect();
        };
        let error = Diagnostic::new(codes::TOO_DEEP, self.tokens.span(at), "this nests too deeply")
            .with_label(format!("the limit is {MAX_NESTING} levels of nesting"))
            .with_help("move the inner part into a function or a variable");
        vec![error]
    }
}

fn expected<T: Token>(tokens: &Tokens<T>, what: Expected<T>, at: usize) -> Diagnostic {
    let text = tokens.text(at);
    let found = match tokens.kind(at) {
        None => "the end of the file".into(),
        Some(kind) if text.len() > LONGEST_QUOTE || text.contains(char::is_control) => {
            kind.describe().into()
        }
        Some(_) => format!("`{text}`"),
    };
    Diagnostic::new(codes::SYNTAX, tokens.span(at), format!("expected {what}, found {found}"))
        .with_label(format!("expected {what}"))
}

impl<'a, T: Token> Inspector<'a, &'a [T]> for State<'a, T> {
    type Checkpoint = usize;

    #[inline]
    fn on_token(&mut self, _: &T) {}

    #[inline]
    fn on_save<'p>(&self, _: &Cursor<'a, 'p, &'a [T]>) -> usize {
        self.events.len()
    }

    #[inline]
    fn on_rewind<'p>(&mut self, checkpoint: &Checkpoint<'a, 'p, &'a [T], usize>) {
        if *checkpoint.inspector() < self.events.len() {
            self.events.truncate(*checkpoint.inspector());
        }
    }
}
