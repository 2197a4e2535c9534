//! File names with placeholders, as `-o` takes them.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

/// A path that may hold `{n}`, `{0n}`, `{i}`, `{stem}`, `{folder}` and `{seed}`. Other braces are
/// just braces.
#[derive(Clone, Debug)]
pub(crate) struct Template(pub PathBuf);

/// What the placeholders stand for.
#[derive(Clone, Copy)]
pub(super) struct Values<'a> {
    /// From 1.
    pub number: usize,
    pub stem: &'a OsStr,
    pub folder: &'a OsStr,
    pub seed: u64,
}

impl Template {
    pub fn is_stdout(&self) -> bool {
        self.0 == Path::new("-") || self.0 == Path::new("/dev/stdout")
    }

    pub fn has_seed(&self) -> bool {
        self.0.to_string_lossy().contains("{seed}")
    }

    pub(super) fn has_number(&self) -> bool {
        let text = self.0.to_string_lossy();
        ["{n}", "{0n}", "{i}"].iter().any(|placeholder| text.contains(placeholder))
    }

    pub(super) fn expand(&self, values: Values) -> PathBuf {
        let expand = |part: &OsStr| part.to_str().map_or(part.into(), |text| fill_in(text, values));
        self.0.iter().map(expand).collect()
    }
}

fn fill_in(text: &str, values: Values) -> OsString {
    let mut filled = OsString::new();
    for piece in text.split_inclusive('}') {
        let (before, placeholder) = piece.split_at(piece.rfind('{').unwrap_or(0));
        filled.push(before);
        match placeholder {
            "{n}" => filled.push(values.number.to_string()),
            "{0n}" => filled.push(format!("{:04}", values.number)),
            "{i}" => filled.push((values.number - 1).to_string()),
            "{stem}" => filled.push(values.stem),
            "{folder}" => filled.push(values.folder),
            "{seed}" => filled.push(values.seed.to_string()),
            other => filled.push(other),
        }
    }
    filled
}

/// `path` with `_{0n}` before its extension.
pub(super) fn numbered(path: &Path, number: usize) -> PathBuf {
    with_suffix(path, &format!("_{number:04}"))
}

/// `path` with `suffix` before its extension.
pub(super) fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_os_string();
    name.push(suffix);
    path.with_file_name(name).with_added_extension(path.extension().unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn placeholders_are_filled_in_once_and_other_braces_stay() {
        let template = Template("{folder}/{stem}/{x}{{n}}-{0n}-{i}-{seed}.png".into());
        let values = Values { number: 12, stem: "{n}".as_ref(), folder: "f".as_ref(), seed: 7 };
        assert_eq!(template.expand(values), Path::new("f/{n}/{x}{12}-0012-11-7.png"));
    }

    #[test]
    fn the_number_goes_before_the_last_extension() {
        assert_eq!(numbered("a/b.c.png".as_ref(), 2), Path::new("a/b.c_0002.png"));
        assert_eq!(numbered("b".as_ref(), 12_345), Path::new("b_12345"));
    }
}
