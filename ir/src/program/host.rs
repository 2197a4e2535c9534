//! What the IR knows of the functions that a language provides.

use super::{BinaryOp, Type, UnaryOp};

/// A function that the language's [`Runtime`](crate::runtime::Runtime) provides.
///
/// It takes any number of arguments of any type, each converted to a dynamic value. It may
/// make arrays and hashes, but never changes one.
#[derive(Clone, Debug)]
pub struct HostFunction {
    /// Its name in the text form.
    pub name: &'static str,
    /// The type of its result. The narrower a dynamic one is, the faster the code that uses it.
    pub result: Option<Type>,
    /// An operation that gives the same result for numbers, which the optimiser may use instead.
    pub intrinsic: Option<Intrinsic>,
    /// Whether it may write to the program's globals, or read dynamic ones. Any host function may
    /// read typed ones.
    pub writes_globals: bool,
}

impl HostFunction {
    /// A function with no intrinsic that leaves the globals alone.
    pub const fn new(name: &'static str, result: Option<Type>) -> Self {
        Self { name, result, intrinsic: None, writes_globals: false }
    }
}

/// What a host function with dynamic arguments and a dynamic result does in the common case.
///
/// It keeps none of its arguments. Null for one of them is an error, unless said otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intrinsic {
    /// Given one int or float, this operation on it as an `F64`.
    Unary(UnaryOp),
    /// Given two ints or floats, this operation on them as `F64`s.
    Binary(BinaryOp),
    /// Given one int or float, its absolute value, of the same kind. An int wraps. Given one value
    /// of another kind, an error.
    Abs,
    /// Given one int or float, the `F64` of it. Given null, null.
    ToFloat,
    /// Given one int, that int. Given one float, [`UnaryOp::Round`] of it converted to `I64`.
    /// Given null, null.
    ToInt,
    /// Given two ints or floats, as `F64`s: the second if this comparison of it with the first
    /// holds, and otherwise the first.
    Choose(BinaryOp),
    /// Given one int, that int. Given one finite float, this rounding of it converted to `I64`.
    /// Given any other float, [`not_finite`](crate::runtime::dynamic::not_finite). It only ever
    /// gives an int.
    Rounded(UnaryOp),
    /// Given ints or floats `x, low, high`: `low` if `x` is below it, and then `high` if that is
    /// above it. It works on `F64`s unless all three are ints.
    Clamp,
    /// Given ints or floats `x1, y1, x2, y2`, as `F64`s: the square root of the sum of the squares
    /// of `x2 - x1` and `y2 - y1`.
    Distance,
    /// Given ints or floats `start, stop, amount`, as `F64`s: `start + (stop - start) * amount`.
    Lerp,
    /// Given ints or floats `x, low, high, start, stop`, as `F64`s: [`Self::Lerp`] from `start` to
    /// `stop` by `(x - low) / (high - low)`.
    Remap,
    /// Given one int or float, as an `F64`: `x * π / 180`.
    Radians,
    /// Given one int or float, as an `F64`: `x * 180 / π`.
    Degrees,
    /// Given one array or string, its length.
    Length,
    /// Given an array and any value, [`Op::Append`](super::Op::Append).
    Append,
    /// Given one array or string, that value. Given anything else but a hash, an error.
    Sequence,

    // The rest are never done inline. They tell the optimiser what their results hold.
    /// It gives a new array of elements of the array that is its first argument, or for a string, a
    /// string.
    Selection,
    /// It gives an element of the array that is its argument.
    Element,
    /// It gives a new array: of ints if its arguments are all ints, and otherwise of floats.
    Range,
    /// It gives a new array of keys.
    Keys,
    /// It gives a new hash with entries of the hash that is its first argument.
    Delete,
}
