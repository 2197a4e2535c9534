//! How long each command takes in a reveal, and what it looks like part of the way through.

use std::sync::Arc;

use gfxc_geometry::pixel_line;
use gfxc_ir::drawing::kurbo::{
    BezPath, Line, ParamCurve, ParamCurveArclen, PathEl, PathSeg, Point, Rect, Shape,
};
use gfxc_ir::drawing::{Cap, Color, Command, Dash, GlyphRun, Image, StrokeStyle};

/// How far back each piece of a stroke starts, so that no seam shows between it and the last.
const OVERLAP: f64 = 4.0;

/// Measures effort as the distance that a pen would travel on the canvas.
pub(super) struct Pace {
    canvas: Rect,
}

/// What there is of a command after some of its effort.
pub(super) enum Beginning {
    Nothing,
    /// The area of these shapes and of those given before, in the command's own paint.
    Pieces(Vec<Command>),
    /// Pixels that the whole command will replace.
    Pixels(Command),
}

/// How much of a stroke needn't be given again.
#[derive(Clone, Copy, Default)]
pub(super) struct Cursor {
    /// The next element of the path, and the effort of those before it.
    element: usize,
    effort: f64,
    /// The start of the subpath, the point reached, and the length of the path between them.
    start: Point,
    position: Point,
    distance: f64,
}

impl Pace {
    pub fn new((width, height): (u32, u32)) -> Self {
        Self { canvas: Rect::new(0.0, 0.0, width.into(), height.into()) }
    }

    pub fn effort(&self, command: &Command) -> f64 {
        let effort = match *command {
            Command::Canvas { .. } | Command::Clear { .. } | Command::Output { .. } => return 0.0,
            _ if !command.is_finite() => 0.0,
            Command::Pixel { .. } => 0.0,
            Command::Stroke { ref path, .. } => path.segments().map(|it| self.length(it)).sum(),
            Command::Segment { from, to, .. } | Command::PixelLine { from, to, .. } => {
                self.length(Line::new(from, to).into())
            }
            Command::Fill { .. } | Command::Glyphs { .. } | Command::Image { .. } => {
                command.bounds().map_or(0.0, |bounds| self.diagonal(bounds))
            }
            Command::Bitmap { ref image, .. } => image.pixels.len() as f64,
        };
        effort.max(1.0)
    }

    /// A command after `done` of its `effort`. `cursor` goes from call to call for one command.
    pub fn beginning(
        &self,
        command: &Command,
        done: f64,
        effort: f64,
        cursor: &mut Cursor,
    ) -> Beginning {
        let share = done / effort;
        let share_of = |count: usize| ((count as f64 * share) as usize).min(count);
        Beginning::Pieces(match *command {
            _ if share <= 0.0 => return Beginning::Nothing,
            Command::Stroke { ref path, ref style, .. } => self.advance(path, style, done, cursor),
            Command::Segment { from, to, color, width } => {
                vec![Command::Segment { from, to: from.lerp(to, share), color, width }]
            }
            Command::PixelLine { from, to, color } => {
                let (columns, rows) = (0..self.canvas.x1 as i64, 0..self.canvas.y1 as i64);
                let mut pixels = Vec::new();
                pixel_line((from, to), columns, rows, |x, y| pixels.push((x as f64, y as f64)));
                let squares = pixels[..share_of(pixels.len())].iter();
                let path = squares
                    .flat_map(|&it| Rect::from_origin_size(it, (1.0, 1.0)).path_elements(0.0));
                vec![Command::fill(path.collect(), color)]
            }
            Command::Glyphs { ref run, ref paint, .. } => {
                let typed = share_of(run.text.len());
                let glyphs = run.glyphs.iter().filter(|it| it.cluster < typed).cloned().collect();
                let run =
                    Arc::new(GlyphRun { text: String::new(), glyphs, transform: run.transform });
                vec![Command::Glyphs { run, paint: paint.clone(), compositing: None }]
            }
            Command::Bitmap { x, y, ref image } => {
                let (width, rows) = (image.width, share_of(image.height as usize));
                let pixels = image.pixels[..rows * width as usize].to_vec();
                let image = Arc::new(Image { width, height: rows as u32, pixels });
                return Beginning::Pixels(Command::Bitmap { x, y, image });
            }
            Command::Fill { .. }
            | Command::Image { .. }
            | Command::Pixel { .. }
            | Command::Canvas { .. }
            | Command::Clear { .. }
            | Command::Output { .. } => return Beginning::Nothing,
        })
    }

    /// The stroke from the cursor up to some effort: the rest of the cursor's subpath, whose dashes
    /// are under way, and then the subpaths after it.
    fn advance(
        &self,
        path: &BezPath,
        style: &StrokeStyle,
        goal: f64,
        cursor: &mut Cursor,
    ) -> Vec<Command> {
        let (mut at, distance) = (*cursor, cursor.distance);
        let (mut pieces, mut piece) = ([vec![PathEl::MoveTo(at.position)], Vec::new()], 0);
        for &element in &path.elements()[at.element..] {
            at.element += 1;
            if let PathEl::MoveTo(to) = element {
                (at.start, at.position, at.distance, piece) = (to, to, 0.0, 1);
                pieces[piece].push(element);
                continue;
            }
            let end = element.end_point().unwrap_or(at.start);
            let open = if element == PathEl::ClosePath { PathEl::LineTo(end) } else { element };
            let Some(segment) = [PathEl::MoveTo(at.position), open].path_segments(0.0).next()
            else {
                continue;
            };
            let length = self.length(segment);
            if at.effort + length > goal {
                pieces[piece]
                    .push(segment.subsegment(0.0..(goal - at.effort) / length).as_path_el());
                break;
            }
            pieces[piece].push(if piece == 0 { open } else { element });
            (at.position, at.effort) = (end, at.effort + length);
            if style.dash.is_some() {
                at.distance += segment.arclen(1e-3 + segment.start().distance(end) * 1e-9);
            }
            if at.effort + OVERLAP <= goal {
                *cursor = at;
            }
        }
        // The cap at the tip stays behind, where a square one would stick out of a bend.
        let cap =
            if style.cap == Cap::Square && style.dash.is_none() { Cap::Butt } else { style.cap };
        let stroke = |(piece, distance): (Vec<PathEl>, f64)| {
            let shifted = |it: &Dash| Dash { offset: it.offset + distance, ..it.clone() };
            let dash = style.dash.as_deref().map(shifted).map(Arc::new);
            Command::stroke(
                BezPath::from_vec(piece),
                StrokeStyle { cap, dash, ..*style },
                Color::BLACK,
            )
        };
        pieces.into_iter().zip([distance, 0.0]).map(stroke).collect()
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
