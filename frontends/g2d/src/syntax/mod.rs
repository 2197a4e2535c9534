//! From text to a tree.

pub mod ast;
mod build;
mod grammar;
mod habits;
mod hints;
mod keywords;
mod layout;
mod lexer;
mod recovery;
mod strings;
#[cfg(test)]
mod tests;
mod token;

use gfxc_frontend::syntax::{self, Damage};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::{FileId, Span};
use rustc_hash::FxHashSet;

pub use lexer::is_incomplete;
pub use strings::inside_quotes;
use token::Token;
pub use token::{CONTEXTUAL, KEYWORDS};

/// A program's tree, and how far it can be trusted.
pub struct Parsed<'s> {
    pub statements: ast::Block<'s>,
    /// Names that misread text may have been meant to bind.
    pub doubtful_names: FxHashSet<&'s str>,
    damage: Damage,
}

impl Parsed<'_> {
    /// Whether there is no syntax error in `span` or at its end.
    pub fn is_sound(&self, span: Span) -> bool {
        !self.damage.touches(span)
    }
}

/// The paths of a program's imports. Its tree borrows from the sources, to which modules are yet to
/// be added, so this reads only its tokens.
pub fn import_paths(file: FileId, text: &str, is_inherited: impl Fn(&str) -> bool) -> Vec<Span> {
    if !text.contains("import") {
        return Vec::new();
    }
    let mut tokens = lexer::scan(file, text, &mut Vec::new());
    keywords::recognise(&mut tokens, is_inherited);
    let is_import = |&at: &usize| {
        use Token::{CloseParen, Comma, Import, OpenParen, String};
        matches!(tokens.kinds()[at..], [Import, OpenParen, String, CloseParen | Comma, ..])
    };
    let imports = (0..tokens.kinds().len()).filter(is_import);
    imports.map(|at| strings::inside_quotes(tokens.span(at + 2), text)).collect()
}

/// Parses a program. `is_inherited` tells which names something outside `text` may have bound.
pub fn parse<'s>(
    file: FileId,
    text: &'s str,
    is_inherited: impl Fn(&str) -> bool,
) -> (Parsed<'s>, Vec<Diagnostic>) {
    let mut diagnostics = Vec::new();
    let mut tokens = lexer::scan(file, text, &mut diagnostics);
    keywords::recognise(&mut tokens, &is_inherited);
    habits::recognise(&mut tokens, is_inherited, &mut diagnostics);
    let statements =
        syntax::parse(&tokens, grammar::program(text), &mut diagnostics).unwrap_or_default();
    let damage = Damage::of(&diagnostics);
    layout::blame_unclosed_block(&tokens, text, &mut diagnostics);
    layout::check_continuations(&tokens, text, &mut diagnostics);
    let doubtful_names = layout::doubtful_names(&tokens, &damage);
    (Parsed { statements, doubtful_names, damage }, diagnostics)
}
