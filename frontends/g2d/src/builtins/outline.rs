//! The built-ins that work at the current point of the path.

use gfxc_ir::drawing::kurbo::{Point, Vec2};
use gfxc_ir::runtime::{Fault, Value};

use super::arcs::{self, direction};
use super::call::{Call, DONE, Outcome};
use crate::codes;

/// The sine of an angle that only rounding can have kept from being straight.
const NEARLY_STRAIGHT: f64 = 1e-9;

pub(super) fn move_to(call: &mut Call) -> Outcome {
    let point = call.pixel(0);
    call.build(|path| path.move_to(point))
}

pub(super) fn line_to(call: &mut Call) -> Outcome {
    let point = call.pixel(0);
    call.build(|path| path.line_to(point))
}

pub(super) fn route_to(call: &mut Call) -> Outcome {
    let [distance, angle] = call.numbers();
    let from_current = call.state.pen.matrix.with_translation(current_point(call)?.to_vec2());
    let point = from_current * (direction(angle) * distance).to_point();
    call.build(|path| path.line_to(point))
}

pub(super) fn curve_to(call: &mut Call) -> Outcome {
    let (control, end) = (call.pixel(0), call.pixel(2));
    call.build(|path| path.quad_to(control, end))
}

pub(super) fn cubic_to(call: &mut Call) -> Outcome {
    let [first, second, end] = [0, 2, 4].map(|position| call.pixel(position));
    call.build(|path| {
        if path.current().is_none() {
            path.move_to(first);
        }
        path.cubic_to(first, second, end);
    })
}

pub(super) fn circular_arc(call: &mut Call) -> Outcome {
    let [x, y, radius, start, stop] = call.numbers();
    arc(call, [x, y, radius, radius, start, stop])
}

pub(super) fn elliptical_arc(call: &mut Call) -> Outcome {
    arc(call, call.numbers())
}

fn arc(call: &mut Call, [x, y, rx, ry, start, stop]: [f64; 6]) -> Outcome {
    let ellipse = call.state.pen.matrix * arcs::ellipse(Point::new(x, y), rx, ry);
    call.build(|path| path.add_arc(ellipse, direction(start), stop - start, direction(stop)))
}

/// The arc is found in the program's units, so it follows the matrix like any other shape.
pub(super) fn arc_to(call: &mut Call) -> Outcome {
    let [.., radius] = call.numbers::<5>();
    if radius < 0.0 {
        let fault = Fault::new(codes::ARGUMENT_RANGE, "the radius of `arcTo` is negative");
        return Err(fault.with_label("expected 0 or more for `r`").into());
    }
    let (matrix, corner) = (call.state.pen.matrix, call.point(0));
    let start = call.state.path.current().map_or(corner, |current| matrix.inverse() * current);
    let (incoming, outgoing) = (heading(start, corner), heading(corner, call.point(2)));
    let sine = incoming.cross(outgoing);
    // Points that coincide, and a matrix with no inverse, make the sine NaN.
    if sine.is_nan() || sine.abs() < NEARLY_STRAIGHT || radius == 0.0 {
        return line_to(call);
    }
    let sweep = libm::atan2(sine, incoming.dot(outgoing));
    let outward = |heading: Vec2| heading.turn_90() * -sine.signum();
    let arc_start = corner - incoming * radius * libm::tan(sweep.abs() / 2.0);
    let circle = matrix * arcs::ellipse(arc_start - outward(incoming) * radius, radius, radius);
    call.build(|path| path.add_arc(circle, outward(incoming), sweep, outward(outgoing)))
}

/// The unit vector from one point to another, or NaN if only rounding tells them apart.
fn heading(from: Point, to: Point) -> Vec2 {
    let step = to - from;
    let length = libm::hypot(step.x, step.y);
    let is_noise = length <= 1e-12 * (to.x.abs() + to.y.abs());
    step / if is_noise { f64::NAN } else { length }
}

pub(super) fn close_path(call: &mut Call) -> Outcome {
    call.state.path.close();
    DONE
}

pub(super) fn begin_path(call: &mut Call) -> Outcome {
    call.state.path.end_subpath();
    DONE
}

pub(super) fn clear_path(call: &mut Call) -> Outcome {
    call.state.path.clear();
    DONE
}

pub(super) fn xpos(call: &mut Call) -> Outcome {
    Ok(Value::Float(current_point(call)?.x))
}

pub(super) fn ypos(call: &mut Call) -> Outcome {
    Ok(Value::Float(current_point(call)?.y))
}

fn current_point(call: &Call) -> Result<Point, Fault> {
    call.state.path.current().ok_or_else(|| {
        Fault::new(codes::NO_CURRENT_POINT, "there is no current point")
            .with_label("expected a path under way")
            .with_help("`moveTo(x, y)` sets one; painting the path or `beginPath()` drops it")
    })
}
