//! What a shape is filled with.

use std::sync::Arc;

use kurbo::{Affine, Point};

use super::Color;

/// A colour for every place on the canvas.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum Paint {
    Color(Color),
    Gradient(Arc<Gradient>),
}

impl From<Color> for Paint {
    fn from(color: Color) -> Self {
        Self::Color(color)
    }
}

impl From<Gradient> for Paint {
    fn from(gradient: Gradient) -> Self {
        Self::Gradient(Arc::new(gradient))
    }
}

/// Where a gradient's offsets 0 and 1 lie, in its own coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum GradientShape {
    Linear { from: Point, to: Point },
    Radial { center: Point, radius: f64 },
}

/// The colour at one offset of a gradient.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs)]
pub struct ColorStop {
    pub offset: f32,
    pub color: Color,
}

/// Colours that are mixed in sRGB without premultiplying, as in SVG and HTML canvas. The first and
/// the last go on beyond the ends.
#[derive(Clone, Debug, PartialEq)]
pub struct Gradient {
    /// Where the colours lie.
    pub shape: GradientShape,
    /// From the shape's coordinates to canvas pixels.
    pub transform: Affine,
    stops: Vec<ColorStop>,
}

impl Gradient {
    /// Offsets are clamped from 0 to 1 and sorted. Equal ones keep their order, and make an edge.
    pub fn new(shape: GradientShape, transform: Affine, mut stops: Vec<ColorStop>) -> Self {
        for stop in &mut stops {
            stop.offset = if stop.offset > 0.0 { stop.offset.min(1.0) } else { 0.0 };
        }
        stops.sort_by(|a, b| a.offset.total_cmp(&b.offset));
        Self { shape, transform, stops }
    }

    /// The stops, in order.
    pub fn stops(&self) -> &[ColorStop] {
        &self.stops
    }

    /// The map from canvas pixels to a space where the offset is x, or if the gradient is radial,
    /// the distance from the origin. A gradient with no extent or no stop has none, and paints
    /// nothing.
    pub fn to_unit(&self) -> Option<Affine> {
        let from_unit = match self.shape {
            GradientShape::Linear { from, to } => {
                let along = to - from;
                Affine::new([along.x, along.y, -along.y, along.x, from.x, from.y])
            }
            GradientShape::Radial { center, radius } => {
                Affine::translate(center.to_vec2()) * Affine::scale(radius.max(0.0))
            }
        };
        let to_unit = (self.transform * from_unit).inverse();
        (to_unit.is_finite() && !self.stops.is_empty()).then_some(to_unit)
    }

    /// Red, green, blue and alpha at a place on the canvas, from 0 to 1 and not premultiplied.
    pub fn channels_at(&self, place: Point) -> [f32; 4] {
        let Some(unit) = self.to_unit().map(|it| it * place) else { return [0.0; 4] };
        let offset = match self.shape {
            GradientShape::Linear { .. } => unit.x as f32,
            GradientShape::Radial { .. } => unit.to_vec2().length() as f32,
        };
        let next = self.stops.partition_point(|stop| stop.offset <= offset);
        match (self.stops[..next].last(), self.stops.get(next)) {
            (Some(before), Some(after)) => {
                let share = (offset - before.offset) / (after.offset - before.offset);
                let (from, to) = (before.color.channels(), after.color.channels());
                std::array::from_fn(|index| from[index] + (to[index] - from[index]) * share)
            }
            (Some(end), None) | (None, Some(end)) => end.color.channels(),
            (None, None) => [0.0; 4],
        }
    }

    pub(super) fn is_finite(&self) -> bool {
        self.transform.is_finite()
            && match self.shape {
                GradientShape::Linear { from, to } => from.is_finite() && to.is_finite(),
                GradientShape::Radial { center, radius } => {
                    center.is_finite() && radius.is_finite()
                }
            }
    }
}
