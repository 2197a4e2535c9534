//! Functions and imports that stand inside a function, and imports in other languages' shapes.
//!
//! Recovery takes their keywords for the start of a new item, so they are set aside before parsing.

use std::ops::Range;

use gfxc_frontend::codes::SYNTAX;
use gfxc_frontend::report::foreign_habit;
use gfxc_frontend::syntax::{Role, Token as _, Tokens, unquoted};
use gfxc_ir::budget;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use super::token::Token::{self, *};

pub const HOW_TO_IMPORT: &str = "write `import \"shapes\";`, and then call `shapes.dot()`";

/// How many tokens are searched for the end of an import or of a function's header.
const REACH: usize = 100;

/// Reports each once and turns its tokens into [`Skipped`]. Gives the names that they declare.
pub fn skip(tokens: &mut Tokens<Token>, text: &str, errors: &mut Vec<Diagnostic>) -> Vec<Span> {
    let closers = closing_braces(tokens.kinds());
    let (mut names, mut at, mut body_end) = (Vec::new(), 0, 0);
    while let Some(kind) = tokens.kind(at)
        && !budget::is_exhausted(tokens.span(at))
    {
        if kind == OpenBrace {
            body_end = body_end.max(closers[at].unwrap_or(0));
        }
        // At the margin, it is likelier that a `}` is missing above and another is spare below.
        let is_at_margin = || text[..tokens.span(at).range().start].ends_with('\n');
        let is_nested = kind.role() == Role::Heading && at < body_end && !is_at_margin();
        let found = match kind {
            Import | Name => import(tokens, at, is_nested),
            _ if is_nested => nested_function(tokens, at, &closers),
            _ => None,
        };
        let Some(Mistake { error, declared, end }) = found else {
            at += 1;
            continue;
        };
        errors.push(error);
        names.extend(declared.filter_map(|at| declared_name(tokens, at)));
        tokens.kinds_mut()[at..end].fill(Skipped);
        at = end;
    }
    names
}

struct Mistake {
    error: Diagnostic,
    /// The tokens among which are the names that it declares.
    declared: Range<usize>,
    /// The token after it.
    end: usize,
}

fn nested_function(
    tokens: &Tokens<Token>,
    at: usize,
    closers: &[Option<usize>],
) -> Option<Mistake> {
    let name = at + 1 + usize::from(tokens.kind(at) == Some(Pub));
    let is_function = matches!(tokens.kind(name - 1), Some(Def | Fn));
    let ends_header =
        |&at: &usize| matches!(tokens.kind(at), Some(OpenBrace | CloseBrace | Semicolon));
    let opener = (name..name + REACH).find(ends_header).filter(|_| is_function)?;
    let error =
        nested("a function", tokens.span(at), "move it out; pass what it needs as arguments");
    Some(Mistake { error, declared: name..name + 1, end: closers[opener]? + 1 })
}

/// `from x import y`, `import y from "x"`, and any import that `is_nested`.
fn import(tokens: &Tokens<Token>, at: usize, is_nested: bool) -> Option<Mistake> {
    let is_import = |at| tokens.kind(at) == Some(Import);
    let is_from = |at| tokens.text(at) == "from";
    if !is_import(at) && !is_from(at) {
        return None;
    }
    let is_end = |&at: &usize| tokens.starts_line(at) || tokens.kind(at - 1) == Some(Semicolon);
    let end = (at + 1..at + REACH).find(is_end)?;
    let is_foreign = match is_import(at) {
        true => tokens.kind(at + 1) != Some(String) && (at + 2..end).any(is_from),
        false => matches!(tokens.kind(at + 1), Some(Name | String)) && (at..end).any(is_import),
    };
    let error = if is_foreign {
        foreign_habit(tokens.span_of(at..end), "Papyrus imports only whole modules", HOW_TO_IMPORT)
    } else if is_nested && tokens.kind(end - 1) == Some(Semicolon) {
        nested("an import", tokens.span(at), "move it to the top of the file")
    } else {
        return None;
    };
    Some(Mistake { error, declared: at + 1..end, end })
}

fn nested(what: &str, keyword: Span, help: &str) -> Diagnostic {
    Diagnostic::new(SYNTAX, keyword, format!("{what} can't stand inside a function"))
        .with_label("expected a statement")
        .with_help(help)
}

/// The token if it is a name, or the last part of it if it is a path.
fn declared_name(tokens: &Tokens<Token>, at: usize) -> Option<Span> {
    let (text, span) = (tokens.text(at), tokens.span(at));
    match tokens.kind(at)? {
        Name => Some(span),
        String if text.ends_with('"') => {
            let name = unquoted(text).rsplit(['/', '\\']).next()?;
            Some(Span { start: span.end - 1 - name.len() as u32, end: span.end - 1, ..span })
        }
        _ => None,
    }
}

/// For each `{`, its `}`. Unlike [`Tokens::partner`], this looks past `def`.
fn closing_braces(kinds: &[Token]) -> Vec<Option<usize>> {
    let (mut closers, mut open) = (vec![None; kinds.len()], Vec::new());
    for (at, kind) in kinds.iter().enumerate() {
        match kind {
            OpenBrace => open.push(at),
            CloseBrace => open.pop().into_iter().for_each(|opener| closers[opener] = Some(at)),
            _ => {}
        }
    }
    closers
}
