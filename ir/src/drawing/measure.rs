//! Where a command paints, whether its numbers are finite, and how much memory it holds.

use std::sync::Arc;

use kurbo::{PathEl, Point, Rect};
use rustc_hash::FxHashSet;

use super::{Command, Paint};

/// The bounds of what can't be bounded.
pub(super) const EVERYWHERE: Rect = Rect::new(f64::MIN, f64::MIN, f64::MAX, f64::MAX);
/// The bounds of nothing: it contains no point, and adds nothing to a union.
const NOWHERE: Rect = Rect::new(f64::MAX, f64::MAX, f64::MIN, f64::MIN);

/// The memory of a command that holds nothing.
const BASE: usize = size_of::<Command>();

/// A box round all the points of a path, control points included, if they are all finite.
pub fn control_box(path: &[PathEl]) -> Option<Rect> {
    let mut bounds = NOWHERE;
    for element in path {
        bounds = match *element {
            _ if !element.is_finite() => return None,
            PathEl::MoveTo(a) | PathEl::LineTo(a) => bounds.union_pt(a),
            PathEl::QuadTo(a, b) => bounds.union_pt(a).union_pt(b),
            PathEl::CurveTo(a, b, c) => bounds.union_pt(a).union_pt(b).union_pt(c),
            PathEl::ClosePath => bounds,
        };
    }
    Some(bounds)
}

impl Command {
    /// Whether all of it can be drawn. The backends leave out the parts that can't.
    #[inline]
    pub fn is_finite(&self) -> bool {
        let is_finite = |paint: &Paint| match paint {
            Paint::Color(_) => true,
            Paint::Gradient(gradient) => gradient.is_finite(),
        };
        match self {
            Self::Fill { path, paint, .. } => path.is_finite() && is_finite(paint),
            Self::Stroke { path, style, paint, .. } => {
                style.width.is_finite() && path.is_finite() && is_finite(paint)
            }
            Self::Segment { from, to, width, .. } => {
                width.is_finite() && from.is_finite() && to.is_finite()
            }
            Self::Glyphs { run, paint, .. } => run.transform.is_finite() && is_finite(paint),
            Self::Image { transform, .. } => transform.is_finite(),
            Self::PixelLine { from, to, .. } => from.is_finite() && to.is_finite(),
            Self::Canvas { .. }
            | Self::Clear { .. }
            | Self::Bitmap { .. }
            | Self::Pixel { .. }
            | Self::Output { .. } => true,
        }
    }

    /// A box round all that it paints, in canvas pixels, or `None` if it surely paints nothing.
    /// The box may be loose, and is vast for a `Clear` and where a number isn't finite.
    pub fn bounds(&self) -> Option<Rect> {
        let pixels = |x: i32, y: i32, width: u32, height: u32| {
            let origin = Point::new(x.into(), y.into());
            Rect::from_origin_size(origin, (f64::from(width), f64::from(height)))
        };
        let bounds = match *self {
            Self::Canvas { .. } | Self::Output { .. } => return None,
            Self::Clear { .. } => EVERYWHERE,
            Self::Fill { ref path, .. } => control_box(path.elements()).unwrap_or(EVERYWHERE),
            Self::Stroke { ref path, ref style, .. } => control_box(path.elements())
                .map_or(EVERYWHERE, |bounds| bounds.inflate(style.reach(), style.reach())),
            Self::Segment { from, to, width, .. } => {
                Rect::from_points(from, to).inflate(width / 2.0, width / 2.0)
            }
            Self::Glyphs { ref run, .. } => run
                .outlines()
                .filter(|(outline, _)| !outline.elements().is_empty())
                .filter_map(|(it, place)| {
                    Some(place.transform_rect_bbox(control_box(it.elements())?))
                })
                .fold(NOWHERE, |all, bounds| all.union(bounds)),
            Self::Image { ref image, transform, .. } => {
                transform.transform_rect_bbox(pixels(0, 0, image.width, image.height))
            }
            Self::Bitmap { x, y, ref image } => pixels(x, y, image.width, image.height),
            Self::Pixel { x, y, .. } => pixels(x, y, 1, 1),
            Self::PixelLine { from, to, .. } => {
                let ends = Rect::from_points(from, to);
                Rect { x1: ends.x1 + 1.0, y1: ends.y1 + 1.0, ..ends }
            }
        };
        let bounds = if bounds.is_finite() { bounds } else { EVERYWHERE };
        let clip = self.compositing().clip.as_ref();
        let bounds = clip.map_or(bounds, |clip| clip.bounds().intersect(bounds));
        (bounds.x0 < bounds.x1 && bounds.y0 < bounds.y1).then_some(bounds)
    }
}

/// Measures the memory that a list of commands keeps alive. What they share counts once.
#[derive(Debug, Default)]
pub struct Weigher {
    /// The addresses of the shared parts that have been counted.
    seen: FxHashSet<usize>,
}

impl Weigher {
    /// The bytes that one more command adds. It must stay alive until [`Self::clear`].
    #[inline]
    pub fn weigh(&mut self, command: &Command) -> usize {
        let held = match command {
            Command::Fill { path, paint, .. } => size_of_val(path.elements()) + self.paint(paint),
            Command::Stroke { path, style, paint, .. } => {
                let lengths = style.dash.as_ref().map(|dash| &dash.lengths);
                let dash = lengths.map_or(0, |it| self.once(it, size_of_val(&**it)));
                size_of_val(path.elements()) + dash + self.paint(paint)
            }
            Command::Glyphs { run, paint, .. } => {
                let glyphs = size_of_val(run.glyphs.as_slice());
                size_of_val(&**run) + run.text.len() + glyphs + self.paint(paint)
            }
            Command::Image { image, .. } => self.once(image, image.bytes()),
            Command::Bitmap { image, .. } => return BASE + size_of_val(&**image) + image.bytes(),
            Command::Canvas { .. }
            | Command::Clear { .. }
            | Command::Segment { .. }
            | Command::Pixel { .. }
            | Command::PixelLine { .. }
            | Command::Output { .. } => return BASE,
        };
        let compositing = command.compositing();
        let clips = compositing.clip.iter().flat_map(|clip| clip.chain());
        let clips = clips.map(|clip| self.once(clip, clip.bytes())).take_while(|&bytes| bytes > 0);
        let clips: usize = clips.sum();
        BASE + held + clips + compositing.layer.as_ref().map_or(0, |it| self.once(it, it.len()))
    }

    /// Starts a new list.
    pub fn clear(&mut self) {
        self.seen.clear();
    }

    #[inline]
    fn paint(&mut self, paint: &Paint) -> usize {
        match paint {
            Paint::Color(_) => 0,
            Paint::Gradient(it) => self.once(it, size_of_val(&**it) + size_of_val(it.stops())),
        }
    }

    fn once<T: ?Sized>(&mut self, part: &Arc<T>, bytes: usize) -> usize {
        if self.seen.insert(Arc::as_ptr(part).addr()) { bytes } else { 0 }
    }
}

#[cfg(test)]
mod tests {
    use kurbo::{Affine, Shape};

    use super::*;
    use crate::drawing::{Clip, Color, Compositing, FillRule, Image, Join, StrokeStyle};

    #[test]
    fn bounds_allow_for_the_pen_and_the_clip() {
        let path = Rect::new(10.0, 10.0, 20.0, 20.0).to_path(0.0);
        let stroke = |clip: Rect| Command::Stroke {
            path: path.clone(),
            style: StrokeStyle { join: Join::Miter, miter_limit: 3.0, ..StrokeStyle::new(2.0) },
            paint: Color::BLACK.into(),
            compositing: Some(Clip::new(clip.to_path(0.0), FillRule::NonZero, None))
                .and_then(|clip| Compositing { clip: Some(clip), ..Default::default() }.shared()),
        };
        let bounds = stroke(Rect::new(0.0, 0.0, 15.0, 99.0)).bounds();
        assert_eq!(bounds, Some(Rect::new(7.0, 7.0, 15.0, 23.0)));
        assert_eq!(stroke(Rect::new(0.0, 0.0, 5.0, 5.0)).bounds(), None);
    }

    #[test]
    fn a_shared_image_counts_once() {
        let command = Command::image(Arc::new(Image::new(10, 10)), Affine::IDENTITY);
        let mut weigher = Weigher::default();
        assert_eq!([weigher.weigh(&command), weigher.weigh(&command)], [BASE + 400, BASE]);
    }
}
