//! What gfxc accepts and the original interpreter refuses.

use gfxc_frontend::report::{not_portable, while_in_budget};
use gfxc_frontend::syntax::Tokens;
use gfxc_ir::diagnostic::Diagnostic;

use crate::lexer::Token;
use crate::names::{Callee, Module};

/// A warning for each such thing in a program that has no errors.
pub fn check(tokens: &Tokens<Token>, module: &Module) -> Vec<Diagnostic> {
    let warning = |what, span| not_portable("SVG-GER", what, span);
    let in_syntax = (1..tokens.kinds().len())
        .filter_map(|at| Some(warning(added_syntax(tokens, at)?, tokens.span(at))));
    let mut warnings: Vec<_> = while_in_budget(in_syntax).collect();
    if let [program] = &module.routines[..] {
        warnings.push(warning("programs without a `FUNCTION`", program.keyword));
    }
    for routine in &module.routines {
        routine.for_each_call(|call| {
            if let Some(Callee::Command(command)) = module.callee(call.name.text)
                && command.name != call.name.text
            {
                let warning = warning("commands in lower case", call.name.span);
                warnings.push(warning.with_fix(call.name.span, command.name));
            }
        });
    }
    warnings
}

/// The addition that starts at the token `at`, which isn't the first.
fn added_syntax(tokens: &Tokens<Token>, at: usize) -> Option<&'static str> {
    use Token::*;
    let follows_operand = matches!(tokens.kind(at - 1), Some(Name | Number | CloseParen));
    Some(match (tokens.kind(at)?, tokens.kind(at + 1)?) {
        (Minus, _) if !follows_operand => "prefix `-`",
        (OpenParen, _) if !follows_operand => "parentheses in expressions",
        (OpenParen, CloseParen) if tokens.kind(at + 2) == Some(Dot) => "calls with empty `()`",
        (OpenBrace, CloseBrace) => "empty blocks",
        _ => return None,
    })
}
