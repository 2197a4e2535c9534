//! Operations on dynamic values.

use super::scalar::{compare, float_binary, int_binary};
use super::{Fault, Heap, Stop, Value, equality};
use crate::codes;
use crate::diagnostic::Cause;
use crate::program::arithmetic::{self, Method};
use crate::program::{BinaryOp, Function, FunctionId, Kinds, Program, Type};

/// `-value`.
#[inline]
pub fn negate(value: Value) -> Result<Value, Fault> {
    match value {
        Value::Int(value) => Ok(Value::Int(value.wrapping_neg())),
        Value::Float(value) => Ok(Value::Float(-value)),
        _ => {
            let fault =
                Fault::new(codes::OPERAND_TYPES, format!("cannot negate {}", value.describe()));
            Err(blame_null(fault.with_label("expected a number"), &[value]))
        }
    }
}

/// `left op right`; a comparison gives a bool.
#[inline(always)]
pub fn binary(op: BinaryOp, left: Value, right: Value, heap: &mut Heap) -> Result<Value, Stop> {
    // With the kinds spelt out, the commonest rules are looked up as this is compiled.
    let method = match (left, right) {
        (Value::Int(_), Value::Int(_)) => arithmetic::method(op, Kinds::INT, Kinds::INT),
        (Value::Float(_), Value::Float(_)) => arithmetic::method(op, Kinds::FLOAT, Kinds::FLOAT),
        _ => arithmetic::method(op, left.kind(), right.kind()),
    };
    let floats = |x, y| match op.is_comparison() {
        true => Value::Bool(compare(op, x, y)),
        false => Value::Float(float_binary(op, x, y)),
    };
    Ok(match (method, left, right) {
        (Some(Method::Ints), Value::Int(x), Value::Int(y)) => match (op, y) {
            (BinaryOp::Rem, 0) => return Err(remainder_by_zero().into()),
            (BinaryOp::Div, 0) => floats(x as f64, 0.0),
            _ if op.is_comparison() => Value::Bool(compare(op, x, y)),
            _ => Value::Int(int_binary(op, Type::I64, x, y)),
        },
        (Some(Method::Floats), ..) => {
            floats(left.as_number().unwrap_or_default(), right.as_number().unwrap_or_default())
        }
        _ => return binary_on_others(op, method, [left, right], heap),
    })
}

fn binary_on_others(
    op: BinaryOp,
    method: Option<Method>,
    [left, right]: [Value; 2],
    heap: &mut Heap,
) -> Result<Value, Stop> {
    Ok(match (method, left, right) {
        (Some(Method::Equality), ..) => {
            let is_equal = left.kind() == right.kind() && equality::equal(left, right, heap)?;
            Value::Bool(is_equal != (op == BinaryOp::Ne))
        }
        (Some(Method::Strings), Value::Str(x), Value::Str(y)) => match op {
            BinaryOp::Add => Value::Str(heap.concatenate(x, y)?),
            _ => Value::Bool(compare(op, heap.text(x), heap.text(y))),
        },
        _ => return Err(mismatch(op, left, right).into()),
    })
}

/// The error for the remainder of a dynamic int by zero.
pub fn remainder_by_zero() -> Fault {
    Fault::new(codes::DIVISION_BY_ZERO, "remainder of a division by zero")
        .with_label("the right side of `%` is 0")
}

/// The error for rounding an infinity or NaN to an int.
pub fn not_finite() -> Fault {
    Fault::new(codes::NOT_FINITE, "an infinity or NaN can't be rounded to an int")
        .with_label("expected a finite number")
        .with_help("look for a division by zero, or the root or logarithm of a negative number")
}

fn mismatch(op: BinaryOp, left: Value, right: Value) -> Fault {
    let (x, y) = (left.describe(), right.describe());
    let message = match op {
        BinaryOp::Add => format!("cannot add {x} and {y}"),
        BinaryOp::Sub => format!("cannot subtract {y} from {x}"),
        BinaryOp::Mul => format!("cannot multiply {x} by {y}"),
        BinaryOp::Div | BinaryOp::Rem => format!("cannot divide {x} by {y}"),
        _ => format!("cannot order {x} and {y}"),
    };
    let takes_strings = arithmetic::method(op, Kinds::STR, Kinds::STR).is_some();
    let expected = if takes_strings { "two numbers or two strings" } else { "two numbers" };
    let fault =
        Fault::new(codes::OPERAND_TYPES, message).with_label(format!("expected {expected}"));
    match (left, right) {
        (Value::Null, _) | (_, Value::Null) => blame_null(fault, &[left, right]),
        (Value::Str(_), _) | (_, Value::Str(_)) if op == BinaryOp::Add => {
            fault.with_cause(Cause::StringAddition)
        }
        _ => fault,
    }
}

/// `target[index]`. What isn't there is null, or the empty string in a string.
#[inline]
pub fn get_index(target: Value, index: Value, heap: &mut Heap) -> Result<Value, Fault> {
    let position = |index: i64| usize::try_from(index).unwrap_or(usize::MAX);
    match (target, index) {
        (Value::Array(array), Value::Int(index)) => {
            Ok(heap.array(array)?.get(position(index)).unwrap_or(Value::Null))
        }
        (Value::Hash(hash), key) => Ok(heap.hash_get(hash, key)?.unwrap_or(Value::Null)),
        (Value::Str(string), Value::Int(index)) => heap.character(string, position(index)),
        (Value::Array(_) | Value::Str(_), Value::Float(index)) if index.fract() == 0.0 => {
            get_whole_index(target, index, heap)
        }
        _ => Err(bad_index(target, index)),
    }
}

#[inline(never)]
fn get_whole_index(target: Value, index: f64, heap: &mut Heap) -> Result<Value, Fault> {
    get_index(target, Value::Int(index as i64), heap)
}

#[inline(never)]
fn set_whole_index(target: Value, index: f64, value: Value, heap: &mut Heap) -> Result<(), Fault> {
    set_index(target, Value::Int(index as i64), value, heap)
}

/// `target[index] = value`.
#[inline]
pub fn set_index(target: Value, index: Value, value: Value, heap: &mut Heap) -> Result<(), Fault> {
    match (target, index) {
        (Value::Array(array), Value::Int(index)) => match usize::try_from(index) {
            Ok(position) if position < heap.len(array) => heap.array_set(array, position, value),
            _ => Err(out_of_range(index, heap.len(array))),
        },
        (Value::Hash(hash), key) => heap.hash_set(hash, key, value),
        (Value::Array(_), Value::Float(index)) if index.fract() == 0.0 => {
            set_whole_index(target, index, value, heap)
        }
        (Value::Str(_), _) => Err(Fault::new(codes::BAD_INDEX, "a string cannot be changed")
            .with_label("expected an array or a hash")),
        _ => Err(bad_index(target, index)),
    }
}

fn out_of_range(index: i64, length: usize) -> Fault {
    let label = match length {
        0 => "the array is empty".into(),
        _ => format!("expected an index from 0 to {}", length - 1),
    };
    Fault::new(codes::BAD_INDEX, format!("index {index} is out of range"))
        .with_label(label)
        .with_cause(Cause::StoreOutOfRange)
}

fn bad_index(target: Value, index: Value) -> Fault {
    let container = target.describe();
    if !matches!(target, Value::Array(_) | Value::Str(_)) {
        let fault = Fault::new(codes::BAD_INDEX, format!("cannot index {container}"));
        return blame_null(fault.with_label("expected an array, a hash or a string"), &[target]);
    }
    let message = format!("cannot index {container} with {}", index.describe());
    let fault =
        Fault::new(codes::BAD_INDEX, message).with_label("expected a whole number as the index");
    match index {
        Value::Float(_) => fault.with_cause(Cause::FloatIndex),
        Value::Str(_) => fault.with_cause(Cause::StringIndex),
        _ => blame_null(fault, &[target, index]),
    }
}

/// The function to run for a call of what isn't a built-in, with this many arguments.
#[inline]
pub fn callee(
    value: Value,
    given: usize,
    program: &Program,
    heap: &Heap,
) -> Result<FunctionId, Fault> {
    let Value::Closure(closure) = value else {
        return Err(not_callable(value));
    };
    let id = heap.closure_function(closure);
    let function = program.function(id);
    if given + 1 < function.parameters { Err(too_few_arguments(function, given)) } else { Ok(id) }
}

fn not_callable(value: Value) -> Fault {
    let fault = Fault::new(codes::NOT_CALLABLE, format!("cannot call {}", value.describe()));
    blame_null(fault.with_label("expected a function"), &[value])
}

/// Notes which of the operands is null, if one is.
fn blame_null(fault: Fault, operands: &[Value]) -> Fault {
    match operands.iter().position(|&operand| operand == Value::Null) {
        Some(position) => fault.with_cause(Cause::NullOperand(position)),
        None => fault,
    }
}

fn too_few_arguments(function: &Function, given: usize) -> Fault {
    let (name, needed) = (&function.name, function.parameters - 1);
    let noun = if needed == 1 { "argument" } else { "arguments" };
    Fault::new(codes::TOO_FEW_ARGUMENTS, format!("too few arguments to `{name}`"))
        .with_label(format!("expected {needed} {noun}, found {given}"))
}
