//! Writing strokes.

use std::io::{Read, Seek, Write};

use gfxc_geometry::Outliner;
use gfxc_ir::drawing::kurbo::{BezPath, PathEl, Point, Vec2};
use gfxc_ir::drawing::{Cap, Color, Command, FillRule, Paint, StrokeStyle};
use gfxc_ir::work::Check;
use svg::Node;
use svg::node::element::{Element, Group};

use super::{Document, Done};
use crate::stroke::{Parts, Stroking, needs_fine_points};
use crate::style::{Ink, Pen};
use crate::{Limit, path_data};

/// Past this many elements, merging matters more than exact edges.
const MANY_ELEMENTS: usize = Limit::MOST_ELEMENTS / 4;
/// A stroke with more steps than this gains nothing from merging.
const MOST_STEPS_TO_MERGE: usize = 64;

impl<S: Read + Write + Seek> Document<S> {
    #[inline]
    pub(super) fn segment(
        &mut self,
        [from, to]: [Point; 2],
        color: Color,
        width: f64,
        check: Check,
    ) -> Done {
        let path = [PathEl::MoveTo(from), PathEl::LineTo(to)];
        let style = StrokeStyle { cap: Cap::Butt, ..StrokeStyle::new(width) };
        if from == to {
            return Ok(());
        }
        // A turtle takes millions of steps, and nearly all are as plain as this.
        let is_plain = color.alpha == u8::MAX && width > 0.0 && self.state.groups.depth() == 0;
        if is_plain && self.frame.is_none() && self.window.holds([from, to], width) {
            return self.merge(&path, (Pen::from(&style), color), check);
        }
        self.add_stroke(Command::stroke(BezPath::from_vec(path.into()), style, color), check)
    }

    #[inline(never)]
    fn add_stroke(&mut self, command: Command, check: Check) -> Done {
        self.add(&command, check)
    }

    #[inline(never)]
    pub(super) fn stroke(
        &mut self,
        command: &Command,
        path: &BezPath,
        style: &StrokeStyle,
        check: Check,
    ) -> Done {
        let (path, window) = (path.elements(), self.window);
        if !(style.width > 0.0 && style.width.is_finite() && self.may_show(command)) {
            return Ok(());
        }
        if style.width > Limit::WIDEST_PEN {
            self.state.limits.insert(Limit::WidePen);
            let mut outliner =
                Outliner::new(window, Vec2::new(1.0, 1.0), self.control.charge(), check);
            let outline = outliner.outline(command)?.to_path();
            return self.area(command, &outline, FillRule::NonZero, false, check);
        }
        let (stroking, pen) = (Stroking::of(path, style, &window), Pen::from(style));
        if let (Stroking::Solid, Some(Paint::Color(color))) = (&stroking, command.paint())
            && command.is_opaque()
            && path.len() <= MOST_STEPS_TO_MERGE
            && !needs_fine_points(path, style)
        {
            self.enter(command.compositing(), check)?;
            return self.merge(path, (pen, color), check);
        }
        let mut parts = Parts::new(path, style, &window, self.control.charge());
        match stroking {
            Stroking::Solid | Stroking::Dashed(_) => parts.add_path(path)?,
            Stroking::Traced => parts.add_traced(path, style, &window, check)?,
        }
        let (mut parts, Some(ink)) = (parts.finish(), self.ink(command)?) else { return Ok(()) };
        let dashed = |mut element: Element| {
            if let Stroking::Dashed(dashes) = &stroking {
                element.assign(
                    "stroke-dasharray",
                    Vec::from_iter(dashes.lengths().map(|it| it as f32)),
                );
                if dashes.offset() > 0.0 {
                    element.assign("stroke-dashoffset", dashes.offset() as f32);
                }
            }
            element
        };
        match parts.len() {
            0 => Ok(()),
            1 => self.write(
                command,
                dashed(pen.apply(path_data::path(parts.remove(0)), ink)),
                [],
                check,
            ),
            _ => {
                // Opaque parts in a translucent group don't darken each other.
                let group = Group::new().set("opacity", ink.opacity as f32).into();
                let group = dashed(pen.apply(group, Ink { opacity: 1.0, ..ink }));
                self.write(command, group, parts.into_iter().map(path_data::path), check)
            }
        }
    }

    #[inline(always)]
    fn merge(&mut self, path: &[PathEl], paint: (Pen, Color), check: Check) -> Done {
        if self.state.pixels.is_some() {
            self.flush(check)?;
        }
        let ended = self.run.add(path, paint, self.body.elements < MANY_ELEMENTS);
        Ok(ended.map_or(Ok(()), |run| self.body.push(run))?)
    }
}
