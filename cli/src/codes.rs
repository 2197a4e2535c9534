//! The errors and warnings about the files that a program's pictures go to.

use gfxc_ir::diagnostic::Catalog;

gfxc_ir::codes! {
    OUTSIDE_SANDBOX = "E0003",
    TOO_MANY_PICTURES = "E0004",
    PICTURE_REPLACED = "W0001",
}

/// The codes of every part of gfxc.
pub fn catalogs() -> impl Iterator<Item = Catalog> {
    gfxc_driver::languages::catalogs().chain([CATALOG])
}
