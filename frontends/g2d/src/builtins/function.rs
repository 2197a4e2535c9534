//! The description of a built-in function, and the test of a call against it.

use gfxc_frontend::builtin::Signature;
use gfxc_ir::program::{Intrinsic, Kinds};

use super::call::{Call, Outcome};
use super::misfit::Misfit;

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
}

impl Form {
    #[inline]
    pub(super) fn takes(&self, count: usize) -> bool {
        count >= self.required && (count <= self.parameters.len() || self.rest.is_some())
    }

    /// The position of the first argument that can't be what its parameter wants.
    #[inline]
    pub(super) fn first_refused(
        &self,
        arguments: impl Iterator<Item = Kinds>,
    ) -> Option<(usize, Parameter)> {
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
