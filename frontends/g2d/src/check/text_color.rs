//! A fill colour that is set for text, which takes the stroke colour.

use gfxc_frontend::color;
use gfxc_ir::budget;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::drawing::Color;
use gfxc_ir::source::Span;
use rustc_hash::FxHashSet;

use crate::codes;
use crate::modules::Module;
use crate::syntax::ast::{Expr, ExprKind, Suffix};

/// Finds each `fillColor` that a text follows, and that nothing in its block fills with.
pub struct TextColors<'a, 's> {
    module: &'a Module<'s>,
    /// The colours that strokes are given anywhere, as written. `None` if there is no text.
    stroke_colors: Option<FxHashSet<&'s str>>,
}

/// What a statement does with the pen's colours.
#[derive(Default)]
struct Effects {
    first_text: Option<Span>,
    may_fill: bool,
    sets_stroke: bool,
    strokes: bool,
}

impl<'a, 's> TextColors<'a, 's> {
    pub fn new(module: &'a Module<'s>) -> Self {
        let has_text = module.names.uses.iter().any(|found| found.name.text == "text");
        let stroke_colors = has_text.then(|| {
            let mut colors = FxHashSet::default();
            module.walk(&mut |expr| {
                if let Some(("strokeColor" | "pencolor", color)) = module.names.builtin_call(expr) {
                    colors.extend(written(color, module));
                }
            });
            colors
        });
        Self { module, stroke_colors }
    }

    pub fn check(&self, block: &[Expr<'s>], diagnostics: &mut Vec<Diagnostic>) {
        let Some(stroke_colors) = &self.stroke_colors else { return };
        let (mut setter, mut text, mut has_own_stroke) = (None, None, false);
        for statement in block.iter().take_while(|each| !budget::is_exhausted(each.span)) {
            if let Some(("fillColor", color)) = self.module.names.builtin_call(statement) {
                diagnostics.extend(setter.zip(text.take()).map(warning));
                let is_also_stroke =
                    written(color, self.module).is_some_and(|it| stroke_colors.contains(it));
                let callee = statement.first_call().map(|(callee, ..)| callee.span);
                setter = callee.filter(|_| !is_also_stroke && !is_black(color));
                continue;
            }
            let effects = self.effects(statement);
            has_own_stroke |= effects.sets_stroke;
            if effects.may_fill {
                (setter, text) = (None, None);
            } else if setter.is_some() && !has_own_stroke {
                text = text.or(effects.first_text);
            }
            has_own_stroke &= !effects.strokes;
        }
        diagnostics.extend(setter.zip(text).map(warning));
    }

    fn effects(&self, statement: &Expr<'s>) -> Effects {
        let mut effects = Effects::default();
        statement.walk(&mut |expr| match (self.module.names.builtin_call(expr), &expr.kind) {
            (Some(("text", _)), _) => _ = effects.first_text.get_or_insert(expr.span),
            (Some(("fill" | "fillAndStroke" | "clear" | "fillColor", _)), _) => {
                effects.may_fill = true
            }
            (Some(("strokeColor" | "pencolor", _)), _) => effects.sets_stroke = true,
            (Some(("stroke", _)), _) => effects.strokes = true,
            (None, ExprKind::Postfix(_, suffixes)) => {
                effects.may_fill |= suffixes.iter().any(Suffix::is_call)
            }
            (_, ExprKind::Function(_) | ExprKind::Import(_)) => effects.may_fill = true,
            _ => {}
        });
        effects
    }
}

fn written<'s>(arguments: &[Expr], module: &Module<'s>) -> Option<&'s str> {
    Some(module.source(arguments.first()?.span.to(arguments.last()?.span)))
}

/// Text is black at first, so asking for that does no harm.
fn is_black(arguments: &[Expr]) -> bool {
    match arguments {
        [Expr { kind: ExprKind::Str(text), .. }] => color::parse(text) == Some(Color::BLACK),
        _ => arguments.iter().take(3).all(|channel| channel.number() == Some(0.0)),
    }
}

fn warning((setter, text): (Span, Span)) -> Diagnostic {
    Diagnostic::new(codes::HIDDEN_TEXT, text, "this text doesn't get the colour that is set for it")
        .with_label("text takes the stroke colour")
        .with_related(setter, "nothing is filled with this")
        .with_help("write `strokeColor`")
        .with_fix(setter, "strokeColor")
}
