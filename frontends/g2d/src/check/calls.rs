//! Calls whose callee is known, and whose arguments can't be what it wants.

use gfxc_frontend::report;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::program::{BinaryOp, Kinds, UnaryOp};
use gfxc_ir::source::Span;

use crate::builtins::{self, Function, Predefined};
use crate::codes;
use crate::names::{Meaning, Names, Origin, VariableId};
use crate::syntax::ast::{Expr, ExprKind};

/// The least angle that is taken for degrees. As radians it is more than a turn and a half.
const LEAST_DEGREES: f64 = 10.0;

pub fn check<'s>(
    program: &[Expr<'s>],
    names: &Names<'s>,
    text: &str,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let bound_kinds = vec![Kinds::ANY; names.variables.len()];
    let mut checker = Checker { names, text, bound_kinds, diagnostics };
    program.iter().for_each(|statement| statement.walk(&mut |expr| checker.expression(expr)));
}

struct Checker<'a, 's> {
    names: &'a Names<'s>,
    text: &'a str,
    /// For each variable, what the binding that was seen last can give it.
    bound_kinds: Vec<Kinds>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Checker<'_, '_> {
    fn expression(&mut self, expr: &Expr) {
        if let ExprKind::Bind(name, value) = &expr.kind
            && let Some(variable) = self.names.use_of(*name).variables().next()
        {
            self.bound_kinds[variable] = self.kinds(value);
        }
        let Some((callee, arguments, span)) = expr.first_call() else { return };
        let is_half_typed = !self.text[span.range()].ends_with(')')
            || arguments.iter().any(|argument| matches!(argument.kind, ExprKind::Error(_)));
        if is_half_typed {
            return;
        }
        if let Some(host) = self.names.builtin(callee) {
            self.builtin_call(builtins::function(host), arguments, span);
        } else if let Some(variable) = self.names.fixed_variable(callee) {
            self.user_call(variable, arguments.len(), span);
        }
    }

    fn builtin_call(&mut self, function: &Function, arguments: &[Expr], span: Span) {
        let kinds: Vec<_> = arguments.iter().map(|argument| self.kinds(argument)).collect();
        match (function.fit(kinds.into_iter()), function.name, arguments) {
            (Err(misfit), ..) => {
                let span = misfit.argument.map_or(span, |position| arguments[position].span);
                self.diagnostics.push(misfit.fault.at(span));
            }
            (_, "rotate", [angle, ..])
            | (_, "routeTo", [_, angle])
            | (_, "arc" | "ellArc", [.., angle]) => self.angle(angle),
            _ => {}
        }
    }

    fn angle(&mut self, angle: &Expr) {
        let is_round = |number: &f64| number % 5.0 == 0.0 || number % 1.5 == 0.0;
        let is_likely = |number: &f64| (LEAST_DEGREES..=360.0).contains(&number.abs());
        if let Some(number) = angle.number().filter(is_likely).filter(is_round) {
            let converted = format!("radians({number})");
            self.diagnostics.push(
                Diagnostic::new(codes::DEGREES, angle.span, "this angle looks like degrees")
                    .with_label("expected radians, in which a whole turn is about 6.28")
                    .with_help(format!("write `{converted}`"))
                    .with_fix(angle.span, converted),
            );
        }
    }

    fn user_call(&mut self, variable: VariableId, given: usize, span: Span) {
        let variable = &self.names.variables[variable];
        let Origin::Function(scope) = variable.origin else { return };
        let (name, needed) = (variable.name.text, self.names.scopes[scope].parameters.len());
        if given < needed {
            let message = format!("too few arguments to `{name}`");
            self.diagnostics.push(
                Diagnostic::new(codes::MISSING_ARGUMENTS, span, message)
                    .with_label(format!(
                        "expected {}, found {given}",
                        report::count(needed, "argument")
                    ))
                    .with_related(variable.name.span, "it is defined here"),
            );
        }
    }

    /// Everything that `expr` can give.
    fn kinds(&self, expr: &Expr) -> Kinds {
        match &expr.kind {
            ExprKind::Null => Kinds::NULL,
            ExprKind::Bool(_) | ExprKind::Prefix(UnaryOp::Not, _) => Kinds::BOOL,
            ExprKind::Int(_) => Kinds::INT,
            ExprKind::Float(_) => Kinds::FLOAT,
            ExprKind::Str(_) => Kinds::STR,
            ExprKind::Array(_) => Kinds::ARRAY,
            ExprKind::Hash(_) => Kinds::HASH,
            ExprKind::Function(_) => Kinds::CLOSURE,
            ExprKind::Prefix(..) => Kinds::NUMBER,
            ExprKind::Name(name) => match self.names.use_of(*name).meaning() {
                Some(Meaning::Predefined(Predefined::Function(_))) => Kinds::BUILTIN,
                Some(Meaning::Predefined(_)) => Kinds::FLOAT,
                _ => self.names.fixed_variable(expr).map_or(Kinds::ANY, |id| self.bound_kinds[id]),
            },
            ExprKind::Chain(_, links) => match links.last().map(|link| (link.op, &link.operand)) {
                Some((BinaryOp::Add, operand)) => match self.kinds(operand) {
                    Kinds::STR => Kinds::STR,
                    kinds if Kinds::NUMBER.contains(kinds) => Kinds::NUMBER,
                    _ => Kinds::NUMBER | Kinds::STR,
                },
                Some((BinaryOp::Sub | BinaryOp::Mul | BinaryOp::Div | BinaryOp::Rem, _)) => {
                    Kinds::NUMBER
                }
                _ => Kinds::BOOL,
            },
            ExprKind::Postfix(callee, suffixes) if suffixes.len() == 1 => {
                let function = self.names.builtin(callee).map(builtins::function);
                function
                    .map(Function::result)
                    .filter(|kinds| !kinds.is_empty())
                    .unwrap_or(Kinds::ANY)
            }
            _ => Kinds::ANY,
        }
    }
}
