//! A plot as an SVG, with layers that Inkscape, vpype and plotter drivers know.

use gfxc_geometry::Page;
use svg::Node as _;
use svg::node::element::{self, Element, Group};

use crate::graph::Path;
use crate::lattice::Lattice;
use crate::plotter::Pen;

/// The corners of one element. XML readers refuse an attribute of 10 MB.
const MOST_CORNERS: usize = 400_000;

pub(crate) struct SvgFile {
    text: String,
    lattice: Lattice,
    /// The widest line that is shown, in canvas pixels.
    widest: f64,
}

impl SvgFile {
    pub(crate) fn new(page: &Page, lattice: Lattice) -> Self {
        let mut root = svg::Document::new()
            .set("xmlns:inkscape", "http://www.inkscape.org/namespaces/inkscape")
            .set("stroke-linecap", "round")
            .set("stroke-linejoin", "round");
        page.svg_attributes().into_iter().for_each(|(name, value)| root.assign(name, value));
        Self { text: start_tag(root.into()), lattice, widest: page.view_box().size().max_side() }
    }

    pub(crate) fn add_layer(&mut self, number: usize, label: &str, pen: &Pen, paths: &[Path]) {
        let group = Group::new()
            .set("id", format!("layer{number}"))
            .set("inkscape:groupmode", "layer")
            .set("inkscape:label", label)
            .set("fill", "none")
            .set("stroke", pen.hex_color())
            .set("stroke-width", pen.width.min(self.widest) as f32);
        self.text += &start_tag(group.into());
        for path in paths {
            for start in (0..path.len().max(2) - 1).step_by(MOST_CORNERS) {
                let corners = &path[start..path.len().min(start + MOST_CORNERS + 1)];
                let element = element::Path::new().set("d", self.data(corners)).set("fill", "none");
                self.text += &format!("{element}\n");
            }
        }
        self.text += "</g>\n";
    }

    pub(crate) fn finish(self) -> String {
        self.text + "</svg>\n"
    }

    fn data(&self, corners: &[[i32; 2]]) -> String {
        let point = |corner: &[i32; 2]| corner.map(|it| self.lattice.format(it)).join(" ");
        let through = |corners: &[_]| corners.iter().map(point).collect::<Vec<_>>().join("L");
        match corners {
            // Readers drop a line of no length, so a dot is one step long.
            &[[x, y]] => format!("M{}", through(&[[x, y], [(x - 1).abs(), y]])),
            [first, .., last] if first == last => {
                format!("M{}Z", through(&corners[..corners.len() - 1]))
            }
            _ => format!("M{}", through(corners)),
        }
    }
}

/// The first line of an element whose children are written later.
fn start_tag(element: Element) -> String {
    format!("{}>\n", element.to_string().trim_end_matches("/>"))
}
