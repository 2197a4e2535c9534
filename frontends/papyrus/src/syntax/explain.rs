//! Adds what was probably meant to a syntax error.

use gfxc_frontend::report::foreign_habit;
use gfxc_frontend::syntax::{Expected, Tokens};
use gfxc_ir::diagnostic::Diagnostic;

use super::c_style_for::HOW_TO_COUNT;
use super::habits::respelling;
use super::item::ITEM;
use super::misplaced::HOW_TO_IMPORT;
use super::statement::STATEMENT;
use super::token::Token::{self, *};

/// A better report than `error` for the unexpected token at `at`.
pub fn explain(
    tokens: &Tokens<Token>,
    at: usize,
    expected: Expected<Token>,
    error: Diagnostic,
) -> Diagnostic {
    let (text, span) = (tokens.text(at), tokens.span(at));
    let before = at.saturating_sub(1);
    let expects = |kind| expected == Expected::Token(kind);
    let expects_rule = |rule| expected == Expected::Rule(rule);
    let is_in_list = expected == Expected::Either(Comma, CloseParen);
    let lacks = |what: &str, help| foreign_habit(span, format!("Papyrus has no {what}"), help);
    let Some(kind) = tokens.kind(at) else { return error };
    let help = match (kind, text) {
        (Semicolon, _) if expects_rule(ITEM) || expects_rule(STATEMENT) => {
            return error.with_help("remove it").with_fix(span, "");
        }
        (Semicolon, _) if expects(OpenBrace) && tokens.kind(at + 1) == Some(OpenBrace) => {
            return error.with_help("remove the `;`").with_fix(span, "");
        }
        (CloseBrace, _) if expects_rule(ITEM) => "no `{` is open here",
        (Name, "from" | "use") if expects_rule(ITEM) => HOW_TO_IMPORT,
        _ if expects_rule(ITEM) => {
            "statements stand in functions; a program starts at `def main() { }`"
        }
        (Name, "and") => return respelling(text, "&&", span),
        (Name, "or") => return respelling(text, "||", span),
        (Assign, _) if tokens.kind(before) == Some(Colon) => {
            let help = "name the type between the two, as in `x: int = 1;`";
            return Diagnostic { span: tokens.span(before).to(span), ..lacks("`:=`", help) };
        }
        (OpenBrace, _) if matches!(tokens.text(before), "do" | "loop") => {
            let help =
                "the loops are `while (condition) { ... }` and `for (i in range(n)) { ... }`";
            let error = lacks(&format!("`{}`", tokens.text(before)), help);
            return Diagnostic { span: tokens.span(before), ..error };
        }
        (Assign, _) if is_in_list => "arguments go by position, and none has a default",
        (Assign, _) if expects(CloseParen) => {
            return error.with_help("`=` assigns; `==` compares").with_fix(span, "==");
        }
        (Increment, _) => return lacks("`++`", "write `i += 1;` as a statement of its own"),
        (CompoundAssign(_), _) => "assign in a statement of its own, as in `i += 1;`",
        (Foreign, "..") => return lacks("`..`", HOW_TO_COUNT),
        (Foreign, "?") => return lacks("`?` operator", "choose with `if` and `else`"),
        (Foreign, "[" | "]") => {
            return lacks("arrays", "a canvas can hold a table: `put` stores and `sample` reads");
        }
        (Foreign, _) => return lacks("operators on bits", "multiply or divide by a power of two"),
        (Name, _) if matches!(tokens.text(before), "vec2" | "vec3" | "vec4") => {
            "there are no vectors: declare each part, as in `x: float = 1.0;`"
        }
        (As, _) if expects(Semicolon) || expects(CloseParen) || is_in_list => {
            "convert with `int(x)` or `float(n)`"
        }
        (Colon, _) if expects(OpenBrace) => {
            "a block stands between `{` and `}`, with no `:` before it"
        }
        (Comma, _) if expects(Semicolon) => match tokens.kind(at + 1) {
            Some(Int) => "a fraction is written with a point: `1.5`",
            _ => "each variable has a statement of its own: `x: int; y: int;`",
        },
        (Def | Fn | Pub | Import, _) if expects(CloseBrace) => {
            "functions and imports can't stand inside a function"
        }
        (Else, _) => "`else` comes straight after the `}` of an `if`",
        (String, _) => "Papyrus has strings only in `import`, `load_canvas` and `param`",
        _ => return error,
    };
    error.with_help(help)
}
