//! The uses of what the original interpreter lacks.

use gfxc_frontend::color::hex;
use gfxc_frontend::report::not_portable;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::program::Kinds;
use gfxc_ir::source::Span;
use rustc_hash::FxHashMap;

use super::kinds::Inference;
use crate::builtins::{self, Predefined};
use crate::modules::Module;
use crate::names::{Meaning, VariableId};
use crate::syntax::ast::{Expr, ExprKind, SuffixKind};

/// How many colours of a palette are looked at for each use of it.
const MOST_EXAMINED: usize = 64;

/// A warning for each. `import` isn't among them: the original's 0.4 has it.
pub fn check(module: &Module) -> Vec<Diagnostic> {
    let mut finder = Finder {
        inference: Inference::new(module),
        values: FxHashMap::default(),
        warnings: Vec::new(),
    };
    module.walk(&mut |expr| finder.expression(expr));
    for &key in module.members.keys() {
        let span = module.name_in_key(key);
        if !module.source(span).starts_with(|first: char| first.is_ascii_uppercase()) {
            finder.warn("way to read a module's name that has no capital", span);
        }
    }
    finder.warnings
}

struct Finder<'a, 's> {
    inference: Inference<'a, 's>,
    /// What each variable was last bound to.
    values: FxHashMap<VariableId, &'a Expr<'s>>,
    warnings: Vec<Diagnostic>,
}

impl<'a, 's> Finder<'a, 's> {
    fn warn(&mut self, what: &str, span: Span) {
        self.warnings.push(not_portable("g2D", what, span));
    }

    fn warn_of_word(&mut self, span: Span) {
        self.warn(&format!("`{}`", self.inference.module.source(span)), span);
    }

    fn expression(&mut self, expr: &'a Expr<'s>) {
        let module = self.inference.module;
        match &expr.kind {
            ExprKind::Bind(name, value) => {
                self.values.extend(module.names.use_of(*name).variables().map(|id| (id, &**value)));
            }
            ExprKind::For(each) => {
                self.warn("`for`", Span { end: each.variable.span.end, ..expr.span })
            }
            ExprKind::Break | ExprKind::Continue => self.warn_of_word(expr.span),
            ExprKind::Assign(_, operator, _) if module.source(*operator) != "=" => {
                self.warn_of_word(*operator)
            }
            ExprKind::Store(store) => {
                store.operator.into_iter().for_each(|(_, span)| self.warn_of_word(span));
                self.index(&store.index);
            }
            ExprKind::Name(name) => {
                if let Some(Meaning::Predefined(Predefined::Function(host))) =
                    module.names.use_of(*name).meaning()
                    && builtins::function(host).is_addition()
                {
                    self.warn_of_word(name.span);
                }
            }
            ExprKind::Postfix(_, suffixes) => {
                for suffix in suffixes {
                    if let SuffixKind::Index(index) = &suffix.kind {
                        self.index(index);
                    }
                }
                self.call(expr);
            }
            _ => {}
        }
    }

    fn index(&mut self, index: &Expr) {
        if self.inference.kinds(index) == Kinds::FLOAT {
            self.warn("floats as indices", index.span);
        }
    }

    /// Checks a colour, or else the literals in the variable or the palette that it comes from.
    fn color(&mut self, color: &Expr<'s>) {
        let names = &self.inference.module.names;
        let value_of = |expr| self.values.get(&names.fixed_variable(expr)?).copied();
        let sources = match &color.kind {
            ExprKind::Postfix(palette, suffixes) if matches!(&suffixes[..], [it] if !it.is_call()) => {
                match &value_of(palette).unwrap_or(palette).kind {
                    ExprKind::Array(elements) => &elements[..elements.len().min(MOST_EXAMINED)],
                    _ => &[],
                }
            }
            _ => std::slice::from_ref(value_of(color).unwrap_or(color)),
        };
        let is_css = |it: &Expr| matches!(&it.kind, ExprKind::Str(text) if hex(text).is_none());
        if sources.iter().any(is_css) {
            self.warn("colour strings but hex ones", color.span);
        } else if sources.iter().any(|it| !self.inference.kinds(it).contains(Kinds::STR)) {
            self.warn("arrays or gradients as colours", color.span);
        }
    }

    /// The arguments that the original's own built-ins don't take there.
    fn call(&mut self, expr: &Expr<'s>) {
        let Some((name, arguments)) = self.inference.module.names.builtin_call(expr) else {
            return;
        };
        match (name, arguments) {
            ("fillColor" | "strokeColor" | "pencolor", [color]) => self.color(color),
            ("text" | "textWidth", [Expr { kind: ExprKind::Str(text), span }, ..])
                if text.contains('\n') =>
            {
                self.warn("line breaks in text", *span);
            }
            ("snapshot", [Expr { kind: ExprKind::Str(name), span }])
                if name
                    .rsplit_once('.')
                    .is_some_and(|(_, extension)| !extension.eq_ignore_ascii_case("png")) =>
            {
                self.warn("picture formats but PNG", *span);
            }
            ("push", [_, _]) => self.warn("`push(array, value)`; it has `append`", expr.span),
            ("fillAndStroke", [keep]) => {
                self.warn("way to keep the path in `fillAndStroke`", keep.span)
            }
            ("printf" | "sprintf", [Expr { kind: ExprKind::Str(pattern), .. }, values @ ..]) => {
                for (verb, value) in verbs(pattern).zip(values) {
                    if "feg".contains(verb) && self.inference.kinds(value) == Kinds::INT {
                        self.warn(&format!("`%{verb}` for ints"), value.span);
                    }
                }
            }
            _ => {}
        }
    }
}

/// The verbs of a `printf` pattern that take a value.
fn verbs(pattern: &str) -> impl Iterator<Item = char> {
    let mut characters = pattern.chars();
    let next = move || {
        characters.find(|&each| each == '%')?;
        characters.find(|&each| each == '%' || each.is_ascii_alphabetic())
    };
    std::iter::from_fn(next).filter(|&verb| verb != '%')
}
