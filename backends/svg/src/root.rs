//! The root element, and what covers the whole canvas.

use gfxc_geometry::Viewport;
use gfxc_ir::drawing::Color;
use svg::node::element::{Element, Rectangle};

use crate::shape::Style;

/// Stands for a width of 1, which some viewers draw as a hairline that is faint on a slant.
const UNIT_WIDTH: f64 = 1.001;

pub(crate) const END: &[u8] = b"</svg>\n";

/// The markup that comes before the drawing.
pub(crate) fn start(viewport: Viewport, background: Option<Color>) -> String {
    let Viewport { canvas, output } = viewport;
    let root = svg::Document::new()
        .set("width", output.0)
        .set("height", output.1)
        .set("viewBox", (0, 0, canvas.0, canvas.1))
        .set("fill", "none")
        .set("stroke-width", UNIT_WIDTH)
        .set("stroke-linecap", "round")
        .set("stroke-linejoin", "round");
    let scale = viewport.scale();
    let root = if scale.x == scale.y { root } else { root.set("preserveAspectRatio", "none") };
    let mut markup = root.to_string().replace("/>", ">\n");
    markup.extend(background.and_then(|it| cover(viewport, it)).map(|it| format!("{it}\n")));
    markup
}

/// A rectangle over the whole canvas.
pub(crate) fn cover(viewport: Viewport, color: Color) -> Option<Element> {
    let (width, height) = viewport.canvas;
    let rectangle = || Rectangle::new().set("width", width).set("height", height).into();
    (color.alpha > 0).then(|| Style::Fill.apply(rectangle(), color))
}
