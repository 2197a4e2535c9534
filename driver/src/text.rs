//! Bytes to text, however an editor saved them.

use std::io::{self, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The most bytes in a source file.
pub const MAX_SOURCE_BYTES: usize = 16 << 20;

/// Reads and decodes a source file.
pub fn decode_source(reader: impl Read) -> io::Result<String> {
    read_source(reader).map(decode)
}

/// The bytes of a source file. It gives up as soon as there are too many.
pub fn read_source(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_SOURCE_BYTES {
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, too_large()));
    }
    Ok(bytes)
}

/// Why a source of more than [`MAX_SOURCE_BYTES`] can't be read.
pub fn too_large() -> String {
    format!("it is larger than the source size limit of {} MiB", MAX_SOURCE_BYTES >> 20)
}

/// Decodes UTF-8, UTF-16 with or without a byte-order mark, or else Windows-1252.
pub fn decode(bytes: Vec<u8>) -> String {
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
    if let Some(encoding) = marked.or_else(|| unmarked_utf16(&bytes)) {
        return encoding.decode_with_bom_removal(&bytes).0.into_owned();
    }
    String::from_utf8(bytes).unwrap_or_else(|error| {
        WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()
    })
}

/// Programs are largely ASCII, which in UTF-16 has a zero in the same half of every pair of
/// bytes. Text in the other encodings has no zeros.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    if !bytes.len().is_multiple_of(2) || !bytes.contains(&0) {
        return None;
    }
    let zeros = |half| bytes.iter().skip(half).step_by(2).filter(|&&byte| byte == 0).count();
    let (first, second) = (zeros(0), zeros(1));
    let is_common = first.abs_diff(second) * 8 > bytes.len() / 2;
    is_common.then_some(if first > second { UTF_16BE } else { UTF_16LE })
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "print(\"é € 漢 😀\")\n";

    #[test]
    fn utf16_is_read_in_both_orders_with_and_without_a_mark() {
        for text in [TEXT.to_string(), format!("\u{feff}{TEXT}")] {
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                assert_eq!(decode(text.encode_utf16().flat_map(order).collect()), TEXT);
            }
        }
    }

    #[test]
    fn what_is_not_utf8_is_windows_1252() {
        assert_eq!(decode(TEXT.into()), TEXT);
        assert_eq!(decode(b"\xe9 \x80".into()), "é €");
    }

    #[test]
    fn a_stray_zero_does_not_make_text_utf16() {
        assert_eq!(decode(b"circle(1, 2, 3)\0fill()".into()), "circle(1, 2, 3)\0fill()");
    }
}
