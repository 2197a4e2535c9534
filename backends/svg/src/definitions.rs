//! Things that are written once, and then named by number.

use std::sync::{Arc, Weak};

use gfxc_ir::drawing::kurbo::Affine;
use gfxc_ir::drawing::{Gradient, GradientShape};
use rustc_hash::FxHashMap;
use svg::Node;
use svg::node::element::{Element, LinearGradient, RadialGradient, Stop};

use crate::style::{hex, opacity};

/// The numbers of the shared values that have been defined.
pub(crate) struct Numbers<T> {
    /// By address, which the weak pointer keeps from being used again.
    known: FxHashMap<usize, (Weak<T>, usize)>,
    count: usize,
    /// The dead are dropped once there are this many entries.
    prune_at: usize,
}

impl<T> Default for Numbers<T> {
    fn default() -> Self {
        Self { known: FxHashMap::default(), count: 0, prune_at: 0 }
    }
}

impl<T> Numbers<T> {
    /// A value's number, and whether it is new and has still to be defined.
    pub(crate) fn get(&mut self, value: &Arc<T>) -> (usize, bool) {
        if self.known.len() >= self.prune_at {
            self.known.retain(|_, (value, _)| value.strong_count() > 0);
            self.prune_at = 2 * self.known.len() + 64;
        }
        let entry = self.known.entry(Arc::as_ptr(value).addr());
        let (_, number) = *entry.or_insert_with(|| (Arc::downgrade(value), self.count));
        let is_new = number == self.count;
        self.count += usize::from(is_new);
        (number, is_new)
    }
}

/// The definition of a gradient.
pub(crate) fn gradient(gradient: &Gradient, number: usize) -> Element {
    // Viewers keep a gradient's numbers in fixed point, so it is given in canvas pixels.
    let from_unit = gradient.to_unit().unwrap_or_default().inverse();
    let ([a, b, c, d, x, y], determinant) = (from_unit.as_coeffs(), from_unit.determinant());
    let mut element: Element = match gradient.shape {
        GradientShape::Linear { .. } => {
            // It runs at right angles to its lines of one colour, which a matrix may have slanted.
            let length = determinant / (c * c + d * d);
            let line = LinearGradient::new().set("x1", x as f32).set("y1", y as f32);
            line.set("x2", (x + d * length) as f32).set("y2", (y - c * length) as f32).into()
        }
        GradientShape::Radial { .. } => {
            let radius = determinant.abs().sqrt();
            let shape = Affine::new([a / radius, b / radius, c / radius, d / radius, x, y]);
            let circle = RadialGradient::new().set("cx", 0).set("cy", 0).set("r", radius as f32);
            circle.set("gradientTransform", matrix(shape)).into()
        }
    };
    element.assign("id", format!("gradient{number}"));
    element.assign("gradientUnits", "userSpaceOnUse");
    for stop in gradient.stops() {
        let mut child = Stop::new().set("offset", stop.offset).set("stop-color", hex(stop.color));
        if stop.color.alpha < u8::MAX {
            child.assign("stop-opacity", opacity(stop.color));
        }
        element.append(child);
    }
    element
}

pub(crate) fn matrix(transform: Affine) -> String {
    let [a, b, c, d, e, f] = transform.as_coeffs().map(|it| it as f32);
    format!("matrix({a} {b} {c} {d} {e} {f})")
}

/// Whether viewers can hold a matrix's numbers, and invert it.
pub(crate) fn is_writable(transform: Affine) -> bool {
    let fits = |it: Affine| it.as_coeffs().iter().all(|it| (*it as f32).is_finite());
    fits(transform) && fits(transform.inverse())
}
