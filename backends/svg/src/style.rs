//! Paint and pens, as attributes.

use gfxc_ir::drawing::{Cap, Color, Join, StrokeStyle};
use svg::Node;
use svg::node::element::Element;

/// What an element is painted with.
#[derive(Clone, Copy)]
pub(crate) struct Ink {
    pub(crate) source: Source,
    pub(crate) opacity: f64,
}

#[derive(Clone, Copy)]
pub(crate) enum Source {
    /// Its alpha is left to the opacity.
    Color(Color),
    /// The gradient with this number.
    Gradient(usize),
}

impl From<Color> for Ink {
    fn from(color: Color) -> Self {
        Self { source: Source::Color(color), opacity: opacity(color) }
    }
}

impl Ink {
    pub(crate) fn fill(self, element: Element) -> Element {
        self.apply(element, "fill", "fill-opacity")
    }

    fn apply(self, mut element: Element, paint: &str, opacity: &str) -> Element {
        match self.source {
            Source::Color(color) => element.assign(paint, hex(color)),
            Source::Gradient(number) => element.assign(paint, format!("url(#gradient{number})")),
        }
        if self.opacity < 1.0 {
            element.assign(opacity, self.opacity as f32);
        }
        element
    }
}

/// A stroke's style, but for its dashes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Pen {
    pub(crate) width: f64,
    pub(crate) cap: Cap,
    pub(crate) join: Join,
    miter_limit: f32,
}

impl From<&StrokeStyle> for Pen {
    #[inline]
    fn from(&StrokeStyle { width, cap, join, miter_limit, .. }: &StrokeStyle) -> Self {
        Self { width, cap, join, miter_limit }
    }
}

impl Pen {
    /// Strokes an element. The root gives no fill, unit width, and round caps and joins.
    pub(crate) fn apply(self, element: Element, ink: Ink) -> Element {
        let mut element = ink.apply(element, "stroke", "stroke-opacity");
        if self.width != 1.0 {
            element.assign("stroke-width", self.width as f32);
        }
        match self.cap {
            Cap::Round => {}
            Cap::Butt => element.assign("stroke-linecap", "butt"),
            Cap::Square => element.assign("stroke-linecap", "square"),
        }
        match self.join {
            Join::Round => {}
            Join::Bevel => element.assign("stroke-linejoin", "bevel"),
            Join::Miter => {
                element.assign("stroke-linejoin", "miter");
                element.assign("stroke-miterlimit", self.miter_limit.max(1.0));
            }
        }
        element
    }
}

/// A colour without its alpha.
pub(crate) fn hex(color: Color) -> String {
    format!("#{:06x}", color.to_pixel().swap_bytes() >> 8)
}

/// An alpha in few digits, that gives the same byte again whether a reader rounds or truncates.
/// A faint one gets more, since it is likely to be piled up.
pub(crate) fn opacity(color: Color) -> f64 {
    let steps = if color.alpha < 26 { 100_000 } else { 1000 };
    f64::from((u32::from(color.alpha) * steps).div_ceil(255)) / f64::from(steps)
}
