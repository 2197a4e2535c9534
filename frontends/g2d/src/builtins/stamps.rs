//! Text and images, which are painted at once rather than added to the path.

use gfxc_ir::drawing::Command;
use gfxc_ir::drawing::kurbo::{Affine, Vec2};
use gfxc_ir::runtime::Value;

use super::call::{Call, DONE, Outcome};
use super::font::{CHARACTER_WIDTH, lay_out};

pub(super) fn text(call: &mut Call) -> Outcome {
    let pen = &call.state.pen;
    let transform = anchored(call, measure(call), -pen.em) * Affine::scale(pen.em);
    let text = call.string(0).unwrap_or_default().to_owned();
    let run = lay_out(text, transform).into();
    call.paint(Command::Glyphs { run, paint: pen.stroke.into(), compositing: None })
}

pub(super) fn text_width(call: &mut Call) -> Outcome {
    Ok(Value::Float(measure(call)))
}

fn measure(call: &Call) -> f64 {
    let characters = call.value(0).handle().map_or(0, |string| call.machine.heap.len(string));
    // 0.6 has no exact float, and a width that should be whole must not round down.
    (characters as f64 * call.state.pen.em * CHARACTER_WIDTH + 1e-9).floor()
}

pub(super) fn load_image(call: &mut Call) -> Outcome {
    let path = call.string(0).unwrap_or_default().to_owned();
    let image = call.machine.host.load_image(&path)?;
    Ok(call.heap().new_image(image)?)
}

pub(super) fn image(call: &mut Call) -> Outcome {
    let Some(image) = call.machine.heap.image(call.value(0)).cloned() else { return DONE };
    let transform = anchored(call, image.width.into(), image.height.into());
    call.paint(Command::image(image, transform))
}

/// The matrix, moved to the origin of a box that the arguments `x, y, ax, ay` place.
fn anchored(call: &Call, width: f64, height: f64) -> Affine {
    let anchor = |position| call.number(position).unwrap_or(0.5);
    let origin = call.point(1) - Vec2::new(anchor(3) * width, anchor(4) * height);
    call.state.pen.matrix * Affine::translate(origin.to_vec2())
}
