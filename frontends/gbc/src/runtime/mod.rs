//! What a running program keeps outside the IR: its pen, its transforms and its computed names.

mod table;
mod transforms;

use gfxc_ir::drawing::kurbo::{Point, Vec2};
use gfxc_ir::drawing::{Color, Command, PictureName};
use gfxc_ir::program::{GlobalId, HostFunction, HostId, Kinds, Type};
use gfxc_ir::runtime::{Charge, Fault, Machine, Runtime, Stop, Value};
use rustc_hash::FxHashMap;

use self::table::Table;
use self::transforms::{Transform, Transforms};
use crate::name::Name;
use crate::{codes, color};

gfxc_frontend::host_functions! {
    /// The host functions. Their arguments are all numbers, but for the closure that `Define` takes.
    pub enum Host {
        Canvas = HostFunction::new("canvas", None),
        Dot = HostFunction::new("dot", None),
        Path = HostFunction::new("path", None),
        Rgb = HostFunction::new("rgb", None),
        Hsl = HostFunction::new("hsl", None),
        Cmyk = HostFunction::new("cmyk", None),
        Translate = HostFunction::new("translate", None),
        Rotate = HostFunction::new("rotate", None),
        Scale = HostFunction::new("scale", None),
        Pop = HostFunction::new("pop_transform", None),
        Clear = HostFunction::new("clear_transforms", None),
        Load = HostFunction::new("load_variable", Some(Type::F64)),
        Store = writing_globals("store_variable"),
        Find = HostFunction {
            result: Some(Type::Dyn(Kinds::CLOSURE)),
            ..writing_globals("find_function")
        },
        Define = writing_globals("define_function"),
    }
}

const fn writing_globals(name: &'static str) -> HostFunction {
    HostFunction { writes_globals: true, ..HostFunction::new(name, None) }
}

/// The error for calling an ID that has no function.
pub fn undefined_function(id: Name) -> Fault {
    Fault::new(codes::UNDEFINED_FUNCTION, format!("function {id} is not defined"))
        .with_label("no function has this ID yet")
        .with_help("a function exists from the moment that the program reaches its `{`")
}

/// The state behind the host functions.
pub struct Plotter {
    color: Color,
    /// Floored, and always finite.
    last_drawn: Point,
    transforms: Transforms,
    variables: Table,
    functions: Table,
    /// Opened by the first call that needs it.
    memory: Option<Charge>,
}

impl Plotter {
    /// The arguments say which globals hold the names that the program spells as constants.
    pub fn new(variables: FxHashMap<Name, GlobalId>, functions: FxHashMap<Name, GlobalId>) -> Self {
        Self {
            color: Color::BLACK,
            last_drawn: Point::ZERO,
            transforms: Transforms::default(),
            variables: Table::new(variables),
            functions: Table::new(functions),
            memory: None,
        }
    }

    /// Moves the last drawn point to the drawing position, and gives the old one and the new one.
    fn advance(&mut self, cursor: Vec2) -> Option<(Point, Point)> {
        let position = (self.transforms.origin() + cursor).to_point();
        let position = Point::new(position.x.floor(), position.y.floor());
        position.is_finite().then(|| (std::mem::replace(&mut self.last_drawn, position), position))
    }
}

impl Runtime for Plotter {
    fn call(
        &mut self,
        function: HostId,
        arguments: &[Value],
        machine: &mut Machine,
    ) -> Result<Value, Stop> {
        let number = |index| arguments.get(index).and_then(|value: &Value| value.as_number());
        let pair = || Vec2::new(number(0).unwrap_or_default(), number(1).unwrap_or_default());
        let channels = || [0, 1, 2, 3].map(|index| number(index).unwrap_or(color::OPAQUE));
        let name = || Name::new(pair().x);
        let memory = self.memory.get_or_insert_with(|| machine.control.charge());
        let color = self.color;
        match Host::of(function) {
            Host::Canvas => {
                machine.draw(Command::Canvas { width: pair().x as u32, height: pair().y as u32 })?
            }
            Host::Dot => {
                if let Some((_, at)) = self.advance(pair()) {
                    machine.draw(Command::Pixel { x: at.x as i32, y: at.y as i32, color })?;
                }
            }
            Host::Path => {
                if let Some((from, to)) = self.advance(pair()) {
                    machine.draw(Command::PixelLine { from, to, color })?;
                }
            }
            Host::Rgb => self.color = color::rgb(channels()),
            Host::Hsl => self.color = color::hsl(channels()),
            Host::Cmyk => self.color = color::cmyk(channels()),
            Host::Translate => self.transforms.push(Transform::Translate(pair()), memory)?,
            Host::Rotate => self.transforms.push(Transform::Rotate(pair().x), memory)?,
            Host::Scale => self.transforms.push(Transform::Scale(pair()), memory)?,
            Host::Pop => self.transforms.pop(),
            Host::Clear => self.transforms.clear(),
            Host::Load => {
                return Ok(self
                    .variables
                    .get(name(), &machine.globals)
                    .unwrap_or(Value::Float(0.0)));
            }
            Host::Store => {
                self.variables.set(name(), arguments[1], &mut machine.globals, memory)?
            }
            Host::Find => {
                let found = self.functions.get(name(), &machine.globals);
                let closure = found.filter(|value| *value != Value::Unset);
                return closure.ok_or_else(|| undefined_function(name()).into());
            }
            Host::Define => {
                self.functions.set(name(), arguments[1], &mut machine.globals, memory)?
            }
        }
        Ok(Value::Null)
    }

    fn finish(&mut self, machine: &mut Machine) -> Result<(), Stop> {
        machine.draw(Command::Output { name: PictureName::Unnamed })
    }

    fn for_each_root(&self, visit: &mut dyn FnMut(Value)) {
        self.functions.values().for_each(visit);
    }
}
