//! Writing filled areas.

use std::io::{Read, Seek, Write};

use gfxc_geometry::{snap_to_pixels, whole_pixels};
use gfxc_ir::drawing::kurbo::{BezPath, Vec2};
use gfxc_ir::drawing::{Command, Compositing, FillRule, Paint};
use gfxc_ir::work::Check;
use svg::Node;
use svg::node::element::{ClipPath, Element, Group, Rectangle};

use super::{Document, Done};
use crate::path_data::{self, LONGEST_DATA};
use crate::{Limit, fill};

/// A grid costs time for each of its pixels, so it takes a one-pixel fill for this many to earn one.
const PIXELS_PER_DOT: u32 = 256;

impl<S: Read + Write + Seek> Document<S> {
    #[inline(never)]
    pub(super) fn fill(
        &mut self,
        command: &Command,
        path: &BezPath,
        rule: FillRule,
        check: Check,
    ) -> Done {
        let dot = whole_pixels(path.elements(), Vec2::new(1.0, 1.0))
            .filter(|(columns, rows)| columns.len() == 1 && rows.len() == 1);
        if let (Some((columns, rows)), Some(Paint::Color(color))) = (&dot, command.paint())
            && command.compositing() == Compositing::NORMAL
        {
            let (width, height) = self.viewport.canvas;
            if self.state.dots > width * height / PIXELS_PER_DOT {
                return Ok(self.pixels(check)?.dot(columns.start, rows.start, color)?);
            }
            self.state.dots += 1;
        }
        let snapped = |keep_thin| snap_to_pixels(path.elements(), &self.viewport, keep_thin);
        let is_crisp = match snapped(command.is_opaque()) {
            // Hard edges would lose a rectangle that the painter keeps.
            Some(painted) => Some(painted) == snapped(false),
            None => dot.is_some(),
        };
        self.area(command, path, rule, is_crisp, check)
    }

    /// Fills a path with a command's paint.
    pub(super) fn area(
        &mut self,
        command: &Command,
        path: &BezPath,
        rule: FillRule,
        is_crisp: bool,
        check: Check,
    ) -> Done {
        let path = fill::near_canvas(path, self.viewport, &self.control, check)?;
        if path.elements().is_empty()
            || command.compositing().clip.is_some() && !self.may_show(command)
        {
            return Ok(());
        }
        let Some(ink) = self.ink(command)? else { return Ok(()) };
        let filled = |element| {
            let mut element = ink.fill(element);
            if rule == FillRule::EvenOdd {
                element.assign("fill-rule", "evenodd");
            }
            if is_crisp {
                element.assign("shape-rendering", "crispEdges");
            }
            element
        };
        let mut slabs = fill::slabs(path.elements(), self.viewport, check)?;
        if slabs.iter().any(|slab| slab.data.len() > LONGEST_DATA) {
            self.state.limits.insert(Limit::LongPath);
        }
        if slabs.len() == 1 {
            return self.write(command, filled(path_data::path(slabs.remove(0).data)), [], check);
        }
        let (width, scale) = (self.viewport.canvas.0, self.viewport.scale().y);
        let mut children: Vec<Element> = Vec::new();
        for fill::Slab { rows, data } in slabs.into_iter().filter(|slab| !slab.data.is_empty()) {
            let (top, height) = (f64::from(rows.start) / scale, rows.len() as f64 / scale);
            let frame = Rectangle::new().set("y", top).set("width", width).set("height", height);
            let id = format!("slab{}", self.state.slabs);
            self.state.slabs += 1;
            let mut slab = path_data::path(data);
            slab.assign("clip-path", format!("url(#{id})"));
            let frame = frame.set("shape-rendering", "crispEdges");
            children.extend([ClipPath::new().set("id", id).add(frame).into(), slab]);
        }
        self.write(command, filled(Group::new().into()), children, check)
    }
}
