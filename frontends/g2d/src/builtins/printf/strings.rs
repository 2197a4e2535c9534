//! The verbs for strings and characters.

use gfxc_ir::runtime::Stop;

use super::Directive;
use crate::builtins::printing::Text;

pub(super) fn write_character(
    text: &mut Text,
    directive: Directive,
    code: i64,
) -> Result<(), Stop> {
    let character = u32::try_from(code).ok().and_then(char::from_u32);
    let character = character.unwrap_or(char::REPLACEMENT_CHARACTER).to_string();
    match directive.verb {
        'q' => write_quoted(text, &character, '\'', directive.plus),
        _ => text.push(&character),
    }
}

pub(super) fn write_string(
    text: &mut Text,
    directive: Directive,
    string: &str,
) -> Result<(), Stop> {
    if matches!(directive.verb, 'x' | 'X') {
        return write_hex(text, directive, string);
    }
    let end = directive.precision.and_then(|precision| string.char_indices().nth(precision));
    let string = end.map_or(string, |(end, _)| &string[..end]);
    let needs_escape =
        |character: char| character == '`' || character.is_control() && character != '\t';
    match directive.verb {
        'q' if directive.sharp && !string.contains(needs_escape) => {
            ["`", string, "`"].into_iter().try_for_each(|piece| text.push(piece))
        }
        'q' => write_quoted(text, string, '"', directive.plus),
        _ => text.push(string),
    }
}

fn write_hex(text: &mut Text, directive: Directive, string: &str) -> Result<(), Stop> {
    let bytes = string.bytes().take(directive.precision.unwrap_or(usize::MAX));
    for (position, byte) in bytes.enumerate() {
        if directive.space && position > 0 {
            text.push(" ")?;
        }
        if directive.sharp && (directive.space || position == 0) {
            text.push_short(format_args!("0{}", directive.verb))?;
        }
        match directive.verb {
            'X' => text.push_short(format_args!("{byte:02X}"))?,
            _ => text.push_short(format_args!("{byte:02x}"))?,
        }
    }
    Ok(())
}

/// Writes a string between quotes, with Go's escapes.
pub(in crate::builtins) fn write_quoted(
    text: &mut Text,
    string: &str,
    quote: char,
    only_ascii: bool,
) -> Result<(), Stop> {
    text.push_short(quote)?;
    for character in string.chars() {
        let is_visible = !character.is_control() && !character.is_whitespace();
        match u32::from(character) {
            _ if character == quote || character == '\\' => {
                text.push_short(format_args!("\\{character}"))
            }
            code @ 0x07..=0x0d => {
                text.push(["\\a", "\\b", "\\t", "\\n", "\\v", "\\f", "\\r"][code as usize - 0x07])
            }
            0x20..0x7f => text.push_short(character),
            code @ ..0x80 => text.push_short(format_args!("\\x{code:02x}")),
            _ if is_visible && !only_ascii => text.push_short(character),
            code @ ..0x1_0000 => text.push_short(format_args!("\\u{code:04x}")),
            code => text.push_short(format_args!("\\U{code:08x}")),
        }?;
    }
    text.push_short(quote)
}
