//! The built-ins that choose how paths are filled and stroked.

use std::sync::Arc;

use gfxc_ir::drawing::{Cap, Color, Dash, FillRule, Join, Paint};
use gfxc_ir::runtime::{Fault, Value};

use super::call::{Call, DONE, Outcome};
use super::gradients;

pub(super) fn fill_color(call: &mut Call) -> Outcome {
    call.state.pen.fill = Some(paint(call)?);
    call.state.warnings.fill_is_unused = true;
    DONE
}

pub(super) fn stroke_color(call: &mut Call) -> Outcome {
    call.state.pen.stroke = paint(call)?;
    call.state.warnings.fill_is_unused = false;
    DONE
}

#[inline]
fn paint(call: &mut Call) -> Result<Paint, Fault> {
    match call.value(0) {
        Value::Hash(hash) => {
            let gradient = gradients::from_value(hash, call)?;
            Ok(Paint::Gradient(call.state.gradients.share(gradient)))
        }
        _ => call.color_arguments().map(Paint::from),
    }
}

pub(super) fn both_colors(call: &mut Call) -> Outcome {
    set_both(call.color_arguments()?, call)
}

pub(super) fn both_colors_from_units(call: &mut Call) -> Outcome {
    let channel = |position| call.number(position).map(|unit| (unit * 255.0) as i64);
    set_both(call.wrap_channels([0, 1, 2, 3].map(channel)), call)
}

fn set_both(color: Color, call: &mut Call) -> Outcome {
    (call.state.pen.fill, call.state.pen.stroke) = (Some(color.into()), color.into());
    call.state.warnings.fill_is_unused = false;
    DONE
}

pub(super) fn fill_rule(call: &mut Call) -> Outcome {
    let rules = [("nonzero", FillRule::NonZero), ("evenodd", FillRule::EvenOdd)];
    call.state.pen.fill_rule = call.choice("a fill rule", &rules)?;
    DONE
}

pub(super) fn weight(call: &mut Call) -> Outcome {
    Ok(Value::Float(call.state.pen.stroke_style.width))
}

pub(super) fn set_weight(call: &mut Call) -> Outcome {
    [call.state.pen.stroke_style.width] = call.numbers();
    DONE
}

pub(super) fn line_cap(call: &mut Call) -> Outcome {
    let caps = [("round", Cap::Round), ("butt", Cap::Butt), ("square", Cap::Square)];
    call.state.pen.stroke_style.cap = call.choice("a line cap", &caps)?;
    DONE
}

pub(super) fn line_join(call: &mut Call) -> Outcome {
    let joins = [("round", Join::Round), ("miter", Join::Miter), ("bevel", Join::Bevel)];
    call.state.pen.stroke_style.join = call.choice("a line join", &joins)?;
    DONE
}

/// As in SVG, lengths that make no pattern give a solid stroke.
pub(super) fn dashes(call: &mut Call) -> Outcome {
    let lengths: Vec<f64> = call.number_list()?.collect();
    let is_pattern = lengths.iter().all(|&length| length >= 0.0 && length.is_finite())
        && lengths.iter().any(|&length| length > 0.0);
    let pen = &mut call.state.pen;
    pen.stroke_style.dash =
        is_pattern.then(|| Arc::new(Dash { lengths: lengths.into(), offset: pen.dash_offset }));
    DONE
}

/// As in HTML canvas, an offset that isn't finite is ignored.
pub(super) fn dash_offset(call: &mut Call) -> Outcome {
    let Some(offset) = call.number(0).filter(|offset| offset.is_finite()) else { return DONE };
    call.state.pen.dash_offset = offset;
    if let Some(dash) = &mut call.state.pen.stroke_style.dash {
        Arc::make_mut(dash).offset = offset;
    }
    DONE
}
