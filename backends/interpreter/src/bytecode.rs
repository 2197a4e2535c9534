//! The interpreter's own form of a function.
//!
//! A frame has two files of slots: one of typed values, held as
//! [`scalar`](gfxc_ir::runtime::scalar) describes, and one of dynamic values.

use std::cmp::Ordering;

use gfxc_ir::program::{
    BinaryOp, FunctionId, GlobalId, HostId, Kinds, Origin, TrapId, Type, UnaryOp,
};
use gfxc_ir::runtime::Value;

use crate::tiering::HotSpot;

/// A slot in the file of typed values.
pub type Scalar = u32;
/// A slot in the file of dynamic values.
pub type Dynamic = u32;
/// The position of an instruction.
pub type Address = u32;

/// A slot in whichever file holds its type.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub ty: Type,
    pub index: u32,
}

/// A number of slots in each file.
#[derive(Clone, Copy, Debug, Default)]
pub struct Extent {
    pub scalars: usize,
    pub values: usize,
}

pub struct Code {
    pub instructions: Vec<Instr>,
    pub origins: Vec<Origin>,
    pub parameters: Vec<Slot>,
    pub frame: Extent,
    /// Where native code may take over, if it may at all.
    pub hot_spots: Vec<HotSpot>,
    /// The slot of each register that has one, and the address of each block.
    pub slots: Vec<Option<u32>>,
    pub addresses: Vec<Address>,
}

/// A comparison, as the set of orderings that make it true.
#[derive(Clone, Copy, Debug)]
pub struct Test(u8);

impl Test {
    pub fn new(op: BinaryOp) -> Self {
        let [less, equal, greater, unordered] = [1, 2, 4, 8];
        Self(match op {
            BinaryOp::Lt => less,
            BinaryOp::Le => less | equal,
            BinaryOp::Gt => greater,
            BinaryOp::Ge => greater | equal,
            BinaryOp::Ne => less | greater | unordered,
            _ => equal,
        })
    }

    #[inline(always)]
    pub fn holds(self, ordering: Option<Ordering>) -> bool {
        self.0 >> ordering.map_or(3, |ordering| ordering as i8 + 1) & 1 != 0
    }
}

/// The result and the two operands of an operation.
pub type Three = [u32; 3];

/// An instruction. Most mirror an [`Op`](gfxc_ir::program::Op), with the result first.
#[derive(Debug)]
pub enum Instr {
    Const(Scalar, u64),
    Copy(Scalar, Scalar),
    Convert {
        result: Scalar,
        operand: Scalar,
        from: Type,
        to: Type,
    },
    Unary {
        result: Scalar,
        operand: Scalar,
        op: UnaryOp,
        ty: Type,
    },
    Binary(BinaryOp, Type, Three),
    // The commonest cases of `Binary`, which spare it a second dispatch.
    AddI32(Three),
    SubI32(Three),
    MulI32(Three),
    AddI64(Three),
    SubI64(Three),
    MulI64(Three),
    AddF32(Three),
    SubF32(Three),
    MulF32(Three),
    AddF64(Three),
    SubF64(Three),
    MulF64(Three),
    Select {
        result: Scalar,
        condition: Scalar,
        then: Scalar,
        otherwise: Scalar,
    },
    LoadGlobal(Slot, GlobalId),
    StoreGlobal(GlobalId, Slot),
    TrapIf(Scalar, TrapId),

    SurfaceWidth(Scalar, TrapId),
    SurfaceHeight(Scalar, TrapId),
    LoadPixel(Three, TrapId),
    LoadBackdrop(Three, TrapId),
    StorePixel(Three, TrapId),

    ConstValue(Dynamic, Value),
    /// Writes the dynamic form of either kind of slot.
    ToValue(Dynamic, Slot),
    FromValue(Slot, Dynamic),
    Truthy(Scalar, Dynamic),
    HasKind(Scalar, Dynamic, Kinds),
    Negate(Dynamic, Dynamic),
    Arithmetic(BinaryOp, Three),
    Compare(BinaryOp, Three),
    Require(Dynamic, Dynamic, TrapId),
    NewArray(Dynamic, Box<[Slot]>),
    NewHash(Dynamic, Box<[Slot]>),
    GetIndex(Three),
    SetIndex(Three),
    ArrayLength(Scalar, Dynamic),
    Append(Three),
    NewCell(Dynamic, Dynamic),
    NewClosure(Dynamic, FunctionId, Box<[Slot]>),
    InBounds(Three),
    Storage(Scalar, Dynamic),
    LoadElement(Three),
    LoadField {
        result: Dynamic,
        record: Dynamic,
        position: u32,
    },
    StoreField {
        record: Dynamic,
        position: u32,
        value: Dynamic,
    },
    LoadCapture {
        result: Dynamic,
        holder: Dynamic,
        index: u32,
    },
    StoreCell {
        cell: Dynamic,
        value: Dynamic,
    },

    Call {
        result: Option<Slot>,
        function: FunctionId,
        arguments: Box<[Slot]>,
    },
    CallHost {
        result: Option<Slot>,
        function: HostId,
        arguments: Box<[Slot]>,
    },
    /// The first operand is the callee.
    CallValue {
        result: Option<Slot>,
        operands: Box<[Slot]>,
    },
    Poll,
    /// Counts the instructions of a block towards the next sample.
    Count(u32),
    /// The start of one of the code's hot spots.
    Enter(u32),
    Jump(Address),
    Branch(Scalar, [Address; 2]),
    BranchOnInts(Test, [Scalar; 2], [Address; 2]),
    BranchOnFloats(Test, [Scalar; 2], [Address; 2]),
    Return(Option<Slot>),
}
