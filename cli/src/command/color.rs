//! The value of `--background`: a colour as the languages read it, or a looser spelling of one.

use gfxc_frontend::color;
use gfxc_ir::drawing::Color;

pub(super) fn parse(text: &str) -> Result<Color, &'static str> {
    let text = text.trim().to_ascii_lowercase();
    let loose = four_digits(&text).or_else(|| function(&text));
    (loose.and_then(|css| color::parse(&css)).or_else(|| color::parse(&text)))
        .ok_or("expected a CSS colour such as white, #fc0 or rgb(0 0 0 / 50%)")
}

/// `#rgba`, which the languages refuse as a likely typo, with eight digits.
fn four_digits(text: &str) -> Option<String> {
    let digits = text.strip_prefix('#').unwrap_or(text);
    (digits.len() == 4).then(|| digits.chars().flat_map(|digit| [digit; 2]).collect())
}

/// A function in the syntax of CSS. It may have had any separators, fractions for percentages, or
/// the name `hsv`.
fn function(text: &str) -> Option<String> {
    let (name, values) = text.strip_suffix(')')?.split_once('(')?;
    let values = values.split([',', '/']).flat_map(str::split_whitespace);
    let values: Vec<_> = values.map(|value| value.trim_end_matches('.')).collect();
    let (&[first, second, third], alpha) = values.split_first_chunk()?;
    let alpha = match *alpha {
        [] => "1",
        [alpha] => alpha,
        _ => return None,
    };
    let shares = || fraction(second).zip(fraction(third));
    let (name, (one, other)) = match name.trim_end() {
        "hsl" | "hsla" => ("hsl", shares()?),
        "hwb" | "hwba" => ("hwb", shares()?),
        "hsv" | "hsva" => {
            let (saturation, value) = shares()?;
            ("hwb", ((1.0 - saturation) * value, 1.0 - value))
        }
        name => return Some(format!("{name}({first} {second} {third} / {alpha})")),
    };
    Some(format!("{name}({first} {}% {}% / {alpha})", 100.0 * one, 100.0 * other))
}

/// A number above 1 is a percentage even without its sign, as in CSS.
fn fraction(text: &str) -> Option<f64> {
    let number: f64 = text.strip_suffix('%').unwrap_or(text).parse().ok()?;
    let is_percentage = text.ends_with('%') || number > 1.0;
    Some(if is_percentage { number / 100.0 } else { number }.clamp(0.0, 1.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn css_and_the_looser_spellings_are_read() {
        let spellings = "#0f08;0F08; #00ff0088 ;rgb(0. 255 0 0.533);RGBA (0, 255, 0, 53.3%);\
            hsl(120, 1, 0.5, 0.533);hsl(120 100 50 / 0.533);hsva(120deg 100% 100% 0.533);\
            hwba(120, 0, 0, 0.533);color(srgb 0 1 0 / 0.533);lab(87.82 -79.27 80.99 / 0.533)";
        for text in spellings.split(';') {
            assert_eq!(parse(text), Ok(Color::new(0, 255, 0, 0x88)), "{text}");
        }
        assert_eq!(parse("Teal"), Ok(Color::new(0, 128, 128, 255)));
        for wrong in ["", "#é1", "éé", "#12345", "rgb(1 2)", "rgb(1 2 3 4 5)", "hsv(a b c)"] {
            assert!(parse(wrong).is_err(), "{wrong}");
        }
    }
}
