//! A file as a sequence of tokens.

use std::cell::OnceCell;
use std::ops::Range;

use gfxc_ir::budget;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::{FileId, Span};

use super::stray::Stray;
use super::{Expected, Scanner};

/// A language's kinds of token. A kind holds no text: [`Tokens`] has that.
pub trait Token: Copy + PartialEq + 'static {
    /// What a message calls it after "expected": `` `;` `` with its backticks, or `a name`.
    fn describe(self) -> &'static str;

    /// Its part in error recovery.
    fn role(self) -> Role<Self>;

    /// A better report than `error` for the unexpected token at `at` (which may be one past the
    /// last), such as a hint about a habit from another language.
    fn explain(
        _tokens: &Tokens<Self>,
        _at: usize,
        _: Expected<Self>,
        error: Diagnostic,
    ) -> Diagnostic {
        error
    }
}

/// A token's part in error recovery.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role<T> {
    /// An opening bracket, with the one that closes it.
    Opener(T),
    /// A closing bracket.
    Closer,
    /// The end of a statement.
    Terminator,
    /// A word that only stands at top level, so that any bracket still open was left open.
    Heading,
    /// Anything else.
    Other,
}

/// The tokens of a file. Methods take a token's position, and accept one past the last.
pub struct Tokens<'a, T> {
    file: FileId,
    text: &'a str,
    kinds: Vec<T>,
    spans: Vec<Span>,
    /// For each piece of stray text, the token that stands for it or else follows it, in order.
    at_strays: Vec<usize>,
    /// For each opening bracket, the position of its closing one. Only recovery needs it.
    partners: OnceCell<Vec<Option<u32>>>,
}

impl<'a, T: Token> Tokens<'a, T> {
    /// Tokenises `text` by calling `next` until it is used up.
    ///
    /// `next` reads one token, or reads white space or a comment and gives `None`. If it reads
    /// nothing, the character there is reported; a typographic one is then read as its ASCII
    /// equivalent, so that it causes no cascading errors.
    pub fn scan(
        file: FileId,
        text: &'a str,
        diagnostics: &mut Vec<Diagnostic>,
        mut next: impl FnMut(&mut Scanner) -> Option<T>,
    ) -> Self {
        let (mut kinds, mut spans, mut at_strays) = (Vec::new(), Vec::new(), Vec::new());
        let mut scanner = Scanner::new(file, text, diagnostics);
        while scanner.start_token() && !budget::is_exhausted(scanner.span()) {
            let mut kind = next(&mut scanner);
            if scanner.text().is_empty() {
                let stray = Stray::at_start_of(scanner.rest());
                scanner.advance(stray.text.len());
                scanner.report(stray.diagnostic(scanner.span()));
                kind = (stray.replacement.as_deref())
                    .and_then(|plain| next(&mut Scanner::new(file, plain, &mut Vec::new())));
                at_strays.push(kinds.len());
            }
            if let Some(kind) = kind {
                let _ = budget::spend(size_of::<(T, Span)>(), scanner.span());
                kinds.push(kind);
                spans.push(scanner.span());
            }
        }
        Self { file, text, kinds, spans, at_strays, partners: OnceCell::new() }
    }

    /// Every token's kind.
    pub fn kinds(&self) -> &[T] {
        &self.kinds
    }

    /// Lets a language classify contextual keywords, before it parses.
    pub fn kinds_mut(&mut self) -> &mut [T] {
        &mut self.kinds
    }

    /// A token's kind.
    pub fn kind(&self, at: usize) -> Option<T> {
        self.kinds.get(at).copied()
    }

    /// Where a token is.
    pub fn span(&self, at: usize) -> Span {
        self.spans.get(at).copied().unwrap_or_else(|| self.gap_before(at))
    }

    /// A token as it is written.
    pub fn text(&self, at: usize) -> &'a str {
        self.source(self.span(at))
    }

    /// The text under a span of this file.
    pub fn source(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    /// Where a run of tokens is. An empty run is at the end of the token before it.
    pub fn span_of(&self, run: Range<usize>) -> Span {
        if run.is_empty() {
            return self.gap_before(run.start);
        }
        self.span(run.start).to(self.span(run.end - 1))
    }

    /// [`Self::span_of`] for a block. One that is never closed reaches over the space after it,
    /// which is where the cursor of someone who is still writing it stands.
    pub fn span_of_block(&self, run: Range<usize>) -> Span {
        let span = self.span_of(run.clone());
        if self.partner(run.start).is_some_and(|closer| closer + 1 == run.end) {
            return span;
        }
        Span {
            end: self.spans.get(run.end).map_or(self.text.len() as u32, |next| next.start),
            ..span
        }
    }

    /// The empty span at the end of the token before `at`.
    pub fn gap_before(&self, at: usize) -> Span {
        let previous = self.spans[..at.min(self.spans.len())].last();
        let end = previous.map_or(0, |span| span.end);
        Span { file: self.file, start: end, end }
    }

    /// Whether a line ends between a token and the one before it.
    pub fn starts_line(&self, at: usize) -> bool {
        let gap = self.gap_before(at).end as usize..self.span(at).start as usize;
        at >= self.kinds.len() || self.text[gap].contains('\n')
    }

    pub(super) fn role(&self, at: usize) -> Option<Role<T>> {
        self.kind(at).map(T::role)
    }

    pub(super) fn is_at_stray(&self, at: usize) -> bool {
        self.at_strays.binary_search(&at).is_ok()
    }

    /// The bracket that closes the one at `opener`.
    pub fn partner(&self, opener: usize) -> Option<usize> {
        let partners = self.partners.get_or_init(|| self.match_brackets());
        partners.get(opener).copied().flatten().map(|at| at as usize)
    }

    fn match_brackets(&self) -> Vec<Option<u32>> {
        /// How many unclosed brackets of other kinds a closing one may skip.
        const MOST_SKIPPED: usize = 8;
        let mut partners = vec![None; self.kinds.len()];
        let mut open = Vec::new();
        for (at, &kind) in self.kinds.iter().enumerate() {
            match kind.role() {
                Role::Opener(closer) => open.push((at, closer)),
                Role::Closer => {
                    let mut nearest = open.iter().enumerate().rev().take(MOST_SKIPPED);
                    if let Some((depth, &(opener, _))) = nearest.find(|(_, open)| open.1 == kind) {
                        partners[opener] = Some(at as u32);
                        open.truncate(depth);
                    }
                }
                Role::Heading => open.clear(),
                Role::Terminator | Role::Other => {}
            }
        }
        partners
    }
}
