//! The pen's colour and width. The turtle itself lives in the IR's globals.

use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::drawing::kurbo::{Point, Rect};
use gfxc_ir::drawing::{Color, Command, PictureName};
use gfxc_ir::program::{HostFunction, HostId};
use gfxc_ir::runtime::{Fault, Machine, Runtime, Stop, Value};
use gfxc_ir::source::Span;

use crate::codes;

gfxc_frontend::host_functions! {
    /// The host functions. They take ints and give nothing.
    pub enum Host {
        Canvas = HostFunction::new("canvas", None),
        Line = HostFunction::new("line", None),
        Color = HostFunction::new("set_color", None),
        RandomColor = HostFunction::new("set_random_color", None),
        Width = HostFunction::new("set_width", None),
    }
}

/// The state behind the host functions.
pub struct Pen {
    color: Color,
    width: f64,
    canvas: Rect,
    ink: Ink,
}

/// Where the lines so far have fallen.
#[derive(Clone, Copy)]
enum Ink {
    Nowhere,
    OffCanvas { first: Span, bounds: Rect },
    OnCanvas,
}

impl Default for Pen {
    fn default() -> Self {
        Self { color: Color::BLACK, width: 1.0, canvas: Rect::ZERO, ink: Ink::Nowhere }
    }
}

impl Pen {
    fn line(&mut self, from: Point, to: Point, machine: &mut Machine) -> Result<(), Stop> {
        let Self { color, width, canvas, ink } = *self;
        if from == to || width == 0.0 {
            return Ok(());
        }
        let line = Rect::from_points(from, to);
        self.ink = match ink {
            Ink::OnCanvas => ink,
            _ if line.inflate(width / 2.0, width / 2.0).overlaps(canvas) => Ink::OnCanvas,
            Ink::Nowhere => Ink::OffCanvas { first: machine.span, bounds: line },
            Ink::OffCanvas { first, bounds } => {
                Ink::OffCanvas { first, bounds: bounds.union(line) }
            }
        };
        machine.draw(Command::Segment { from, to, color, width })
    }
}

impl Runtime for Pen {
    fn call(
        &mut self,
        function: HostId,
        arguments: &[Value],
        machine: &mut Machine,
    ) -> Result<Value, Stop> {
        let int = |index| match arguments.get(index) {
            Some(&Value::Int(value)) => value as i32,
            _ => 0,
        };
        match Host::of(function) {
            Host::Canvas => {
                self.canvas = Rect::new(0.0, 0.0, int(0).into(), int(1).into());
                machine.draw(Command::Canvas { width: int(0) as u32, height: int(1) as u32 })?
            }
            Host::Line => {
                let [from, to] = [0, 2].map(|x| (f64::from(int(x)), f64::from(int(x + 1))).into());
                self.line(from, to, machine)?;
            }
            Host::Color => self.color = color([0, 1, 2].map(int))?,
            Host::RandomColor => {
                let [red, green, blue] = [(); 3].map(|()| machine.random().between(0, 255) as u8);
                self.color = Color::new(red, green, blue, u8::MAX);
            }
            Host::Width => self.width = width(int(0))?,
        }
        Ok(Value::Null)
    }

    fn finish(&mut self, machine: &mut Machine) -> Result<(), Stop> {
        if let Ink::OffCanvas { first, bounds } = self.ink {
            machine.host.warn(off_canvas(first, bounds, self.canvas));
        }
        machine.draw(Command::Output { name: PictureName::Unnamed })
    }
}

fn off_canvas(first: Span, Rect { x0, y0, x1, y1 }: Rect, canvas: Rect) -> Diagnostic {
    let (width, height) = (canvas.width(), canvas.height());
    let message = format!("every line is outside the {width} x {height} canvas");
    Diagnostic::new(codes::OFF_CANVAS, first, message)
        .with_label(format!("the drawing starts here, and lies within {x0},{y0} to {x1},{y1}"))
        .with_help("0,0 is the top left corner; start with `GO_TO`, or give a larger canvas")
}

/// The colour that `SET_COLOR` makes of its arguments.
pub fn color([red, green, blue]: [i32; 3]) -> Result<Color, Fault> {
    let channel = |name: &str, value: i32| {
        u8::try_from(value).map_err(|_| {
            Fault::new(codes::CHANNEL_RANGE, format!("the {name} channel is {value}"))
                .with_label("expected three channels from 0 to 255")
        })
    };
    Ok(Color::new(channel("red", red)?, channel("green", green)?, channel("blue", blue)?, u8::MAX))
}

/// The width that `SET_WIDTH` makes of its argument.
pub fn width(width: i32) -> Result<f64, Fault> {
    if width < 0 {
        return Err(Fault::new(codes::NEGATIVE_WIDTH, format!("the width is {width}"))
            .with_label("expected a width of 0 or more"));
    }
    Ok(width.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_channel_out_of_range_is_named() {
        assert_eq!(color([0, 128, 255]), Ok(Color::new(0, 128, 255, 255)));
        assert_eq!(color([0, 256, -1]).unwrap_err().message(), "the green channel is 256");
    }
}
