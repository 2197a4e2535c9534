//! Gradients as values.
//!
//! A gradient is a hash of plain numbers: `linear` or `radial` has its geometry, `matrix` the matrix
//! at the time, and `stops` an offset and a packed colour for each stop. So it needs no kind of its
//! own, and is collected, compared and printed like any other value.

use std::collections::VecDeque;
use std::sync::Arc;

use gfxc_ir::drawing::kurbo::{Affine, Point};
use gfxc_ir::drawing::{Color, ColorStop, Gradient, GradientShape};
use gfxc_ir::runtime::{Fault, Handle, Value};

use super::call::{Call, DONE, Outcome};
use super::colors::not_a_color;
use super::sequences::empty_array;
use crate::codes;

const LINEAR: &str = "linear";
const RADIAL: &str = "radial";

/// Backends know a gradient by its address, so one that is set again and again should keep it.
#[derive(Default)]
pub(super) struct RecentGradients(VecDeque<Arc<Gradient>>);

impl RecentGradients {
    const MOST: usize = 16;

    pub fn share(&mut self, gradient: Gradient) -> Arc<Gradient> {
        let known = self.0.iter().position(|recent| **recent == gradient);
        let shared =
            known.and_then(|index| self.0.remove(index)).unwrap_or_else(|| gradient.into());
        self.0.truncate(Self::MOST - 1);
        self.0.push_front(shared.clone());
        shared
    }
}

pub(super) fn linear(call: &mut Call) -> Outcome {
    to_value(LINEAR, &call.numbers::<4>(), call)
}

pub(super) fn radial(call: &mut Call) -> Outcome {
    let geometry @ [.., radius] = call.numbers::<3>();
    if radius < 0.0 {
        let fault = Fault::new(codes::ARGUMENT_RANGE, "the radius of the gradient is negative");
        return Err(fault.with_label("expected 0 or more for `r`").into());
    }
    to_value(RADIAL, &geometry, call)
}

/// The stops are the argument after the geometry.
fn to_value(shape: &str, geometry: &[f64], call: &mut Call) -> Outcome {
    let Value::Array(given) = call.value(geometry.len()) else { return DONE };
    let count = call.heap().len(given);
    if count == 0 {
        return Err(empty_array("a gradient has no stops"));
    }
    let _charge = call.reserve::<[Value; 2]>(count)?;
    let mut stops = Vec::with_capacity(2 * count);
    for position in 0..count {
        let stop = call.element(given, position)?;
        let (offset, color) = match stop {
            Value::Array(pair) if call.heap().len(pair) == 2 => {
                (offset(call.element(pair, 0)?)?, call.element(pair, 1)?)
            }
            color => (position as f64 / (count - 1).max(1) as f64, color),
        };
        stops.extend([Value::Float(offset), Value::Int(call.color(color)?.to_pixel().into())]);
    }
    let geometry = geometry.iter().copied().map(Value::Float).collect::<Vec<_>>();
    let matrix = call.state.pen.matrix.as_coeffs().map(Value::Float);
    let heap = call.heap();
    let mut entries = Vec::new();
    for (key, numbers) in [(shape, &geometry[..]), ("matrix", &matrix), ("stops", &stops)] {
        entries.extend([heap.new_str(key.into())?, heap.new_array(numbers)?]);
    }
    Ok(heap.new_hash(&entries)?)
}

fn offset(value: Value) -> Result<f64, Fault> {
    // Offsets are often computed, so a rounding error is let through.
    const SLACK: f64 = 1e-6;
    value.as_number().filter(|offset| (-SLACK..=1.0 + SLACK).contains(offset)).ok_or_else(|| {
        let found = value.as_number().map_or(value.describe().into(), |it| it.to_string());
        Fault::new(codes::ARGUMENT_RANGE, format!("the offset of a stop is {found}"))
            .with_label("expected `[offset, colour]`, with an offset from 0 to 1")
    })
}

/// The gradient that a hash describes. The program may have changed it, or made it up.
pub(super) fn from_value(hash: Handle, call: &mut Call) -> Result<Gradient, Fault> {
    let (mut shape, mut matrix, mut stops) = (None, None, None);
    let entries: Vec<_> = call.heap().hash_entries(hash)?.iter().take(3).collect();
    for entry in entries {
        let [Value::Str(key), Value::Array(array)] = entry else { break };
        let numbers: Vec<_> =
            call.heap().array(array)?.iter().filter_map(|it| it.as_number()).collect();
        match (call.heap().str(key), &numbers[..]) {
            (LINEAR, &[x0, y0, x1, y1]) => {
                let (from, to) = (Point::new(x0, y0), Point::new(x1, y1));
                shape = Some(GradientShape::Linear { from, to });
            }
            (RADIAL, &[x, y, radius]) => {
                shape = Some(GradientShape::Radial { center: Point::new(x, y), radius });
            }
            ("matrix", numbers) => matrix = numbers.try_into().ok().map(Affine::new),
            ("stops", numbers) => stops = Some(numbers.as_chunks().0.iter().map(stop).collect()),
            _ => break,
        }
    }
    match (shape, matrix, stops) {
        (Some(shape), Some(matrix), Some(stops)) => Ok(Gradient::new(shape, matrix, stops)),
        _ => Err(not_a_color("this hash").with_help(
            "the only hashes that paint are those of `linearGradient` and `radialGradient`",
        )),
    }
}

fn stop(&[offset, pixel]: &[f64; 2]) -> ColorStop {
    ColorStop { offset: offset as f32, color: Color::from_pixel(pixel as u32) }
}
