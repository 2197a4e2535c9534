//! Between URIs and paths.

use std::path::{Component, Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, percent_encode};

/// What would end a segment of a path, or start an escape. [`escape`] does the rest.
const SEGMENT: &AsciiSet = &CONTROLS.add(b'#').add(b'%').add(b'/').add(b'?');

/// The path of a `file:` URI, without its `.` and `..`.
pub fn to_path(uri: &Uri) -> Option<PathBuf> {
    uri.scheme().filter(|scheme| scheme.eq_lowercase("file"))?;
    let authority = uri.authority().map_or("", |authority| authority.as_str());
    let authority = percent_decode_str(authority).decode_utf8().ok()?;
    let bytes = percent_decode_str(uri.path().as_str()).collect();
    let mut path = PathBuf::new();
    for component in native_path(&authority, bytes)?.components() {
        match component {
            Component::ParentDir => _ = path.pop(),
            _ => path.push(component),
        }
    }
    path.is_absolute().then_some(path)
}

#[cfg(unix)]
fn native_path(authority: &str, bytes: Vec<u8>) -> Option<PathBuf> {
    use std::os::unix::ffi::OsStringExt;
    is_local(authority).then(|| std::ffi::OsString::from_vec(bytes).into())
}

#[cfg(not(unix))]
fn native_path(authority: &str, bytes: Vec<u8>) -> Option<PathBuf> {
    windows_path(authority, str::from_utf8(&bytes).ok()?).map(PathBuf::from)
}

/// A path on a drive or on a network share. Editors put either in the authority or in the path.
#[cfg(any(not(unix), test))]
fn windows_path(authority: &str, path: &str) -> Option<String> {
    let on_drive = |path: &str| {
        let (drive, rest) = path.split_once('\\').unwrap_or((path, ""));
        matches!(drive.as_bytes(), [letter, b':'] if letter.is_ascii_alphabetic())
            .then(|| format!(r"{}\{rest}", drive.to_ascii_uppercase()))
    };
    let path = path.replace('/', r"\");
    let whole = format!("{authority}{path}");
    let is_share = !authority.is_empty() || path.starts_with(r"\\");
    on_drive(if is_local(authority) { path.trim_start_matches('\\') } else { &whole })
        .or_else(|| is_share.then(|| format!(r"\\{}", whole.trim_start_matches('\\'))))
}

fn is_local(authority: &str) -> bool {
    authority.is_empty() || authority.eq_ignore_ascii_case("localhost")
}

/// The URI of an absolute path.
pub fn from_path(path: &Path) -> Option<Uri> {
    use std::path::Prefix::{Disk, UNC, VerbatimDisk, VerbatimUNC};
    let encode =
        |part: &std::ffi::OsStr| percent_encode(part.as_encoded_bytes(), SEGMENT).to_string();
    let mut uri = path.is_absolute().then(|| String::from("file://"))?;
    for component in path.components() {
        uri += &match component {
            Component::Prefix(prefix) => match prefix.kind() {
                Disk(letter) | VerbatimDisk(letter) => format!("/{}:", char::from(letter)),
                UNC(host, share) | VerbatimUNC(host, share) => {
                    format!("{}/{}", encode(host), encode(share))
                }
                _ => return None,
            },
            Component::RootDir => continue,
            _ => format!("/{}", encode(component.as_os_str())),
        };
    }
    escape(&uri).parse().ok()
}

/// Escapes what [`Uri`] refuses, but browsers' URLs and some editors leave as it is.
pub fn escape(uri: &str) -> String {
    let bytes = uri.as_bytes();
    let is_allowed = |index: usize| match bytes[index..] {
        [b'%', high, low, ..] => high.is_ascii_hexdigit() && low.is_ascii_hexdigit(),
        [byte, ..] => byte.is_ascii_graphic() && !b"\"%<>[\\]^`{|}".contains(&byte),
        [] => false,
    };
    let escaped = bytes.iter().enumerate().map(|(index, &byte)| {
        if is_allowed(index) { char::from(byte).into() } else { format!("%{byte:02X}") }
    });
    escaped.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn awkward_paths_make_the_round_trip() {
        let path = std::env::temp_dir().join("my art [1] 100% é #^.g2d");
        assert_eq!(to_path(&from_path(&path).unwrap()), Some(path));
    }

    #[test]
    #[cfg(unix)]
    fn every_spelling_of_a_local_file_gives_its_path() {
        for uri in ["file:///a/b%20c", "FILE://localhost/a/./x/../b%20c", "file:/a/b%20c"] {
            assert_eq!(to_path(&uri.parse().unwrap()), Some("/a/b c".into()), "{uri}");
        }
        assert_eq!(to_path(&"file://server/a".parse().unwrap()), None);
    }

    #[test]
    fn every_spelling_of_a_drive_or_a_share_gives_its_path() {
        for (authority, path, expected) in [
            ("", "/c:/a/b", Some(r"C:\a\b")),
            ("", r"/C:\a\b", Some(r"C:\a\b")),
            ("", "/c:", Some(r"C:\")),
            ("c:", "/a", Some(r"C:\a")),
            ("localhost", "/c:/a", Some(r"C:\a")),
            ("localhost", "/c$/a", Some(r"\\localhost\c$\a")),
            ("wsl$", "/Debian/a", Some(r"\\wsl$\Debian\a")),
            ("", "//server/share/a", Some(r"\\server\share\a")),
            ("", "///server/share/a", Some(r"\\server\share\a")),
            ("", "/a/b", None),
        ] {
            assert_eq!(windows_path(authority, path).as_deref(), expected, "{authority} {path}");
        }
    }

    #[test]
    fn a_percent_sign_is_escaped_unless_it_starts_an_escape() {
        assert_eq!(escape("file:///100% [é]%20%2"), "file:///100%25%20%5B%C3%A9%5D%20%252");
    }

    #[test]
    fn other_schemes_have_no_path() {
        assert_eq!(to_path(&"untitled:Untitled-1".parse().unwrap()), None);
        assert_eq!(to_path(&"git:/a.g2d".parse().unwrap()), None);
    }
}
