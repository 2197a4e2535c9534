//! The signatures of the call that the cursor is in.

use gfxc_frontend::Notation;
use gfxc_frontend::builtin::{Builtin, Signature};
use gfxc_frontend::index::{Symbol, SymbolKind, Target};

use crate::checked::Checked;
use crate::context::{Context, Word};
use crate::describe;

/// The ways to make a call, and where in it a cursor is.
pub struct SignatureHelp {
    /// Every overload.
    pub forms: Vec<Form>,
    /// The one that fits best.
    pub active_form: usize,
    /// Its parameter under the cursor, which is past its last if there are too many arguments.
    pub active_parameter: usize,
}

/// One way to call something.
pub struct Form {
    /// Its name and parameters.
    pub signature: Signature,
    /// Its summary or comment, which may be empty.
    pub prose: String,
    /// Whether the frontend resolved the call to this overload.
    is_chosen: bool,
}

impl Form {
    /// The parameter that takes an argument. A last one with an ellipsis takes all the rest.
    fn parameter_for(&self, argument: usize) -> Option<usize> {
        let Signature { text, parameters } = &self.signature;
        let tail = text.get(parameters.last()?.start..)?;
        let is_variadic = tail.contains("...") || tail.contains('…');
        (argument < parameters.len() || is_variadic).then(|| argument.min(parameters.len() - 1))
    }
}

/// The innermost call around an offset.
pub fn help(checked: &Checked, offset: usize) -> Option<SignatureHelp> {
    let (forms, argument) = match checked.frontend.notation() {
        Notation::Words { comments } => Context::new(checked.source().text(), offset, comments)
            .calls()
            .map(|call| (forms_of(checked, call.callee), call.argument))
            .find(|(forms, _)| !forms.is_empty())?,
        Notation::Characters => {
            let around =
                checked.index.calls.iter().filter(|call| checked.covers(call.span, offset));
            let call = around.max_by_key(|call| call.span.start)?;
            let argument = call.argument_ends.partition_point(|&end| (end as usize) < offset);
            (builtin_forms(checked.builtin_forms(call.builtin)), argument)
        }
    };
    let (active_form, best) = (forms.iter().enumerate())
        .min_by_key(|(_, form)| (form.parameter_for(argument).is_none(), !form.is_chosen))?;
    let active_parameter = best.parameter_for(argument).unwrap_or(argument);
    Some(SignatureHelp { forms, active_form, active_parameter })
}

/// The index may not know a call that is half typed, so names are looked up here as well.
fn forms_of(checked: &Checked, callee: Word) -> Vec<Form> {
    let target = checked.name_at(callee.start).map(|name| name.target);
    if let Some(Target::Builtin(name)) = target {
        return builtin_forms(checked.builtin_forms(name));
    }
    let chosen = target.and_then(|target| checked.symbol(target));
    let members = callee.qualifier.and_then(|module| checked.members(module, callee.start));
    let mut symbols = members.unwrap_or_else(|| checked.visible(callee.start));
    symbols.retain(|symbol| symbol.name == callee.text);
    if symbols.is_empty() {
        let mut builtins = checked.frontend.builtins();
        builtins.retain(|builtin| builtin.name.eq_ignore_ascii_case(callee.text));
        return builtin_forms(builtins);
    }
    let is_callable = |symbol: &&Symbol| {
        symbol.kind == SymbolKind::Function || !symbol.signature.parameters.is_empty()
    };
    (symbols.into_iter().filter(is_callable))
        .map(|symbol| Form {
            signature: symbol.signature.clone(),
            prose: describe::comment(checked, symbol),
            is_chosen: chosen.is_some_and(|chosen| chosen.definition == symbol.definition),
        })
        .collect()
}

fn builtin_forms(builtins: Vec<Builtin>) -> Vec<Form> {
    (builtins.into_iter().filter(|builtin| !builtin.is_constant))
        .map(|form| Form {
            signature: form.signature,
            prose: form.summary.into(),
            is_chosen: false,
        })
        .collect()
}
