//! From text to a tree.

pub mod ast;
mod c_style_for;
mod explain;
mod expression;
mod habits;
mod item;
mod lexer;
mod misplaced;
mod statement;
mod token;

use gfxc_frontend::syntax::{self, Tokens};
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::FileId;

pub use token::KEYWORDS;
use token::Token;

type Boxed<'a, O> = syntax::BoxedRule<'a, Token, O>;
type State<'a> = syntax::State<'a, Token>;

/// The tree of a file, unless it nests too deeply.
pub fn parse(
    file: FileId,
    text: &str,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Vec<ast::Item>> {
    let mut tokens = Tokens::scan(file, text, diagnostics, lexer::next_token);
    lexer::release_fn(tokens.kinds_mut());
    let stray_names = misplaced::skip(&mut tokens, text, diagnostics);
    lexer::mark_extra_braces(tokens.kinds_mut());
    let mut items = syntax::parse(&tokens, item::items(), diagnostics)?;
    items.extend(stray_names.into_iter().map(ast::Item::Stray));
    Some(items)
}

/// Whether `text` is one name, and no more.
pub fn is_name(text: &str) -> bool {
    let tokens = Tokens::scan(FileId(0), text, &mut Vec::new(), lexer::next_token);
    tokens.kinds() == [Token::Name] && tokens.text(0) == text
}
