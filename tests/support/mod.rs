//! Running the binary and looking at what it made.
//!
//! ```ignore
//! assert_eq!(printed("a.g2d", "print(1 + 1)"), "2\n");
//! assert_eq!(picture("a.gbc", "...").pixel(0, 0), [0, 0, 0, 255]);
//! insta::assert_snapshot!(report("a.g2d", "print(nope)"));
//!
//! let folder = Folder::with("a.pprs", "...").and("lib/b.pprs", "...");
//! folder.gfxc("run a.pprs -o out.png").success();
//! ```

mod consumers;
mod folder;
pub mod markdown;
mod picture;

use std::path::{Path, PathBuf};

pub use consumers::{are_installed, can_read_pdf};
pub use folder::{Finished, Folder};
pub use picture::Picture;

/// The root of the repository.
pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().into()
}

/// What a program prints. It must succeed.
#[track_caller]
pub fn printed(name: &str, source: &str) -> String {
    Folder::with(name, source).gfxc(&format!("run --seed 1 {name}")).success().stdout
}

/// A program's only picture. It must succeed.
#[track_caller]
pub fn picture(name: &str, source: &str) -> Picture {
    let folder = Folder::with(name, source);
    folder.gfxc(&format!("run --seed 1 -o out.png {name}")).success();
    folder.picture("out.png")
}

/// For a snapshot: the source, and below it the errors and warnings of checking it, or else those
/// of running it. There must be some.
#[track_caller]
pub fn report(name: &str, source: &str) -> String {
    let folder = Folder::with(name, source);
    let mut finished = folder.gfxc(&format!("check {name}"));
    if finished.stderr.is_empty() {
        finished = folder.gfxc(&format!("run --quiet --seed 1 --deny-warnings {name}"));
    }
    assert!(finished.status <= 1 && !finished.stderr.is_empty(), "no report: {finished:?}");
    format!("{}\n----\n{}", source.trim_end(), finished.stderr)
}

/// Fails with all the complaints, so that one run shows everything that is wrong.
#[track_caller]
pub fn assert_none(complaints: impl IntoIterator<Item = String>) {
    let complaints: Vec<_> = complaints.into_iter().collect();
    assert!(complaints.is_empty(), "{} failed:\n{}", complaints.len(), complaints.join("\n"));
}
