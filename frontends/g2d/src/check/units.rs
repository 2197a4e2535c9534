//! Literal arguments that seem to be in the wrong unit.

use gfxc_ir::diagnostic::Diagnostic;

use crate::codes;
use crate::syntax::ast::{Expr, ExprKind};

/// The least angle that is taken for degrees. As radians it is more than a turn and a half.
const LEAST_DEGREES: f64 = 10.0;

/// The warning for a call of the built-in `name`, with arguments that fit it.
pub fn check(name: &str, arguments: &[Expr]) -> Option<Diagnostic> {
    match (name, arguments) {
        ("rotate", [angle, ..]) | ("routeTo", [_, angle]) | ("arc" | "ellArc", [.., angle]) => {
            degrees(angle)
        }
        (
            "fillColor" | "strokeColor" | "pencolor" | "rgb",
            [Expr { kind: ExprKind::Array(channels), .. }],
        ) => byte_channels(name, channels),
        ("fillColor" | "strokeColor" | "rgb", _) => byte_channels(name, arguments),
        ("hsl", [_, saturation, lightness, alpha @ ..]) => {
            percentages(saturation, lightness).or_else(|| fraction_of_byte(name, alpha))
        }
        ("opacity", _) => {
            let amount = first_number(arguments, |number| number >= 2.0)?;
            Some(wrong_scale(amount, name, "0 to 1").with_help("half is `opacity(0.5)`"))
        }
        ("pencolor", _) => {
            let channel = first_number(arguments, |number| number >= 2.0)?;
            let warning = wrong_scale(channel, name, "0 to 1");
            Some(warning.with_help("`fillColor` and `strokeColor` take 0 to 255"))
        }
        _ => None,
    }
}

fn byte_channels(name: &str, channels: &[Expr]) -> Option<Diagnostic> {
    match first_number(channels, |number| !(0.0..=255.0).contains(&number.round())) {
        Some(channel) => out_of_range(channel, name).filter(|_| channels.len() >= 3),
        None => fraction_of_byte(name, channels),
    }
}

fn fraction_of_byte(name: &str, channels: &[Expr]) -> Option<Diagnostic> {
    let channel = first_number(channels, |number| 0.0 < number && number < 1.0)?;
    let scaled = (channel.number()? * 255.0).round();
    let warning = wrong_scale(
        channel,
        name,
        if name == "hsl" { "an alpha of 0 to 255" } else { "0 to 255, alpha too" },
    )
    .with_help(format!("this much of 255 is `{scaled}`"));
    Some(warning.with_fix(channel.span, scaled.to_string()))
}

fn percentages(saturation: &Expr, lightness: &Expr) -> Option<Diagnostic> {
    let [s, l] = gfxc_frontend::color::as_percentages([saturation.number()?, lightness.number()?])?;
    let (span, new) = (saturation.span.to(lightness.span), format!("{s}, {l}"));
    let warning = Diagnostic::new(codes::CHANNEL_SCALE, span, "this colour is nearly black")
        .with_label("`hsl` takes a saturation and a lightness of 0 to 100")
        .with_help(format!("write `{new}`"));
    Some(warning.with_fix(span, new))
}

fn out_of_range(channel: &Expr, name: &str) -> Option<Diagnostic> {
    let number = channel.number()?.round();
    let (wrapped, nearest) = (number.rem_euclid(256.0), number.clamp(0.0, 255.0));
    let warning =
        Diagnostic::new(codes::CHANNEL_SCALE, channel.span, "this channel is out of range")
            .with_label(format!("`{name}` takes 0 to 255, and this wraps round to {wrapped}"))
            .with_help(format!("the nearest channel in range is `{nearest}`"));
    Some(warning.with_fix(channel.span, nearest.to_string()))
}

fn degrees(angle: &Expr) -> Option<Diagnostic> {
    let is_round = |number: &f64| number % 5.0 == 0.0 || number % 1.5 == 0.0;
    let is_likely = |number: &f64| (LEAST_DEGREES..=360.0).contains(&number.abs());
    let converted = format!("radians({})", angle.number().filter(is_likely).filter(is_round)?);
    let warning = Diagnostic::new(codes::DEGREES, angle.span, "this angle looks like degrees")
        .with_label("expected radians, in which a whole turn is about 6.28")
        .with_help(format!("write `{converted}`"));
    Some(warning.with_fix(angle.span, converted))
}

fn first_number<'a, 's>(arguments: &'a [Expr<'s>], test: fn(f64) -> bool) -> Option<&'a Expr<'s>> {
    arguments.iter().find(|argument| argument.number().is_some_and(test))
}

fn wrong_scale(channel: &Expr, name: &str, range: &str) -> Diagnostic {
    Diagnostic::new(codes::CHANNEL_SCALE, channel.span, "this channel seems to be on another scale")
        .with_label(format!("`{name}` takes {range}"))
}
