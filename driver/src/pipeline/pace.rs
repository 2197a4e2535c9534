//! How long each command takes in a reveal, and what it looks like part of the way through.

use std::sync::Arc;

use gfxc_geometry::{control_box, is_finite};
use gfxc_ir::drawing::kurbo::{BezPath, Line, ParamCurve, PathEl, PathSeg, Rect};
use gfxc_ir::drawing::{CHARACTER_WIDTH, Command, Image};

/// Measures effort as the distance that a pen would travel on the canvas.
pub(super) struct Pace {
    canvas: Rect,
}

impl Pace {
    pub fn new((width, height): (u32, u32)) -> Self {
        Self { canvas: Rect::new(0.0, 0.0, width.into(), height.into()) }
    }

    pub fn effort(&self, command: &Command) -> f64 {
        let effort = match *command {
            Command::Canvas { .. } | Command::Clear { .. } | Command::Output { .. } => return 0.0,
            _ if !is_finite(command) => 0.0,
            Command::Pixel { .. } => 0.0,
            Command::Stroke { ref path, .. } => path.segments().map(|it| self.length(it)).sum(),
            Command::Segment { from, to, .. } | Command::PixelLine { from, to, .. } => {
                self.length(Line::new(from, to).into())
            }
            Command::Fill { ref path, .. } => {
                control_box(path.elements()).map_or(0.0, |bounds| self.diagonal(bounds))
            }
            Command::Text { ref text, transform, .. } => {
                let width = text.chars().count() as f64 * CHARACTER_WIDTH;
                self.diagonal(transform.transform_rect_bbox(Rect::new(0.0, -1.0, width, 0.0)))
            }
            Command::Image { ref image, transform } => {
                let frame = Rect::new(0.0, 0.0, image.width.into(), image.height.into());
                self.diagonal(transform.transform_rect_bbox(frame))
            }
            Command::Bitmap { ref image, .. } => image.pixels.len() as f64,
        };
        effort.max(1.0)
    }

    /// What there is of a command after some of its effort, if it can be drawn bit by bit.
    pub fn beginning(&self, command: &Command, effort: f64) -> Option<Command> {
        let share = effort / self.effort(command);
        if !(share > 0.0 && is_finite(command)) {
            return None;
        }
        let share_of = |count: usize| (count as f64 * share) as usize;
        Some(match *command {
            Command::Stroke { ref path, color, width, ref dashes } => {
                let path = self.cut(path, effort);
                Command::Stroke { path, color, width, dashes: dashes.clone() }
            }
            Command::Segment { from, to, color, width } => {
                Command::Segment { from, to: from.lerp(to, share), color, width }
            }
            // Only a level, upright or diagonal line has the same pixels when it is shorter.
            Command::PixelLine { from, to, color } => {
                let (across, down) = ((to.x - from.x).abs(), (to.y - from.y).abs());
                let to = from + ((to - from) * share).trunc();
                let is_regular = across == 0.0 || down == 0.0 || across == down;
                is_regular.then_some(Command::PixelLine { from, to, color })?
            }
            Command::Text { ref text, transform, color } => {
                let text = text.chars().take(share_of(text.chars().count())).collect();
                Command::Text { text, transform, color }
            }
            Command::Bitmap { x, y, ref image } => {
                let (width, rows) = (image.width, share_of(image.height as usize));
                let pixels = image.pixels[..rows * width as usize].to_vec();
                let image = Arc::new(Image { width, height: rows as u32, pixels });
                Command::Bitmap { x, y, image }
            }
            _ => return None,
        })
    }

    fn cut(&self, path: &BezPath, mut effort: f64) -> BezPath {
        let mut beginning = Vec::new();
        for subpath in path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))) {
            beginning.push(subpath[0]);
            for segment in gfxc_ir::drawing::kurbo::segments(subpath.iter().copied()) {
                let length = self.length(segment);
                if length > effort {
                    beginning.push(segment.subsegment(0.0..effort / length).as_path_el());
                    return BezPath::from_vec(beginning);
                }
                beginning.push(segment.as_path_el());
                effort -= length;
            }
        }
        BezPath::from_vec(beginning)
    }

    /// Roughly, how much of a segment is in sight.
    fn length(&self, segment: PathSeg) -> f64 {
        let ends = Rect::from_points(segment.start(), segment.end());
        self.diagonal(ends.union_pt(segment.eval(0.5)))
    }

    fn diagonal(&self, bounds: Rect) -> f64 {
        if !bounds.overlaps(self.canvas) {
            return 0.0;
        }
        bounds.intersect(self.canvas).size().to_vec2().length()
    }
}
