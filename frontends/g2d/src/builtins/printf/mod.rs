//! `printf` and `sprintf`, with the verbs of Go's `fmt`.

mod directive;
mod numbers;
mod strings;
#[cfg(test)]
mod tests;

use gfxc_ir::runtime::{Fault, Heap, Stop, Value};

use super::call::{Call, Outcome};
use super::printing::Text;
use crate::codes;
use directive::Directive;
pub(super) use strings::write_quoted;

pub(super) fn printf(call: &mut Call) -> Outcome {
    format(call)?.print(call.machine)
}

pub(super) fn sprintf(call: &mut Call) -> Outcome {
    format(call)?.into_value(call.heap())
}

fn format(call: &mut Call) -> Result<Text, Stop> {
    // Writing an array needs the heap to itself, so the pattern can't stay borrowed from it.
    let pattern = call.string(0).unwrap_or_default().to_owned();
    let mut values = call.arguments.iter().copied().skip(1);
    let given = values.len();
    let mut text = Text::new(&call.machine.control);
    let mut rest = pattern.as_str();
    while let Some((literal, after)) = rest.split_once('%') {
        text.push(literal)?;
        rest = after;
        let mut next_value = || values.next().ok_or_else(|| too_few_values(given));
        let directive = Directive::parse(&mut rest, &mut next_value)?;
        if directive.verb == '%' {
            text.push("%")?;
        } else {
            let mut field = Text::new(&call.machine.control);
            let pads_with_zeros = write_value(&mut field, directive, next_value()?, call.heap())?;
            directive.pad(&mut text, field.as_str(), pads_with_zeros)?;
        }
    }
    text.push(rest)?;
    match values.len() {
        0 => Ok(text),
        spare => Err(too_many_values(given - spare, given).into()),
    }
}

/// Writes a value without its padding. Gives whether the `0` flag applies to that padding, which
/// it doesn't for a number: its zeros come after its sign, and so are written here.
fn write_value(
    field: &mut Text,
    mut directive: Directive,
    value: Value,
    heap: &mut Heap,
) -> Result<bool, Stop> {
    if directive.verb == 'v' {
        directive.verb = match value {
            Value::Int(_) => 'd',
            Value::Float(_) => 'g',
            Value::Str(_) if directive.sharp => 'q',
            Value::Str(_) => 's',
            _ => 'v',
        };
        (directive.plus, directive.sharp) = (false, false);
    }
    match (directive.verb, value, value.as_number()) {
        ('d' | 'x' | 'X' | 'o' | 'b', Value::Int(int), _) => {
            return field.push(&numbers::int(directive, int)).map(|()| false);
        }
        ('f' | 'F' | 'e' | 'E' | 'g' | 'G', _, Some(float)) => {
            return field.push(&numbers::float(directive, float)).map(|()| false);
        }
        ('c' | 'q', Value::Int(code), _) => strings::write_character(field, directive, code)?,
        ('s' | 'q' | 'x' | 'X', Value::Str(string), _) => {
            strings::write_string(field, directive, heap.str(string))?;
        }
        ('t', Value::Bool(_), _) | ('v', ..) => field.push_value(value, heap)?,
        (verb, ..) => return Err(wrong_verb(verb, value).into()),
    }
    Ok(true)
}

fn wrong_verb(verb: char, value: Value) -> Fault {
    let expected = match verb {
        'd' | 'o' | 'b' | 'c' => "an int",
        'x' | 'X' | 'q' => "an int or a string",
        's' => "a string",
        't' => "a bool",
        _ => "a number",
    };
    let help = match value {
        Value::Float(_) => "`%f` and `%g` format a float, and `int(x)` rounds one",
        _ => "`%v` formats any value",
    };
    Fault::new(codes::BAD_FORMAT, format!("`%{verb}` cannot format {}", value.describe()))
        .with_label(format!("expected {expected} for `%{verb}`"))
        .with_help(help)
}

fn too_few_values(given: usize) -> Fault {
    Fault::new(codes::BAD_FORMAT, "the pattern has more verbs than there are values")
        .with_label(format!("expected a value for each verb, found {given}"))
        .with_help("`%%` prints a percent sign")
}

fn too_many_values(used: usize, given: usize) -> Fault {
    Fault::new(codes::BAD_FORMAT, "there are more values than the pattern has verbs")
        .with_label(format!("expected {used} after the pattern, found {given}"))
        .with_help("`%v` in the pattern formats any value")
}
