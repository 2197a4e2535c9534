//! JavaScript's arrow functions.

use gfxc_frontend::report::foreign_habit;
use gfxc_frontend::syntax::Tokens;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::program::BinaryOp;

use crate::syntax::keywords::{previous, siblings};
use crate::syntax::layout::LOOKAROUND;
use crate::syntax::token::Token::{self, *};

/// Reports the `=>` at `arrow`, and has it parsed as a function or else as `>=`.
pub fn recover(tokens: &mut Tokens<Token>, arrow: usize) -> Diagnostic {
    let span = tokens.span(arrow);
    let error = |help: &str| foreign_habit(span, "g2D has no `=>` operator", help);
    let Some(start) = start_of_parameters(tokens, arrow) else {
        tokens.kinds_mut()[arrow] = Operator(BinaryOp::Ge);
        return error("write `>=`, or `fn(x) { ... }` for a function");
    };
    let parameters = tokens.source(tokens.span_of(start..arrow)).trim_matches(['(', ')']);
    let head = format!("fn({parameters})");
    let error = error(&format!("a function is written `{head} {{ ... }}`"));
    tokens.kinds_mut()[start] = Parameters;
    if tokens.kind(arrow + 1) == Some(OpenBrace) {
        return error.with_fix(tokens.span_of(start..arrow + 1), head);
    }
    let is_in_body = |&at: &usize| {
        !matches!(tokens.kind(at), Some(Comma | Semicolon))
            && (at == arrow + 1 || !tokens.starts_line(at))
    };
    let last = siblings(tokens, arrow + 1).take_while(is_in_body).take(LOOKAROUND + 1).last();
    match last
        .map(|last| tokens.partner(last).unwrap_or(last))
        .filter(|last| last - arrow <= LOOKAROUND)
    {
        Some(last) => {
            let body = tokens.source(tokens.span_of(arrow + 1..last + 1));
            error.with_fix(tokens.span_of(start..last + 1), format!("{head} {{ {body} }}"))
        }
        None => error,
    }
}

/// Where the `x` or `(a, b)` before `arrow` starts, if it stands where a value is bound or passed.
fn start_of_parameters(tokens: &Tokens<Token>, arrow: usize) -> Option<usize> {
    let start = match previous(tokens, arrow)? {
        Name => arrow - 1,
        CloseParen => {
            let opener =
                (0..arrow - 1).rfind(|&at| !matches!(tokens.kind(at), Some(Name | Comma)))?;
            (tokens.partner(opener) == Some(arrow - 1)).then_some(opener)?
        }
        _ => return None,
    };
    let is_value = match previous(tokens, start)? {
        Bind | Assign | Comma | Colon | Return => true,
        // `if (a => b)` compares.
        OpenParen => previous(tokens, start - 1) == Some(Name),
        _ => false,
    };
    is_value.then_some(start)
}
