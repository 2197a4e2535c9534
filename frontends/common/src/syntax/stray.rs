//! Characters that belong to no token, above all those that word processors and web pages put in
//! place of plain ones.

use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use crate::codes;

pub(super) const DOUBLE_QUOTES: [char; 7] = ['"', '“', '”', '„', '«', '»', '″'];

/// How many characters are searched for the closing curly quote.
const LONGEST_QUOTATION: usize = 500;

/// The error for `character`, which stands at `span` and means nothing there.
pub fn stray_character(character: char, span: Span) -> Diagnostic {
    Stray::at_start_of(character.encode_utf8(&mut [0; 4])).diagnostic(span)
}

/// A piece of text that is one mistake.
pub(super) struct Stray<'a> {
    pub text: &'a str,
    first: char,
    /// What was meant, if that is evident.
    pub replacement: Option<String>,
}

impl<'a> Stray<'a> {
    /// The first character of `rest`, with its repeats or the quotation that it opens.
    pub fn at_start_of(rest: &'a str) -> Self {
        let first = rest.chars().next().unwrap_or_default();
        if let Some((text, inside)) = curly_quotation(rest) {
            return Self { text, first, replacement: Some(format!("\"{inside}\"")) };
        }
        let text = &rest[..rest.len() - rest.trim_start_matches(first).len()];
        let replacement =
            ascii_equivalent(first).map(|(_, plain)| plain.repeat(text.chars().count()));
        Self { text, first, replacement }
    }

    pub fn diagnostic(&self, span: Span) -> Diagnostic {
        let (first, number) = (self.first, format!("U+{:04X}", u32::from(self.first)));
        let error = |what: String| {
            Diagnostic::new(codes::UNEXPECTED_CHARACTER, span, format!("unexpected {what}"))
        };
        let (Some((name, plain)), Some(replacement)) = (ascii_equivalent(first), &self.replacement)
        else {
            let what = match first {
                _ if first.is_control() => format!("control character {number}"),
                _ if first.is_ascii() => format!("character `{first}`"),
                _ => format!("character `{first}` ({number})"),
            };
            return error(what).with_label("this means nothing here");
        };
        let (what, help) = match plain.as_str() {
            "" => (format!("{name} ({number})"), "delete it".into()),
            " " => (format!("{name} ({number})"), "replace it with a plain space".into()),
            "\n" => (format!("{name} ({number})"), "replace it with a plain line break".into()),
            _ => (format!("{name} `{first}` ({number})"), format!("replace it with `{plain}`")),
        };
        (error(what).with_label("this often comes with text pasted from a web page or a document"))
            .with_help(help)
            .with_fix(span, replacement)
    }
}

/// The quotation that `rest` starts with, with and without its quotes.
fn curly_quotation(rest: &str) -> Option<(&str, &str)> {
    let after = rest.strip_prefix(&DOUBLE_QUOTES[1..])?;
    let mut line = after.char_indices().take(LONGEST_QUOTATION).take_while(|&(_, c)| c != '\n');
    let (end, quote) = line.find(|(_, c)| DOUBLE_QUOTES.contains(c))?;
    Some((&rest[..rest.len() - after.len() + end + quote.len_utf8()], &after[..end]))
}

/// The name of a typographic character, and the plain text that it stands for.
fn ascii_equivalent(character: char) -> Option<(&'static str, String)> {
    let (name, plain) = match character {
        '“' | '”' | '„' => ("curly quote", "\""),
        '«' | '»' => ("angle quote", "\""),
        '″' => ("double prime", "\""),
        '‘' | '’' | '‚' => ("curly quote", "'"),
        '\u{a0}' => ("no-break space", " "),
        '\u{202f}' => ("narrow no-break space", " "),
        '\u{2000}'..='\u{200a}' | '\u{205f}' => ("typographic space", " "),
        '\u{3000}' => ("ideographic space", " "),
        '\u{85}' | '\u{2028}' | '\u{2029}' => ("line separator", "\n"),
        '\u{200b}' => ("zero-width space", ""),
        '\u{200c}' | '\u{200d}' | '\u{2060}' => ("zero-width joining mark", ""),
        '\u{feff}' => ("zero-width no-break space", ""),
        '\u{ad}' => ("soft hyphen", ""),
        '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
            ("invisible direction mark", "")
        }
        '‐' | '‑' => ("typographic hyphen", "-"),
        '‒' | '–' => ("en dash", "-"),
        '—' | '―' => ("em dash", "-"),
        '−' => ("minus sign", "-"),
        '×' => ("multiplication sign", "*"),
        '·' | '⋅' | '∗' => ("multiplication mark", "*"),
        '÷' => ("division sign", "/"),
        '⁄' | '∕' => ("fraction slash", "/"),
        '≤' => ("less-or-equal sign", "<="),
        '≥' => ("greater-or-equal sign", ">="),
        '≠' => ("not-equal sign", "!="),
        '…' => ("ellipsis", "..."),
        '\u{37e}' => ("Greek question mark", ";"),
        '。' => ("ideographic full stop", "."),
        '、' => ("ideographic comma", ","),
        '！'..='～' => {
            let plain = char::from_u32(u32::from(character) - u32::from('！') + u32::from('!'))?;
            return Some(("full-width character", plain.into()));
        }
        _ => return None,
    };
    Some((name, plain.into()))
}
