//! The pen's colour and width. The turtle itself lives in the IR's globals.

use gfxc_ir::drawing::{Color, Command, PictureName};
use gfxc_ir::program::{HostFunction, HostId};
use gfxc_ir::runtime::{Fault, Machine, Runtime, Stop, Value};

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
}

impl Default for Pen {
    fn default() -> Self {
        Self { color: Color::BLACK, width: 1.0 }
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
                machine.draw(Command::Canvas { width: int(0) as u32, height: int(1) as u32 })?
            }
            Host::Line => {
                let [from, to] = [0, 2].map(|x| (f64::from(int(x)), f64::from(int(x + 1))).into());
                if from != to && self.width > 0.0 {
                    let Self { color, width } = *self;
                    machine.draw(Command::Segment { from, to, color, width })?;
                }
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
        machine.draw(Command::Output { name: PictureName::Unnamed })
    }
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

fn width(width: i32) -> Result<f64, Fault> {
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
