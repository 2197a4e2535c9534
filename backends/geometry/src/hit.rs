//! Hit testing: what a command paints at one place.

use std::fmt::Write;
use std::ops::Range;

use gfxc_ir::drawing::kurbo::{
    Affine, BezPath, ParamCurve, ParamCurveNearest, PathEl, Point, Rect, Shape, Vec2,
};
use gfxc_ir::drawing::{BlendMode, Color, Command, FillRule, Paint};
use gfxc_ir::runtime::{Control, Stop};

use crate::{Outline, Outliner, Viewport, pixel_line};

/// A browser is slow to draw an outline with more corners.
const MOST_CORNERS: usize = 100_000;

/// Polygons in the picture's pixels.
pub struct Area {
    path: BezPath,
    rule: FillRule,
}

/// A place in a picture, and what it takes to find the shapes there.
pub struct Probe<'a> {
    /// The picture.
    pub viewport: Viewport,
    /// The place, in the picture's pixels.
    pub point: Point,
    /// How far from it a shape is still of interest.
    pub reach: f64,
    /// The limits on the work.
    pub control: &'a Control,
}

impl Probe<'_> {
    /// The command's area, unless it is plainly out of reach or its clip leaves the point out. A
    /// bitmap's is the pixel at the point.
    pub fn area(&self, command: &Command) -> Result<Option<Area>, Stop> {
        let (width, height) = (self.viewport.canvas.0.into(), self.viewport.canvas.1.into());
        let (place, margin) = (self.on_canvas(), (self.reach + 1.0) / self.viewport.scale().x);
        let Some(bounds) = command.bounds().filter(|it| it.inflate(margin, margin).contains(place))
        else {
            return Ok(None);
        };
        let mut path = BezPath::new();
        let mut add = |columns, rows| path.extend(self.block(columns, rows).path_elements(0.0));
        match *command {
            Command::Clear { .. } => add(0..width, 0..height),
            Command::Pixel { x, y, .. } => add(one(x.into()), one(y.into())),
            Command::Bitmap { .. } if bounds.contains(place) => {
                add(one(place.x as i64), one(place.y as i64))
            }
            Command::PixelLine { from, to, .. } => {
                pixel_line((from, to), 0..width, 0..height, |x, y| add(one(x), one(y)));
            }
            Command::Fill { .. }
            | Command::Stroke { .. }
            | Command::Segment { .. }
            | Command::Glyphs { .. }
            | Command::Image { .. } => return self.smooth_area(command),
            Command::Bitmap { .. } | Command::Canvas { .. } | Command::Output { .. } => {
                return Ok(None);
            }
        }
        Ok(Some(Area { path, rule: FillRule::NonZero }))
    }

    /// From 0 to 1, the opacity with which a command paints at the point, if it covers it.
    pub fn alpha(&self, command: &Command) -> f32 {
        let place = self.on_canvas();
        let alpha = match (command, command.paint()) {
            // These replace what was there, whatever their colour.
            (Command::Clear { .. } | Command::Bitmap { .. }, _) => 1.0,
            (Command::Image { image, transform, .. }, _) => {
                let Point { x, y } = (transform.inverse() * place).floor();
                let offset = image.offset(x as i32, y as i32);
                offset.map_or(0.0, |offset| Color::from_pixel(image.pixels[offset]).channels()[3])
            }
            (_, Some(Paint::Color(color))) => color.channels()[3],
            (_, Some(Paint::Gradient(gradient))) => gradient.channels_at(place)[3],
            (_, None) => 0.0,
        };
        alpha * command.compositing().opacity
    }

    /// Whether a command hides what is under it at the point, if it covers it.
    pub fn is_hidden_by(&self, command: &Command) -> bool {
        command.compositing().blend == BlendMode::Normal && self.alpha(command) >= 1.0
    }

    fn on_canvas(&self) -> Point {
        let Vec2 { x, y } = self.viewport.scale();
        Point::new(self.point.x / x, self.point.y / y)
    }

    /// The picture's pixels that show these pixels of the canvas.
    fn block(&self, columns: Range<i64>, rows: Range<i64>) -> Rect {
        let (columns, rows) = (self.viewport.columns(columns), self.viewport.rows(rows));
        Rect::new(columns.start as f64, rows.start as f64, columns.end as f64, rows.end as f64)
    }

    fn smooth_area(&self, command: &Command) -> Result<Option<Area>, Stop> {
        let (window, scale) = (self.viewport.window(), self.viewport.scale());
        let check = || self.control.check();
        let mut outliner = Outliner::new(window, scale, self.control.charge(), &check);
        for clip in command.compositing().clip.iter().flat_map(|clip| clip.chain()) {
            let area = Area::from(outliner.fill(clip.path().elements(), clip.rule())?);
            if !area.contains(self.point) && !area.crosses(self.point) {
                return Ok(None);
            }
        }
        Ok(Some(outliner.outline(command)?.into()))
    }
}

fn one(index: i64) -> Range<i64> {
    index..index + 1
}

impl From<&Outline> for Area {
    fn from(outline: &Outline) -> Self {
        Self { path: outline.to_path(), rule: outline.rule }
    }
}

impl Area {
    /// Whether a point is inside.
    pub fn contains(&self, point: Point) -> bool {
        self.rule.encloses(self.path.winding(point))
    }

    /// Whether its edge passes through the pixel with this centre, and not just along its side.
    pub fn crosses(&self, centre: Point) -> bool {
        const HALF_SIDE: f64 = 0.499;
        let pixel = Rect::from_center_size(centre, (2.0 * HALF_SIDE, 2.0 * HALF_SIDE));
        self.path.segments().any(|edge| {
            let (from, along) = (edge.start(), edge.end() - edge.start());
            pixel.overlaps(Rect::from_points(from, edge.end()))
                && along.cross(centre - from).abs() <= HALF_SIDE * (along.x.abs() + along.y.abs())
        })
    }

    /// How far its edge is from a point.
    pub fn distance(&self, point: Point) -> f64 {
        let squares = self.path.segments().map(|edge| edge.nearest(point, 0.0).distance_sq);
        squares.fold(f64::INFINITY, f64::min).sqrt()
    }

    /// SVG path data, moved by `offset`, or nothing if there is too much of it.
    pub fn path_data(&self, offset: Vec2) -> String {
        let mut data = String::new();
        if self.path.elements().len() <= MOST_CORNERS {
            for &element in self.path.elements() {
                // Writing to memory can't fail.
                let _ = match Affine::translate(offset) * element {
                    PathEl::MoveTo(to) => write!(data, "M{:.2} {:.2}", to.x, to.y),
                    PathEl::LineTo(to) => write!(data, "L{:.2} {:.2}", to.x, to.y),
                    _ => write!(data, "Z"),
                };
            }
        }
        data
    }
}

#[cfg(test)]
mod tests {
    use gfxc_ir::drawing::{Clip, ColorStop, Compositing, Gradient, GradientShape};

    use super::*;

    #[test]
    fn the_rule_the_clip_and_the_paint_all_decide_a_hit() {
        let path = |data| BezPath::from_svg(data).unwrap();
        let stops = [(0.2, Color::BLACK), (1.0, Color::TRANSPARENT)];
        let stops = stops.map(|(offset, color)| ColorStop { offset, color }).into();
        let shape = GradientShape::Linear { from: Point::ZERO, to: Point::new(50.0, 0.0) };
        let clip = Some(Clip::new(path("M0 0H50L0 50Z"), FillRule::NonZero, None));
        let command = Command::Fill {
            path: path("M0 0H50V50H0ZM10 10H20V20H10Z"),
            rule: FillRule::EvenOdd,
            paint: Gradient::new(shape, Affine::IDENTITY, stops).into(),
            compositing: Compositing { clip, ..Default::default() }.shared(),
        };
        let (viewport, control) = (Viewport::new(50, 50, 2.0).unwrap(), Control::default());
        let alpha = |x: f64, y: f64| {
            let probe = Probe { viewport, point: Point::new(x, y), reach: 0.0, control: &control };
            let area = probe.area(&command).unwrap().filter(|area| area.contains(probe.point));
            area.map(|_| (probe.alpha(&command) * 100.0).round())
        };
        assert_eq!([alpha(5.0, 5.0), alpha(60.0, 5.0)], [Some(100.0), Some(50.0)]);
        assert_eq!([alpha(30.0, 30.0), alpha(60.0, 60.0)], [None, None]);
    }
}
