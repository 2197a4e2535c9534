//! The table of languages. A new frontend needs one line here and no other in the driver.

use std::path::Path;

use gfxc_frontend::Frontend;
use gfxc_ir::diagnostic::Catalog;

/// Every language.
pub static FRONTENDS: &[&dyn Frontend] =
    &[&gfxc_g2d::G2d, &gfxc_papyrus::Papyrus, &gfxc_svgger::SvgGer, &gfxc_gbc::Gbc];

/// The language with this ID or one of its [`other_names`], in any letter case.
pub fn by_id(id: &str) -> Option<&'static dyn Frontend> {
    let is_it = |name| id.eq_ignore_ascii_case(name);
    (FRONTENDS.iter().copied())
        .find(|&language| is_it(language.id()) || other_names(language).into_iter().any(is_it))
}

/// What `--lang` takes besides a language's ID.
pub fn other_names(language: &dyn Frontend) -> [&'static str; 2] {
    [language.name(), language.extension()]
}

/// The language of a file, by its extension in any letter case.
pub fn by_extension(path: &Path) -> Option<&'static dyn Frontend> {
    let extension = path.extension()?;
    FRONTENDS.iter().copied().find(|language| extension.eq_ignore_ascii_case(language.extension()))
}

/// The extensions, for a message.
pub fn extensions() -> String {
    let all: Vec<_> = FRONTENDS.iter().map(|each| format!(".{}", each.extension())).collect();
    all.join(", ")
}

/// The codes of the driver and of all that it depends on.
pub fn catalogs() -> impl Iterator<Item = Catalog> {
    [crate::codes::CATALOG, gfxc_frontend::codes::CATALOG, gfxc_ir::codes::CATALOG]
        .into_iter()
        .chain(FRONTENDS.iter().map(|language| language.catalog()))
}
