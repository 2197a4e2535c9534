//! The program's arguments, parameters, input, data files and exit.

use gfxc_ir::codes::UNREADABLE_FILE;
use gfxc_ir::parameter::ParameterValue;
use gfxc_ir::runtime::{Fault, Stop, Value};

use super::call::{Call, Outcome};
use super::colors;
use super::sequences::string_array;

pub(super) fn args(call: &mut Call) -> Outcome {
    let heap = &mut call.machine.heap;
    let words = call.state.arguments.iter().map(|word| heap.new_str(word.clone()));
    let words = words.collect::<Result<Vec<_>, _>>()?;
    Ok(heap.new_array(&words)?)
}

pub(super) fn input(call: &mut Call) -> Outcome {
    if let Some(prompt) = call.string(0).map(str::to_owned) {
        call.machine.host.print(&prompt)?;
    }
    let line = call.machine.host.read_line()?.unwrap_or_default();
    Ok(call.heap().new_str(line)?)
}

pub(super) fn read_lines(call: &mut Call) -> Outcome {
    let path = call.string(0).unwrap_or_default().to_owned();
    let text = call.machine.host.read_text(&path)?;
    if text.contains('\0') {
        let message = format!("can't read the lines of `{path}`: it isn't a text file");
        let fault = Fault::new(UNREADABLE_FILE, message).with_label("expected plain text");
        return Err(fault.with_help("save a spreadsheet as CSV first").into());
    }
    let _charge = call.reserve::<u8>(text.len())?;
    let text =
        if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text };
    string_array(call, text.lines())
}

pub(super) fn param(call: &mut Call) -> Outcome {
    let default = match call.value(1) {
        Value::Bool(value) => ParameterValue::Bool(value),
        Value::Int(value) => ParameterValue::Int(value),
        Value::Float(value) => ParameterValue::Float(value),
        _ => ParameterValue::Text(call.string(1).unwrap_or_default().into()),
    };
    let (name, range) = (call.value(0).handle(), call.number(2).zip(call.number(3)));
    let name = name.map_or("", |name| call.machine.heap.str(name));
    Ok(match call.state.parameters.declare(name, default, range, call.machine.host)? {
        ParameterValue::Bool(value) => Value::Bool(value),
        ParameterValue::Int(value) => Value::Int(value),
        ParameterValue::Float(value) => Value::Float(value),
        ParameterValue::Text(text) => call.heap().new_str(text)?,
        ParameterValue::Color(color) => colors::to_value(color, call.heap())?,
    })
}

pub(super) fn exit(call: &mut Call) -> Outcome {
    Err(Stop::Exit(call.int(0).unwrap_or(0) as i32))
}
