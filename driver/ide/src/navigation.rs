//! From a name to its definition.

use gfxc_frontend::index::SymbolKind;
use gfxc_ir::source::Span;

use crate::checked::Checked;

/// A module's name leads to its import, and any part of the import to the module's file.
pub fn definition(checked: &Checked, offset: usize) -> Option<Span> {
    let symbols = &checked.index.symbols;
    let imports = symbols.iter().filter(|symbol| symbol.kind == SymbolKind::Module);
    let import = checked.tightest(offset, imports, |import| import.extent);
    match import.and_then(|import| symbols.get(*import.members.first()?)) {
        Some(member) => Some(Span::new(member.definition.file, 0..0)),
        None => Some(checked.symbol(checked.name_at(offset)?.target)?.definition),
    }
}
