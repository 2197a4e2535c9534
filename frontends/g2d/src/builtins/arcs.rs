//! Arcs of ellipses, as cubic curves.

use std::f64::consts::{FRAC_PI_2, TAU};

use gfxc_ir::drawing::kurbo::{Affine, Point, Vec2};

use super::path::Path;

/// How far a curve may stray from its arc, in pixels. It leaves room for `--scale`.
const TOLERANCE: f64 = 0.01;
/// How far one cubic strays from a quarter of the unit circle. Halving the angle divides it by 64.
const QUARTER_ERROR: f64 = 2.73e-4;
/// Enough for a radius of 10^12 pixels.
const MOST_CURVES_PER_QUARTER: f64 = 64.0;
/// Further turns only retrace the same ellipse.
const LONGEST_SWEEP: f64 = 16.0 * TAU;

/// The unit vector at an angle.
#[inline]
pub(super) fn direction(angle: f64) -> Vec2 {
    let (sin, cos) = libm::sincos(angle);
    Vec2::new(cos, sin)
}

/// The map from the unit circle to an ellipse.
#[inline]
pub(super) fn ellipse(centre: Point, rx: f64, ry: f64) -> Affine {
    Affine::new([rx, 0.0, 0.0, ry, centre.x, centre.y])
}

impl Path {
    /// Adds a closed ellipse, given as the map from the unit circle to pixels.
    pub fn add_ellipse(&mut self, ellipse: Affine) {
        let start = Vec2::new(1.0, 0.0);
        self.end_subpath();
        self.add_arc(ellipse, start, TAU, start);
        self.close();
    }

    /// Adds the part of an ellipse that sweeps from one unit vector to another, joined to any
    /// current point. Being told the end keeps rounding errors out of the current point.
    pub fn add_arc(&mut self, ellipse: Affine, from: Vec2, mut sweep: f64, to: Vec2) {
        let pixel = |unit: Vec2| ellipse * unit.to_point();
        if self.current() != Some(pixel(from)) {
            self.line_to(pixel(from));
        }
        if sweep.abs() > LONGEST_SWEEP {
            let turn = libm::atan2(from.cross(to), from.dot(to));
            sweep = LONGEST_SWEEP.copysign(sweep) + turn;
        }
        // A sweep that isn't a number gives one such curve, for the backend to warn of.
        let count = ((sweep.abs() / FRAC_PI_2 * curves_per_quarter(ellipse)).ceil() as u32).max(1);
        let step = sweep / f64::from(count);
        let (rotation, reach) = (direction(step), 4.0 / 3.0 * libm::tan(step / 4.0));
        let mut start = from;
        for remaining in (0..count).rev() {
            let end =
                if remaining == 0 { to } else { start * rotation.x + start.turn_90() * rotation.y };
            let (first, second) = (start + start.turn_90() * reach, end - end.turn_90() * reach);
            self.cubic_to(pixel(first), pixel(second), pixel(end));
            start = end;
        }
    }
}

fn curves_per_quarter(ellipse: Affine) -> f64 {
    let [a, b, c, d, ..] = ellipse.as_coeffs();
    let radius = (a * a + b * b).max(c * c + d * d).sqrt();
    let (mut curves, mut error) = (1.0, radius * QUARTER_ERROR);
    while error > TOLERANCE && curves < MOST_CURVES_PER_QUARTER {
        (curves, error) = (curves * 2.0, error / 64.0);
    }
    curves
}
