//! A run that paints, and yet outputs no picture with anything in it.

use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::drawing::kurbo::{BezPath, PathEl, Point, Rect, Vec2};
use gfxc_ir::drawing::{BlendMode, Color, Command, Paint};
use gfxc_ir::source::Span;

use super::touches;
use crate::codes;

/// This many shapes with an alpha of 1 add up to something that may be seen.
const FAINT_LAYERS: u32 = 16;

#[derive(Default)]
pub struct BlankPicture {
    state: State,
    /// The colour of the last `clear`, if that is opaque.
    background: Option<Color>,
    faint_shapes: u32,
    /// Why the canvas is empty.
    cause: Option<(Cause, Span)>,
}

#[derive(Clone, Copy, Default)]
enum State {
    /// Nothing shows but the background. Only now do commands need examining.
    #[default]
    Empty,
    /// The canvas shows something, which was first painted here.
    Inked(Span),
    /// A picture with something in it has been output.
    Shown,
}

#[derive(Clone, Copy)]
enum Cause {
    OffCanvas,
    Clipped,
    NoArea,
    NoWeight,
    Transparent,
    Faint,
    NoPath,
    SameFill,
    SameStroke,
    Wiped { by: &'static str, painted: Span },
}

impl BlankPicture {
    #[inline]
    pub fn painted(&mut self, command: &Command, canvas: Rect, span: Span) {
        if let State::Empty = self.state {
            let cause = why_unseen(command, canvas, self.background);
            self.faint_shapes +=
                u32::from(matches!(cause, Some(Cause::Faint)) && self.faint_shapes < FAINT_LAYERS);
            match cause {
                Some(Cause::Faint) if self.faint_shapes == FAINT_LAYERS => {
                    self.state = State::Inked(span)
                }
                Some(cause) => _ = self.cause.get_or_insert((cause, span)),
                None => self.state = State::Inked(span),
            }
        }
    }

    /// Takes a `fill` or a `stroke` of an empty path.
    pub fn painted_nothing(&mut self, span: Span) {
        self.cause.get_or_insert((Cause::NoPath, span));
    }

    pub fn wiped(&mut self, by: &'static str, background: Option<Color>, span: Span) {
        self.background = background;
        if let State::Inked(painted) = self.state {
            (self.state, self.cause) = (State::Empty, Some((Cause::Wiped { by, painted }, span)));
        }
    }

    pub fn output(&mut self) {
        if let State::Inked(_) = self.state {
            self.state = State::Shown;
        }
    }

    pub fn warning(&self) -> Option<Diagnostic> {
        let blank = |span| Diagnostic::new(codes::BLANK_PICTURE, span, "the picture is blank");
        let (cause, span) = match self.state {
            State::Shown => return None,
            State::Empty => self.cause?,
            State::Inked(span) => {
                let warning = blank(span).with_label("this is painted after the last `snapshot`");
                return Some(warning.with_help("`snapshot` outputs only what is there already"));
            }
        };
        let (label, help) = match cause {
            Cause::OffCanvas => (
                "this lies off the canvas",
                "x runs from 0 to `WIDTH` and y from 0 to `HEIGHT`, unless the matrix moves them",
            ),
            Cause::Clipped => {
                ("this lies outside the clip", "a clip lasts until the `pop()` that follows it")
            }
            Cause::NoArea => {
                ("this has no inside to fill", "`stroke()` paints a line; a shape needs a size")
            }
            Cause::NoWeight => ("this stroke has no width", "`strokeWeight` must be above 0"),
            Cause::Transparent => (
                "this is painted fully transparent",
                "a colour's alpha runs from 0 to 255, and `opacity` from 0 to 1",
            ),
            Cause::Faint => {
                ("this has an alpha of 1", "alpha runs from 0 to 255, and 255 is opaque")
            }
            Cause::NoPath => (
                "there is no path to paint",
                "add a shape such as `circle` first; `clear()` covers the whole canvas",
            ),
            Cause::SameStroke => {
                ("this has the colour of the background", "`strokeColor` sets the colour of lines")
            }
            Cause::SameFill => (
                "this has the colour of the background",
                "`clear()` uses the fill colour: set another one after it",
            ),
            Cause::Wiped { by, painted } => {
                let warning = blank(span).with_label("this wipes the canvas");
                let warning = warning.with_related(painted, "this was painted before it");
                return Some(warning.with_help(format!("call `{by}` before drawing")));
            }
        };
        Some(blank(span).with_label(label).with_help(help))
    }
}

#[inline(never)]
fn why_unseen(command: &Command, canvas: Rect, background: Option<Color>) -> Option<Cause> {
    let compositing = command.compositing();
    let color = if let Some(Paint::Color(color)) = command.paint() { Some(color) } else { None };
    let alpha = color.map(|color| color.alpha);
    let is_background =
        color.is_some() && color == background && compositing.blend == BlendMode::Normal;
    match command {
        // The renderer has a warning of its own for this.
        _ if !command.is_finite() => None,
        Command::Fill { path, .. } if has_only_lines(path) => Some(Cause::NoArea),
        Command::Stroke { style, .. } if style.width <= 0.0 => Some(Cause::NoWeight),
        _ if alpha == Some(0) || compositing.opacity == 0.0 => Some(Cause::Transparent),
        _ if alpha == Some(1) => Some(Cause::Faint),
        Command::Fill { .. } if is_background => Some(Cause::SameFill),
        Command::Stroke { .. } if is_background => Some(Cause::SameStroke),
        _ if touches(command, canvas) => None,
        _ if compositing.clip.is_some() => Some(Cause::Clipped),
        // Spaces, or something scaled to nothing, which is as likely to be meant as not.
        _ if command.bounds().is_none() => None,
        _ => Some(Cause::OffCanvas),
    }
}

/// Whether the points of each subpath lie on one straight line.
fn has_only_lines(path: &BezPath) -> bool {
    let (mut start, mut along) = (Point::ZERO, Vec2::ZERO);
    path.iter().all(|element| {
        let points = match element {
            PathEl::MoveTo(point) => {
                (start, along) = (point, Vec2::ZERO);
                return true;
            }
            PathEl::LineTo(a) => [a; 3],
            PathEl::QuadTo(a, b) => [a, b, b],
            PathEl::CurveTo(a, b, c) => [a, b, c],
            PathEl::ClosePath => return true,
        };
        points.into_iter().all(|point| {
            if along == Vec2::ZERO {
                along = point - start;
            }
            along.cross(point - start).abs() < 1e-9
        })
    })
}
