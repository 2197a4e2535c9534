//! Parsing with chumsky so that there is always a tree, and one error for each mistake.
//!
//! A language cuts its text into [`Tokens`], and writes a grammar in which a rule fails only at
//! its first token. Past that token the rule is committed: what must follow is wrapped in
//! [`expect`], [`terminator`] or [`Rule::or_missing`], which report what is missing and go on, and what
//! repeats goes through [`list`], [`block`] or [`file`], which skip what they can't read. Nothing
//! is parsed twice, so time is linear however broken the text is.
//!
//! A failing rule therefore only means "try the next one" and carries no information. Diagnostics
//! gather in the [`State`], where the rule that knows what was expected puts them.

mod damage;
mod expected;
mod groups;
mod number;
mod rules;
mod scanner;
mod state;
mod stray;
#[cfg(test)]
mod tests;
mod tokens;

use chumsky::prelude::*;
use gfxc_ir::budget;
use gfxc_ir::diagnostic::Diagnostic;

use crate::report;

pub use damage::Damage;
pub use expected::Expected;
pub use groups::{Trailing, block, enclosed, file, list};
pub use number::{Number, int_before_dots, number};
pub use rules::{Input, Rule, expect, in_budget, lexeme, position, terminator};
pub use scanner::{Scanner, unquoted};
pub use state::{ErrorId, MAX_NESTING, State};
pub use stray::stray_character;
pub use tokens::{Role, Token, Tokens};

/// The most that a token was measured to take in the trees and tables of any frontend.
const TREE_BYTES: usize = 140;
/// How many tokens are charged for at a time.
const CHARGED_TOKENS: usize = 256;

/// chumsky's settings for a grammar over the tokens `T`.
pub type Extra<'a, T> = extra::Full<EmptyErr, State<'a, T>, ()>;

/// A rule with its type erased, which keeps build times short.
pub type BoxedRule<'a, T, O> = Boxed<'a, 'a, &'a [T], O, Extra<'a, T>>;

/// Runs a grammar and adds its errors to `diagnostics`. There is no tree only if the text nests
/// too deeply, if the compilation is out of budget, or if `grammar` fails, which one made with [`file`] never does.
pub fn parse<'a, T: Token, O>(
    tokens: &'a Tokens<'a, T>,
    grammar: impl Rule<'a, T, O>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<O> {
    let mut state = State::new(tokens);
    // Charged first, so that a file that is far too large costs nothing more.
    for at in (0..tokens.kinds().len()).step_by(CHARGED_TOKENS) {
        let count = CHARGED_TOKENS.min(tokens.kinds().len() - at);
        if let Err(exhausted) = budget::spend(count * TREE_BYTES, tokens.span(at)) {
            diagnostics.push(exhausted.into());
            return None;
        }
    }
    let tree = grammar.parse_with_state(tokens.kinds(), &mut state).into_output();
    let tree = tree.filter(|_| !state.is_too_deep());
    diagnostics.extend(state.into_diagnostics());
    let is_stopped = report::stop_if_exhausted(diagnostics, tokens.span(0));
    tree.filter(|_| !is_stopped)
}
