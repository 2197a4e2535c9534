//! Colours as values: strings, arrays of channels, and the built-ins that make them.

use gfxc_frontend::color;
use gfxc_ir::drawing::Color;
use gfxc_ir::runtime::{Fault, Handle, Heap, Value};

use super::call::{Call, Outcome, excerpt, to_int};
use crate::codes;

pub(super) fn rgb(call: &mut Call) -> Outcome {
    let color = call.color_arguments()?;
    Ok(to_value(color, call.heap())?)
}

pub(super) fn hsl(call: &mut Call) -> Outcome {
    let [hue, saturation, lightness] = call.numbers();
    let alpha = call.int(3).map_or(u8::MAX, |alpha| alpha.clamp(0, 255) as u8);
    // Whole turns go first, so that a hue that has grown large keeps its precision.
    let hue = hue - (hue / 360.0).floor() * 360.0;
    let color = color::hsl(hue as f32, saturation as f32, lightness as f32);
    Ok(to_value(Color { alpha, ..color }, call.heap())?)
}

pub(super) fn lerp_color(call: &mut Call) -> Outcome {
    let (from, to) = (call.color(call.value(0))?, call.color(call.value(1))?);
    let [.., amount] = call.numbers::<3>();
    Ok(to_value(color::mix(from, to, amount as f32), call.heap())?)
}

/// `[r, g, b, a]`.
pub(super) fn to_value(color: Color, heap: &mut Heap) -> Result<Value, Fault> {
    heap.new_array(&color.to_pixel().to_le_bytes().map(|channel| Value::Int(channel.into())))
}

impl Call<'_, '_> {
    /// The colour that is the only argument, or whose channels are the arguments.
    #[inline]
    pub fn color_arguments(&mut self) -> Result<Color, Fault> {
        match *self.arguments {
            [color] => self.color(color),
            _ => Ok(self.wrap_channels([0, 1, 2, 3].map(|position| self.int(position)))),
        }
    }

    /// The colour that a string or an array stands for.
    pub fn color(&mut self, value: Value) -> Result<Color, Fault> {
        match value {
            Value::Str(string) => {
                let text = self.machine.heap.str(string);
                color::parse(text).ok_or_else(|| bad_string(text))
            }
            Value::Array(array) => self.array_color(array),
            _ => Err(not_a_color(value.describe())),
        }
    }

    fn array_color(&mut self, array: Handle) -> Result<Color, Fault> {
        let length = self.heap().len(array);
        if !(3..=4).contains(&length) {
            return Err(not_a_color(&format!("an array of length {length}")));
        }
        let mut channels = [None; 4];
        for (position, channel) in channels.iter_mut().enumerate().take(length) {
            let element = self.element(array, position)?;
            *channel = to_int(element);
            if channel.is_none() {
                return Err(not_a_color(&format!("an array that holds {}", element.describe())));
            }
        }
        Ok(self.wrap_channels(channels))
    }

    /// Takes each channel modulo 256. One that is left out is full.
    #[inline]
    pub fn wrap_channels(&mut self, channels: [Option<i64>; 4]) -> Color {
        let channels = channels.map(|channel| channel.unwrap_or(255));
        if channels.iter().fold(0, |all, channel| all | channel) & !255 != 0 {
            self.state.warnings.channels.note(channels, self.machine.span);
        }
        Color::from_pixel(u32::from_le_bytes(channels.map(|channel| channel as u8)))
    }
}

pub(super) fn not_a_color(what: &str) -> Fault {
    Fault::new(codes::BAD_COLOR, format!("{what} is not a colour"))
        .with_label("expected a colour string, `[r, g, b]` or `[r, g, b, a]`")
}

/// The error for a string that isn't a colour.
pub fn bad_string(text: &str) -> Fault {
    let help = match color::nearest_name(text) {
        Some(name) => format!("did you mean \"{name}\"?"),
        None => r##"red is "red", "#f00", "#ff0000" or "rgb(255 0 0)""##.into(),
    };
    Fault::new(codes::BAD_COLOR, format!("{} is not a colour", excerpt(text)))
        .with_label("expected 3, 6 or 8 hex digits, or a CSS name or function")
        .with_help(help)
}
