//! The types of registers.

use super::Kinds;

/// The type of a register, a global or a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Type {
    I32,
    I64,
    F32,
    F64,
    Bool,
    /// A [`Value`](crate::runtime::Value) that is known to be of one of these kinds. Frontends
    /// write [`Type::DYN`]; the optimiser narrows it.
    Dyn(Kinds),
}

impl Type {
    /// A dynamic value of any kind.
    pub const DYN: Self = Self::Dyn(Kinds::all());

    /// Whether this is `I32` or `I64`.
    pub fn is_int(self) -> bool {
        matches!(self, Self::I32 | Self::I64)
    }

    /// Whether this is an int or `Bool`.
    pub fn is_whole(self) -> bool {
        self.is_int() || self == Self::Bool
    }

    /// Whether this is `F32` or `F64`.
    pub fn is_float(self) -> bool {
        matches!(self, Self::F32 | Self::F64)
    }

    /// Whether this is a dynamic value.
    pub fn is_dyn(self) -> bool {
        matches!(self, Self::Dyn(_))
    }

    /// The type that holds this one's values without a tag, if there is one; otherwise this one.
    pub fn unboxed(self) -> Self {
        match self {
            Self::Dyn(Kinds::INT) => Self::I64,
            Self::Dyn(Kinds::FLOAT) => Self::F64,
            Self::Dyn(Kinds::BOOL) => Self::Bool,
            _ => self,
        }
    }

    /// What a value of this type can be once it is converted to a dynamic one.
    pub fn kinds(self) -> Kinds {
        match self {
            Self::I32 | Self::I64 => Kinds::INT,
            Self::F32 | Self::F64 => Kinds::FLOAT,
            Self::Bool => Kinds::BOOL,
            Self::Dyn(kinds) => kinds,
        }
    }
}
