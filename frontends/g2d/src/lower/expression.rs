//! Expressions that compute a value.

use gfxc_ir::budget;
use gfxc_ir::program::{Constant, HostId, Op, Reg, Type, UnaryOp};
use gfxc_ir::source::Span;

use super::Lowerer;
use crate::builtins;
use crate::syntax::ast::{Expr, ExprKind, Link, Suffix, SuffixKind};

impl Lowerer<'_, '_> {
    /// The dynamic value of `expr`.
    pub(super) fn value(&mut self, expr: &Expr) -> Reg {
        let value = self.typed_value(expr);
        self.dynamic(value)
    }

    pub(super) fn dynamic(&mut self, value: Reg) -> Reg {
        if self.code.type_of(value).is_dyn() { value } else { self.code.convert(Type::DYN, value) }
    }

    /// The value of `expr`, in whatever type comes naturally: a comparison gives a plain bool.
    pub(super) fn typed_value(&mut self, expr: &Expr) -> Reg {
        if budget::is_exhausted(expr.span) {
            return self.null();
        }
        self.code.at(expr.span);
        match &expr.kind {
            ExprKind::Null | ExprKind::Error(_) => self.null(),
            ExprKind::Bool(value) => self.code.constant(Constant::Bool(*value)),
            ExprKind::Int(value) => self.code.constant(Constant::I64(*value)),
            ExprKind::Float(value) => self.code.constant(Constant::F64(*value)),
            ExprKind::Str(text) => self.code.constant(Constant::Str(self.output.string(text))),
            ExprKind::Name(name) => self.read(*name),
            ExprKind::Array(elements) => {
                let elements = self.values(elements);
                self.code.at(expr.span).value(Type::DYN, Op::NewArray(elements))
            }
            ExprKind::Hash(entries) => {
                let entries = self.values(entries);
                self.code.at(expr.span).value(Type::DYN, Op::NewHash(entries))
            }
            ExprKind::Function(function) => self.closure(function),
            ExprKind::Prefix(UnaryOp::Not, operand) => {
                let operand = self.typed_value(operand);
                let truth = self.truth(operand);
                self.code.unary(UnaryOp::Not, truth)
            }
            ExprKind::Prefix(op, operand) => {
                let operand = self.value(operand);
                self.code.at(expr.span).unary(*op, operand)
            }
            ExprKind::Chain(_, links) if links.iter().any(Link::is_logical) => {
                self.condition_value(expr)
            }
            ExprKind::Chain(first, links) => self.operations(first, links),
            ExprKind::Postfix(first, suffixes) => self.postfix(first, suffixes),
            ExprKind::If(..) | ExprKind::While(_) | ExprKind::Switch(_) => {
                let result = self.code.register(Type::DYN);
                self.statement(expr, Some(result));
                result
            }
            ExprKind::Import(path) => self.import(*path),
            ExprKind::For(_)
            | ExprKind::Break
            | ExprKind::Continue
            | ExprKind::Bind(..)
            | ExprKind::Assign(..)
            | ExprKind::Store(_)
            | ExprKind::Return(_) => {
                self.statement(expr, None);
                self.null()
            }
        }
    }

    fn values(&mut self, exprs: &[Expr]) -> Box<[Reg]> {
        exprs.iter().map(|expr| self.value(expr)).collect()
    }

    /// A chain of operators, none of which short-circuits.
    pub(super) fn operations(&mut self, first: &Expr, links: &[Link]) -> Reg {
        let first = self.typed_value(first);
        links.iter().fold(first, |left, link| {
            let (left, right) = (self.dynamic(left), self.value(&link.operand));
            self.code.at(link.op_span).binary(link.op, left, right)
        })
    }

    fn postfix(&mut self, first: &Expr, suffixes: &[Suffix]) -> Reg {
        let (first, suffixes) = match (self.names.builtin(first), suffixes) {
            (Some(host), [Suffix { kind: SuffixKind::Call(arguments), span }, rest @ ..]) => {
                (self.call_builtin(host, arguments, *span), rest)
            }
            _ => (self.typed_value(first), suffixes),
        };
        suffixes.iter().fold(first, |target, suffix| {
            let target = self.dynamic(target);
            match &suffix.kind {
                SuffixKind::Call(arguments) => {
                    let arguments = self.values(arguments);
                    self.code.at(suffix.span);
                    self.call_value(target, arguments)
                }
                SuffixKind::Index(key) => self.member(key).unwrap_or_else(|| {
                    let index = self.value(key);
                    self.code.at(suffix.span).value(Type::DYN, Op::GetIndex { target, index })
                }),
            }
        })
    }

    pub(super) fn call_value(&mut self, callee: Reg, arguments: Box<[Reg]>) -> Reg {
        match *arguments {
            [first, second] if self.output.sort_is_passed_around => {
                self.call_maybe_sort(callee, first, second)
            }
            _ => self.code.value(Type::DYN, Op::CallValue(callee, arguments)),
        }
    }

    fn call_builtin(&mut self, host: HostId, arguments: &[Expr], span: Span) -> Reg {
        let values = self.values(arguments);
        self.code.at(span);
        let name = builtins::function(host).name;
        if let ("sort", &[array, key]) = (name, &*values) {
            return self.sort_with_key(array, key);
        }
        let result = self.call_host(host, values);
        // A parameter has the type of its default, so a loop that uses it can be typed.
        match (name, arguments.get(1).map(|default| &default.kind)) {
            ("param", Some(ExprKind::Int(_))) => self.code.convert(Type::I64, result),
            ("param", Some(ExprKind::Float(_))) => self.code.convert(Type::F64, result),
            _ => result,
        }
    }

    pub(super) fn call_host(&mut self, host: HostId, arguments: Box<[Reg]>) -> Reg {
        let call = Op::CallHost(host, arguments);
        match self.output.program.hosts[host.index()].result {
            Some(ty) => self.code.value(if ty.is_dyn() { Type::DYN } else { ty }, call),
            None => {
                self.code.effect(call);
                self.null()
            }
        }
    }
}
