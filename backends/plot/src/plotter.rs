//! Gathers the lines of a canvas, layer by layer.

use std::sync::Arc;

use gfxc_geometry::{Page, Polyline, Viewport, Window, polylines, subpaths};
use gfxc_ir::drawing::kurbo::{Line, PathEl, Point, Rect, Shape, Vec2};
use gfxc_ir::drawing::{Cap, Color, Command, Paint, StrokeStyle};
use gfxc_ir::runtime::{Charge, Control, Stop};
use gfxc_ir::work::Check;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::clip::{Clips, within};
use crate::graph::{Path, join};
use crate::lattice::{Lattice, Node, distance};
use crate::order::order;
use crate::overlap::{Edge, without_overlaps};
use crate::svg_file::SvgFile;

/// The most memory that an edge takes while it waits, and while a plot is made of it.
const BYTES_PER_EDGE: usize = 256;
/// The width of an outline, and of a line of pixels.
const PLAIN_WIDTH: f64 = 1.0;

/// A canvas of which only the lines are kept.
pub struct Plotter {
    bounds: Rect,
    window: Window,
    lattice: Lattice,
    control: Control,
    clips: Clips,
    /// In order of first use.
    layers: Vec<Layer>,
    places: FxHashMap<LayerKey, usize>,
    /// Whether the last command was a `Clear`.
    is_just_cleared: bool,
    memory: Charge,
}

/// A finished plot.
pub struct Plot {
    /// The SVG file.
    pub svg: String,
    /// Its layers, in order.
    pub layers: Vec<LayerLengths>,
}

/// How far the pen goes in one layer of a plot.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LayerLengths {
    /// The layer's number, and then its name or its colour.
    pub label: String,
    /// How often the pen comes down.
    pub paths: usize,
    /// The length of the paths, in millimetres.
    pub pen_down: f64,
    /// The travel from each path to the next, in millimetres.
    pub pen_up: f64,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum LayerKey {
    Name(Arc<str>),
    Color(Color),
}

/// What a command draws with.
#[derive(Clone)]
pub(crate) struct Pen {
    key: LayerKey,
    /// It is opaque.
    pub(crate) color: Color,
    pub(crate) width: f64,
}

struct Layer {
    /// That of its first line, but as thin as its thinnest, so that no detail is hidden.
    pen: Pen,
    nodes: FxHashSet<Node>,
    /// A dot has equal ends.
    edges: FxHashSet<Edge>,
}

impl Plotter {
    /// An empty canvas.
    pub fn new(viewport: Viewport, control: &Control) -> Self {
        let ((width, height), window) = (viewport.canvas, viewport.window());
        Self {
            bounds: Rect::new(0.0, 0.0, width.into(), height.into()),
            window,
            lattice: Lattice::new(window.tolerance()),
            control: control.clone(),
            clips: Clips::default(),
            layers: Vec::new(),
            places: FxHashMap::default(),
            is_just_cleared: false,
            memory: control.charge(),
        }
    }

    /// Adds commands. Images and bitmaps are left out.
    pub fn draw(&mut self, commands: &[Command], check: Check) -> Result<(), Stop> {
        for command in commands {
            check()?;
            let is_clear = matches!(command, Command::Clear { .. });
            let follows_clear = std::mem::replace(&mut self.is_just_cleared, is_clear);
            if is_clear {
                self.layers.clear();
                self.places.clear();
                self.memory.set(0)?;
            } else if !(follows_clear && self.is_gradient_ground(command))
                && command.bounds().is_some_and(|bounds| !self.window.hides(bounds))
                && let Some(pen) = Pen::of(command)
            {
                let clip = command.compositing().clip.as_ref();
                self.clips.set(clip, self.window, &self.control, check)?;
                self.add(command, &pen, check)?;
            }
        }
        Ok(())
    }

    /// The plot of the picture so far, on a page. Drawing may go on.
    pub fn plot(&self, page: &Page, check: Check) -> Result<Plot, Stop> {
        let (mut file, mut layers) = (SvgFile::new(page, self.lattice), Vec::new());
        let millimeters = |steps: f64| self.lattice.to_pixels(steps) * page.scale().x;
        for (number, layer) in (1..).zip(&self.layers) {
            let (paths, label) = (layer.paths(check)?, format!("{number} {}", layer.pen.name()));
            file.add_layer(number, &label, &layer.pen, &paths);
            let strokes = paths.iter().flat_map(|path| path.windows(2)).map(|it| (it[0], it[1]));
            let moves = paths.windows(2).map(|it| (it[0][it[0].len() - 1], it[1][0]));
            let (pen_down, pen_up) = (millimeters(total(strokes)), millimeters(total(moves)));
            layers.push(LayerLengths { label, paths: paths.len(), pen_down, pen_up });
        }
        Ok(Plot { svg: file.finish(), layers })
    }

    /// Whether this is how a canvas is cleared to a gradient.
    fn is_gradient_ground(&self, command: &Command) -> bool {
        matches!(command, Command::Fill { path, paint: Paint::Gradient(_), .. }
            if path.bounding_box() == self.bounds && path.area().abs() == self.bounds.area())
    }

    fn add(&mut self, command: &Command, pen: &Pen, check: Check) -> Result<(), Stop> {
        let center = |corner: Point| corner + Vec2::new(0.5, 0.5);
        let line = |from, to| [PathEl::MoveTo(from), PathEl::LineTo(to)];
        let plain = StrokeStyle::new(PLAIN_WIDTH);
        match *command {
            Command::Stroke { ref path, ref style, .. } => {
                self.stroke(path.elements(), style, pen, check)
            }
            Command::Segment { from, to, .. } => {
                self.stroke(&line(from, to), &StrokeStyle { cap: Cap::Butt, ..plain }, pen, check)
            }
            Command::Fill { ref path, .. } => self.outline(path.elements(), pen, check),
            Command::Glyphs { ref run, .. } => {
                let window = self.window;
                window.glyphs(run).try_for_each(|glyph| self.outline(glyph.elements(), pen, check))
            }
            Command::Pixel { x, y, .. } => {
                let dot = center(Point::new(x.into(), y.into()));
                self.stroke(&line(dot, dot), &plain, pen, check)
            }
            Command::PixelLine { from, to, .. } => {
                self.stroke(&line(center(from), center(to)), &plain, pen, check)
            }
            Command::Canvas { .. }
            | Command::Clear { .. }
            | Command::Image { .. }
            | Command::Bitmap { .. }
            | Command::Output { .. } => Ok(()),
        }
    }

    /// Draws round a filled path. A subpath that is only a point or a line has no area to outline.
    fn outline(&mut self, path: &[PathEl], pen: &Pen, check: Check) -> Result<(), Stop> {
        let is_line = |subpath: &[PathEl]| {
            matches!(subpath, [_, PathEl::LineTo(_)] | [_, PathEl::LineTo(_), PathEl::ClosePath])
        };
        let areas = subpaths(path).filter(|subpath| !is_line(subpath));
        let closed: Vec<_> =
            areas.flat_map(|subpath| subpath.iter().copied().chain([PathEl::ClosePath])).collect();
        let style = StrokeStyle { cap: Cap::Butt, ..StrokeStyle::new(PLAIN_WIDTH) };
        self.stroke(&closed, &style, pen, check)
    }

    fn stroke(
        &mut self,
        path: &[PathEl],
        style: &StrokeStyle,
        pen: &Pen,
        check: Check,
    ) -> Result<(), Stop> {
        let (window, bounds, mut lines) = (self.window, self.bounds, Vec::new());
        polylines(path, style, &window, check, |Polyline { nodes, is_closed, .. }| {
            let is_dot = nodes.len() == 1 && style.cap != Cap::Butt;
            let ends = nodes.iter().skip(1).chain(nodes.first().filter(|_| is_closed || is_dot));
            let segments = nodes.iter().zip(ends).map(|(from, to)| Line::new(from.point, to.point));
            lines.extend(segments.filter_map(|line| within(line, bounds)));
            self.clips.cut(&mut lines, check)?;
            lines.drain(..).try_for_each(|line| self.keep(line, is_dot, pen))
        })
    }

    fn keep(&mut self, line: Line, is_dot: bool, pen: &Pen) -> Result<(), Stop> {
        let is_too_short = line.length() < self.lattice.to_pixels(1.0) / 100.0;
        if is_too_short && !is_dot {
            return Ok(());
        }
        let place = *self.places.entry(pen.key.clone()).or_insert(self.layers.len());
        if place == self.layers.len() {
            let (nodes, edges) = Default::default();
            self.layers.push(Layer { pen: pen.clone(), nodes, edges });
        }
        let layer = &mut self.layers[place];
        layer.pen.width = layer.pen.width.min(pen.width);
        let mut edge = [line.p0, line.p1].map(|end| self.lattice.weld(end, &mut layer.nodes));
        edge.sort_unstable();
        if layer.edges.insert(edge) {
            self.memory.set(self.memory.bytes() + BYTES_PER_EDGE)?;
        }
        Ok(())
    }
}

impl Pen {
    /// `None` if the command leaves no mark, or has no colour.
    fn of(command: &Command) -> Option<Self> {
        let color = match command.paint()? {
            Paint::Color(color) => color,
            Paint::Gradient(gradient) => {
                gradient.to_unit()?;
                gradient.stops().iter().map(|stop| stop.color).find(|color| color.alpha > 0)?
            }
        };
        let width = match command {
            Command::Stroke { style, .. } => style.width,
            Command::Segment { width, .. } => *width,
            _ => PLAIN_WIDTH,
        };
        let compositing = command.compositing();
        let shows =
            color.alpha > 0 && compositing.opacity > 0.0 && width > 0.0 && width.is_finite();
        let color = Color { alpha: u8::MAX, ..color };
        let key = compositing.layer.clone().map_or(LayerKey::Color(color), LayerKey::Name);
        shows.then_some(Self { key, color, width })
    }

    pub(crate) fn hex_color(&self) -> String {
        let Color { red, green, blue, .. } = self.color;
        format!("#{red:02x}{green:02x}{blue:02x}")
    }

    /// What its layer is called, in characters that XML allows.
    fn name(&self) -> String {
        let is_refused = |it: char| it.is_control() || matches!(it, '\u{fffe}' | '\u{ffff}');
        match &self.key {
            LayerKey::Name(name) => name.replace(is_refused, " "),
            LayerKey::Color(_) => self.hex_color(),
        }
    }
}

impl Layer {
    fn paths(&self, check: Check) -> Result<Vec<Path>, Stop> {
        let (mut dots, lines): (Vec<Edge>, Vec<Edge>) =
            self.edges.iter().partition(|[from, to]| from == to);
        // The order of a hash set differs between processors.
        dots.sort_unstable();
        let edges = without_overlaps(lines.into_iter());
        order(join(&edges, dots.into_iter().map(|[dot, _]| dot), check)?, check)
    }
}

/// The length of some segments, in steps.
fn total(segments: impl Iterator<Item = (Node, Node)>) -> f64 {
    segments.fold(0.0, |sum, (from, to)| sum + distance(from, to))
}
