//! What is known of a value before the program runs.

use gfxc_ir::program::{Constant, FunctionId, HostId, Kinds, StringId, Type};

pub const CONTAINER: Kinds = Kinds::ARRAY.union(Kinds::HASH);

/// The one thing that a value is, whenever it is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Identity {
    Int(i64),
    /// As bits, so that NaN equals itself.
    Float(u64),
    /// The first of the constants with this text.
    Str(StringId),
    Builtin(HostId),
    /// Any closure of this function.
    Closure(FunctionId),
}

/// An upper bound on the values at some place. With no kinds, no value ever gets there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fact {
    pub kinds: Kinds,
    pub identity: Option<Identity>,
    /// If it is an array or a hash, where it may have been made: a bit for each class of places.
    pub sites: u32,
}

impl From<Kinds> for Fact {
    fn from(kinds: Kinds) -> Self {
        Self {
            kinds,
            identity: None,
            sites: if kinds.intersects(CONTAINER) { u32::MAX } else { 0 },
        }
    }
}

impl From<Identity> for Fact {
    fn from(identity: Identity) -> Self {
        let kinds = match identity {
            Identity::Int(_) => Kinds::INT,
            Identity::Float(_) => Kinds::FLOAT,
            Identity::Str(_) => Kinds::STR,
            Identity::Builtin(_) => Kinds::BUILTIN,
            Identity::Closure(_) => Kinds::CLOSURE,
        };
        Self { kinds, identity: Some(identity), sites: 0 }
    }
}

impl From<Constant> for Fact {
    fn from(constant: Constant) -> Self {
        match constant {
            Constant::I64(value) => Identity::Int(value).into(),
            Constant::F64(value) => Identity::Float(value.to_bits()).into(),
            Constant::Builtin(host) => Identity::Builtin(host).into(),
            Constant::Unset => Kinds::UNSET.into(),
            Constant::Null => Kinds::NULL.into(),
            Constant::Str(id) => Identity::Str(id).into(),
            Constant::I32(_) | Constant::F32(_) | Constant::Bool(_) => constant.ty().kinds().into(),
        }
    }
}

impl Fact {
    /// What holds of a value that comes from either place.
    pub fn join(self, other: Self) -> Self {
        let identity = match (self.is_never_set(), other.is_never_set()) {
            (true, _) => other.identity,
            (_, true) => self.identity,
            _ => self.identity.filter(|_| self.identity == other.identity),
        };
        Self { kinds: self.kinds | other.kinds, identity, sites: self.sites | other.sites }
    }

    /// What holds once the value is known to be of one of these kinds.
    pub fn within(self, kinds: Kinds) -> Self {
        let narrowed = Self { kinds: self.kinds & kinds, ..self };
        if narrowed.is_never_set() { narrowed.kinds.into() } else { narrowed }
    }

    /// What the value certainly is.
    pub fn certain(self) -> Option<Identity> {
        self.identity.filter(|_| !self.kinds.contains(Kinds::UNSET))
    }

    /// The number or string that the value certainly is.
    pub fn constant(self) -> Option<Constant> {
        match self.certain()? {
            Identity::Int(value) => Some(Constant::I64(value)),
            Identity::Float(bits) => Some(Constant::F64(f64::from_bits(bits))),
            Identity::Str(id) => Some(Constant::Str(id)),
            Identity::Builtin(_) | Identity::Closure(_) => None,
        }
    }

    /// Whether the value is of one of these kinds, if there is a value at all.
    pub fn is(self, kinds: Kinds) -> bool {
        !self.kinds.is_empty() && kinds.contains(self.kinds)
    }

    /// The best type for a place that was declared as `declared`.
    pub fn narrow(self, declared: Type) -> Type {
        if declared.is_dyn() { Type::Dyn(self.kinds).unboxed() } else { declared }
    }

    fn is_never_set(self) -> bool {
        Kinds::UNSET.contains(self.kinds)
    }
}
