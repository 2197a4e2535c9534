//! The drawing state that `push` saves, and the built-ins that set it.

use std::sync::Arc;

use gfxc_ir::drawing::kurbo::Affine;
use gfxc_ir::drawing::{Color, Dash};
use gfxc_ir::runtime::{Charge, Value};

use super::call::{Call, DONE, Outcome};

const EM_PER_FONT_SIZE: f64 = 0.75;

#[derive(Clone)]
pub(super) struct Pen {
    /// From the program's units to pixels.
    pub matrix: Affine,
    /// Until it is set, shapes are filled white, but `clear` makes pixels transparent.
    pub fill: Option<Color>,
    pub stroke: Color,
    pub weight: f64,
    pub dashes: Option<Arc<Dash>>,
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
        size_of::<Self>() + self.dashes.as_deref().map_or(0, |dash| size_of_val(&*dash.lengths))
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
    call.state.pen.fill = Some(call.color_arguments()?);
    DONE
}

pub(super) fn stroke_color(call: &mut Call) -> Outcome {
    call.state.pen.stroke = call.color_arguments()?;
    DONE
}

pub(super) fn both_colors(call: &mut Call) -> Outcome {
    let color = call.color_arguments()?;
    (call.state.pen.fill, call.state.pen.stroke) = (Some(color), color);
    DONE
}

pub(super) fn both_colors_from_units(call: &mut Call) -> Outcome {
    let channel = |position| call.number(position).map(|unit| (unit * 255.0) as i64);
    let color = call.wrap_channels([0, 1, 2, 3].map(channel));
    (call.state.pen.fill, call.state.pen.stroke) = (Some(color), color);
    DONE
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
    call.state.pen.dashes =
        is_pattern.then(|| Arc::new(Dash { lengths: lengths.into(), offset: 0.0 }));
    DONE
}
