//! The description of a built-in function, and the test of a call against it.

use gfxc_frontend::builtin::Signature;
use gfxc_frontend::codes::ARGUMENT_COUNT;
use gfxc_ir::diagnostic::Cause;
use gfxc_ir::program::{Intrinsic, Kinds};
use gfxc_ir::runtime::Fault;

use super::call::{Call, Outcome};
use crate::codes;

/// A built-in function.
pub struct Function {
    /// Its name.
    pub name: &'static str,
    /// What sets it apart.
    pub role: Role,
    pub(super) group: &'static str,
    pub(super) intrinsic: Option<Intrinsic>,
    pub(super) forms: &'static [Form],
}

/// What the checker must know of a function besides its forms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Nothing.
    Plain,
    /// It adds to the current path.
    BuildsPath,
    /// It paints the current path, or drops it on purpose.
    EndsPath,
    /// Its name is a value, not something to call.
    Query,
    /// A program can't name it.
    Hidden,
}

/// One way to call a function.
pub struct Form {
    /// What the call can give.
    pub result: Kinds,
    /// Whether the original interpreter lacks it.
    pub is_addition: bool,
    pub(super) parameters: &'static [Parameter],
    /// How many of the first parameters must be given.
    pub(super) required: usize,
    /// What any further arguments must be.
    pub(super) rest: Option<Parameter>,
    pub(super) summary: &'static str,
    /// It may rely on the arguments being as the parameters say.
    pub(super) run: fn(&mut Call) -> Outcome,
}

#[derive(Clone, Copy)]
pub(super) struct Parameter {
    pub name: &'static str,
    pub kinds: Kinds,
}

/// Why a call fits no form of its function.
#[derive(Debug)]
pub struct Misfit {
    /// The argument to blame, unless it is their number that is wrong.
    pub argument: Option<usize>,
    /// The error, which shows the signatures.
    pub fault: Fault,
}

impl Function {
    /// Whether the original interpreter lacks it.
    pub fn is_addition(&self) -> bool {
        self.forms.iter().all(|form| form.is_addition)
    }

    /// Everything that a call can give.
    pub fn result(&self) -> Kinds {
        self.forms.iter().map(|form| form.result).collect()
    }

    /// Each form's signature, with its summary on the line below.
    pub(super) fn usage(&self) -> String {
        let entry = |form: &Form| {
            format!("{}\n    {}", form.signature(self.name).text, form.summary.trim_start())
        };
        self.forms.iter().map(entry).collect::<Vec<_>>().join("\n")
    }

    /// The first form that can take the arguments, each given as the kinds that it may have.
    #[inline]
    pub fn fit(
        &self,
        arguments: impl ExactSizeIterator<Item = Kinds> + Clone,
    ) -> Result<&Form, Misfit> {
        let fits = |form: &&Form| {
            form.takes(arguments.len()) && form.first_refused(arguments.clone()).is_none()
        };
        self.forms.iter().find(fits).ok_or_else(|| self.misfit(&arguments.collect::<Vec<_>>()))
    }

    #[cold]
    fn misfit(&self, arguments: &[Kinds]) -> Misfit {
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

impl Form {
    #[inline]
    fn takes(&self, count: usize) -> bool {
        count >= self.required && (count <= self.parameters.len() || self.rest.is_some())
    }

    /// The position of the first argument that can't be what its parameter wants.
    #[inline]
    fn first_refused(&self, arguments: impl Iterator<Item = Kinds>) -> Option<(usize, Parameter)> {
        arguments.enumerate().find_map(|(position, kinds)| {
            let parameter = self.parameters.get(position).or(self.rest.as_ref())?;
            (!parameter.kinds.intersects(kinds)).then_some((position, *parameter))
        })
    }

    pub(super) fn signature(&self, name: &str) -> Signature {
        let (required, optional) = self.parameters.split_at(self.required);
        let parameters = (required.iter().map(|parameter| parameter.name.to_owned()))
            .chain(optional.iter().map(|parameter| format!("[{}]", parameter.name)))
            .chain(self.rest.map(|parameter| format!("{}...", parameter.name)));
        Signature::new(&format!("{name}("), parameters, ", ", ")")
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
