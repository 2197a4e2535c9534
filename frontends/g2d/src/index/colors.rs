//! The colours that a program spells out, for an editor's swatches and its picker.

use gfxc_frontend::color;
use gfxc_frontend::index::ColorLiteral;
use gfxc_ir::drawing::Color;

use crate::names::Names;
use crate::syntax::ast::{Expr, ExprKind};

/// Adds the colour that `expr` is, or those that it passes to a built-in.
pub fn add<'s>(expr: &Expr<'s>, names: &Names<'s>, found: &mut Vec<ColorLiteral>) {
    found.extend(string(expr).filter(|_| is_unmistakable(expr)));
    let Some((name, arguments)) = names.builtin_call(expr) else { return };
    match name {
        "fillColor" | "strokeColor" | "rgb" => found.extend(numbers(arguments, 1.0, spell_bytes)),
        "pencolor" => found.extend(numbers(arguments, 255.0, spell_fractions)),
        "lerpColor" | "linearGradient" | "radialGradient" => {}
        _ => return,
    }
    arguments.iter().for_each(|argument| add_argument(argument, found));
}

/// With a `#` or as a CSS function, a string is a colour wherever it stands, as in a palette.
fn is_unmistakable(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Str(text) if text.contains(['#', '(']))
}

/// An argument may be a colour, or a gradient's list of colours or of stops.
fn add_argument(argument: &Expr, found: &mut Vec<ColorLiteral>) {
    match &argument.kind {
        ExprKind::Array(elements) => {
            found.extend(numbers(elements, 1.0, spell_bytes));
            elements.iter().for_each(|element| add_argument(element, found));
        }
        _ => found.extend(string(argument).filter(|_| !is_unmistakable(argument))),
    }
}

fn string(expr: &Expr) -> Option<ColorLiteral> {
    let ExprKind::Str(text) = &expr.kind else { return None };
    Some(ColorLiteral { span: expr.span, color: color::parse(text)?, spell: spell_hex })
}

/// Three or four literals, which `scale` takes to channels of 0 to 255.
fn numbers(literals: &[Expr], scale: f64, spell: fn(Color) -> String) -> Option<ColorLiteral> {
    let channel = |literal: &Expr| {
        let value = literal.number()? * scale;
        (0.0..=255.0).contains(&value).then_some(value as u8)
    };
    let (red, green, blue, alpha) = match literals {
        [red, green, blue] => (red, green, blue, u8::MAX),
        [red, green, blue, alpha] => (red, green, blue, channel(alpha)?),
        _ => return None,
    };
    let color = Color::new(channel(red)?, channel(green)?, channel(blue)?, alpha);
    Some(ColorLiteral { span: red.span.to(literals.last()?.span), color, spell })
}

/// The channels that need writing: alpha is left out if it is full.
fn channels(color: Color) -> impl Iterator<Item = u8> {
    [color.red, color.green, color.blue]
        .into_iter()
        .chain(Some(color.alpha).filter(|&a| a < u8::MAX))
}

fn spell_hex(color: Color) -> String {
    format!("\"#{}\"", channels(color).map(|channel| format!("{channel:02x}")).collect::<String>())
}

fn spell_bytes(color: Color) -> String {
    channels(color).map(|channel| channel.to_string()).collect::<Vec<_>>().join(", ")
}

/// Rounds up, since `pencolor` truncates.
pub(super) fn spell_fractions(color: Color) -> String {
    let fraction =
        |channel| (f64::from((u32::from(channel) * 1000).div_ceil(255)) / 1000.0).to_string();
    channels(color).map(fraction).collect::<Vec<_>>().join(", ")
}
