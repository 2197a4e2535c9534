//! The table of languages. A new frontend needs one line here and no other in the driver.

use std::path::Path;

use gfxc_frontend::Frontend;
use gfxc_ir::diagnostic::Catalog;

/// Every language.
pub static FRONTENDS: &[&dyn Frontend] =
    &[&gfxc_g2d::G2d, &gfxc_papyrus::Papyrus, &gfxc_svgger::SvgGer, &gfxc_gbc::Gbc];

/// The language that `--lang` calls `id`, in any letter case.
pub(crate) fn by_id(id: &str) -> Option<&'static dyn Frontend> {
    FRONTENDS.iter().copied().find(|language| id.eq_ignore_ascii_case(language.id()))
}

/// The language of a file, by its extension in any letter case.
pub(crate) fn by_extension(path: &Path) -> Option<&'static dyn Frontend> {
    let extension = path.extension()?;
    FRONTENDS.iter().copied().find(|language| extension.eq_ignore_ascii_case(language.extension()))
}

/// The extensions, for a message.
pub(crate) fn extensions() -> String {
    let all: Vec<_> = FRONTENDS.iter().map(|each| format!(".{}", each.extension())).collect();
    all.join(", ")
}

/// The codes of every part of gfxc.
pub fn catalogs() -> impl Iterator<Item = Catalog> {
    let shared = [gfxc_frontend::codes::CATALOG, gfxc_ir::codes::CATALOG];
    [crate::codes::CATALOG, crate::pipeline::codes::CATALOG]
        .into_iter()
        .chain(shared)
        .chain(FRONTENDS.iter().map(|language| language.catalog()))
}
