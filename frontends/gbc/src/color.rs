//! The three ways to give a colour. Every channel runs from 0 to 255.

use gfxc_ir::drawing::Color;

/// The alpha of a colour that is given without one.
pub const OPAQUE: f64 = 255.0;

/// `C`. A cast to `u8` truncates, clamps, and makes NaN 0.
pub fn rgb(channels: [f64; 4]) -> Color {
    let [red, green, blue, alpha] = channels.map(|channel| channel as u8);
    Color { red, green, blue, alpha }
}

/// `K`.
pub fn cmyk(inks: [f64; 4]) -> Color {
    let [cyan, magenta, yellow, black] = inks.map(clamp);
    let light = |ink: f64| (255.0 - ink) * (255.0 - black) / 255.0;
    rgb([light(cyan), light(magenta), light(yellow), OPAQUE])
}

/// `H`. The result is truncated, so the order of operations matters: it is that of Python's
/// `colorsys.hls_to_rgb`, which the original calls.
pub fn hsl([hue, saturation, lightness, alpha]: [f64; 4]) -> Color {
    let hue = if hue.is_finite() { hue.rem_euclid(255.0) / 255.0 } else { 0.0 };
    let [saturation, lightness] = [saturation, lightness].map(|channel| clamp(channel) / 255.0);
    let high = if lightness <= 0.5 {
        lightness * (1.0 + saturation)
    } else {
        lightness + saturation - lightness * saturation
    };
    let low = 2.0 * lightness - high;
    let level = |turn: f64| match turn - turn.floor() {
        turn if turn < 1.0 / 6.0 => low + (high - low) * turn * 6.0,
        turn if turn < 0.5 => high,
        turn if turn < 2.0 / 3.0 => low + (high - low) * (2.0 / 3.0 - turn) * 6.0,
        _ => low,
    };
    let [red, green, blue] =
        [hue + 1.0 / 3.0, hue, hue - 1.0 / 3.0].map(|turn| level(turn) * 255.0);
    rgb([red, green, blue, alpha])
}

fn clamp(channel: f64) -> f64 {
    if channel.is_nan() { 0.0 } else { channel.clamp(0.0, 255.0) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn channels_are_truncated_and_clamped() {
        assert_eq!(rgb([10.9, -3.0, f64::NAN, 1e9]), Color::new(10, 0, 0, 255));
        assert_eq!(cmyk([400.0, f64::NAN, 127.5, -1.0]), Color::new(0, 255, 127, 255));
    }

    #[test]
    fn the_hue_wraps_and_is_red_if_it_is_not_finite() {
        let color = |hue| hsl([hue, 255.0, 127.5, OPAQUE]);
        assert_eq!(color(-25.0), color(230.0));
        for hue in [0.0, 255.0, f64::NAN, f64::NEG_INFINITY] {
            assert_eq!(color(hue), Color::new(255, 0, 0, 255));
        }
    }
}
