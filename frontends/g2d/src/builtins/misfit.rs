//! The error for a call that fits no form of its built-in.

use gfxc_frontend::codes::ARGUMENT_COUNT;
use gfxc_ir::diagnostic::Cause;
use gfxc_ir::program::Kinds;
use gfxc_ir::runtime::Fault;

use super::function::{Function, Parameter};
use crate::codes;

/// Why a call fits no form of its function.
#[derive(Debug)]
pub struct Misfit {
    /// The argument to blame, unless it is their number that is wrong.
    pub argument: Option<usize>,
    /// The error, which shows the signatures.
    pub fault: Fault,
}

impl Function {
    #[cold]
    pub(super) fn misfit(&self, arguments: &[Kinds]) -> Misfit {
        let refusals: Vec<_> = (self.forms.iter().filter(|form| form.takes(arguments.len())))
            .filter_map(|form| form.first_refused(arguments.iter().copied()))
            .collect();
        // The form that got furthest is the likeliest to be the one that was meant.
        let argument = refusals.iter().map(|&(position, _)| position).max();
        let fault = match argument {
            Some(position) => {
                let there = refusals.iter().filter(|refusal| refusal.0 == position);
                let parameters: Vec<_> = there.map(|&(_, parameter)| parameter).collect();
                let fault = self.wrong_kind(&parameters, arguments[position]);
                let is_null = arguments[position] == Kinds::NULL;
                if is_null { fault.with_cause(Cause::NullArgument(position)) } else { fault }
            }
            None => self.wrong_count(arguments.len()),
        };
        let signatures =
            self.forms.iter().map(|form| format!("`{}`", form.signature(self.name).text));
        let fault = fault.with_help(format!("call it as {}", alternatives(signatures)));
        let fault = match self.name {
            "fill" | "stroke" => fault.with_help(format!(
                "`{0}` paints the current path; `{0}Color` sets the colour",
                self.name
            )),
            _ => fault,
        };
        Misfit { argument, fault }
    }

    fn wrong_kind(&self, parameters: &[Parameter], found: Kinds) -> Fault {
        let expected: Kinds = parameters.iter().map(|parameter| parameter.kinds).collect();
        let place = match parameters {
            [only] => format!(" for `{}`", only.name),
            _ => String::new(),
        };
        let message = format!("`{}` cannot take {}{place}", self.name, describe(found));
        let fault = Fault::new(codes::ARGUMENT_TYPE, message).with_label(format!(
            "expected {}, found {}",
            describe(expected),
            describe(found)
        ));
        if found == Kinds::STR && expected == Kinds::NUMBER {
            fault.with_help("`float(x)` reads a number from a string")
        } else if expected == Kinds::STR && self.group == "Text" {
            fault.with_help("`str(x)` turns any value into a string")
        } else {
            fault
        }
    }

    fn wrong_count(&self, found: usize) -> Fault {
        let open_from = self.forms.iter().filter(|form| form.rest.is_some());
        let (counts, is_singular) = match open_from.map(|form| form.required).min() {
            Some(least) => (format!("at least {least}"), least == 1),
            None => {
                let mut counts: Vec<_> = (self.forms.iter())
                    .flat_map(|form| form.required..=form.parameters.len())
                    .collect();
                counts.sort_unstable();
                counts.dedup();
                let text = match counts[..] {
                    [0] => "no".into(),
                    _ => alternatives(counts.iter().map(usize::to_string)),
                };
                (text, counts.last() == Some(&1))
            }
        };
        let noun = if is_singular { "argument" } else { "arguments" };
        Fault::new(ARGUMENT_COUNT, format!("wrong number of arguments to `{}`", self.name))
            .with_label(format!("expected {counts} {noun}, found {found}"))
    }
}

/// A set of kinds as a message names it, such as "a string or an array".
pub fn describe(kinds: Kinds) -> String {
    let number = match kinds & Kinds::NUMBER {
        Kinds::INT => "an int",
        Kinds::FLOAT => "a float",
        _ => "a number",
    };
    let names = [
        (Kinds::BOOL, "a bool"),
        (Kinds::NUMBER, number),
        (Kinds::STR, "a string"),
        (Kinds::ARRAY, "an array"),
        (Kinds::HASH, "a hash"),
        (Kinds::BUILTIN | Kinds::CLOSURE, "a function"),
        (Kinds::IMAGE, "an image"),
        (Kinds::NULL, "null"),
    ];
    let present = names.into_iter().filter(|&(kind, _)| kinds.intersects(kind));
    alternatives(present.map(|(_, name)| name.to_owned()))
}

/// "a", "a or b", "a, b or c".
pub(super) fn alternatives(items: impl Iterator<Item = String>) -> String {
    match items.collect::<Vec<_>>().as_slice() {
        [others @ .., last] if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        items => items.concat(),
    }
}
