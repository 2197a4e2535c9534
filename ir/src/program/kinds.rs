//! Sets of kinds of dynamic value.

bitflags::bitflags! {
    /// A set of [`Value`](crate::runtime::Value) variants. Bit `n` is the variant with tag `n`.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Kinds: u16 {
        /// No value yet.
        const UNSET = 1 << 0;
        /// Null.
        const NULL = 1 << 1;
        /// A bool.
        const BOOL = 1 << 2;
        /// An int.
        const INT = 1 << 3;
        /// A float.
        const FLOAT = 1 << 4;
        /// A host function.
        const BUILTIN = 1 << 5;
        /// A string.
        const STR = 1 << 6;
        /// An array.
        const ARRAY = 1 << 7;
        /// A hash.
        const HASH = 1 << 8;
        /// A closure.
        const CLOSURE = 1 << 9;
        /// An image.
        const IMAGE = 1 << 10;
        /// A captured variable.
        const CELL = 1 << 11;
    }
}

impl Kinds {
    /// An int or a float.
    pub const NUMBER: Self = Self::INT.union(Self::FLOAT);
    /// What may count as false in a condition.
    pub const MAY_BE_FALSE: Self = Self::UNSET.union(Self::NULL).union(Self::BOOL);
    /// What may count as true in a condition.
    pub const MAY_BE_TRUE: Self = Self::UNSET.union(Self::NULL).complement();
    /// What a hash takes as a key.
    pub const KEY: Self = Self::BOOL.union(Self::INT).union(Self::STR);
    /// Anything that an expression can give.
    pub const ANY: Self = Self::all().difference(Self::UNSET).difference(Self::CELL);
    /// Anything that lives in the heap.
    pub const OBJECT: Self = Self::from_bits_truncate(!(Self::STR.bits() - 1));

    /// The tag of the set's kind, if it has exactly one.
    pub fn tag(self) -> Option<u32> {
        self.bits().is_power_of_two().then(|| self.bits().trailing_zeros())
    }
}
