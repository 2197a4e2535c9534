//! The built-ins that change the coordinate system.

use gfxc_ir::drawing::kurbo::{Affine, Vec2};
use gfxc_ir::runtime::{Fault, Value};

use super::arcs::direction;
use super::call::{Call, DONE, Outcome};
use crate::codes;

pub(super) fn translate(call: &mut Call) -> Outcome {
    call.state.pen.matrix *= Affine::translate(call.point(0).to_vec2());
    DONE
}

pub(super) fn rotate(call: &mut Call) -> Outcome {
    let [angle] = call.numbers();
    let Vec2 { x: cos, y: sin } = direction(angle);
    apply_about(call, Affine::new([cos, sin, -sin, cos, 0.0, 0.0]), 1)
}

pub(super) fn scale(call: &mut Call) -> Outcome {
    let [x, y] = call.numbers();
    apply_about(call, Affine::scale_non_uniform(x, y), 2)
}

/// Applies a change about the point that the arguments may give at `position`.
fn apply_about(call: &mut Call, change: Affine, position: usize) -> Outcome {
    let centre = call.point(position).to_vec2();
    call.state.pen.matrix *= Affine::translate(centre) * change * Affine::translate(-centre);
    DONE
}

pub(super) fn identity(call: &mut Call) -> Outcome {
    call.state.pen.matrix = Affine::IDENTITY;
    DONE
}

pub(super) fn viewport(call: &mut Call) -> Outcome {
    let [left, right, bottom, top, x_margin, y_margin] = call.numbers();
    for (axis, span) in [('x', right - left), ('y', top - bottom)] {
        if span <= 0.0 || span.is_nan() {
            return Err(Fault::new(codes::EMPTY_WINDOW, "the window is empty")
                .with_label(format!("expected `{axis}Max` to be greater than `{axis}Min`"))
                .with_help("the order is `xMin, xMax, yMin, yMax`")
                .into());
        }
    }
    let (width, height) = (f64::from(call.state.canvas.width), f64::from(call.state.canvas.height));
    let scale =
        ((width - 2.0 * x_margin) / (right - left)).min((height - 2.0 * y_margin) / (top - bottom));
    let (x, y) = ((width - scale * (left + right)) / 2.0, (height + scale * (bottom + top)) / 2.0);
    call.state.pen.matrix = Affine::new([scale, 0.0, 0.0, -scale, x, y]);
    call.wipe("viewport")
}

pub(super) fn transform(call: &mut Call) -> Outcome {
    let point = call.pixel(0);
    Ok(call.heap().new_array(&[Value::Float(point.x), Value::Float(point.y)])?)
}
