//! Every smooth shape as polygons near the canvas.

use gfxc_ir::drawing::kurbo::{BezPath, Line, ParamCurve, PathEl, PathSeg, Point, Rect, Vec2};
use gfxc_ir::drawing::{Command, FillRule, GlyphRun, StrokeStyle};
use gfxc_ir::runtime::{Charge, Stop};
use gfxc_ir::work::Check;

use crate::Window;
use crate::dash::LONGEST;
use crate::finite::{Step, walk};
use crate::polyline::{Node, polylines_in};
use crate::stroke::Stroker;
use crate::window::Piece;

/// A corner of a polygon: x and y.
pub type Vertex = [f32; 2];

/// The steps between two checks of the limits.
pub(crate) const CHECK_INTERVAL: u32 = 4096;

/// The area of one shape.
#[derive(Clone, Debug)]
pub struct Outline {
    /// Which places the polygons enclose.
    pub rule: FillRule,
    vertices: Vec<Vertex>,
    /// Where each polygon starts in `vertices`, and where the last ends.
    bounds: Vec<usize>,
}

impl Outline {
    /// The polygons. The last vertex of each repeats its first.
    pub fn polygons(&self) -> impl ExactSizeIterator<Item = &[Vertex]> + Clone {
        self.bounds.windows(2).map(|pair| &self.vertices[pair[0]..pair[1]])
    }

    /// The polygons as closed subpaths.
    pub fn to_path(&self) -> BezPath {
        let mut path = BezPath::new();
        for polygon in self.polygons() {
            let mut corners = polygon[1..].iter().map(|&[x, y]| Point::new(x.into(), y.into()));
            path.extend(corners.next().map(PathEl::MoveTo));
            path.extend(corners.map(PathEl::LineTo));
            path.close_path();
        }
        path
    }

    /// The vertices of all the polygons.
    pub fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }
}

/// Makes [`Outline`]s, one after another in the same memory.
pub struct Outliner<'a> {
    builder: Builder<'a>,
    nodes: Vec<Node>,
}

impl<'a> Outliner<'a> {
    /// An outliner that multiplies its vertices by `scale` and counts their size in `memory`.
    pub fn new(window: Window, scale: Vec2, memory: Charge, check: Check<'a>) -> Self {
        let outline = Outline { rule: FillRule::NonZero, vertices: Vec::new(), bounds: vec![0] };
        let builder = Builder { window, scale, check, memory, outline, ends: None, steps: 0 };
        Self { builder, nodes: Vec::new() }
    }

    /// The area that a command covers before it is clipped. Whole pixels have none.
    pub fn outline(&mut self, command: &Command) -> Result<&Outline, Stop> {
        self.builder.start(FillRule::NonZero);
        match *command {
            Command::Fill { ref path, rule, .. } => return self.fill(path.elements(), rule),
            Command::Stroke { ref path, ref style, .. } => self.stroke(path.elements(), style)?,
            Command::Segment { from, to, width, .. } if is_drawable(width) => {
                let along = to - from;
                let side = along.turn_90() * ((width / 2.0).min(LONGEST) / along.length());
                self.builder.polygon([from - side, to - side, to + side, from + side])?;
            }
            Command::Glyphs { ref run, .. } => self.glyphs(run)?,
            Command::Image { ref image, transform, .. } => {
                self.builder.polygon(image.corners(transform))?;
            }
            Command::Segment { .. }
            | Command::Canvas { .. }
            | Command::Clear { .. }
            | Command::Bitmap { .. }
            | Command::Pixel { .. }
            | Command::PixelLine { .. }
            | Command::Output { .. } => {}
        }
        Ok(&self.builder.outline)
    }

    /// The area that a path encloses.
    pub fn fill(&mut self, path: &[PathEl], rule: FillRule) -> Result<&Outline, Stop> {
        self.builder.start(rule);
        self.builder.path(path)?;
        Ok(&self.builder.outline)
    }

    fn stroke(&mut self, path: &[PathEl], style: &StrokeStyle) -> Result<(), Stop> {
        if !is_drawable(style.width) {
            return Ok(());
        }
        let Builder { window, check, .. } = self.builder;
        let mut stroker = Stroker::new(&mut self.builder, style);
        polylines_in(&mut self.nodes, path, style, &window, check, |line| stroker.add(line))
    }

    fn glyphs(&mut self, run: &GlyphRun) -> Result<(), Stop> {
        let window = self.builder.window;
        window.glyphs(run).try_for_each(|glyph| self.builder.path(glyph.elements()))
    }
}

fn is_drawable(width: f64) -> bool {
    width > 0.0 && width.is_finite()
}

/// Adds polygons to an outline, and cuts them down to the window.
pub(crate) struct Builder<'a> {
    pub(crate) window: Window,
    scale: Vec2,
    check: Check<'a>,
    memory: Charge,
    outline: Outline,
    /// The first and the last point of the open polygon, before clipping.
    ends: Option<(Point, Point)>,
    steps: u32,
}

impl Builder<'_> {
    fn start(&mut self, rule: FillRule) {
        self.outline.rule = rule;
        self.outline.vertices.clear();
        self.outline.bounds.truncate(1);
        self.ends = None;
    }

    fn path(&mut self, path: &[PathEl]) -> Result<(), Stop> {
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

    fn polygon(&mut self, corners: [Point; 4]) -> Result<(), Stop> {
        if corners.into_iter().all(Point::is_finite) {
            corners.into_iter().try_for_each(|corner| self.line_to(corner))?;
        }
        self.close()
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
    pub(crate) fn trace(&mut self, segment: PathSeg) -> Result<(), Stop> {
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
        let Outline { vertices, bounds, .. } = &mut self.outline;
        let start = bounds[bounds.len() - 1];
        if vertices.len() < start + 4 {
            vertices.truncate(start);
        } else {
            bounds.push(vertices.len());
        }
        Ok(())
    }

    #[inline]
    fn push(&mut self, point: Point) -> Result<(), Stop> {
        let vertex = [(point.x * self.scale.x) as f32, (point.y * self.scale.y) as f32];
        let Outline { vertices, bounds, .. } = &mut self.outline;
        if vertices.last() != Some(&vertex) || bounds.last() == Some(&vertices.len()) {
            vertices.push(vertex);
        }
        self.steps = self.steps.wrapping_add(1);
        if self.steps.is_multiple_of(CHECK_INTERVAL) { self.check() } else { Ok(()) }
    }

    #[cold]
    fn check(&mut self) -> Result<(), Stop> {
        let Outline { vertices, bounds, .. } = &self.outline;
        self.memory.set(size_of_val(&vertices[..]) + size_of_val(&bounds[..]))?;
        (self.check)()
    }
}
