//! Names and calls from other languages and drawing libraries, rewritten as g2D's.

mod table;

use gfxc_frontend::report::foreign_habit;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::program::Kinds;
use gfxc_ir::source::Span;
use rustc_hash::FxHashMap;

use super::kinds::Inference;
use crate::advice::NO_METHODS;
use crate::builtins::{self, Predefined};
use crate::modules::Module;
use crate::syntax::ast::{Expr, ExprKind, Name, Suffix, SuffixKind};
use table::{NAMESPACES, advice, call_template, setter, synonym};

/// A use of a name, such as `TAU`, `Math.floor(x)` or `ctx.lineWidth = 2`.
#[derive(Clone, Copy)]
pub struct Site<'a, 's> {
    /// The name, or what follows the dot after one of the [`NAMESPACES`].
    word: &'a str,
    /// The name with any namespace.
    name: Span,
    whole: Span,
    form: Form<'a, 's>,
}

#[derive(Clone, Copy)]
enum Form<'a, 's> {
    Read,
    Call(&'a [Expr<'s>]),
    Assignment(&'a Expr<'s>),
}

impl<'a, 's> Site<'a, 's> {
    pub fn bare(word: &'a str, span: Span) -> Self {
        Self { word, name: span, whole: span, form: Form::Read }
    }

    /// The sites that are more than a bare name, by the span of the name that each starts with.
    pub fn all(module: &'a Module<'s>) -> FxHashMap<Span, Self> {
        let mut sites = FxHashMap::default();
        module.walk(&mut |expr| sites.extend(Self::of(expr, module)));
        sites
    }

    fn of(expr: &'a Expr<'s>, module: &Module) -> Option<(Span, Self)> {
        let name_of = |expr: &'a Expr<'s>| {
            if let ExprKind::Name(name) = expr.kind { Some(name) } else { None }
        };
        let qualified = |first: Name, key: &'a Expr<'s>| match &key.kind {
            ExprKind::Str(word)
                if NAMESPACES.contains(&first.text) && module.source(key.span) == word =>
            {
                Some(Self::bare(word, first.span.to(key.span)))
            }
            _ => None,
        };
        let (first, site, form, end) = match &expr.kind {
            ExprKind::Assign(name, equals, value) if module.source(*equals) == "=" => {
                (*name, Self::bare(name.text, name.span), Form::Assignment(value), value.span)
            }
            ExprKind::Store(store) if store.operator.is_none() => {
                let first = name_of(&store.target)?;
                (
                    first,
                    qualified(first, &store.index)?,
                    Form::Assignment(&store.value),
                    store.value.span,
                )
            }
            ExprKind::Postfix(first, suffixes) => {
                let first = name_of(first)?;
                let (site, rest) = match &suffixes.first()?.kind {
                    SuffixKind::Index(key) => (qualified(first, key)?, &suffixes[1..]),
                    SuffixKind::Call(_) => (Self::bare(first.text, first.span), &suffixes[..]),
                };
                match rest.first() {
                    Some(Suffix { kind: SuffixKind::Call(arguments), span }) => {
                        (first, site, Form::Call(arguments), *span)
                    }
                    _ => (first, site, Form::Read, site.name),
                }
            }
            _ => return None,
        };
        Some((first.span, Self { whole: site.name.to(end), form, ..site }))
    }

    pub fn is_call(self) -> bool {
        matches!(self.form, Form::Call(_))
    }

    /// Whether the predefined name `word` can stand in for this one.
    pub fn fits(self, word: &str, inference: &Inference) -> bool {
        match (builtins::lookup(word), self.form) {
            (Some(Predefined::Function(_)), Form::Call(arguments)) => {
                takes(word, arguments, inference)
            }
            (Some(Predefined::Function(_)), _) => true,
            (_, form) => matches!(form, Form::Read),
        }
    }

    fn habit(self, help: &str, module: &Module) -> Diagnostic {
        foreign_habit(self.name, format!("g2D has no `{}`", module.source(self.name)), help)
    }

    fn rewritten(self, new: String, module: &Module) -> Diagnostic {
        self.habit(&format!("write `{new}`"), module).with_fix(self.whole, new)
    }
}

/// The error for a name that nothing binds, if it is from another language or library.
pub fn error(site: Site, inference: &Inference) -> Option<Diagnostic> {
    let (module, word) = (inference.module, site.word);
    let written = module.source(site.name);
    let own = if written == "console.log" { None } else { builtins::lookup(word).map(|_| word) };
    if let Form::Assignment(_) = site.form {
        return property_error(site, inference)
            .or_else(|| Some(site.habit(advice(word).unwrap_or(table::NO_PREFIX), module)));
    }
    if let Form::Call(arguments) = site.form
        && let Some(new) =
            [written, word].into_iter().find_map(|name| other_form(name, arguments, inference))
        && own.is_none_or(|own| !site.fits(own, inference))
    {
        return Some(site.rewritten(new, module));
    }
    let counterpart = synonym(written).or(own).or_else(|| synonym(word));
    if let Some(new) = counterpart.filter(|new| site.fits(new, inference)) {
        return Some(site.habit(&format!("write `{new}`"), module).with_fix(site.name, new));
    }
    if let Some(help) = advice(word) {
        let error = site.habit(help, module);
        let is_needless = site.is_call() && table::NEEDLESS.contains(&word);
        return Some(if is_needless { error.with_fix(site.whole, "") } else { error });
    }
    match counterpart {
        Some(new) => Some(site.habit(&format!("write {}", forms_of(new)), module)),
        None => NAMESPACES
            .contains(&written.split('.').next()?)
            .then(|| site.habit(table::NO_PREFIX, module)),
    }
}

/// The error for an assignment such as `lineWidth = 2`, if HTML canvas has that property.
pub fn property_error(site: Site, inference: &Inference) -> Option<Diagnostic> {
    let Form::Assignment(value) = site.form else { return None };
    let (setter, module) = (setter(site.word)?, inference.module);
    let is_qualified = module.source(site.name) != site.word;
    let new = format!("{setter}({})", module.source(value.span));
    let error = site.habit(&format!("the pen is set by calls: write `{new}`"), module);
    if takes(setter, std::slice::from_ref(value), inference) {
        Some(error.with_fix(site.whole, new))
    } else {
        is_qualified.then_some(error)
    }
}

/// What to write for a call that p5.js, HTML canvas or another language would take.
pub fn other_form(name: &str, arguments: &[Expr], inference: &Inference) -> Option<String> {
    let kinds = argument_kinds(arguments, inference);
    let is_misread = |argument: &Expr| matches!(argument.kind, ExprKind::Error(_));
    let mut rest = call_template(name, &kinds).filter(|_| !arguments.iter().any(is_misread))?;
    let mut text = String::new();
    while let Some((before, after)) = rest.split_once('$') {
        let argument = arguments.get(after.get(..1)?.parse::<usize>().ok()? - 1)?;
        text.extend([before, inference.module.source(argument.span)]);
        rest = &after[1..];
    }
    Some(text + rest)
}

/// Advice on a call that doesn't fit the built-in `name`, but fits another language's.
pub fn other_meaning(
    name: &str,
    arguments: &[Expr],
    inference: &Inference,
) -> Option<&'static str> {
    table::other_meaning(name, &argument_kinds(arguments, inference))
}

/// Adds what to write for `target.name` or `target.name(...)` on an array, a string or an image.
pub fn with_method_hint(
    warning: Diagnostic,
    target: &Expr,
    suffixes: &[Suffix],
    inference: &Inference,
) -> Diagnostic {
    let module = inference.module;
    let (SuffixKind::Index(Expr { kind: ExprKind::Str(method), .. }), true) = (
        &suffixes[0].kind,
        (Kinds::ARRAY | Kinds::STR | Kinds::IMAGE).contains(inference.kinds(target)),
    ) else {
        return warning;
    };
    let (arguments, end) = match suffixes.get(1) {
        Some(Suffix { kind: SuffixKind::Call(arguments), span }) => (&arguments[..], *span),
        _ => (&[][..], suffixes[0].span),
    };
    let channel = ["r", "g", "b", "a"].iter().position(|channel| channel == method);
    if let Some(channel) = channel.filter(|_| inference.kinds(target) == Kinds::ARRAY) {
        let new = format!("{}[{channel}]", module.source(target.span));
        let warning = warning.with_help(format!("a colour is `[r, g, b, a]`: write `{new}`"));
        return warning.with_fix(target.span.to(suffixes[0].span), new);
    }
    let all: Vec<_> = std::iter::once(target).chain(arguments).cloned().collect();
    let list = all.iter().map(|each| module.source(each.span)).collect::<Vec<_>>().join(", ");
    let function = match &method[..] {
        "length" | "size" => "len",
        "push" | "add" => "append",
        other => other,
    };
    if !takes(function, &all, inference) {
        return warning.with_help(NO_METHODS);
    }
    let changes_target = matches!(function, "append" | "sort" | "reverse")
        && matches!(target.kind, ExprKind::Name(_));
    let assignment =
        if changes_target { format!("{} = ", module.source(target.span)) } else { String::new() };
    let new = format!("{assignment}{function}({list})");
    warning
        .with_help(format!("there are no methods: write `{new}`"))
        .with_fix(target.span.to(end), new)
}

/// Whether `name` is a built-in function that may take the arguments.
fn takes(name: &str, arguments: &[Expr], inference: &Inference) -> bool {
    let Some(Predefined::Function(host)) = builtins::lookup(name) else { return false };
    builtins::function(host).fit(argument_kinds(arguments, inference).into_iter()).is_ok()
}

/// p5.js's `width` and `height` are numbers, and have a fix of their own.
fn argument_kinds(arguments: &[Expr], inference: &Inference) -> Vec<Kinds> {
    let kinds = |argument: &Expr| match (&argument.kind, inference.kinds(argument)) {
        (ExprKind::Name(Name { text: "width" | "height", .. }), Kinds::BUILTIN) => Kinds::INT,
        (_, kinds) => kinds,
    };
    arguments.iter().map(kinds).collect()
}

/// The signatures of a predefined name.
fn forms_of(name: &str) -> String {
    let forms = builtins::reference().into_iter().filter(|form| form.name == name);
    let texts: Vec<_> = forms.map(|form| format!("`{}`", form.signature.text)).collect();
    if texts.is_empty() { format!("`{name}`") } else { texts.join(" or ") }
}
