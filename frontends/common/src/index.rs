//! What a frontend tells an editor about a program, in terms that fit every language.

use gfxc_ir::drawing::Color;
use gfxc_ir::source::Span;

use crate::builtin::Signature;

/// The names in a program and its modules, and where they are used.
#[derive(Clone, Debug, Default)]
pub struct Index {
    /// Everything that the program defines.
    pub symbols: Vec<Symbol>,
    /// Every use of a name, apart from each symbol's own `definition`.
    pub references: Vec<Reference>,
    /// Every colour that is spelled out.
    pub colors: Vec<ColorLiteral>,
    /// Hover text for what isn't a name. Where several cover a place, the shortest wins.
    pub notes: Vec<Note>,
    /// The calls of built-ins, in a language whose calls have no brackets to find them by.
    pub calls: Vec<Call>,
}

/// The position of a symbol in [`Index::symbols`].
pub type SymbolId = usize;

/// Something that a program defines.
#[derive(Clone, Debug)]
pub struct Symbol {
    /// Its name.
    pub name: String,
    /// What it is.
    pub kind: SymbolKind,
    /// The name, where it is first defined.
    pub definition: Span,
    /// The whole definition.
    pub extent: Span,
    /// Where the bare name may be used.
    pub scope: Span,
    /// The function that it is local to.
    pub parent: Option<SymbolId>,
    /// How it is declared, such as `count: int` or `area(w, h)`.
    pub signature: Signature,
    /// For a module, what may follow its name and a dot.
    pub members: Vec<SymbolId>,
    /// Whether replacing `definition` and every reference renames it.
    pub can_rename: bool,
}

/// What a symbol is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    /// Something to call.
    Function,
    /// A name for a value.
    Variable,
    /// A name for an argument.
    Parameter,
    /// The name that an import gives a file.
    Module,
}

/// A use of a name.
#[derive(Clone, Debug)]
pub struct Reference {
    /// The name.
    pub span: Span,
    /// What it means there.
    pub target: Target,
}

/// What a name means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// Something that the program defines.
    Symbol(SymbolId),
    /// The [`Builtin`](crate::builtin::Builtin)s with this name.
    Builtin(&'static str),
}

/// A colour in the source.
#[derive(Clone, Debug)]
pub struct ColorLiteral {
    /// The text that an editor's colour picker replaces.
    pub span: Span,
    /// Its value.
    pub color: Color,
    /// Spells another colour so that it can stand at `span`.
    pub spell: fn(Color) -> String,
}

/// Hover text.
#[derive(Clone, Debug)]
pub struct Note {
    /// Where it shows.
    pub span: Span,
    /// Markdown.
    pub text: String,
}

/// A call of a built-in.
#[derive(Clone, Debug)]
pub struct Call {
    /// The built-in's name.
    pub builtin: &'static str,
    /// From the end of the name to the end of the last argument, or of a comma that awaits one.
    pub span: Span,
    /// Where each argument but the last ends.
    pub argument_ends: Vec<u32>,
}
