//! `param` on Papyrus's 32-bit types.

use gfxc_frontend::codes::BAD_SETTING;
use gfxc_frontend::parameters::{Parameters, check_declaration};
use gfxc_ir::drawing::Color;
use gfxc_ir::parameter::ParameterValue;
use gfxc_ir::runtime::{Fault, Host, Value};

use super::HostCall;
use crate::syntax::ast::Literal;

/// The error that a run would give for a `param` with these arguments after its name.
pub fn check(name: &str, arguments: &[Literal]) -> Result<(), Fault> {
    split(arguments).map_or(Ok(()), |(default, range)| check_declaration(name, &default, range))
}

/// Runs one of the host functions for `param`. `arguments` are those after the name.
pub fn value(
    function: HostCall,
    name: &str,
    arguments: &[Value],
    parameters: &mut Parameters,
    host: &mut dyn Host,
) -> Result<Value, Fault> {
    let literal = |value: &Value| match (*value, function) {
        (Value::Int(pixel), HostCall::ColorParam) => {
            Some(Literal::Color(Color::from_pixel(pixel as u32)))
        }
        (Value::Int(value), _) => Some(Literal::Int(value as i32)),
        (Value::Float(value), _) => Some(Literal::Float(value as f32)),
        (Value::Bool(value), _) => Some(Literal::Bool(value)),
        _ => None,
    };
    let arguments: Vec<_> = arguments.iter().filter_map(literal).collect();
    let Some((default, range)) = split(&arguments) else { return Ok(Value::Null) };
    let is_finite = default.as_number().is_none_or(f64::is_finite);
    match parameters.declare(name, default, range, host)? {
        ParameterValue::Int(value) if i32::try_from(value).is_ok() => Ok(Value::Int(value)),
        ParameterValue::Float(value) if (value as f32).is_finite() || !is_finite => {
            Ok(Value::Float((value as f32).into()))
        }
        ParameterValue::Bool(value) => Ok(Value::Bool(value)),
        ParameterValue::Color(color) => Ok(Value::Int(color.to_pixel().cast_signed().into())),
        value => Err(Fault::new(BAD_SETTING, format!("`{name}` can't be set to {value}"))
            .with_label("expected a number that fits in 32 bits")),
    }
}

/// The default and the range.
fn split(arguments: &[Literal]) -> Option<(ParameterValue, Option<(f64, f64)>)> {
    let mut values = arguments.iter().map(|&literal| match literal {
        Literal::Int(value) => ParameterValue::Int(value.into()),
        // Through its shortest decimal, so that the setting 0.1 isn't below the minimum 0.1.
        Literal::Float(value) => {
            ParameterValue::Float(value.to_string().parse().unwrap_or(value.into()))
        }
        Literal::Bool(value) => ParameterValue::Bool(value),
        Literal::Color(color) => ParameterValue::Color(color),
    });
    let default = values.next()?;
    let mut bounds = values.filter_map(|value| value.as_number());
    Some((default, bounds.next().zip(bounds.next())))
}
