//! Mending a message whose text isn't Unicode.
//!
//! A buffer may hold half a surrogate pair, or bytes that aren't UTF-8, and editors send those as
//! they are. Each gives way to a character that takes as many columns, so later edits still fit.

use std::ops::RangeInclusive;

const HIGH_SURROGATES: RangeInclusive<u16> = 0xd800..=0xdbff;
const LOW_SURROGATES: RangeInclusive<u16> = 0xdc00..=0xdfff;
const ESCAPE_LENGTH: usize = r"\u0000".len();

/// Like a surrogate, this is one unit of UTF-16 and three of UTF-8.
const REPLACEMENT: &str = "\u{fffd}";
/// Like a stray byte, ASCII's "substitute" is one unit in every encoding.
const SUBSTITUTE: &str = r"\u001a";

/// The JSON in `body`, with only valid characters in its strings.
pub fn mend(body: &[u8]) -> String {
    without_lone_surrogates(&decode(body))
}

fn decode(mut bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    while let Some(chunk) = bytes.utf8_chunks().next() {
        text += chunk.valid();
        let (stand_in, rest) = match &bytes[chunk.valid().len()..] {
            [] => break,
            // A surrogate, encoded as if it were a character.
            [0xed, 0xa0..=0xbf, 0x80..=0xbf, rest @ ..] => (REPLACEMENT, rest),
            [_, rest @ ..] => (SUBSTITUTE, rest),
        };
        text += stand_in;
        bytes = rest;
    }
    text
}

fn without_lone_surrogates(mut json: &str) -> String {
    let mut mended = String::with_capacity(json.len());
    while let Some(backslash) = json.find('\\') {
        let (before, escape) = json.split_at(backslash);
        let is_in = |range: RangeInclusive<u16>, at: usize| {
            escape.get(at..).and_then(escaped_unit).is_some_and(|unit| range.contains(&unit))
        };
        let (length, is_lone) = if is_in(HIGH_SURROGATES, 0) && is_in(LOW_SURROGATES, ESCAPE_LENGTH)
        {
            (2 * ESCAPE_LENGTH, false)
        } else if is_in(HIGH_SURROGATES, 0) || is_in(LOW_SURROGATES, 0) {
            (ESCAPE_LENGTH, true)
        } else {
            (if escape.starts_with(r"\\") { 2 } else { 1 }, false)
        };
        mended.extend([before, if is_lone { REPLACEMENT } else { &escape[..length] }]);
        json = &escape[length..];
    }
    mended + json
}

/// The value of the `\uXXXX` that `json` starts with.
fn escaped_unit(json: &str) -> Option<u16> {
    u16::from_str_radix(json.get(..ESCAPE_LENGTH)?.strip_prefix(r"\u")?, 16).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn string(json: &[u8]) -> String {
        serde_json::from_str(&mend(json)).unwrap()
    }

    #[test]
    fn only_lone_surrogates_are_replaced() {
        assert_eq!(
            string(br#""\ud83d\ude00 \ud83d \uDE00\ud83d""#),
            "😀 \u{fffd} \u{fffd}\u{fffd}"
        );
        assert_eq!(string(br#""\ud83d\ud83d\ude00\ud83d\n""#), "\u{fffd}😀\u{fffd}\n");
        assert_eq!(string(br#""\\ud83d \\\ud83d \u00e9""#), "\\ud83d \\\u{fffd} é");
    }

    #[test]
    fn stray_bytes_keep_their_width() {
        assert_eq!(string(b"\"caf\xe9 \xe2\x82 \xed\xa0\xbd\""), "caf\x1a \x1a\x1a \u{fffd}");
    }

    #[test]
    fn a_broken_escape_is_left_for_the_parser() {
        for json in ["\\", "\\é", "\\ud8", "\\ud8éé"] {
            assert_eq!(mend(json.as_bytes()), json);
        }
    }
}
