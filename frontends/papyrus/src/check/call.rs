//! Finds the function that a call means, or says why there is none.

use gfxc_frontend::report;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use super::{Checker, errors, hints};
use crate::builtins::Builtin;
use crate::codes;
use crate::modules::ModuleId;
use crate::runtime::inside_subcanvas;
use crate::syntax::ast::Call;
use crate::typed::{CallSite, Callee, Expression, ExpressionKind, Header, Type};

/// How many functions of one name are considered when none fits exactly.
const MOST_CANDIDATES: usize = 16;

impl<'c> Checker<'c, '_> {
    pub(super) fn call(&mut self, call: &Call) -> Expression {
        let module = match call.module {
            Some(name) => self.imported(name),
            None => Some(self.function.module),
        };
        let arguments: Vec<_> =
            call.arguments.iter().flatten().map(|each| self.value(each)).collect();
        let Some(module) = module else { return Expression::error(call.span) };
        let Some(callee) = self.exact_match(call, module, &arguments) else {
            return Expression {
                ty: self.mismatch(call, module, &arguments),
                ..Expression::error(call.span)
            };
        };
        self.check_access(call, callee);
        self.record(call, callee);
        let ty = self.header(callee).result;
        Expression { kind: ExpressionKind::Call(callee, arguments), ty, span: call.span }
    }

    /// The module whose name is at `span`.
    fn imported(&mut self, span: Span) -> Option<ModuleId> {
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

    fn builtin(&self, call: &Call) -> Option<Callee> {
        Builtin::named(self.text(call.name)).filter(|_| call.module.is_none()).map(Callee::Builtin)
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
        arguments: &[Expression],
    ) -> Option<Callee> {
        let types = || arguments.iter().map(|argument| argument.ty);
        let takes =
            |callee: &Callee| self.header(*callee).parameters.iter().map(|each| each.1).eq(types());
        self.builtin(call).filter(takes).or_else(|| {
            let signature = (self.text(call.name), types().collect());
            self.namespaces[module].signatures.get(&signature).copied().map(Callee::Function)
        })
    }

    fn record(&mut self, call: &Call, callee: Callee) {
        let is_nested = self.block.end != self.function.span.end;
        self.body.calls.push(CallSite { callee, name_span: call.name, span: call.span, is_nested });
    }

    fn check_access(&mut self, call: &Call, callee: Callee) {
        let name = self.text(call.name);
        match (callee, self.subcanvas) {
            (Callee::Builtin(Builtin::CreateCanvas | Builtin::SaveCanvas), Some(keyword)) => {
                let error = inside_subcanvas(name).at(call.span);
                self.diagnostics.push(error.with_related(keyword, "inside this"));
            }
            (Callee::Function(id), _) if call.module.is_some() => {
                let function = &self.program.functions[id];
                if !function.is_public {
                    let message = format!("`{name}` is private to its module");
                    self.diagnostics.push(
                        Diagnostic::new(codes::PRIVATE_FUNCTION, call.name, message)
                            .with_label("only `pub` functions can be called from outside")
                            .with_related(function.name_span, "defined here")
                            .with_help("put `pub` before its definition")
                            .with_fix(Span { end: function.span.start, ..function.span }, "pub "),
                    );
                }
            }
            _ => {}
        }
    }

    /// Reports a call that no function fits exactly, unless that follows from another error.
    /// Gives the type of its result, if that is beyond doubt.
    fn mismatch(&mut self, call: &Call, module: ModuleId, arguments: &[Expression]) -> Type {
        let overloads = self.namespaces[module].overloads.get(self.text(call.name));
        let overloads = overloads.into_iter().flatten().copied().map(Callee::Function);
        let candidates: Vec<_> =
            self.builtin(call).into_iter().chain(overloads).take(MOST_CANDIDATES).collect();
        let Some(&first) = candidates.first() else {
            self.unknown_function(call, module);
            return Type::Unknown;
        };
        let has_length = |callee: &Callee| self.header(*callee).parameters.len() == arguments.len();
        let same_length: Vec<_> = candidates.iter().copied().filter(has_length).collect();
        self.record(call, same_length.first().copied().unwrap_or(first));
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
        self.diagnostics.push(error);
    }

    fn unknown_function(&mut self, call: &Call, module: ModuleId) {
        let (name, is_local) = (self.text(call.name), call.module.is_none());
        if name.is_empty() || (is_local && self.namespace().stray_names.contains(name)) {
            return;
        }
        let functions = &self.program.functions[self.program.modules[module].functions.clone()];
        let functions = functions.iter().filter(|function| is_local || function.is_public);
        let builtins = Builtin::ALL.iter().filter(|_| is_local).map(|each| each.header().name);
        let names = builtins.chain(functions.map(|function| function.name));
        let hint = hints::for_function(name).filter(|_| is_local);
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
