//! Says why no function fits a call.

use gfxc_frontend::report;
use gfxc_ir::diagnostic::Diagnostic;

use super::call::Position;
use super::{Checker, errors, hints};
use crate::builtins::Builtin;
use crate::codes;
use crate::modules::ModuleId;
use crate::syntax::ast::{Call, Literal};
use crate::typed::{Callee, Expression, Header, Type};

/// How many functions of one name are considered when none fits exactly.
const MOST_CANDIDATES: usize = 16;

impl Checker<'_, '_> {
    /// Reports a call that no function fits exactly, unless that follows from another error.
    /// Gives the type of its result, if that is beyond doubt.
    pub(super) fn mismatch(
        &mut self,
        call: &Call,
        module: ModuleId,
        position: Position,
        arguments: &[Expression],
    ) -> Type {
        let overloads = self.namespaces[module].overloads.get(self.text(call.name));
        let overloads = overloads.filter(|_| position == Position::Ordinary);
        let overloads = overloads.into_iter().flatten().copied().map(Callee::Function);
        let builtins = self.builtins(call, position).filter(|&builtin| {
            let types: Vec<_> = self.header(builtin).parameters.iter().map(|each| each.1).collect();
            !self.namespaces[module].signatures.contains_key(&(self.text(call.name), types))
        });
        let candidates: Vec<_> = builtins.chain(overloads).take(MOST_CANDIDATES).collect();
        let Some(&first) = candidates.first() else {
            self.unknown_function(call, module);
            return Type::Unknown;
        };
        let has_length = |callee: &Callee| self.header(*callee).parameters.len() == arguments.len();
        let same_length: Vec<_> = candidates.iter().copied().filter(has_length).collect();
        self.record(same_length.first().copied().unwrap_or(first), call.name, call.span);
        let is_incomplete = |callee: &Callee| match *callee {
            Callee::Function(id) => !self.program.functions[id].is_complete,
            Callee::Builtin(_) => false,
        };
        if call.arguments.iter().any(Option::is_none) || candidates.iter().any(is_incomplete) {
            return Type::Unknown;
        }
        match (&candidates[..], &same_length[..]) {
            (&[only], []) => self.wrong_count(call, self.header(only), arguments.len()),
            (_, &[only]) if let Some(error) = self.misused_builtin(call, only, arguments) => {
                self.diagnostics.push(error)
            }
            (_, &[only]) => self.wrong_types(self.header(only), arguments),
            _ => self.no_overload(call, &candidates, arguments),
        }
        if candidates.len() == 1 { self.header(first).result } else { Type::Unknown }
    }

    fn wrong_count(&mut self, call: &Call, header: Header, found: usize) {
        let expected = report::count(header.parameters.len(), "argument");
        let mut error = report::argument_count(header.name, &expected, found, call.span);
        let ends_in_color = header.parameters.last().is_some_and(|&(_, ty)| ty == Type::Color);
        if ends_in_color && matches!(found.checked_sub(header.parameters.len()), Some(2 | 3)) {
            error =
                error.with_help("a colour is one argument: `rgb(r, g, b)` or `rgba(r, g, b, a)`");
        }
        self.diagnostics.push(error.with_help(signature_help(header)));
    }

    /// The error for a call in which converting each argument would compile, and still be wrong.
    fn misused_builtin(
        &self,
        call: &Call,
        callee: Callee,
        arguments: &[Expression],
    ) -> Option<Diagnostic> {
        use Builtin::*;
        let (Callee::Builtin(builtin), [first, ..]) = (callee, arguments) else { return None };
        let is_fraction =
            |it: &&Expression| matches!(it.literal(), Some(Literal::Float(x)) if x.fract() != 0.0);
        let error = |argument: &Expression, expected, help: &str| {
            let error = errors::mismatch(expected, self.found(argument.span, argument.ty));
            Diagnostic { help: vec![help.into()], fix: None, ..error }
        };
        Some(match (builtin, first.ty) {
            (ToFloat, Type::Float) | (ToInt | Floor | Ceil, Type::Int) => {
                let help = format!("it is {} already: leave the call out", first.ty);
                let expected = builtin.header().parameters[0].1;
                error(first, expected, &help)
                    .with_fix(call.span, format!("({})", self.text(first.span)))
            }
            (Rgb | Rgba, _) => {
                let help =
                    "a channel runs from 0 to 255; for `x` from 0 to 1, write `int(x * 255.0)`";
                error(arguments.iter().find(is_fraction)?, Type::Int, help)
            }
            (RangeTo | Range | RangeBy, _) => {
                let help = "count in ints, and divide in the body: `t: float = float(i) / n;`";
                error(arguments.iter().find(is_fraction)?, Type::Int, help)
            }
            _ => return None,
        })
    }

    fn wrong_types(&mut self, header: Header, arguments: &[Expression]) {
        for (argument, &(_, ty)) in arguments.iter().zip(header.parameters) {
            if !argument.ty.fits(ty) {
                let error = errors::mismatch(ty, self.found(argument.span, argument.ty));
                self.diagnostics.push(error.with_help(signature_help(header)));
            }
        }
    }

    fn no_overload(&mut self, call: &Call, candidates: &[Callee], arguments: &[Expression]) {
        let headers: Vec<_> = candidates.iter().map(|&callee| self.header(callee)).collect();
        let parameters = headers.iter().flat_map(|header| header.parameters).map(|&(_, ty)| ty);
        let types = || arguments.iter().map(|argument| argument.ty);
        if types().chain(parameters).any(|ty| ty == Type::Unknown) {
            return;
        }
        let (name, types) = (self.text(call.name), types().map(Type::name).collect::<Vec<_>>());
        let message = format!("no function `{name}` takes `({})`", types.join(", "));
        let mut error = Diagnostic::new(codes::NO_OVERLOAD, call.span, message)
            .with_label("arguments must have exactly the parameters' types");
        error
            .help
            .extend(headers.iter().map(|header| format!("there is `{}`", header.signature().text)));
        if let Some(new) = headers.iter().find_map(|&header| self.converted(header, arguments))
            && let (Some(first), Some(last)) = (arguments.first(), arguments.last())
        {
            error = error
                .with_help(format!("write `{name}({new})`"))
                .with_fix(first.span.to(last.span), new);
        }
        self.diagnostics.push(error);
    }

    /// The arguments as `header` takes them, if its floats and colours can be had with no loss.
    fn converted(&self, header: Header, arguments: &[Expression]) -> Option<String> {
        let convert = |(argument, &(_, wanted)): (&Expression, &(&str, Type))| {
            let found = self.found(argument.span, argument.ty);
            match wanted {
                _ if wanted == found.ty => Some(found.text.into()),
                Type::Float | Type::Color => errors::conversion(found, wanted).ok(),
                _ => None,
            }
        };
        let texts =
            arguments.iter().zip(header.parameters).map(convert).collect::<Option<Vec<_>>>()?;
        (header.parameters.len() == arguments.len()).then(|| texts.join(", "))
    }

    fn unknown_function(&mut self, call: &Call, module: ModuleId) {
        let (name, is_local) = (self.text(call.name), call.module.is_none());
        if name.is_empty() || (is_local && self.namespace().stray_names.contains(name)) {
            return;
        }
        let functions = &self.program.functions[self.program.modules[module].functions.clone()];
        let functions =
            functions.iter().filter(|each| !each.is_constant && (is_local || each.is_public));
        let builtins = Builtin::all()
            .filter(|each| is_local && !each.is_range())
            .map(|each| each.header().name);
        let names = builtins.chain(functions.map(|function| function.name));
        let hint = match self.namespaces[module].constants.contains_key(name) {
            true => Some("it is a constant: leave out the parentheses"),
            false => hints::for_function(name).filter(|_| is_local),
        };
        let mut error = errors::unknown("function", name, call.name, names, hint, self.diagnostics);
        if let Some(module) = call.module {
            error = error.with_label(format!("`{}` has no such function", self.text(module)));
        } else if let Some(module) = self.exporter_of(name) {
            let qualified = format!("{module}.{name}");
            error.help = vec![format!("an imported function needs its module: `{qualified}`")];
            error = error.with_fix(call.name, qualified);
        }
        self.diagnostics.push(error);
    }

    /// The name of an imported module that has a function called `name`.
    fn exporter_of(&self, name: &str) -> Option<&str> {
        let has_it = |target: ModuleId| self.namespaces[target].overloads.contains_key(name);
        let mut imports = self.module.imports.iter().take(MOST_CANDIDATES);
        imports
            .find(|import| import.target.is_some_and(has_it))
            .map(|import| self.text(import.name))
    }
}

fn signature_help(header: Header) -> String {
    format!("the signature is `{}`", header.signature().text)
}
