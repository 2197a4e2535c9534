//! Finding a symbol in every program that can see it.

use std::collections::{BTreeMap, BTreeSet};

use gfxc_frontend::index::{Symbol, SymbolKind, Target};
use gfxc_ide::Checked;
use lsp_types::Range;

use crate::workspace::{Drafts, Workspace};

/// A place where a symbol's name stands.
pub struct Use {
    pub range: Range,
    pub is_definition: bool,
}

/// Where a symbol is defined and used.
#[derive(Default)]
pub struct Uses {
    /// The programs that have the symbol, in their own file or in a module.
    pub programs: Vec<Checked>,
    /// By file name, and then by the first and last byte of the name.
    pub by_file: BTreeMap<String, BTreeMap<(usize, usize), Use>>,
}

impl Uses {
    /// Every file is read afresh, since not all editors report changes on disk.
    pub fn find(workspace: &Workspace, origin: &Checked, symbol: &Symbol) -> Self {
        let home = origin.file_name(symbol.definition);
        let mut names = BTreeSet::from([origin.source().name().into(), home.into()]);
        if symbol.kind != SymbolKind::Parameter && symbol.parent.is_none() {
            let mentions_it =
                |name: &String| workspace.text(name).is_ok_and(|text| text.contains(&symbol.name));
            let others = workspace.possible_importers(home, origin.frontend);
            names.extend(others.into_iter().filter(mentions_it));
        }

        let mut uses = Self::default();
        for name in names {
            let Some(program) = workspace.check(&name, origin.frontend, &Drafts::new()) else {
                continue;
            };
            let same = program.index.symbols.iter().position(|other| {
                other.definition.range() == symbol.definition.range()
                    && other.name == symbol.name
                    && program.file_name(other.definition) == home
            });
            let Some(id) = same else { continue };
            for span in program.occurrences_of(Target::Symbol(id)) {
                let is_definition = span == program.index.symbols[id].definition;
                let found = Use { range: workspace.range(&program, span), is_definition };
                let file = uses.by_file.entry(program.file_name(span).into()).or_default();
                file.insert((span.range().start, span.range().end), found);
            }
            uses.programs.push(program);
        }
        uses
    }
}
