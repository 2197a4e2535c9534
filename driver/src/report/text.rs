//! Text that is safe and pleasant to show.

/// A name or a value quoted in a message can be as long as the program.
const LONGEST_MESSAGE: usize = 1_000;

/// One line with no control characters, with the middle cut out if it is absurdly long.
pub fn sanitize_line(text: &str) -> String {
    if text.len() <= LONGEST_MESSAGE {
        return text.chars().map(visible).collect();
    }
    let head = &text[..text.floor_char_boundary(LONGEST_MESSAGE / 2)];
    let tail = &text[text.ceil_char_boundary(text.len() - LONGEST_MESSAGE / 4)..];
    head.chars().chain(['…']).chain(tail.chars()).map(visible).collect()
}

/// Text with no control characters but line ends and tabs. Each character stays one character.
pub fn sanitize_text(text: &str) -> String {
    text.chars().map(|c| if matches!(c, '\n' | '\t') { c } else { visible(c) }).collect()
}

/// The character itself, or a stand-in if it would move the cursor, start an escape sequence or
/// reorder the text around it.
pub(super) fn visible(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\0'..='\x1f' => char::from_u32(CONTROL_PICTURES + u32::from(character)).unwrap_or('?'),
        '\x7f'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
            char::REPLACEMENT_CHARACTER
        }
        _ => character,
    }
}
