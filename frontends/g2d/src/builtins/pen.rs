//! The drawing state that `push` saves, and the built-ins that set it.

use std::sync::Arc;

use gfxc_ir::drawing::Color;
use gfxc_ir::drawing::kurbo::Affine;
use gfxc_ir::runtime::{Charge, Fault, Value};

use super::call::{Call, DONE, Outcome};
use crate::codes;

const EM_PER_FONT_SIZE: f64 = 0.75;

#[derive(Clone)]
pub(super) struct Pen {
    /// From the program's units to pixels.
    pub matrix: Affine,
    /// Until it is set, shapes are filled white, but `clear` makes pixels transparent.
    pub fill: Option<Color>,
    pub stroke: Color,
    pub weight: f64,
    pub dashes: Option<Arc<[f64]>>,
    pub em: f64,
}

impl Default for Pen {
    fn default() -> Self {
        let matrix = Affine::IDENTITY;
        Self { matrix, fill: None, stroke: Color::BLACK, weight: 1.0, dashes: None, em: 14.0 }
    }
}

impl Pen {
    fn bytes(&self) -> usize {
        size_of::<Self>() + self.dashes.as_deref().map_or(0, size_of_val)
    }
}

#[derive(Default)]
pub(super) struct SavedPens {
    pens: Vec<Pen>,
    bytes: usize,
    /// The most that `bytes` has been, so that most pushes leave the shared budget alone.
    charge: Option<Charge>,
}

pub(super) fn push(call: &mut Call) -> Outcome {
    let (saved, pen) = (&mut call.state.saved, &call.state.pen);
    let bytes = saved.bytes + pen.bytes();
    let charge = saved.charge.get_or_insert_with(|| call.machine.control.charge());
    charge.set(bytes.max(charge.bytes()))?;
    saved.bytes = bytes;
    saved.pens.push(pen.clone());
    DONE
}

pub(super) fn pop(call: &mut Call) -> Outcome {
    if let Some(pen) = call.state.saved.pens.pop() {
        call.state.saved.bytes -= pen.bytes();
        call.state.pen = pen;
    }
    DONE
}

pub(super) fn fill_color(call: &mut Call) -> Outcome {
    call.state.pen.fill = Some(color(call, |position| call.int(position))?);
    DONE
}

pub(super) fn stroke_color(call: &mut Call) -> Outcome {
    call.state.pen.stroke = color(call, |position| call.int(position))?;
    DONE
}

pub(super) fn both_colors(call: &mut Call) -> Outcome {
    let color = color(call, |position| call.number(position).map(|unit| (unit * 255.0) as i64))?;
    (call.state.pen.fill, call.state.pen.stroke) = (Some(color), color);
    DONE
}

/// The colour that the arguments give, as a hex string or as channels that wrap.
#[inline]
fn color(call: &Call, channel: impl Fn(usize) -> Option<i64>) -> Result<Color, Fault> {
    if let Some(text) = call.string(0) {
        return hex_color(text).ok_or_else(|| bad_color(text));
    }
    let channel = |position| channel(position).map_or(u8::MAX, |value| value as u8);
    Ok(Color::new(channel(0), channel(1), channel(2), channel(3)))
}

/// The colour that `rgb`, `rrggbb` or `rrggbbaa` spells, with or without a `#`.
pub fn hex_color(text: &str) -> Option<Color> {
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

fn bad_color(text: &str) -> Fault {
    let mut shown: String = text.chars().take(24).collect();
    if shown.len() < text.len() {
        shown.push('…');
    }
    Fault::new(codes::BAD_COLOR, format!("{shown:?} is not a colour"))
        .with_label("expected 3, 6 or 8 hex digits")
        .with_help(r##"colours have no names: red is "#f00", "#ff0000" or "#ff0000ff""##)
}

pub(super) fn weight(call: &mut Call) -> Outcome {
    Ok(Value::Float(call.state.pen.weight))
}

pub(super) fn set_weight(call: &mut Call) -> Outcome {
    [call.state.pen.weight] = call.numbers();
    DONE
}

pub(super) fn em(call: &mut Call) -> Outcome {
    Ok(Value::Float(call.state.pen.em))
}

pub(super) fn set_font_size(call: &mut Call) -> Outcome {
    let [size] = call.numbers();
    call.state.pen.em = size * EM_PER_FONT_SIZE;
    DONE
}

/// As in SVG, lengths that make no pattern give a solid stroke.
pub(super) fn dashes(call: &mut Call) -> Outcome {
    let lengths: Vec<f64> = call.number_list()?.collect();
    let is_pattern = lengths.iter().all(|&length| length >= 0.0 && length.is_finite())
        && lengths.iter().any(|&length| length > 0.0);
    call.state.pen.dashes = is_pattern.then(|| lengths.into());
    DONE
}
