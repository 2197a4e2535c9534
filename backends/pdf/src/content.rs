//! A content stream in canvas pixels, which sets only the state that changes.

use std::sync::Arc;

use gfxc_ir::drawing::kurbo::{Affine, PathEl, Point, QuadBez, Rect};
use gfxc_ir::drawing::{Cap, Clip, Color, FillRule, Gradient, Image, Join, StrokeStyle};
use pdf_writer::Content;
use pdf_writer::types::{ColorSpaceOperand, LineCapStyle, LineJoinStyle};

use crate::Result;
use crate::file::COMPACT;
use crate::image::Sampling;
use crate::resources::{Resource, Resources, Transparency};
use crate::shape::Shapes;

/// Older readers nest 28 saved states at most, and the page needs a few.
const MOST_SAVED_STATES: usize = 20;

/// Which of PDF's two current colours an operator paints with.
#[derive(Clone, Copy)]
pub(crate) enum Role {
    Fill,
    Stroke,
}

/// The graphics state. `None` is unknown.
#[derive(Clone, Copy)]
struct State {
    colors: [Option<[u8; 3]>; 2],
    transparency: Transparency,
    width: Option<f32>,
    corners: Option<(Cap, Join, f32)>,
    is_dashed: bool,
}

pub(crate) struct Stream {
    pub(crate) operators: Content,
    pub(crate) resources: Resources,
    state: State,
    /// For each saved state, the innermost clip that was applied after saving it.
    saved: Vec<(State, Arc<Clip>)>,
    /// The bytes spent on clips before anything was painted.
    preamble: Option<usize>,
    /// Coordinates are rounded to whole multiples of one over this.
    precision: f64,
}

impl Stream {
    /// An empty stream whose points are well within `tolerance` of those given.
    pub(crate) fn new(tolerance: f64) -> Self {
        let precision = [1e3, 1e4, 1e5].into_iter().find(|it| it * tolerance >= 5.0);
        Self {
            operators: Content::with_settings(COMPACT),
            resources: Resources::default(),
            state: State {
                colors: [None; 2],
                transparency: Transparency::OPAQUE,
                width: None,
                corners: None,
                is_dashed: false,
            },
            saved: Vec::new(),
            preamble: None,
            precision: precision.unwrap_or(1e6),
        }
    }

    /// Whether it is long enough to end. The next must repeat the clips, so they raise the bar.
    pub(crate) fn is_full(&self) -> bool {
        const FULL: usize = 1 << 20;
        self.operators.len() > FULL + 2 * self.preamble.unwrap_or(0)
    }

    pub(crate) fn finish(mut self) -> (Vec<u8>, Vec<Resource>) {
        self.saved.iter().for_each(|_| _ = self.operators.restore_state());
        (self.operators.finish().into_vec(), self.resources.list)
    }

    /// Changes to another clip, and keeps the outer ones that it shares with the current one.
    pub(crate) fn set_clip(&mut self, mut clip: Option<&Arc<Clip>>, shapes: &Shapes) -> Result {
        let mut missing = Vec::new();
        loop {
            match (self.saved.last(), clip) {
                (Some((_, current)), Some(wanted)) if Arc::ptr_eq(current, wanted) => break,
                (Some((state, current)), _)
                    if current.depth() >= clip.map_or(0, |it| it.depth()) =>
                {
                    self.state = *state;
                    self.saved.pop();
                    self.operators.restore_state();
                }
                (_, Some(wanted)) => {
                    missing.push(wanted);
                    clip = wanted.parent();
                }
                (_, None) => break,
            }
        }
        missing.into_iter().rev().try_for_each(|clip| self.narrow(clip, shapes))?;
        self.preamble.get_or_insert(self.operators.len());
        Ok(())
    }

    fn narrow(&mut self, clip: &Arc<Clip>, shapes: &Shapes) -> Result {
        if let Some((_, innermost)) = self.saved.get_mut(MOST_SAVED_STATES - 1) {
            *innermost = clip.clone();
        } else {
            self.saved.push((self.state, clip.clone()));
            self.operators.save_state();
        }
        match &*shapes.area(clip.path().elements())? {
            [] => _ = self.operators.rect(-2.0, -2.0, 1.0, 1.0),
            path => self.path(path),
        }
        match clip.rule() {
            FillRule::NonZero => self.operators.clip_nonzero().end_path(),
            FillRule::EvenOdd => self.operators.clip_even_odd().end_path(),
        };
        Ok(())
    }

    pub(crate) fn set_transparency(&mut self, transparency: Transparency) {
        if std::mem::replace(&mut self.state.transparency, transparency) != transparency {
            let name = self.resources.name(Resource::Transparency(transparency));
            self.operators.set_parameters(name.get());
        }
    }

    pub(crate) fn set_color(&mut self, role: Role, color: Color) {
        let rgb = Some([color.red, color.green, color.blue]);
        if std::mem::replace(&mut self.state.colors[role as usize], rgb) != rgb {
            let [red, green, blue] = components(color);
            match role {
                Role::Fill => self.operators.set_fill_rgb(red, green, blue),
                Role::Stroke => self.operators.set_stroke_rgb(red, green, blue),
            };
        }
    }

    pub(crate) fn set_pattern(&mut self, role: Role, gradient: &Arc<Gradient>) {
        self.state.colors[role as usize] = None;
        let name = self.resources.name(Resource::Pattern(gradient.clone()));
        let (out, space) = (&mut self.operators, ColorSpaceOperand::Pattern);
        match role {
            Role::Fill => out.set_fill_color_space(space).set_fill_pattern([], name.get()),
            Role::Stroke => out.set_stroke_color_space(space).set_stroke_pattern([], name.get()),
        };
    }

    /// Runs `paint` under the alpha of a gradient. It may paint only within `bounds`.
    pub(crate) fn masked(
        &mut self,
        gradient: &Arc<Gradient>,
        bounds: Rect,
        paint: impl FnOnce(&mut Self),
    ) {
        let name = self.resources.name(Resource::SoftMask(gradient.clone(), bounds));
        let state = self.state;
        self.operators.save_state().set_parameters(name.get());
        paint(self);
        self.operators.restore_state();
        self.state = state;
    }

    /// `dashes` are the lengths and the offset, which replace the style's own.
    pub(crate) fn set_pen(&mut self, style: &StrokeStyle, dashes: Option<(Vec<f32>, f32)>) {
        let Self { operators, state, .. } = self;
        let width = style.width as f32;
        if state.width.replace(width) != Some(width) {
            operators.set_line_width(width);
        }
        let corners = (style.cap, style.join, style.miter_limit);
        if state.corners.replace(corners) != Some(corners) {
            operators.set_miter_limit(style.miter_limit.max(1.0));
            operators.set_line_cap(match style.cap {
                Cap::Round => LineCapStyle::RoundCap,
                Cap::Butt => LineCapStyle::ButtCap,
                Cap::Square => LineCapStyle::ProjectingSquareCap,
            });
            operators.set_line_join(match style.join {
                Join::Round => LineJoinStyle::RoundJoin,
                Join::Miter => LineJoinStyle::MiterJoin,
                Join::Bevel => LineJoinStyle::BevelJoin,
            });
        }
        if std::mem::replace(&mut state.is_dashed, dashes.is_some()) || dashes.is_some() {
            let (lengths, offset) = dashes.unwrap_or_default();
            operators.set_dash_pattern(lengths, offset);
        }
    }

    pub(crate) fn fill(&mut self, path: &[PathEl], rule: FillRule) {
        self.path(path);
        match rule {
            FillRule::NonZero => self.operators.fill_nonzero(),
            FillRule::EvenOdd => self.operators.fill_even_odd(),
        };
    }

    pub(crate) fn stroke(&mut self, path: &[PathEl]) {
        self.path(path);
        self.operators.stroke();
    }

    /// `transform` takes the image's pixels to the canvas's.
    pub(crate) fn image(&mut self, image: Arc<Image>, transform: Affine, smooth: bool) {
        // An image fills the unit square, from the top down.
        let (width, height) = (f64::from(image.width), f64::from(image.height));
        let placement = transform * Affine::new([width, 0.0, 0.0, -height, 0.0, height]);
        let sampling = if smooth { Sampling::smooth(&image, transform) } else { Sampling::Nearest };
        let name = self.resources.name(Resource::Image { image, sampling });
        self.operators.save_state().transform(matrix(placement));
        self.operators.x_object(name.get()).restore_state();
    }

    fn path(&mut self, path: &[PathEl]) {
        let precision = self.precision;
        let round = |Point { x, y }| [x, y].map(|it| ((it * precision).round() / precision) as f32);
        let (mut start, mut current) = (Point::ZERO, Point::ZERO);
        for &element in path {
            let out = &mut self.operators;
            let mut curve = |points: [Point; 3]| {
                let [[x1, y1], [x2, y2], [x, y]] = points.map(round);
                out.cubic_to(x1, y1, x2, y2, x, y);
            };
            match element {
                PathEl::QuadTo(control, to) => {
                    let cubic = QuadBez::new(current, control, to).raise();
                    curve([cubic.p1, cubic.p2, to]);
                }
                PathEl::CurveTo(first, second, to) => curve([first, second, to]),
                PathEl::MoveTo(to) => {
                    let [x, y] = round(to);
                    out.move_to(x, y);
                    start = to;
                }
                PathEl::LineTo(to) => {
                    let [x, y] = round(to);
                    out.line_to(x, y);
                }
                PathEl::ClosePath => _ = out.close_path(),
            }
            current = element.end_point().unwrap_or(start);
        }
    }
}

/// Red, green and blue. They are rounded up, so a reader that truncates also gets the same bytes.
pub(crate) fn components(color: Color) -> [f32; 3] {
    [color.red, color.green, color.blue]
        .map(|it| (u32::from(it) * 10_000).div_ceil(255) as f32 / 1e4)
}

pub(crate) fn matrix(transform: Affine) -> [f32; 6] {
    transform.as_coeffs().map(|it| it as f32)
}

/// Whether a transform can be inverted, and has only numbers that readers can be trusted with.
pub(crate) fn is_writable(transform: Affine) -> bool {
    let is_modest = |it: Affine| it.as_coeffs().iter().all(|number| number.abs() < 1e12);
    is_modest(transform) && is_modest(transform.with_translation((0.0, 0.0).into()).inverse())
}

pub(crate) fn rectangle(Rect { x0, y0, x1, y1 }: Rect) -> pdf_writer::Rect {
    pdf_writer::Rect::new(x0 as f32, y0 as f32, x1 as f32, y1 as f32)
}
