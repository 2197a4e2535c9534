//! The area of the picture that a drawing command covers.

use std::fmt::Write;
use std::ops::Range;

use gfxc_geometry::{Outliner, Viewport, control_box, pixel_line};
use gfxc_ir::drawing::kurbo::{
    BezPath, ParamCurve, ParamCurveNearest, PathEl, Point, Rect, Shape as _, Vec2,
};
use gfxc_ir::drawing::{Color, Command};
use gfxc_ir::runtime::{Control, Stop};

/// A browser is slow to draw an outline with more corners.
const MOST_CORNERS: usize = 100_000;

/// Polygons in the picture's pixels, filled by the non-zero rule.
pub(super) struct Shape(BezPath);

/// A place in a picture, and what it takes to find the shapes there.
pub(super) struct Probe<'a> {
    pub viewport: Viewport,
    /// In the picture's pixels.
    pub point: Point,
    pub reach: f64,
    pub control: &'a Control,
}

impl Probe<'_> {
    /// The command's shape, unless it is plainly out of reach. A bitmap's is the pixel at the point.
    pub fn shape(&self, command: &Command) -> Result<Option<Shape>, Stop> {
        let (width, height) = (self.viewport.canvas.0.into(), self.viewport.canvas.1.into());
        if self.is_far(command) {
            return Ok(None);
        }
        let mut path = BezPath::new();
        let mut add = |columns, rows| path.extend(self.block(columns, rows).path_elements(0.0));
        match *command {
            Command::Clear { .. } => add(0..width, 0..height),
            Command::Pixel { x, y, .. } => add(one(x.into()), one(y.into())),
            Command::Bitmap { .. } => {
                let Point { x, y } = self.on_canvas();
                add(one(x as i64), one(y as i64));
            }
            Command::PixelLine { from, to, .. } => {
                pixel_line((from, to), 0..width, 0..height, |x, y| add(one(x), one(y)));
            }
            _ => return self.smooth_shape(command),
        }
        Ok(Some(Shape(path)))
    }

    /// The opacity with which a command paints at the point, if it covers it.
    pub fn alpha(&self, command: &Command) -> u8 {
        match command {
            // These replace what was there, whatever their colour.
            Command::Clear { .. } | Command::Bitmap { .. } => u8::MAX,
            Command::Fill { color, .. }
            | Command::Stroke { color, .. }
            | Command::Segment { color, .. }
            | Command::Text { color, .. }
            | Command::Pixel { color, .. }
            | Command::PixelLine { color, .. } => color.alpha,
            Command::Image { image, transform } => {
                let Point { x, y } = (transform.inverse() * self.on_canvas()).floor();
                let offset = image.offset(x as i32, y as i32);
                offset.map_or(0, |offset| Color::from_pixel(image.pixels[offset]).alpha)
            }
            Command::Canvas { .. } | Command::Output { .. } => 0,
        }
    }

    fn on_canvas(&self) -> Point {
        let Vec2 { x, y } = self.viewport.scale();
        Point::new(self.point.x / x, self.point.y / y)
    }

    /// A quick test that spares most commands the making of a shape.
    fn is_far(&self, command: &Command) -> bool {
        let corner = |x: i32, y: i32| Point::new(x.into(), y.into());
        let (bounds, width) = match *command {
            Command::Fill { ref path, .. } => (control_box(path.elements()), 0.0),
            Command::Stroke { ref path, width, .. } => (control_box(path.elements()), width),
            Command::Segment { from, to, width, .. } => (Some(Rect::from_points(from, to)), width),
            Command::PixelLine { from, to, .. } => (Some(Rect::from_points(from, to)), 2.0),
            Command::Pixel { x, y, .. } => (Some(Rect::ZERO.with_origin(corner(x, y))), 2.0),
            Command::Bitmap { x, y, ref image } => {
                let size = (f64::from(image.width), f64::from(image.height));
                return !Rect::from_origin_size(corner(x, y), size).contains(self.on_canvas());
            }
            _ => (None, 0.0),
        };
        let margin = width / 2.0 + (self.reach + 1.0) / self.viewport.scale().x;
        bounds.is_some_and(|bounds| !bounds.inflate(margin, margin).contains(self.on_canvas()))
    }

    /// The picture's pixels that show these pixels of the canvas.
    fn block(&self, columns: Range<i64>, rows: Range<i64>) -> Rect {
        let (columns, rows) = (self.viewport.columns(columns), self.viewport.rows(rows));
        Rect::new(columns.start as f64, rows.start as f64, columns.end as f64, rows.end as f64)
    }

    fn smooth_shape(&self, command: &Command) -> Result<Option<Shape>, Stop> {
        let (window, scale) = (self.viewport.window(), self.viewport.scale());
        let check = || self.control.check();
        let mut outliner = Outliner::new(window, scale, self.control.charge(), &check);
        let Some(outline) = outliner.outline(command)? else { return Ok(None) };
        let mut path = BezPath::new();
        for polygon in outliner.polygons().of(&outline) {
            for (index, &[x, y]) in polygon.iter().enumerate() {
                let step = if index == 0 { PathEl::MoveTo } else { PathEl::LineTo };
                path.push(step(Point::new(x.into(), y.into())));
            }
            path.close_path();
        }
        Ok(Some(Shape(path)))
    }
}

fn one(index: i64) -> Range<i64> {
    index..index + 1
}

impl Shape {
    pub fn contains(&self, point: Point) -> bool {
        self.0.contains(point)
    }

    /// Whether its edge passes through the pixel with this centre, and not just along its side.
    pub fn crosses(&self, centre: Point) -> bool {
        const HALF_SIDE: f64 = 0.499;
        let pixel = Rect::from_center_size(centre, (2.0 * HALF_SIDE, 2.0 * HALF_SIDE));
        self.0.segments().any(|edge| {
            let (from, along) = (edge.start(), edge.end() - edge.start());
            pixel.overlaps(Rect::from_points(from, edge.end()))
                && along.cross(centre - from).abs() <= HALF_SIDE * (along.x.abs() + along.y.abs())
        })
    }

    /// How far its edge is from a point.
    pub fn distance(&self, point: Point) -> f64 {
        let squares = self.0.segments().map(|edge| edge.nearest(point, 0.0).distance_sq);
        squares.fold(f64::INFINITY, f64::min).sqrt()
    }

    /// SVG path data, or nothing if there is too much of it.
    pub fn path_data(&self) -> String {
        let mut data = String::new();
        if self.0.elements().len() <= MOST_CORNERS {
            for element in self.0.elements() {
                // Writing to memory can't fail.
                let _ = match element {
                    PathEl::MoveTo(to) => write!(data, "M{:.2} {:.2}", to.x, to.y),
                    PathEl::LineTo(to) => write!(data, "L{:.2} {:.2}", to.x, to.y),
                    _ => write!(data, "Z"),
                };
            }
        }
        data
    }
}
