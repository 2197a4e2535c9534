//! The built-ins that add a whole shape to the path.

use std::f64::consts::{FRAC_PI_2, PI};

use gfxc_ir::drawing::kurbo::{Point, Vec2};
use gfxc_ir::runtime::Fault;

use super::arcs;
use super::call::{Call, Outcome};
use crate::codes;

/// More spikes than this are narrower than a pixel on the largest canvas.
const MOST_SPIKES: i64 = 100_000;

pub(super) fn point(call: &mut Call) -> Outcome {
    let radius = call.number(2).unwrap_or(call.state.pen.stroke_style.width.max(1.0));
    let circle = arcs::ellipse(call.pixel(0), radius, radius);
    call.build(|path| path.add_ellipse(circle))
}

pub(super) fn line(call: &mut Call) -> Outcome {
    let (from, to) = (call.pixel(0), call.pixel(2));
    call.build(|path| {
        path.move_to(from);
        path.line_to(to);
    })
}

pub(super) fn ellipse(call: &mut Call) -> Outcome {
    let [x, y, rx] = call.numbers();
    let ry = call.number(3).unwrap_or(rx);
    let ellipse = call.state.pen.matrix * arcs::ellipse(Point::new(x, y), rx, ry);
    call.build(|path| path.add_ellipse(ellipse))
}

pub(super) fn polygon(call: &mut Call) -> Outcome {
    let corners = [0, 2, 4, 6].map(|position| call.pixel(position));
    let count = call.arguments.len() / 2;
    call.build(|path| path.add_polygon(corners.into_iter().take(count)))
}

pub(super) fn rect(call: &mut Call) -> Outcome {
    let [x, y, width, height] = call.numbers();
    let (right, bottom) = (x + width, y + height);
    let corners = [(x, y), (right, y), (right, bottom), (x, bottom)].map(Point::from);
    let matrix = call.state.pen.matrix;
    if call.arguments.len() == 4 {
        return call.build(|path| path.add_polygon(corners.map(|corner| matrix * corner)));
    }
    let radii = corner_radii(call, width.abs(), height.abs());
    call.build(|path| {
        path.end_subpath();
        // The direction from the centre of a corner's arc to its start.
        let mut from = Vec2::new(-1.0, 0.0);
        for (corner, radius) in corners.into_iter().zip(radii) {
            let to = from.turn_90();
            if radius > 0.0 {
                let (rx, ry) = (radius.copysign(width), radius.copysign(height));
                let centre = corner - Vec2::new((from.x + to.x) * rx, (from.y + to.y) * ry);
                path.add_arc(matrix * arcs::ellipse(centre, rx, ry), from, FRAC_PI_2, to);
            } else {
                path.line_to(matrix * corner);
            }
            from = to;
        }
        path.close();
    })
}

/// The radii clockwise from the top left, shrunk in proportion until no two overlap, as in CSS.
fn corner_radii(call: &Call, width: f64, height: f64) -> [f64; 4] {
    let mut radius = 0.0;
    let radii = [4, 5, 6, 7].map(|position| {
        radius = call.number(position).unwrap_or(radius);
        // The upper bound keeps the sums below finite.
        if radius > 0.0 { radius.min(f64::MAX / 2.0) } else { 0.0 }
    });
    let [top_left, top_right, bottom_right, bottom_left] = radii;
    let across = (top_left + top_right).max(bottom_left + bottom_right);
    let down = (top_left + bottom_left).max(top_right + bottom_right);
    let factor = (width / across).min(height / down).min(1.0);
    radii.map(|radius| radius * factor)
}

pub(super) fn star(call: &mut Call) -> Outcome {
    let [x, y, _, outer, inner] = call.numbers();
    let spikes = call.int(2).unwrap_or(0).max(0);
    if spikes > MOST_SPIKES {
        let fault = Fault::new(codes::ARGUMENT_RANGE, "the star has too many spikes");
        return Err(fault.with_label(format!("expected at most {MOST_SPIKES}")).into());
    }
    let matrix = call.state.pen.matrix;
    let corner = |index: i64| {
        let Vec2 { x: cos, y: sin } = arcs::direction(index as f64 * PI / spikes as f64);
        let radius = if index % 2 == 0 { outer } else { inner };
        matrix * Point::new(x + radius * sin, y - radius * cos)
    };
    call.build(|path| path.add_polygon((0..2 * spikes).map(corner)))
}
