//! Finds the function that a call means, or says why there is none.

use gfxc_frontend::report;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use super::{Checker, errors, hints};
use crate::builtins::Builtin;
use crate::codes;
use crate::modules::ModuleId;
use crate::runtime::{inside_subcanvas, parameters};
use crate::syntax::ast::Call;
use crate::typed::{CallSite, Callee, Expression, ExpressionKind, FunctionId, Header, Type};

/// How many functions of one name are considered when none fits exactly.
const MOST_CANDIDATES: usize = 16;

/// Where a call stands. `range` is a built-in in the head of a `for`, and nothing else is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    Ordinary,
    ForHead,
}

impl<'c> Checker<'c, '_> {
    pub(super) fn call(&mut self, call: &Call) -> Expression {
        self.call_at(call, Position::Ordinary)
    }

    pub(super) fn call_at(&mut self, call: &Call, position: Position) -> Expression {
        let module = match call.module {
            Some(name) => self.imported(name),
            None => Some(self.function.module),
        };
        let arguments: Vec<_> =
            call.arguments.iter().flatten().map(|each| self.value(each)).collect();
        let Some(module) = module else { return Expression::error(call.span) };
        let Some(callee) = self.exact_match(call, module, position, &arguments) else {
            return Expression {
                ty: self.mismatch(call, module, position, &arguments),
                ..Expression::error(call.span)
            };
        };
        self.check_use(call, callee, &arguments);
        self.record(callee, call.name, call.span);
        let ty = self.header(callee).result;
        Expression { kind: ExpressionKind::Call(callee, arguments), ty, span: call.span }
    }

    /// The module whose name is at `span`.
    pub(super) fn imported(&mut self, span: Span) -> Option<ModuleId> {
        let (name, namespace) = (self.text(span), self.namespace());
        if let Some(&position) = namespace.imports.get(name) {
            self.body.import_uses.push((span, position));
            return self.module.imports[position].target;
        }
        // An import whose name couldn't be read may have been this one.
        if !namespace.imports.contains_key("") && !namespace.stray_names.contains(name) {
            let names = self.module.imports.iter().map(|import| self.text(import.name));
            let error = errors::unknown("module", name, span, names, None, self.diagnostics);
            self.diagnostics.push(if self.visible.contains_key(name) {
                error.with_help(format!("a value has no members: pass it, as in `red({name})`"))
            } else if error.help.is_empty() {
                error.with_help(format!("import it with `import \"{name}\";`"))
            } else {
                error
            });
        }
        None
    }

    fn builtins(&self, call: &Call, position: Position) -> impl Iterator<Item = Callee> {
        let name = if call.module.is_none() { self.text(call.name) } else { "" };
        Builtin::named(name)
            .filter(move |builtin| builtin.is_range() == (position == Position::ForHead))
            .map(Callee::Builtin)
    }

    fn header(&self, callee: Callee) -> Header<'c> {
        match callee {
            Callee::Function(id) => self.program.functions[id].header(),
            Callee::Builtin(builtin) => builtin.header(),
        }
    }

    fn exact_match(
        &self,
        call: &Call,
        module: ModuleId,
        position: Position,
        arguments: &[Expression],
    ) -> Option<Callee> {
        let signature = (self.text(call.name), arguments.iter().map(|each| each.ty).collect());
        let own = self.namespaces[module].signatures.get(&signature).copied();
        (own.filter(|_| position == Position::Ordinary).map(Callee::Function)).or_else(|| {
            self.builtins(call, position).find(|&callee| self.header(callee).takes(&signature.1))
        })
    }

    pub(super) fn record(&mut self, callee: Callee, name_span: Span, span: Span) {
        let is_nested = self.block.end != self.function.span.end;
        self.body.calls.push(CallSite { callee, name_span, span, is_nested });
    }

    /// Checks what the types of a call don't show.
    fn check_use(&mut self, call: &Call, callee: Callee, arguments: &[Expression]) {
        match (callee, self.subcanvas) {
            (Callee::Builtin(builtin), Some(keyword))
                if builtin.pushes_canvas() || builtin == Builtin::SaveCanvas =>
            {
                let error = inside_subcanvas(self.text(call.name)).at(call.span);
                self.diagnostics.push(error.with_related(keyword, "inside this"));
            }
            (Callee::Builtin(builtin), _) if builtin.is_param() => {
                self.check_param(call, arguments)
            }
            (Callee::Function(id), _) if call.module.is_some() => self.check_public(id, call.name),
            _ => {}
        }
    }

    pub(super) fn check_public(&mut self, id: FunctionId, name: Span) {
        let function = &self.program.functions[id];
        if !function.is_public {
            let message = format!("`{}` is private to its module", function.name);
            self.diagnostics.push(
                Diagnostic::new(codes::PRIVATE_FUNCTION, name, message)
                    .with_label("only what is `pub` can be used from outside")
                    .with_related(function.name_span, "defined here")
                    .with_help("put `pub` before its definition")
                    .with_fix(Span { end: function.span.start, ..function.span }, "pub "),
            );
        }
    }

    /// Finds now what a run would find wrong with a `param` of literals.
    fn check_param(&mut self, call: &Call, arguments: &[Expression]) {
        let [Expression { kind: ExpressionKind::Text(name), .. }, values @ ..] = arguments else {
            return;
        };
        let name = self.text(*name);
        self.body.parameter_names.push(name);
        let literals: Option<Vec<_>> = values.iter().map(Expression::literal).collect();
        if let Some(Err(fault)) = literals.map(|literals| parameters::check(name, &literals)) {
            self.diagnostics.push(fault.at(call.span));
        }
    }

    /// Reports a call that no function fits exactly, unless that follows from another error.
    /// Gives the type of its result, if that is beyond doubt.
    fn mismatch(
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
        // With one int among floats, converting it is what was meant.
        let as_floats = |ty| if ty == Type::Int { Type::Float } else { ty };
        let floats: Vec<_> = arguments.iter().map(|each| as_floats(each.ty)).collect();
        let mut ints = arguments.iter().filter(|each| each.ty == Type::Int);
        if let (Some(int), None) = (ints.next(), ints.next())
            && headers.iter().any(|header| header.takes(&floats))
        {
            error = errors::with_conversion(error, self.found(int.span, int.ty), Type::Float);
        }
        self.diagnostics.push(error);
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
