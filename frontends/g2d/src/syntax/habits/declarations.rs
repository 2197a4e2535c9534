//! Other languages' declarations, such as `let x = 1, y` and `import shapes`.

use gfxc_frontend::report::foreign_habit;
use gfxc_frontend::syntax::{Tokens, unquoted};
use gfxc_ir::diagnostic::Diagnostic;

use super::is_followed_by;
use crate::syntax::keywords::{previous, siblings};
use crate::syntax::layout::LOOKAROUND;
use crate::syntax::token::Token::{self, Assign, Bind, Comma, Name, Operator, Return, Semicolon};

/// Whether the word at `at` stands where `let` or a type's name would.
pub fn starts(tokens: &Tokens<Token>, at: usize) -> bool {
    // A type's name may be a built-in, as in `round := int  x = 1`.
    !matches!(previous(tokens, at), Some(Bind | Assign | Return | Operator(_)))
        && is_followed_by(tokens, at, &[Name])
        && !tokens.starts_line(at + 1)
        && (has_value(tokens, at + 1) || matches!(tokens.text(at), "let" | "var"))
}

fn has_value(tokens: &Tokens<Token>, name: usize) -> bool {
    is_followed_by(tokens, name, &[Assign, Bind])
}

/// Reports the declaration at `at`, and has it parsed as bindings.
pub fn recover(tokens: &mut Tokens<Token>, at: usize) -> Diagnostic {
    let goes_on = |&next: &usize| {
        tokens.kind(next) != Some(Semicolon)
            && (!tokens.starts_line(next) || previous(tokens, next) == Some(Comma))
    };
    let statement = siblings(tokens, at + 1).take(LOOKAROUND).take_while(goes_on);
    let later = statement.filter(|&next| matches!(tokens.kinds()[next..], [Comma, Name, ..]));
    let separators: Vec<_> = std::iter::once(at).chain(later).collect();

    let (mut new, mut rest) = (String::new(), at);
    for &separator in &separators {
        if separator > at {
            let value = tokens.source(tokens.span_of(rest..separator));
            new.extend([if value.is_empty() { "" } else { " " }, value, "  "]);
        }
        let (name, has_value) = (separator + 1, has_value(tokens, separator + 1));
        new.extend([tokens.text(name), if has_value { " :=" } else { " := null" }]);
        rest = name + 1 + usize::from(has_value);
        tokens.kinds_mut()[separator] = Semicolon;
        if has_value {
            tokens.kinds_mut()[name + 1] = Bind;
        } else {
            tokens.kinds_mut()[name] = Token::Declared;
        }
    }
    let message = format!("g2D has no `{}` declarations", tokens.text(at));
    let help = if new.contains('\n') {
        "write `name := value` for each".into()
    } else {
        format!("write `{new}`")
    };
    foreign_habit(tokens.span(at), message, help).with_fix(tokens.span_of(at..rest), new)
}

/// The error for `import name` or `import "path"`, which starts at `at` and ends before `end`.
pub fn import_error(tokens: &Tokens<Token>, at: usize, end: usize) -> Diagnostic {
    let error =
        |help: &str| foreign_habit(tokens.span(at), "`import` is a call, and gives a module", help);
    let written = tokens.text(at + 1);
    let path = if tokens.kind(at + 1) == Some(Name) { written } else { unquoted(written) };
    let name = path.rsplit('/').next().unwrap_or(path);
    let is_alone = end == at + 2 || tokens.kind(at + 2) == Some(Semicolon);
    let is_name = name.starts_with(char::is_alphabetic)
        && name.chars().all(|each| each.is_ascii_alphanumeric() || each == '_');
    if !is_alone || !is_name || matches!(name, "math" | "random") {
        return error("write `shapes := import(\"lib/shapes\")`; the built-ins need no import");
    }
    let new = format!("{name} := import(\"{path}\")");
    error(&format!("write `{new}`")).with_fix(tokens.span_of(at..at + 2), new)
}
