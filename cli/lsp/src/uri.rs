//! Between URIs and paths.

use std::path::{Path, PathBuf};

use lsp_types::Uri;
use url::Url;

/// The path of a `file:` URI.
pub fn to_path(uri: &Uri) -> Option<PathBuf> {
    Url::parse(uri.as_str()).ok().filter(|url| url.scheme() == "file")?.to_file_path().ok()
}

/// The URI of an absolute path.
pub fn from_path(path: &Path) -> Option<Uri> {
    escape(Url::from_file_path(path).ok()?.as_str()).parse().ok()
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
    fn other_schemes_have_no_path() {
        assert_eq!(to_path(&"untitled:Untitled-1".parse().unwrap()), None);
        assert_eq!(to_path(&"git:/a.g2d".parse().unwrap()), None);
    }
}
