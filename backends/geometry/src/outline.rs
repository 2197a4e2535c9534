//! Every smooth shape as polygons near the canvas, to be filled by the non-zero rule.

use std::ops::Range;

use gfxc_ir::drawing::Command;
use gfxc_ir::drawing::kurbo::{Affine, Line, ParamCurve, PathEl, PathSeg, Point, Rect, Vec2};
use gfxc_ir::runtime::{Charge, Stop};
use gfxc_ir::work::Check;

use crate::dash::LONGEST;
use crate::finite::{Step, walk};
use crate::stroke::Pen;
use crate::window::Piece;
use crate::{Window, glyphs};

/// A corner of a polygon: x and y.
pub type Vertex = [f32; 2];

/// The steps between two checks of the limits.
const CHECK_INTERVAL: u32 = 4096;

/// The polygons of any number of shapes.
#[derive(Debug)]
pub struct Polygons {
    vertices: Vec<Vertex>,
    /// Where each polygon starts in `vertices`, and where the last ends.
    bounds: Vec<usize>,
    memory: Charge,
}

impl Polygons {
    /// The polygons of one shape.
    pub fn of(&self, outline: &Outline) -> impl Iterator<Item = &[Vertex]> {
        let bounds = &self.bounds[outline.polygons.start..=outline.polygons.end];
        bounds.windows(2).map(|pair| &self.vertices[pair[0]..pair[1]])
    }

    /// How many vertices there are in all.
    pub fn vertex_count(&self) -> usize {
        self.vertices.len()
    }
}

/// One shape among [`Polygons`].
#[derive(Clone, Debug)]
pub struct Outline {
    polygons: Range<usize>,
    /// The smallest x and y.
    pub min: Vertex,
    /// The largest x and y.
    pub max: Vertex,
    /// How many vertices it has.
    pub vertex_count: usize,
    /// False if it is known to cover no place twice.
    pub may_overlap: bool,
}

/// Makes [`Polygons`] of commands.
pub struct Outliner<'a> {
    pub(crate) window: Window,
    /// A buffer that passes from stroke to stroke.
    pub(crate) spare_line: Vec<Point>,
    scale: Vec2,
    check: Check<'a>,
    polygons: Polygons,
    /// The index of the current shape's first polygon.
    first_polygon: usize,
    /// The first and the last point of the open polygon, before clipping.
    ends: Option<(Point, Point)>,
    ticks: u32,
}

impl<'a> Outliner<'a> {
    /// An outliner that multiplies its vertices by `scale` and counts their size in `memory`.
    pub fn new(window: Window, scale: Vec2, memory: Charge, check: Check<'a>) -> Self {
        let polygons = Polygons { vertices: Vec::new(), bounds: vec![0], memory };
        let spare_line = Vec::new();
        Self { window, spare_line, scale, check, polygons, first_polygon: 0, ends: None, ticks: 0 }
    }

    /// The polygons so far.
    pub fn polygons(&self) -> &Polygons {
        &self.polygons
    }

    /// The polygons.
    pub fn finish(self) -> Polygons {
        self.polygons
    }

    /// Adds the area that a fill, stroke, segment, text or image covers, if it covers any.
    pub fn outline(&mut self, command: &Command) -> Result<Option<Outline>, Stop> {
        self.first_polygon = self.polygons.bounds.len() - 1;
        let first_vertex = self.polygons.vertices.len();
        let is_drawable = |width: f64| width > 0.0 && width.is_finite();
        let mut may_overlap = false;
        match command {
            Command::Fill { path, .. } => {
                self.fill(path.elements())?;
                let vertices = self.polygons.vertices[first_vertex..].iter();
                may_overlap = self.polygons.bounds.len() > self.first_polygon + 2
                    || !is_convex(vertices.map(|&[x, y]| Point::new(x.into(), y.into())));
            }
            Command::Stroke { path, width, dashes, .. } if is_drawable(*width) => {
                may_overlap = Pen::new(self, *width, dashes.as_deref()).stroke(path.elements())?;
            }
            Command::Segment { from, to, width, .. } if is_drawable(*width) => {
                self.segment(*from, *to, (width / 2.0).min(LONGEST))?;
            }
            Command::Text { text, transform, .. } => {
                for glyph in glyphs(text, *transform, self.window) {
                    self.tick(0)?;
                    self.fill(glyph.elements())?;
                }
            }
            Command::Image { image, transform } => {
                self.quad(Rect::new(0.0, 0.0, image.width.into(), image.height.into()), *transform)?
            }
            _ => {}
        }
        let vertices = &self.polygons.vertices[first_vertex..];
        let Some(&first) = vertices.first() else { return Ok(None) };
        let (min, max) = vertices.iter().fold((first, first), |(min, max), &[x, y]| {
            ([min[0].min(x), min[1].min(y)], [max[0].max(x), max[1].max(y)])
        });
        let polygons = self.first_polygon..self.polygons.bounds.len() - 1;
        Ok(Some(Outline { polygons, min, max, vertex_count: vertices.len(), may_overlap }))
    }

    fn fill(&mut self, path: &[PathEl]) -> Result<(), Stop> {
        walk(path, |step| match step {
            Step::Start(point) => self.close().and_then(|()| self.line_to(point)),
            Step::Resume(point) | Step::Segment(PathSeg::Line(Line { p1: point, .. })) => {
                self.line_to(point)
            }
            Step::Segment(curve) => self.trace(curve),
            Step::Close => Ok(()),
        })?;
        self.close()
    }

    fn segment(&mut self, from: Point, to: Point, radius: f64) -> Result<(), Stop> {
        let along = to - from;
        let side = along.turn_90() * (radius / along.length());
        self.polygon([from - side, to - side, to + side, from + side])
    }

    fn quad(&mut self, Rect { x0, y0, x1, y1 }: Rect, transform: Affine) -> Result<(), Stop> {
        self.polygon([(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(|it| transform * Point::from(it)))
    }

    fn polygon(&mut self, corners: [Point; 4]) -> Result<(), Stop> {
        if corners.into_iter().all(Point::is_finite) {
            corners.into_iter().try_for_each(|corner| self.line_to(corner))?;
        }
        self.close()
    }

    pub(crate) fn has_contours(&self) -> bool {
        self.polygons.bounds.len() > self.first_polygon + 1
    }

    /// Goes on with the open polygon, or starts one.
    #[inline]
    pub(crate) fn line_to(&mut self, to: Point) -> Result<(), Stop> {
        match &mut self.ends {
            Some((_, last)) if self.window.is_nearby(Rect::from_points(*last, to)) => {
                *last = to;
                self.push(to)
            }
            &mut Some((_, last)) => self.trace(Line::new(last, to).into()),
            None => {
                self.ends = Some((to, to));
                self.push(self.window.pull_in(to))
            }
        }
    }

    /// Goes on with the open polygon along a segment that starts at its end.
    fn trace(&mut self, segment: PathSeg) -> Result<(), Stop> {
        self.ends = self.ends.map(|(first, _)| (first, segment.end()));
        let window = self.window;
        window.trace(segment, &mut |piece| match piece {
            Piece::Line(to) => self.push(to),
            Piece::Hidden(part) => self.push(window.pull_in(part.end())),
        })
    }

    /// Ends the open polygon, if there is one.
    pub(crate) fn close(&mut self) -> Result<(), Stop> {
        let Some((first, _)) = self.ends else { return Ok(()) };
        self.line_to(first)?;
        self.ends = None;
        let Polygons { vertices, bounds, .. } = &mut self.polygons;
        let start = bounds[bounds.len() - 1];
        // The last vertex repeats the first.
        vertices.pop();
        if vertices.len() < start + 3 {
            vertices.truncate(start);
        } else {
            bounds.push(vertices.len());
        }
        Ok(())
    }

    #[inline]
    fn push(&mut self, point: Point) -> Result<(), Stop> {
        let vertex = [(point.x * self.scale.x) as f32, (point.y * self.scale.y) as f32];
        let Polygons { vertices, bounds, .. } = &mut self.polygons;
        if vertices.last() != Some(&vertex) || bounds.last() == Some(&vertices.len()) {
            vertices.push(vertex);
        }
        self.tick(0)
    }

    /// Counts a step of work, while the caller holds this many points of its own.
    #[inline]
    pub(crate) fn tick(&mut self, held_points: usize) -> Result<(), Stop> {
        self.ticks = self.ticks.wrapping_add(1);
        if self.ticks.is_multiple_of(CHECK_INTERVAL) { self.check(held_points) } else { Ok(()) }
    }

    #[cold]
    fn check(&mut self, held_points: usize) -> Result<(), Stop> {
        let Polygons { vertices, bounds, memory } = &mut self.polygons;
        let held = held_points * size_of::<Point>();
        memory.set(size_of_val(&vertices[..]) + size_of_val(&bounds[..]) + held)?;
        (self.check)()
    }
}

/// Whether a closed polygon always turns the same way, and only once round.
pub(crate) fn is_convex(corners: impl Iterator<Item = Point> + Clone) -> bool {
    let mut corners = corners.clone().chain(corners.take(2));
    let Some(mut last) = corners.next() else { return true };
    let (mut edge, mut heading) = (Vec2::ZERO, 0.0);
    let (mut left, mut right, mut reversals) = (false, false, 0);
    for corner in corners {
        let next = corner - last;
        let turn = edge.cross(next);
        left |= turn < 0.0;
        right |= turn > 0.0;
        if next.x != 0.0 {
            reversals += u32::from(next.x * heading < 0.0);
            heading = next.x;
        }
        (last, edge) = (corner, next);
    }
    !(left && right) && reversals <= 2
}
