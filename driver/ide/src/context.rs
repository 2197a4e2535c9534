//! What the text before a cursor says about it. This needs no tree, so it holds for half-typed code.

use std::ops::Range;

/// A name, which may be empty, and what leads up to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Word<'a> {
    pub text: &'a str,
    pub start: usize,
    /// If a dot comes before it, the name before that dot. It is empty in `f().x`.
    pub qualifier: Option<&'a str>,
}

impl<'a> Word<'a> {
    /// The word at the end of `before`, unless that is a literal such as `1.5` or `#ff`.
    pub fn ending(before: &'a str) -> Option<Self> {
        let text = trailing_word(before);
        let start = before.len() - text.len();
        let qualifier = before[..start].strip_suffix('.').map(trailing_word);
        let is_literal = before[..start].ends_with('#')
            || qualifier.unwrap_or(text).starts_with(|first: char| first.is_ascii_digit());
        (!is_literal).then_some(Self { text, start, qualifier })
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }
}

/// A call whose closing parenthesis is yet to come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OpenCall<'a> {
    pub callee: Word<'a>,
    /// Which argument the cursor is in, from 0.
    pub argument: usize,
}

struct Bracket {
    opener: u8,
    offset: usize,
    commas: usize,
}

/// The surroundings of a cursor.
pub struct Context<'a> {
    text: &'a str,
    /// Whether it is in a comment or a string.
    pub is_in_prose: bool,
    open: Vec<Bracket>,
}

impl<'a> Context<'a> {
    pub fn new(text: &'a str, cursor: usize, comments: &[(&str, &str)]) -> Self {
        let mut context = Self { text, is_in_prose: false, open: Vec::new() };
        let mut code = 0;
        for inside in all_prose(text, comments).take_while(|inside| inside.start <= cursor) {
            (code..inside.start).for_each(|offset| context.punctuate(offset));
            (context.is_in_prose, code) = (inside.contains(&cursor), inside.end);
        }
        (code..cursor).for_each(|offset| context.punctuate(offset));
        context
    }

    fn punctuate(&mut self, offset: usize) {
        let byte = self.text.as_bytes()[offset];
        let top = self.open.last().map(|bracket| bracket.opener);
        match (top, byte) {
            (_, b'(' | b'[' | b'{') => self.open.push(Bracket { opener: byte, offset, commas: 0 }),
            (Some(b'('), b')') | (Some(b'['), b']') => drop(self.open.pop()),
            (_, b',') => self.open.last_mut().into_iter().for_each(|top| top.commas += 1),
            // The end of a statement or block also ends the calls that were left open in it.
            (_, b';' | b'}') => {
                while self.open.pop_if(|bracket| bracket.opener != b'{').is_some() {}
                self.open.pop_if(|_| byte == b'}');
            }
            _ => {}
        }
    }

    /// The calls that are open in the cursor's block, innermost first.
    pub fn calls(&self) -> impl Iterator<Item = OpenCall<'a>> {
        (self.open.iter().rev())
            .take_while(|bracket| bracket.opener != b'{')
            .filter(|bracket| bracket.opener == b'(')
            .filter_map(|bracket| {
                let callee = Word::ending(self.text[..bracket.offset].trim_end())?;
                (!callee.text.is_empty()).then_some(OpenCall { callee, argument: bracket.commas })
            })
    }
}

/// Whether `text` has the shape of a name.
pub fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| !first.is_ascii_digit()) && trailing_word(text) == text
}

/// Every word outside comments and strings.
pub fn words<'a>(text: &'a str, comments: &[(&str, &str)]) -> impl Iterator<Item = Word<'a>> {
    let is_letter =
        |offset: usize| text.as_bytes().get(offset).is_some_and(|&it| is_in_word(it.into()));
    let mut prose = all_prose(text, comments).peekable();
    (0..text.len())
        .filter(move |&last| is_letter(last) && !is_letter(last + 1))
        .filter_map(|last| Word::ending(&text[..=last]))
        .filter(move |word| {
            while prose.next_if(|inside| inside.end <= word.start).is_some() {}
            !prose.peek().is_some_and(|inside| inside.contains(&word.start))
        })
}

fn is_in_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

fn trailing_word(text: &str) -> &str {
    &text[text.trim_end_matches(is_in_word).len()..]
}

/// The inside of every comment and string, in order.
fn all_prose(text: &str, comments: &[(&str, &str)]) -> impl Iterator<Item = Range<usize>> {
    let first_from = move |from: usize| {
        (from..text.len())
            .filter(|&offset| text.as_bytes()[offset].is_ascii_punctuation())
            .find_map(|offset| prose(text, offset, comments))
    };
    std::iter::successors(first_from(0), move |last| first_from(last.end))
}

/// If a comment or string opens at `start`, the cursor positions that are inside it. If it
/// never closes, a comment ends with the file and a string with its line.
fn prose(text: &str, start: usize, comments: &[(&str, &str)]) -> Option<Range<usize>> {
    let rest = &text[start..];
    let length = match comments.iter().find(|(opener, _)| rest.starts_with(opener)) {
        Some((opener, closer)) => (rest[opener.len()..].find(closer))
            .map_or(rest.len() + 1, |body| opener.len() + body + closer.len()),
        None => string_length(rest.strip_prefix('"')?)
            .unwrap_or_else(|| rest.find('\n').unwrap_or(rest.len()) + 1),
    };
    Some(start + 1..start + length)
}

/// The length of a string with both its quotes, from the text after the first.
fn string_length(body: &str) -> Option<usize> {
    let mut is_escaped = false;
    let end = body.bytes().position(|byte| {
        let closes = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        closes
    });
    end.map(|end| end + 2)
}

#[cfg(test)]
mod tests {
    use super::*;

    const COMMENTS: &[(&str, &str)] = &[("//", "\n"), ("/*", "*/")];

    fn call(before: &str) -> Option<(&str, usize)> {
        let call = Context::new(before, before.len(), COMMENTS).calls().next()?;
        Some((call.callee.text, call.argument))
    }

    fn is_in_prose(marked: &str) -> bool {
        Context::new(&marked.replace('|', ""), marked.find('|').unwrap(), COMMENTS).is_in_prose
    }

    #[test]
    fn only_the_calls_own_commas_count() {
        assert_eq!(call("f(g(1, 2), [3, 4], \"5,\\\")\", /* é,( */ (6 + "), Some(("f", 3)));
        assert_eq!(call("f(1, g (2, // )\n"), Some(("g", 1)));
    }

    #[test]
    fn calls_end_with_their_statement_and_stay_out_of_blocks() {
        assert_eq!(call("f(1)"), None);
        assert_eq!(call("{ f(1, } "), None);
        assert_eq!(call("f(1; "), None);
        assert_eq!(call("f(fn() { "), None);
        assert_eq!(call("f(fn() { a; b }, "), Some(("f", 1)));
    }

    #[test]
    fn prose_ends_where_it_closes() {
        for marked in ["\"a|\"", "\"a|", "// a|\nb", "// a|", "/* a\n| */", "/* a\nb|"] {
            assert!(is_in_prose(marked), "{marked}");
        }
        for marked in ["|\"a\"", "\"a\"|", "\"a\nb|", "// a\n|", "/* a */|"] {
            assert!(!is_in_prose(marked), "{marked}");
        }
    }

    #[test]
    fn only_code_has_words() {
        let found = words("a b_2 1.5 \"c\" /* d */ é.e // f\ng", COMMENTS);
        assert_eq!(found.map(|word| word.text).collect::<Vec<_>>(), ["a", "b_2", "e", "g"]);
    }

    #[test]
    fn words_know_their_qualifier_and_literals_are_not_words() {
        let word = Word { text: "sq", start: 7, qualifier: Some("draw") };
        assert_eq!(Word::ending("édraw.sq"), Some(word));
        assert_eq!(Word::ending("1."), None);
        assert_eq!(Word::ending("#ff"), None);
    }
}
