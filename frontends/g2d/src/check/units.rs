//! Literal arguments that seem to be in the wrong unit.

use gfxc_ir::diagnostic::Diagnostic;

use crate::codes;
use crate::syntax::ast::Expr;

/// The least angle that is taken for degrees. As radians it is more than a turn and a half.
const LEAST_DEGREES: f64 = 10.0;

/// The warning for a call of the built-in `name`, with arguments that fit it.
pub fn check(name: &str, arguments: &[Expr]) -> Option<Diagnostic> {
    match (name, arguments) {
        ("rotate", [angle, ..]) | ("routeTo", [_, angle]) | ("arc" | "ellArc", [.., angle]) => {
            degrees(angle)
        }
        ("fillColor" | "strokeColor", _) => {
            if let Some(channel) =
                first_number(arguments, |number| !(0.0..=255.0).contains(&number.round()))
            {
                return out_of_range(channel, name).filter(|_| arguments.len() >= 3);
            }
            let channel = first_number(arguments, |number| 0.0 < number && number < 1.0)?;
            let warning = wrong_scale(channel, name, "0 to 255, alpha too");
            let scaled = (channel.number()? * 255.0).round();
            Some(
                warning
                    .with_help(format!("this much of 255 is `{scaled}`"))
                    .with_fix(channel.span, scaled.to_string()),
            )
        }
        ("pencolor", _) => {
            let channel = first_number(arguments, |number| number >= 2.0)?;
            let warning = wrong_scale(channel, name, "0 to 1");
            Some(warning.with_help("`fillColor` and `strokeColor` take 0 to 255"))
        }
        _ => None,
    }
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
