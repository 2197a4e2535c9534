//! The cursor that a language's lexer reads characters with.

use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::{FileId, Span};

use crate::codes;

/// A place in the text, and the start of the token that is being read.
pub struct Scanner<'a, 'd> {
    file: FileId,
    source: &'a str,
    start: usize,
    position: usize,
    diagnostics: &'d mut Vec<Diagnostic>,
}

impl<'a, 'd> Scanner<'a, 'd> {
    pub(super) fn new(file: FileId, source: &'a str, diagnostics: &'d mut Vec<Diagnostic>) -> Self {
        Self { file, source, start: 0, position: 0, diagnostics }
    }

    /// Starts the next token, if there is text left.
    pub(super) fn start_token(&mut self) -> bool {
        self.start = self.position;
        self.position < self.source.len()
    }

    /// What hasn't been read.
    #[inline]
    pub fn rest(&self) -> &'a str {
        &self.source[self.position..]
    }

    /// What has been read of this token.
    #[inline]
    pub fn text(&self) -> &'a str {
        &self.source[self.start..self.position]
    }

    /// Where [`Self::text`] is.
    #[inline]
    pub fn span(&self) -> Span {
        Span::new(self.file, self.start..self.position)
    }

    /// The next character.
    #[inline]
    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    /// Reads `bytes` bytes, which must be whole characters of [`Self::rest`].
    #[inline]
    pub fn advance(&mut self, bytes: usize) {
        self.position += bytes;
    }

    /// Reads `text` if it comes next.
    #[inline]
    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.rest().starts_with(text);
        self.advance(if found { text.len() } else { 0 });
        found
    }

    /// Reads characters for as long as they pass `test`.
    #[inline]
    pub fn eat_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let eaten = &rest[..rest.find(|c| !test(c)).unwrap_or(rest.len())];
        self.advance(eaten.len());
        eaten
    }

    /// Reads up to and including `closer`, or else all that is left. Tells whether it was there.
    pub fn eat_through(&mut self, closer: &str) -> bool {
        let rest = self.rest();
        self.advance(rest.find(closer).unwrap_or(rest.len()));
        self.eat(closer)
    }

    /// Reads letters, digits and underscores. Those outside ASCII are reported, yet kept in the
    /// word, so that `größe` is one mistake and not three.
    #[inline]
    pub fn word(&mut self) -> &'a str {
        if matches!(self.peek(), Some('０'..='９')) {
            // It stands for a number, and is reported with its ASCII equivalent.
            return "";
        }
        let word = self.eat_while(|c| c.is_alphanumeric() || c == '_');
        if !word.is_ascii() {
            self.report_foreign_letter(word);
        }
        word
    }

    fn report_foreign_letter(&mut self, word: &str) {
        let Some((offset, letter)) = word.char_indices().find(|(_, c)| !c.is_ascii()) else {
            return;
        };
        let start = self.position - word.len() + offset;
        let span = Span::new(self.file, start..start + letter.len_utf8());
        let message = format!("unexpected character `{letter}` (U+{:04X})", u32::from(letter));
        self.report(
            Diagnostic::new(codes::UNEXPECTED_CHARACTER, span, message)
                .with_label("a name is made of `a` to `z`, `A` to `Z`, digits and `_`"),
        );
    }

    /// Adds an error.
    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }
}

/// A string token without its quotes, which may be curly ones that were reported already.
pub fn unquoted(token: &str) -> &str {
    let mut characters = token.chars();
    characters.next();
    let inside = characters.as_str();
    inside.strip_suffix(super::stray::DOUBLE_QUOTES).unwrap_or(inside)
}
