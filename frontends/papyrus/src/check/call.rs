//! Finds the function that a call means, and checks its use.

use gfxc_frontend::color;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::source::Span;

use super::{Checker, errors};
use crate::builtins::Builtin;
use crate::codes;
use crate::modules::ModuleId;
use crate::runtime::{inside_subcanvas, parameters};
use crate::syntax::ast::{Call, Literal};
use crate::typed::{CallSite, Callee, Expression, ExpressionKind, FunctionId, Header};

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

    pub(super) fn builtins(&self, call: &Call, position: Position) -> impl Iterator<Item = Callee> {
        let name = if call.module.is_none() { self.text(call.name) } else { "" };
        Builtin::named(name)
            .filter(move |builtin| builtin.is_range() == (position == Position::ForHead))
            .map(Callee::Builtin)
    }

    pub(super) fn header(&self, callee: Callee) -> Header<'c> {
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
            (Callee::Builtin(Builtin::Hsl), _) => {
                self.diagnostics.extend(hsl_of_fractions(arguments))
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
}

/// The warning for `hsl(h, 1.0, 0.5)`, as shaders write it.
fn hsl_of_fractions(arguments: &[Expression]) -> Option<Diagnostic> {
    let [_, saturation, lightness] = arguments else { return None };
    let (Literal::Float(s), Literal::Float(l)) = (saturation.literal()?, lightness.literal()?)
    else {
        return None;
    };
    let [s, l] = color::as_percentages([s.into(), l.into()])?;
    let (span, new) = (saturation.span.to(lightness.span), format!("{s:?}, {l:?}"));
    let warning = Diagnostic::new(codes::HSL_SCALE, span, "this colour is nearly black")
        .with_label("`hsl` takes a saturation and a lightness of 0 to 100")
        .with_help(format!("write `{new}`"));
    Some(warning.with_fix(span, new))
}
