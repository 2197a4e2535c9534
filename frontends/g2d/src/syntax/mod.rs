//! From text to a tree.

pub mod ast;
mod build;
mod grammar;
mod habits;
mod lexer;
mod strings;
#[cfg(test)]
mod tests;
mod token;

use gfxc_frontend::syntax;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::FileId;

pub use lexer::is_incomplete;
pub use token::KEYWORDS;

/// Parses a program. `is_inherited` tells which names something outside `text` may have bound.
pub fn parse<'s>(
    file: FileId,
    text: &'s str,
    is_inherited: impl Fn(&str) -> bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> ast::Block<'s> {
    let mut tokens = lexer::scan(file, text, diagnostics);
    habits::recognise(&mut tokens, is_inherited, diagnostics);
    syntax::parse(&tokens, grammar::program(text), diagnostics).unwrap_or_default()
}
