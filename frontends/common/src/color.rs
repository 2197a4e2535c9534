//! Ways to name and mix colours.

use color::{AlphaColor, Oklab, Srgb};
use gfxc_ir::drawing::Color;

/// The colour that a string spells: [`hex`] digits, or a CSS name or function.
pub fn parse(text: &str) -> Option<Color> {
    // CSS also allows four digits, which g2D has always refused as a likely typo.
    if text.starts_with('#') {
        return hex(text);
    }
    hex(text).or_else(|| Some(to_bytes(color::parse_color(text).ok()?.to_alpha_color())))
}

/// Whether `text` is one of CSS's names for a colour.
pub fn is_name(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_alphabetic()) && color::parse_color(text).is_ok()
}

/// The name that `text` is a typo for, such as `lightblue` for `ligth blue`.
pub fn nearest_name(text: &str) -> Option<String> {
    const LONGEST: usize = "light-goldenrod-yellow".len();
    if text.len() > LONGEST || text.starts_with('#') {
        return None;
    }
    // The library doesn't list its names, so each single edit is tried.
    let letters: String = text.chars().filter(char::is_ascii_alphabetic).collect();
    let word = letters.to_ascii_lowercase();
    let mut guesses = vec![word.clone()];
    for at in 0..=word.len() {
        let (before, rest) = word.split_at(at);
        let after = rest.get(1..).unwrap_or_default();
        guesses.extend(
            rest.get(..2).map(|pair| [before, &pair[1..], &pair[..1], &rest[2..]].concat()),
        );
        guesses.push([before, after].concat());
        for letter in 'a'..='z' {
            guesses.extend([rest, after].map(|end| format!("{before}{letter}{end}")));
        }
    }
    guesses.into_iter().find(|guess| is_name(guess))
}

/// The colour that `rgb`, `rrggbb` or `rrggbbaa` spells, with or without a `#`.
pub fn hex(text: &str) -> Option<Color> {
    let digits = text.strip_prefix('#').unwrap_or(text);
    let number =
        digits.chars().try_fold(0, |number, digit| Some(number << 4 | digit.to_digit(16)?));
    let number: u32 = number?;
    let doubled = |shift: u32| (number >> shift & 0xf) as u8 * 0x11;
    match digits.len() {
        3 => Some(Color::new(doubled(8), doubled(4), doubled(0), u8::MAX)),
        6 => Some(Color::from_pixel((number << 8 | 0xff).swap_bytes())),
        8 => Some(Color::from_pixel(number.swap_bytes())),
        _ => None,
    }
}

/// An opaque colour from a hue in degrees, which wraps, and a saturation and a lightness, which
/// are held within 0 to 100. It has no branch, so it can be run across vector lanes.
#[inline]
pub fn hsl(hue: f32, saturation: f32, lightness: f32) -> Color {
    // Each comparison is false for NaN, which so counts as the lower bound.
    let within = |x: f32, low: f32, high: f32| {
        let x = if x > low { x } else { low };
        if x < high { x } else { high }
    };
    let lightness = within(lightness, 0.0, 100.0);
    let swing = within(saturation, 0.0, 100.0) * (50.0 - (lightness - 50.0).abs()) / 100.0;
    let hue = within(hue - (hue / 360.0).floor() * 360.0, 0.0, 360.0);
    let channel = |primary: f32| {
        let degrees_away = 180.0 - ((hue - primary).abs() - 180.0).abs();
        let percent = lightness + swing * within((90.0 - degrees_away) / 30.0, -1.0, 1.0);
        (percent * 255.0 / 100.0 + 0.5) as u8
    };
    Color::new(channel(0.0), channel(120.0), channel(240.0), u8::MAX)
}

/// The saturation and the lightness for [`hsl`], if these seem to be given from 0 to 1.
pub fn as_percentages(given @ [saturation, lightness]: [f64; 2]) -> Option<[f64; 2]> {
    let are_fractions = (0.0..=1.0).contains(&saturation) && 0.0 < lightness && lightness <= 1.0;
    are_fractions.then(|| given.map(|fraction| (fraction * 1000.0).round() / 10.0))
}

/// The colour that is `from` at amount 0 and `to` at amount 1, mixed in Oklab. As in CSS, each
/// counts in proportion to its alpha, so fading to `transparent` doesn't darken.
pub fn mix(from: Color, to: Color, amount: f32) -> Color {
    if amount >= 1.0 {
        return to;
    }
    if amount <= 0.0 || amount.is_nan() {
        return from;
    }
    let [from, to] = [from, to].map(|Color { red, green, blue, alpha }| {
        AlphaColor::from_rgba8(red, green, blue, alpha).convert::<Oklab>()
    });
    to_bytes(from.lerp_rect(to, amount).convert())
}

fn to_bytes(color: AlphaColor<Srgb>) -> Color {
    Color::from_pixel(u32::from_le_bytes(color.to_rgba8().to_u8_array()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hex_colours_have_three_six_or_eight_digits() {
        assert_eq!(hex("#1aF"), Some(Color::new(0x11, 0xaa, 0xff, 0xff)));
        assert_eq!(hex("010203"), Some(Color::new(1, 2, 3, 0xff)));
        assert_eq!(hex("#01020304"), Some(Color::new(1, 2, 3, 4)));
        for text in ["", "#", "#abcd", "+12", "##123", "é1", "red", "0123456789abcdef"] {
            assert_eq!(hex(text), None, "{text}");
        }
    }

    #[test]
    fn css_and_bare_hex_are_read() {
        let shown = |text| parse(text).map(|color| color.to_string());
        assert_eq!(shown("Tomato").unwrap(), "#ff6347ff");
        assert_eq!(shown("f80").unwrap(), "#ff8800ff");
        assert_eq!(shown("hsl(120 100 25 / 50%)").unwrap(), "#00800080");
        assert_eq!(shown("oklch(62.8% 0.2577 29.23)").unwrap(), "#ff0000ff");
        for wrong in ["", "#", "#1234", "tomatoes", "rgb(1, 2", "é", "#éé", "hsl(1é 2 3)"] {
            assert_eq!(shown(wrong), None, "{wrong}");
        }
    }

    #[test]
    fn a_misspelt_name_is_found() {
        for typo in ["Light Blue", "ligthblue", "lightblu", "lightbluee", "lightblua"] {
            assert_eq!(nearest_name(typo).as_deref(), Some("lightblue"), "{typo}");
        }
        assert!(["", "é", "#red", "banana"].iter().all(|text| nearest_name(text).is_none()));
    }

    #[test]
    fn hsl_agrees_with_css() {
        for hue in (-400..800).step_by(7) {
            for (saturation, lightness) in [(100, 50), (37, 81), (64, 12), (0, 40)] {
                let css = parse(&format!("hsl({hue} {saturation}% {lightness}%)")).unwrap();
                let ours = hsl(hue as f32, saturation as f32, lightness as f32);
                let [css, ours] = [css, ours].map(|color| color.to_pixel().to_le_bytes());
                // They may round a half differently.
                assert!(css.iter().zip(ours).all(|(a, b)| a.abs_diff(b) <= 1), "{hue}");
            }
        }
        assert_eq!(hsl(120.0, 100.0, 25.0), Color::new(0, 128, 0, 255));
        assert_eq!(hsl(f32::NAN, 900.0, 50.0), Color::new(255, 0, 0, 255));
    }

    #[test]
    fn mixing_is_perceptual_and_weighs_alpha() {
        assert_eq!(mix(Color::BLACK, Color::WHITE, 0.5), Color::new(99, 99, 99, 255));
        let red = Color::new(255, 0, 0, 255);
        assert_eq!(mix(red, Color::TRANSPARENT, 0.5), Color { alpha: 128, ..red });
        assert_eq!(mix(red, Color::WHITE, 7.0), Color::WHITE);
    }
}
