//! Paths and their paint, as elements.

use gfxc_ir::drawing::Color;
use gfxc_ir::drawing::kurbo::{PathEl, Point, Shape as _};
use svg::Node;
use svg::node::element::{Element, Group, Path};

use crate::path_data::PathData;

/// XML readers refuse attributes of 10 MB, so a path is split once it is longer than this.
const LONGEST_DATA: usize = 1 << 21;

/// How a path is painted. The root element gives no fill, unit width, and round caps and joins.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Style {
    Fill,
    /// A fill without anti-aliasing, which leaves no seams between pixels at any zoom.
    Crisp,
    /// A round stroke of this width.
    Round(f64),
    /// A stroke of this width with butt caps.
    Butt(f64),
}

impl Style {
    pub(crate) fn apply(self, mut element: Element, color: Color) -> Element {
        let (paint, opacity) = match self {
            Self::Fill | Self::Crisp => ("fill", "fill-opacity"),
            Self::Round(_) | Self::Butt(_) => ("stroke", "stroke-opacity"),
        };
        element.assign(paint, format!("#{:06x}", color.to_pixel().swap_bytes() >> 8));
        if color.alpha < 255 {
            element.assign(opacity, fraction(color.alpha));
        }
        match self {
            Self::Round(width) | Self::Butt(width) if width != 1.0 => {
                element.assign("stroke-width", width as f32);
            }
            Self::Crisp => element.assign("shape-rendering", "crispEdges"),
            _ => {}
        }
        if let Self::Butt(_) = self {
            element.assign("stroke-linecap", "butt");
        }
        element
    }

    pub(crate) fn path(self, data: String, color: Color) -> Element {
        self.apply(Path::new().set("d", data).into(), color)
    }
}

/// An alpha in as few digits as give the same byte again, whether a reader rounds or truncates.
fn fraction(alpha: u8) -> f64 {
    f64::from((u32::from(alpha) * 1000).div_ceil(255)) / 1000.0
}

/// One area of paint, in as many paths as its length needs.
pub(crate) struct Shape {
    parts: Vec<String>,
    data: PathData,
    /// Whether the first subpath runs clockwise.
    is_clockwise: Option<bool>,
}

impl Shape {
    pub(crate) fn new(tolerance: f64) -> Self {
        Self { parts: Vec::new(), data: PathData::new(tolerance), is_clockwise: None }
    }

    /// Adds subpaths to be filled.
    pub(crate) fn add_area(&mut self, path: &[PathEl]) {
        for subpath in path.chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))) {
            // A subpath that runs the other way is a hole, and must stay with the one before.
            let is_clockwise = || signed_area(subpath) > 0.0;
            let first = *self.is_clockwise.get_or_insert_with(is_clockwise);
            if self.data.len() > LONGEST_DATA && first == is_clockwise() {
                self.parts.push(self.data.take());
            }
            subpath.iter().for_each(|&element| self.data.push(element));
        }
    }

    /// Adds subpaths to be stroked with a round pen, whose caps make up for a join at a split.
    pub(crate) fn add_line(&mut self, path: &[PathEl]) {
        let (mut start, mut position, mut is_split) = (Point::ZERO, Point::ZERO, false);
        for &element in path {
            if self.data.len() > LONGEST_DATA {
                self.parts.push(self.data.take());
                self.data.push(PathEl::MoveTo(position));
                is_split = true;
            }
            if let PathEl::MoveTo(to) = element {
                (start, is_split) = (to, false);
            }
            position = element.end_point().unwrap_or(start);
            let closes_split = is_split && element == PathEl::ClosePath;
            self.data.push(if closes_split { PathEl::LineTo(start) } else { element });
        }
    }

    pub(crate) fn finish(mut self, style: Style, color: Color) -> Option<Element> {
        let last = self.data.take();
        if self.parts.is_empty() {
            return (!last.is_empty()).then(|| style.path(last, color));
        }
        // Opaque parts in a translucent group don't darken each other.
        let group = Group::new().set("opacity", fraction(color.alpha));
        let parts = self.parts.into_iter().chain([last]);
        let group = parts.fold(group, |group, data| group.add(Path::new().set("d", data)));
        Some(style.apply(group.into(), Color { alpha: 255, ..color }))
    }
}

fn signed_area(subpath: &[PathEl]) -> f64 {
    let ends = || subpath.iter().filter_map(PathEl::end_point);
    let closing = ends().next_back().zip(ends().next());
    subpath.area()
        + closing.map_or(0.0, |(last, first)| last.to_vec2().cross(first.to_vec2()) / 2.0)
}
