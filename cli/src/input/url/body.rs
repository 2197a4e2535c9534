//! A reply's body as a program's text.

use std::io::{ErrorKind, Read};

use encoding_rs::{Encoding, UTF_8};
use flate2::bufread::{DeflateDecoder, MultiGzDecoder, ZlibDecoder};
use gfxc_driver::text::{MAX_SOURCE_BYTES, decode, read_source, too_large};
use ureq::http::{Response, header};
use ureq::{Body, Error};

use super::FetchError;

pub(super) fn read(reply: Response<Body>) -> Result<String, FetchError> {
    let (head, body) = reply.into_parts();
    if body.content_length().is_some_and(|length| length > MAX_SOURCE_BYTES as u64) {
        return Err(FetchError::because(too_large()));
    }
    let charset =
        body.charset().and_then(|it| Encoding::for_label(it.trim_matches('"').as_bytes()));
    let mut bytes = read_source(body.into_reader()).map_err(Error::from)?;
    // None is asked for, but a server that stores its files compressed sends them so.
    for value in head.headers.get_all(header::CONTENT_ENCODING).iter().rev() {
        for coding in String::from_utf8_lossy(value.as_bytes()).to_ascii_lowercase().rsplit(',') {
            bytes = decompress(bytes, coding.trim())?;
        }
    }
    let text = match charset.filter(|&charset| charset != UTF_8) {
        // A byte-order mark overrides the label.
        Some(charset) => charset.decode(&bytes).0.into_owned(),
        // Servers label every text file UTF-8, whatever it is.
        None => decode(bytes),
    };
    let start = text.trim_start().get(..5).unwrap_or_default();
    if ["<!doc", "<html"].iter().any(|tag| tag.eq_ignore_ascii_case(start)) {
        let help = "use the link to the file's plain text, often called \"raw\"";
        return Err(FetchError::Refused("it is a web page, not a program".into(), Some(help)));
    }
    Ok(text)
}

fn decompress(bytes: Vec<u8>, coding: &str) -> Result<Vec<u8>, FetchError> {
    let reader: Box<dyn Read> = match coding {
        "gzip" | "x-gzip" => Box::new(MultiGzDecoder::new(&*bytes)),
        "deflate" if has_zlib_header(&bytes) => Box::new(ZlibDecoder::new(&*bytes)),
        "deflate" => Box::new(DeflateDecoder::new(&*bytes)),
        // Some servers put a character set here.
        "" | "identity" | "none" | "utf-8" => return Ok(bytes),
        _ => {
            let cause = format!("the server sent it compressed with `{coding}`, unasked");
            let help = "download it first, say with `curl --compressed`";
            return Err(FetchError::Refused(cause, Some(help)));
        }
    };
    read_source(reader).map_err(|error| match error.kind() {
        ErrorKind::FileTooLarge => FetchError::because(too_large()),
        _ => FetchError::because(format!("its compressed text is damaged ({error})")),
    })
}

/// HTTP's `deflate` should have one, but some servers leave it out.
fn has_zlib_header(bytes: &[u8]) -> bool {
    matches!(*bytes, [method, flags, ..]
        if method & 0x0f == 8 && u16::from_be_bytes([method, flags]).is_multiple_of(31))
}
