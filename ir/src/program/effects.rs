//! What an operation does besides giving its result.

use super::{HostFunction, Intrinsic, Kinds, Op, Reg, Type, UnaryOp, arithmetic};

bitflags::bitflags! {
    /// Parts of a run's state that never overlap.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Memory: u8 {
        /// The program's globals.
        const GLOBALS = 1 << 0;
        /// Which surface the machine has, and so its size; and its backdrop.
        const SURFACE = 1 << 1;
        /// The pixels of the surface.
        const PIXELS = 1 << 2;
        /// What arrays hold.
        const ELEMENTS = 1 << 3;
        /// Where arrays keep their elements. Appending hands the place on to the new array.
        const STORAGE = 1 << 4;
        /// What hashes hold.
        const ENTRIES = 1 << 5;
        /// What cells hold.
        const CELLS = 1 << 6;
        /// The runtime's own state, and the world beyond it.
        const HOST = 1 << 7;
    }
}

/// An upper bound on what an operation does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Effects {
    /// What its result or its failure depends on, besides its operands.
    pub reads: Memory,
    /// What it may change.
    pub writes: Memory,
    /// Whether it may end the run for another reason than lack of memory.
    pub may_fail: bool,
    /// Whether its result may be a new object.
    pub allocates: bool,
    /// Whether garbage may be collected during it.
    pub polls: bool,
}

impl Effects {
    /// Whether the operation can be left out if nothing reads its result.
    pub fn is_removable(self) -> bool {
        (self.writes - Memory::STORAGE).is_empty() && !self.may_fail
    }
}

impl Op {
    /// The operation's effects, in a function with these registers.
    pub fn effects(&self, registers: &[Type], hosts: &[HostFunction]) -> Effects {
        let none = Effects::default();
        let reads = |reads| Effects { reads, ..none };
        let writes = |writes| Effects { writes, ..none };
        let (fails, allocates) =
            (Effects { may_fail: true, ..none }, Effects { allocates: true, ..none });
        let is_dynamic = |reg: Reg| registers[reg.index()].is_dyn();
        let kinds = |reg: Reg| registers[reg.index()].kinds();
        let contents = |reg: Reg| {
            let mut memory = Memory::empty();
            memory.set(Memory::ELEMENTS, kinds(reg).contains(Kinds::ARRAY));
            memory.set(Memory::ENTRIES, kinds(reg).contains(Kinds::HASH));
            memory
        };
        match *self {
            Self::Unary(UnaryOp::Neg, value) => {
                Effects { may_fail: !Kinds::NUMBER.contains(kinds(value)), ..none }
            }
            Self::Binary(op, left, right) if is_dynamic(left) => {
                let is_deep = !(contents(left) & contents(right)).is_empty();
                Effects {
                    reads: if is_deep { Memory::ELEMENTS | Memory::ENTRIES } else { none.reads },
                    may_fail: arithmetic::may_fail(op, kinds(left), kinds(right)),
                    allocates: arithmetic::result(op, kinds(left), kinds(right))
                        .contains(Kinds::STR),
                    ..none
                }
            }
            Self::Const(_)
            | Self::Convert(_)
            | Self::Unary(..)
            | Self::Binary(..)
            | Self::Select { .. }
            | Self::HasKind(..)
            | Self::ArrayLength(_)
            | Self::InBounds { .. }
            | Self::LoadCapture { .. } => none,
            Self::TrapIf(..) | Self::Require(..) => fails,
            Self::Poll => Effects { polls: true, ..fails },

            Self::LoadGlobal(_) => reads(Memory::GLOBALS),
            Self::StoreGlobal(..) => writes(Memory::GLOBALS),
            Self::LoadCell(..) => reads(Memory::CELLS),
            Self::StoreCell { .. } => writes(Memory::CELLS),
            Self::SurfaceWidth(_) | Self::SurfaceHeight(_) => {
                Effects { reads: Memory::SURFACE, ..fails }
            }
            Self::LoadPixel { .. } => Effects { reads: Memory::SURFACE | Memory::PIXELS, ..fails },
            Self::LoadBackdrop { .. } => Effects { reads: Memory::SURFACE, ..fails },
            Self::StorePixel { .. } => {
                Effects { reads: Memory::SURFACE, writes: Memory::PIXELS, ..fails }
            }

            Self::NewArray(_) | Self::NewCell(..) | Self::NewClosure(..) => allocates,
            Self::NewHash(ref entries) => {
                let mut keys = entries.iter().step_by(2);
                Effects { may_fail: keys.any(|&key| !Kinds::KEY.contains(kinds(key))), ..allocates }
            }
            Self::Append { .. } => {
                Effects { reads: Memory::ELEMENTS, writes: Memory::STORAGE, ..allocates }
            }
            Self::GetIndex { target, index } => {
                let valid = match kinds(target) {
                    Kinds::HASH => Kinds::KEY,
                    Kinds::ARRAY | Kinds::STR => Kinds::INT,
                    _ => Kinds::empty(),
                };
                Effects { may_fail: !valid.contains(kinds(index)), ..reads(contents(target)) }
            }
            Self::SetIndex { target, .. } => Effects { writes: contents(target), ..fails },
            Self::Storage(_) => reads(Memory::STORAGE),
            Self::LoadElement { .. } => reads(Memory::ELEMENTS),
            Self::LoadField { .. } => reads(Memory::ENTRIES),
            Self::StoreField { .. } => writes(Memory::ENTRIES),

            Self::CallHost(host, _) => {
                let mut writes = Memory::SURFACE | Memory::PIXELS | Memory::HOST;
                writes
                    .set(Memory::STORAGE, hosts[host.index()].intrinsic == Some(Intrinsic::Append));
                writes.set(Memory::GLOBALS, hosts[host.index()].writes_globals);
                Effects { reads: Memory::all(), writes, allocates: true, ..fails }
            }
            Self::Call(..) | Self::CallValue(..) => {
                let (reads, writes) = (Memory::all(), Memory::all());
                Effects { reads, writes, may_fail: true, allocates: true, polls: true }
            }
        }
    }
}
