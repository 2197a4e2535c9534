//! Between URIs and paths.

use std::path::{Component, Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, percent_encode};

/// What would end a segment of a path, or start an escape. [`escape`] does the rest.
const SEGMENT: &AsciiSet = &CONTROLS.add(b'#').add(b'%').add(b'/').add(b'?');

/// The path of a `file:` URI, without its `.` and `..`.
pub fn to_path(uri: &Uri) -> Option<PathBuf> {
    uri.scheme().filter(|scheme| scheme.eq_lowercase("file"))?;
    let host = uri.authority().map_or("", |authority| authority.host().as_str());
    let is_local = host.is_empty() || host.eq_ignore_ascii_case("localhost");
    let bytes = percent_decode_str(uri.path().as_str()).collect();
    let mut path = PathBuf::new();
    for component in native_path((!is_local).then_some(host), bytes)?.components() {
        match component {
            Component::ParentDir => _ = path.pop(),
            _ => path.push(component),
        }
    }
    path.is_absolute().then_some(path)
}

#[cfg(unix)]
fn native_path(host: Option<&str>, bytes: Vec<u8>) -> Option<PathBuf> {
    use std::os::unix::ffi::OsStringExt;
    host.is_none().then(|| std::ffi::OsString::from_vec(bytes).into())
}

/// `/c:/a` is on a drive, and a host stands for a network share.
#[cfg(not(unix))]
fn native_path(host: Option<&str>, bytes: Vec<u8>) -> Option<PathBuf> {
    let path = String::from_utf8(bytes).ok()?.replace('/', "\\");
    Some(match host {
        Some(host) => format!("\\\\{host}{path}").into(),
        None => path.trim_start_matches('\\').into(),
    })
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
    let is_allowed = |byte: u8| byte.is_ascii_graphic() && !b"\"<>[\\]^`{|}".contains(&byte);
    (uri.bytes())
        .map(|byte| if is_allowed(byte) { char::from(byte).into() } else { format!("%{byte:02X}") })
        .collect()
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
    fn other_schemes_have_no_path() {
        assert_eq!(to_path(&"untitled:Untitled-1".parse().unwrap()), None);
        assert_eq!(to_path(&"git:/a.g2d".parse().unwrap()), None);
    }
}
