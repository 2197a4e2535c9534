//! Dynamic values.

use crate::program::{HostId, Kinds};

/// A reference to an object in the [`Heap`](super::Heap).
///
/// The high half is a fixed pattern, which lets the collector pick handles out of a native stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Handle(u64);

impl Handle {
    /// The bits of a handle, less those of its cell.
    pub const PATTERN: u64 = 0x7ff6_9fc4 << 32;
    /// The bit that is set for a long string. Any other string equals only the same handle.
    pub const LONG: u64 = 1 << 32;

    #[inline]
    pub(super) fn new(cell: usize) -> Self {
        Self(Self::PATTERN | cell as u64)
    }

    #[inline]
    pub(super) fn of_long_string(cell: usize) -> Self {
        Self(Self::new(cell).0 | Self::LONG)
    }

    #[inline]
    pub(super) fn cell(self) -> usize {
        self.0 as u32 as usize
    }

    /// Whether this is a string that equals no other handle.
    #[inline]
    pub fn is_interned(self) -> bool {
        self.0 & Self::LONG == 0
    }

    /// The handle with these bits, if they look like one.
    pub fn from_bits(bits: u64) -> Option<Self> {
        ((bits & !Self::LONG) >> 32 == Self::PATTERN >> 32).then_some(Self(bits))
    }

    /// The payload of a value that holds this handle.
    pub fn to_bits(self) -> u64 {
        self.0
    }
}

/// A dynamically typed value. `==` on it compares handles, not contents.
///
/// Native code relies on the layout: a 64-bit tag, numbered as in [`Kinds`], then the payload.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u64)]
#[allow(missing_docs)]
pub enum Value {
    /// What a variable holds until it is bound.
    Unset,
    Null,
    Bool(bool),
    Int(i64),
    Float(f64),
    Builtin(HostId),
    Str(Handle),
    Array(Handle),
    Hash(Handle),
    Closure(Handle),
    Image(Handle),
    /// A captured variable.
    Cell(Handle),
}

impl Value {
    /// The value's kind, as a set of one.
    #[inline]
    pub fn kind(self) -> Kinds {
        match self {
            Self::Unset => Kinds::UNSET,
            Self::Null => Kinds::NULL,
            Self::Bool(_) => Kinds::BOOL,
            Self::Int(_) => Kinds::INT,
            Self::Float(_) => Kinds::FLOAT,
            Self::Builtin(_) => Kinds::BUILTIN,
            Self::Str(_) => Kinds::STR,
            Self::Array(_) => Kinds::ARRAY,
            Self::Hash(_) => Kinds::HASH,
            Self::Closure(_) => Kinds::CLOSURE,
            Self::Image(_) => Kinds::IMAGE,
            Self::Cell(_) => Kinds::CELL,
        }
    }

    /// The tag and the payload.
    #[inline(always)]
    pub(super) fn to_parts(self) -> (u8, u64) {
        let payload = match self {
            Self::Bool(value) => value.into(),
            Self::Int(value) => value as u64,
            Self::Float(value) => value.to_bits(),
            Self::Builtin(id) => id.0.into(),
            _ => self.handle().map_or(0, Handle::to_bits),
        };
        (self.kind().bits().trailing_zeros() as u8, payload)
    }

    /// Native code may leave anything in the bits of a payload that its kind doesn't use.
    #[inline(always)]
    pub(super) fn from_parts(tag: u8, payload: u64) -> Self {
        match tag {
            1 => Self::Null,
            2 => Self::Bool(payload as u8 != 0),
            3 => Self::Int(payload as i64),
            4 => Self::Float(f64::from_bits(payload)),
            5 => Self::Builtin(HostId(payload as u32)),
            6 => Self::Str(Handle(payload)),
            7 => Self::Array(Handle(payload)),
            8 => Self::Hash(Handle(payload)),
            9 => Self::Closure(Handle(payload)),
            10 => Self::Image(Handle(payload)),
            11 => Self::Cell(Handle(payload)),
            _ => Self::Unset,
        }
    }

    /// The value's kind as a message names it, such as "an int".
    pub fn describe(self) -> &'static str {
        match self {
            Self::Unset | Self::Null => "null",
            Self::Bool(_) => "a bool",
            Self::Int(_) => "an int",
            Self::Float(_) => "a float",
            Self::Builtin(_) | Self::Closure(_) => "a function",
            Self::Str(_) => "a string",
            Self::Array(_) => "an array",
            Self::Hash(_) => "a hash",
            Self::Image(_) => "an image",
            Self::Cell(_) => "a variable",
        }
    }

    /// Whether the value is neither null nor false.
    #[inline]
    pub fn is_truthy(self) -> bool {
        !matches!(self, Self::Unset | Self::Null | Self::Bool(false))
    }

    /// An int or a float, as a float.
    #[inline]
    pub fn as_number(self) -> Option<f64> {
        match self {
            Self::Int(value) => Some(value as f64),
            Self::Float(value) => Some(value),
            _ => None,
        }
    }

    /// The object that the value refers to.
    #[inline]
    pub fn handle(self) -> Option<Handle> {
        match self {
            Self::Str(handle)
            | Self::Array(handle)
            | Self::Hash(handle)
            | Self::Closure(handle)
            | Self::Image(handle)
            | Self::Cell(handle) => Some(handle),
            _ => None,
        }
    }
}
