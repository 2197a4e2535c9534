//! What the Tab key offers.

use std::collections::BTreeSet;

use gfxc_driver::Session;
use rustyline::completion::Completer;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

/// The language's own words, and those of the entries so far.
pub(super) struct Vocabulary(BTreeSet<String>);

impl Vocabulary {
    pub fn new() -> Self {
        let builtins = Session::LANGUAGE.builtins().into_iter().map(|builtin| builtin.name);
        Self(
            builtins
                .chain(Session::LANGUAGE.keywords().iter().copied())
                .map(String::from)
                .collect(),
        )
    }

    pub fn learn(&mut self, entry: &str) {
        let words = entry.split(|character| !is_in_word(character));
        let is_name = |word: &&str| word.starts_with(|first: char| !first.is_ascii_digit());
        self.0.extend(words.filter(is_name).map(String::from));
    }

    /// Where the last word of `text` starts, and the words that it could become.
    fn endings(&self, text: &str) -> (usize, Vec<String>) {
        let start = text.trim_end_matches(is_in_word).len();
        let matches = |word: &&String| start < text.len() && word.starts_with(&text[start..]);
        (start, self.0.iter().filter(matches).cloned().collect())
    }
}

fn is_in_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

impl Completer for Vocabulary {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(self.endings(&line[..cursor]))
    }
}

impl Hinter for Vocabulary {
    type Hint = String;
}

impl Highlighter for Vocabulary {}
impl Validator for Vocabulary {}
impl Helper for Vocabulary {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn built_ins_and_earlier_names_are_offered() {
        let mut vocabulary = Vocabulary::new();
        vocabulary.learn("circumference := 2 * PI");
        let expected = ["circle", "circumference"].map(String::from).into();
        assert_eq!(vocabulary.endings("é + (cir"), (6, expected));
        assert_eq!(vocabulary.endings("f("), (2, Vec::new()));
    }
}
