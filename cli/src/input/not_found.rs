//! What to say when a word leads to no program.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use gfxc_driver::languages;
use gfxc_frontend::suggest::closest;
use gfxc_ir::failure::{Failure, FailureKind, describe};

use super::Origin;

/// The failure to read the program at `path`.
pub(crate) fn unreadable(name: &str, path: Option<&Path>, error: &io::Error) -> Failure {
    let failure = Failure::unreadable(name, describe(error));
    match error.kind() {
        ErrorKind::FileTooLarge => failure.with_kind(FailureKind::Program),
        ErrorKind::NotFound => match path.and_then(meant_program) {
            Some(meant) => failure.with_help(format!("did you mean {}?", meant.display())),
            None => failure,
        },
        _ => failure,
    }
}

pub(super) fn unknown_language(name: &str, origin: &Origin) -> Failure {
    let failure = Failure::new(format!("can't tell the language of {name}"));
    let help = match origin {
        Origin::File(path) => match path.metadata() {
            Err(error) => return unreadable(name, Some(path), &error),
            Ok(found) if found.is_dir() => return Failure::unreadable(name, "it is a folder"),
            Ok(_) if has_hidden_program_name(path) => {
                format!("rename it to {}", path.with_extension("").display())
            }
            Ok(_) => extensions_help(),
        },
        Origin::Stdin(None) => "give it a name with `--stdin-name`".into(),
        _ => extensions_help(),
    };
    failure.with_help(format!("{help}; otherwise give the language with `--lang`"))
}

pub(super) fn empty_folder(folder: &Path) -> Failure {
    Failure::new(format!("there are no programs under {}", folder.display()))
        .with_help(extensions_help())
}

/// The program beside a missing file whose name is the same but for an extension or a typo.
pub(crate) fn meant_program(missing: &Path) -> Option<PathBuf> {
    let wanted = missing.file_name()?.to_str()?;
    let entries = missing.with_file_name(".").read_dir().ok()?;
    let mut names: Vec<_> = (entries
        .filter_map(|entry| entry.ok()?.file_name().into_string().ok()))
    .filter(|name| {
        languages::by_extension(name.as_ref()).is_some() || has_hidden_program_name(name.as_ref())
    })
    .collect();
    names.sort_unstable();
    let names = names.iter().map(String::as_str);
    let stem = |name| Path::new(name).file_stem().unwrap_or_default();
    let (wanted_stem, extension) = (missing.file_stem()?.to_str()?, missing.extension());
    let by_extension =
        names.clone().find(|&name| stem(name) == wanted || stem(name) == wanted_stem);
    // Only stems are compared, or the extension would make any two short names look alike.
    let by_spelling = || {
        let alike = names.filter(|name| Path::new(name).extension() == extension);
        let meant = closest(wanted_stem, alike.clone().filter_map(|name| stem(name).to_str()))?;
        alike.into_iter().find(|&name| stem(name) == meant)
    };
    let meant = by_extension.or_else(by_spelling).filter(|&name| name != wanted)?;
    Some(missing.with_file_name(meant))
}

/// Notepad saves `rose.g2d` as `rose.g2d.txt`, and Windows then hides the `.txt`.
fn has_hidden_program_name(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("txt"))
        && languages::by_extension(&path.with_extension("")).is_some()
}

fn extensions_help() -> String {
    format!("a program's name ends in one of {}", languages::extensions())
}
