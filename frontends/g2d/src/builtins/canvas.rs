//! The canvas: its size, painting the path on it, and the pictures that it gives.

use gfxc_ir::drawing::kurbo::{BezPath, Rect, Shape};
use gfxc_ir::drawing::{Color, Command, Compositing, FillRule, Paint, PictureName};
use gfxc_ir::runtime::{Fault, Machine, Stop, Value, canvas_size};
use gfxc_ir::source::Span;

use super::call::{Call, DONE, Outcome};
use super::pen::{Pen, SavedPens};
use crate::codes;

pub(super) struct Canvas {
    pub width: u32,
    pub height: u32,
    /// Whether the drawing stream has begun. The first canvas waits until it is needed, since most
    /// programs replace it and some never draw.
    is_started: bool,
    /// The paint of the last `clear`.
    background: Paint,
    last_paint: Option<Span>,
    has_output: bool,
}

impl Canvas {
    pub fn new((width, height): (u32, u32)) -> Self {
        let background = Color::TRANSPARENT.into();
        Self { width, height, is_started: false, background, last_paint: None, has_output: false }
    }

    #[inline]
    pub fn bounds(&self) -> Rect {
        Rect::new(0.0, 0.0, self.width.into(), self.height.into())
    }

    #[inline]
    fn start(&mut self, machine: &mut Machine) -> Result<(), Stop> {
        if !self.is_started {
            machine.draw(Command::Canvas { width: self.width, height: self.height })?;
            self.is_started = true;
        }
        Ok(())
    }

    /// Gets ready for a built-in that paints, even if it turns out to have nothing to paint.
    #[inline]
    fn start_painting(&mut self, machine: &mut Machine) -> Result<(), Stop> {
        self.last_paint = Some(machine.span);
        self.start(machine)
    }
}

/// Outputs the picture of a program that painted but never asked for one.
pub(super) fn finish(call: &mut Call) -> Result<(), Stop> {
    match call.state.canvas.last_paint.take() {
        Some(span) if !call.state.canvas.has_output => {
            call.state.warnings.output();
            call.machine.host.draw(Command::Output { name: PictureName::Unnamed }, span)
        }
        _ => Ok(()),
    }
}

impl Call<'_, '_> {
    /// Runs a built-in that paints at once.
    pub fn paint(&mut self, command: Command) -> Outcome {
        self.state.canvas.start_painting(self.machine)?;
        self.draw(command, self.machine.span)
    }

    #[inline]
    fn draw(&mut self, command: Command, span: Span) -> Outcome {
        self.state.warnings.painted(&command, self.state.canvas.bounds(), span);
        self.machine.host.draw(command, span)?;
        DONE
    }

    /// Goes back to the paint of the last `clear`, on behalf of the built-in `name`.
    pub fn wipe(&mut self, name: &'static str) -> Outcome {
        let canvas = &self.state.canvas;
        self.state.warnings.wiped(name, &canvas.background, self.machine.span);
        match canvas.background {
            _ if !canvas.is_started => {}
            Paint::Color(color) => self.machine.draw(Command::Clear { color })?,
            Paint::Gradient(_) => {
                self.machine.draw(Command::Clear { color: Color::TRANSPARENT })?;
                let layer = self.state.pen.compositing.as_ref().and_then(|it| it.layer.clone());
                self.machine.draw(Command::Fill {
                    // The margin keeps the edge pixels whole at any scale.
                    path: canvas.bounds().inflate(1.0, 1.0).to_path(0.0),
                    rule: FillRule::NonZero,
                    paint: canvas.background.clone(),
                    compositing: Compositing { layer, ..Compositing::default() }.shared(),
                })?;
            }
        }
        DONE
    }
}

pub(super) fn resize(call: &mut Call) -> Outcome {
    let width = call.int(0).unwrap_or(0);
    let height = call.int(1).unwrap_or(width);
    if width < 1 || height < 1 {
        let message = format!("a canvas of {width} x {height} has no pixels");
        let fault = Fault::new(codes::ARGUMENT_RANGE, message);
        return Err(fault.with_label("expected at least 1 for each side").into());
    }
    let mut canvas = Canvas::new(canvas_size(width, height)?);
    canvas.start(call.machine)?;
    let state = &mut *call.state;
    state.warnings.wiped("size", &canvas.background, call.machine.span);
    (canvas.last_paint, canvas.has_output) = (state.canvas.last_paint, state.canvas.has_output);
    (state.canvas, state.pen, state.saved) = (canvas, Pen::default(), SavedPens::default());
    state.path.clear();
    DONE
}

pub(super) fn size(call: &mut Call) -> Outcome {
    let sides = sides(call).map(|side| Value::Int(side.into()));
    Ok(call.heap().new_array(&sides)?)
}

pub(super) fn width(call: &mut Call) -> Outcome {
    Ok(Value::Int(sides(call)[0].into()))
}

pub(super) fn height(call: &mut Call) -> Outcome {
    Ok(Value::Int(sides(call)[1].into()))
}

pub(super) fn float_width(call: &mut Call) -> Outcome {
    Ok(Value::Float(call.state.canvas.width.into()))
}

pub(super) fn float_height(call: &mut Call) -> Outcome {
    Ok(Value::Float(call.state.canvas.height.into()))
}

/// The size of the image that is the argument, or else of the canvas.
fn sides(call: &Call) -> [u32; 2] {
    match call.machine.heap.image(call.value(0)) {
        Some(image) => [image.width, image.height],
        None => [call.state.canvas.width, call.state.canvas.height],
    }
}

pub(super) fn clear(call: &mut Call) -> Outcome {
    call.state.canvas.background = call.state.pen.fill.clone().unwrap_or(Color::TRANSPARENT.into());
    call.state.warnings.fill_is_unused = false;
    call.state.canvas.start_painting(call.machine)?;
    call.wipe("clear")
}

pub(super) fn snapshot(call: &mut Call) -> Outcome {
    let name = call.string(0).map_or(PictureName::Numbered, |name| PictureName::File(name.into()));
    call.state.canvas.start(call.machine)?;
    call.machine.draw(Command::Output { name })?;
    call.state.canvas.has_output = true;
    call.state.warnings.output();
    DONE
}

pub(super) fn fill(call: &mut Call) -> Outcome {
    call.state.warnings.fill_is_unused = false;
    paint_path(call, keeps_path(call), filled)
}

pub(super) fn stroke(call: &mut Call) -> Outcome {
    paint_path(call, keeps_path(call), stroked)
}

pub(super) fn fill_and_stroke(call: &mut Call) -> Outcome {
    call.state.warnings.fill_is_unused = false;
    paint_path(call, true, filled)?;
    stroke(call)
}

fn keeps_path(call: &Call) -> bool {
    call.value(0).is_truthy()
}

#[inline]
fn paint_path(call: &mut Call, keep: bool, command: impl Fn(&Pen, BezPath) -> Command) -> Outcome {
    call.state.canvas.start_painting(call.machine)?;
    let Some((path, span)) = call.state.path.take(keep) else {
        call.state.warnings.blank.painted_nothing(call.machine.span);
        return DONE;
    };
    call.draw(command(&call.state.pen, path), span)
}

fn filled(pen: &Pen, path: BezPath) -> Command {
    let paint = pen.fill.clone().unwrap_or(Color::WHITE.into());
    Command::Fill { path, rule: pen.fill_rule, paint, compositing: pen.compositing.clone() }
}

fn stroked(pen: &Pen, path: BezPath) -> Command {
    let (style, paint) = (pen.stroke_style.clone(), pen.stroke.clone());
    Command::Stroke { path, style, paint, compositing: pen.compositing.clone() }
}
