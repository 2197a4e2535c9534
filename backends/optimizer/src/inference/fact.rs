//! What is known of a value before the program runs.

use gfxc_ir::program::{Constant, Kinds, Type};
use gfxc_ir::runtime::scalar;

use super::sites::SiteSet;

/// The kinds of object whose allocation sites are followed.
pub const FOLLOWED: Kinds = Kinds::ARRAY.union(Kinds::HASH).union(Kinds::CLOSURE);

/// An upper bound on the values at some place.
#[derive(Clone, Copy, Debug, Default)]
pub struct Fact {
    pub kinds: Kinds,
    /// The one thing that the value is, whenever it is set.
    pub(super) literal: Option<Constant>,
    pub(super) sites: SiteSet,
}

impl From<Kinds> for Fact {
    fn from(kinds: Kinds) -> Self {
        let sites = if kinds.intersects(FOLLOWED) { SiteSet::UNKNOWN } else { SiteSet::EMPTY };
        Self { kinds, literal: None, sites }
    }
}

impl From<Constant> for Fact {
    fn from(constant: Constant) -> Self {
        let kinds = match constant {
            Constant::Unset => return Kinds::UNSET.into(),
            Constant::I32(_) | Constant::F32(_) => return constant.ty().kinds().into(),
            Constant::I64(_) | Constant::F64(_) | Constant::Bool(_) => constant.ty().kinds(),
            Constant::Null => return Kinds::NULL.into(),
            Constant::Str(_) => Kinds::STR,
            Constant::Builtin(_) => Kinds::BUILTIN,
        };
        Self { literal: Some(constant), ..kinds.into() }
    }
}

impl Fact {
    /// What holds of a value that comes from either place, given the union of their sites.
    pub(super) fn join(self, other: Self, sites: SiteSet) -> Self {
        let literal = match (self.is_never_set(), other.is_never_set()) {
            (true, _) => other.literal,
            (_, true) => self.literal,
            _ => self.literal.filter(|&mine| other.literal.is_some_and(|it| is_same(mine, it))),
        };
        Self { kinds: self.kinds | other.kinds, literal, sites }
    }

    /// Whether this fact, which includes `earlier`, includes more.
    pub(super) fn exceeds(self, earlier: Self) -> bool {
        let summary = |fact: Self| (fact.kinds, fact.sites, fact.literal.is_some());
        summary(self) != summary(earlier)
    }

    /// What holds once the value is known to be of one of these kinds.
    pub fn within(self, kinds: Kinds) -> Self {
        let kinds = self.kinds & kinds;
        let sites = if kinds.intersects(FOLLOWED) { self.sites } else { SiteSet::EMPTY };
        Self { kinds, sites, literal: self.literal.filter(|_| !Kinds::UNSET.contains(kinds)) }
    }

    /// A key that is the same for facts which differ in no more than their constants.
    pub fn class(self) -> impl Ord + use<> {
        (self.kinds.bits(), self.sites)
    }

    /// What the value certainly is.
    pub fn constant(self) -> Option<Constant> {
        match self.kinds {
            Kinds::NULL => Some(Constant::Null),
            kinds => self.literal.filter(|_| !kinds.contains(Kinds::UNSET)),
        }
    }

    pub fn is_nonzero_int(self) -> bool {
        matches!(self.literal, Some(Constant::I64(value)) if value != 0)
    }

    /// The best type for a place that was declared as `declared`.
    pub fn narrow(self, declared: Type) -> Type {
        if declared.is_dyn() { Type::Dyn(self.kinds).unboxed() } else { declared }
    }

    fn is_never_set(self) -> bool {
        Kinds::UNSET.contains(self.kinds)
    }
}

/// Floats are compared by their bits, so that NaN is itself and the two zeros differ.
fn is_same(a: Constant, b: Constant) -> bool {
    match (a, b) {
        (Constant::F64(_), Constant::F64(_)) => {
            scalar::from_constant(a) == scalar::from_constant(b)
        }
        _ => a == b,
    }
}
