//! The root element, and what covers the whole canvas.

use gfxc_geometry::{Page, Viewport};
use gfxc_ir::drawing::Color;
use svg::Node;
use svg::node::element::{Element, Group, Rectangle};

use crate::body::start_tag;
use crate::style::Ink;

/// Stands for a width of 1, which some viewers draw as a hairline that is faint on a slant.
const UNIT_WIDTH: f64 = 1.001;

/// What a drawing has that its root must allow for.
#[derive(Clone, Copy, Default)]
pub(crate) struct Features {
    pub(crate) links: bool,
    pub(crate) layers: bool,
    pub(crate) blend_modes: bool,
    /// Whether it starts by covering the canvas with opaque paint.
    pub(crate) is_opaque: bool,
}

/// The markup that comes before the drawing, and after it.
pub(crate) fn frame(
    viewport: Viewport,
    page: Option<Page>,
    background: Option<Color>,
    features: Features,
) -> [String; 2] {
    let Viewport { canvas, output } = viewport;
    let mut root = svg::Document::new()
        .set("width", output.0)
        .set("height", output.1)
        .set("viewBox", (0, 0, canvas.0, canvas.1))
        .set("fill", "none")
        .set("stroke-width", UNIT_WIDTH)
        .set("stroke-linecap", "round")
        .set("stroke-linejoin", "round");
    if viewport.scale().x != viewport.scale().y {
        root.assign("preserveAspectRatio", "none");
    }
    page.iter().flat_map(Page::svg_attributes).for_each(|(name, value)| root.assign(name, value));
    if features.links {
        root.assign("xmlns:xlink", "http://www.w3.org/1999/xlink");
    }
    if features.layers {
        root.assign("xmlns:inkscape", "http://www.inkscape.org/namespaces/inkscape");
    }
    let (mut start, mut end) = (start_tag(&root.into()) + "\n", String::from("</svg>\n"));
    if let Some(mut ground) = background.and_then(|it| cover(viewport, it)) {
        if let Some(view) = page.map(|page| page.view_box()) {
            let sides = [
                ("x", view.x0),
                ("y", view.y0),
                ("width", view.width()),
                ("height", view.height()),
            ];
            sides.into_iter().for_each(|(name, value)| ground.assign(name, value as f32));
        }
        start += &format!("{ground}\n");
        // The background lies under the finished picture, so nothing may blend with it.
        if features.blend_modes && !features.is_opaque {
            start += &(start_tag(&Group::new().set("style", "isolation:isolate").into()) + "\n");
            end.insert_str(0, "</g>\n");
        }
    }
    [start, end]
}

/// A rectangle over the whole canvas.
pub(crate) fn cover(viewport: Viewport, color: Color) -> Option<Element> {
    let (width, height) = viewport.canvas;
    let rectangle = || Rectangle::new().set("width", width).set("height", height).into();
    (color.alpha > 0).then(|| Ink::from(color).fill(rectangle()))
}
